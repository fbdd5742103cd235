"""Keeps the ranking, and all that is computed along with it, in step with the document.

The study is the open project, and its scenario is the data as now edited. The baseline is the state
that changes of rank are measured against: the network as opened, or a state that the user has
pinned. A measure is a game with an index (Shapley or Banzhaf). The partition is the components that
are each ranked by themselves. The structure is the graph without its weights. The second opinion is
a cheap ranking by another game, from which `advice` warns of doubtful leaders.

Each result is a `CachedJob`, whose `latest` value may be out of date, and whose `current` is None
if it is. A foreground job has the progress bar.
"""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from shapley_gui import log
from shapley_gui.drawing.network_layout import compute_layout
from shapley_gui.network import Floats
from shapley_gui.notices import Topic
from shapley_gui.ranking.advice import Advice, advice_on
from shapley_gui.ranking.centrality import Centrality, Scores, centralities
from shapley_gui.ranking.column import MeasureColumn
from shapley_gui.ranking.comparison import Comparison, compare
from shapley_gui.ranking.inspection import Fractions, fractions, has_fractions
from shapley_gui.ranking.partition import Partition, partition_inputs
from shapley_gui.ranking.ranker import Ranker, ranking_inputs
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.ranking.second_opinion import SecondOpinion, second_opinion
from shapley_gui.study.study import Study
from shapley_gui.ui.common.change_detector import ChangeDetector
from shapley_gui.ui.state.cached_job import CachedJob
from shapley_gui.ui.state.document import Document
from shapley_gui.ui.state.jobs import Jobs

QUICK_SECONDS = 1.5
"""After an edit, a ranking that took no longer than this is computed again automatically."""


