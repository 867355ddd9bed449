"""The Sensitivity workspace."""
