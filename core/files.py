"""Reading and writing files, with errors that name the file and the cause."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from thermou.core.findings import InputError

_CAUSES = {
    errno.ENOENT: "there is no such file or folder. Check the name, and that the card or drive is connected",
    errno.EACCES: "permission is denied. It may be read-only, or open in another program",
    errno.EPERM: "permission is denied. It may be read-only, or open in another program",
    errno.EROFS: "the drive is read-only. Choose another place",
    errno.ENOSPC: "the disk is full. Free some space or choose another place",
    errno.EFBIG: "the file is too large for this disk. Choose another place",
    errno.EISDIR: "it is a folder, not a file",
}


def os_failure(name: object, action: str, error: OSError) -> InputError:
    cause = _CAUSES.get(error.errno or 0, error.strerror or str(error))
    return InputError(f"{name}: cannot be {action}: {cause}.")


class Source(Protocol):
    """The bytes of a camera or logger file, wherever they are kept. Safe to use from any thread."""

    @property
    def name(self) -> str: ...

    @property
    def size(self) -> int: ...

    def read(self, offset: int, length: int) -> bytes:
        """Up to `length` bytes from `offset`; fewer at the end of the file."""


@dataclass(frozen=True)
class MemorySource:
    name: str
    data: bytes

    @property
    def size(self) -> int:
        return len(self.data)

    def read(self, offset: int, length: int) -> bytes:
        return self.data[offset : offset + length]


class FileSource:
    """Holds no handle between reads, so that a card can be ejected at any time."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        # A name that is not valid Unicode could be neither shown nor saved.
        self.name = os.fsencode(self.path.name).decode(errors="replace")
        try:
            self.size = self.path.stat().st_size
        except OSError as error:
            raise os_failure(self.path, "read", error) from error
        if not self.path.is_file():
            kind = "a folder" if self.path.is_dir() else "a device or a pipe"
            raise InputError(f"{self.path}: cannot be read: it is {kind}, not a file.")

    def read(self, offset: int, length: int) -> bytes:
        if offset >= self.size:
            return b""
        try:
            with self.path.open("rb") as file:
                file.seek(offset)
                return file.read(min(length, self.size - offset))
        except OSError as error:
            raise os_failure(self.path, "read", error) from error


def as_source(file: Source | str | os.PathLike[str]) -> Source:
    return FileSource(file) if isinstance(file, str | os.PathLike) else file


def read_whole(source: Source, limit: int) -> bytes:
    """All the bytes of a file that is not empty and holds at most `limit` of them."""
    if source.size == 0:
        raise InputError(f"{source.name}: the file is empty. Copy it from the instrument again.")
    if source.size > limit:
        raise InputError(
            f"{source.name}: at {source.size / 1e6:,.0f} MB the file is over the limit of "
            f"{limit / 1e6:,.0f} MB for its kind. Split it, or export a shorter part."
        )
    return source.read(0, source.size)


@contextmanager
def replacing(target: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a path to write; it replaces `target` only if the block ends without an error."""
    path = Path(target).resolve()
    draft = path.with_name(f".{secrets.token_hex(6)}.part{path.suffix}")
    try:
        if path.exists() and not path.stat().st_mode & 0o222:
            raise PermissionError(errno.EACCES, "read-only")
        draft.touch()
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise os_failure(target, "written", error) from error
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)
