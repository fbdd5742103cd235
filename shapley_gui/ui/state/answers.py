"""Runs the analyses other than the ranking in the background, and keeps their answers.

How sure ranks many perturbed copies of the network. Break up finds the best group to remove. Over
time ranks each period. The other two find who links two people, and the subgroups (communities).

The study is the open project, and its scenario is the data as now edited. Each analysis is a
`CachedJob`, whose `latest` value may be out of date, and whose `current` is None if it is. A
foreground job has the progress bar. A curve lists what stays connected after 0, 1, 2... removals.
"""

from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from shapley_gui.errors import ShapleyError
from shapley_gui.questions.between import Link, who_links
from shapley_gui.questions.break_up import (
    BreakUp,
    Curve,
    Strategy,
    best_group_with_curves,
    break_up_inputs,
    curve_of,
    removable_people,
)
from shapley_gui.questions.how_sure import Robustness, how_sure, how_sure_inputs
from shapley_gui.questions.over_time import OverTime, over_time, over_time_inputs
from shapley_gui.questions.subgroups import Subgroups, find_subgroups
from shapley_gui.study.study import BY_SUBGROUP, Study
from shapley_gui.ui.state.cached_job import CachedJob
from shapley_gui.ui.state.document import Document
from shapley_gui.ui.state.jobs import Jobs, debounced
from shapley_gui.ui.state.results import Results

_Answer = TypeVar("_Answer", Robustness, BreakUp, OverTime)


