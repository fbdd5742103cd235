"""Improves one group to remove by simulated annealing, a vertex at a time.

There are three moves: remove a vertex, restore one, and slide, which restores one and removes a
neighbour of it. A slide shifts a cut sideways.

The group's size is not fixed. Each member costs a price, in pairs, so a removal is worth making if
it loses more pairs than that. The price rises while the group is too large and falls while it is
too small, and so settles at what one more member is worth. The temperature is a share of the price,
which fits it to any network and any scale of weights. Only groups of the right size are recorded.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shapley_gui.engine.indexing import at
from shapley_gui.engine.removal.pieces import (
    GONE,
    WORK,
    Pieces,
    label_pieces,
    make_pieces,
    remove,
    restore,
    ties_of,
    try_removing,
    try_restoring,
)
from shapley_gui.engine.sampling.draws import Dice, roll
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Bools, Floats, Ints, Network
from shapley_gui.progress import Progress

STAGE = "Searching for the best group"

_SLICE = 3_000_000
_MOVES_A_ROUND, _WORK_PER_MOVE = 64, 4
_REMOVALS, _SLIDES, _RESTORALS = 9, 9, 2
"""How often each move is proposed."""
_SECOND_LOOK = 32
"""A removal that lost too few pairs when it was last tried is tried again once in so many times."""
_TOURNAMENT = 48
"""While the group is cut down to size, the cheapest of so many members is restored."""
_PULL, _MOST_PULL = 0.5, 3.0
"""Each member too many, up to the second number, adds this many temperatures to the price."""
_PRICE_SPEED = 0.5
_SHRINKING = 0.6
"""The share of a run in which a group that starts larger comes down to size."""
_MOST_CANCELLATION = 1e6
"""Pairs are counted anew once they are this far below their peak, whose rounding they carry."""
_SLACKS = -np.log((np.arange(4096) + 0.5) / 4096)
"""Quantiles of the exponential distribution: by how many temperatures a move may be uphill."""
_PAIRS, _PRICE, _FEWEST = range(3)


class Cooling(NamedTuple):
    work: float
    first_size: int
    """The start is cut down to this size greedily, and from there on by the price."""
    first_heat: float
    last_heat: float
    """Temperatures, as shares of the price."""


@dataclass(frozen=True)
class Annealed:
    group: frozenset[int]
    pairs: float


class _Run(NamedTuple):
    candidates: Ints
    """Those who may go, the members first."""
    places: Ints
    """By vertex: where it is among them, or -1."""
    members: Ints
    """One cell: how many there are."""
    losses: Floats
    """By vertex: the pairs that its removal lost when it was last tried."""
    best: Ints
    numbers: Floats
    dice: Dice
    least_price: float


def anneal(
    network: Network,
    may_go: Bools,
    start: Sequence[int],
    size: int,
    cooling: Cooling,
    seed: int,
    progress: Progress,
) -> Annealed:
    """The best group of `size` that a run from `start`, which is no smaller, comes across."""
    candidates = np.concatenate([start, np.setdiff1d(np.flatnonzero(may_go), start)])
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
    pieces = make_pieces(network)
    label_pieces(pieces, candidates[: len(start)])
    while _cut_down(pieces, run, cooling.first_size):
        progress.report(STAGE)
    pieces.counters[WORK] = 0
    while (done := pieces.counters[WORK]) < cooling.work:
        progress.report(STAGE, done / cooling.work)
        pairs = label_pieces(pieces, candidates[: run.members[0]])
        _cool(pieces, run, cooling, pairs)
    if run.numbers[_FEWEST] == np.inf:  # So short a run that it never met the right size.
        while _cut_down(pieces, run, size):
            progress.check()
        run.best[:] = candidates[:size]
    pairs = label_pieces(pieces, run.best)
    return Annealed(frozenset(run.best.tolist()), pairs)


@lean_kernel
def _cut_down(pieces: Pieces, run: _Run, size: int) -> bool:
    """Restores cheap members for a slice of work; returns whether there are still too many.

    At the end the cheapest member gives a first guess at the price.
    """
    pause = pieces.counters[WORK] + _SLICE
    while pieces.counters[WORK] < pause:
        cheapest, least = run.candidates[0], np.inf
        for _ in range(_TOURNAMENT if run.members[0] else 0):
            member = run.candidates[at(roll(run.dice, run.members[0]))]
            gained = try_restoring(pieces, member, GONE)
            if gained < least:
                cheapest, least = member, gained
        if run.members[0] <= size:
            run.numbers[_PRICE] = least
            return False
        restore(pieces, cheapest)
        _move_to(run, cheapest, run.members[0] - 1)
        run.members[0] -= 1
    return True


@lean_kernel
def _cool(pieces: Pieces, run: _Run, cooling: Cooling, pairs: float) -> None:
    """Does a slice of the run, or less if `pairs` has to be counted anew."""
    numbers, size = run.numbers, len(run.best)
    numbers[_PAIRS], peak = pairs, 0.0
    pause = min(pieces.counters[WORK] + _SLICE, cooling.work)
    while pieces.counters[WORK] < pause:
        done = pieces.counters[WORK] / cooling.work
        heat = cooling.first_heat * (cooling.last_heat / cooling.first_heat) ** done
        temperature = heat * max(abs(numbers[_PRICE]), run.least_price)
        target = size + int((cooling.first_size - size) * max(1 - done / _SHRINKING, 0.0))
        pieces.counters[WORK] += _MOVES_A_ROUND * _WORK_PER_MOVE
        surplus = 0
        for _ in range(_MOVES_A_ROUND):
            peak = max(peak, abs(numbers[_PAIRS]))
            if peak > _MOST_CANCELLATION * abs(numbers[_PAIRS]):
                return
            if run.members[0] == size and numbers[_PAIRS] < numbers[_FEWEST]:
                numbers[_FEWEST] = numbers[_PAIRS]
                for place in range(size):
                    run.best[place] = run.candidates[place]
            if pieces.counters[WORK] > pause + _SLICE:  # In a huge piece, one move is long.
                return
            _propose(pieces, run, temperature, run.members[0] - target)
            surplus += run.members[0] - target
        # The price should not change much before most members have been asked to leave.
        speed = _PRICE_SPEED * _MOVES_A_ROUND / (run.members[0] + _MOVES_A_ROUND)
        numbers[_PRICE] += speed * temperature * _limited(surplus / _MOVES_A_ROUND)


@inlined
def _propose(pieces: Pieces, run: _Run, temperature: float, surplus: int) -> None:
    """Picks a random move, and makes it if it is downhill or not too far uphill."""
    kind, members = roll(run.dice, _REMOVALS + _SLIDES + _RESTORALS), run.members[0]
    allowed = temperature * _SLACKS[at(roll(run.dice, len(_SLACKS)))]
    leaver = returner = GONE
    if kind < _REMOVALS:
        if members == len(run.candidates):
            return
        leaver = run.candidates[at(members + roll(run.dice, len(run.candidates) - members))]
        allowed -= run.numbers[_PRICE] + temperature * _PULL * _limited(surplus + 0.5)
        if -run.losses[at(leaver)] > allowed and roll(run.dice, _SECOND_LOOK):
            return
    elif members == 0:
        return
    else:
        returner = run.candidates[at(roll(run.dice, members))]
        if kind >= _REMOVALS + _SLIDES:
            allowed += run.numbers[_PRICE] + temperature * _PULL * _limited(surplus - 0.5)
        else:
            leaver = _slide_from(pieces, run, returner)
            if leaver == GONE:
                return
    lost = gained = 0.0
    if leaver != GONE:
        lost = run.losses[at(leaver)] = try_removing(pieces, leaver)
    if returner != GONE:
        gained = try_restoring(pieces, returner, leaver)
    if gained - lost > allowed:
        return
    run.numbers[_PAIRS] += gained - lost
    if leaver != GONE:
        remove(pieces, leaver)
        _move_to(run, leaver, run.members[0])
        run.members[0] += 1
    if returner != GONE:
        restore(pieces, returner)
        _move_to(run, returner, run.members[0] - 1)
        run.members[0] -= 1
        run.losses[at(returner)] = gained


@inlined
def _slide_from(pieces: Pieces, run: _Run, member: int) -> int:
    """A random neighbour to remove in the member's place, or GONE.

    It seldom helps unless it is the member's only tie into its piece, so others are often let go.
    """
    first, end = pieces.starts[at(member)], pieces.starts[at(member + 1)]
    if first == end:
        return GONE
    other: int = pieces.neighbours[at(first + roll(run.dice, end - first))]
    if run.places[at(other)] < run.members[0]:  # It is a member, or may not go.
        return GONE
    ties_into_piece = 0
    for tie in ties_of(pieces, member):
        ties_into_piece += pieces.labels[at(pieces.neighbours[at(tie)])] == pieces.labels[at(other)]
    return other if roll(run.dice, ties_into_piece) == 0 else GONE


@inlined
def _limited(surplus: float) -> float:
    return max(-_MOST_PULL, min(surplus, _MOST_PULL))


@inlined
def _move_to(run: _Run, vertex: int, place: int) -> None:
    """Swaps the vertex with the candidate at this place."""
    other, old_place = run.candidates[place], run.places[vertex]
    run.candidates[place], run.candidates[old_place] = vertex, other
    run.places[vertex], run.places[other] = place, old_place
