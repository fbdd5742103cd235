"""The tab How sure, which ranks many randomly perturbed copies of the network: one for each "run".

It has a form for the assumed errors in the data (`study.perturbation`), a button, a summary and a
plot. A tie is an edge. `question` is the background job with its cached answer: `latest` may be out
of date, and `current` is None if it is.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDoubleSpinBox, QScrollArea

from shapley_gui.notices import counted, duration
from shapley_gui.questions.how_sure import Robustness, seconds_a_run
from shapley_gui.questions.how_sure_sentences import assumptions, what_doubt_means, who_stays
from shapley_gui.study.question_settings import MAX_MISSING_TIES, MAX_PEOPLE, MAX_RUNS
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel, bold, hbox, plain_label, vbox
from shapley_gui.ui.questions.ranges_chart import RangesChart
from shapley_gui.ui.questions.tab import MAX_SENTENCE, NumberForm, QuestionTab, set_quietly
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.cached_job import CachedJob

_INVITATION = "Would the leaders still lead if some of the data were wrong?"
# Each setting, by its name in `study.perturbation`, with its title and its largest value.
_SHARES = {
    "false_ties": ("Ties that may be false", 1),
    "missing_ties": ("Ties that may be missing", MAX_MISSING_TIES),
    "weight_spread": ("Weights may be off by", 1),
}
_COUNTS = {"top": ("Places that count as top", MAX_PEOPLE), "runs": ("Runs", MAX_RUNS)}
_TOOLTIPS = {
    "false_ties": "In each run, every tie is dropped with this chance. The Ties tab can mark "
    "single ties as certain or doubtful.",
    "missing_ties": "In each run, this many more ties are added between people who share a "
    "contact.",
    "weight_spread": "In each run, every weight is raised or lowered by up to this much.",
    "top": "The plot gives the share of runs in which someone ranks this high.",
    "runs": "How many shaken copies of the network are ranked.",
}


class HowSureTab(QuestionTab):
    """The tab. Settings that are shares are stored as fractions, and shown in per cent."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, app.answers.how_sure, "Shake and rank again")
        form = NumberForm()
        self.fields: dict[str, QDoubleSpinBox] = {}
        for name, (title, maximum) in _SHARES.items():
            self.fields[name] = box = form.add_box(title, 0, 100 * maximum)
            box.setDecimals(1)
            box.setSuffix(" %")
        for name, (title, maximum) in _COUNTS.items():
            self.fields[name] = form.add_box(title, 1, maximum)
        self.fields["runs"].setSingleStep(100)
        for name, box in self.fields.items():
            box.setToolTip(f"<qt>{_TOOLTIPS[name]}</qt>")
            box.valueChanged.connect(partial(self._change_setting, name))
        form.addWidget(self.button, form.rowCount(), 0, 1, 2)
        form.setRowStretch(form.rowCount(), 1)
        form.setContentsMargins(8, 6, 4, 4)
        self.sentence, self.meaning = bold(plain_label(wraps=True)), MutedLabel()
        self.wait, self._forecast = plain_label(wraps=True), _TimeForecast(app, self.refresh)
        self.chart = RangesChart()
        self.chart.picked.connect(app.document.select)
        plot = QScrollArea(widgetResizable=True)
        plot.setFrameShape(QScrollArea.Shape.NoFrame)
        plot.setWidget(self.chart)
        parts = (self.sentence, self.wait, plot, self.meaning)
        answer = vbox(*parts, stretch=plot, margins=(0, 4, 4, 2), spacing=2)
        self.setLayout(hbox(form, answer, stretch=answer, margins=0))

    def can_ask(self) -> bool:
        """Whether there is a final ranking for the perturbed copies to be compared with."""
        return self.app.answers.can_ask_how_sure

    def show_answer(self) -> None:
        """Updates the form, the texts and the chart. May start trial runs to forecast the wait."""
        study, found = self.document.study, self.app.answers.robustness
        spread = study.perturbation.spread_of(study.network.weights[study.scenario.present])
        settings = replace(study.perturbation, weight_spread=spread)
        for name, box in self.fields.items():
            set_quietly(box, getattr(settings, name) * (100 if name in _SHARES else 1))
        labels, is_stale = study.network.labels, found is not None and not self.question.is_current
        text = _INVITATION if found is None else who_stays(found, labels)
        text = formatting.elide(f"Out of date: {text}" if is_stale else text, MAX_SENTENCE)
        self.sentence.setText(text.replace(" %", "\N{NO-BREAK SPACE}%"))
        self.sentence.setEnabled(not is_stale)
        self.wait.setText(self._forecast.update())
        self.wait.setVisible(bool(self.wait.text()))
        self.meaning.setText(what_doubt_means(found))
        assumed = formatting.tooltip("Assumed", [assumptions(found)]) if found else ""
        self.meaning.setToolTip(assumed)
        self.chart.selected = self.document.selection.vertices
        self.chart.display(found, labels, is_stale=is_stale)

    def hideEvent(self, event: QHideEvent) -> None:
        self._forecast.cancel()

    def _change_setting(self, name: str, value: float) -> None:
        """Stores a spin box's value in the field `name` of `study.perturbation`, without Undo."""
        chosen: dict[str, Any] = {name: round(value / 100, 6) if name in _SHARES else int(value)}
        perturbation = replace(self.document.study.perturbation, **chosen)
        self.document.set_without_undo(perturbation=perturbation)


