"""The kernel of the proof (removal/proof.py): fills the table of each step of the schedule.

A step pairs each left state with the right ones that agree with it. For each such pair it unites
the groups once, and notes which united group each part goes to. Then it adds up their entries.

    left     a | c         hanging 2 | 1
    right    a b           hanging 3         and a is forgotten, with weight 1
    united   b | c         hanging 6 | 1     with 2·3 + 5·1 more pairs
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shapley_gui.decomposition.colouring import COLOURS, Colouring, fill_adjacency
from shapley_gui.engine.circuit.states import States, find_or_add, power_of_two_above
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
)
from shapley_gui.kernels import count_bits, inlined, lean_kernel, lowest_bit
from shapley_gui.network import Bools, Floats, Ints

# Work is counted in comparisons of two entries, of which a core does some 70 million a second.
_WORK_PER_ENTRY, WORK_PER_STATE = 2, 16
LONGEST_SLICE = 20_000_000
"""The kernel can pause only between two left states, and gives up on one that takes this long."""
PAUSED, FINISHED, _OUTGROWN = range(3)
_STEP, _LEFT_STATE, _STATES, _BUCKETS, _MAY_GO = range(5)
"""The cursor: where to go on, and what holds throughout a step."""
NOT_BEGUN = -1


class Problem(NamedTuple):
    """Vertices are named by their turn."""

    schedule: Ints
    colouring: Colouring
    stand_ins: Colouring
    """The same bags, with only those ties of which one end can stand in for the other."""
    ranks: Ints
    """Of two such ends, the one with the lower rank does."""
    weights: Floats
    may_go: Bools


class Tables(NamedTuple):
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


class Bag(NamedTuple):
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


@lean_kernel
def advance(problem: Problem, tables: Tables, bag: Bag, allowance: int) -> int:
    """Does a slice of the work."""
    cursor, entries = tables.cursor, tables.entries
    pause = entries.counters[WORK] + allowance
    while cursor[_STEP] < len(problem.schedule):
        row = problem.schedule[cursor[_STEP]]
        if cursor[_LEFT_STATE] == NOT_BEGUN:
            _fill_bag(problem, tables, bag, row[TURN])
            _begin_step(tables, row)
        for left in range(cursor[_LEFT_STATE], _table(tables, row[LEFT_STEP])[1]):
            if entries.counters[WORK] >= pause:
                cursor[_LEFT_STATE] = left
                return PAUSED
            if not _pair_with_partners(tables, bag, row, left, pause + LONGEST_SLICE):
                return _OUTGROWN
        if entries.counters[STORED] + entries.counters[DRAFTED] > len(entries.stored):
            return _OUTGROWN
        first = tables.firsts[cursor[_STEP]]
        for state in range(first, cursor[_STATES]):
            store_drafts(entries, state, state - first, _group_count(tables.states, state))
        cursor[_STEP] += 1
        tables.firsts[cursor[_STEP]], cursor[_LEFT_STATE] = cursor[_STATES], NOT_BEGUN
    return FINISHED


@inlined
def _table(tables: Tables, step: int) -> tuple[int, int]:
    """The first state that a step made, and the end of them."""
    return (0, 1) if step == OWN else (tables.firsts[step], tables.firsts[step + 1])


@inlined
def _group_count(states: States, state: int) -> int:
    count: int = states.starts[at(state + 1)] - states.starts[at(state)]
    return count


@inlined
def _fill_bag(problem: Problem, tables: Tables, bag: Bag, turn: int) -> None:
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
def _begin_step(tables: Tables, row: Ints) -> None:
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
    tables.entries.counters[WORK] += WORK_PER_STATE


@inlined
def _pair_with_partners(tables: Tables, bag: Bag, row: Ints, left: int, most_work: int) -> bool:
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
    tables: Tables, bag: Bag, row: Ints, left: int, right: int, added: int, most_work: int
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
    counters[WORK] += WORK_PER_STATE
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
def _spares_a_stand_in(bag: Bag, gone: int, staying: int) -> bool:
    while gone:
        if bag.stand_ins[at(lowest_bit(gone))] & staying:
            return True
        gone &= gone - 1
    return False


@inlined
def _unite(
    tables: Tables, bag: Bag, left: int, right: int, added: int, forgets: int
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
def _pairs_in_scope(tables: Tables, bag: Bag, united: int, closed: int) -> float:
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
def _hang(bag: Bag, part: int, weight: float) -> float:
    """Adds a part's weight to its united group, and returns the pairs that this makes."""
    group = at(bag.targets[at(part)])
    pairs: float = weight * bag.hanging[group]
    bag.hanging[group] += weight
    return pairs


@inlined
def _add_state(tables: Tables, groups: int, staying: int) -> int:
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
        tables.entries.counters[WORK] += WORK_PER_STATE + lists.shape[1] // 2
    return int(state - first)
