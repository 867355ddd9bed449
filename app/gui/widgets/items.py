"""Cells of lists and tables."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QStyleOptionViewItem


class _OwnColour(QStyledItemDelegate):
    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        palette = option.palette
        palette.setBrush(QPalette.ColorRole.HighlightedText, palette.text())
        option.palette = palette


def keep_colour_when_selected(view: QAbstractItemView, *columns: int) -> None:
    """For cells whose colour is a verdict."""
    delegate = _OwnColour(view)
    for column in columns:
        view.setItemDelegateForColumn(column, delegate)
