"""Proves which group's removal leaves the fewest connected pairs, on a tree decomposition.

"Pairs" is the sum of w(u)·w(v) over all two vertices that can still reach each other. The proof is
a dynamic programme, with the schedule and the states of tree/compiler.py. A table ranges over
a few vertices, its scope; those that have left the scope are forgotten. A state says which vertices
of the scope stay, and how they are connected so far. It holds a list of entries, one for each way
worth keeping to decide the forgotten vertices (entries.py): how many are removed, the pairs among
the others, and how much of their weight is attached to each of the state's components.

A step adds up a left and a right entry. Uniting components with a and b attached adds a·b pairs. A
vertex that is forgotten either counts as removed, or joins what is attached to its component. For
the path a - b - c, with all weights 1 and one to remove:

    forgotten   state       entries, as (removed, pairs, weights)
    a           b stays     (0, 0, [1])  (1, 0, [0])
                b removed   (0, 0, [])
    a, b        c stays     (0, 1, [2])  (1, 0, [0])    (1, 0, [1]), without a, is dominated
                c removed   (0, 1, [])
    a, b, c                 (0, 3, [])   (1, 0, [])

Each entry remembers the two that it was made of, and these lead back to the group. Besides
dominance, three rules keep the tables small. All need weights of 0 or more.

- No more than the group's size are removed, forgotten or in the scope.
- The pairs so far, with those that the members of each component must still form with each other
  and with what is attached, stay below the bound: the pairs that a known group leaves.
- If v is adjacent to u and to all u's neighbours, and weighs no less, v is a stand-in: u is removed
  only along with v. Removing v in place of u would leave a subgraph of the same network.
"""

from math import sqrt

import numpy as np

from shapley_gui.decomposition.colouring import COLOURS
from shapley_gui.decomposition.find import Candidate
from shapley_gui.engine.circuit.products import BudgetExceeded
from shapley_gui.engine.circuit.states import make_states
from shapley_gui.engine.removal import proof_kernel
from shapley_gui.engine.removal.entries import (
    LEFT,
    REMOVED,
    RIGHT,
    WEIGHTS,
    WORK,
    Entries,
    rounding_margin,
)
from shapley_gui.engine.removal.proof_kernel import BagScratch, ProofInput, ProofTables
from shapley_gui.engine.tree.schedule import make_schedule, step_at
from shapley_gui.network import Bools, Floats, Ints, Network
from shapley_gui.progress import Progress

STAGE = "Proving the best group on the tree"

_SLICE = 2_000_000  # Work between two checks for Cancel.
_WORDS_PER_STATE = 6  # On average, at most.
_MAX_STATES, _MAX_FLOATS, _MAX_LISTS = 2_000_000, 30_000_000, 10_000_000
"""Some 600 MB if all were used. Pages are spent only as they are written."""
_MAX_NEAR_TIES = 5000
"""Groups within the margin of rounding, each of which the caller has to count exactly."""


