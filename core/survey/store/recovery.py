"""Unsaved work that a crash left behind."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from thermou.core.findings import InputError
from thermou.core.survey.model.survey import Survey
from thermou.core.survey.store.database import connected
from thermou.core.survey.store.workfolder import WorkFolder


@dataclass(frozen=True)
class UnsavedWork:
    """Claimed by this process: hand its folder to `SurveyStore.take_over`, or release or discard it."""

    folder: WorkFolder
    survey: Survey
    path: Path | None
    changed: datetime


def find_unsaved_work() -> list[UnsavedWork]:
    """The newest first. Folders that hold nothing unsaved are cleared away."""
    found = []
    for folder in WorkFolder.all():
        if not folder.claim():
            continue
        try:
            work = _read(folder)
        except InputError:
            folder.release()  # perhaps a newer version's: not ours to delete
            continue
        if work is None:
            folder.discard()
        else:
            found.append(work)
    return sorted(found, key=lambda work: work.changed, reverse=True)


def _read(folder: WorkFolder) -> UnsavedWork | None:
    if not folder.database.is_file():
        return None
    with connected(folder.database) as database:
        if database.is_blank() or database.revision() is None:
            return None
        survey, _ = database.read_survey()
    path = Path(base) if (base := folder.saved_as().path) else None
    if path is not None:
        with suppress(InputError), connected(path) as database:
            if database.read_survey()[0] == survey:
                return None
    return UnsavedWork(folder, survey, path, datetime.fromtimestamp(folder.database.stat().st_mtime))
