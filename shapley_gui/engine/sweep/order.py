"""Searches for an order of the vertices that gives the sweep few states.

The sweep is a dynamic programme that decides the vertices one by one. At a cut between two places
in the order it has roughly 2^r states, where r is the rank over GF(2) of the ties across the cut. A
vertex's ties across a cut are hashed to a sketch: the exclusive or of a random 64-bit word for
each. That almost always preserves a rank well below 64.

The search starts from a greedy order and uses simulated annealing: it slides single vertices along,
and accepts a worse order less and less readily.
"""

from dataclasses import dataclass
from math import inf, log
from random import Random
from typing import NamedTuple

import numpy as np

from shapley_gui.kernels import inlined, lean_kernel, lowest_bit
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.progress import Progress

_STAGE = "Finding an order for the sweep"
_MAX_TO_ANNEAL = 1200  # Vertices. Annealing needs matrices of their number squared.
_PROMISING_STATES = 2.0**28
"""Between a benchmark that takes a second (2^21), and where all sparse ones failed (2^32)."""
_PROMISING_DENSITY = 0.2
"""Above this density, the rank greatly overestimates the states."""
_HOPELESS_STATES = 2.0**36  # Above this, even a sweep of minutes is not tried.
_MIN_STATES = 3_000  # Below this, annealing is needless.
_MAX_STATES = 2.0**50  # Above this, it is futile.
_MAX_UPHILL = 0.25  # A slide that has added this share of all states will not come down again.
_LONGEST_SLIDE = 16  # In places.
_QUICK_WORK, _THOROUGH_WORK = 20_000, 200_000
"""Moves times vertices, for one stage of cooling. The quick search takes some 20 ms in all."""
_COOLING_STEPS, _WARMEST, _COLDEST = 24, 0.05, 0.002  # Temperatures, as shares of all states.
_MAX_ATTEMPTS = 8
_STATES_PER_ATTEMPT = 200_000  # One more attempt pays only where the sweep has this many more.


@dataclass(frozen=True, eq=False)
class SweepOrder:
    """An order of the vertices, and what it suggests about the cost of the sweep."""

    vertices: Ints
    rank_states: float
    """The sum of 2^rank over the cuts; infinite where the network is too large to tell."""
    density: float
    """2m/n² for m ties and n vertices: about the share of all pairs that have a tie."""

    @property
    def is_promising(self) -> bool:
        """Whether the sweep is likely to finish within seconds after a thorough search for an
        order."""
        return self.rank_states < _PROMISING_STATES or self.density > _PROMISING_DENSITY

    @property
    def likely_least_products(self) -> float:
        """A likely lower bound on the sweep's multiplications, or 0 if none is known.

        On every sparse social network that was tried, there were more of them than `rank_states`.
        """
        is_reliable = self.density <= _PROMISING_DENSITY and self.rank_states < inf
        return self.rank_states if is_reliable else 0

    @property
    def is_hopeless(self) -> bool:
        """Whether there are too many states to retry a failed sweep with a longer time limit."""
        return self.rank_states > _HOPELESS_STATES


class _Cuts(NamedTuple):
    """An order that is being annealed, and the cost of each of its cuts."""

    order: Ints
    edge_hashes: Ints  # marks[v, u] is v's random word if the two are tied, or else 0.
    sketches: Ints  # sketches[k, u] stands for u's ties to order[k:].
    states: Floats  # 2^rank at the cut before each place.
    trial: Floats  # The same, as it would be after the slide that is being tried.
    rows: Ints  # Scratch space for finding a rank.


def find_order(network: Network, is_thorough: bool, progress: Progress) -> SweepOrder:
    """Returns a good order. Twins are best decided in a row, so they are ordered as one."""
    progress.report(_STAGE)
    classes = _twin_classes(network, progress)
    quotient = network.induced(np.array([members[0] for members in classes]))
    order, states = _greedy_order(quotient, progress), inf
    if quotient.size <= _MAX_TO_ANNEAL:
        order, states = _improve(quotient, order, is_thorough, progress)
    vertices = np.array([vertex for place in order.tolist() for vertex in classes[place]])
    return SweepOrder(vertices, states, 2 * len(network.ties) / network.size**2)


def _twin_classes(network: Network, progress: Progress) -> list[list[int]]:
    """Groups the vertices into classes of twins: the same neighbours, apart from each other."""
    classes: dict[bytes, list[int]] = {}
    found = []
    for vertex in range(network.size):
        progress.check()
        neighbours = network.neighbours(vertex)
        keys = neighbours.tobytes(), np.sort(np.append(neighbours, vertex)).tobytes()
        members = classes.get(keys[0]) or classes.get(keys[1]) or []
        if not members:
            found.append(members)
            classes.update(dict.fromkeys(keys, members))
        members.append(vertex)
    return found


def _greedy_order(network: Network, progress: Progress) -> Ints:
    """Returns the order that always takes the vertex with the largest share of neighbours placed.

    Of equals it takes the one with the fewest neighbours.
    """
    gain = 1 / np.maximum(network.degrees, 0.5)  # Avoids dividing by a degree of 0.
    score = gain / network.size
    order = np.empty(network.size, dtype=np.int64)
    for place in range(network.size):
        progress.check()
        order[place] = vertex = int(score.argmax())
        score[vertex] = -inf
        neighbours = network.neighbours(vertex)
        score[neighbours] += gain[neighbours]
    return order


