import shutil
import sys

import numpy as np
import pytest
import tifffile
from msgspec.structs import replace
from pypdf import PdfReader
from PySide6.QtWidgets import QFileDialog

from support.cameras import scene
from support.cameras_reading import BUILDERS
from support.surveys import NIGHT, wall_jpeg
from support.using import answer_next_question, drop, in_next_dialog, press
from thermou.app.gui.faults import report_faults_to
from thermou.app.gui.widgets import dialogs
from thermou.core import files
from thermou.core.report.writing import write_report
from thermou.core.survey.store import store as store_module
from thermou.core.survey.store.store import SurveyStore


@pytest.fixture
def picture(tmp_path):
    (path := tmp_path / "wall.jpg").write_bytes(wall_jpeg())
    return path


@pytest.fixture
def unsaved(window, picture, settle, monkeypatch, tmp_path):
    monkeypatch.setattr(dialogs, "file_to_write", lambda *_: tmp_path / "saved.thermou")
    drop(window, picture)
    settle(window)
    return window


def test_bad_files_are_named_and_the_others_load(window, picture, settle):
    picture.with_name("&lt;empty.jpg").write_bytes(b"")
    drop(window, picture.parent)
    settle(window)
    assert [image.name for image in window.document.survey.images] == ["wall.jpg"]
    assert "&lt;empty.jpg: the file is empty" in window.banner.text.toPlainText()
    press(window, "Ctrl+Z")
    assert window.stack.currentWidget() is window.start_page


def test_a_tiffs_scale_is_confirmed_by_the_user(window, settle, tmp_path):
    tifffile.imwrite(tmp_path / "drone.tiff", np.full((40, 40), 7000, np.uint16))
    in_next_dialog(lambda dialog: dialog.accept())
    drop(window, tmp_path / "drone.tiff")
    settle(window)
    assert window.document.evaluator.thermogram(window.document.image).temperatures() == pytest.approx(
        6.85, abs=0.001
    )


@pytest.mark.parametrize(
    ("answer", "closes", "saves"), [("Cancel", False, False), ("Discard", True, False), ("Save", True, True)]
)
def test_unsaved_work_is_not_closed_without_a_question(unsaved, tmp_path, answer, closes, saves):
    answer_next_question(answer)
    assert (unsaved.close(), (tmp_path / "saved.thermou").exists()) == (closes, saves)


def test_a_failed_save_keeps_the_window_open(unsaved, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "file_to_write", lambda *_: tmp_path / "gone" / "saved.thermou")
    answer_next_question("Save")
    assert not unsaved.close()
    assert "Not saved" in unsaved.banner.text.toPlainText()


def test_a_renamed_survey_is_saved_under_its_new_name(steady_window, steady_file, settle):
    steady_window.document.update("Edit", title="Edited")
    settle(steady_window)  # Windows moves no file while a thumbnail is read from it
    renamed = steady_file.rename(steady_file.with_name("renamed.thermou"))
    assert steady_window.files.save()
    assert (SurveyStore().load(renamed).title, steady_file.exists()) == ("Edited", False)
    assert "renamed.thermou" in steady_window.windowTitle()


def test_a_survey_whose_file_is_gone_is_saved_whole_where_the_user_says(
    window, steady_file, settle, monkeypatch
):
    monkeypatch.setattr(dialogs, "file_to_write", lambda *_: steady_file.with_name("rescued.thermou"))
    drop(window, steady_file)
    settle(window)
    steady_file.unlink()
    assert window.files.save()
    with SurveyStore() as store:
        file = store.load(steady_file.with_name("rescued.thermou")).images[0].file
        assert store_module.sha256_of(store.source(file)) == file.sha256


@pytest.mark.parametrize(("answer", "whole"), [("Locate the survey…", True), ("Save without", False)])
def test_with_no_spare_copy_the_user_locates_the_survey_or_saves_without_its_originals(
    steady_window, steady_file, settle, monkeypatch, answer, whole
):
    settle(steady_window)
    far, rescued = (
        shutil.copy(steady_file, steady_file.with_name("far")),
        steady_file.with_name("rescued.thermou"),
    )
    size = steady_file.stat().st_size
    steady_file.unlink()
    monkeypatch.setattr(dialogs, "file_to_write", lambda *_: rescued)
    monkeypatch.setattr(dialogs, "file_to_open", lambda *_: far)
    monkeypatch.setattr(
        dialogs, "ask", lambda *question: [a.replace("&", "") for a in question[3]].index(answer)
    )
    assert steady_window.files.save()
    assert SurveyStore().load(rescued) == steady_window.document.survey
    assert (rescued.stat().st_size > size / 2) == whole