class _TimeForecast:
    """Estimates how long the runs will take: from trial runs at first, then from the real ones."""

    def __init__(self, app: AppState, changed: Callable[[], object]) -> None:
        """`changed` is called when the trial runs give a new estimate, and when they end."""
        self._app, self._question = app, app.answers.how_sure
        self._seconds_per_run = CachedJob[float](app.jobs.new_runner(), changed)
        self._last_answer: Robustness | None = None
        self._first_answer: tuple[float, int] | None = None
        """The seconds elapsed and the runs done when the running job gave its first answer."""

    def cancel(self) -> None:
        """Stops unfinished trial runs and drops their estimate, which can be far too low."""
        if self._seconds_per_run.runner.is_busy:
            self._seconds_per_run.clear()

    def update(self) -> str:
        """Starts the trial runs if they are needed, and returns a sentence on the wait, or ""."""
        study, ranking, question = (
            self._app.document.study,
            self._app.results.ranking,
            self._question,
        )
        runs, found, forecast = study.perturbation.runs, question.latest, self._seconds_per_run
        is_done = question.is_current and found is not None and found.runs == runs
        is_wanted = self._app.answers.can_ask_how_sure and not (question.runner.is_busy or is_done)
        inputs = ranking, replace(study.perturbation, runs=1, top=1)  # Neither affects one run.
        work = partial(seconds_a_run, study, ranking) if ranking else None
        forecast.set_inputs(inputs, work, autostart=is_wanted)
        if question.runner.is_busy:
            return self._time_left(inputs, runs)
        self._first_answer, self._last_answer = None, found
        if not is_wanted or forecast.current is None:
            return "Finding out how long it will take…" if forecast.runner.is_busy else ""
        wait = duration(forecast.current * runs)
        if forecast.runner.is_busy:
            return f"{counted(runs, 'run')} will take {wait} or more. Still finding out…"
        return f"{counted(runs, 'run')} will take about {wait}."

    def _time_left(self, inputs: object, runs: int) -> str:
        """Returns the sentence on the time left while the real job runs, or "" if it is unknown.

        Stops any trial runs. The seconds per run are measured from the job's first answer to its
        latest, and cached under `inputs`. `runs` is the total that was asked for.
        """
        self.cancel()
        found, now = self._question.latest, self._question.runner.seconds
        pace = self._seconds_per_run.current
        if found is not None and found is not self._last_answer:
            self._last_answer = found
            then, runs_then = self._first_answer = self._first_answer or (now, found.runs)
            if found.runs > runs_then:
                pace = (now - then) / (found.runs - runs_then)
                self._seconds_per_run.store(inputs, pace)
        if pace is None:
            return ""
        left = runs - (found.runs if found and self._first_answer else 0)
        return f"About {duration(pace * left)} to go. Stop keeps the runs so far."
