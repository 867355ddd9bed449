import pytest
from msgspec.structs import replace

from thermou.core.demo.logs import with_cross_check
from thermou.core.survey.model.crosscheck import CrossCheck


class Desk:
    """The Cross-check workspace, with each step waited for."""

    def __init__(self, window, settle):
        self.window, self.document, self.wait = window, window.document, lambda: settle(window)
        self.workspace = window.show_workspace("crosscheck")
        self.wait()

    @property
    def checks(self):
        return self.document.survey.cross_check

    def page(self, name):
        page = self.workspace.show_page(name)
        self.wait()
        return page

    def preview(self, *paths):
        self.workspace.import_logs(list(paths))
        self.wait()
        return self.workspace.dialog

    def click(self, button):
        assert button.isEnabled()
        button.click()
        self.wait()

    def pick(self, box, text):
        (index,) = [n for n in range(box.count()) if box.itemText(n).split("  ·")[0] == text][:1]
        box.setCurrentIndex(index)
        box.activated.emit(index)
        self.wait()

    def type(self, field, text):
        field.selectAll()
        field.insert(text)
        field.setModified(True)
        field.editingFinished.emit()
        self.wait()


@pytest.fixture
def bare_desk(demo_window, settle):
    """The demo's thermograms, without its logs."""
    document = demo_window.document
    document.edit("Clear", replace(document.survey, cross_check=CrossCheck()))
    return Desk(demo_window, settle)


@pytest.fixture
def desk(demo_window, settle):
    document = demo_window.document
    document.edit("Fill", with_cross_check(document.store, document.survey))
    return Desk(demo_window, settle)
