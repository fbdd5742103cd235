"""The status bar: how the ranking was computed, and the progress of the running job.

The foreground job is the latest running one of those that get a progress bar. A confirmation is a
short message that an action has succeeded.
"""

from PySide6.QtWidgets import QProgressBar, QStatusBar, QWidget

from shapley_gui.kernels import COMPILING
from shapley_gui.notices import counted
from shapley_gui.ranking.findings import METHOD_NAMES
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import (
    accessible,
    hbox,
    new_timer,
    plain_label,
    shrinkable,
    tool_button,
)
from shapley_gui.ui.state.app_state import AppState

_PROGRESS_STEPS = 1000
_CLOCK_MILLISECONDS = 500
_CONFIRMATION_MILLISECONDS = 6000
_MAX_CONFIRMATION_LENGTH = 70


class StatusBar(QStatusBar):
    """A summary of the ranking, the last confirmation, and a progress bar with Cancel."""

    def __init__(self, app: AppState) -> None:
        super().__init__()
        self._app = app
        self.summary = shrinkable(plain_label())
        self.confirmation = plain_label()
        self.stage, self._elapsed = plain_label(), plain_label()
        self.bar = accessible(QProgressBar(textVisible=False), "Progress")
        self.bar.setFixedSize(160, 14)
        self.cancel = tool_button("Cancel", app.jobs.stop_foreground)
        self._running = QWidget()
        self._running.setLayout(hbox(self.stage, self.bar, self._elapsed, self.cancel, margins=0))
        self.summary.setContentsMargins(6, 0, 0, 0)
        self.summary.setMinimumHeight(self.cancel.sizeHint().height())
        self.addPermanentWidget(self.summary, 1)
        self.addPermanentWidget(self.confirmation)
        self.addPermanentWidget(self._running)
        self._running.hide()
        self._clock = new_timer(self, _CLOCK_MILLISECONDS, self._show_progress, repeats=True)
        self._confirmation_timer = new_timer(
            self, _CONFIRMATION_MILLISECONDS, self.confirmation.clear
        )
        app.document.opened.connect(self.confirmation.clear)
        app.jobs.changed.connect(self._show_progress)
        app.results.changed.connect(self._show_summary)
        app.messages.confirmed.connect(self._confirm)

    def _confirm(self, text: str) -> None:
        """Shows a confirmation, which a timer clears after a few seconds."""
        self.confirmation.setText(formatting.elide(text, _MAX_CONFIRMATION_LENGTH))
        self._confirmation_timer.start()

    def _show_progress(self) -> None:
        """Shows the stage, progress and time of the foreground job, or hides them if none runs.

        Cancel reads "Stop" once the job has a partial result to keep.
        """
        runner = self._app.jobs.foreground_runner
        self._running.setVisible(runner is not None)
        if runner is None:
            self._clock.stop()
            return
        if not self._clock.isActive():
            self._clock.start()
        is_compiling = self._app.jobs.is_compiling
        self.stage.setText(COMPILING if is_compiling else runner.stage or "Starting")
        self.bar.setMaximum(0 if is_compiling else _PROGRESS_STEPS)  # 0 shows a busy indicator.
        # Otherwise `setValue` would flush all the window's pending repaints, in mid-change.
        self.bar.setUpdatesEnabled(False)
        self.bar.setValue(round(runner.done * _PROGRESS_STEPS))
        self.bar.setUpdatesEnabled(True)
        self._elapsed.setText(f"{runner.seconds:.0f} s")
        name = "Stop" if runner.has_partial_result else "Cancel"
        self.cancel.setText(name)
        self.cancel.setAccessibleName(name)

    def _show_summary(self) -> None:
        """Shows a line such as "Exact, by … · 96 people · 162 ties · 0.20 s", and the progress.

        The counts leave out the people and ties that are removed or excluded from the analysis.
        """
        study, results = self._app.document.study, self._app.results
        ranking, scenario = results.ranking, study.scenario
        facts = [
            counted(int(scenario.present.sum()), "person", "people"),
            counted(len(scenario.active.ties), "tie"),
        ]
        if ranking is not None and not results.is_current:
            facts.insert(0, "Out of date")
        elif ranking is not None and ranking.solutions:
            names = (METHOD_NAMES[each] for each in ranking.methods(study.options.measure))
            methods = " and ".join(names)
            if ranking.is_estimate:
                facts.insert(0, f"Estimate, by {methods}")
                facts.append(f"{counted(ranking.samples, 'sample')}, seed {ranking.request.seed}")
            else:
                facts.insert(0, f"Exact, by {methods}")
            facts.append(formatting.localised(f"{results.seconds:.2f} s"))
        self.summary.setText(" · ".join(facts) if self._app.document.is_open else "")
        self._show_progress()
