"""Searches for the tree decomposition whose tables will be smallest.

It tries greedy elimination orders (least fill, least degree, and seeded random blends), and keeps
the one whose estimated cost is lowest. It stops by counts, never by a clock, so a network always
gives the same tree.

Cost is counted in products: the multiplications that computing the Shapley values on the tree would
take. The tree is also drawn for the user, so some work is spent on that picture even where the
values are cheap or out of reach.
"""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from random import Random

import numpy as np

from shapley_gui.decomposition.colouring import Colouring, colour_bags
from shapley_gui.decomposition.cost import Cost, estimate_cost
from shapley_gui.decomposition.elimination import STAGE, Elimination, Heuristic, eliminate
from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.kernels import announce_compiling
from shapley_gui.network import Floats, Network
from shapley_gui.progress import SILENT, Progress

# Work is counted in the elimination's own steps, of which a core does some 50 million a second.
_WORK_PER_CANDIDATE, _WORK_PER_VERTEX = 15_000, 60
_MAX_SEARCH_WORK, _MAX_QUICK_WORK = 40_000_000, 300_000
_WORK_FOR_A_GOOD_PICTURE = 1_500_000  # Spent even if the values are quick: a tree may be shown.
_PICTURE_WORK_PER_PAIR = 1000  # Caps that at this much for each pair of vertices.
_HOPELESS_PICTURE_FACTOR = 3  # Multiplies it where the values are out of reach anyway.
_WORK_PER_PRODUCT, _WORK_PER_PRODUCT_AND_POINT = 2, 0.1
"""The search may cost more where the values do: each product is run at some √n points."""
_FIRST_TRY_WORK_PER_ITEM = 30  # For each vertex and tie. It only sets the pace of the progress bar.
_TIER_BIAS = 1e5  # Larger than any fill.
_BY_FILL, _BY_DEGREE = 0.01, 100.0
"""Slopes of a `Heuristic` under which the other criterion only breaks ties."""
_HOPELESS_PRODUCTS = 1e13
"""No better order would bring such a tree within reach, so only the picture is searched for."""
_FRESH_TRIES, _FRESH_EVERY = 30, 4  # After 30, three tries in four vary the best so far.
_BIAS_NOISE, _STRETCH_NOISE = (0.5, 1.5, 3.0), (0.0, 0.3, 1.0)  # A fresh try draws one of each.
_MUTATED_VERTICES, _MUTATED_BIAS = (2, 4, 8), 3  # How many a variation changes, and how far.
_LATE_VERTICES_PER_WIDTH = 4  # The costly bags come from this many times the width, at the end.
_MAX_WORK_WITHOUT_GAIN, _CLEAR_GAIN = 5_000_000, 0.95
"""The search ends after this much work without lowering the cost below this share. That is some 100
tries on a social network of width 13 to 18, where hundreds more gained a few per cent."""
_WIDTH_PENALTY = 1.3
"""Multiplies the cost for each unit of width: at equal cost, a narrower tree is easier to read."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """An elimination order, the heuristic that found it, and the estimated cost of its tables."""

    heuristic: Heuristic
    elimination: Elimination
    colouring: Colouring | None  # The bags as bit sets; None if they are too large for that.
    cost: Cost

    @cached_property
    def cost_with_three_roles(self) -> Cost:
        """The cost for the game of connected pairs, whose tables are larger."""
        return estimate_cost(self.colouring, has_third_role=True)

    @property
    def price(self) -> tuple[float, int]:
        """The key by which candidates are compared: (products with a charge for width, width)."""
        width = self.elimination.width
        return self.cost.products * _WIDTH_PENALTY ** min(width, 100), width


def find_decomposition(network: Network, progress: Progress = SILENT) -> TreeDecomposition:
    """Returns the cheapest tree decomposition found. No bag is a subset of an adjacent one."""
    return find_elimination(network, None, progress).elimination.decomposition(progress)


def find_elimination(
    network: Network, within: TreeDecomposition | None, progress: Progress, is_quick: bool = False
) -> Candidate:
    """Tries greedy elimination orders until the work allowed is spent, and returns the cheapest.

    Given a decomposition `within`, each bag of the result lies inside one of its bags. `is_quick`
    allows only a few tries, for a network that is solved once and never drawn.
    """
    picture = min(_WORK_FOR_A_GOOD_PICTURE, _PICTURE_WORK_PER_PAIR * network.size**2)
    picture, most = (0, _MAX_QUICK_WORK) if is_quick else (picture, _MAX_SEARCH_WORK)
    random = Random(0)
    tiers = np.zeros(network.size) if within is None else _tiers(network, within)
    with announce_compiling(progress) as progress:
        progress.report(STAGE)
        first_work = _FIRST_TRY_WORK_PER_ITEM * (len(network.ties) + network.size)
        share = min(1.0, first_work / _MAX_SEARCH_WORK)
        plain = Heuristic(tiers, np.ones(network.size), _BY_FILL)
        best = _candidate(network, plain, progress.part(0, share))
        spent = step = _work_of(best)  # `step` is the expected work of one more try.
        heuristic, tries, since_gain = plain._replace(slope=_BY_DEGREE), 0, 0
        while spent + step <= (allowed := min(_work_worth_spending(best, picture), most)):
            if tries and since_gain + step > _MAX_WORK_WITHOUT_GAIN:
                break
            share = max(share, spent / allowed)
            other = _candidate(network, heuristic, progress.part(share, share))
            spent, tries = spent + _work_of(other), tries + 1
            since_gain = (
                0 if other.price[0] < _CLEAR_GAIN * best.price[0] else since_gain + _work_of(other)
            )
            best = min(best, other, key=lambda candidate: candidate.price)
            is_fresh = tries < _FRESH_TRIES or tries % _FRESH_EVERY == 0
            heuristic = _perturbed(tiers, random) if is_fresh else _mutated(best, random)
            progress.report(STAGE, share)
    return best


def _candidate(network: Network, heuristic: Heuristic, progress: Progress) -> Candidate:
    """Eliminates by one heuristic, and estimates the cost of the result."""
    elimination = eliminate(network, heuristic, progress)
    colouring = colour_bags(elimination)
    return Candidate(heuristic, elimination, colouring, estimate_cost(colouring))


def _work_of(candidate: Candidate) -> int:
    """Returns the work that making this candidate took."""
    elimination = candidate.elimination
    return elimination.work + _WORK_PER_CANDIDATE + _WORK_PER_VERTEX * len(elimination.order)


def _work_worth_spending(best: Candidate, picture: int) -> float:
    """Returns the total work that the search may take, given the best candidate so far.

    That is `picture`, the work allowed for a tree that is only drawn, plus a share of what
    computing the values on `best` would take. It is 0 if no order can be better.
    """
    size, products = len(best.elimination.order), best.cost.products
    # Greedy elimination is optimal up to width 2, and on a clique all orders are alike.
    if best.elimination.width <= 2 or best.elimination.width == size - 1:
        return 0
    if products > _HOPELESS_PRODUCTS:
        return _HOPELESS_PICTURE_FACTOR * picture
    return picture + products * (_WORK_PER_PRODUCT + _WORK_PER_PRODUCT_AND_POINT * sqrt(size))


def _perturbed(tiers: Floats, random: Random) -> Heuristic:
    """Returns a random blend of least fill and least degree, with `tiers` plus noise as bias."""
    noise = np.frombuffer(random.randbytes(4 * len(tiers)), dtype="<u2").reshape(2, -1) / 2**16
    return Heuristic(
        tiers + noise[0] * random.choice(_BIAS_NOISE),
        1 + noise[1] * random.choice(_STRETCH_NOISE),
        random.choice((-0.5, _BY_FILL, _BY_FILL, 1.0, _BY_DEGREE)),
    )


def _mutated(best: Candidate, random: Random) -> Heuristic:
    """Returns the best candidate's heuristic, randomly changed for a few vertices.

    They are drawn from the end of its order, where the costly bags are.
    """
    bias, stretch = best.heuristic.bias.copy(), best.heuristic.stretch.copy()
    late = best.elimination.order[-_LATE_VERTICES_PER_WIDTH * best.elimination.width :].tolist()
    for vertex in random.choices(late, k=random.choice(_MUTATED_VERTICES)):
        bias[vertex] += random.uniform(-_MUTATED_BIAS, _MUTATED_BIAS)
        stretch[vertex] *= 2 ** random.uniform(-1, 1)
    return Heuristic(bias, stretch, best.heuristic.slope)


def _tiers(network: Network, decomposition: TreeDecomposition) -> Floats:
    """Returns a bias for each vertex that forces elimination from the tree's leaves to its root.

    The root is the largest bag. A vertex's bias is set by its bag nearest the root.
    """
    bags = decomposition.bags
    order, _ = decomposition.walk(max(range(len(bags)), key=lambda b: len(bags[b]), default=0))
    tiers = [0.0] * network.size
    for tier, position in enumerate(reversed(order)):
        for vertex in bags[position]:
            tiers[vertex] = tier * _TIER_BIAS
    return np.array(tiers, dtype=np.float64)
