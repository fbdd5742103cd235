"""Draws samples of what each vertex adds, and turns their sums into estimates with intervals.

A sample is each vertex's marginal contribution to one random coalition (a set of vertices), or in
one random order. Samples are drawn in blocks, and come in pairs whose difference measures the
error. A game "needs connection" if a disconnected coalition is worth 0 in it. The leaders are the
vertices with the highest estimates.

Shapley values add up to the worth of everyone, but the samples of drawn coalitions need not. Their
surplus is visible sampling error: more of the coalitions were connected than is usual, say. Each
vertex gives back the share of the surplus that its own samples have been seen to follow. This
control variate removes most of the error of the leaders of a sparse network.

An interval also allows for jumps: large samples that are so rare that none may have turned up.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.request import Measure, Method
from shapley_gui.engine.sampling.coalitions import sample_coalitions
from shapley_gui.engine.sampling.permutations import sample_permutations
from shapley_gui.engine.sampling.ranges import LEADERS, Leads, is_settled, rank_ranges
from shapley_gui.engine.sampling.samples import (
    SKETCH_ROWS,
    RandomState,
    Sums,
    empty_sums,
    make_sampler_input,
)
from shapley_gui.engine.sampling.sizes import focused_sizes, natural_sizes, paired_quantiles
from shapley_gui.engine.scaled_values import ScaledValues
from shapley_gui.engine.scoring import ScaledParameters, component_worth, scoring_at
from shapley_gui.engine.solution import Values
from shapley_gui.games import Game, Index, upper_bound
from shapley_gui.network import Floats, Network
from shapley_gui.progress import Progress

STAGE = "Sampling coalitions"
_WORK_PER_BLOCK, _WORK_PER_VERTEX, _WORK_PER_SAMPLE = 2_500_000, 8, 20  # In visits to an edge.
_PILOT_BLOCKS, _MAX_PILOT_SAMPLES = 8, 512
_NORMAL_QUANTILE = 1.96
_UNSEEN_EVENTS = 3.0
"""What never happened in N samples may still, at 95 %, have a chance of 3 / N."""
_BLOCKS, _SIZES, _PILOT, _SHIFT = range(4)
"""The purposes that each have a stream of random numbers of their own."""


def block_length(network: Network) -> int:
    """Returns the number of samples in a block: an even number that takes some 10 ms.

    It is computed from the network's size and not timed, so that runs are reproducible.
    """
    work = _WORK_PER_VERTEX * network.size + 2 * len(network.ties) + _WORK_PER_SAMPLE
    return 2 * max(_WORK_PER_BLOCK // (2 * work), 1)


class Estimate(NamedTuple):
    values: Values
    is_settled: bool  # Whether more samples would not be worth the wait.


class Estimator:
    """Accumulates one stream of samples, and estimates one index for several games from it.

    Either all its games need connection, or none does. `method` is RANDOM or STRUCTURED. For
    structured Shapley sampling of games that need connection, the constructor draws a short pilot
    run.
    """

    def __init__(
        self,
        network: Network,
        index: Index,
        games: Sequence[Game],
        method: Method,
        parameters: GameParameters,
        seed: int,
        progress: Progress,
    ) -> None:
        self.measures = [Measure(index, game) for game in games]
        self._index, self._method = index, method
        self._seed = (abs(seed), int(seed < 0))
        self._scaled = ScaledParameters(parameters, games)
        self._graph = make_sampler_input(network, self._scaled)
        self._everyone: Floats | None = None
        """The worth of all vertices in each game, where that serves as the control."""
        natural = drawn = natural_sizes(index, network.size)
        if method is Method.STRUCTURED and index is Index.SHAPLEY:
            progress.report(STAGE)
            any_order = sample_permutations(self._graph, self._random_state(_PILOT, 0), 1)
            self._everyone = any_order.totals[:, -1]
            if games[0].needs_connection:
                drawn = self._pilot(block_length(network), progress)
        self._importance, self._size_bounds = natural / drawn, np.cumsum(drawn)[:-1]
        self._shift = self._random_state(_SHIFT, 0)[0]
        self._sums = empty_sums(self._graph, 2 * SKETCH_ROWS)
        self.samples = 0

    def draw(self, first: int, count: int) -> Sums:
        """Draws `count` samples, numbered from `first`, and returns their sums for `add`.

        It changes no state, so any thread may call it.
        """
        rng = self._random_state(_BLOCKS, first)
        if self._method is Method.STRUCTURED:
            quantiles = paired_quantiles(self._shift, first, count)
        elif self._index is Index.SHAPLEY:
            return sample_permutations(self._graph, rng, count)
        else:
            quantiles = np.random.default_rng(self._random_state(_SIZES, first)).random(count)
        sizes = self._size_bounds.searchsorted(quantiles, "right")
        return sample_coalitions(self._graph, rng, sizes, self._importance)

    def add(self, block: Sums, count: int) -> None:
        """Adds the sums of `count` samples to the totals.

        Add blocks in order, or rounding varies.
        """
        totals, peaks, spreads, shared, sketch, flips, _ = self._sums
        totals += block.totals
        np.maximum(peaks, block.peaks, out=peaks)
        spreads += block.spreads
        shared += block.shared
        rows = (self.samples // 2 + np.arange(block.sketch.shape[1])) % SKETCH_ROWS
        sketch[:, rows] += block.sketch
        flips += block.flips
        self.samples += count

    def estimates(self) -> dict[Measure, Estimate]:
        """Returns the current estimate of each measure, from all samples added so far."""
        return {measure: self._estimate(row) for row, measure in enumerate(self.measures)}

    def _random_state(self, purpose: int, number: int) -> RandomState:
        """Returns a random state that depends only on the seed, the purpose and the number."""
        entropy = np.random.SeedSequence(self._seed, spawn_key=(purpose, number))
        return entropy.generate_state(1, np.uint64).astype(np.uint64)

    def _pilot(self, max_block_length: int, progress: Progress) -> Floats:
        """Returns the probability with which to draw each coalition size, from a short pilot run.

        It favours the sizes at which a vertex made or broke the connection in some random orders.
        """
        count = min(max_block_length, _MAX_PILOT_SAMPLES // _PILOT_BLOCKS)
        gameless = self._graph._replace(scorings=self._graph.scorings[:0])
        flips = []
        for block in range(_PILOT_BLOCKS):
            progress.report(STAGE)
            flips.append(
                sample_permutations(gameless, self._random_state(_PILOT, block), count).flips
            )
        return focused_sizes(reduce(np.add, flips))

    def _estimate(self, row: int) -> Estimate:
        """Returns the values, 95 % intervals and rank ranges of the game `measures[row]`."""
        sums, samples, game = self._sums, self.samples, self.measures[row].game
        pairs = max(samples // 2, 1)
        to_variance = 1 / (2 * pairs * samples)
        mean, variance = sums.totals[row, :-1] / samples, sums.spreads[row, :-1] * to_variance
        jumps = self._jumps(row)
        # The more such jumps a vertex's variance already holds, the less a further one adds.
        jump_variance = (jumps / samples) ** 2
        damping = jump_variance / np.maximum(jump_variance + variance, np.finfo(np.float64).tiny)
        unseen = _UNSEEN_EVENTS * damping * jumps / samples
        slopes = np.zeros(len(mean))  # Of each vertex's samples against the control variate.
        if self._everyone is not None:
            # Variance that the pairs cannot show is counted in, so a fit on few events does little.
            hidden = (sums.peaks[row, -1] / samples) ** 2
            covariance = sums.shared[row] * to_variance
            slopes = covariance[:-1] / (covariance[-1] + hidden or 1)
            mean = mean - slopes * (sums.totals[row, -1] / samples - self._everyone[row])
            variance = np.maximum(variance - slopes * covariance[:-1], 0)
        errors = np.hypot(_student_quantile(pairs) * np.sqrt(variance), unseen)

        # The standard error of each leader's lead over each other, from their covariances.
        leaders = np.argsort(-mean, kind="stable")[:LEADERS]
        residuals = sums.sketch[row][:, leaders] - sums.sketch[row][:, -1:] * slopes[leaders]
        covariances = residuals.T @ residuals * to_variance
        own = covariances.diagonal()
        deviations = np.sqrt(np.maximum(own[:, None] + own - 2 * covariances, 0))
        deviations *= _student_quantile(min(pairs, SKETCH_ROWS)) / _NORMAL_QUANTILE
        leads = Leads(leaders, deviations, np.maximum(unseen[leaders, None], unseen[leaders]))

        scaled = ScaledValues(mean, np.abs(mean) + jumps, self._scaled.exponent(game))
        values = scaled.values(self._index, self._method.value, errors=errors)
        ranges = rank_ranges(mean, errors, leads)
        return Estimate(replace(values, rank_ranges=ranges), is_settled(mean, errors, leads))

    def _jumps(self, row: int) -> Floats:
        """Returns, for each vertex, how large an unseen sample could be in the game of `row`."""
        peaks: Floats = self._sums.peaks[row, :-1]
        if self.measures[row].game.needs_connection:
            # Any vertex might make or break a connection at a size where some vertex has.
            at_stake = self._importance * self._max_worth[row]
            seen = at_stake[self._sums.flips > 0]
            return peaks.clip(seen.max() if len(seen) else at_stake.max())
        # The geometric mean of the vertex's own largest sample and the largest of any vertex.
        largest = peaks.max() or self._max_worth[row, -1]
        jumps: Floats = np.sqrt(peaks.clip(largest / len(peaks)) * largest)
        return jumps

    @cached_property
    def _max_worth(self) -> Floats:
        """[game, k]: a rough upper bound on the worth of a component of k + 1 vertices."""
        weights, size = np.abs(self._graph.weights), len(self._graph.weights)
        strongest = self._graph.strengths.max(initial=0)
        heaviest = np.minimum(weights.max() + weights.mean() * np.arange(size + 1), weights.sum())
        components = [
            upper_bound(max(k + 1, 2), weight, strongest)
            for k, weight in enumerate(heaviest.tolist())
        ]
        scorings = [scoring_at(self._graph.scorings, row) for row in range(len(self.measures))]
        return np.array(
            [[component_worth(each, component) for component in components] for each in scorings]
        )


def _student_quantile(pairs: int) -> float:
    """Returns Student's 97.5 % quantile, roughly, with `pairs` degrees of freedom."""
    return _NORMAL_QUANTILE + 2.4 / pairs + 8 / pairs**2
