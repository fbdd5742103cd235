"""Searches by simulated annealing for the group whose removal leaves the fewest connected pairs.

"Pairs" is the sum of w(u)·w(v) over all two vertices that can still reach each other. The group's
members are the removed vertices. There are three moves: remove a vertex, restore one, and slide,
which restores one and removes a neighbour of it. A slide shifts a cut sideways. Work is counted in
visits to a tie (an edge), and done in slices so that the user can cancel in between.

The group's size is not fixed. Each member costs a price, in pairs, so a removal is worth making if
it loses more pairs than that. The price rises while the group is too large and falls while it is
too small, and so settles at what one more member is worth. The temperature is the price times a
heat, which fits it to any scale of weights. Only groups of the right size are recorded.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shapley_gui.engine.indexing import u64
from shapley_gui.engine.removal import residual_graph
from shapley_gui.engine.removal.residual_graph import GONE, WORK, ResidualGraph
from shapley_gui.engine.sampling.samples import RandomState, random_below
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Bools, Floats, Ints, Network
from shapley_gui.progress import Progress

STAGE = "Searching for the best group"

_SLICE = 3_000_000  # Work between two checks for Cancel, in visits to a tie.
_MOVES_PER_ROUND, _WORK_PER_MOVE = 64, 4  # The price and the temperature change between rounds.
_REMOVALS, _SLIDES, _RESTORALS = 9, 9, 2  # The relative frequency of each move.
_RETRY_ONE_IN = 32  # A removal that last lost too few pairs is tried only once in 32 proposals.
_TOURNAMENT = 48  # To cut a group down, the cheapest of this many random members is restored.
_PULL, _MAX_PULL = 0.5, 3.0
"""Each member too many, up to the second number, adds this many temperatures to the price."""
_PRICE_SPEED = 0.5  # The most temperatures by which a round moves the price, per member too many.
_SHRINKING = 0.6  # The share of a run in which a group that starts larger comes down to size.
_MAX_CANCELLATION = 1e6
"""Pairs are counted anew once they are this far below their peak, whose rounding they carry."""
_SLACKS = -np.log((np.arange(4096) + 0.5) / 4096)
"""Quantiles of the exponential distribution: by how many temperatures a move may be uphill."""
_PAIRS, _PRICE, _BEST_PAIRS = range(3)  # The cells of `_Run.numbers`.


class Cooling(NamedTuple):
    """The schedule of one run."""

    work: float  # The length of the run.
    first_size: int  # The start is cut down to this size greedily, and from there on by the price.
    first_heat: float  # The heat falls geometrically from this to `last_heat`.
    last_heat: float


class ScoredGroup(NamedTuple):
    group: frozenset[int]
    pairs: float  # Those that its removal leaves.


class _Run(NamedTuple):
    """The state of one run. Whatever changes is in an array, so that kernels can change it."""

    candidates: Ints  # The removable vertices, the members first.
    places: Ints  # By vertex: where it is among them, or -1.
    members: Ints  # One cell: how many there are.
    losses: Floats  # By vertex: the pairs that its removal lost when it was last tried.
    best: Ints  # The best group so far.
    numbers: Floats  # The pairs now, the price, and the pairs of the best group.
    rng: RandomState
    least_price: float  # Keeps the temperature above 0: the square of the 10th percentile weight.


def anneal(
    network: Network,
    removable: Bools,
    start: Sequence[int],
    size: int,
    cooling: Cooling,
    seed: int,
    progress: Progress,
) -> ScoredGroup:
    """Runs one annealing from the group `start`, and returns the best group of `size` it finds.

    `start` has at least `size` vertices. `removable` masks the vertices that may be in a group.
    """
    candidates = np.concatenate([start, np.setdiff1d(np.flatnonzero(removable), start)])
    places = np.full(network.size, -1)
    places[candidates] = np.arange(len(candidates))
    weights = np.abs(network.weights[network.weights != 0])
    run = _Run(
        candidates,
        places,
        np.array([len(start)]),
        np.full(network.size, np.inf),
        candidates[:size].copy(),
        np.array([0, 0, np.inf]),
        np.array([seed], np.uint64),
        float(np.sort(weights)[len(weights) // 10]) ** 2 if len(weights) else 1.0,
    )
    graph = residual_graph.make_residual_graph(network)
    residual_graph.label_components(graph, candidates[: len(start)])
    while _cut_down(graph, run, cooling.first_size):
        progress.report(STAGE)
    graph.counters[WORK] = 0
    while (done := graph.counters[WORK]) < cooling.work:
        progress.report(STAGE, done / cooling.work)
        pairs = residual_graph.label_components(graph, candidates[: run.members[0]])
        _cool(graph, run, cooling, pairs)
    if run.numbers[_BEST_PAIRS] == np.inf:  # So short a run that it never met the right size.
        while _cut_down(graph, run, size):
            progress.check()
        run.best[:] = candidates[:size]
    pairs = residual_graph.label_components(graph, run.best)
    return ScoredGroup(frozenset(run.best.tolist()), pairs)


@lean_kernel
def _cut_down(graph: ResidualGraph, run: _Run, size: int) -> bool:
    """Shrinks the group towards `size` for one slice of work; returns whether to call it again.

    Each step restores the member that adds the fewest pairs, out of a random sample. Once the size
    is reached, the pairs that the next such member would add become the initial price.
    """
    pause = graph.counters[WORK] + _SLICE
    while graph.counters[WORK] < pause:
        cheapest, least = run.candidates[0], np.inf
        for _ in range(_TOURNAMENT if run.members[0] else 0):
            member = run.candidates[u64(random_below(run.rng, run.members[0]))]
            gained = residual_graph.try_restoring(graph, member, GONE)
            if gained < least:
                cheapest, least = member, gained
        if run.members[0] <= size:
            run.numbers[_PRICE] = least
            return False
        residual_graph.restore(graph, cheapest)
        _move_to(run, cheapest, run.members[0] - 1)
        run.members[0] -= 1
    return True


@lean_kernel
def _cool(graph: ResidualGraph, run: _Run, cooling: Cooling, pairs: float) -> None:
    """Anneals for one slice of work, updating the group, the price and the best group in `run`.

    `pairs` is what the current group leaves. Returns early if rounding calls for a recount of them.
    """
    numbers, size = run.numbers, len(run.best)
    numbers[_PAIRS], peak = pairs, 0.0
    pause = min(graph.counters[WORK] + _SLICE, cooling.work)
    while graph.counters[WORK] < pause:
        done = graph.counters[WORK] / cooling.work
        heat = cooling.first_heat * (cooling.last_heat / cooling.first_heat) ** done
        temperature = heat * max(abs(numbers[_PRICE]), run.least_price)
        target = size + int((cooling.first_size - size) * max(1 - done / _SHRINKING, 0.0))
        graph.counters[WORK] += _MOVES_PER_ROUND * _WORK_PER_MOVE
        surplus = 0
        for _ in range(_MOVES_PER_ROUND):
            peak = max(peak, abs(numbers[_PAIRS]))
            if peak > _MAX_CANCELLATION * abs(numbers[_PAIRS]):
                return
            if run.members[0] == size and numbers[_PAIRS] < numbers[_BEST_PAIRS]:
                numbers[_BEST_PAIRS] = numbers[_PAIRS]
                for place in range(size):
                    run.best[place] = run.candidates[place]
            if graph.counters[WORK] > pause + _SLICE:  # In a huge component, one move is long.
                return
            _propose(graph, run, temperature, run.members[0] - target)
            surplus += run.members[0] - target
        # The price should not change much before most members have been asked to leave.
        speed = _PRICE_SPEED * _MOVES_PER_ROUND / (run.members[0] + _MOVES_PER_ROUND)
        numbers[_PRICE] += speed * temperature * _clamped(surplus / _MOVES_PER_ROUND)


@inlined
def _propose(graph: ResidualGraph, run: _Run, temperature: float, surplus: int) -> None:
    """Picks a random move, and makes it if the Metropolis rule accepts it.

    `surplus` is the number of members above the target size, and is negative below it.
    """
    kind, members = random_below(run.rng, _REMOVALS + _SLIDES + _RESTORALS), run.members[0]
    allowed = temperature * _SLACKS[u64(random_below(run.rng, len(_SLACKS)))]
    to_remove = to_restore = GONE
    if kind < _REMOVALS:  # A removal, which has to save more pairs than the price.
        if members == len(run.candidates):
            return
        to_remove = run.candidates[
            u64(members + random_below(run.rng, len(run.candidates) - members))
        ]
        allowed -= run.numbers[_PRICE] + temperature * _PULL * _clamped(surplus + 0.5)
        if -run.losses[u64(to_remove)] > allowed and random_below(run.rng, _RETRY_ONE_IN):
            return
    elif members == 0:
        return
    else:
        to_restore = run.candidates[u64(random_below(run.rng, members))]
        if kind >= _REMOVALS + _SLIDES:  # A restoral, which earns the price back.
            allowed += run.numbers[_PRICE] + temperature * _PULL * _clamped(surplus - 0.5)
        else:  # A slide, which keeps the size.
            to_remove = _slide_from(graph, run, to_restore)
            if to_remove == GONE:
                return
    lost = gained = 0.0
    if to_remove != GONE:
        lost = run.losses[u64(to_remove)] = residual_graph.try_removing(graph, to_remove)
    if to_restore != GONE:
        gained = residual_graph.try_restoring(graph, to_restore, to_remove)
    if gained - lost > allowed:
        return
    run.numbers[_PAIRS] += gained - lost
    if to_remove != GONE:
        residual_graph.remove(graph, to_remove)
        _move_to(run, to_remove, run.members[0])
        run.members[0] += 1
    if to_restore != GONE:
        residual_graph.restore(graph, to_restore)
        _move_to(run, to_restore, run.members[0] - 1)
        run.members[0] -= 1
        run.losses[u64(to_restore)] = gained


@inlined
def _slide_from(graph: ResidualGraph, run: _Run, member: int) -> int:
    """Returns a random neighbour to remove in the member's place, or GONE for none.

    A slide seldom helps unless the member has only one tie into that neighbour's component. So with
    k such ties, the neighbour is returned with probability 1/k.
    """
    first, end = graph.starts[u64(member)], graph.starts[u64(member + 1)]
    if first == end:
        return GONE
    other: int = graph.neighbours[u64(first + random_below(run.rng, end - first))]
    if run.places[u64(other)] < run.members[0]:  # It is a member, or is not removable.
        return GONE
    ties_into_component = 0
    for tie in residual_graph.ties_of(graph, member):
        ties_into_component += (
            graph.labels[u64(graph.neighbours[u64(tie)])] == graph.labels[u64(other)]
        )
    return other if random_below(run.rng, ties_into_component) == 0 else GONE


@inlined
def _clamped(surplus: float) -> float:
    """Clamps the number of members too many to ±_MAX_PULL."""
    return max(-_MAX_PULL, min(surplus, _MAX_PULL))


@inlined
def _move_to(run: _Run, vertex: int, place: int) -> None:
    """Moves the vertex to index `place` of `run.candidates` by a swap, and updates `run.places`."""
    other, old_place = run.candidates[place], run.places[vertex]
    run.candidates[place], run.candidates[old_place] = vertex, other
    run.places[vertex], run.places[other] = place, old_place
