"""The paper's table at one node of the decomposition, computed on demand and shown in pages."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QStackedWidget,
    QTreeView,
    QVBoxLayout,
    QWidget,
)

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
from shapley_gui.ui.common.widgets import MutedLabel, shrinkable, tool_button
from shapley_gui.ui.details.state_rows import FIGURES, StateRows
from shapley_gui.ui.pictures.labels import pixel_font, text_pixels
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.jobs import debounced

PAGE_SIZE = 500


class _UprightNames(QHeaderView):
    """Writes the members' names from the bottom up, so that their columns can be narrow."""

    def __init__(self, rows: StateRows) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._rows = rows
        self.most_height = 80

    def sizeHint(self) -> QSize:
        widest = max(map(self.fontMetrics().horizontalAdvance, self._rows.names), default=0)
        return QSize(0, max(self.fontMetrics().height() + 4, min(widest + 8, self.most_height)))

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        is_member, metrics = section < len(self._rows.names), self.fontMetrics()
        title = self._rows.headerData(section, self.orientation(), Qt.ItemDataRole.DisplayRole)
        painter.save()
        painter.fillRect(rect, self.palette().base())
        painter.setPen(self.palette().mid().color())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        painter.setPen(self.palette().text().color())
        align = Qt.AlignmentFlag
        if is_member:
            name = metrics.elidedText(
                formatting.elide(str(title)), Qt.TextElideMode.ElideRight, rect.height() - 4
            )
            painter.translate(rect.left(), rect.bottom() - 3)
            painter.rotate(-90)
            painter.drawText(
                QRect(0, -3, rect.height(), rect.width() + 6), align.AlignVCenter, name
            )
        else:
            painter.drawText(
                rect.adjusted(0, 0, -3, -2), align.AlignRight | align.AlignBottom, str(title)
            )
        painter.restore()


