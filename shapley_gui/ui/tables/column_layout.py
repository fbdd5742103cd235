"""The widths of a table's columns, and which of them are hidden.

The model describes each column with a `ColumnSpec`, or with None while the column is absent.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QMenu, QTableView

from shapley_gui.ui.common import formatting
from shapley_gui.ui.state.document import Document
from shapley_gui.ui.tables.model import ColumnSpec, ItemModel

_SAMPLED_ROWS = 40  # Measuring every cell of a large table would take seconds.
# In pixels.
_MAX_WIDTH = 190
_CELL_PADDING = 18
_TITLE_PADDING = 14
_SORT_ARROW = 16


class ColumnLayout:
    """Fits a table's columns to their content, and hides those that the user has unticked."""

    def __init__(self, view: QTableView, model: ItemModel, document: Document, option: str) -> None:
        """`option` names the field of `DisplayOptions` that holds the hidden titles."""
        self._view, self._model, self._document, self._option = view, model, document, option
        self._sized_for: dict[int, str] = {}
        """For each column, a summary of the content that its width was fitted to."""

    @property
    def hidden(self) -> frozenset[str]:
        """The titles of the hidden columns."""
        titles: frozenset[str] = getattr(self._document.study.display, self._option)
        return titles

    @property
    def shown(self) -> list[ColumnSpec]:
        return [spec for spec in self._model.columns if spec and spec.title not in self.hidden]

    def forget_widths(self) -> None:
        """Makes the next `arrange` fit every column again, even those that the user resized."""
        self._sized_for.clear()

    def arrange(self) -> None:
        """Hides or shows each column, and fits those that show."""
        for column, spec in enumerate(self._model.columns):
            self._view.setColumnHidden(column, spec is None or spec.title in self.hidden)
            if spec is not None and spec.title not in self.hidden:
                self._fit(column, spec)

    def list_in(self, menu: QMenu) -> None:
        """Adds an entry to the menu for each column that can be hidden, ticked if it shows."""
        for spec in self._model.columns:
            if spec is not None and spec.can_hide:
                action = menu.addAction(formatting.menu_text(spec.title))
                action.setCheckable(True)
                action.setChecked(spec.title not in self.hidden)
                action.triggered.connect(partial(self._toggle, spec.title))

    def _toggle(self, title: str) -> None:
        """Hides or shows the column with this title, and stores that in the document."""
        hidden: dict[str, Any] = {self._option: self.hidden ^ {title}}
        self._document.set_without_undo(display=replace(self._document.study.display, **hidden))
        self.arrange()

    def _fit(self, column: int, spec: ColumnSpec) -> None:
        """Fits a column's width to its title and a sample of its cells.

        Does nothing while the title, the longest text's length and the sorting are unchanged, so
        that a width that the user chose stays.
        """
        items = self._model.items
        texts = [spec.text(item) for item in items[:: max(1, len(items) // _SAMPLED_ROWS)].tolist()]
        longest = max(texts, key=len, default="")
        is_sorted = column == self._model.sorted_by[0]
        state = f"{spec.title} {len(longest)} {spec.is_leading} {is_sorted}"
        if state != self._sized_for.get(column):
            self._sized_for[column] = state
            # The underscores make room for the arrow of a drop-down list.
            longest = max([longest, *(f"{choice}____" for choice in spec.choices)], key=len)
            needed = min(
                self._view.fontMetrics().horizontalAdvance(longest) + _CELL_PADDING, _MAX_WIDTH
            )
            # Qt's own hint keeps room for the sort arrow in every header, though only one shows it.
            font = self._view.horizontalHeader().font()
            font.setBold(spec.is_leading)
            title = QFontMetrics(font).horizontalAdvance(spec.title) + _TITLE_PADDING
            title += _SORT_ARROW if is_sorted else 0
            self._view.setColumnWidth(column, max(needed, min(title, 2 * _MAX_WIDTH)))
