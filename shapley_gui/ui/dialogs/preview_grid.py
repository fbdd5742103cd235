"""The first rows of a file in the import dialog. A click on a heading sets its column's role.

A role is what a column is used for, such as From, To, Strength or Date. Roles and signals identify
a column by its 1-based number, as a string; an int `column` is Qt's 0-based index.
"""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QTableWidget, QTableWidgetItem

from shapley_gui.formats.preview import TablePreview
from shapley_gui.network import Network
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import Theme, blend

_MAX_ROWS, _MAX_COLUMNS, _MAX_CELL_LENGTH = 50, 100, 200


class PreviewGrid(QTableWidget):
    """A read-only table that tints the columns with a role, and greys the rows above the header."""

    role_chosen = Signal(str, str)
    """Carries the name of a field of `ReadOptions`, and the number of the column for it."""
    role_cleared = Signal(str)
    """Carries the name of the field of `ReadOptions` that is to have no column."""

    def __init__(self, titles: Mapping[str, str]) -> None:
        """`titles` has the title of each role that a column can be given, by the field's name."""
        super().__init__()
        self._roles: Mapping[str, str] | None = None
        self._clicked_column = ""
        self._header_row: int | None = None
        self.menu = QMenu(self)
        for name, title in titles.items():
            action = self.menu.addAction(title)
            action.setData(name)
            action.setCheckable(True)
        self.menu.triggered.connect(self._give_role)
        self.horizontalHeader().sectionClicked.connect(self._offer_roles)
        self.cellClicked.connect(self._click_cell)
        self.setAccessibleName("Preview")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setMaximumSectionSize(200)

    def _click_cell(self, row: int, column: int) -> None:
        """Opens the menu of roles on a click in the file's header row, as on a heading."""
        if row == self._header_row:
            self._offer_roles(column)

    def _offer_roles(self, column: int) -> None:
        """Opens the menu of roles below this column's heading, if a table has been previewed."""
        if self._roles is None:
            return
        self._clicked_column, header = str(column + 1), self.horizontalHeader()
        for action in self.menu.actions():
            action.setChecked(self._roles.get(self._clicked_column) == action.text())
        corner = QPoint(max(header.sectionViewportPosition(column), 0), header.height())
        self.menu.popup(header.mapToGlobal(corner))

    def _give_role(self, action: QAction) -> None:
        """Emits `role_chosen` for the clicked column, or `role_cleared` if it was unticked."""
        if action.isChecked():
            self.role_chosen.emit(action.data(), self._clicked_column)
        else:
            self.role_cleared.emit(action.data())

    def show_preview(self, preview: TablePreview, roles: Mapping[str, str]) -> None:
        """Shows a table's first rows. `roles` maps a column's number to the title of its role.

        The first call also scrolls to the columns that have a role.
        """
        theme, header = Theme.current(), preview.options.header_row or 0
        is_first_time, self._roles = self._roles is None, roles
        self._header_row = (
            preview.row_numbers.index(header) if header in preview.row_numbers else None
        )
        self.horizontalHeader().setCursor(Qt.CursorShape.PointingHandCursor)
        width = min(max(map(len, preview.rows), default=0), _MAX_COLUMNS)
        numbers = [str(column + 1) for column in range(width)]
        self._fill(preview.rows, [f"{roles.get(number, number)} ▾" for number in numbers])
        self.setVerticalHeaderLabels([str(number) for number in preview.row_numbers[:_MAX_ROWS]])
        for row, row_number in enumerate(preview.row_numbers[:_MAX_ROWS]):
            for column, number in enumerate(numbers):
                cell = self.item(row, column)
                assert cell is not None
                font = cell.font()
                font.setBold(row_number == header)
                cell.setFont(font)
                if row_number < header:
                    cell.setForeground(theme.grey(0.4))
                elif number in roles:
                    cell.setBackground(blend(theme.background, theme.accent, 0.13))
        self.resizeColumnsToContents()
        used = [column for column, number in enumerate(numbers) if number in roles]
        if is_first_time and used:  # Once the dialog has its size.
            QTimer.singleShot(0, self, partial(self._scroll_to, used))

    def _scroll_to(self, columns: list[int]) -> None:
        """Brings the first of these columns into view, and the last too if there is room."""
        for column in (columns[-1], columns[0]):
            self.scrollTo(self.model().index(0, column))

    def show_network(self, network: Network) -> None:
        """Shows the first ties (two names and a strength), for a file that is not a table."""
        ties = zip(network.ties[:_MAX_ROWS].tolist(), network.strengths, strict=False)
        labels = network.labels
        rows = [
            (labels[one], labels[other], formatting.full_number(value))
            for (one, other), value in ties
        ]
        self._fill(rows, ["Between", "And", "Strength"])
        self.resizeColumnsToContents()

    def _fill(self, rows: Sequence[Sequence[str]], titles: list[str]) -> None:
        """Replaces the contents with these rows under these headings."""
        self.clear()
        self.setRowCount(min(len(rows), _MAX_ROWS))
        self.setColumnCount(len(titles))
        self.setHorizontalHeaderLabels(titles)
        for row, cells in enumerate(rows[:_MAX_ROWS]):
            for column in range(len(titles)):
                text = cells[column][:_MAX_CELL_LENGTH] if column < len(cells) else ""
                self.setItem(row, column, QTableWidgetItem(text))
