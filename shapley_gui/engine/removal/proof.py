"""Finds the best group to remove by a dynamic programme on a tree decomposition, and so proves it.

It follows the schedule of the compiler (tree/compiler.py), and has the same states: which vertices
of a table's scope stay, and how they are connected so far. The rest of the scope is removed. In
place of a slot, a state holds a list of entries, one for each way worth keeping to decide the
vertices that are forgotten (removal/entries.py): how many of them are removed, the pairs among the
others, and how much of their weight hangs on each of the state's groups.

A step adds up a left and a right entry. Uniting groups on which a and b hang adds a·b pairs. A
vertex that is forgotten either counts as removed, or is united with what hangs on its group. For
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
- The pairs so far, with those that the members of each group must still form with each other and
  with what hangs on them, stay below the bound: the pairs that a known group leaves.
- If v is tied to u and to all its contacts, and weighs no less, u is removed only along with v.
  Removing v in place of u would leave a part of the same network.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shapley_gui.decomposition.colouring import COLOURS, Colouring, fill_adjacency
from shapley_gui.decomposition.find import Candidate
from shapley_gui.engine.circuit.products import Outgrown
from shapley_gui.engine.circuit.states import States, find_or_add, make_states, power_of_two_above
from shapley_gui.engine.indexing import at
from shapley_gui.engine.removal.entries import (
    DRAFTED,
    LEFT,
    NONE,
    PAIRS,
    REMOVED,
    RIGHT,
    STORED,
    WEIGHTS,
    WORK,
    Entries,
    offer_draft,
    rounding_margin,
    store_drafts,
)
from shapley_gui.engine.tree.joining import (
    NO_PARTNER,
    bucket_of,
    forget_and_sort,
    index_partners,
    merge_group,
)
from shapley_gui.engine.tree.schedule import (
    FORGETS,
    LEFT_SCOPE,
    LEFT_STEP,
    OWN,
    RIGHT_SCOPE,
    RIGHT_STEP,
    TURN,
    make_schedule,
)
from shapley_gui.kernels import count_bits, inlined, lean_kernel, lowest_bit
from shapley_gui.network import Bools, Floats, Ints, Network
from shapley_gui.progress import Progress

STAGE = "Proving the best group on the tree"

# Work is counted in comparisons of two entries, of which a core does some 100 million a second.
_WORK_PER_ENTRY, _WORK_PER_STATE = 2, 16
_SLICE = 2_000_000
_LONGEST_SLICE = 20_000_000
"""The kernel can pause only between two left states, and gives up on one that takes this long."""
_MOST_STATES, _MOST_FLOATS, _MOST_LISTS = 2_000_000, 30_000_000, 10_000_000
"""Some 600 MB if all were used. Pages are spent only as they are written."""
_MOST_NEAR_TIES = 5000
"""Groups within the margin of rounding, each of which the caller has to count exactly."""
_PAUSED, _FINISHED, _OUTGROWN = range(3)
_STEP, _LEFT_STATE, _STATES, _BUCKETS, _MAY_GO = range(5)
"""The cursor: where to go on, and what holds throughout a step."""
_NOT_BEGUN = -1


class _Problem(NamedTuple):
    """Vertices are named by their turn."""

    schedule: Ints
    colouring: Colouring
    stand_ins: Colouring
    """The same bags, with only those ties of which one end can stand in for the other."""
    ranks: Ints
    """Of two such ends, the one with the lower rank does."""
    weights: Floats
    may_go: Bools


class _Tables(NamedTuple):
    states: States
    entries: Entries
    staying: Ints
    """For each state, the bits of all its groups."""
    firsts: Ints
    """Step s makes the states from firsts[s] to firsts[s + 1]. State 0 is the constant table."""
    partners: NDArray[np.int32]
    cursor: Ints
    size: int
    bound: float


class _Bag(NamedTuple):
    """Scratch space. The first four are by bit, for the current step."""

    turns: Ints
    adjacency: Ints
    stand_ins: Ints
    weights: Floats
    targets: Ints
    """For each left group, each right group and the forgotten vertex: the group that it joins."""
    in_scope: Floats
    """For each united group, the weight of its members."""
    hanging: Floats


class TreeProof:
    """Serves any number of sizes on one network, whose weights are 0 or more."""

    def __init__(
        self, network: Network, may_go: Bools, candidate: Candidate, progress: Progress
    ) -> None:
        colouring, order = candidate.colouring, candidate.elimination.order
        assert colouring is not None
        ranks = np.argsort(np.lexsort((-network.weights, -network.degrees)))
        earlier, later = candidate.elimination.ties[
            _has_stand_in(network, may_go, ranks, progress)
        ].T
        bits = np.zeros(network.size, np.int64)
        np.bitwise_or.at(bits, earlier, 1 << colouring.colour[later])
        self._order = order
        self._problem = _Problem(
            make_schedule(colouring, progress),
            colouring,
            colouring._replace(later=bits),
            ranks[order],
            network.weights[order],
            may_go[order],
        )
        self.work = 0
        """What the last call took."""

    def groups_below(
        self, bound: float, size: int, most_work: float, progress: Progress
    ) -> list[list[int]]:
        """Groups that hold a best one for each size up to `size` whose best is below `bound`.

        Where fewer do as well, the group may be smaller than that size. Raises Outgrown if the
        proof would take more than `most_work`, or too much memory.
        """
        problem, tables = self._problem, self._empty_tables(bound, size, most_work)
        turns, adjacency, stand_ins, targets = np.zeros((4, 2 * COLOURS + 1), np.int64)
        weights, in_scope, hanging = np.zeros((3, COLOURS + 1))
        bag = _Bag(turns, adjacency, stand_ins, weights, targets, in_scope, hanging)
        outcome, self.work = _PAUSED, 0
        while outcome == _PAUSED and self.work < most_work:
            progress.report(STAGE, self.work / most_work)
            outcome = _advance(problem, tables, bag, int(min(_SLICE, most_work - self.work + 1)))
            self.work = int(tables.entries.counters[WORK])
        if outcome != _FINISHED:
            raise Outgrown
        stored = tables.entries.stored
        first, end = tables.entries.starts[tables.firsts[-2:]]
        last_entries = range(first, end, WEIGHTS)
        if len(last_entries) > size + _MOST_NEAR_TIES:
            raise Outgrown
        return [self._group_of(stored, entry, progress) for entry in last_entries]

    def _empty_tables(self, bound: float, size: int, most_work: float) -> _Tables:
        weights = self._problem.weights
        heaviest, lightest = float(weights.max()), float(weights[weights > 0].min())
        room = most_work + _LONGEST_SLICE
        count = int(min(_MOST_STATES, most_work // _WORK_PER_STATE + 2))
        floats = int(min(_MOST_FLOATS, room))
        entries = Entries(
            np.empty(floats),
            np.empty(count + 2, np.int64),
            np.empty(floats // 2),
            np.empty((min(count, _MOST_LISTS // (size + 1)), size + 1), np.int32),
            np.array([0, WEIGHTS, 0]),
            # A piece of weight W has at least W·(W - heaviest)/2 pairs.
            min(heaviest / 2 + sqrt(heaviest**2 / 4 + 2 * bound), float(weights.sum())),
            lightest**2,
        )
        entries.stored[:WEIGHTS], entries.starts[:2] = 0, (0, WEIGHTS)
        states = make_states(1, count, 6 * count + 2 * COLOURS)
        return _Tables(
            states,
            entries,
            np.zeros(count + 1, np.int64),
            np.ones(len(self._problem.schedule) + 1, np.int64),
            np.empty(len(states.heads), np.int32),
            np.array([0, _NOT_BEGUN, 1, 0, 0]),
            size,
            bound + rounding_margin(entries, bound),
        )

    def _group_of(self, stored: Floats, last_entry: int, progress: Progress) -> list[int]:
        """An entry that removes one more than its two parts has removed its step's vertex."""
        progress.check()
        schedule, group = self._problem.schedule, []
        waiting = [(len(schedule) - 1, last_entry)]
        while waiting:
            step, entry = waiting.pop()
            if removed := stored[entry + REMOVED]:
                left, right = int(stored[entry + LEFT]), int(stored[entry + RIGHT])
                if removed > stored[left + REMOVED] + stored[right + REMOVED]:
                    group.append(int(self._order[schedule[step, TURN]]))
                waiting += (schedule[step, LEFT_STEP], left), (schedule[step, RIGHT_STEP], right)
        return group


