"""Finds the group whose removal leaves the fewest connected pairs, by a search and two proofs.

The search is simulated annealing. One proof is a dynamic programme on a tree decomposition ("the
tree"), which needs a bound: the pairs that a known group leaves. The other tries every group.

A short search gives a bound. With it the tree gets a first try, and then every group is tried if
that is affordable. Failing both, a long search follows, and if that finds a better bound the tree
gets a second try. Work is counted in steps and not in time, so a seed gives the same answer on any
number of cores.

A group is a sequence of vertices, and is proved if it is known to be optimal for its size. To fill
a group is to add members greedily up to a size. A curve is a list of groups, indexed by their size.
`counter.count(group)` is the exact weight of the pairs left, so lower is better.
"""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from math import comb
from typing import NamedTuple

import numpy as np

from shapley_gui.decomposition.find import Candidate, find_elimination
from shapley_gui.engine.circuit.products import BudgetExceeded
from shapley_gui.engine.removal.annealing import Cooling, anneal
from shapley_gui.engine.removal.proof import TreeProof
from shapley_gui.engine.removal.search import search
from shapley_gui.network import Bools
from shapley_gui.progress import Progress
from shapley_gui.questions.every_group import best_of_all
from shapley_gui.questions.pair_count import PairCounter
from shapley_gui.questions.swaps import SwapSearch

# A core does some 130 million of the search's steps a second, 70 million of the tree's, and 250
# million of those that try every group. A pass walks the whole network once for each member.
_SHORT_SEARCH_PASSES, _MAX_SHORT_SEARCH = 40, 30_000_000
_LONG_SEARCH_PASSES, _MAX_LONG_SEARCH = 8000, 650_000_000
_FIRST_TREE, _SECOND_TREE, _EVERY_GROUP = 40_000_000, 80_000_000, 2_500_000_000  # The proofs' work.
_MIN_TREE_WORK, _TREE_PER_EVERY_GROUP = 1_000_000, 0.15
"""The tree gets no more time than trying every group would take, but always this much work."""
_MAX_SUBSETS_PER_STEP = 1000
"""The tree is not tried if its widest bag has more subsets than this per step of its budget."""
_MIN_BOUND = 1e-280  # Below it, pairs that count could vanish in floats.
_PASSES_BETWEEN_ANSWERS = 100
"""Describing an answer takes a few passes, which should stay a small part of the search."""

_CURVE_TREE, _CURVE_TREE_PER_RUN, _CURVE_EVERY_GROUP = 100_000_000, 30_000_000, 50_000_000
"""Work budgets for the curve: all runs on the tree, one run, and trying every group of a size."""
_CURVE_BOUND_PASSES, _MAX_CURVE_BOUNDS = 3, 20_000_000
_CURVE_SEARCH_PASSES, _MAX_CURVE_SEARCH = 200, 150_000_000
"""The curve's annealing before the proofs (BOUND) and after them (SEARCH): the passes for each
size, and the work budget for all sizes together."""
_CURVE_TEMPERATURES = 0.15, 0.04  # The first and the last relative temperature.
_SHARED_BOUND_FACTOR = 1.6
"""One run on the tree proves all sizes whose bounds lie within this factor."""

Group = Sequence[int]


class Proof(Enum):
    """Why no other group of the same size leaves fewer pairs."""

    NO_PAIRS = auto()
    TREE = auto()
    EVERY_GROUP = auto()


class ChosenGroup(NamedTuple):
    group: tuple[int, ...]  # Those with the most ties first.
    spare: set[int]  # Members who can all be dropped from the group with no loss.
    replaceable: set[int]  # Other members, for each of whom some outsider would do as well.
    proof: Proof | None = None


