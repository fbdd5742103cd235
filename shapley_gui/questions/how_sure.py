"""How sure: measures the robustness of a ranking by ranking many perturbed copies.

A run ranks one copy of the network, with some ties dropped or added and the weights changed. A copy
that is too hard for exact values is sampled, and a pilot finds how many samples that takes.

A study holds the settings and the scenario, which is the network after the user's edits. A part is
a set of vertices that is ranked by itself; part 0 is the largest. A measure is an index (Shapley or
Banzhaf) in one game. Ranks count from 1, and 0 means unranked, as for someone who is cut off from
their part in a copy.
"""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

import numpy as np

from shapley_gui.engine import machine
from shapley_gui.engine.request import Measure, Method, Request
from shapley_gui.engine.solver import Solver
from shapley_gui.errors import ShapleyError
from shapley_gui.network import Bools, Floats, Ints, Network
from shapley_gui.progress import Progress
from shapley_gui.questions.perturbation import Perturber
from shapley_gui.ranking.ranker import last, ranking_inputs
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.ranking.ranks import shared_ranks
from shapley_gui.study.options import Components
from shapley_gui.study.question_settings import Perturbation
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study

STAGE = "Ranking shaken copies"
SMALL_NOISE = 1 / 3
"""Sampling noise of this share of the perturbation widens a range of ranks by about a twentieth."""

_SECONDS_BETWEEN_RESULTS = 0.4
_EXACT_COPIES_PER_TASK = 8  # Handing a small copy to a thread costs nearly as much as ranking it.
_PILOT_COPIES, _PILOT_LEADERS = 6, 10
_MIN_SAMPLES, _MAX_SAMPLES, _SAMPLES_GROWTH = 500, 128_000, 4
_MAX_STEPS_PER_COPY = 250_000_000  # Samples times the size of the network: a second or two.


@dataclass(frozen=True, eq=False)
class Robustness:
    """Everyone's range of ranks over the runs so far. Rank 0 is for someone never ranked."""

    scenario: Scenario
    perturbation: Perturbation
    measure: Measure
    seed: int
    runs: int
    ranks: Ints  # In the unperturbed network.
    rivals: Bools  # Who competes for the top places: everyone, or the largest of several parts.
    low: Ints  # The 5th percentile of the rank, which is the better end.
    high: Ints  # The 95th.
    top_share: Floats  # The share of runs among the first `perturbation.top`.
    sampled_runs: int = 0
    samples: int = 0  # For each copy that was sampled.
    noise: float = 0.0  # How far sampling moves the leaders' ranks, relative to the perturbation.

    def leaders(self) -> Ints:
        """Returns the `rivals` who were ranked in any run, in order of their unperturbed rank."""
        order = np.lexsort((-self.top_share, np.where(self.ranks > 0, self.ranks, np.inf)))
        return order[(self.low[order] > 0) & self.rivals[order]]


def how_sure_inputs(study: Study) -> tuple[object, ...]:
    """Returns all that the answer depends on, as the key under which it is cached."""
    scenario = study.scenario
    marks = scenario.certainty, scenario.removed_ties
    return ranking_inputs(study), study.options.measure, study.perturbation, marks


def perturbation_in_force(study: Study) -> Perturbation:
    """Returns the settings with `weight_spread` filled in: 0 if the game ignores weights."""
    weights = study.network.weights[study.scenario.present]
    spread = study.perturbation.spread_of(weights) if study.options.game.uses_weights else 0.0
    return replace(study.perturbation, weight_spread=spread)


def how_sure(study: Study, ranking: Ranking, progress: Progress) -> Iterator[Robustness]:
    """Yields the result so far as runs finish. The same seed and runs give the same result.

    `ranking` is that of the unperturbed study. Raises ShapleyError if it ranks nobody.
    """
    if not ranking.partition.parts:
        raise ShapleyError("There is nobody to rank.")
    settings, copies = perturbation_in_force(study), _CopyRanker(study, ranking)
    last(copies.choose_samples(progress.part(0, 0)))
    histogram = _RankHistogram(copies.base_ranks, copies.last_places, settings.top)
    runs, sampled_runs, due = range(settings.runs), 0, time.monotonic()
    batches = [runs[first : first + copies.batch] for first in runs[:: copies.batch]]
    found = machine.parallel_map(copies.rank_each, batches, machine.core_count(), progress)
    with closing(found):
        for done, (ranks, was_sampled) in enumerate(chain.from_iterable(found), 1):
            histogram.add(ranks)
            sampled_runs += was_sampled
            if done == settings.runs or time.monotonic() >= due:
                yield Robustness(
                    study.scenario,
                    settings,
                    study.options.measure,
                    study.options.seed,
                    done,
                    copies.base_ranks,
                    (ranking.part_numbers == 0) | (len(ranking.partition.parts) == 1),
                    *histogram.summary(),
                    sampled_runs,
                    copies.samples,
                    copies.noise,
                )
                due = time.monotonic() + _SECONDS_BETWEEN_RESULTS


