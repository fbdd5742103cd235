"""The dynamic programme's table at one node of the decomposition, computed on demand, in pages.

The table counts the coalitions (sets of people) in the branch below a node of the tree
decomposition. It has a row for each state: which members of the node's bag are in a coalition, and
which of those are connected. Expanding a state computes its child rows, its "sizes": one for each
size of coalition. The columns are the bag's members, then the `FIGURES`: size, count and weight.

`picture` is the decomposition as drawn, and `scenario.active` the network that is ranked. In the
model, an index's internal id is 0 for a state, and for a child row its state's row plus 1.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStackedWidget, QTreeView, QWidget

from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.engine.reference.node_table import (
    State,
    StateRow,
    StateTable,
    node_table,
    state_by_size,
)
from shapley_gui.formats.syntax.spreadsheet_text import escape_formula
from shapley_gui.notices import counted
from shapley_gui.progress import Progress
from shapley_gui.study.scenario import Scenario
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel, hbox, shrinkable, tool_button, vbox
from shapley_gui.ui.details.state_rows import FIGURES, StateRows
from shapley_gui.ui.pictures.labels import picture_font
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.jobs import debounced

PAGE_SIZE = 500
_TOO_LARGE = "A decomposition this large has no nice form here, and so no tables."
_MAX_HEADER_HEIGHT, _MAX_HEADER_SHARE = 160, 0.38  # In pixels, and of the table's height.


class _RotatedHeader(QHeaderView):
    """Writes the members' names from the bottom up, so that their columns can be narrow."""

    def __init__(self, rows: StateRows) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._rows = rows
        self.max_height = _MAX_HEADER_HEIGHT // 2

    def sizeHint(self) -> QSize:
        """Asks for the height that fits the longest name, up to `max_height` pixels."""
        widest = max(map(self.fontMetrics().horizontalAdvance, self._rows.names), default=0)
        return QSize(0, max(self.fontMetrics().height() + 4, min(widest + 8, self.max_height)))

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        """Paints a member's name rotated and elided, or a figure's title upright."""
        is_member, metrics = section < len(self._rows.names), self.fontMetrics()
        title = self._rows.headerData(section, self.orientation(), Qt.ItemDataRole.DisplayRole)
        painter.save()
        painter.fillRect(rect, self.palette().base())
        painter.setPen(self.palette().mid().color())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        painter.setPen(self.palette().text().color())
        align = Qt.AlignmentFlag
        if is_member:
            elide = Qt.TextElideMode.ElideRight
            name = metrics.elidedText(formatting.elide(str(title)), elide, rect.height() - 4)
            painter.translate(rect.left(), rect.bottom() - 3)
            painter.rotate(-90)
            turned = QRect(0, -3, rect.height(), rect.width() + 6)  # Wider, or letters are clipped.
            painter.drawText(turned, align.AlignVCenter, name)
        else:
            inner = rect.adjusted(0, 0, -3, -2)
            painter.drawText(inner, align.AlignRight | align.AlignBottom, str(title))
        painter.restore()


