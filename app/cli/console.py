"""Output for consoles and redirected streams whose code page lacks some characters."""

import codecs
import io
import sys
import unicodedata

_SPELLINGS = {
    "−": "-",
    "–": "-",
    "—": "-",
    "“": '"',
    "”": '"',
    "’": "'",
    "×": "x",
    "·": "*",
    "±": "+/-",
    "≤": "<=",
    "→": "->",
    "√": "sqrt",
    "°": "deg ",
    "µ": "u",
    "Δ": "d",
    "Σ": "sum ",
    "ε": "eps",
    "λ": "lambda",
    "σ": "sigma",
    "τ": "tau",
    "ψ": "psi",
}


def spell_out_missing_characters() -> None:
    """A question mark for a minus sign would hide that a value is negative."""
    codecs.register_error("thermou-spelling", _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="thermou-spelling")


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def _spelled(character: str) -> str:
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    power = "^" if plain and unicodedata.decomposition(character).startswith("<super>") else ""
    return _SPELLINGS.get(character) or power + plain or "?"
