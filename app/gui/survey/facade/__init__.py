"""The Facade tab of the Survey workspace, with its tools, layers and tables."""
