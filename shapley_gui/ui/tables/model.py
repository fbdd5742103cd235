"""A sortable table over numbered items, described column by column."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.numbers import is_missing, number_or_none
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.ui.common.theme import Theme

AnyIndex = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()
_UNSORTED = (0, Qt.SortOrder.AscendingOrder)
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
_CENTRE = Qt.AlignmentFlag.AlignCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class ColumnSpec:
    """One column. Its functions take an item: a vertex, or a row of the ties."""

    title: str
    text: Callable[[int], str]
    keys: Callable[[], Floats]
    """What it sorts by; NaN goes last either way."""
    meaning: str = ""
    copy_number: Callable[[int], str] | None = None
    """The figure in full, for the clipboard; None for a column of text."""
    copy_error: Callable[[int], str] | None = None
    """For an estimate, which must not be copied without it."""
    tip: Callable[[int], str] | None = None
    colour: Callable[[int], QColor | None] | None = None
    edit: Callable[[int, str], None] | None = None
    """Takes what was typed, or raises ShapleyError."""
    can_edit: Callable[[int], bool] = lambda _: True
    set_cells: Callable[[dict[int, str]], None] | None = None
    """Sets many cells at once, in a column of the user's own text."""
    choices: tuple[str, ...] = ()
    """Where the cell is edited by picking from a list."""
    attribute: str | None = None
    """The user's own column that this is, whatever its title."""
    can_hide: bool = True
    is_computed: bool = False
    is_centred: bool = False
    is_leading: bool = False
    starts_descending: bool = True


def text_keys(texts: Sequence[str]) -> Floats:
    """Alphabetical, but whole numbers by their value."""
    order = sorted(
        range(len(texts)),
        key=lambda at: texts[at].zfill(30) if texts[at].isdecimal() else texts[at].casefold(),
    )
    return np.argsort(np.array(order, dtype=np.int64)).astype(np.float64)


def cell_keys(texts: Sequence[str]) -> Floats:
    """For one of the user's columns: by value if all are numbers, and the empty last."""
    numbers = {text: number_or_none(text) for text in set(texts) if not is_missing(text)}
    if None not in numbers.values():
        return np.array([numbers.get(text) for text in texts], dtype=np.float64)
    return np.where([bool(text) for text in texts], text_keys(texts), np.nan)


def distinct_title(taken: Iterable[str], name: str) -> str:
    """A title for one of the user's columns that no column of ours has."""
    return f"{name} (yours)" if name.casefold() in map(str.casefold, taken) else name


