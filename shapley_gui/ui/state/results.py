"""Keeps what is computed in step with the document."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from shapley_gui import log
from shapley_gui.drawing.network_layout import compute_layout
from shapley_gui.network import Floats
from shapley_gui.notices import Topic
from shapley_gui.ranking.advice import Advice, advice_on
from shapley_gui.ranking.centrality import Centrality, Scores, centralities
from shapley_gui.ranking.column import Column
from shapley_gui.ranking.comparison import Comparison, compare
from shapley_gui.ranking.division import Division, division_inputs
from shapley_gui.ranking.inspection import Fractions, fractions, has_fractions
from shapley_gui.ranking.ranker import Ranker, ranking_inputs
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.ranking.second_opinion import SecondOpinion, second_opinion
from shapley_gui.study.study import Study
from shapley_gui.ui.state.cached_job import CachedJob
from shapley_gui.ui.state.document import Document
from shapley_gui.ui.state.jobs import Jobs, as_stream

QUICK_SECONDS = 1.5
"""After an edit, a ranking that took no longer than this is computed again unasked."""


class Results(QObject):
    """Whatever it hands out has one entry for each vertex of the document, current or not."""

    changed = Signal()
    recompute_requested = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._messages = document, jobs.messages
        self.ranking_runner = jobs.new_runner(foreground=True)
        self.ranking_runner.ended.connect(self._log_ranking)
        refused = partial(jobs.messages.report, topic=Topic.METHOD)
        # Three, so that Undo and Redo of the last edits need no computing.
        self._ranking = CachedJob[Ranking](
            self.ranking_runner, self._on_ranked, refused, cache_size=3
        )
        self._baseline = CachedJob[Ranking](jobs.new_runner(foreground=True), self._update)
        self._division = CachedJob[Division](jobs.new_runner(), self._update)
        self._scores = CachedJob[dict[Centrality, Scores]](jobs.new_runner(), self._update)
        self._fractions = CachedJob[Fractions](jobs.new_runner(foreground=True), self._update)
        self._has_fractions = CachedJob[bool](jobs.new_runner(), self._update)
        self._opinion = CachedJob[SecondOpinion](jobs.new_runner(), self._update)
        self._layout = CachedJob[Floats](jobs.new_runner(), self._update)
        self._new_layout_runner = jobs.new_editing_runner()
        self._reset()
        document.opened.connect(self._reset)
        document.changed.connect(self._update)
        document.selection_changed.connect(self._on_selection_changed)

    @property
    def is_current(self) -> bool:
        return self._ranking.is_current

    @property
    def column(self) -> Column | None:
        """What the vertices are ranked by, though it may be out of date."""
        if self.ranking is None:
            return None
        columns = self.ranking.columns
        return columns.get(self._document.study.options.measure, list(columns.values())[-1])

    @property
    def division(self) -> Division | None:
        return self._division.current

    @property
    def scores(self) -> dict[Centrality, Scores]:
        """The centralities. Those of an earlier structure are shown only beside its ranking."""
        if self._scores.is_current or not self.is_current:
            scores, size = self._scores.latest or {}, self._document.study.network.size
            return {kind: each for kind, each in scores.items() if len(each.ranks) == size}
        return {}

    @property
    def fractions(self) -> Fractions | None:
        return self._fractions.current

    @property
    def offers_fractions(self) -> bool:
        return self.is_current and bool(self._has_fractions.current)

    @property
    def is_advised(self) -> bool:
        """Whether `advice` is complete, and about the ranking as it is now."""
        return self.is_current and not self._opinion.runner.is_busy

    @property
    def is_edited(self) -> bool:
        """Whether the network differs from the baseline in anything that the values depend on."""
        study = self._document.study
        return ranking_inputs(study) != ranking_inputs(_at_baseline(study))

    @property
    def can_compare(self) -> bool:
        """A case that was built from nothing has no baseline until one is pinned."""
        return self.is_edited and self._document.study.baseline.network.size > 0

    def recompute(self) -> None:
        """At the user's own request."""
        self._messages.clear()
        if not self._baseline.is_current:
            self._baseline.clear()
        self._ranking.compute()
        self._update()
        self.recompute_requested.emit()

    def find_fractions(self) -> None:
        self._fractions.compute()

    def lay_out_again(self) -> None:
        def on_result(positions: Floats) -> None:
            self._document.edit("Lay out again", replace(self._document.study, positions=positions))

        if self._document.study.positions is not None:  # Otherwise the first is on its way.
            self._new_layout_runner.run(
                partial(compute_layout, self._document.study.scenario.whole.active), on_result
            )

    def _reset(self) -> None:
        self.ranker = Ranker()
        self.ranking: Ranking | None = None
        self.comparison: Comparison | None = None
        """With the baseline, while both rankings are current and the networks differ."""
        self.advice: list[Advice] = []
        """Stays while new values are on their way, or the panes would jump at every edit."""
        self.seconds = 0.0
        self._advised_from: tuple[object, ...] = ()
        self._last_study = self._document.study
        self._shown_from: tuple[object, ...] = ()
        self._compared_from: tuple[object, ...] = ()
        self._new_layout_runner.cancel()
        for derived in vars(self).values():
            if isinstance(derived, CachedJob):
                derived.clear()
        self._update()

    def _on_ranked(self) -> None:
        if self.ranking_runner.is_busy:
            self.seconds = self.ranking_runner.working_seconds
        self._update()

    def _update(self) -> None:
        before, study = self._last_study, self._document.study
        self._last_study = study
        if self._document.is_open:
            self._update_ranking(before, study)
            self._update_baseline(study)
            self._update_secondary(study)
            # These two call on the views, so they come when all else is in step.
            if ranking_inputs(before) != ranking_inputs(study):
                self._messages.clear()
            self._update_layout(study)
        self.changed.emit()

    def _on_selection_changed(self) -> None:
        if self._document.study is self._last_study:
            self._update_secondary(self._last_study)

    def _update_layout(self, study: Study) -> None:
        if study.positions is not None:
            self._layout.clear()
            return
        self._layout.set_inputs(
            study.scenario.structure, as_stream(partial(compute_layout, study.network))
        )
        if (positions := self._layout.current) is not None:
            self._document.set_without_undo(positions=positions)

    def _update_ranking(self, before: Study, study: Study) -> None:
        inputs = ranking_inputs(study)
        is_back = inputs != ranking_inputs(before) and inputs == ranking_inputs(
            _at_baseline(before)
        )
        if is_back and self._baseline.current and not self._baseline.runner.is_busy:
            self._ranking.store(inputs, self._baseline.current)
        starts = (
            self.seconds <= QUICK_SECONDS
            or self.ranking_runner.is_busy
            or (before.options, before.decomposition) != (study.options, study.decomposition)
        )
        self._ranking.set_inputs(inputs, partial(self.ranker.rank, study), autostart=starts)
        latest = self._ranking.latest
        if (latest, study.scenario) != self._shown_from:
            self._shown_from = latest, study.scenario
            if latest is None or latest.scenario.network.size > study.network.size:
                self.ranking = None
            else:
                self.ranking = latest.over(study.scenario)

    def _update_baseline(self, study: Study) -> None:
        at_baseline, ranking = _at_baseline(study), self._ranking.current
        inputs = ranking_inputs(at_baseline)
        is_next = ranking is not None and not self.ranking_runner.is_busy
        if ranking is not None and is_next and not self.is_edited:
            self._baseline.store(inputs, ranking)
        self._baseline.set_inputs(inputs, partial(self.ranker.rank, at_baseline), autostart=is_next)
        baseline, measure = self._baseline.current, study.options.measure
        if not (self.can_compare and ranking and baseline):
            self.comparison, self._compared_from = None, ()
        elif (
            shown := (ranking, baseline, measure, study.scenario, study.baseline)
        ) != self._compared_from:
            self._compared_from = shown
            # A kept ranking may be that of another scenario with the same ties.
            now, then = ranking.over(study.scenario), baseline.over(study.baseline)
            self.comparison = compare(now, then, measure)

    def _update_secondary(self, study: Study) -> None:
        structure = division_inputs(study)
        self._division.set_inputs(structure, as_stream(partial(self.ranker.division, study)))
        ranking = self._ranking.current
        if ranking is None:
            self._fractions.clear()
            if not self.ranking_runner.is_busy:
                self.advice, self._advised_from = [], ()
            return
        self._scores.set_inputs(structure, as_stream(partial(centralities, ranking.division)))
        self._update_advice(study, ranking.division)
        weighted = structure, study.scenario.weighting
        is_wanted = len(self._document.selection.vertices) == 1
        self._has_fractions.set_inputs(
            weighted, as_stream(partial(has_fractions, ranking)), autostart=is_wanted
        )
        self._fractions.set_inputs(ranking, as_stream(partial(fractions, ranking)), autostart=False)

    def _update_advice(self, study: Study, division: Division) -> None:
        options = study.options
        self._opinion.set_inputs(
            (
                division_inputs(study),
                study.scenario.weighting,
                options.game.needs_connection,
                options.seed,
            ),
            as_stream(partial(second_opinion, study, division)),
        )
        inputs = self.ranking, options, self._opinion.current
        is_awaited = self._opinion.runner.is_busy and not self._opinion.is_current
        if self.ranking and inputs != self._advised_from and not is_awaited:
            self._advised_from = inputs
            self.advice = advice_on(study, self.ranking, self._opinion.current)

    def _log_ranking(self) -> None:
        if ranking := self._ranking.current:
            network = ranking.scenario.active
            methods = "+".join(ranking.methods(self._document.study.options.measure))
            figures = {"vertices": network.size, "ties": len(network.ties), "seconds": self.seconds}
            log.record(f"ranked by {methods}", **figures)


def _at_baseline(study: Study) -> Study:
    return replace(study, scenario=study.baseline)