def test_a_name_that_windows_forbids_is_asked_for_again(window, tmp_path, monkeypatch):
    typed, said = [str(tmp_path / "night 21:30.pdf"), str(tmp_path / "night.pdf")], []
    monkeypatch.setattr(files, "WINDOWS", True)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (typed.pop(0), ""))
    in_next_dialog(lambda box: (said.append(box.text()), box.defaultButton().click()))
    assert dialogs.file_to_write(window, "Write", "night", {".pdf": "PDF"}, None) == tmp_path / "night.pdf"
    assert "Windows does not allow “:”" in said[0]


def test_a_damaged_survey_does_not_displace_the_open_one(steady_window, tmp_path):
    (tmp_path / "bad.thermou").write_text("not a survey")
    drop(steady_window, tmp_path / "bad.thermou")
    assert steady_window.document.survey.simulated
    assert "bad.thermou" in steady_window.banner.text.toPlainText()


def test_unsaved_work_is_offered_back_after_a_crash(unsaved, new_window, qtbot, picture, settle):
    unsaved.document.update("Edit", conditions=NIGHT)
    qtbot.waitUntil(lambda: unsaved.document.store._autosaved == unsaved.document.survey, timeout=10_000)
    unsaved.document.store._work.release()  # what the system does when a process dies
    picture.unlink()
    after = new_window()
    answer_next_question("Recover")
    after.files.start([], demo=False)
    assert (after.document.survey, after.document.modified) == (unsaved.document.survey, True)
    settle(after)
    assert after.document.current.error is None
    assert after.files.save()


def test_an_unexpected_exception_is_logged_and_shown_and_the_user_can_save(
    unsaved, user_folder, tmp_path, monkeypatch
):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_faults_to(unsaved.document)
    unsaved.document.tasks.run(lambda _: 1 / 0, print)
    press(unsaved, "Ctrl+S")
    unsaved.document.tasks.stop()
    assert "ZeroDivisionError" in unsaved.banner.text.toPlainText()
    assert "Traceback" in (user_folder / "errors.log").read_text("utf-8")
    assert SurveyStore().load(tmp_path / "saved.thermou") == unsaved.document.survey


def test_a_linked_file_that_moved_is_located(window, picture, settle, monkeypatch, tmp_path):
    monkeypatch.setattr(store_module, "LARGEST_KEPT", 1000)
    monkeypatch.setattr(dialogs, "file_to_write", lambda *_: tmp_path / "saved.thermou")
    drop(window, picture)
    settle(window)
    window.files.save()
    moved = picture.rename(tmp_path / "moved.jpg")
    drop(window, tmp_path / "saved.thermou")
    settle(window)
    assert "Locate" in str(window.document.current.error)
    monkeypatch.setattr(dialogs, "file_to_open", lambda *_: moved)
    window.workspace("survey").image_panel.locate_file()
    settle(window)
    assert window.document.current.error is None


def measure_each(window, settle, paths, report):
    """Drops the files, draws a box on each with the keys, and writes the report. Returns the regions' results."""
    drop(window, *paths)
    settle(window)
    assert not window.banner.warnings
    document, regions = window.document, []
    document.update("Conditions", conditions=replace(NIGHT, indoor=60, emissivity=0.95))
    for _ in paths:
        for keys in ("B", "Return"):
            press(window, keys)
        regions.append(document.current_region)
        press(window, "PgDown")
    write_report(document.survey, document.evaluator, report)
    text = "".join("".join(page.extract_text() for page in PdfReader(report).pages).split())
    assert all(path.name in text for path in paths)
    return regions


def test_every_format_goes_through_the_window_to_a_u_value_and_a_report(window, settle, tmp_path):
    paths = [tmp_path / f"format-{number}.bin" for number in range(len(BUILDERS))]
    for path, build in zip(paths, BUILDERS.values(), strict=True):
        path.write_bytes(build(scene() * 0.001 + 12))
    regions = measure_each(window, settle, paths, tmp_path / "report.pdf")
    assert [region.measurement_by("dallo").u for region in regions] == pytest.approx(
        [7.7027 * 12 / 60] * len(paths), rel=0.05
    )


def test_real_files_of_every_make_go_through_the_window_to_a_report(window, settle, tmp_path, samples):
    patterns = (
        "*.seq",
        "*.csq",
        "*le.fff",
        "*ti25*.is2",
        "*zip*.is2",
        "*.bmt",
        "*facade.irb",
        "infiray*",
        "work*.jpg",
        "*f32*",
        "*irbis*",
    )
    paths = [path for pattern in patterns for path in sorted((samples / "thermograms").glob(pattern))]
    regions = measure_each(window, settle, paths, tmp_path / "report.pdf")
    assert [region.formula is not None for region in regions] == [True] * 13
