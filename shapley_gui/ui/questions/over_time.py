"""The tab Over time: what to split by, one sentence, a table of ranks and a plot."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QFont, QHideEvent, QKeyEvent, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from shapley_gui.errors import UnclearDates
from shapley_gui.notices import counted
from shapley_gui.questions.over_time import HOW_TO_READ, WHAT_IT_NEEDS, OverTime, what_changed
from shapley_gui.study.periods import Step, columns_to_split_by
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import Theme, blend
from shapley_gui.ui.common.widgets import bold, plain_label
from shapley_gui.ui.dialogs.periods import ask_about_dates
from shapley_gui.ui.questions.ranks_chart import RanksChart
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection
from shapley_gui.ui.tables.model import AnyIndex

_TOP = QModelIndex()
_Role = Qt.ItemDataRole
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_DEEPEST_SHADE = 0.55
_FEWEST_LINES = 7
"""Three for the headings, and four people."""


class _Ranks(QAbstractTableModel):
    """People down the side, and periods along the top."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.found: OverTime | None = None
        self.labels: tuple[str, ...] = ()
        self.current: int | None = None

    def rowCount(self, parent: AnyIndex = _TOP) -> int:
        return len(self.found.order) if self.found and not parent.isValid() else 0

    def columnCount(self, parent: AnyIndex = _TOP) -> int:
        return len(self.found.ranked) if self.found and not parent.isValid() else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if self.found is None:
            return None
        if orientation == Qt.Orientation.Vertical:
            name = self.labels[self.found.order[section]]
            return {
                _Role.DisplayRole: formatting.elide(name, 20),
                _Role.ToolTipRole: formatting.tooltip(name),
            }.get(_Role(role))
        period, font = self.found.ranked[section], QFont()
        font.setBold(section == self.current)
        sizes = f"{counted(period.people, 'person', 'people')}\n{counted(period.ties, 'tie')}"
        title = self.found.periods.each[section].title
        return {
            _Role.DisplayRole: f"{formatting.elide(self.found.titles[section], 16)}\n{sizes}",
            _Role.ToolTipRole: formatting.tooltip(
                title, ["Click to analyse it. The arrow keys step on."]
            ),
            _Role.FontRole: font,
        }.get(_Role(role))

    def data(self, index: AnyIndex, role: int = 0) -> object:
        if self.found is None:
            return None
        period, person = self.found.ranked[index.column()], int(self.found.order[index.row()])
        column, is_ranked = period.column, period.column.ranks[person] > 0
        if role == _Role.DisplayRole:
            return formatting.rank_in_period(period, person)
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == _Role.ForegroundRole and not is_ranked:
            return Theme.current().grey(0.5)
        if role == _Role.BackgroundRole and is_ranked:
            theme, share = Theme.current(), float(column.values[person] / column.largest[person])
            hue = theme.positive if share > 0 else theme.negative
            return blend(theme.background, hue, round(_DEEPEST_SHADE * abs(share), 2))
        if role == _Role.ToolTipRole and is_ranked:
            return formatting.tooltip(self.labels[person], [formatting.value_text(column, person)])
        return None