def _has_stand_in(network: Network, may_go: Bools, ranks: Ints, progress: Progress) -> Bools:
    """For each tie, whether the end with the lower rank is at least as good to remove."""
    ties, weights = network.ties, network.weights
    first, second = np.take_along_axis(ties, np.argsort(ranks[ties], axis=1), axis=1).T
    found: Bools = may_go[first] & may_go[second] & (weights[first] >= weights[second])
    circles = [{vertex, *network.neighbours(vertex).tolist()} for vertex in range(network.size)]
    for tie in np.flatnonzero(found).tolist():
        progress.check()
        found[tie] = circles[second[tie]] <= circles[first[tie]]
    return found


@lean_kernel
def _advance(problem: _Problem, tables: _Tables, bag: _Bag, allowance: int) -> int:
    """Does a slice of the work."""
    cursor, entries = tables.cursor, tables.entries
    pause = entries.counters[WORK] + allowance
    while cursor[_STEP] < len(problem.schedule):
        row = problem.schedule[cursor[_STEP]]
        if cursor[_LEFT_STATE] == _NOT_BEGUN:
            _fill_bag(problem, tables, bag, row[TURN])
            _begin_step(tables, row)
        for left in range(cursor[_LEFT_STATE], _table(tables, row[LEFT_STEP])[1]):
            if entries.counters[WORK] >= pause:
                cursor[_LEFT_STATE] = left
                return _PAUSED
            if not _pair_with_partners(tables, bag, row, left, pause + _LONGEST_SLICE):
                return _OUTGROWN
        if entries.counters[STORED] + entries.counters[DRAFTED] > len(entries.stored):
            return _OUTGROWN
        first = tables.firsts[cursor[_STEP]]
        for state in range(first, cursor[_STATES]):
            store_drafts(entries, state, state - first, _group_count(tables.states, state))
        cursor[_STEP] += 1
        tables.firsts[cursor[_STEP]], cursor[_LEFT_STATE] = cursor[_STATES], _NOT_BEGUN
    return _FINISHED


