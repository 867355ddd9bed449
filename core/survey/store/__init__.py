"""The survey file, and the recovery of unsaved work."""
