"""Decoding of text tables and spreadsheets, shared by every reader."""