@inlined
def _table(tables: _Tables, step: int) -> tuple[int, int]:
    """The first state that a step made, and the end of them."""
    return (0, 1) if step == OWN else (tables.firsts[step], tables.firsts[step + 1])


@inlined
def _group_count(states: States, state: int) -> int:
    count: int = states.starts[at(state + 1)] - states.starts[at(state)]
    return count


@inlined
def _fill_bag(problem: _Problem, tables: _Tables, bag: _Bag, turn: int) -> None:
    colouring, may_go = problem.colouring, 0
    fill_adjacency(colouring, turn, bag.adjacency)
    fill_adjacency(problem.stand_ins, turn, bag.stand_ins)
    for index in range(colouring.starts[turn] - 1, colouring.starts[turn + 1]):
        member = colouring.members[index] if index >= colouring.starts[turn] else turn
        bit = colouring.colour[member]
        bag.turns[bit], bag.weights[bit] = member, problem.weights[member]
        may_go |= 1 << bit if problem.may_go[member] else 0
    tables.cursor[_MAY_GO] = may_go
    while may_go:  # Of the two ends of such a tie, only the later in rank has a stand-in.
        bit = lowest_bit(may_go)
        others = bag.stand_ins[bit]
        while others:
            if problem.ranks[bag.turns[lowest_bit(others)]] > problem.ranks[bag.turns[bit]]:
                bag.stand_ins[bit] ^= others & -others
            others &= others - 1
        may_go &= may_go - 1


@inlined
def _begin_step(tables: _Tables, row: Ints) -> None:
    """Indexes the right table, and sizes the hash table for the states that the step will make."""
    shared, fresh = row[LEFT_SCOPE] & row[RIGHT_SCOPE], row[RIGHT_SCOPE] & ~row[LEFT_SCOPE]
    left, left_end = _table(tables, row[LEFT_STEP])
    right, right_end = _table(tables, row[RIGHT_STEP])
    partners = 1 << min(count_bits(fresh), 20)
    if row[RIGHT_STEP] != OWN:
        partners = min(partners, right_end - right) + 1
        index_partners(tables.states, tables.partners, tables.staying, right, right_end, shared)
    buckets = power_of_two_above((left_end - left) * partners)
    tables.cursor[_BUCKETS] = min(buckets, len(tables.states.heads))
    tables.cursor[_LEFT_STATE], tables.entries.counters[DRAFTED] = left, 0
    tables.entries.counters[WORK] += _WORK_PER_STATE


