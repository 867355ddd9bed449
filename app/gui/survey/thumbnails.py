"""The survey's images as a strip. A thumbnail is made in the background, when it first scrolls into view."""

from bisect import bisect
from collections import OrderedDict
from pathlib import PurePath
from typing import Any

from PySide6.QtCore import (
    QAbstractListModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QRect,
    QSize,
    Qt,
    QTimer,
)
from PySide6.QtGui import (
    QColor,
    QFontMetrics,
    QIcon,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QTransform,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QFrame,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from thermou.app.gui import theme
from thermou.app.gui.document import Document
from thermou.app.gui.survey.picture.backdrop import BACKDROP
from thermou.app.gui.survey.picture.layers import to_qimage
from thermou.app.gui.widgets.text import tooltip
from thermou.app.gui.workers import Worker
from thermou.core.editing.marking import with_images_changed, with_images_moved
from thermou.core.evaluation.pixels.frames import SourceOf
from thermou.core.findings import InputError
from thermou.core.survey.model.image import Image
from thermou.core.survey.model.survey import Display
from thermou.core.thermograms.palettes import automatic_scale, colourise
from thermou.core.thermograms.reading import read_thermogram

SIZE = QSize(104, 78)
_WIDTH = 128
_KEPT = 200
_Index = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()


def _thumbnail(source_of: SourceOf, image: Image, display: Display) -> QImage:
    canvas = QImage(SIZE * 2, QImage.Format.Format_RGB32)
    canvas.fill(QColor(BACKDROP))
    try:
        thermogram = read_thermogram(source_of(image.file), options=image.options)
    except InputError:
        return canvas
    step = max(thermogram.width // canvas.width(), 1)
    values, valid = thermogram.temperatures()[::step, ::step], thermogram.in_range[::step, ::step]
    picture = to_qimage(
        colourise(values, *(display.shared_scale or automatic_scale(values, valid)), display.palette, valid)
    )
    picture = picture.transformed(QTransform().rotate(image.rotation))
    picture = picture.scaled(
        canvas.size(), Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
    )
    with QPainter(canvas) as painter:
        painter.drawImage(canvas.rect().center() - picture.rect().center(), picture)
    return canvas


class _Images(QAbstractListModel):
    def __init__(self, document: Document, view: QListView) -> None:
        super().__init__(view)
        self.images: tuple[Image, ...] = ()
        self._document, self._view, self._worker = document, view, Worker(self)
        self._icons: OrderedDict[str, tuple[object, QIcon]] = OrderedDict()
        blank = QPixmap(SIZE)
        blank.fill(QColor(BACKDROP))
        self._blank = QIcon(blank)
        self._worker.idle.connect(view.viewport().update)  # the repaint asks for the next one that is in view

    def rowCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.images)

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        image = self.images[index.row()]
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return image.name
        if role == Qt.ItemDataRole.DecorationRole:
            return self._icon(image)
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip("\n".join(filter(None, (image.name, image.place))))
        return None

    def flags(self, index: _Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def setData(self, index: _Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if name := str(value).strip():
            renamed = with_images_changed(self._document.survey, {self.images[index.row()].id}, name=name)
            self._document.edit("Rename image", renamed)
        return bool(name)

    def _icon(self, image: Image) -> QIcon:
        display, source_of = self._document.committed.display, self._document.store.source
        key = image.file, image.options, image.rotation, display.palette, display.shared_scale
        made_from, icon = self._icons.get(image.id, (None, self._blank))
        if made_from != key and not self._worker.busy:
            self._worker.run(
                lambda _: _thumbnail(source_of, image, display), lambda made: self._keep(image.id, key, made)
            )
        return icon

    def _keep(self, id: str, key: object, picture: QImage) -> None:
        self._icons[id] = key, QIcon(QPixmap.fromImage(picture))
        self._icons.move_to_end(id)
        if len(self._icons) > _KEPT:
            self._icons.popitem(last=False)


def name_lines(image: Image, metrics: QFontMetrics, width: int) -> list[str]:
    """On two lines at most, without the file's ending. A long name keeps its end, where cameras count."""
    name = " ".join((image.name.removesuffix(PurePath(image.file.name).suffix) or image.name).split())
    if metrics.horizontalAdvance(name) <= width:
        return [name]
    fits = next(n for n in range(1, len(name) + 1) if metrics.horizontalAdvance(name[:n]) > width) - 1
    breaks = [n for n in range(fits, fits // 3, -1) if name[n] == " " or name[n - 1] in "_-"]
    at = next(iter(breaks), fits)
    if metrics.horizontalAdvance(name[at:].strip()) > width >= metrics.horizontalAdvance(name[fits:]):
        at = fits
    return [name[:at].strip(), metrics.elidedText(name[at:].strip(), Qt.TextElideMode.ElideLeft, width)]


class _Tile(QStyledItemDelegate):
    """The picture, its name, and its room or facade; and its number, while a plan shows that."""

    def __init__(self, images: _Images, view: QListView) -> None:
        super().__init__(view)
        self._images, self._view, self.numbered = images, view, False
        self._names: dict[object, list[str]] = {}

    def _lines(self, index: _Index) -> tuple[list[str], str]:
        image, metrics = self._images.images[index.row()], self._view.fontMetrics()
        place = "" if image.place == image.name else " ".join(image.place.split())
        place = metrics.elidedText(place, Qt.TextElideMode.ElideRight, _WIDTH - 4)
        if (key := (image.name, image.file.name, metrics.height())) not in self._names:
            self._names[key] = name_lines(image, metrics, _WIDTH - 4)
        return self._names[key], place

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        name, place = self._lines(index)
        return QSize(
            _WIDTH, SIZE.height() + 9 + (len(name) + bool(place)) * self._view.fontMetrics().height()
        )

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        c, tile, line = theme.colours(), option.rect, self._view.fontMetrics().height()
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(tile, QColor(c.selected))
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QColor(c.accent))
            painter.drawRect(tile.adjusted(0, 0, -1, -1))
        picture = QRect(QPoint(tile.center().x() - SIZE.width() // 2 + 1, tile.top() + 4), SIZE)
        index.data(Qt.ItemDataRole.DecorationRole).paint(painter, picture)
        name, place = self._lines(index)
        for number, (text, colour) in enumerate((*((each, c.text) for each in name), (place, c.muted))):
            painter.setPen(QColor(colour))
            box = QRect(tile.left(), picture.bottom() + 3 + number * line, tile.width(), line)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        if self.numbered:
            text = str(index.row() + 1)
            box = QRect(picture.topLeft(), QSize(self._view.fontMetrics().horizontalAdvance(text) + 8, line))
            painter.fillRect(box, QColor(BACKDROP))
            painter.setPen(QColor("white"))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        painter.restore()

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: _Index) -> None:
        tile = option.rect
        editor.setGeometry(
            tile.left(), tile.top() + SIZE.height() + 4, tile.width(), editor.sizeHint().height()
        )


class Thumbnails(QListView):
    """Dragging reorders. It is no drag of the system's, which the window would take for dropped files."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._images = document, _Images(document, self)
        self._refreshing, self._look = False, object()
        self.setModel(self._images)
        self._pressed: tuple[QPoint, bool] | None = None
        """Where, and whether on a thumbnail that was selected already."""
        self._gap: int | None = None
        self._scrolling = QTimer(self, interval=30)
        self._scrolling.timeout.connect(self._scroll_with_drag)
        self._pointer = QPoint()
        self._tiles = _Tile(self._images, self)
        self.setItemDelegate(self._tiles)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSpacing(1)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setFixedWidth(_WIDTH + 16)
        self.viewport().setAutoFillBackground(False)
        self.setAccessibleName("Thermograms")

    def selected_images(self) -> list[Image]:
        rows = sorted(index.row() for index in self.selectedIndexes())
        return [self._images.images[row] for row in rows] or (
            [self._document.image] if self._document.image else []
        )

    def refresh(self) -> None:
        survey, images = self._document.committed, self._document.committed.images
        self._refreshing = True
        if images is not (before := self._images.images):
            if [each.id for each in images] != [each.id for each in before]:
                self._show_others(images)
            else:
                self._images.images = images
                if any((a.name, a.place) != (b.name, b.place) for a, b in zip(images, before, strict=True)):
                    self.scheduleDelayedItemsLayout()
            self.viewport().update()
        if survey.display is not self._look:
            self._look = survey.display
            self.viewport().update()
        selected, row = self._document.image, self.currentIndex().row()
        if selected and (row < 0 or images[row].id != selected.id):
            row = next((row for row, image in enumerate(images) if image.id == selected.id), -1)
            self.selectionModel().setCurrentIndex(
                self._images.index(row), QItemSelectionModel.SelectionFlag.ClearAndSelect
            )
        self._refreshing = False

    def _show_others(self, images: tuple[Image, ...]) -> None:
        """The selection stays with its images, wherever they now are."""
        shown, current = self._images.images, self._document.image
        chosen = {shown[index.row()].id for index in self.selectedIndexes()}
        scrolled = self.verticalScrollBar().value()
        self._images.beginResetModel()
        self._images.images = images
        self._images.endResetModel()
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        if current is None or current.id not in chosen:
            return
        flags, selection = QItemSelectionModel.SelectionFlag, QItemSelection()
        for row, image in enumerate(images):
            if image.id in chosen:
                selection.select(index := self._images.index(row), index)
                if image.id == current.id:
                    self.selectionModel().setCurrentIndex(index, flags.NoUpdate)
        self.selectionModel().select(selection, flags.Select)

    def show_numbers(self, shown: bool) -> None:
        if shown != self._tiles.numbered:
            self._tiles.numbered = shown
            self.viewport().update()

    def rename(self) -> None:
        if self.currentIndex().isValid():
            self.setFocus()
            self.edit(self.currentIndex())

    def move_selected(self, by: int) -> None:
        """One place up, for −1, or down."""
        if rows := [index.row() for index in self.selectedIndexes()]:
            self._move_to(min(rows) - 1 if by < 0 else max(rows) + 2)

    def _move_to(self, gap: int) -> None:
        ids = {image.id for image in self.selected_images()}
        self._document.edit("Reorder images", with_images_moved(self._document.survey, ids, gap))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(at := event.position().toPoint())
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        was_selected = self.selectionModel().isSelected(index)
        self._pressed = (at, was_selected) if is_plain and index.isValid() else None
        if not (self._pressed and was_selected):  # all that are selected may be about to be dragged
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position().toPoint()
        if self._pressed is None:
            super().mouseMoveEvent(event)
        elif (self._pointer - self._pressed[0]).manhattanLength() >= QApplication.startDragDistance():
            self._scrolling.start()
            self._aim()

    def _aim(self) -> None:
        rows = range(len(self._images.images))
        self._gap = bisect(rows, self._pointer.y(), key=lambda row: self._tile(row).center().y())
        self.viewport().update()

    def _tile(self, row: int) -> QRect:
        return self.visualRect(self._images.index(row))

    def _scroll_with_drag(self) -> None:
        y, bar = self._pointer.y(), self.verticalScrollBar()
        bar.setValue(bar.value() + (min(y - 30, 0) + max(y + 30 - self.viewport().height(), 0)) // 2)
        self._aim()

    def _end_drag(self) -> None:
        self._pressed = self._gap = None
        self._scrolling.stop()
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, gap = self._pressed, self._gap
        self._end_drag()
        if gap is not None:
            self._move_to(gap)
        elif pressed and pressed[1]:
            flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
            self.selectionModel().setCurrentIndex(self.indexAt(pressed[0]), flag)
        else:
            super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.indexAt(event.position().toPoint()).isValid():
            self.rename()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._gap is not None:
            self._end_drag()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._gap is not None:
            y = self._tile(self._gap - 1).bottom() if self._gap else self._tile(0).top()
            with QPainter(self.viewport()) as painter:
                painter.fillRect(0, y, self.viewport().width(), 3, QColor(theme.colours().accent))

    def step(self, by: int) -> None:
        row = min(max(self.currentIndex().row() + by, 0), len(self._images.images) - 1)
        self.selectionModel().setCurrentIndex(
            self._images.index(row), QItemSelectionModel.SelectionFlag.ClearAndSelect
        )

    def currentChanged(self, current: _Index, previous: _Index) -> None:
        super().currentChanged(current, previous)
        if not self._refreshing and current.isValid():
            image = self._images.images[current.row()]
            self._document.select(image.id, image.regions[0].id if image.regions else None)
