"""Finds the group whose removal leaves the fewest connected pairs, by trying every group.

Two things keep the count down. One search for cut vertices scores every possible last member at
once, so only the prefixes are listed: the groups without their last member. And where v has all the
neighbours of u and no less weight, v dominates u, or is a stand-in for it: removing v in place of u
leaves a subgraph of the same network, up to relabelling. So a prefix that holds u without v is
skipped.

A step is one visit to a vertex or to an end of a tie. The mask `removable` marks who may be chosen.
"""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from shapley_gui.engine import machine
from shapley_gui.network import Bools, Ints, Network
from shapley_gui.progress import Progress
from shapley_gui.questions.pair_count import PairCounter
from shapley_gui.ranking.cut_vertices import CutVertexSearch

STAGE = "Trying every group"

_MAX_LISTED = 40_000_000  # Members of all the listed prefixes together.
_STEPS_PER_SLICE, _CELLS_PER_SLICE = 10_000_000, 4_000_000
"""The work between two checks for Cancel: steps of scoring, and array cells of listing."""
_MAX_COUNTED_STEPS, _COUNT_OVERHEAD_STEPS = 10_000_000, 2000
"""The budget for exactly recounting groups that floats cannot tell apart, and each recount's fixed
cost. They allow some 5,000 groups of a small network."""
_MAX_VERTICES_TO_PRUNE = 1500  # Stand-ins are found by multiplying dense matrices.


def best_of_all(
    counter: PairCounter, removable: Bools, size: int, most_steps: float, progress: Progress
) -> list[int] | None:
    """Returns the group of `size` removable vertices that leaves the fewest pairs.

    Returns None if that takes more than `most_steps`, or if too many groups lie within the rounding
    error of the best to recount them exactly.
    """
    network = counter.network
    steps = CutVertexSearch(network, removable).steps
    max_prefixes = int(min(most_steps // steps, _MAX_LISTED // size))
    if (
        prefixes := _list_prefixes(network, removable, size, max(max_prefixes, 1), progress)
    ) is None:
        return None

    def best_in(batch: Ints, share: Progress) -> tuple[float, list[int]]:
        """Returns (the pairs left, the group) for the best completion of a batch of prefixes."""
        share.report(STAGE)
        left, row, vertex = CutVertexSearch(network, removable).best_completion(batch)
        return left, [*batch[row].tolist(), vertex]

    count = min(len(prefixes), math.ceil(len(prefixes) * steps / _STEPS_PER_SLICE))
    slices = np.array_split(prefixes, count)
    found = list(machine.parallel_map(best_in, slices, machine.core_count(), progress))
    fewest, best = min(found, key=lambda each: each[0])
    if not (rounding := counter.rounding(())):
        return best
    # Floats cannot tell the closest groups apart, so those are counted exactly.
    limit, cut_search = fewest + 2 * rounding, CutVertexSearch(network, removable)
    close = (
        group
        for batch, (left, _) in zip(slices, found, strict=True)
        if left <= limit
        for group in _groups_within(limit, batch, cut_search, removable, progress)
    )
    contenders = list(islice(close, _MAX_COUNTED_STEPS // (steps + _COUNT_OVERHEAD_STEPS)))
    progress.check()
    return min(contenders, key=counter.count) if next(close, None) is None else None


def _groups_within(
    limit: float,
    prefixes: Ints,
    cut_search: CutVertexSearch,
    removable: Bools,
    progress: Progress,
) -> Iterator[list[int]]:
    """Yields the completions of `prefixes` that leave at most `limit` pairs, counted in floats.

    It bisects the prefixes, and skips each half whose best completion is above the limit.
    """
    progress.check()
    left, _, best = cut_search.best_completion(prefixes)
    if left > limit:
        return
    if len(prefixes) > 1:
        for half in np.array_split(prefixes, 2):
            yield from _groups_within(limit, half, cut_search, removable, progress)
        return
    is_close = removable & (cut_search.losses[best] - cut_search.losses <= limit - left)
    is_close[prefixes[0]] = False
    yield from ([*prefixes[0].tolist(), last] for last in np.flatnonzero(is_close).tolist())


def _list_prefixes(
    network: Network, removable: Bools, size: int, max_prefixes: int, progress: Progress
) -> Ints | None:
    """Returns the prefixes worth trying, as rows of `size` - 1 vertices; None if too many."""
    candidates = np.flatnonzero(removable)
    # In this order, whoever can stand in for another comes first.
    order = np.lexsort((-network.weights[candidates], -network.degrees[candidates]))
    candidates = candidates[order]
    count = len(candidates)
    stands_in = _stand_ins(network, candidates) if size > 1 else None
    if stands_in is None and math.comb(count - 1, size - 1) > max_prefixes:
        return None
    prefixes, indices = np.empty((1, 0), np.int64), np.arange(count)
    for length in range(1, size):
        longer, listed = [], 0
        slices = math.ceil(len(prefixes) * count * length / _CELLS_PER_SLICE)
        for batch in np.array_split(prefixes, slices):
            progress.check()
            # Extend by a later candidate that leaves room for the members still to come, and
            # whose stand-ins are all in the prefix already.
            lasts = batch.max(axis=1, initial=-1)[:, None]
            may_follow = (indices > lasts) & (indices < count - (size - length))
            if stands_in is not None:
                may_follow &= stands_in[batch].sum(axis=1) == stands_in.sum(axis=0)
            rows, following = np.nonzero(may_follow)
            longer.append(np.column_stack([batch[rows], following]))
            if (listed := listed + len(rows)) > max_prefixes:
                return None
        prefixes = np.vstack(longer)
    return candidates[prefixes]


def _stand_ins(network: Network, candidates: Ints) -> Bools | None:
    """Returns a matrix whose [v, u] says that candidate v comes before u and dominates it.

    v and u index `candidates`. Returns None if the network is too large or has a negative weight.
    """
    weights = network.weights[candidates]
    if network.size > _MAX_VERTICES_TO_PRUNE or (network.weights < 0).any():
        return None  # With negative weights, a smaller network can hold more.
    tied = np.zeros((network.size, network.size), dtype=np.float32)
    tied[network.ties[:, 0], network.ties[:, 1]] = tied[network.ties[:, 1], network.ties[:, 0]] = 1
    rows = tied[candidates]
    # Each neighbour of u is a common neighbour of v and u, or v itself.
    has_all_contacts = rows @ rows.T + rows[:, candidates] == network.degrees[candidates]
    stands_in: Bools = np.triu(has_all_contacts & (weights[:, None] >= weights), 1)
    return stands_in
