"""Local search on a group of people to remove, so that the fewest pairs stay connected.

It adds or swaps one member at a time. An outsider is a removable vertex that is not in the group.
One search for cut vertices gives every vertex's loss at once, in floats: the pairs that removing it
too would disconnect. Where rounding could matter, the exact `counter.count` of pairs left decides.
"""

from collections.abc import Sequence

import numpy as np

from shapley_gui.network import Bools
from shapley_gui.progress import Progress
from shapley_gui.questions.pair_count import PairCounter
from shapley_gui.ranking.cut_vertices import CutVertexSearch

_CLOSE_SHARE = 1e-6
"""An outsider whose loss is within this share of a member's is counted exactly."""
_MAX_COUNTED = 8  # The most outsiders that are counted exactly, of those that floats rate alike.


class SwapSearch:
    """Grows a group greedily, improves it by swaps, and finds the members it does not need."""

    def __init__(self, counter: PairCounter, removable: Bools, progress: Progress) -> None:
        self._counter, self._removable, self._progress = counter, removable, progress
        self._cut_search = CutVertexSearch(counter.network, removable)

    def filled(self, group: Sequence[int], size: int) -> list[int]:
        """Returns the group grown to `size`, each time by whoever disconnects the most pairs."""
        group = list(group)
        while len(group) < size:
            best = self._best_additions(group, group)
            group.append(best[0] if len(best) == 1 else self._best_by_exact_count(group, best)[1])
        return group

    def settled(self, group: Sequence[int]) -> tuple[list[int], set[int]]:
        """Swaps members for outsiders who do better, until none does.

        Returns (the group, the members in whose place some outsider would leave as many pairs).
        """
        group, pairs = list(group), self._counter.count(group)
        replaceable: set[int] = set()
        unchanged = 0 if len(group) < self._removable.sum() else len(group)
        # Rotate through the members until a whole round brings no swap.
        while unchanged < len(group):
            member, *others = group
            best, losses = self._best_additions(others, group), self._cut_search.losses
            tolerance = self._counter.rounding(others) + _CLOSE_SHARE * abs(losses[member])
            is_clearly_best = losses[member] - losses[best[0]] > tolerance
            left, outsider = (
                (pairs + 1, member) if is_clearly_best else self._best_by_exact_count(others, best)
            )
            if left < pairs:
                member, pairs, unchanged, replaceable = outsider, left, 0, set()
            else:
                unchanged += 1
                replaceable |= {member} if left == pairs else set()
            group = [*others, member]
        return group, replaceable

    def spare(self, group: Sequence[int]) -> set[int]:
        """Returns members who can all be dropped without changing the pairs left.

        They are tried one at a time, from the last.
        """
        needed, pairs = list(group), self._counter.count(group)
        for member in reversed(group):
            self._progress.check()
            others = [each for each in needed if each != member]
            if self._counter.count(others) == pairs:
                needed = others
        return set(group) - set(needed)

    def _best_additions(self, group: list[int], barred: list[int]) -> list[int]:
        """Returns the vertices outside `barred` that are best to add to `group`, the best first.

        There are several only if rounding leaves doubt. Updates `_cut_search.losses` for `group`.
        """
        self._progress.check()
        self._cut_search.best_completion(np.array([group], np.int64))
        losses = np.where(self._removable, self._cut_search.losses, -np.inf)
        losses[barred] = -np.inf
        rounding = self._counter.rounding(group)
        close = np.flatnonzero(losses >= losses.max() - rounding)
        close = close[np.argsort(-losses[close], kind="stable")]
        return list(close[: _MAX_COUNTED if rounding else 1].tolist())

    def _best_by_exact_count(self, group: list[int], additions: list[int]) -> tuple[int, int]:
        """Returns (the pairs left, the vertex) for the best of `additions` to add to `group`."""
        counts = []
        for each in additions:
            self._progress.check()
            counts.append((self._counter.count([*group, each]), each))
        return min(counts)
