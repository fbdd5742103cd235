"""Samples in rounds on several threads, and yields the estimates as they improve.

A measure is an index (Shapley or Banzhaf) in one game. A stream is one `Estimator`, whose samples
serve several games. It draws them in blocks of some 10 ms. The results depend only on the seed and
the number of samples, not on timing or cores. If no number is requested, a run ends after the first
round in which the estimates have settled: more samples would hardly change the top ranks.
"""

import time
from collections.abc import Collection, Iterator
from math import ceil, inf

from shapley_gui.engine import machine
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.request import Measure, Method, Request
from shapley_gui.engine.sampling.estimator import STAGE, Estimator, block_length
from shapley_gui.engine.sampling.samples import Sums
from shapley_gui.engine.solution import Values
from shapley_gui.games import Game, Index
from shapley_gui.kernels import announce_compiling
from shapley_gui.network import Network
from shapley_gui.progress import Progress

_MAX_DEFAULT_BLOCKS = 1200  # Some six seconds on two cores, for estimates that do not settle.
_MAX_DEFAULT_SAMPLES = 4_000_000
_SECONDARY_THINNING = 4  # A stream with no measure in `ranked_by` draws a quarter of the samples.
_MIN_ROUND, _MAX_ROUND = 16, 96  # In blocks.
_SECONDS_BETWEEN_RESULTS = 0.4


def refine(
    network: Network,
    measures: Collection[Measure],
    parameters: GameParameters,
    request: Request,
    threads: int,
    progress: Progress,
) -> Iterator[tuple[dict[Measure, Values], int]]:
    """Yields (the estimates of the measures, the samples so far); the last yield is final.

    Before that it yields at most once in `_SECONDS_BETWEEN_RESULTS`.
    """
    # tests/benchmarks/sampling_error.py shows that structured sampling has less error per second.
    method = Method.STRUCTURED if request.method is Method.AUTO else request.method
    with announce_compiling(progress.part(0, 0)) as pilot:
        estimators = [
            Estimator(network, index, games, method, parameters, request.seed, pilot)
            for index, games in _streams(measures)
        ]
    watched = set(request.ranked_by).intersection(measures) or set(measures)
    thinning = {
        each: _SECONDARY_THINNING if watched.isdisjoint(each.measures) else 1 for each in estimators
    }
    length = block_length(network)
    blocks = int(_MAX_DEFAULT_BLOCKS / sum(1 / factor for factor in thinning.values()))
    total = request.samples or min(length * blocks, _MAX_DEFAULT_SAMPLES)

    def draw(task: tuple[Estimator, int, int], progress: Progress) -> Sums:
        """Draws the block of one task: (estimator, first sample, count)."""
        progress.report(STAGE)
        return task[0].draw(*task[1:])

    done, last_result = 0, -inf
    while done < total:
        end = min(done + _next_round(done // length) * length, total)
        tasks = []  # Each is (estimator, first sample, count).
        for each in estimators:
            own_end = ceil(end / thinning[each])
            firsts = range(each.samples, own_end, length)
            tasks += [(each, first, min(length, own_end - first)) for first in firsts]
        results = machine.parallel_map(
            draw, tasks, threads, progress.part(done / total, end / total)
        )
        for (estimator, _, count), sums in zip(tasks, results, strict=True):
            estimator.add(sums, count)
        done = end
        found = {key: estimate for each in estimators for key, estimate in each.estimates().items()}
        if request.samples is None and all(found[measure].is_settled for measure in watched):
            total = done
        if done == total or time.monotonic() - last_result > _SECONDS_BETWEEN_RESULTS:
            yield {measure: estimate.values for measure, estimate in found.items()}, done
            last_result = time.monotonic()


def _next_round(blocks_done: int) -> int:
    """Returns the number of blocks in the next round: half of those done, within limits.

    It is a multiple of the thinning, so that thinned streams draw whole blocks too.
    """
    blocks = min(max(blocks_done // 2, _MIN_ROUND), _MAX_ROUND)
    return blocks - blocks % _SECONDARY_THINNING


def _streams(measures: Collection[Measure]) -> list[tuple[Index, list[Game]]]:
    """Returns (index, games) for each stream, grouping the measures that can share samples.

    Games that value only connected coalitions get a stream of their own, because other coalition
    sizes matter to them.
    """
    streams: dict[tuple[Index, bool], list[Game]] = {}
    for measure in measures:
        streams.setdefault((measure.index, measure.game.needs_connection), []).append(measure.game)
    return [(index, games) for (index, _), games in streams.items()]