@inlined
def _pair_with_partners(tables: _Tables, bag: _Bag, row: Ints, left: int, most_work: int) -> bool:
    """Joins a left state with each right one that agrees with it. False if out of room or work."""
    shared, fresh = row[LEFT_SCOPE] & row[RIGHT_SCOPE], row[RIGHT_SCOPE] & ~row[LEFT_SCOPE]
    staying, is_own, entries = tables.staying[left], row[RIGHT_STEP] == OWN, tables.entries
    removed_before = int(entries.stored[entries.starts[left] + REMOVED])
    spare = tables.size - removed_before - count_bits(row[LEFT_SCOPE] & ~staying)
    first, end = _table(tables, row[RIGHT_STEP])
    bucket = bucket_of(staying & shared, power_of_two_above(end - first))
    partner = 0 if is_own else tables.partners[bucket]
    while partner != NO_PARTNER:
        entries.counters[WORK] += 1
        if is_own:
            # The partner is a choice of whom to remove among those that are new to the scope.
            right, added = 0, fresh & ~partner
            partner = _next_subset(partner, fresh & tables.cursor[_MAY_GO], spare)
        else:
            # The partner is a state from the same bucket, which may not agree after all.
            right, added = partner, tables.staying[partner] & fresh
            partner = tables.states.chain[partner]
            if (tables.staying[right] ^ staying) & shared or count_bits(fresh & ~added) > spare:
                continue
        if not _join(tables, bag, row, left, right, added, most_work):
            return False
    return True


@inlined
def _next_subset(subset: int, bits: int, most: int) -> int:
    """The next larger subset of `bits` with at most `most` members, or NO_PARTNER."""
    step = 1 if count_bits(subset) < most else subset & -subset
    return ((subset | ~bits) + step) & bits or NO_PARTNER


@inlined
def _join(
    tables: _Tables, bag: _Bag, row: Ints, left: int, right: int, added: int, most_work: int
) -> bool:
    """Drafts the sums of two states' entries. False if out of room or work.

    `added` is what stays on the right beyond the left state's scope.
    """
    states, entries, cursor = tables.states, tables.entries, tables.cursor
    stored, counters = entries.stored, entries.counters
    staying = tables.staying[at(left)] | added
    gone = (row[LEFT_SCOPE] | row[RIGHT_SCOPE]) & ~staying
    if counters[WORK] > most_work or states.starts[cursor[_STATES]] + COLOURS > len(states.words):
        return False
    if _spares_a_stand_in(bag, gone, staying):
        return True
    counters[WORK] += _WORK_PER_STATE
    united, closed = _unite(tables, bag, left, right, added, row[FORGETS])
    room = tables.bound - _pairs_in_scope(tables, bag, united, closed)
    most = tables.size - count_bits(gone)
    lefts, rights = _group_count(states, left), _group_count(states, right)
    own_weight = bag.weights[lowest_bit(row[FORGETS])] if staying & row[FORGETS] else 0.0
    own_removal, table_row = 1 if gone & row[FORGETS] else 0, NONE
    for one in range(entries.starts[at(left)], entries.starts[at(left + 1)], WEIGHTS + lefts):
        for two in range(
            entries.starts[at(right)], entries.starts[at(right + 1)], WEIGHTS + rights
        ):
            removed = int(stored[at(one + REMOVED)] + stored[at(two + REMOVED)])
            if removed > most:
                break  # The later entries remove no fewer.
            counters[WORK] += _WORK_PER_ENTRY
            pairs = stored[at(one + PAIRS)] + stored[at(two + PAIRS)]
            if pairs >= room:
                continue
            for group in range(united + 1):
                bag.hanging[at(group)] = 0.0
            for group in range(lefts):
                pairs += _hang(bag, group, stored[at(one + WEIGHTS + group)])
            for group in range(rights):
                pairs += _hang(bag, lefts + group, stored[at(two + WEIGHTS + group)])
            pairs += _hang(bag, lefts + rights, own_weight)
            to_come = 0.0
            for group in range(closed, united):
                to_come += bag.hanging[at(group)] * bag.in_scope[at(group)]
            if pairs + to_come >= room:
                continue
            if table_row == NONE:  # Only now is the united state known to be needed.
                table_row = _add_state(tables, united - closed, staying & ~row[FORGETS])
            new = counters[DRAFTED]
            if table_row == NONE or new + WEIGHTS + united > len(entries.drafts):
                return False
            entries.drafts[at(new + PAIRS)] = pairs
            entries.drafts[at(new + LEFT)], entries.drafts[at(new + RIGHT)] = one, two
            for group in range(closed, united):
                entries.drafts[at(new + WEIGHTS + group - closed)] = bag.hanging[at(group)]
            offer_draft(entries, table_row, removed + own_removal, united - closed)
        if counters[WORK] > most_work:
            return False
    return True


