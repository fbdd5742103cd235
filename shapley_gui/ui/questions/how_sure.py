"""The tab How sure: the assumptions, one button, a sentence and a plot."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QScrollArea,
    QVBoxLayout,
)

from shapley_gui.notices import counted, duration
from shapley_gui.questions.how_sure import seconds_a_run
from shapley_gui.questions.how_sure_sentences import assumptions, what_doubt_means, who_stays
from shapley_gui.study.question_settings import MAX_MISSING_TIES, MAX_PEOPLE, MAX_RUNS
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel, bold, plain_label
from shapley_gui.ui.questions.ranges_chart import RangesChart
from shapley_gui.ui.questions.tab import QuestionTab
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.cached_job import CachedJob

_INVITATION = "Would the leaders still lead if some of the data were wrong?"
_FIELDS = (
    (
        "false_ties",
        "Ties that may be false",
        1,
        "In each run, every tie is dropped with this chance. The Ties tab can mark single ties "
        "as certain or doubtful.",
    ),
    (
        "missing_ties",
        "Ties that may be missing",
        MAX_MISSING_TIES,
        "In each run, this many more ties are added between people who share a contact.",
    ),
    (
        "weight_spread",
        "Weights may be off by",
        1,
        "In each run, every weight is raised or lowered by up to this much.",
    ),
    (
        "top",
        "Places that count as top",
        MAX_PEOPLE,
        "The plot gives the share of runs in which someone ranks this high.",
    ),
    ("runs", "Runs", MAX_RUNS, "How many shaken copies of the network are ranked."),
)
_COUNTS = ("top", "runs")


class HowSureTab(QuestionTab):
    def __init__(self, app: AppState) -> None:
        super().__init__(app, app.answers.how_sure, "Shake and rank again")
        self.fields: dict[str, QDoubleSpinBox] = {}
        for name, title, most, tip in _FIELDS:
            if name in _COUNTS:
                box = self.number_box(title, 1, most)
                box.setSingleStep(100 if name == "runs" else 1)
            else:
                box = self.number_box(title, 0, 100 * most)
                box.setDecimals(1)
                box.setSuffix(" %")
            box.setToolTip(f"<qt>{tip}</qt>")
            box.valueChanged.connect(partial(self._choose, name))
            self.fields[name] = box
        self.form.addWidget(self.button, self.form.rowCount(), 0, 1, 2)
        self.form.setRowStretch(self.form.rowCount(), 1)
        self.sentence, self.meaning = bold(plain_label(wraps=True)), MutedLabel()
        self.wait = plain_label(wraps=True)
        self._pace = CachedJob[float](app.jobs.new_runner(), self._refresh)
        """The seconds a run, forecast while the tab shows."""
        self._first_answer: tuple[float, int] | None = None
        """After how many seconds and runs it came, while the runs go on."""
        self._answer_before: object = None
        self.chart = RangesChart()
        self.chart.picked.connect(app.document.select)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        scroller.setWidget(self.chart)
        column = QVBoxLayout()
        column.setContentsMargins(0, 4, 4, 2)
        column.setSpacing(2)
        column.addWidget(self.sentence)
        column.addWidget(self.wait)
        column.addWidget(scroller, 1)
        column.addWidget(self.meaning)
        self.form.setContentsMargins(8, 6, 4, 4)
        self.row.addLayout(self.form)
        self.row.addLayout(column, 1)

    def can_ask(self) -> bool:
        return self.app.answers.can_ask_how_sure

    def show_answer(self) -> None:
        study, found = self.app.document.study, self.app.answers.robustness
        spread = study.perturbation.spread_of(study.network.weights[study.scenario.present])
        for name, box in self.fields.items():
            self.set_quietly(
                box,
                getattr(replace(study.perturbation, weight_spread=spread), name)
                * (1 if name in _COUNTS else 100),
            )
        labels, is_stale = study.network.labels, not self.question.is_current
        text = _INVITATION if found is None else who_stays(found, labels)
        text = formatting.elide(f"Out of date: {text}" if found and is_stale else text, 300)
        self.sentence.setText(text.replace(" %", "\N{NO-BREAK SPACE}%"))
        self.sentence.setEnabled(found is None or not is_stale)
        self.wait.setText(self._about_the_wait())
        self.wait.setVisible(bool(self.wait.text()))
        self.meaning.setText(what_doubt_means(found))
        self.meaning.setToolTip(
            formatting.tooltip("Assumed", [assumptions(found)]) if found else ""
        )
        self.chart.selected = self.app.document.selection.vertices
        self.chart.show_robustness(found, labels, is_stale=is_stale)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._pace.runner.is_busy:
            self._pace.clear()

    def _about_the_wait(self) -> str:
        """How long the runs will take, or how long those under way still need."""
        study, ranking = self.app.document.study, self.app.results.ranking
        runner, runs = self.question.runner, study.perturbation.runs
        found = self.app.answers.how_sure.latest
        is_done = self.question.is_current and found is not None and found.runs == runs
        is_wanted = self.can_ask() and not runner.is_busy and not is_done
        inputs = ranking, replace(study.perturbation, runs=1, top=1)
        work = partial(seconds_a_run, study, ranking) if ranking else None
        self._pace.set_inputs(inputs, work, autostart=is_wanted)
        pace, is_pacing = self._pace.current, self._pace.runner.is_busy
        if not runner.is_busy:
            self._first_answer, self._answer_before = None, found
            if not is_wanted or pace is None:
                return "Finding out how long it will take…" * is_pacing
            wait = duration(pace * runs)
            until = f"{wait} or more. Still finding out…" if is_pacing else f"about {wait}."
            return f"{counted(runs, 'run')} will take {until}"
        if is_pacing:  # An unfinished forecast can be far too low.
            self._pace.clear()
            pace = None
        if found is not None and found is not self._answer_before:
            self._answer_before = found
            seconds, done = self._first_answer = self._first_answer or (runner.seconds, found.runs)
            if found.runs > done:
                self._pace.store(inputs, pace := (runner.seconds - seconds) / (found.runs - done))
        left = runs - (found.runs if found and self._first_answer else 0)
        return (
            ""
            if pace is None
            else f"About {duration(pace * left)} to go. Stop keeps the runs so far."
        )

    def _choose(self, name: str, value: float) -> None:
        chosen: dict[str, Any] = {name: int(value) if name in _COUNTS else round(value / 100, 6)}
        self.app.document.set_without_undo(
            perturbation=replace(self.app.document.study.perturbation, **chosen)
        )
