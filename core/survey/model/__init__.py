"""The survey as immutable data: all that the user brought and chose, and nothing derived."""