class ItemModel(QAbstractTableModel):
    """New values come without a reset, which would close a cell that is being edited.

    So a column that comes and goes keeps its place, as None.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: list[ColumnSpec | None] = []
        self.items: Ints = np.empty(0, np.int64)
        self.rows: Ints = np.empty(0, np.int64)
        """Each item's row, or -1 where it is not shown."""
        self.is_stale = False
        self.is_order_frozen = False
        """While a column is being typed in, rows that moved would take one another's numbers."""
        self.sorted_by = _UNSORTED
        self._default_order: Ints = self.items
        self._is_removed: Callable[[int], bool] = lambda _: False
        self._dimmed = QColor()

    def set_content(
        self,
        columns: list[ColumnSpec | None],
        default_order: Ints,
        shown: Bools,
        is_removed: Callable[[int], bool],
    ) -> None:
        """`default_order` lists all items in the order that settles equal keys."""
        self.is_order_frozen &= len(shown) == len(self.rows) and len(columns) == len(self.columns)
        # A row that an edit takes out of the scope has nothing left to show.
        self.is_order_frozen = self.is_order_frozen and bool(shown[self._default_order].all())
        default_order = (
            self._default_order if self.is_order_frozen else default_order[shown[default_order]]
        )
        is_same = len(shown) == len(self.rows) and (self.rows[default_order] >= 0).all()
        is_reset = not is_same or (len(default_order), len(columns)) != (
            len(self.items),
            len(self.columns),
        )
        if is_reset:
            self.beginResetModel()
            self._keep_sorting(columns)
            self.rows = np.full(len(shown), -1)
        self.columns, self._default_order, self._is_removed = columns, default_order, is_removed
        self._dimmed = Theme.current().grey(0.45)
        if is_reset:
            self._arrange()
            self.endResetModel()
        else:
            self.sort(*self.sorted_by)
        if columns:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)

    def shown_rows(self, items: Iterable[int]) -> Ints:
        """Ascending, and without the items that are not shown."""
        rows = self.rows[[item for item in items if item < len(self.rows)]]
        return np.sort(rows[rows >= 0])

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.sorted_by = (column, order)
        self.layoutAboutToBeChanged.emit()
        before, held = self.items, self.persistentIndexList()
        self._arrange()
        moved = [self.index(int(self.rows[before[at.row()]]), at.column()) for at in held]
        self.changePersistentIndexList(held, moved)
        self.layoutChanged.emit()

    def _keep_sorting(self, columns: list[ColumnSpec | None]) -> None:
        """By the same column, which attributes that come or go may have shifted."""
        column, order = self.sorted_by
        if len(columns) != len(self.columns):
            titles = [spec and spec.title for spec in columns]
            spec = self.columns[column] if self.columns else None
            is_there = spec is not None and spec.title in titles
            self.sorted_by = (titles.index(spec.title), order) if spec and is_there else _UNSORTED

    def _arrange(self) -> None:
        if self.is_order_frozen:
            return
        column, order = self.sorted_by
        self.items = self._default_order
        if self.columns and (spec := self.columns[column]) is not None:
            keys = spec.keys()[self._default_order]
            is_ascending = order == Qt.SortOrder.AscendingOrder
            self.items = self._default_order[
                np.argsort(keys if is_ascending else -keys, kind="stable")
            ]
        self.rows[self.items] = np.arange(len(self.items))

    def rowCount(self, parent: AnyIndex = _TOP) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: AnyIndex = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        spec = self.columns[index.column()]
        is_editable = spec and spec.edit and spec.can_edit(int(self.items[index.row()]))
        return _EDITABLE if is_editable else _FIXED

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        is_column = orientation == Qt.Orientation.Horizontal and section < len(self.columns)
        spec = self.columns[section] if is_column else None
        if spec is None:
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            return spec.title
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return _CENTRE if spec.copy_number else _LEFT
        if role == Qt.ItemDataRole.FontRole and spec.is_leading:
            return _font(bold=True)
        return spec.meaning or None if role == Qt.ItemDataRole.ToolTipRole else None

    def data(self, index: AnyIndex, role: int = 0) -> object:
        spec = self.columns[index.column()]
        if spec is None:
            return None
        item = int(self.items[index.row()])
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return spec.text(item)
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return _CENTRE if spec.is_centred else _RIGHT if spec.copy_number else _LEFT
        if role == Qt.ItemDataRole.ForegroundRole:
            if self._is_removed(item) or (self.is_stale and spec.is_computed):
                return self._dimmed
            return spec.colour(item) if spec.colour else None
        if role == Qt.ItemDataRole.FontRole and not spec.copy_number and self._is_removed(item):
            return _font(struck=True)
        return spec.tip(item) if role == Qt.ItemDataRole.ToolTipRole and spec.tip else None

    def enter(self, index: AnyIndex, text: str) -> None:
        """Raises ShapleyError where the text will not do."""
        spec = self.columns[index.column()]
        if spec is None or spec.edit is None or text == index.data():
            return
        was_held, self.is_order_frozen = self.is_order_frozen, True
        try:
            spec.edit(int(self.items[index.row()]), text)
        except ShapleyError:
            self.is_order_frozen = was_held
            raise


def _font(*, bold: bool = False, struck: bool = False) -> QFont:
    font = QFont()
    font.setBold(bold)
    font.setStrikeOut(struck)
    return font