class Answers(QObject):
    """The jobs behind these analyses, each of which runs only when it is wanted."""

    changed = Signal()

    def __init__(self, document: Document, results: Results, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._results, self._messages = document, results, jobs.messages
        background, foreground = jobs.new_runner, partial(jobs.new_runner, foreground=True)
        self.how_sure = CachedJob[Robustness](foreground(), self._update)
        self.break_up = CachedJob[BreakUp](foreground(), self._update)
        self.over_time = CachedJob[OverTime](foreground(), self._update, self._on_over_time_error)
        self._ranking_curve = CachedJob[Curve](background(), self._update)
        self._link = CachedJob[Link](background(), self._update, cache_size=4)
        self._subgroups = CachedJob[Subgroups](foreground(), self._update, cache_size=2)
        self._networkx_import = CachedJob[object](background(), lambda: None)
        self._curve_key: object = None
        """The (hash of the graph, Break up settings) that `_ranking_curve` is for, or None."""
        self._over_time_error: tuple[object, ShapleyError] | None = None
        """The inputs that Over time refused last, and why."""
        self._is_over_time_wanted = False
        document.selection_changed.connect(self._on_selection_changed)
        document.opened.connect(self._reset)
        results.changed.connect(self._update)

    @property
    def can_ask_how_sure(self) -> bool:
        """Whether there is a final ranking, against which the perturbed copies can be measured."""
        ranking = self._results.ranking
        is_final = self._results.is_current and not self._results.ranking_runner.is_busy
        return is_final and ranking is not None and bool(ranking.partition.parts)

    @property
    def robustness(self) -> Robustness | None:
        """The last answer of How sure, which may be out of date."""
        return self._if_usable(self.how_sure.latest)

    @property
    def best_group(self) -> BreakUp | None:
        """The last answer of Break up, which may be out of date, with the ranking's curve added."""
        found, curve = self._if_usable(self.break_up.latest), self._ranking_curve.latest
        if found is None:
            return None
        if curve is None or self._curve_key != (
            found.scenario.structure_digest,
            found.removal,
        ):
            return found
        return replace(found, curves={**found.curves, Strategy.RANKING: curve})

    @property
    def periods(self) -> OverTime | None:
        """The last answer of Over time, which may be out of date."""
        return self._if_usable(self.over_time.latest)

    @property
    def over_time_refusal(self) -> ShapleyError | None:
        """Why Over time cannot be computed for the study as it is now, if it has said so."""
        inputs, error = self._over_time_error or (None, None)
        return error if inputs == over_time_inputs(self._document.study) else None

    @property
    def link(self) -> Link | None:
        """Who links the two selected people. None unless two are selected and it has been found."""
        return self._link.current

    @property
    def subgroups(self) -> Subgroups | None:
        """The subgroups, or None. They are computed only while the network is coloured by them."""
        return self._subgroups.current

    def want_over_time(self, is_wanted: bool) -> None:
        """Sets whether Over time runs automatically after every change that it depends on."""
        self._is_over_time_wanted = is_wanted
        if is_wanted:
            self._update()

    def _on_over_time_error(self, error: Exception) -> None:
        """Keeps a ShapleyError for the tab to show, and reports any other error at once."""
        if isinstance(error, ShapleyError):
            self._over_time_error = over_time_inputs(self._document.study), error
            self.changed.emit()
        else:
            self._messages.report(error)

    def ask(self, question: CachedJob[Any]) -> None:
        """Starts `how_sure`, `break_up` or `over_time`, at the user's request."""
        question.compute()
        self.changed.emit()

    def _if_usable(self, answer: _Answer | None) -> _Answer | None:
        """Returns the answer, or None if it has people whom the study now lacks, as after Undo."""
        ids = answer.scenario.people.ids if answer else ()
        return answer if self._document.study.scenario.people.ids[: len(ids)] == ids else None

    def _reset(self) -> None:
        """Cancels the jobs and forgets their answers, when another document is opened."""
        questions = self.how_sure, self.break_up, self.over_time
        for job in (*questions, self._ranking_curve, self._link, self._subgroups):
            job.clear()
        self._update()

    def _update(self) -> None:
        """Gives every job its current inputs, starts those that are wanted, and emits `changed`."""
        study, ranking = self._document.study, self._results.ranking
        work = partial(how_sure, study, ranking) if ranking else None
        self.how_sure.set_inputs(how_sure_inputs(study), work, autostart=False)
        search = partial(best_group_with_curves, study)
        self.break_up.set_inputs(break_up_inputs(study), search, autostart=False)
        if self.break_up.is_current:
            self._update_ranking_curve(study)
        self.over_time.set_inputs(
            over_time_inputs(study), partial(over_time, study), autostart=self._is_over_time_wanted
        )
        self._subgroups.set_inputs(
            (study.scenario.structure_digest, study.options.seed),
            partial(find_subgroups, study.scenario, study.options.seed),
            autostart=study.display.colour_by == BY_SUBGROUP,
        )
        self._update_link()
        self.changed.emit()

    def _on_selection_changed(self) -> None:
        before = self.link
        self._update_link()
        if self.link is not before:
            self.changed.emit()

    def _update_link(self) -> None:
        """Looks for who links the selected people, if they are two and neither is removed."""
        scenario, seed = self._document.study.scenario, self._document.study.options.seed
        chosen = sorted(self._document.selection.vertices)
        if len(chosen) == 2 and scenario.present[chosen].all():
            work = partial(who_links, scenario, (chosen[0], chosen[1]), seed)
            self._link.set_inputs((scenario.structure_digest, chosen, seed), work)
        else:
            self._link.set_inputs((), None)
        if chosen:  # Importing networkx takes longer than the answer does, so it gets a head start.
            self._networkx_import.set_inputs("once", debounced(lambda _: import_module("networkx")))

    def _update_ranking_curve(self, study: Study) -> None:
        """Starts the curve of removing the top-ranked people in turn, for the plot of Break up.

        Sets `_curve_key` once that curve is current, and to None until then.
        """
        ranking, measure = self._results.ranking, study.options.measure
        if ranking is None or not self._results.is_current:
            self._curve_key = None
            return
        order = ranking.order(measure)
        is_ranked = ranking.columns[measure].ranks > 0
        is_eligible = removable_people(study.scenario, study.removal) & is_ranked
        leaders = order[is_eligible[order]][: study.removal.size].tolist()
        work = partial(curve_of, study.scenario, leaders)
        self._ranking_curve.set_inputs((break_up_inputs(study), leaders), work)
        is_current = self._ranking_curve.is_current
        self._curve_key = (study.scenario.structure_digest, study.removal) if is_current else None