def seconds_a_run(study: Study, ranking: Ranking, progress: Progress) -> Iterator[float]:
    """Yields successively better forecasts of the wall-clock seconds per run of `how_sure`."""
    copies = _CopyRanker(study, ranking)
    yield from copies.choose_samples(progress)
    if copies.batch > 1:  # The pilot's copies were too quick to time one by one.
        batches, started = [range(copies.batch)] * machine.core_count(), time.monotonic()
        last(machine.parallel_map(copies.rank_each, batches, len(batches), progress))
        yield (time.monotonic() - started) / (copies.batch * len(batches))


class _CopyRanker:
    """Ranks the perturbed copies of one study.

    `last_places` is the rank that stands in for each vertex when it is unranked: its part's size.
    `choose_samples` sets `samples` (per copy), `noise` (as in `Robustness`) and `batch` (the copies
    per thread task).
    """

    def __init__(self, study: Study, ranking: Ranking) -> None:
        self._study, self._ranking, options = study, ranking, study.options
        self._perturber = Perturber(study.scenario, perturbation_in_force(study))
        self._is_relative = ranking.columns[options.measure].is_relative
        self.base_ranks = ranking.columns[options.measure].ranks
        parts = ranking.partition.parts
        self.last_places = np.full(study.network.size, len(parts[0].vertices))
        for part in parts:
            self.last_places[part.vertices] = len(part.vertices)
        steps = study.network.size + 2 * len(study.scenario.active.ties)
        affordable = max(_MAX_STEPS_PER_COPY // steps, _SAMPLES_GROWTH * _MIN_SAMPLES)
        self._max_samples = min(affordable, _MAX_SAMPLES)
        self.samples, self.noise, self.batch = _MIN_SAMPLES, 0.0, 1
        # An exact method that the user forced might refuse a harder copy, and none may be left out.
        method = Method.AUTO
        if ranking.columns[options.measure].is_estimate:
            method = Method.RANDOM if options.method is Method.RANDOM else Method.STRUCTURED
        self._request = Request((options.measure,), method, options.request.lone_is_zero)

    def rank_each(self, runs: range, progress: Progress) -> list[tuple[Ints, bool]]:
        return [self.rank(run, progress) for run in runs]

    def rank(self, run: int, progress: Progress, draw: int = 0) -> tuple[Ints, bool]:
        """Returns (the ranks in this run's copy, with 0 for unranked; whether it was sampled).

        Each `draw` samples the same copy with another seed.
        """
        progress.report(STAGE)
        quiet = Progress(is_cancelled=progress.is_cancelled)
        copy = self._perturber.copy(self._study.options.seed, run)
        if copy is self._study.scenario.active:
            return self.base_ranks, False
        seed = hash((self._study.options.seed, run, draw)) % 2**31
        request = replace(self._request, seed=seed, samples=self.samples)
        ranks, was_sampled = np.zeros(copy.size, np.int64), False
        for vertices in self._ranked_parts(copy):
            part = copy.induced(vertices)
            solver = Solver(part, in_bulk=True)
            solution = last(solver.solve(part.weights, part.strengths, request, quiet))
            (values,) = solution.measures.values()
            ranks[vertices] = shared_ranks(values.values, values.noise, self._is_relative)[0]
            was_sampled |= solution.samples > 0
        return ranks, was_sampled

    def _ranked_parts(self, copy: Network) -> Sequence[Ints]:
        """Returns the sets of the copy's vertices that are each ranked by themselves.

        By the study's option, that is everyone, the largest component, or the largest remaining
        piece of each original part.
        """
        components, present = self._study.options.components, self._study.scenario.present
        if components is Components.WHOLE:
            return [np.flatnonzero(present)]
        groups = copy.components_among(present)
        if components is Components.LARGEST:
            return groups[:1]
        # Someone who is cut off must not count as first, in a group of their own.
        largest = {int(self._ranking.part_numbers[group[0]]): group for group in groups[::-1]}
        return list(largest.values())

    def choose_samples(self, progress: Progress) -> Iterator[float]:
        """Raises `samples` until sampling moves the leaders' ranks far less than perturbing does.

        A few copies are each ranked twice. Two rankings of one copy differ by noise alone, and
        those of two copies by noise and perturbation together. Also sets `noise` and `batch`.
        Yields the seconds per copy at each number of samples tried.
        """
        leaders = self._ranking.order(self._study.options.measure)[:_PILOT_LEADERS]
        while True:
            started = time.monotonic()
            one, was_sampled = self._pilot(0, leaders, progress)
            yield (time.monotonic() - started) / _PILOT_COPIES
            if not was_sampled:  # Then few copies will be, and those can afford the most.
                self.samples, self.batch = self._max_samples, _EXACT_COPIES_PER_TASK
                return
            other, _ = self._pilot(1, leaders, progress)
            noise = np.mean((one - other) ** 2)
            perturbed = np.mean((one - np.roll(other, 1, axis=0)) ** 2) - noise
            self.noise = float(np.sqrt(noise / max(perturbed, noise / 100))) if noise else 0.0
            if self.noise <= SMALL_NOISE or _SAMPLES_GROWTH * self.samples > self._max_samples:
                return
            self.samples *= _SAMPLES_GROWTH

    def _pilot(self, draw: int, leaders: Ints, progress: Progress) -> tuple[Floats, bool]:
        """Returns (the logs of the leaders' ranks, a row per pilot copy; whether any was sampled).

        Logs are used since a move from 1 to 2 matters as much as one from 20 to 40.
        """
        rank = partial(self.rank, draw=draw)
        found = list(
            machine.parallel_map(rank, range(_PILOT_COPIES), machine.core_count(), progress)
        )
        ranks = np.array([each[leaders] for each, _ in found])
        places = np.where(ranks > 0, ranks, self.last_places[leaders])
        return np.log(places), any(was_sampled for _, was_sampled in found)


class _RankHistogram:
    """Counts how often each vertex had each rank, as a sparse histogram.

    Each (vertex, rank) that occurred is stored as the code vertex * (size + 1) + rank.
    `last_places` replaces rank 0, and ranks up to `top` count as the top.
    """

    def __init__(self, base_ranks: Ints, last_places: Ints, top: int) -> None:
        self._last_places, self._top = last_places, top
        self._size, self._runs = len(base_ranks), 0
        self._was_ranked = base_ranks > 0
        self._in_top = np.zeros(self._size)
        self._codes: Ints = np.empty(0, np.int64)
        self._counts: Floats = np.empty(0)
        self._pending: list[Ints] = []

    def add(self, ranks: Ints) -> None:
        """Counts one run's ranks. Rank 0, for someone who is cut off, counts as last."""
        self._runs += 1
        self._was_ranked |= ranks > 0
        self._in_top += (ranks > 0) & (ranks <= self._top)
        places = np.where(ranks > 0, ranks, self._last_places)
        self._pending.append(np.arange(self._size) * (self._size + 1) + places)

    def summary(self) -> tuple[Ints, Ints, Floats]:
        """Returns by vertex (the 5th percentile of its rank, the 95th, its share of top runs).

        The percentiles are 0 for a vertex that was never ranked.
        """
        codes = np.concatenate([self._codes, *self._pending])
        counts = np.concatenate([self._counts, np.ones(len(codes) - len(self._codes))])
        self._codes, which = np.unique(codes, return_inverse=True)
        self._counts, self._pending = np.bincount(which, counts).astype(np.float64), []
        # Every vertex has `runs` entries, so its own begin after vertex × runs.
        entries_up_to, earlier = np.cumsum(self._counts), np.arange(self._size) * self._runs

        def percentile(percent: int) -> Ints:
            reached = entries_up_to.searchsorted(earlier + math.ceil(percent * self._runs / 100))
            return np.where(self._was_ranked, self._codes[reached] % (self._size + 1), 0)

        return percentile(5), percentile(95), self._in_top / self._runs