class OverTimeTab(QWidget):
    """Runs by itself while it shows."""

    def __init__(self, app: AppState) -> None:
        super().__init__()
        self._app, self._document, self._answers = app, app.document, app.answers
        self._columns: list[str] = []
        self._listed_for: object = None
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.column, self.step = QComboBox(), QComboBox()
        self.column.setAccessibleName("Split by")
        self.column.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.step.setAccessibleName("Step")
        self.step.addItems([f"by {step}" for step in Step])
        self.cumulative = QCheckBox("Up to each")
        self.cumulative.setToolTip("Rank everything up to each period, and not the period alone")
        self.button, self.sentence = QPushButton(), bold(plain_label(wraps=True))
        self.sentence.setToolTip(f"<qt>{HOW_TO_READ}</qt>")
        self.ranks, self.table, self.chart = _Ranks(self), QTableView(), RanksChart()
        self._assemble()
        self.column.activated.connect(lambda at: self._choose(column=self._columns[at], step=None))
        self.step.activated.connect(lambda at: self._choose(step=list(Step)[at]))
        self.cumulative.clicked.connect(lambda is_on: self._choose(is_cumulative=is_on))
        self.button.clicked.connect(self._press)
        self.table.horizontalHeader().sectionClicked.connect(self._analyse)
        self.table.selectionModel().selectionChanged.connect(self._tell_selection)
        self.chart.period_picked.connect(self._analyse)
        for widget in (self.table, self.chart):
            widget.installEventFilter(self)
        app.answers.changed.connect(self._refresh)
        app.document.selection_changed.connect(self._refresh)

    def _assemble(self) -> None:
        self.table.setAccessibleName("Ranks by period")
        self.table.setModel(self.ranks)
        self.table.setFrameShape(QTableView.Shape.NoFrame)
        self.table.setTabKeyNavigation(False)
        self.table.setCornerButtonEnabled(False)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        row_height = self.fontMetrics().height() + 4
        self.table.verticalHeader().setDefaultSectionSize(row_height)
        self.table.setMinimumHeight(_FEWEST_LINES * row_height)
        self.table.horizontalHeader().setHighlightSections(False)
        self.table.horizontalHeader().setResizeContentsPrecision(20)
        self.setFocusProxy(self.table)
        row, left = QHBoxLayout(), QWidget()
        row.setContentsMargins(6, 0, 0, 0)
        for widget in (self.column, self.step, self.cumulative, self.button):
            row.addWidget(widget)
        row.addStretch()
        choices_and_table = QVBoxLayout(left)
        choices_and_table.setContentsMargins(0, 0, 0, 0)
        choices_and_table.setSpacing(3)
        choices_and_table.addLayout(row)
        choices_and_table.addWidget(self.table, 1)
        both = QSplitter()
        both.addWidget(left)
        both.addWidget(self.chart)
        both.setSizes([1000, 1000])
        self.sentence.setContentsMargins(6, 3, 6, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.sentence)
        layout.addWidget(both, 1)

    def showEvent(self, event: QShowEvent) -> None:
        self._answers.want_over_time(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._answers.want_over_time(False)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_press = event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent)
        step = (
            _STEPS.get(Qt.Key(event.key())) if is_press and isinstance(event, QKeyEvent) else None
        )
        if step is None or (found := self.ranks.found) is None:
            return False
        start = -1 if self.ranks.current is None else self.ranks.current
        later = range(start + step, len(found.ranked) if step > 0 else -1, step)
        if (at := next((at for at in later if found.ranked[at].is_seen.any()), None)) is not None:
            self._analyse(at)
            self.table.scrollTo(self.ranks.index(max(0, self.table.rowAt(0)), at))
        return True

    def _choose(self, **choices: Any) -> None:
        self._document.set_without_undo(
            splitting=replace(self._document.study.splitting, **choices)
        )

    def _press(self) -> None:
        job, refusal = self._answers.over_time, self._answers.over_time_refusal
        if job.runner.is_busy:
            job.runner.stop()
        elif isinstance(refusal, UnclearDates):
            ask_about_dates(self._app, refusal.example)
        else:
            self._answers.ask(job)

    def _analyse(self, at: int) -> None:
        found = self._answers.over_time.current
        if found is not None and found.ranked[at].is_seen.any():
            with self._app.messages.reporting():
                edits.set_scope(self._document, found.scope(at))

    def _selected_here(self) -> list[int]:
        found, rows = self.ranks.found, self.table.selectionModel().selectedRows()
        return [int(found.order[row.row()]) for row in rows] if found else []

    def _tell_selection(self) -> None:
        """Someone who is not seen within the scope can be followed here, but not selected."""
        if self.table.hasFocus():
            self._document.select(Selection(frozenset(self._selected_here())), reveal=True)
            self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        study, job, found = self._document.study, self._answers.over_time, self._answers.periods
        refusal, labels = self._answers.over_time_refusal, study.network.labels
        found = None if refusal else found
        self._show_choices(found)
        is_whole = (
            job.is_current and found is not None and len(found.ranked) == len(found.periods.each)
        )
        is_unclear = isinstance(refusal, UnclearDates)
        self.button.setText(
            "Stop" if job.runner.is_busy else "Say which…" if is_unclear else "Rank all"
        )
        self.button.setVisible(job.runner.is_busy or is_unclear or not (is_whole or refusal))
        text = str(refusal or "") if self._columns else WHAT_IT_NEEDS
        if found is not None:
            text = "Out of date: " * (not job.is_current) + what_changed(found, labels)
        self.sentence.setText(formatting.elide(text, 300))
        self.table.setEnabled(job.is_current or found is None)
        places = range(len(found.ranked) if found else 0)
        current = next(
            (at for at in places if found and found.scope(at) == study.scenario.scope), None
        )
        if (found, labels) != (self.ranks.found, self.ranks.labels):
            self.ranks.beginResetModel()
            self.ranks.found, self.ranks.labels = found, labels
            self.ranks.endResetModel()
            self.table.resizeColumnsToContents()
        self.ranks.current = self.chart.current = current
        self.table.horizontalHeader().viewport().update()
        if not self.table.hasFocus():
            self.table.clearSelection()
        self.chart.selected = sorted(self._document.selection.vertices.union(self._selected_here()))
        self.chart.show_over_time(found, labels, is_stale=not job.is_current)

    def _show_choices(self, found: OverTime | None) -> None:
        scenario, chosen = self._document.study.scenario, self._document.study.splitting
        if scenario.records is not self._listed_for:
            self._listed_for, self._columns = scenario.records, columns_to_split_by(scenario)
            self.column.clear()
            self.column.addItems([formatting.elide(title, 24) for title in self._columns])
        self.column.setCurrentIndex(
            self._columns.index(chosen.column) if chosen.column in self._columns else 0
        )
        step = chosen.step or (found.periods.step if found else None)
        self.step.setCurrentIndex(list(Step).index(step or Step.YEAR))
        self.step.setVisible(step is not None)
        self.cumulative.setChecked(chosen.is_cumulative)
        for widget in (self.column, self.cumulative):
            widget.setVisible(bool(self._columns))