class NodeTable(QStackedWidget):
    """Shows either a message, or a page of the table with the buttons that turn it."""

    def __init__(self, app: AppState) -> None:
        super().__init__()
        self.message = MutedLabel()
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.rows = StateRows(self)
        self.view, self._header = QTreeView(), _RotatedHeader(self.rows)
        self._set_up_view()
        self.position = shrinkable(MutedLabel())
        self.position.setWordWrap(False)
        self._page_buttons = (
            tool_button("First page", lambda: self._show_page(0), "start"),
            tool_button("Previous page", lambda: self._show_page(self._page - 1), "back"),
            tool_button("Next page", lambda: self._show_page(self._page + 1), "on"),
            tool_button("Last page", lambda: self._show_page(self._last_page), "end"),
        )
        for button in self._page_buttons:
            button.setIconSize(QSize(12, 12))
        pager = hbox(
            self.position, *self._page_buttons, stretch=self.position, margins=(4, 0, 0, 0)
        )
        self._table_panel = QWidget()
        self._table_panel.setFont(picture_font(self.font()))
        self._table_panel.setLayout(vbox(self.view, pager, stretch=self.view, margins=0, spacing=0))
        self.addWidget(self.message)
        self.addWidget(self._table_panel)
        self._runner, self._sizes_runner = app.jobs.new_runner(), app.jobs.new_runner()
        self._request: tuple[TreePicture, Scenario, int] | None = None
        self._table, self._page = StateTable([]), 0
        self._pending_states: list[int] = []  # The opened states whose sizes have yet to arrive.

    def _set_up_view(self) -> None:
        view = self.view
        view.setAccessibleName("The paper's table for this bag or step")
        view.setHeader(self._header)
        view.setModel(self.rows)
        view.setFrameShape(QTreeView.Shape.NoFrame)
        view.setUniformRowHeights(True)
        view.setAllColumnsShowFocus(True)
        view.setAlternatingRowColors(True)
        view.setIndentation(12)
        view.setSelectionMode(QTreeView.SelectionMode.ExtendedSelection)
        view.expanded.connect(self._load_sizes)
        self._header.setMinimumSectionSize(10)
        self._header.setStretchLastSection(True)

    def show_node(self, picture: TreePicture, scenario: Scenario, node: int) -> None:
        """Starts computing the table of this node, unless that is the one already asked for.

        Shows a message meanwhile, or instead if the decomposition is too large to have tables.
        """
        if self._request == (picture, scenario, node):
            return
        self.clear()
        self._request = (picture, scenario, node)
        if picture.has_nice_form:
            self._show_message("Counting…")
            self._runner.run(debounced(partial(_compute_table, *self._request)), self._show_table)
        else:
            self._show_message(_TOO_LARGE)

    def clear(self) -> None:
        """Cancels the computations, forgets the table, and shows an empty message."""
        self._request, self._table = None, StateTable([])
        self._runner.cancel()
        self._sizes_runner.cancel()
        self._show_message("")

    @property
    def has_rows(self) -> bool:
        """Whether the table is shown, and not a message."""
        return self.currentWidget() is self._table_panel

    def as_text(self) -> str:
        """Returns tab-separated text with a header: the selected rows if there are two or more.

        Otherwise it has the states of all pages, with the child rows that are expanded on this one.
        """
        chosen = sorted(self.view.selectionModel().selectedRows(), key=_reading_order)
        rows = [(self.rows.row_at(index), not index.internalId()) for index in chosen]
        if len(rows) < 2:
            rows = []  # Each with whether it is a state, and not one of its sizes.
            # `on_page` counts from the first row of the current page, so earlier rows are negative.
            for on_page, row in enumerate(self._table.rows, -self._page * PAGE_SIZE):
                rows.append((row, True))
                if on_page in self.rows.sizes and self.view.isExpanded(self.rows.index(on_page, 0)):
                    rows += [(each, False) for each in self.rows.sizes[on_page]]
        names = [escape_formula(" ".join(name.split())) for name in self.rows.names]
        cells = (self.rows.cells(row, is_state=is_state) for row, is_state in rows)
        return "".join("\t".join(line) + "\n" for line in ([*names, *FIGURES], *cells))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Limits the header's height to a share of the new height."""
        super().resizeEvent(event)
        self._header.max_height = min(_MAX_HEADER_HEIGHT, round(self.height() * _MAX_HEADER_SHARE))
        self.view.updateGeometries()

    def _show_message(self, text: str) -> None:
        self.message.setText(text)
        self.setCurrentWidget(self.message)

    def _show_table(self, table: StateTable) -> None:
        self._table = table
        self._show_page(0)
        self.setCurrentWidget(self._table_panel)

    @property
    def _last_page(self) -> int:
        return (len(self._table.rows) - 1) // PAGE_SIZE

    def _show_page(self, page: int) -> None:
        """Shows a page, numbered from 0, and updates the label and the buttons under it.

        Cancels the computation of child rows for the page before.
        """
        assert self._request is not None
        picture, scenario, node = self._request
        self._page, self._pending_states = page, []
        self._sizes_runner.cancel()
        members = _column_members(picture, node)
        names, limit = [scenario.network.labels[each] for each in members], self._table.size_limit
        first = page * PAGE_SIZE
        self.rows.show(members, names, self._table.rows[first:][:PAGE_SIZE], limit is not None)
        self._size_columns(len(members))
        text = counted(len(self._table.rows), "state")
        if self._last_page:
            text = f"{first + 1:,}–{first + len(self.rows.states):,} of {text}"
        about = "A letter marks a member of the coalition. Equal letters are connected."
        if limit is not None:
            text = f"Up to size {limit} only: {text}"
            about += f" All sizes would take too long, so coalitions of up to {limit} are counted."
        self.position.setText(text)
        self.position.setToolTip(f"<qt>{about}</qt>")
        for button, goes_back in zip(self._page_buttons, (True, True, False, False), strict=True):
            button.setVisible(self._last_page > 0)
            button.setEnabled(page > 0 if goes_back else page < self._last_page)

    def _size_columns(self, members: int) -> None:
        """Makes the first `members` columns one letter wide, and the figures' as wide as they need.

        Also puts the arrows that expand a row in the column after the members.
        """
        metrics = self.view.fontMetrics()
        size = self.view.indentation() * 2 + metrics.horizontalAdvance("≥ 88") + 4
        has_long_figures = any(
            abs(row.total_weight) + row.count > 9999 or row.total_weight.denominator > 1
            for row in self.rows.states
        )
        figure = metrics.horizontalAdvance("8888888" if has_long_figures else "Weight") + 6
        for column, width in enumerate([metrics.ascent() + 1] * members + [size, figure, figure]):
            self.view.setColumnWidth(column, width)
        self.view.setTreePosition(members)
        self.view.updateGeometries()

    def _load_sizes(self, index: QModelIndex) -> None:
        """Starts computing the child rows of a state that was expanded, unless they are known."""
        if self._request is None or index.row() in self.rows.sizes:
            return
        # A new job ends the one before, so it takes over the states that are still waiting.
        self._pending_states = [
            at for at in (*self._pending_states, index.row()) if at not in self.rows.sizes
        ]
        states = {at: self.rows.states[at] for at in self._pending_states}
        work = partial(_compute_sizes, *self._request, states)
        self._sizes_runner.run(work, self._add_sizes)

    def _add_sizes(self, found: tuple[int, list[StateRow]]) -> None:
        """Inserts one result of `_compute_sizes`: (a state's row on the page, its child rows)."""
        self.rows.add_sizes(*found)


