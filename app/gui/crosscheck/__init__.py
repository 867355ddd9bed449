"""The Cross-check workspace: logs, instruments and design values beside the thermograms."""
