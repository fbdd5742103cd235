"""A memetic search for the group whose removal leaves the fewest connected pairs.

It keeps a population of groups (sets of vertices to remove), each improved by a run of simulated
annealing. A founder is a run of the first generation. It starts with everyone removed, and restores
those who reconnect the fewest pairs, so that it begins with even components. A child starts with
the members of both its parents, and so with the cuts of both. Early runs are short, to find good
cuts; later ones are long, to perfect the best. A heat is a temperature relative to the price: the
pairs that one more removal is worth.

Work is counted in visits to an edge and never read from a clock, and a generation does not depend
on the number of cores. So the same seed gives the same result.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import sqrt
from operator import call

import numpy as np

from shapley_gui.engine import machine
from shapley_gui.engine.removal.annealing import Cooling, ScoredGroup, anneal
from shapley_gui.network import Bools, Network
from shapley_gui.progress import Progress

_Run = Callable[[Progress], ScoredGroup]
_Heats = tuple[float, float, float]  # The range of a run's first heat, and its last heat.

_CHILDREN = 4  # In each generation.
_POPULATION_FACTOR = 0.16
"""The first population is this times the square root of the traversals that the work allows."""
_LAST_POPULATION = 3  # The population shrinks to this.
_GENERATIONS_PER_FOUNDER = 0.5
_FOUNDERS_SHARE, _FINISH_SHARE = 0.25, 0.06  # Of the work.
_GROWTH = 30.0  # The last generation gets this many times the work of the first.
_FOUNDER_OVERSIZE, _CHILD_OVERSIZE = 0.4, 0.6
"""A run starts too large by up to this share of the size, or of what the second parent adds. That
favours more and smaller components, which are easier to unite than large ones are to split."""
_FOUNDER_HEATS, _CHILD_HEATS = (0.2, 0.2, 0.06), (0.07, 0.22, 0.04)
_FINISH_HEATS = (0.07, 0.07, 0.015), (0.02, 0.02, 1e-6)
"""The best group gets two last runs. The colder is for gains far below the price, such as that of
shifting a cut along a chain."""
_MIN_DIFFERENCE = 0.1
"""Of two groups that differ in at most this share of their members, only the better is kept."""


def search(
    network: Network,
    removable: Bools,
    start: Sequence[int],
    work: float,
    random: np.random.Generator,
    progress: Progress,
) -> Iterator[tuple[float, list[int]]]:
    """After each generation, yields (the work done so far, the best group so far).

    Groups have as many vertices as `start`, a known group from which one founder begins.
    `removable` masks the vertices that may be in a group, and `work` is the total budget.
    """
    size, everyone = len(start), np.flatnonzero(removable).tolist()
    traversals = work / (network.size + 2 * len(network.ties))
    founders = 2 * max(1, round(_POPULATION_FACTOR * sqrt(traversals) / 2))
    generations = round(_GENERATIONS_PER_FOUNDER * founders)
    shares = np.geomspace(1, _GROWTH, generations)
    shares *= (1 - _FOUNDERS_SHARE - _FINISH_SHARE) / shares.sum()
    capacities = np.geomspace(max(founders, _LAST_POPULATION), _LAST_POPULATION, generations)
    population: list[ScoredGroup] = []

    def run(members: Sequence[int], oversize: float, share: float, heats: _Heats) -> _Run:
        """Returns an annealing run from `members`, not yet started, with this share of the work.

        Its initial size exceeds the wanted one by a random number of vertices up to `oversize`.
        """
        first_size = min(size + int(oversize * random.random()), len(members))
        cooling = Cooling(work * share, first_size, random.uniform(*heats[:2]), heats[2])
        seed = int(random.integers(1 << 63))
        return partial(anneal, network, removable, members, size, cooling, seed)

    def founder(members: Sequence[int]) -> _Run:
        """Returns a run of the first generation that starts from `members`."""
        return run(members, _FOUNDER_OVERSIZE * size, _FOUNDERS_SHARE / founders, _FOUNDER_HEATS)

    def child(share: float) -> _Run:
        """Returns a run from the union of two random groups, with this share of the work."""
        parents = random.permutation(len(population))[:2]
        members = sorted({member for each in parents for member in population[each].group})
        return run(members, _CHILD_OVERSIZE * (len(members) - size), share, _CHILD_HEATS)

    done = _FOUNDERS_SHARE
    runs = [founder(start), *(founder(everyone) for _ in range(founders - 1))]
    _admit(population, runs, progress.part(0, done))
    for share, capacity in zip(shares, capacities, strict=True):
        yield done * work, sorted(population[0].group)
        del population[round(capacity) :]
        runs = [child(share / _CHILDREN) for _ in range(_CHILDREN)]
        _admit(population, runs, progress.part(done, done + share))
        done += share
    best, share = sorted(population[0].group), _FINISH_SHARE / len(_FINISH_HEATS)
    runs = [run(best, 0, share, heats) for heats in _FINISH_HEATS]
    _admit(population, runs, progress.part(done, 1))
    yield work, sorted(population[0].group)


def _admit(population: list[ScoredGroup], runs: list[_Run], progress: Progress) -> None:
    """Executes the runs in parallel, and adds their groups to the population, kept best first.

    A new group replaces all that are nearly the same, unless one of them is better; it is then
    dropped.
    """
    for new in machine.parallel_map(call, runs, machine.core_count(), progress):
        max_difference = _MIN_DIFFERENCE * len(new.group)
        alike = [each for each in population if len(each.group - new.group) <= max_difference]
        if all(new.pairs <= each.pairs for each in alike):
            population[:] = [new, *(each for each in population if each not in alike)]
            population.sort(key=lambda each: each.pairs)
