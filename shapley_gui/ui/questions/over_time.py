"""The tab Over time: what to split the records by, one sentence, a table of ranks and a plot.

A record is one row of data about two people, and a tie is the edge that their records make. The
records are split into periods by one column, and each period is ranked by itself. Picking a period
makes it the scope: the part of the records that the whole window analyses.

In an answer (`found`), `ranked` has the periods that are ranked so far, and `order` the people who
are seen in any, the leaders first. Rank 0 means unranked. A refusal is the error that says why the
records cannot be split. Periods are given by their index.
"""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QFont, QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QSplitter, QTableView, QWidget

from shapley_gui.errors import UnclearDates
from shapley_gui.notices import counted
from shapley_gui.questions.over_time import HOW_TO_READ, WHAT_IT_NEEDS, OverTime, what_changed
from shapley_gui.study.scope.periods import Step, columns_to_split_by
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.change_detector import ChangeDetector
from shapley_gui.ui.common.theme import Theme, blend
from shapley_gui.ui.common.widgets import ChoiceBox, accessible, bold, hbox, plain_label, vbox
from shapley_gui.ui.dialogs.periods import ask_about_dates
from shapley_gui.ui.questions.ranks_chart import MAX_PERIOD_TITLE, RanksChart
from shapley_gui.ui.questions.tab import MAX_SENTENCE, QuestionTab
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection
from shapley_gui.ui.tables.model import AnyIndex

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_KEY_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_MAX_SHADE, _UNRANKED_GREY = 0.55, 0.5  # Blends with the background: 0 is none of the colour.
_MAX_NAME, _MAX_COLUMN_TITLE = 20, 24  # In letters.
_MIN_TABLE_LINES = 7  # Three for the headings, and four people.


class _RanksModel(QAbstractTableModel):
    """A row for each person and a column for each period. A cell is a rank, shaded by value."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.found: OverTime | None = None
        self.labels: tuple[str, ...] = ()
        self.current: int | None = None  # The period that is the scope.

    def rowCount(self, parent: AnyIndex = _ROOT) -> int:
        return len(self.found.order) if self.found and not parent.isValid() else 0

    def columnCount(self, parent: AnyIndex = _ROOT) -> int:
        return len(self.found.ranked) if self.found and not parent.isValid() else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        """Returns a row's person, or a column's period with its counts, in bold if the scope."""
        if self.found is None:
            return None
        if orientation == Qt.Orientation.Vertical:
            name = self.labels[self.found.order[section]]
            return {
                _Role.DisplayRole: formatting.elide(name, _MAX_NAME),
                _Role.ToolTipRole: formatting.tooltip(name),
            }.get(_Role(role))
        period, font = self.found.ranked[section], QFont()
        font.setBold(section == self.current)
        sizes = f"{counted(period.people, 'person', 'people')}\n{counted(period.ties, 'tie')}"
        title = formatting.elide(self.found.titles[section], MAX_PERIOD_TITLE)
        hint = "Click to analyse it. The arrow keys step on."
        return {
            _Role.DisplayRole: f"{title}\n{sizes}",
            _Role.ToolTipRole: formatting.tooltip(self.found.periods.each[section].title, [hint]),
            _Role.FontRole: font,
        }.get(_Role(role))

    def data(self, index: AnyIndex, role: int = 0) -> object:
        """Returns a cell's rank, tooltip or colours. Its shade is the value over the largest."""
        if self.found is None:
            return None
        period, person = self.found.ranked[index.column()], int(self.found.order[index.row()])
        column, is_ranked = period.column, period.column.ranks[person] > 0
        if role == _Role.DisplayRole:
            return formatting.rank_in_period(period, person)
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == _Role.ForegroundRole and not is_ranked:
            return Theme.current().grey(_UNRANKED_GREY)
        if role == _Role.BackgroundRole and is_ranked:
            theme, share = Theme.current(), float(column.values[person] / column.largest[person])
            hue = theme.positive if share > 0 else theme.negative
            return blend(theme.background, hue, round(_MAX_SHADE * abs(share), 2))
        if role == _Role.ToolTipRole and is_ranked:
            return formatting.tooltip(self.labels[person], [formatting.value_text(column, person)])
        return None


