"""A sortable Qt table model over numbered items, such as vertices, described column by column.

An item is the index of what a row stands for, and does not change when the rows are sorted. An
attribute is a column of the user's own data.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.numbers import is_missing, number_or_none
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.ui.common.theme import Theme

_PADDED_DIGITS = 30  # Whole numbers are padded to this many digits, so that they sort as text.
_DIMMED_GREY = 0.45  # From the background, at 0, to the foreground, at 1.
AnyIndex = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_UNSORTED = (0, Qt.SortOrder.AscendingOrder)
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_CENTRE = Qt.AlignmentFlag.AlignCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class ColumnSpec:
    """How one column shows, sorts, copies and edits its cells. The functions take an item."""

    title: str
    text: Callable[[int], str]
    keys: Callable[[], Floats]
    """Returns each item's sort key. NaN goes last either way."""
    meaning: str = ""
    """The tooltip of the title."""
    copy_number: Callable[[int], str] | None = None
    """Returns the number with all its digits, for the clipboard. None for a column of text."""
    copy_error: Callable[[int], str] | None = None
    """The ± error of an estimate, which must not be copied without it."""
    tip: Callable[[int], str] | None = None
    colour: Callable[[int], QColor | None] | None = None
    edit: Callable[[int, str], None] | None = None
    """Stores what was typed into a cell, or raises ShapleyError."""
    can_edit: Callable[[int], bool] = lambda _: True
    set_cells: Callable[[dict[int, str]], None] | None = None
    """Sets many cells at once, in a column of the user's own text."""
    choices: tuple[str, ...] = ()
    """The entries to pick from, where a cell is edited with a list."""
    attribute: str | None = None
    """The name of the attribute that the column shows, whatever its title."""
    can_hide: bool = True
    is_computed: bool = False
    """Whether it is dimmed while the values are out of date."""
    is_centred: bool = False
    is_leading: bool = False
    """Whether this is what the table is ranked by, and has a bold title."""
    starts_descending: bool = True
    """Whether the first click on the title sorts in descending order."""


def text_keys(texts: Sequence[str]) -> Floats:
    """Returns each text's position in sorted order: alphabetical, but whole numbers by value."""
    keys = [text.zfill(_PADDED_DIGITS) if text.isdecimal() else text.casefold() for text in texts]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    return np.argsort(np.array(order, dtype=np.int64)).astype(np.float64)


def cell_keys(texts: Sequence[str]) -> Floats:
    """Returns sort keys for the user's cells: their values if all are numbers, else `text_keys`.

    An empty cell gets NaN, which sorts last.
    """
    numbers = {text: number_or_none(text) for text in set(texts) if not is_missing(text)}
    if None not in numbers.values():
        return np.array([numbers.get(text) for text in texts], dtype=np.float64)
    return np.where([bool(text) for text in texts], text_keys(texts), np.nan)


def distinct_title(taken: Iterable[str], name: str) -> str:
    """Returns `name`, with " (yours)" added if it is one of the titles `taken`, ignoring case."""
    return f"{name} (yours)" if name.casefold() in map(str.casefold, taken) else name


