"""From readings to results with an uncertainty and a verdict."""
