"""The widths of a table's columns, and which of them are hidden."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QMenu, QTableView

from shapley_gui.ui.common import formatting
from shapley_gui.ui.state.document import Document
from shapley_gui.ui.tables.model import ColumnSpec, ItemModel

_WIDEST = 190


class ColumnLayout:
    def __init__(self, view: QTableView, table: ItemModel, document: Document, look: str) -> None:
        """`look` names the field of `DisplayOptions` that holds the hidden titles."""
        self._view, self._table, self._document, self._look = view, table, document, look
        self._sized_for: dict[int, str] = {}

    @property
    def hidden(self) -> frozenset[str]:
        titles: frozenset[str] = getattr(self._document.study.display, self._look)
        return titles

    @property
    def shown(self) -> list[ColumnSpec]:
        return [spec for spec in self._table.columns if spec and spec.title not in self.hidden]

    def forget_widths(self) -> None:
        self._sized_for.clear()

    def arrange(self) -> None:
        for column, spec in enumerate(self._table.columns):
            self._view.setColumnHidden(column, spec is None or spec.title in self.hidden)
            if spec is not None and spec.title not in self.hidden:
                self._fit(column, spec)

    def list_in(self, menu: QMenu) -> None:
        """One entry to tick for each column."""
        for spec in self._table.columns:
            if spec is not None and spec.can_hide:
                action = menu.addAction(formatting.menu_text(spec.title))
                action.setCheckable(True)
                action.setChecked(spec.title not in self.hidden)
                action.triggered.connect(partial(self._toggle, spec.title))

    def _toggle(self, title: str) -> None:
        hidden: dict[str, Any] = {self._look: self.hidden ^ {title}}
        self._document.set_without_undo(display=replace(self._document.study.display, **hidden))
        self.arrange()

    def _fit(self, column: int, spec: ColumnSpec) -> None:
        """A width that the user chose stays until the column holds something else."""
        items = self._table.items
        texts = [spec.text(item) for item in items[:: max(1, len(items) // 40)].tolist()]
        longest = max(texts, key=len, default="")
        is_sorted = column == self._table.sorted_by[0]
        state = f"{spec.title} {len(longest)} {spec.is_leading} {is_sorted}"
        if state != self._sized_for.get(column):
            self._sized_for[column] = state
            longest = max([longest, *(f"{choice}____" for choice in spec.choices)], key=len)
            needed = min(self._view.fontMetrics().horizontalAdvance(longest) + 18, _WIDEST)
            # Qt's own hint keeps room for the sort arrow in every header, though only one shows it.
            font = self._view.horizontalHeader().font()
            font.setBold(spec.is_leading)
            title = QFontMetrics(font).horizontalAdvance(spec.title) + (30 if is_sorted else 14)
            self._view.setColumnWidth(column, max(needed, min(title, 2 * _WIDEST)))