@inlined
def _spares_a_stand_in(bag: _Bag, gone: int, staying: int) -> bool:
    while gone:
        if bag.stand_ins[at(lowest_bit(gone))] & staying:
            return True
        gone &= gone - 1
    return False


@inlined
def _unite(
    tables: _Tables, bag: _Bag, left: int, right: int, added: int, forgets: int
) -> tuple[int, int]:
    """Drafts the united state's words, and fills `bag.targets`.

    Returns the number of groups, and how many of them, 0 or 1, lose their last member. Such a
    closed group is counted first, and has no word.
    """
    words, starts = tables.states.words, tables.states.starts
    start, staying = starts[at(tables.cursor[_STATES])], tables.staying[at(left)] | added
    source, end = starts[at(left)], starts[at(left + 1)]
    for index in range(starts[at(right)], starts[at(right + 1)]):
        source, end = start, merge_group(words, source, end, start, words[at(index)])
    while added:
        bit = lowest_bit(added)
        group = 1 << bit | bag.adjacency[at(bit)] & staying
        source, end = start, merge_group(words, source, end, start, group)
        added &= added - 1
    own_group = 0
    for index in range(source, end):
        own_group |= words[at(index)] if words[at(index)] & forgets else 0
    count = forget_and_sort(words, source, end, start, forgets) - start
    lefts, rights = _group_count(tables.states, left), _group_count(tables.states, right)
    for part in range(lefts + rights + 1):
        group = forgets
        if part < lefts + rights:
            group = words[at(starts[left] + part if part < lefts else starts[right] + part - lefts)]
        group, bag.targets[at(part)] = own_group if group & own_group else group, 0
        for number in range(count):
            if words[at(start + number)] & group:
                bag.targets[at(part)] = number
    closed = 1 if count and words[at(start)] == 0 else 0
    for index in range(start, start + (count - 1) * closed):
        words[at(index)] = words[at(index + 1)]
    return count, closed


@inlined
def _pairs_in_scope(tables: _Tables, bag: _Bag, united: int, closed: int) -> float:
    """The pairs among the members of the drafted state's groups. Fills `bag.in_scope`."""
    start, pairs = tables.states.starts[at(tables.cursor[_STATES])], 0.0
    for group in range(closed, united):
        members, total = tables.states.words[at(start + group - closed)], 0.0
        while members:
            weight = bag.weights[at(lowest_bit(members))]
            pairs, total = pairs + weight * total, total + weight
            members &= members - 1
        bag.in_scope[at(group)] = total
    return pairs


@inlined
def _hang(bag: _Bag, part: int, weight: float) -> float:
    """Adds a part's weight to its united group, and returns the pairs that this makes."""
    group = at(bag.targets[at(part)])
    pairs: float = weight * bag.hanging[group]
    bag.hanging[group] += weight
    return pairs


@inlined
def _add_state(tables: _Tables, groups: int, staying: int) -> int:
    """The drafted state's number within its table, or NONE if there is no room for it."""
    cursor, lists = tables.cursor, tables.entries.lists
    first, count = tables.firsts[cursor[_STEP]], cursor[_STATES]
    if count + 1 == len(tables.staying) or count - first == len(lists):
        return NONE
    state = find_or_add(tables.states, first, count, groups, cursor[_BUCKETS])
    if state == count:
        tables.staying[count] = staying
        cursor[_STATES] += 1
        for removed in range(lists.shape[1]):
            lists[at(count - first), at(removed)] = NONE
        tables.entries.counters[WORK] += _WORK_PER_STATE + lists.shape[1] // 2
    return int(state - first)
