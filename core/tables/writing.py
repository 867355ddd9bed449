"""Tables as delimited text, for files and the clipboard."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

Cell = str | float | None


def as_text(text: str) -> str:
    """Keep a spreadsheet from running a user's text as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def delimited(rows: Iterable[Sequence[Cell]], separator: str = ",", decimal: str = ".") -> str:
    def field(cell: Cell) -> str:
        if isinstance(cell, str):
            return as_text(cell)
        return "" if cell is None or not math.isfinite(cell) else f"{cell:.10g}".replace(".", decimal)

    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(map(field, row) for row in rows)
    return text.getvalue()
