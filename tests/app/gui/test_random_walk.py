import os

import pytest
from PIL import Image

from support.wandering import Wanderer
from thermou.app.gui.garbage import collect_garbage_on_this_thread
from thermou.app.gui.widgets import dialogs
from thermou.core.evaluation.images.evaluator import Evaluator
from thermou.core.evaluation.results import Results
from thermou.core.survey.store.store import SurveyStore

WHOLE = ("survey", "sensitivity", "crosscheck", "report", "survey")
WALKS = [
    pytest.param(seed, ("survey", "survey") if seed % 3 else WHOLE, id=str(seed))
    for seed in range(int(os.environ.get("THERMOU_WALKS", "3")))
]
"""Two in three stay in the Survey workspace, which has the most gestures and the quickest."""


@pytest.mark.parametrize(("seed", "workspaces"), WALKS)
def test_any_edits_end_with_the_results_of_a_fresh_evaluation(
    steady_window, steady_file, settle, impatient, monkeypatch, seed, workspaces
):
    window, document = steady_window, steady_window.document
    collect_garbage_on_this_thread(window)  # as in the program: a long walk would pile it up
    for name, nothing in (
        ("files_to_open", []),
        ("folder_to_open", None),
        ("file_to_write", None),
    ):
        monkeypatch.setattr(dialogs, name, lambda *_, nothing=nothing: nothing)
    Image.effect_noise((64, 48), 60).save(picture := steady_file.with_name("plan.png"))
    monkeypatch.setattr(
        dialogs, "file_to_open", lambda _, title, kinds: picture if kinds.startswith("Pictures") else None
    )
    if seed % 3 == 2:
        window.workspace("survey").marking.show_plan.trigger()
        window.workspace("survey").marking.plan.add()
        settle(window)
        document.undo_stack.clear()
    wanderer = Wanderer(window, seed, settle, roams=workspaces is WHOLE)
    try:
        for name in workspaces:
            start = document.survey
            window.show_workspace(name)
            for _ in range(25 if name == "survey" else 15):
                wanderer.step()
                document.tasks.stop() if wanderer.random.random() < 0.02 else settle(window)
            assert not impatient
            assert_same_as_fresh(window, settle, steady_file)
            impatient.clear()

            end, steps = document.survey, document.undo_stack.index()
            document.undo_stack.setIndex(0)
            assert document.survey == start
            document.undo_stack.setIndex(steps)
            assert document.survey == end
            window.files.open_paths([steady_file])
            assert document.survey == end
    finally:
        wanderer.stop()
        print(*wanderer.trail, sep="\n")


def assert_same_as_fresh(window, settle, path):
    document = window.document
    _ = document.current  # outside Survey, nothing may have asked for the selected picture yet
    settle(window)
    assert window.files.save()
    assert document.survey is document.committed
    with SurveyStore() as store:
        fresh = Results(store.load(path), Evaluator(store.source))
        images = fresh.images
    assert fresh.survey == document.survey
    assert images == Results(document.survey, document.evaluator).images
    if document.current is not None:
        (same,) = (image for image in images if image.image.id == document.image.id)
        assert document.current == same
        assert [region.formula for region in document.current.regions] == [
            region.formula for region in same.regions
        ]