class TreeProof:
    """Proves best groups of any size on one network, whose weights are 0 or more, not all 0.

    `removable` masks the vertices that may be in a group. `candidate` is the elimination order that
    gives the tree decomposition.
    """

    def __init__(
        self, network: Network, removable: Bools, candidate: Candidate, progress: Progress
    ) -> None:
        """Finds the stand-ins, and puts the network in the order of elimination for the kernel."""
        colouring, order = candidate.colouring, candidate.elimination.order
        assert colouring is not None
        # By degree and then weight, highest first. Only the earlier of two can be a stand-in, or
        # two equal vertices would each wait for the other.
        ranks = np.argsort(np.lexsort((-network.weights, -network.degrees)))
        has_stand_in = _has_stand_in(network, removable, ranks, progress)
        # The kernel holds a bag's vertices as bits (colours). Each tie with a stand-in is stored at
        # its end that is eliminated earlier, as the bit of its other end.
        earlier, later = candidate.elimination.ties[has_stand_in].T
        bits = np.zeros(network.size, np.int64)
        np.bitwise_or.at(bits, earlier, 1 << colouring.colour[later])
        self._order = order
        schedule, stand_ins = make_schedule(colouring, progress), colouring._replace(later=bits)
        self._problem = ProofInput(
            schedule, colouring, stand_ins, ranks[order], network.weights[order], removable[order]
        )
        self.work = 0  # The work of the last `groups_below`, in comparisons of two entries.

    def groups_below(
        self, bound: float, size: int, most_work: float, progress: Progress
    ) -> list[list[int]]:
        """Returns a best group for each size up to `size` that can leave fewer than `bound` pairs.

        A size is left out if a smaller group does as well, and has several groups if rounding
        cannot tell them apart. Sets `work`. Raises BudgetExceeded if the proof would take more than
        `most_work`, or too much memory.
        """
        problem, tables = self._problem, self._empty_tables(bound, size, most_work)
        turns, adjacency, stand_ins, targets = np.zeros((4, 2 * COLOURS + 1), np.int64)
        weights, in_scope, attached = np.zeros((3, COLOURS + 1))
        bag = BagScratch(turns, adjacency, stand_ins, weights, targets, in_scope, attached)
        outcome, self.work = proof_kernel.PAUSED, 0
        while outcome == proof_kernel.PAUSED and self.work < most_work:
            progress.report(STAGE, self.work / most_work)
            outcome = proof_kernel.advance(
                problem, tables, bag, int(min(_SLICE, most_work - self.work + 1))
            )
            self.work = int(tables.entries.counters[WORK])
        if outcome != proof_kernel.FINISHED:
            raise BudgetExceeded
        stored = tables.entries.stored
        first, end = tables.entries.starts[tables.firsts[-2:]]
        # The last table has no open component, so its entries end where their weights would begin.
        last_entries = range(first, end, WEIGHTS)
        if len(last_entries) > size + _MAX_NEAR_TIES:
            raise BudgetExceeded
        return [self._group_of(stored, entry, progress) for entry in last_entries]

    def _empty_tables(self, bound: float, size: int, most_work: float) -> ProofTables:
        """Returns tables as large as `most_work` could fill, holding only the empty solution."""
        weights = self._problem.weights
        heaviest, lightest = float(weights.max()), float(weights[weights > 0].min())
        room = most_work + proof_kernel.LONGEST_SLICE
        count = int(min(_MAX_STATES, most_work // proof_kernel.WORK_PER_STATE + 2))
        floats = int(min(_MAX_FLOATS, room))
        cursor = np.array([0, proof_kernel.NOT_BEGUN, 1, 0, 0])  # At step 0, with one state so far.
        entries = Entries(
            np.empty(floats),
            np.empty(count + 2, np.int64),
            np.empty(floats // 2),
            np.empty((min(count, _MAX_LISTS // (size + 1)), size + 1), np.int32),
            np.array([0, WEIGHTS, 0]),
            # A component of weight W has at least W·(W - heaviest)/2 pairs.
            min(heaviest / 2 + sqrt(heaviest**2 / 4 + 2 * bound), float(weights.sum())),
            lightest**2,
        )
        entries.stored[:WEIGHTS], entries.starts[:2] = 0, (0, WEIGHTS)
        states = make_states(1, count, _WORDS_PER_STATE * count + 2 * COLOURS)
        return ProofTables(
            states,
            entries,
            np.zeros(count + 1, np.int64),
            np.ones(len(self._problem.schedule) + 1, np.int64),
            np.empty(len(states.heads), np.int32),
            cursor,
            size,
            bound + rounding_margin(entries, bound),
        )

    def _group_of(self, stored: Floats, last_entry: int, progress: Progress) -> list[int]:
        """Returns the vertices removed by the final table's entry at stored[last_entry]."""
        progress.check()
        schedule, group = self._problem.schedule, []
        waiting = [(len(schedule) - 1, last_entry)]
        while waiting:
            number, entry = waiting.pop()
            if removed := stored[entry + REMOVED]:
                left, right = int(stored[entry + LEFT]), int(stored[entry + RIGHT])
                step = step_at(schedule, number)
                if removed > stored[left + REMOVED] + stored[right + REMOVED]:
                    group.append(int(self._order[step.turn]))
                waiting += (step.left, left), (step.right, right)
        return group


def _has_stand_in(network: Network, removable: Bools, ranks: Ints, progress: Progress) -> Bools:
    """Returns, for each tie, whether the end with the lower rank is a stand-in for the other."""
    ties, weights = network.ties, network.weights
    first, second = np.take_along_axis(ties, np.argsort(ranks[ties], axis=1), axis=1).T
    found: Bools = removable[first] & removable[second] & (weights[first] >= weights[second])
    closed_neighbourhoods = [
        {vertex, *network.neighbours(vertex).tolist()} for vertex in range(network.size)
    ]
    for tie in np.flatnonzero(found).tolist():
        progress.check()
        found[tie] = closed_neighbourhoods[second[tie]] <= closed_neighbourhoods[first[tie]]
    return found
