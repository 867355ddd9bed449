"""The Image and Region menus, which are also the context menus."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from thermou.app.gui.survey import edits
from thermou.app.gui.widgets.actions import action
from thermou.core.survey.model.image import ROLES, Image, Region

if TYPE_CHECKING:
    from thermou.app.gui.survey.workspace import SurveyWorkspace


class Menus:
    def __init__(self, workspace: "SurveyWorkspace") -> None:
        self._workspace, self._document = workspace, workspace.document
        self._copied: tuple[Region, Image] | None = None
        self._document.replaced.connect(self._forget_copy)
        self.image, self.region = QMenu("Im&age", workspace), QMenu("&Region", workspace)
        self._fill_image_menu()
        self._fill_region_menu()

    def _fill_image_menu(self) -> None:
        space, document, menu = self._workspace, self._document, self.image
        strip, make = space.thumbnails, partial(action, space)
        menu.addAction(make("Previous image", lambda: strip.step(-1), "PgUp"))
        menu.addAction(make("Next image", lambda: strip.step(1), "PgDown"))
        for group in (space.viewer.layer_actions, space.viewer.view_actions):
            menu.addSeparator()
            menu.addActions(group)
        menu.addSeparator()
        menu.addMenu("Side panel").addActions(space.tab_actions)
        facade, commands = menu.addMenu("Facade"), space.facade_commands
        facade.addActions(commands.pages)
        facade.addSeparator()
        facade.addActions([commands.place, commands.align, *commands.besides.values()])
        menu.addAction(
            make(
                "Join stills into a sequence",
                lambda: edits.join_stills(document, strip.selected_images()),
                "Ctrl+J",
            )
        )
        self._split = make("Split into stills", lambda: edits.split_sequence(document), "Ctrl+Shift+J")
        self._steps = [
            make(text, partial(space.step_frame, by), key)
            for text, by, key in (("Previous frame", -1, ","), ("Next frame", 1, "."))
        ]
        menu.addActions([self._split, *self._steps])
        menu.addSeparator()
        menu.addAction(
            make(
                "Remove from the survey",
                lambda: edits.remove_images(document, strip.selected_images()),
                "Ctrl+Del",
            )
        )

    def _fill_region_menu(self) -> None:
        space, document, menu = self._workspace, self._document, self.region
        make = partial(action, space)
        menu.addActions([*space.viewer.draw.values(), space.viewer.wand, space.facade_commands.propose])
        menu.addSeparator()
        menu.addAction(make("Previous region", lambda: edits.select_next_region(document, -1), "Ctrl+PgUp"))
        menu.addAction(make("Next region", lambda: edits.select_next_region(document, 1), "Ctrl+PgDown"))
        menu.addSeparator()
        kinds = menu.addMenu("Use as")
        self._roles = {
            role: make(name, partial(space.set_role, role), checkable=True) for role, name in ROLES.items()
        }
        kinds.addActions(list(self._roles.values()))
        self._paste = make("Paste", self._paste_copy, "Ctrl+V", tip="Into the selected images")
        self._for_selection = [
            make("Rename", space.table.rename_selected, "F2"),
            make("Delete", lambda: edits.delete_region(document), "Del"),
            make("Copy", self._copy, "Ctrl+C"),
            make("Copy to all other images", self._copy_to_all, "Ctrl+D"),
        ]
        menu.addActions([*self._for_selection[:3], self._paste, self._for_selection[3]])
        self._for_selection.append(kinds.menuAction())
        menu.addSeparator()
        menu.addAction(make("Choose the correlation…", space.pick_correlation, "Ctrl+H"))
        menu.addAction(make("Copy the table", space.table.copy, "Ctrl+Shift+C"))

    def refresh(self, is_sequence: bool) -> None:
        image, region = self._document.image, self._document.region
        self._split.setEnabled(bool(image and image.later_stills))
        self._paste.setEnabled(self._copied is not None)
        for each in self._steps:
            each.setEnabled(is_sequence)
        for each in self._for_selection:
            each.setEnabled(region is not None)
        for role, each in self._roles.items():
            each.setChecked(region is not None and region.role == role)

    def _copy(self) -> None:
        if self._workspace.table.hasFocus():
            self._workspace.table.copy()
        if self._document.region and self._document.image:
            self._copied = self._document.region, self._document.image
            self._paste.setEnabled(True)

    def _forget_copy(self) -> None:
        self._copied = None

    def _paste_copy(self) -> None:
        if self._copied:
            edits.copy_regions(
                self._document,
                self._copied[:1],
                self._copied[1],
                self._workspace.thumbnails.selected_images(),
            )

    def _copy_to_all(self) -> None:
        if (region := self._document.region) and (image := self._document.image):
            others = [each for each in self._document.survey.images if each.id != image.id]
            edits.copy_regions(self._document, [region], image, others)
