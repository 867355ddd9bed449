"""Logger files as time series."""
