"""One module per camera format, each with `read(source, options) -> Contents`, and what they share."""
