"""A page of the dynamic programme's table at one node of the decomposition, as a Qt tree model.

A state says which members of the node's bag are in a coalition, and which of those are connected.
Each state has a row, with a column for each member: connected members share a letter. The row
opens to child rows, one for each size of coalition. The columns of `FIGURES` follow the members'.

A `StateRow` has the `count` and `total_weight` of the coalitions with a size from `smallest` to
`largest`. Its `state` is the connected groups, each a collection of vertices.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from string import ascii_uppercase

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QObject, Qt

from shapley_gui.engine.reference.node_table import StateRow
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import TINTS, Theme
from shapley_gui.ui.tables.model import AnyIndex

FIGURES = {
    "Size": "How many people of this branch the coalition has. Open a row to see each size.",
    "Count": "How many such coalitions there are",
    "Weight": "Their total weight",
}
_ROOT = QModelIndex()
_MAX_DIGITS = 7  # A longer number is shown with an exponent.
_MAX_TOOLTIP = 300  # In letters.
_MAX_DECIMALS = 400  # More than any float has.
_Role = Qt.ItemDataRole


class StateRows(QAbstractItemModel):
    """One page. An index's internal id is 0 for a state, and for a child its state's row plus 1."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.members: Sequence[int] = ()
        self.names: Sequence[str] = ()
        self.states: Sequence[StateRow] = ()
        self.sizes: dict[int, list[StateRow]] = {}  # The child rows of the opened states.
        self._is_limited = False

    def show(
        self,
        members: Sequence[int],
        names: Sequence[str],
        states: Sequence[StateRow],
        is_limited: bool,
    ) -> None:
        """Replaces the page. `members` are the bag's vertices in column order, and `names` theirs.

        `is_limited` says that only the small coalitions were counted.
        """
        self.beginResetModel()
        self.members, self.names, self.states, self.sizes = members, names, states, {}
        self._is_limited = is_limited
        self.endResetModel()

    def add_sizes(self, state: int, rows: list[StateRow]) -> None:
        """Inserts `rows` as the children of the state in row `state` of the page."""
        self.beginInsertRows(self.index(state, 0), 0, len(rows) - 1)
        self.sizes[state] = rows
        self.endInsertRows()

    def row_at(self, index: AnyIndex) -> StateRow:
        """Returns the state's row, or the child row, that a model index points to."""
        state = index.internalId() - 1
        return self.states[index.row()] if state < 0 else self.sizes[state][index.row()]

    def cells(self, row: StateRow, *, is_state: bool) -> list[str]:
        """Returns a row's texts in full, as they are copied. `is_state` is False for a child."""
        size = str(row.smallest)
        if is_state:
            size = f"≤ {row.largest}" if self._is_limited else "all"
        elif row.largest > row.smallest:
            size = f"≥ {row.smallest}"
        groups = self._groups(row)
        letters = [ascii_uppercase[groups[each]] if each in groups else "" for each in self.members]
        return [*letters, size, _in_full(row.count), _in_full(row.total_weight)]

    def _groups(self, row: StateRow) -> dict[int, int]:
        """Returns the connected group of each member in the coalition, numbered from the left."""
        groups = sorted(row.state, key=lambda group: min(map(self.members.index, group)))
        return {member: number for number, group in enumerate(groups) for member in group}

    def _state_tooltip(self, row: StateRow) -> str:
        """Returns a tooltip with a line of names for each connected group of the state."""
        name_of = dict(zip(self.members, self.names, strict=True))
        groups = [" · ".join(name_of[member] for member in group) for group in row.state]
        if not groups:
            return formatting.tooltip("None of the bag is in the coalition")
        return formatting.tooltip("Connected within this branch", groups)

    def index(self, row: int, column: int, parent: AnyIndex = _ROOT) -> QModelIndex:
        is_there = 0 <= row < self.rowCount(parent) and 0 <= column < self.columnCount()
        return self.createIndex(row, column, parent.row() + 1) if is_there else QModelIndex()

    def parent(self, index: AnyIndex = _ROOT) -> QModelIndex:  # type: ignore[override]
        return self.index(index.internalId() - 1, 0) if index.internalId() else _ROOT

    def rowCount(self, parent: AnyIndex = _ROOT) -> int:
        if not parent.isValid():
            return len(self.states)
        return 0 if parent.internalId() else len(self.sizes.get(parent.row(), ()))

    def hasChildren(self, parent: AnyIndex = _ROOT) -> bool:
        """True for the root and every state, so that a state can expand before its rows exist."""
        return not parent.internalId()

    def columnCount(self, parent: AnyIndex = _ROOT) -> int:
        return len(self.members) + len(FIGURES)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if not 0 <= section < self.columnCount():
            return None
        title = [*self.names, *FIGURES][section]
        if role == _Role.ToolTipRole:
            is_member = section < len(self.members)
            return formatting.tooltip(title, [] if is_member else [FIGURES[title]])
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
        return title if role == _Role.DisplayRole else None

    def data(self, index: AnyIndex, role: int = 0) -> object:
        """Returns a cell's text, tooltip, alignment or background.

        A member's cell has the letter and tint of their group, in a state's row only. A figure is
        shortened, and has its full text as the tooltip.
        """
        column, is_state = index.column(), not index.internalId()
        is_member = column < len(self.members)
        if role == _Role.TextAlignmentRole:
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            return Qt.AlignmentFlag.AlignCenter if is_member else right
        if role not in (_Role.DisplayRole, _Role.ToolTipRole, _Role.BackgroundRole):
            return None
        row = self.row_at(index)
        if not is_member:
            if role == _Role.BackgroundRole:
                return None
            text = self.cells(row, is_state=is_state)[column]
            if role == _Role.DisplayRole:
                return _shortened(text)
            return formatting.tooltip(text[:_MAX_TOOLTIP])
        if role == _Role.ToolTipRole:
            return self._state_tooltip(row)
        group = self._groups(row).get(self.members[column]) if is_state else None
        if group is None:
            return None
        if role == _Role.DisplayRole:
            return ascii_uppercase[group]
        return Theme.current().tint(group % TINTS)


def _in_full(number: Fraction | int) -> str:
    """Writes a number with all its digits. Weights are decimals, so their sum is one too."""
    if number.denominator == 1:
        return str(Decimal(number.numerator))  # `str` alone would refuse a very long integer.
    places = next(count for count in range(_MAX_DECIMALS) if 10**count % number.denominator == 0)
    whole = abs(number.numerator) * 10**places // number.denominator
    digits = str(Decimal(whole)).zfill(places + 1)
    return formatting.localised(f"{'-' * (number < 0)}{digits[:-places]}.{digits[-places:]}")


def _shortened(text: str) -> str:
    """Rounds a number's text of over `_MAX_DIGITS` characters to two or three significant digits.

    Any text gets the typographic minus sign in place of "-".
    """
    if len(text) > _MAX_DIGITS and text[-1].isdigit() and not text.startswith(("≤", "≥")):
        digits = 3 if len(text) < 100 else 2  # Leaves room for an exponent of three digits.
        number = Decimal(text.replace(formatting.localised("."), "."))
        text = formatting.localised(f"{number:.{digits}g}".replace("+", ""))
    return text.replace("-", "−")
