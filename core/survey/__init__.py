"""The survey: its model, its file and its evaluation."""