class NodeTable(QStackedWidget):
    def __init__(self, app: AppState) -> None:
        super().__init__()
        self.message = MutedLabel()
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.rows = StateRows(self)
        self.view, self._header = QTreeView(), _UprightNames(self.rows)
        self._set_up_view()
        self.position = shrinkable(MutedLabel())
        self.position.setWordWrap(False)
        self.earlier = tool_button("Previous page", lambda: self._turn_to(self._page - 1), "back")
        self.later = tool_button("Next page", lambda: self._turn_to(self._page + 1), "on")
        self.last = tool_button("Last page", lambda: self._turn_to(self._last_page), "end")
        self.first = tool_button("First page", lambda: self._turn_to(0), "start")
        pager = QHBoxLayout()
        pager.setContentsMargins(4, 0, 0, 0)
        pager.addWidget(self.position, 1)
        for button in (self.first, self.earlier, self.later, self.last):
            button.setIconSize(QSize(12, 12))
            pager.addWidget(button)
        self._sheet = QWidget()
        self._sheet.setFont(pixel_font(self.font(), text_pixels(self.font())))
        layout = QVBoxLayout(self._sheet)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.view, 1)
        layout.addLayout(pager)
        self.addWidget(self.message)
        self.addWidget(self._sheet)
        self._runner, self._sizes_runner = app.jobs.new_runner(), app.jobs.new_runner()
        self._asked: tuple[TreePicture, Scenario, int] | None = None
        self._table, self._page = StateTable([]), 0
        self._opening: list[int] = []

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
        view.expanded.connect(self._open)
        self._header.setMinimumSectionSize(10)
        self._header.setStretchLastSection(True)

    def show_node(self, picture: TreePicture, scenario: Scenario, node: int) -> None:
        if self._asked == (picture, scenario, node):
            return
        self.forget()
        self._asked = (picture, scenario, node)
        if picture.has_nice_form:
            self._say("Counting…")
            self._runner.run(debounced(partial(_table_of, *self._asked)), self._take)
        else:
            self._say("A decomposition this large has no nice form here, and so no tables.")

    def forget(self) -> None:
        self._asked, self._table = None, StateTable([])
        self._runner.cancel()
        self._sizes_runner.cancel()
        self._say("")

    @property
    def has_rows(self) -> bool:
        return self.currentWidget() is self._sheet

    def as_text(self) -> str:
        """For a spreadsheet: two or more selected rows, or else all states of all pages."""
        chosen = sorted(self.view.selectionModel().selectedRows(), key=_place)
        rows = [(self.rows.row_at(index), not index.internalId()) for index in chosen]
        if len(rows) < 2:
            rows = []
            for number, row in enumerate(self._table.rows, -self._page * PAGE_SIZE):
                is_open = number in self.rows.sizes and self.view.isExpanded(
                    self.rows.index(number, 0)
                )
                rows += [
                    (row, True),
                    *((each, False) for each in self.rows.sizes.get(number, ()) if is_open),
                ]
        titles = [escape_formula(" ".join(name.split())) for name in self.rows.names] + list(
            FIGURES
        )
        cells = (self.rows.cells(row, is_state=is_state) for row, is_state in rows)
        return "".join("\t".join(line) + "\n" for line in (titles, *cells))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._header.most_height = min(160, round(self.height() * 0.38))
        self.view.updateGeometries()

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self.setCurrentWidget(self.message)

    def _take(self, table: StateTable) -> None:
        self._table = table
        self._turn_to(0)
        self.setCurrentWidget(self._sheet)

    @property
    def _last_page(self) -> int:
        return (len(self._table.rows) - 1) // PAGE_SIZE

    def _turn_to(self, page: int) -> None:
        assert self._asked is not None
        picture, scenario, node = self._asked
        self._page, self._opening = page, []
        self._sizes_runner.cancel()
        members = _columns(picture, node)
        names, limit = [scenario.network.labels[each] for each in members], self._table.size_limit
        self.rows.show(
            members, names, self._table.rows[page * PAGE_SIZE :][:PAGE_SIZE], limit is not None
        )
        self._size_columns(len(members))
        text = counted(len(self._table.rows), "state")
        if self._last_page:
            text = (
                f"{page * PAGE_SIZE + 1:,}–{page * PAGE_SIZE + len(self.rows.states):,} of {text}"
            )
        about = "A letter marks a member of the coalition. Equal letters are connected."
        if limit is not None:
            text = f"Up to size {limit} only: {text}"
            about += f" All sizes would take too long, so coalitions of up to {limit} are counted."
        self.position.setText(text)
        self.position.setToolTip(f"<qt>{about}</qt>")
        for button in (self.first, self.earlier, self.later, self.last):
            button.setVisible(self._last_page > 0)
            is_back = button in (self.first, self.earlier)
            button.setEnabled(page > 0 if is_back else page < self._last_page)

    def _size_columns(self, members: int) -> None:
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

    def _open(self, index: QModelIndex) -> None:
        if self._asked is None or index.row() in self.rows.sizes:
            return
        # A new job ends the one before, so it takes over the states that are still waiting.
        self._opening = [at for at in (*self._opening, index.row()) if at not in self.rows.sizes]
        states = {at: self.rows.states[at] for at in self._opening}
        work = partial(_sizes_of, *self._asked, states)
        self._sizes_runner.stream(work, lambda found: self.rows.add_sizes(*found))


def _columns(picture: TreePicture, node: int) -> list[int]:
    new, shared = picture.members(node)
    return new + shared


def _place(index: QModelIndex) -> tuple[int, int]:
    return (index.internalId() - 1, index.row()) if index.internalId() else (index.row(), -1)


def _table_of(
    picture: TreePicture, scenario: Scenario, node: int, progress: Progress
) -> StateTable:
    """With the fewest members first, and then by the columns from left to right."""
    table = node_table(scenario.active, *picture.as_nice_node(node), progress)
    column_of = {vertex: at for at, vertex in enumerate(_columns(picture, node))}

    def order(row: StateRow) -> tuple[int, list[int], int, State]:
        progress.check()
        chosen = sorted(column_of[vertex] for group in row.state for vertex in group)
        return len(chosen), chosen, len(row.state), row.state

    return replace(table, rows=sorted(table.rows, key=order))


def _sizes_of(
    picture: TreePicture,
    scenario: Scenario,
    node: int,
    states: dict[int, StateRow],
    progress: Progress,
) -> Iterator[tuple[int, list[StateRow]]]:
    for at, row in states.items():
        yield at, state_by_size(scenario.active, *picture.as_nice_node(node), row, progress)