class Results(QObject):
    """What is computed from the study.

    Even when out of date, every array that it gives out has one entry for each current vertex.
    """

    changed = Signal()
    recompute_requested = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._messages = document, jobs.messages
        background, foreground = jobs.new_runner, partial(jobs.new_runner, foreground=True)
        self.ranking_runner = foreground()
        self.ranking_runner.ended.connect(self._log_ranking)
        on_error = partial(jobs.messages.report, topic=Topic.METHOD)
        # Three, so that Undo and Redo of the last edits need no computing.
        self._ranking = CachedJob[Ranking](
            self.ranking_runner, self._on_ranked, on_error, cache_size=3
        )
        self._baseline = CachedJob[Ranking](foreground(), self._update)
        self._partition = CachedJob[Partition](background(), self._update)
        self._scores = CachedJob[dict[Centrality, Scores]](background(), self._update)
        self._fractions = CachedJob[Fractions](foreground(), self._update)
        self._has_fractions = CachedJob[bool](background(), self._update)
        self._opinion = CachedJob[SecondOpinion](background(), self._update)
        self._layout = CachedJob[Floats](background(), self._update)
        self._new_layout_runner = jobs.new_editing_runner()
        self._reset()
        document.opened.connect(self._reset)
        document.changed.connect(self._update)
        document.selection_changed.connect(self._on_selection_changed)

    @property
    def is_current(self) -> bool:
        """Whether `ranking` is that of the study as it is now."""
        return self._ranking.is_current

    @property
    def column(self) -> MeasureColumn | None:
        """The values of the chosen measure, which may be out of date. None without a ranking.

        If an outdated ranking lacks that measure, this is its last column.
        """
        if self.ranking is None:
            return None
        columns = self.ranking.columns
        return columns.get(self._document.study.options.measure, list(columns.values())[-1])

    @property
    def partition(self) -> Partition | None:
        """The components that are ranked, if they are known for the study as it is now."""
        return self._partition.current

    @property
    def scores(self) -> dict[Centrality, Scores]:
        """The centralities, or {}.

        Outdated ones are given only while the ranking is outdated too.
        """
        if self._scores.is_current or not self.is_current:
            scores, size = self._scores.latest or {}, self._document.study.network.size
            return {kind: each for kind, each in scores.items() if len(each.ranks) == size}
        return {}

    @property
    def fractions(self) -> Fractions | None:
        """The values as exact fractions, once `find_fractions` has found them."""
        return self._fractions.current

    @property
    def offers_fractions(self) -> bool:
        """Whether `find_fractions` would succeed. It is known while one person is selected."""
        return self.is_current and bool(self._has_fractions.current)

    @property
    def is_advised(self) -> bool:
        """Whether `advice` is complete, and about the ranking as it is now."""
        return self.is_current and not self._opinion.runner.is_busy

    @property
    def can_compare(self) -> bool:
        """Whether there are edits, and a baseline with people in it.

        A network that was built from an empty document has none until the user pins one.
        """
        return self.is_edited and self._document.study.baseline.network.size > 0

    def recompute(self) -> None:
        """Ranks the study again at the user's request, and retries a baseline that failed."""
        self._messages.clear()
        if not self._baseline.is_current:
            self._baseline.clear()
        self._ranking.compute()
        self._update()
        self.recompute_requested.emit()

    def find_fractions(self) -> None:
        """Starts computing the values as exact fractions, which then appear in `fractions`."""
        self._fractions.compute()

    def lay_out_again(self) -> None:
        """Computes new positions in the background, and makes them a step of Undo."""

        def on_result(positions: Floats) -> None:
            self._document.edit("Lay out again", replace(self._document.study, positions=positions))

        if self._document.study.positions is not None:  # Otherwise the first layout is running.
            self._new_layout_runner.run(
                partial(compute_layout, self._document.study.scenario.unscoped.active), on_result
            )

    def _reset(self) -> None:
        """Forgets everything about the last document, and starts on the open one."""
        self.ranker = Ranker()
        self.ranking: Ranking | None = None
        """The latest ranking, which may be out of date."""
        self.comparison: Comparison | None = None
        """The comparison with the baseline, while there are edits and both rankings are current."""
        self.advice: list[Advice] = []
        """Warnings on the ranking. They stay during recomputing, or the panes would jump."""
        self.is_edited = False
        """Whether the network differs from the baseline in anything that the values depend on."""
        self.seconds = 0.0
        """How long the last ranking took."""
        self._last_study = self._document.study
        self._ranking_sources = ChangeDetector()
        self._comparison_sources = ChangeDetector()
        self._advice_sources = ChangeDetector()
        self._new_layout_runner.cancel()
        for job in vars(self).values():
            if isinstance(job, CachedJob):
                job.clear()
        self._update()

    def _on_ranked(self) -> None:
        """Notes how long the ranking has taken so far, and updates all that depends on it."""
        if self.ranking_runner.is_busy:
            self.seconds = self.ranking_runner.working_seconds
        self._update()

    def _update(self) -> None:
        """Gives every job its current inputs, updates what is derived, and emits `changed`.

        If the ranking's inputs have changed, it also clears the error in the notice bar.
        """
        before, study = self._last_study, self._document.study
        self._last_study = study
        if self._document.is_open:
            inputs = ranking_inputs(study)
            has_changed = inputs != ranking_inputs(before)
            self.is_edited = inputs != ranking_inputs(_at_baseline(study))
            is_at_baseline_again = has_changed and inputs == ranking_inputs(_at_baseline(before))
            baseline = self._baseline.current
            # Back at the baseline, as after Undo, its finished ranking can be reused.
            if is_at_baseline_again and baseline and not self._baseline.runner.is_busy:
                self._ranking.store(inputs, baseline)
            self._update_ranking(before, study)
            self._update_baseline(study)
            self._update_secondary(study)
            # These two emit signals to the views, so they come after all else is consistent.
            if has_changed:
                self._messages.clear()
            self._update_layout(study)
        self.changed.emit()

    def _on_selection_changed(self) -> None:
        """Updates the jobs that depend on the selection, unless an `_update` is still to come."""
        if self._document.study is self._last_study:
            self._update_secondary(self._last_study)

    def _update_layout(self, study: Study) -> None:
        """Lays the network out if the study has no positions, and stores them in the document."""
        if study.positions is not None:
            self._layout.clear()
            return
        self._layout.set_inputs(
            study.scenario.structure_digest, partial(compute_layout, study.network)
        )
        if (positions := self._layout.current) is not None:
            self._document.set_without_undo(positions=positions)

    def _update_ranking(self, before: Study, study: Study) -> None:
        """Sets `ranking` to the latest one, and starts a new one where that is automatic.

        It is automatic if the last was quick, if one is running, or if the options or the supplied
        decomposition differ from `before`, the study at the previous update. A ranking with more
        vertices than the study now has is dropped.
        """
        autostart = (
            self.seconds <= QUICK_SECONDS
            or self.ranking_runner.is_busy
            or (before.options, before.decomposition) != (study.options, study.decomposition)
        )
        work = partial(self.ranker.rank, study)
        self._ranking.set_inputs(ranking_inputs(study), work, autostart=autostart)
        latest = self._ranking.latest
        if self._ranking_sources.changed(latest, study.scenario):
            if latest is None or latest.scenario.network.size > study.network.size:
                self.ranking = None
            else:
                self.ranking = latest.for_scenario(study.scenario)

    def _update_baseline(self, study: Study) -> None:
        """Ranks the baseline once the study itself is ranked, and sets `comparison`."""
        at_baseline, ranking = _at_baseline(study), self._ranking.current
        inputs = ranking_inputs(at_baseline)
        is_final = ranking is not None and not self.ranking_runner.is_busy
        if ranking and is_final and not self.is_edited:
            self._baseline.store(inputs, ranking)
        work = partial(self.ranker.rank, at_baseline)
        self._baseline.set_inputs(inputs, work, autostart=is_final)
        baseline, measure = self._baseline.current, study.options.measure
        sources = ranking, baseline, measure, study.scenario, study.baseline
        if not (self.can_compare and ranking and baseline):
            self.comparison = None
            self._comparison_sources.reset()
        elif self._comparison_sources.changed(*sources):
            # A cached ranking may be that of another scenario with the same ties.
            now, then = ranking.for_scenario(study.scenario), baseline.for_scenario(study.baseline)
            self.comparison = compare(now, then, measure)

    def _update_secondary(self, study: Study) -> None:
        """Updates the components, and what needs a ranking: centralities, advice and fractions."""
        structure = partition_inputs(study)
        self._partition.set_inputs(structure, partial(self.ranker.partition, study))
        ranking = self._ranking.current
        if ranking is None:
            self._fractions.clear()
            if not self.ranking_runner.is_busy:
                self.advice = []
                self._advice_sources.reset()
            return
        self._scores.set_inputs(structure, partial(centralities, ranking.partition))
        weighted = structure, study.scenario.weights_digest
        self._opinion.set_inputs(
            (weighted, study.options.game.needs_connection, study.options.seed),
            partial(second_opinion, study, ranking.partition),
        )
        self._update_advice(study)
        is_wanted = len(self._document.selection.vertices) == 1
        self._has_fractions.set_inputs(
            weighted, partial(has_fractions, ranking), autostart=is_wanted
        )
        self._fractions.set_inputs(ranking, partial(fractions, ranking), autostart=False)

    def _update_advice(self, study: Study) -> None:
        """Sets `advice`, unless the second opinion that it needs is still on its way."""
        ranking, opinion = self.ranking, self._opinion.current
        if ranking is None or (self._opinion.runner.is_busy and not self._opinion.is_current):
            return
        if self._advice_sources.changed(ranking, study.options, opinion):
            self.advice = advice_on(study, ranking, opinion)

    def _log_ranking(self) -> None:
        """Logs the method, the network's size and the time taken, if the ranking is current."""
        if ranking := self._ranking.current:
            network = ranking.scenario.active
            methods = "+".join(ranking.methods(self._document.study.options.measure))
            figures = {"vertices": network.size, "ties": len(network.ties), "seconds": self.seconds}
            log.record(f"ranked by {methods}", **figures)


def _at_baseline(study: Study) -> Study:
    """Returns the study as it would be with the baseline for its scenario."""
    return replace(study, scenario=study.baseline)