class OverTimeTab(QuestionTab):
    """The tab. While it is visible, the periods are ranked again automatically after changes."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, app.answers.over_time, "Rank all")
        self._records = ChangeDetector()
        self.column = accessible(ChoiceBox[str]({}), "Split by")
        self.column.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        self.step = accessible(ChoiceBox({step: f"by {step}" for step in Step}), "Step")
        self.cumulative = QCheckBox("Up to each")
        self.cumulative.setToolTip("Rank everything up to each period, and not the period alone")
        self.sentence = bold(plain_label(wraps=True))
        self.sentence.setToolTip(f"<qt>{HOW_TO_READ}</qt>")
        self.sentence.setContentsMargins(6, 3, 6, 0)
        self.ranks, self.chart = _RanksModel(self), RanksChart()
        self.table = self._new_table()
        self.setFocusProxy(self.table)
        row = hbox(self.column, self.step, self.cumulative, self.button, None, margins=(6, 0, 0, 0))
        left, both = QWidget(), QSplitter()
        left.setLayout(vbox(row, self.table, stretch=self.table, margins=0, spacing=3))
        both.addWidget(left)
        both.addWidget(self.chart)
        both.setSizes([1000, 1000])  # Equal shares.
        self.setLayout(vbox(self.sentence, both, stretch=both, margins=0, spacing=3))
        self.column.activated.connect(lambda: self._split_by(column=self.column.value, step=None))
        self.step.activated.connect(lambda: self._split_by(step=self.step.value))
        self.cumulative.clicked.connect(lambda is_on: self._split_by(is_cumulative=is_on))
        self.table.horizontalHeader().sectionClicked.connect(self.set_scope)
        self.table.selectionModel().selectionChanged.connect(self._select_rows_in_document)
        self.chart.period_picked.connect(self.set_scope)
        for widget in (self.table, self.chart):
            widget.installEventFilter(self)

    def _new_table(self) -> QTableView:
        table = accessible(QTableView(), "Ranks by period")
        table.setFrameShape(QTableView.Shape.NoFrame)
        table.setModel(self.ranks)
        table.setTabKeyNavigation(False)
        table.setCornerButtonEnabled(False)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        row_height = self.fontMetrics().height() + 4
        table.verticalHeader().setDefaultSectionSize(row_height)
        table.setMinimumHeight(_MIN_TABLE_LINES * row_height)
        table.horizontalHeader().setHighlightSections(False)
        table.horizontalHeader().setResizeContentsPrecision(20)  # Measures only 20 rows.
        return table

    def showEvent(self, event: QShowEvent) -> None:
        self.app.answers.want_over_time(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.app.answers.want_over_time(False)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Moves the scope, on the left or right arrow, to the nearest period that has people."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        step, found = _KEY_STEPS.get(Qt.Key(event.key())), self.ranks.found
        if step is None or found is None:
            return False
        start = -1 if self.ranks.current is None else self.ranks.current
        ahead = range(start + step, len(found.ranked) if step > 0 else -1, step)
        if (at := next((at for at in ahead if found.ranked[at].is_seen.any()), None)) is not None:
            self.set_scope(at)
            self.table.scrollTo(self.ranks.index(max(0, self.table.rowAt(0)), at))
        return True

    def _split_by(self, **changes: Any) -> None:
        """Replaces fields of `study.splitting`, which defines the periods, without Undo."""
        self.document.set_without_undo(splitting=replace(self.document.study.splitting, **changes))

    def start_or_stop(self) -> None:
        """Starts or stops the job. If the dates are ambiguous, asks how to read them instead."""
        refusal = self.app.answers.over_time_refusal
        if isinstance(refusal, UnclearDates) and not self.question.runner.is_busy:
            ask_about_dates(self.app, refusal.example)
        else:
            super().start_or_stop()

    def set_scope(self, period: int) -> None:
        """Makes the window analyse this period, unless it is empty or the answer is out of date."""
        found = self.app.answers.over_time.current
        if found is not None and found.ranked[period].is_seen.any():
            with self.app.messages.reporting():
                edits.set_scope(self.document, found.scope(period))

    def _people_in_selected_rows(self) -> frozenset[int]:
        found, rows = self.ranks.found, self.table.selectionModel().selectedRows()
        return frozenset(int(found.order[row.row()]) for row in rows) if found else frozenset()

    def _select_rows_in_document(self) -> None:
        """Selects the people of the selected rows in the document, if the table has the focus."""
        if self.table.hasFocus():
            self.document.select(Selection(self._people_in_selected_rows()), reveal=True)
            self.refresh()  # Someone outside the scope cannot be selected, but is still plotted.

    def show_answer(self) -> None:
        """Updates the controls, sentence, table and chart from the latest answer or refusal."""
        job, refusal = self.question, self.app.answers.over_time_refusal
        found = None if refusal else self.app.answers.periods
        labels = self.document.study.network.labels
        self._show_settings(found)
        is_complete = found is not None and len(found.ranked) == len(found.periods.each)
        can_start = not refusal and not (job.is_current and is_complete)
        is_unclear = isinstance(refusal, UnclearDates)
        if is_unclear and not job.runner.is_busy:
            self.button.setText("Say which…")
        self.button.setVisible(job.runner.is_busy or is_unclear or can_start)
        text = str(refusal or "") if self.column.count() else WHAT_IT_NEEDS
        if found is not None:
            text = "Out of date: " * (not job.is_current) + what_changed(found, labels)
        self.sentence.setText(formatting.elide(text, MAX_SENTENCE))
        self._show_table(found, labels)
        self.chart.current = self.ranks.current
        self.chart.selected = self.document.selection.vertices | self._people_in_selected_rows()
        plotted = found if found and len(found.order) else None
        self.chart.display(plotted, labels, is_stale=not job.is_current)

    def _show_table(self, found: OverTime | None, labels: tuple[str, ...]) -> None:
        """Fills the table, marks the period that is the scope, and disables an outdated table."""
        self.table.setEnabled(self.question.is_current or found is None)
        if (found, labels) != (self.ranks.found, self.ranks.labels):
            self.ranks.beginResetModel()
            self.ranks.found, self.ranks.labels = found, labels
            self.ranks.endResetModel()
            self.table.resizeColumnsToContents()
        scope = self.document.study.scenario.scope
        scopes = [found.scope(at) for at in range(len(found.ranked))] if found else []
        self.ranks.current = scopes.index(scope) if scope in scopes else None
        self.table.horizontalHeader().viewport().update()
        if not self.table.hasFocus():
            self.table.clearSelection()

    def _show_settings(self, found: OverTime | None) -> None:
        """Sets the controls from `study.splitting`, and hides those that do not apply.

        If the user chose no step (the length of a period), it shows the one that `found` used.
        """
        scenario, chosen = self.document.study.scenario, self.document.study.splitting
        if self._records.changed(scenario.records):
            titles = columns_to_split_by(scenario)
            self.column.set_choices({at: formatting.elide(at, _MAX_COLUMN_TITLE) for at in titles})
        self.column.value = chosen.column or ""
        step = chosen.step or (found.periods.step if found else None)
        self.step.value = step or Step.YEAR
        self.step.setVisible(step is not None)
        self.cumulative.setChecked(chosen.is_cumulative)
        for widget in (self.column, self.cumulative):
            widget.setVisible(self.column.count() > 0)
