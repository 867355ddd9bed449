"""Running Typst. The content goes in as JSON data, so that no text of a user's is ever read as markup."""

import hashlib
import json
import shutil
import tempfile
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import msgspec
import typst

from thermou.core.files import os_failure
from thermou.core.findings import Finding
from thermou.core.report.content import Report
from thermou.core.report.writers.text import OWN_FONTS, cleaned, fallback_for, mapped
from thermou.resources import FOLDER


@dataclass(frozen=True)
class Pdf:
    data: bytes
    findings: tuple[Finding, ...]
    pages: int = 0
    """Known, as are the anchors, only where they were asked for."""
    anchors: tuple[tuple[str, int], ...] = ()
    """The page, from 0, on which each section and thermogram starts."""


@contextmanager
def _compiler(template: str, content: object) -> Iterator[tuple[typst.Compiler, tuple[Finding, ...]]]:
    """Pictures go to a temporary folder, and their names take their place in the content."""
    characters: set[str] = set()
    try:
        with tempfile.TemporaryDirectory(prefix="thermou-", ignore_cleanup_errors=True) as name:
            root = Path(name)

            def prepared(value: str | bytes) -> str:
                if isinstance(value, bytes):
                    return _stored(root, value)
                characters.update(text := unicodedata.normalize("NFC", cleaned(value)))
                return text

            data = msgspec.json.encode(mapped(content, prepared)).decode()
            fallback = fallback_for(characters)
            if fallback.missing:
                data = data.translate(dict.fromkeys(map(ord, fallback.missing), "�"))
            for source in (*FOLDER.glob("*.typ"), *OWN_FONTS, *fallback.files):
                shutil.copyfile(source, root / source.name)
            fonts = typst.Fonts(include_system_fonts=False, font_paths=[name])
            inputs = {"content": data, "fallback": json.dumps(fallback.families)}
            yield typst.Compiler(root / template, root, fonts, sys_inputs=inputs), fallback.findings
    except OSError as error:
        raise os_failure(
            f"The temporary folder {tempfile.tempdir or ''}".strip(), "written", error
        ) from error


def _stored(root: Path, data: bytes) -> str:
    suffix = {b"\xff": "jpg", b"\x89": "png", b"%": "pdf"}.get(data[:1], "svg")
    name = f"{hashlib.sha256(data).hexdigest()[:20]}.{suffix}"
    (root / name).write_bytes(data)
    return name


def typeset(report: Report, locate: bool = False) -> Pdf:
    with _compiler("report.typ", report) as (compiler, findings):
        data = compiler.compile(format="pdf", pdf_tags=not locate)
        assert isinstance(data, bytes)
        if not locate:
            return Pdf(data, findings)
        places = json.loads(compiler.query("<places>", field="value", one=True))
    return Pdf(data, findings, places["pages"], tuple((id, page - 1) for id, page in places["anchors"]))


def pngs(template: str, content: object, ppi: float) -> list[bytes]:
    """One for each page."""
    with _compiler(template, content) as (compiler, _):
        pages = compiler.compile(format="png", ppi=ppi)
    assert pages is not None
    return [pages] if isinstance(pages, bytes) else pages
