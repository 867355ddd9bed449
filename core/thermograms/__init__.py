"""Radiometry, region masks and one reader per camera format."""