class ItemModel(QAbstractTableModel):
    """One row for each item that is shown.

    New values come without a reset of the model, which would close a cell that is being edited.
    So a column that comes and goes keeps its place in `columns`, as None.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: list[ColumnSpec | None] = []
        self.items: Ints = np.empty(0, np.int64)
        """The item in each row."""
        self.rows: Ints = np.empty(0, np.int64)
        """Each item's row, or -1 where it is not shown."""
        self.is_stale = False
        """Whether the computed columns are out of date."""
        self.is_order_frozen = False
        """Whether rows stay in place, as they must while the user types down a column."""
        self.sorted_by = _UNSORTED
        """The column and the order."""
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
        """Shows the items that the mask `shown` marks. Resets only if rows or columns come or go.

        `default_order` lists all items in the order that settles equal sort keys. `is_removed` says
        whether an item's row is dimmed and struck through.
        """
        is_same_size = len(shown) == len(self.rows) and len(columns) == len(self.columns)
        # The order cannot stay frozen if one of its rows is no longer shown.
        self.is_order_frozen &= is_same_size and bool(shown[self._default_order].all())
        order = self._default_order if self.is_order_frozen else default_order[shown[default_order]]
        was_each_shown = is_same_size and (self.rows[order] >= 0).all()
        has_same_rows = was_each_shown and len(order) == len(self.items)
        if not has_same_rows:
            self.beginResetModel()
            self._keep_sorting(columns)
            self.rows = np.full(len(shown), -1)
        self.columns, self._default_order, self._is_removed = columns, order, is_removed
        self._dimmed = Theme.current().grey(_DIMMED_GREY)
        if has_same_rows:
            self.sort(*self.sorted_by)
        else:
            self._arrange()
            self.endResetModel()
        if columns:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)

    def shown_rows(self, items: Iterable[int]) -> Ints:
        """Returns the rows of those `items` that are shown, in ascending order."""
        rows = self.rows[[item for item in items if item < len(self.rows)]]
        return np.sort(rows[rows >= 0])

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Sorts the rows, unless their order is frozen.

        Qt's persistent indexes, such as that of an open editor, move with their items.
        """
        self.sorted_by = (column, order)
        self.layoutAboutToBeChanged.emit()
        before, held = self.items, self.persistentIndexList()
        self._arrange()
        moved = [self.index(int(self.rows[before[at.row()]]), at.column()) for at in held]
        self.changePersistentIndexList(held, moved)
        self.layoutChanged.emit()

    def _keep_sorting(self, columns: list[ColumnSpec | None]) -> None:
        """Points `sorted_by` at the same title in `columns`, if the number of columns has changed.

        If the title has gone, the sorting goes back to the default.
        """
        if len(columns) != len(self.columns):
            column, order = self.sorted_by
            titles = [spec and spec.title for spec in columns]
            spec = self.columns[column] if self.columns else None
            self.sorted_by = _UNSORTED
            if spec is not None and spec.title in titles:
                self.sorted_by = titles.index(spec.title), order

    def _arrange(self) -> None:
        """Sorts `items` and updates `rows`, unless the order is frozen."""
        if self.is_order_frozen:
            return
        column, order = self.sorted_by
        self.items = self._default_order
        if self.columns and (spec := self.columns[column]) is not None:
            keys = spec.keys()[self._default_order]
            keys = keys if order == Qt.SortOrder.AscendingOrder else -keys
            self.items = self._default_order[np.argsort(keys, kind="stable")]
        self.rows[self.items] = np.arange(len(self.items))

    def rowCount(self, parent: AnyIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: AnyIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        spec = self.columns[index.column()]
        is_editable = spec and spec.edit and spec.can_edit(int(self.items[index.row()]))
        return _EDITABLE if is_editable else _READ_ONLY

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        is_column = orientation == Qt.Orientation.Horizontal and section < len(self.columns)
        spec = self.columns[section] if is_column else None
        if spec is None:
            return None
        if role == _Role.DisplayRole:
            return spec.title
        if role == _Role.TextAlignmentRole:
            return _CENTRE if spec.copy_number else _LEFT
        if role == _Role.FontRole and spec.is_leading:
            return _font(bold=True)
        return spec.meaning or None if role == _Role.ToolTipRole else None

    def data(self, index: AnyIndex, role: int = 0) -> object:
        spec = self.columns[index.column()]
        if spec is None:
            return None
        item = int(self.items[index.row()])
        if role in (_Role.DisplayRole, _Role.EditRole):
            return spec.text(item)
        if role == _Role.TextAlignmentRole:
            return _CENTRE if spec.is_centred else _RIGHT if spec.copy_number else _LEFT
        if role == _Role.ForegroundRole:
            if self._is_removed(item) or (self.is_stale and spec.is_computed):
                return self._dimmed
            return spec.colour(item) if spec.colour else None
        if role == _Role.FontRole and not spec.copy_number and self._is_removed(item):
            return _font(struck=True)
        return spec.tip(item) if role == _Role.ToolTipRole and spec.tip else None

    def enter(self, index: AnyIndex, text: str) -> None:
        """Stores text that was typed into a cell, and freezes the order. May raise ShapleyError."""
        spec = self.columns[index.column()]
        if spec is None or spec.edit is None or text == index.data():
            return
        was_frozen, self.is_order_frozen = self.is_order_frozen, True
        try:
            spec.edit(int(self.items[index.row()]), text)
        except ShapleyError:
            self.is_order_frozen = was_frozen
            raise


def _font(*, bold: bool = False, struck: bool = False) -> QFont:
    font = QFont()
    font.setBold(bold)
    font.setStrikeOut(struck)
    return font
