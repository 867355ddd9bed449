"""From the content model to a file."""
