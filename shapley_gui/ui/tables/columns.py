"""The widths of a table's columns, and which of them are hidden."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QMenu, QTableView

from shapley_gui.ui.common import formatting
from shapley_gui.ui.state.document import Document
from shapley_gui.ui.tables.model import Field, ItemModel

_WIDEST = 190


class Columns:
    def __init__(self, view: QTableView, table: ItemModel, document: Document, look: str) -> None:
        """`look` names the field of `DisplayOptions` that holds the hidden titles."""
        self._view, self._table, self._document, self._look = view, table, document, look
        self._sized_for: dict[int, str] = {}

    @property
    def hidden(self) -> frozenset[str]:
        titles: frozenset[str] = getattr(self._document.study.display, self._look)
        return titles

    @property
    def shown(self) -> list[Field]:
        return [field for field in self._table.fields if field and field.title not in self.hidden]

    def forget_widths(self) -> None:
        self._sized_for.clear()

    def arrange(self) -> None:
        for column, field in enumerate(self._table.fields):
            self._view.setColumnHidden(column, field is None or field.title in self.hidden)
            if field is not None and field.title not in self.hidden:
                self._fit(column, field)

    def list_in(self, menu: QMenu) -> None:
        """One entry to tick for each column."""
        for field in self._table.fields:
            if field is not None and field.can_hide:
                action = menu.addAction(formatting.menu_text(field.title))
                action.setCheckable(True)
                action.setChecked(field.title not in self.hidden)
                action.triggered.connect(partial(self._toggle, field.title))

    def _toggle(self, title: str) -> None:
        hidden: dict[str, Any] = {self._look: self.hidden ^ {title}}
        self._document.set_without_undo(display=replace(self._document.study.display, **hidden))
        self.arrange()

    def _fit(self, column: int, field: Field) -> None:
        """A width that the user chose stays until the column holds something else."""
        items = self._table.items
        texts = [field.text(item) for item in items[:: max(1, len(items) // 40)].tolist()]
        longest = max(texts, key=len, default="")
        is_sorted = column == self._table.sorted_by[0]
        state = f"{field.title} {len(longest)} {field.is_leading} {is_sorted}"
        if state != self._sized_for.get(column):
            self._sized_for[column] = state
            longest = max([longest, *(f"{choice}____" for choice in field.choices)], key=len)
            needed = min(self._view.fontMetrics().horizontalAdvance(longest) + 18, _WIDEST)
            # Qt's own hint keeps room for the sort arrow in every header, though only one shows it.
            font = self._view.horizontalHeader().font()
            font.setBold(field.is_leading)
            title = QFontMetrics(font).horizontalAdvance(field.title) + (30 if is_sorted else 14)
            self._view.setColumnWidth(column, max(needed, min(title, 2 * _WIDEST)))