def _column_members(picture: TreePicture, node: int) -> list[int]:
    """Returns the bag's members in the order of their columns: those the parent lacks first."""
    new, shared = picture.members(node)
    return new + shared


def _reading_order(index: QModelIndex) -> tuple[int, int]:
    """Returns a sort key: the row of the state, then the child row, or -1 for the state itself."""
    return (index.internalId() - 1, index.row()) if index.internalId() else (index.row(), -1)


def _compute_table(
    picture: TreePicture, scenario: Scenario, node: int, progress: Progress
) -> StateTable:
    """Computes a node's table, sorted by the number of members chosen and then by their columns."""
    table = node_table(scenario.active, *picture.as_nice_node(node), progress)
    column_of = {vertex: at for at, vertex in enumerate(_column_members(picture, node))}

    def order(row: StateRow) -> tuple[int, list[int], int, State]:
        progress.check()
        chosen = sorted(column_of[vertex] for group in row.state for vertex in group)
        return len(chosen), chosen, len(row.state), row.state

    return replace(table, rows=sorted(table.rows, key=order))


def _compute_sizes(
    picture: TreePicture,
    scenario: Scenario,
    node: int,
    states: dict[int, StateRow],
    progress: Progress,
) -> Iterator[tuple[int, list[StateRow]]]:
    """Yields (row on the page, child rows by size of coalition) for each state in `states`."""
    for at, row in states.items():
        yield at, state_by_size(scenario.active, *picture.as_nice_node(node), row, progress)
