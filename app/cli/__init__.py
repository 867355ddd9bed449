"""Thin commands. Qt is imported only when a window is wanted."""