class GroupFinder:
    """Finds best groups of any size in one network, among the vertices marked `removable`.

    `effort` multiplies the work budgets.
    """

    def __init__(self, counter: PairCounter, removable: Bools, seed: int, effort: float) -> None:
        self.counter, self.removable, self.effort = counter, removable, effort
        self._network = network = counter.network
        self._random = np.random.default_rng(seed)
        self._traversal_steps = network.size + 2 * len(network.ties)  # To walk the network once.
        self._has_negative_weights = bool((network.weights < 0).any())
        self._candidate: Candidate | None = None
        self._tree: TreeProof | None = None
        self._tree_work = 0  # What all runs on the tree have taken.

    def improving_groups(
        self, start: Group, size: int, progress: Progress
    ) -> Iterator[ChosenGroup]:
        """Yields successively better groups of `size`, beginning with `start` filled greedily.

        If a proof succeeds, the last one yielded carries it.
        """
        one_pass = size * self._traversal_steps
        short = min(_SHORT_SEARCH_PASSES * one_pass, _MAX_SHORT_SEARCH)
        greedy, share = self._swaps(progress).filled(start, size), progress.part(0, 0.02)
        groups = [greedy, *(group for _, group in self._search(greedy, short, share))]
        yield (found := self.settled(min(groups, key=self.counter.count), progress))
        proved = self._first_proof(found.group, progress.part(0.02, 0.3))
        if proved is None:
            long = self.effort * min(_LONG_SEARCH_PASSES * one_pass, _MAX_LONG_SEARCH)
            reported = 0.0
            for done, group in self._search(found.group, long, progress.part(0.3, 0.85)):
                is_due = done == long or done >= reported + _PASSES_BETWEEN_ANSWERS * one_pass
                if is_due and self.counter.count(group) < self.counter.count(found.group):
                    reported = done
                    yield (found := self.settled(group, progress))
            if reported:  # With the same bound, the tree would hardly get further.
                work = self.effort * _SECOND_TREE
                proved = self._tree_proof(found.group, work, progress.part(0.85, 1))
        if proved is not None:
            # Of equally good groups, the one that the user has been looking at stays.
            if self.counter.count(proved[0]) < self.counter.count(found.group):
                found = self.settled(proved[0], progress)
            yield found._replace(proof=proved[1])

    def settled(self, group: Group, progress: Progress) -> ChosenGroup:
        """Swaps members for outsiders until no swap helps, and finds the dispensable members."""
        swaps, degrees = self._swaps(progress), self._network.degrees
        group, replaceable = swaps.settled(group)
        group.sort(key=lambda vertex: (-degrees[vertex], vertex))
        spare = swaps.spare(group)
        return ChosenGroup(tuple(group), spare, replaceable - spare)

    def best_of_each_size(
        self, best: Group, curves: Sequence[Sequence[Group]], progress: Progress
    ) -> tuple[list[Group], set[int]]:
        """Returns (a curve from size 0 to that of `best`, the smaller sizes that are proved).

        No group is worse than that of its size on any of `curves`, or than the previous one filled.
        """
        swaps, count = self._swaps(progress), self.counter.count
        groups: list[Group] = [()]
        greedy = swaps.filled((), len(best) - 1)
        for size in range(1, len(best) + 1):
            progress.check()
            own = greedy[:size] if size < len(best) else best
            groups.append(min([own, *(curve[size] for curve in curves)], key=count))
        sizes = list(range(1, len(best)))
        self._improve(groups, sizes, _CURVE_BOUND_PASSES, _MAX_CURVE_BOUNDS, progress.part(0, 0.1))
        proved = self._prove_smaller(groups, progress.part(0.1, 0.5))
        sizes = [size for size in sizes if size not in proved]
        passes, max_work = self.effort * _CURVE_SEARCH_PASSES, self.effort * _MAX_CURVE_SEARCH
        self._improve(groups, sizes, passes, max_work, progress.part(0.5, 1))
        for size in [*sizes, len(best)]:
            groups[size] = min(groups[size], swaps.filled(groups[size - 1], size), key=count)
        return groups, proved

    def _swaps(self, progress: Progress) -> SwapSearch:
        return SwapSearch(self.counter, self.removable, progress)

    def _leaves_nothing(self, group: Group) -> bool:
        """Whether the group leaves no pair that counts, so that none can do better."""
        return not self._has_negative_weights and self.counter.count(group) == 0

    def _search(
        self, start: Group, work: float, progress: Progress
    ) -> Iterator[tuple[float, Group]]:
        """Anneals from `start` for `work` steps, and yields (the steps done, the best group).

        It stops early at a group that leaves no pair. It yields nothing if `start` is such a group
        or has one member.
        """
        if len(start) == 1 or self._leaves_nothing(start):  # Filling tries every group of one.
            return
        found = search(self._network, self.removable, start, work, self._random, progress)
        for done, group in found:
            if self._leaves_nothing(group):
                yield work, group
                return
            yield done, group

    def _first_proof(self, best: Group, progress: Progress) -> tuple[Group, Proof] | None:
        """Returns (an optimal group of the size of `best`, its proof); None if over budget.

        It tries the tree first, and then every group.
        """
        size, work = len(best), self.effort * _FIRST_TREE
        trying_all = min(
            comb(int(self.removable.sum()), size - 1) * self._traversal_steps, _EVERY_GROUP
        )
        if trying_all < _EVERY_GROUP:
            work = min(work, max(_TREE_PER_EVERY_GROUP * trying_all, _MIN_TREE_WORK))
        if proved := self._tree_proof(best, work, progress.part(0, 0.2)):
            return proved
        work = self.effort * _EVERY_GROUP
        group = best_of_all(self.counter, self.removable, size, work, progress.part(0.2, 1))
        return (group, Proof.EVERY_GROUP) if group else None

    def _tree_proof(
        self, best: Group, work: float, progress: Progress
    ) -> tuple[Group, Proof] | None:
        """Returns (an optimal group of the size of `best`, its proof); None if the tree fails.

        If `best` leaves no pair, it is optimal without the tree.
        """
        if self._leaves_nothing(best):
            return best, Proof.NO_PAIRS
        groups = self._on_tree(best, len(best), work, progress) if len(best) > 1 else None
        return None if groups is None else (self._best_among(best, groups, progress), Proof.TREE)

    def _on_tree(
        self, known: Group, size: int, work: float, progress: Progress
    ) -> list[list[int]] | None:
        """Returns an optimal group for each size up to `size` at which one beats `known`.

        Returns None if the tree cannot decide that: a weight is negative, the bound is tiny, the
        decomposition is too wide, or `work` runs out. Builds the tree on first use, and adds the
        steps taken to `_tree_work`.
        """
        bound = self.counter.in_floats(known)
        if self._has_negative_weights or bound < _MIN_BOUND:
            return None
        if self._candidate is None:
            start = progress.part(0, 0)
            self._candidate = find_elimination(self._network, None, start, is_quick=True)
        candidate, bag = self._candidate, self._candidate.elimination.width + 1
        if (
            candidate.colouring is None
            or comb(bag, min(size, bag // 2)) > _MAX_SUBSETS_PER_STEP * work
        ):
            return None
        self._tree = self._tree or TreeProof(self._network, self.removable, candidate, progress)
        try:
            return self._tree.groups_below(bound, size, work, progress)
        except BudgetExceeded:
            return None
        finally:
            self._tree_work += self._tree.work

    def _best_among(self, known: Group, groups: Sequence[Group], progress: Progress) -> Group:
        """Returns the best of `known` and those `groups` that are no larger, filled to its size."""
        best, fewest = known, self.counter.count(known)
        for group in groups:
            progress.check()
            if len(group) <= len(known) and (pairs := self.counter.count(group)) < fewest:
                best, fewest = group, pairs
        return self._swaps(progress).filled(best, len(known))

    def _prove_smaller(self, groups: list[Group], progress: Progress) -> set[int]:
        """Replaces groups[size] by optimal ones in place, from size 1 up, while the budget lasts.

        It uses the tree first, and then tries every group. The last group is left alone. Returns
        the sizes that are proved.
        """
        pairs = [self.counter.in_floats(group) for group in groups]
        size, end = 1, len(groups) - 1
        limit = self._tree_work + self.effort * _CURVE_TREE
        while size < end and self._tree_work < limit:
            last, share = size, progress.part(size / end, size / end)
            while last + 1 < end and pairs[size] <= _SHARED_BOUND_FACTOR * pairs[last + 1]:
                last += 1
            bound = max(groups[size : last + 1], key=self.counter.count)
            found = self._on_tree(bound, last, self.effort * _CURVE_TREE_PER_RUN, share)
            if found is None:
                break
            for each in range(size, last + 1):
                groups[each] = self._best_among(groups[each], found, share)
            size = last + 1
        while size < end and not self._leaves_nothing(groups[size]):
            work, share = self.effort * _CURVE_EVERY_GROUP, progress.part(size / end, size / end)
            if not (group := best_of_all(self.counter, self.removable, size, work, share)):
                break
            groups[size], size = min(groups[size], group, key=self.counter.count), size + 1
        return {each for each in range(1, end) if each < size or self._leaves_nothing(groups[each])}

    def _improve(
        self,
        groups: list[Group],
        sizes: list[int],
        passes: float,
        max_work: float,
        progress: Progress,
    ) -> None:
        """Improves groups[size] in place for these sizes, by annealing from groups[size + 1].

        The largest comes first. Each gets `passes` passes, but at most an equal share of
        `max_work`.
        """
        for size, share in progress.split(sizes[::-1]):
            work = min(passes * size * self._traversal_steps, max_work / len(sizes))
            cooling = Cooling(work, size, *_CURVE_TEMPERATURES)
            start, seed = groups[size + 1], int(self._random.integers(1 << 63))
            found = anneal(self._network, self.removable, start, size, cooling, seed, share)
            groups[size] = min(groups[size], sorted(found.group), key=self.counter.count)
