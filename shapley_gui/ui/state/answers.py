"""Keeps the answers to the further questions, each of which runs only when it is asked."""

from dataclasses import replace
from functools import partial
from importlib import import_module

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
from shapley_gui.ui.state.jobs import Jobs, as_stream, debounced
from shapley_gui.ui.state.results import Results


class Answers(QObject):
    changed = Signal()

    def __init__(self, document: Document, results: Results, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._results = document, results
        self.how_sure = CachedJob[Robustness](jobs.new_runner(foreground=True), self._update)
        self.break_up = CachedJob[BreakUp](jobs.new_runner(foreground=True), self._update)
        self._ranking_curve = CachedJob[Curve](jobs.new_runner(), self._update)
        self._curve_belongs_to: object = None
        self.over_time = CachedJob[OverTime](
            jobs.new_runner(foreground=True), self._update, self._on_over_time_error
        )
        self._over_time_error: tuple[object, ShapleyError] | None = None
        self._is_over_time_wanted = False
        self._link = CachedJob[Link](jobs.new_runner(), self._update, cache_size=4)
        self._subgroups = CachedJob[Subgroups](
            jobs.new_runner(foreground=True), self._update, cache_size=2
        )
        self._networkx = CachedJob[object](jobs.new_runner(), lambda: None)
        self._messages = jobs.messages
        document.selection_changed.connect(self._on_selection_changed)
        document.opened.connect(self._reset)
        results.changed.connect(self._update)

    @property
    def can_ask_how_sure(self) -> bool:
        """The ranking must be there, and final, since the copies are measured against it."""
        ranking = self._results.ranking
        is_final = self._results.is_current and not self._results.ranking_runner.is_busy
        return is_final and ranking is not None and bool(ranking.division.parts)

    @property
    def robustness(self) -> Robustness | None:
        """The last answer, though it may be out of date."""
        found = self.how_sure.latest
        return found if found and self._people_still_exist(found) else None

    @property
    def best_group(self) -> BreakUp | None:
        """The last answer, though it may be out of date, with the ranking's curve added."""
        found, curve = self.break_up.latest, self._ranking_curve.latest
        if found is None or not self._people_still_exist(found):
            return None
        if curve is None or self._curve_belongs_to != (found.scenario.structure, found.removal):
            return found
        return replace(found, curves={**found.curves, Strategy.RANKING: curve})

    @property
    def periods(self) -> OverTime | None:
        """The last answer of Over time, though it may be out of date."""
        found = self.over_time.latest
        return found if found and self._people_still_exist(found) else None

    @property
    def over_time_refusal(self) -> ShapleyError | None:
        inputs = over_time_inputs(self._document.study)
        return (
            self._over_time_error[1]
            if self._over_time_error and self._over_time_error[0] == inputs
            else None
        )

    @property
    def link(self) -> Link | None:
        """Who links the two people who are selected."""
        return self._link.current

    @property
    def subgroups(self) -> Subgroups | None:
        """Known once the network is coloured by them."""
        return self._subgroups.current

    def want_over_time(self, is_wanted: bool) -> None:
        """While it is wanted, it runs anew after every change that it depends on."""
        self._is_over_time_wanted = is_wanted
        if is_wanted:
            self._update()

    def _on_over_time_error(self, error: Exception) -> None:
        if isinstance(error, ShapleyError):
            self._over_time_error = over_time_inputs(self._document.study), error
            self.changed.emit()
        else:
            self._messages.report(error)

    def ask(
        self, question: CachedJob[Robustness] | CachedJob[BreakUp] | CachedJob[OverTime]
    ) -> None:
        question.compute()
        self.changed.emit()

    def _people_still_exist(self, found: Robustness | BreakUp | OverTime) -> bool:
        """Not so once adding a person has been undone."""
        ids = found.scenario.people.ids
        return self._document.study.scenario.people.ids[: len(ids)] == ids

    def _reset(self) -> None:
        for derived in (
            self.how_sure,
            self.break_up,
            self._ranking_curve,
            self.over_time,
            self._link,
            self._subgroups,
        ):
            derived.clear()
        self._update()

    def _update(self) -> None:
        study, ranking = self._document.study, self._results.ranking
        shake = partial(how_sure, study, ranking) if ranking else None
        self.how_sure.set_inputs(how_sure_inputs(study), shake, autostart=False)
        inputs = break_up_inputs(study)
        self.break_up.set_inputs(inputs, partial(best_group_with_curves, study), autostart=False)
        if self.break_up.is_current:
            self._update_ranking_curve(study)
        self.over_time.set_inputs(
            over_time_inputs(study), partial(over_time, study), autostart=self._is_over_time_wanted
        )
        scenario, seed = study.scenario, study.options.seed
        self._subgroups.set_inputs(
            (scenario.structure, seed),
            as_stream(partial(find_subgroups, scenario, seed)),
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
        study, chosen = self._document.study, sorted(self._document.selection.vertices)
        if len(chosen) == 2 and study.scenario.present[chosen].all():
            work = partial(who_links, study.scenario, (chosen[0], chosen[1]), study.options.seed)
            self._link.set_inputs((study.scenario.structure, chosen, study.options.seed), work)
        else:
            self._link.set_inputs((), None)
        if chosen:  # Importing networkx takes longer than the answer does, so it gets a head start.
            self._networkx.set_inputs(
                "once", as_stream(debounced(lambda _: import_module("networkx")))
            )

    def _update_ranking_curve(self, study: Study) -> None:
        ranking, measure = self._results.ranking, study.options.measure
        if ranking is None or not self._results.is_current:
            self._curve_belongs_to = None
            return
        order = ranking.order(measure)
        is_eligible = removable_people(study.scenario, study.removal) & (
            ranking.columns[measure].ranks > 0
        )
        leaders = order[is_eligible[order]][: study.removal.size].tolist()
        work = as_stream(partial(curve_of, study.scenario, leaders))
        self._ranking_curve.set_inputs((break_up_inputs(study), leaders), work)
        is_current = self._ranking_curve.is_current
        self._curve_belongs_to = (study.scenario.structure, study.removal) if is_current else None