def _improve(
    network: Network, start: Ints, is_thorough: bool, progress: Progress
) -> tuple[Ints, float]:
    """Returns (the best order that annealing from `start` finds, its total of states)."""
    attempts, work = (_MAX_ATTEMPTS, _THOROUGH_WORK) if is_thorough else (1, _QUICK_WORK)
    size, random = network.size, Random(0)
    words = np.frombuffer(random.randbytes(8 * size), dtype="<i8")
    edge_hashes = np.zeros((size, size), dtype=np.int64)
    for one, other in (network.ties.T, network.ties.T[::-1]):
        edge_hashes[one, other] = words[one]
    best = _cuts_of(start, edge_hashes)
    for attempt in range(attempts):
        states = best.states.sum()
        if states < _MIN_STATES + _STATES_PER_ATTEMPT * attempt or states > _MAX_STATES:
            break
        cuts = _cuts_of(start, edge_hashes)
        for stage, temperature in enumerate(np.geomspace(_WARMEST, _COLDEST, _COOLING_STEPS)):
            progress.report(_STAGE, (attempt + stage / _COOLING_STEPS) / attempts)
            moves = work // size
            draws = np.frombuffer(random.randbytes(8 * moves), dtype="<u4").reshape(2, -1) / 2**32
            _anneal(cuts, draws[0], draws[1], temperature)
        best = min(best, cuts, key=lambda found: found.states.sum())
    return best.order, float(best.states.sum())


def _cuts_of(order: Ints, edge_hashes: Ints) -> _Cuts:
    """Returns a copy of the order with its sketches and the states at each cut."""
    size = len(order)
    sketches = np.zeros((size + 1, size), dtype=np.int64)
    sketches[:size] = np.bitwise_xor.accumulate(edge_hashes[order[::-1]])[::-1]
    cuts = _Cuts(
        order.copy(),
        edge_hashes,
        sketches,
        np.ones(size + 1),
        np.ones(size + 1),
        np.empty_like(order),
    )
    _fill_states(cuts)
    return cuts


@lean_kernel
def _fill_states(cuts: _Cuts) -> None:
    """Fills in `cuts.states`."""
    for cut in range(1, len(cuts.order)):
        for place in range(cut):
            cuts.rows[place] = cuts.sketches[cut, cuts.order[place]]
        cuts.states[cut] = _two_to_the_rank(cuts.rows, cut)


@inlined
def _two_to_the_rank(rows: Ints, count: int) -> float:
    """Returns 2^rank of rows[:count], by Gaussian elimination, which overwrites them."""
    span = 1.0
    for last in range(count - 1, -1, -1):
        pivot = rows[last]
        if pivot:
            span *= 2
            bit = 1 << lowest_bit(pivot)
            for row in range(last):
                rows[row] ^= pivot if rows[row] & bit else 0
    return span


@lean_kernel
def _anneal(cuts: _Cuts, picks: Floats, chances: Floats, temperature: float) -> None:
    """Makes one move for each pick: slides a vertex, and leaves it at the best place it passed.

    The vertex stays put if that would add more states than a random allowance. `picks` and
    `chances` are uniform random numbers below 1.
    """
    size, total = len(cuts.order), 0.0
    for cut in range(size):
        total += cuts.states[cut]
    for move in range(len(picks)):
        pick = int(picks[move] * 2 * size)
        origin, direction = pick >> 1, 1 if pick & 1 else -1
        allowed = -temperature * log(1 - chances[move]) * total
        change, best_change, target = 0.0, allowed, origin
        end = min(max(origin + direction * (_LONGEST_SLIDE + 1), -1), size)
        for place in range(origin + direction, end, direction):
            cut = place if direction > 0 else place + 1
            cuts.trial[cut] = _states_after_passing(cuts, origin, place)
            change += cuts.trial[cut] - cuts.states[cut]
            if change <= best_change:
                best_change, target = change, place
            elif change > allowed + total * _MAX_UPHILL:
                break
        if target != origin:
            total += best_change
            _slide(cuts, origin, target, direction)


@inlined
def _states_after_passing(cuts: _Cuts, origin: int, place: int) -> float:
    """Returns the states at the cut that the vertex at `origin` crosses to get past `place`.

    The rows are the vertices to the left of that cut, with their sketches to the right of it.
    """
    mover = cuts.order[origin]
    old_cut = place + 1 if place > origin else place
    sketches, edge_hashes, rows = cuts.sketches[old_cut], cuts.edge_hashes[mover], cuts.rows
    for row in range(old_cut):
        rows[row] = sketches[cuts.order[row]] ^ edge_hashes[cuts.order[row]]
    if place > origin:  # The vertex moves to the right side, so its row goes.
        rows[origin] = 0
        return _two_to_the_rank(rows, old_cut)
    rows[old_cut] = sketches[mover]  # It moves to the left side, so it gets a row.
    return _two_to_the_rank(rows, old_cut + 1)


@inlined
def _slide(cuts: _Cuts, origin: int, target: int, direction: int) -> None:
    """Makes the move that was tried, and brings the cuts that it passes up to date."""
    mover, edge_hashes = cuts.order[origin], cuts.edge_hashes[cuts.order[origin]]
    for place in range(origin + direction, target + direction, direction):
        cut = place if direction > 0 else place + 1
        cuts.order[place - direction], cuts.order[place] = cuts.order[place], mover
        cuts.states[cut] = cuts.trial[cut]
        sketches, source = cuts.sketches[cut], cuts.sketches[cut + direction]
        for vertex in range(len(edge_hashes)):
            sketches[vertex] = source[vertex] ^ edge_hashes[vertex]
