"""Searches for the tree decomposition whose tables will be smallest."""

from dataclasses import dataclass
from math import inf, sqrt
from random import Random

import numpy as np

from shapley_gui.decomposition.colouring import Colouring, colour_bags
from shapley_gui.decomposition.cost import Cost, estimate_cost
from shapley_gui.decomposition.elimination import STAGE, Elimination, Preference, eliminate
from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.kernels import announce_compiling
from shapley_gui.network import Floats, Network
from shapley_gui.progress import SILENT, Progress

# Work is counted in the elimination's own steps, of which a core does some 50 million a second.
_WORK_PER_CANDIDATE = 20_000
_MOST_SEARCH_WORK = 40_000_000
_WORK_FOR_A_GOOD_PICTURE = 1_500_000
_BY_FILL, _BY_DEGREE = 0.01, 100.0
_HOPELESS_PRODUCTS = 1e13
_PRICE_OF_WIDTH = 1.3
"""Of two decompositions that cost about the same, the narrower is the better to look at."""


@dataclass(frozen=True, eq=False)
class Candidate:
    elimination: Elimination
    colouring: Colouring | None
    cost: Cost

    @property
    def rank(self) -> tuple[float, int]:
        width = self.elimination.width
        return self.cost.products * _PRICE_OF_WIDTH ** min(width, 100), width


def find_decomposition(network: Network, progress: Progress = SILENT) -> TreeDecomposition:
    """One tree in which no bag contains a neighbour. A network always gives the same one."""
    return find_elimination(network, None, progress).elimination.decomposition(progress)


def find_elimination(
    network: Network, within: TreeDecomposition | None, progress: Progress
) -> Candidate:
    """The cheapest of some greedy orders; given `within`, of those whose bags lie in its bags."""
    random = Random(0)
    tiers = np.zeros(network.size) if within is None else _tiers(network, within)
    with announce_compiling(progress) as progress:
        progress.report(STAGE)
        share = min(1.0, 30 * (len(network.ties) + network.size) / _MOST_SEARCH_WORK)
        plain = Preference(tiers, np.ones(network.size), _BY_FILL)
        best = _candidate(network, plain, progress.part(0, share))
        spent = step = best.elimination.work + _WORK_PER_CANDIDATE
        preference = plain._replace(slope=_BY_DEGREE)
        while spent + step <= (allowed := _work_worth_spending(best)):
            share = max(share, spent / allowed)
            other = _candidate(network, preference, progress.part(share, share))
            best = min(best, other, key=lambda candidate: candidate.rank)
            spent += other.elimination.work + _WORK_PER_CANDIDATE
            preference = _perturbed(tiers, random)
            progress.report(STAGE, share)
    return best


def _candidate(network: Network, preference: Preference, progress: Progress) -> Candidate:
    elimination = eliminate(network, preference, progress)
    colouring = colour_bags(elimination)
    cost = Cost(inf, inf) if colouring is None else estimate_cost(colouring)
    return Candidate(elimination, colouring, cost)


def _work_worth_spending(best: Candidate) -> float:
    """A share of what computing the values on the best order so far would take."""
    size, products = len(best.elimination.order), best.cost.products
    if best.elimination.width <= 2 or best.elimination.width == size - 1:
        return 0
    picture = min(_WORK_FOR_A_GOOD_PICTURE, 1000 * size * size)
    if products > _HOPELESS_PRODUCTS:
        return 10 * picture
    return min(picture + products * (2 + 0.1 * sqrt(size)), _MOST_SEARCH_WORK)


def _perturbed(tiers: Floats, random: Random) -> Preference:
    noise = np.frombuffer(random.randbytes(4 * len(tiers)), dtype="<u2").reshape(2, -1) / 65536
    return Preference(
        tiers + noise[0] * random.choice((0.5, 1.5, 3.0)),
        1 + noise[1] * random.choice((0.0, 0.3, 1.0)),
        random.choice((-0.5, _BY_FILL, _BY_FILL, 1.0, _BY_DEGREE)),
    )


def _tiers(network: Network, decomposition: TreeDecomposition) -> Floats:
    """Biases, larger than any fill, that eliminate from the leaves of the tree to its root."""
    bags = decomposition.bags
    order, _ = decomposition.walk(max(range(len(bags)), key=lambda b: len(bags[b]), default=0))
    tiers = [0.0] * network.size
    for tier, position in enumerate(reversed(order)):
        for vertex in bags[position]:
            tiers[vertex] = tier * 1e5
    return np.array(tiers, dtype=np.float64)
