"""Fills the tables of the dynamic programme that proves the best group to remove (proof.py).

It minimises the pairs: the sum of w(u)·w(v) over all two vertices that stay connected. Vertices are
eliminated in turn, and each vertex of a turn's bag (of the tree decomposition) has its own bit.

Each step joins a left and a right table. A table's scope is the vertices that it ranges over; those
that have left it are forgotten. A state says which vertices of the scope stay, with one word of
bits for each component. It holds entries, the partial solutions: how many are removed, the pairs so
far, and the weight of the forgotten vertices that are attached to each component. New states and
entries are first drafted: written after the known ones, and kept only if they are needed.

A step's `shared` vertices are in both scopes, its `fresh` ones only in the right one, and `forgets`
is the bit that it forgets, or 0. OWN in place of a table is state 0, which is empty; on the right
it means that the step tries each choice of fresh vertices to remove.

For each two states that agree, a step unites the components once, and then adds up the entries:

    left     a | c         attached 2 | 1
    right    a b           attached 3         and a is forgotten, with weight 1
    united   b | c         attached 6 | 1     with 2·3 + 5·1 more pairs

A stand-in for u is a neighbour that is at least as good to remove, so u is removed only with it.
"""

from typing import NamedTuple

from shapley_gui.decomposition.colouring import COLOURS, Colouring, fill_adjacency
from shapley_gui.engine.circuit.states import States, find_or_add, power_of_two_above
from shapley_gui.engine.indexing import Int32s, u64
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
from shapley_gui.engine.tree import joining
from shapley_gui.engine.tree.joining import NO_PARTNER
from shapley_gui.engine.tree.schedule import OWN, JoinStep, step_at
from shapley_gui.kernels import count_bits, inlined, lean_kernel, lowest_bit
from shapley_gui.network import Bools, Floats, Ints

# Work is counted in comparisons of two entries, of which a core does some 70 million a second.
_WORK_PER_ENTRY, WORK_PER_STATE = 2, 16
LONGEST_SLICE = 20_000_000
"""The kernel can pause only between two left states, and gives up on one that takes this long."""
PAUSED, FINISHED, _OVER_BUDGET = range(3)
_STEP, _LEFT_STATE, _STATES, _BUCKETS, _REMOVABLE = range(5)
"""The cells of the cursor: the step and left state at which to resume, the number of states so far,
and the current step's number of hash buckets and removable bits."""
NOT_BEGUN = -1


class ProofInput(NamedTuple):
    """The network and its decomposition. Vertices are named by their turn in the elimination."""

    schedule: Ints
    colouring: Colouring
    stand_ins: Colouring  # The same bags, with only the ties between a vertex and its stand-in.
    ranks: Ints  # Of the two ends of such a tie, the stand-in has the lower rank.
    weights: Floats
    removable: Bools


class ProofTables(NamedTuple):
    """The tables of all steps so far."""

    states: States
    entries: Entries
    staying: Ints  # For each state, the bits of all its components.
    firsts: Ints  # Step s makes the states from firsts[s] to firsts[s + 1]. State 0 is a constant.
    partners: Int32s  # The right table's states, hashed by who stays of the shared scope.
    cursor: Ints
    size: int  # The most that may be removed.
    bound: float  # Entries with this many pairs are dropped.


class BagScratch(NamedTuple):
    """Scratch space: four arrays by bit of the step's bag, and three for the current two states."""

    turns: Ints
    adjacency: Ints
    stand_ins: Ints
    weights: Floats
    targets: Ints  # The united component of each left one, each right one and the forgotten vertex.
    in_scope: Floats  # For each united component, the weight of its members.
    attached: Floats  # For each united component, the weight that is attached to it.


@lean_kernel
def advance(problem: ProofInput, tables: ProofTables, bag: BagScratch, allowance: int) -> int:
    """Does about `allowance` more work, and returns PAUSED, FINISHED or _OVER_BUDGET."""
    cursor, entries = tables.cursor, tables.entries
    pause = entries.counters[WORK] + allowance
    while cursor[_STEP] < len(problem.schedule):
        step = step_at(problem.schedule, cursor[_STEP])
        if cursor[_LEFT_STATE] == NOT_BEGUN:
            _fill_bag(problem, tables, bag, step.turn)
            _begin_step(tables, step)
        for left in range(cursor[_LEFT_STATE], _state_range(tables, step.left)[1]):
            if entries.counters[WORK] >= pause:
                cursor[_LEFT_STATE] = left
                return PAUSED
            if not _pair_with_partners(tables, bag, step, left, pause + LONGEST_SLICE):
                return _OVER_BUDGET
        if entries.counters[STORED] + entries.counters[DRAFTED] > len(entries.stored):
            return _OVER_BUDGET
        first = tables.firsts[cursor[_STEP]]
        for state in range(first, cursor[_STATES]):
            store_drafts(entries, state, state - first, _component_count(tables.states, state))
        cursor[_STEP] += 1
        tables.firsts[cursor[_STEP]], cursor[_LEFT_STATE] = cursor[_STATES], NOT_BEGUN
    return FINISHED


@inlined
def _state_range(tables: ProofTables, step: int) -> tuple[int, int]:
    """Returns (first, end): the states of the table that this step made, or state 0 for OWN."""
    return (0, 1) if step == OWN else (tables.firsts[step], tables.firsts[step + 1])


@inlined
def _component_count(states: States, state: int) -> int:
    count: int = states.starts[u64(state + 1)] - states.starts[u64(state)]
    return count


@inlined
def _fill_bag(problem: ProofInput, tables: ProofTables, bag: BagScratch, turn: int) -> None:
    """Fills the by-bit arrays of `bag` for this turn, and the cursor's mask of removable bits."""
    colouring, removable = problem.colouring, 0
    fill_adjacency(colouring, turn, bag.adjacency)
    fill_adjacency(problem.stand_ins, turn, bag.stand_ins)
    for index in range(colouring.starts[turn] - 1, colouring.starts[turn + 1]):
        member = colouring.members[index] if index >= colouring.starts[turn] else turn
        bit = colouring.colour[member]
        bag.turns[bit], bag.weights[bit] = member, problem.weights[member]
        removable |= 1 << bit if problem.removable[member] else 0
    tables.cursor[_REMOVABLE] = removable
    while removable:  # Makes stand-in ties one-way: a vertex keeps only those that rank before it.
        bit = lowest_bit(removable)
        others = bag.stand_ins[bit]
        while others:
            if problem.ranks[bag.turns[lowest_bit(others)]] > problem.ranks[bag.turns[bit]]:
                bag.stand_ins[bit] ^= others & -others
            others &= others - 1
        removable &= removable - 1


@inlined
def _begin_step(tables: ProofTables, step: JoinStep) -> None:
    """Indexes the right table, sizes the hash table of new states, and resets cursor and drafts."""
    left, left_end = _state_range(tables, step.left)
    right, right_end = _state_range(tables, step.right)
    partners = 1 << min(count_bits(step.fresh), 20)  # The limit prevents an overflow.
    if step.right != OWN:
        partners = min(partners, right_end - right) + 1
        joining.index_partners(
            tables.states, tables.partners, tables.staying, right, right_end, step.shared
        )
    buckets = power_of_two_above((left_end - left) * partners)
    tables.cursor[_BUCKETS] = min(buckets, len(tables.states.heads))
    tables.cursor[_LEFT_STATE], tables.entries.counters[DRAFTED] = left, 0
    tables.entries.counters[WORK] += WORK_PER_STATE


@inlined
def _pair_with_partners(
    tables: ProofTables, bag: BagScratch, step: JoinStep, left: int, most_work: int
) -> bool:
    """Joins a left state with each right state that agrees with it on the shared vertices.

    Returns False if memory runs out or the work counter passes `most_work`.
    """
    staying, is_own, entries = tables.staying[left], step.right == OWN, tables.entries
    removed_before = int(entries.stored[entries.starts[left] + REMOVED])
    # How many more vertices may be removed. The state's first entry removes the fewest.
    spare = tables.size - removed_before - count_bits(step.left_scope & ~staying)
    first, end = _state_range(tables, step.right)
    bucket = joining.bucket_of(staying & step.shared, power_of_two_above(end - first))
    partner = 0 if is_own else tables.partners[bucket]
    while partner != NO_PARTNER:
        entries.counters[WORK] += 1
        if is_own:
            # The partner is a choice of whom to remove among those that are new to the scope.
            right, added = 0, step.fresh & ~partner
            partner = _next_subset(partner, step.fresh & tables.cursor[_REMOVABLE], spare)
        else:
            # The partner is a state from the same bucket, which may not agree after all.
            right, added = partner, tables.staying[partner] & step.fresh
            partner = tables.states.chain[partner]
            disagrees = (tables.staying[right] ^ staying) & step.shared
            if disagrees or count_bits(step.fresh & ~added) > spare:
                continue
        if not _join(tables, bag, step, left, right, added, most_work):
            return False
    return True


@inlined
def _next_subset(subset: int, bits: int, most: int) -> int:
    """Returns the next larger subset of `bits` with at most `most` members, or NO_PARTNER."""
    step = 1 if count_bits(subset) < most else subset & -subset
    return ((subset | ~bits) + step) & bits or NO_PARTNER


@inlined
def _join(
    tables: ProofTables,
    bag: BagScratch,
    step: JoinStep,
    left: int,
    right: int,
    added: int,
    limit: int,
) -> bool:
    """Drafts the sum of each entry of the state `left` with each of `right`, unless it is pruned.

    `added` has the bits that stay on the right and are outside the left scope. Returns False if
    memory runs out or the work counter passes `limit`.
    """
    states, entries, cursor = tables.states, tables.entries, tables.cursor
    stored, starts, drafts, _, counters, _, _ = entries
    staying = tables.staying[u64(left)] | added
    gone = (step.left_scope | step.fresh) & ~staying
    if counters[WORK] > limit or states.starts[cursor[_STATES]] + COLOURS > len(states.words):
        return False
    if _keeps_a_stand_in(bag, gone, staying):
        return True
    counters[WORK] += WORK_PER_STATE
    united, closed = _unite(tables, bag, left, right, added, step.forgets)
    room = tables.bound - _pairs_in_scope(tables, bag, united, closed)
    most = tables.size - count_bits(gone)
    lefts, rights = _component_count(states, left), _component_count(states, right)
    own_weight = bag.weights[lowest_bit(step.forgets)] if staying & step.forgets else 0.0
    own_removal, table_row = 1 if gone & step.forgets else 0, NONE
    for one in range(starts[u64(left)], starts[u64(left + 1)], WEIGHTS + lefts):
        for two in range(starts[u64(right)], starts[u64(right + 1)], WEIGHTS + rights):
            removed = int(stored[u64(one + REMOVED)] + stored[u64(two + REMOVED)])
            if removed > most:
                break  # The later entries remove no fewer.
            counters[WORK] += _WORK_PER_ENTRY
            pairs = stored[u64(one + PAIRS)] + stored[u64(two + PAIRS)]
            if pairs >= room:
                continue
            for component in range(united + 1):
                bag.attached[u64(component)] = 0.0
            for component in range(lefts):
                pairs += _attach(bag, component, stored[u64(one + WEIGHTS + component)])
            for component in range(rights):
                pairs += _attach(bag, lefts + component, stored[u64(two + WEIGHTS + component)])
            pairs += _attach(bag, lefts + rights, own_weight)
            to_come = 0.0  # The pairs that attached weight must still form with the scope.
            for component in range(closed, united):
                to_come += bag.attached[u64(component)] * bag.in_scope[u64(component)]
            if pairs + to_come >= room:
                continue
            if table_row == NONE:  # Only now is the united state known to be needed.
                table_row = _add_state(tables, united - closed, staying & ~step.forgets)
            new = counters[DRAFTED]
            if table_row == NONE or new + WEIGHTS + united > len(drafts):
                return False
            drafts[u64(new + PAIRS)] = pairs
            drafts[u64(new + LEFT)], drafts[u64(new + RIGHT)] = one, two
            for component in range(closed, united):
                drafts[u64(new + WEIGHTS + component - closed)] = bag.attached[u64(component)]
            offer_draft(entries, table_row, removed + own_removal, united - closed)
        if counters[WORK] > limit:
            return False
    return True


@inlined
def _keeps_a_stand_in(bag: BagScratch, gone: int, staying: int) -> bool:
    """Whether one of the removed vertices, `gone`, has a stand-in that stays."""
    while gone:
        if bag.stand_ins[u64(lowest_bit(gone))] & staying:
            return True
        gone &= gone - 1
    return False


@inlined
def _unite(
    tables: ProofTables, bag: BagScratch, left: int, right: int, added: int, forgets: int
) -> tuple[int, int]:
    """Drafts the words of the union of two states and the `added` bits, without the bit `forgets`.

    Fills `bag.targets`. Returns (the number of components, how many of them are closed). At most
    one is closed: it has lost its last member in the scope, is component 0, and has no word.
    """
    words, starts = tables.states.words, tables.states.starts
    start, staying = starts[u64(tables.cursor[_STATES])], tables.staying[u64(left)] | added
    source, end = starts[u64(left)], starts[u64(left + 1)]
    for index in range(starts[u64(right)], starts[u64(right + 1)]):
        source, end = start, joining.merge_component(words, source, end, start, words[u64(index)])
    while added:
        bit = lowest_bit(added)
        component = 1 << bit | bag.adjacency[u64(bit)] & staying
        source, end = start, joining.merge_component(words, source, end, start, component)
        added &= added - 1
    own_component = 0
    for index in range(source, end):
        own_component |= words[u64(index)] if words[u64(index)] & forgets else 0
    count = joining.forget_and_sort(words, source, end, start, forgets) - start
    lefts, rights = _component_count(tables.states, left), _component_count(tables.states, right)
    for part in range(lefts + rights + 1):
        component = forgets
        if part < lefts + rights:
            word = starts[left] + part if part < lefts else starts[right] + part - lefts
            component = words[u64(word)]
        if component & own_component:  # The forgotten vertex may have been its only member.
            component = own_component
        bag.targets[u64(part)] = 0
        for number in range(count):
            if words[u64(start + number)] & component:
                bag.targets[u64(part)] = number
    closed = 1 if count and words[u64(start)] == 0 else 0
    for index in range(start, start + (count - 1) * closed):
        words[u64(index)] = words[u64(index + 1)]
    return count, closed


@inlined
def _pairs_in_scope(tables: ProofTables, bag: BagScratch, united: int, closed: int) -> float:
    """Returns the pairs within the drafted state's components, and fills `bag.in_scope`."""
    start, pairs = tables.states.starts[u64(tables.cursor[_STATES])], 0.0
    for component in range(closed, united):
        members, total = tables.states.words[u64(start + component - closed)], 0.0
        while members:
            weight = bag.weights[u64(lowest_bit(members))]
            pairs, total = pairs + weight * total, total + weight
            members &= members - 1
        bag.in_scope[u64(component)] = total
    return pairs


@inlined
def _attach(bag: BagScratch, part: int, weight: float) -> float:
    """Adds `weight` to the united component `bag.targets[part]`; returns the pairs this makes."""
    component = u64(bag.targets[u64(part)])
    pairs: float = weight * bag.attached[component]
    bag.attached[component] += weight
    return pairs


@inlined
def _add_state(tables: ProofTables, components: int, staying: int) -> int:
    """Finds or adds the drafted state; returns its number within its table, or NONE if full.

    It has `components` words, and `staying` is all their bits. A new state gets empty lists of
    drafts.
    """
    cursor, lists = tables.cursor, tables.entries.lists
    first, count = tables.firsts[cursor[_STEP]], cursor[_STATES]
    if count + 1 == len(tables.staying) or count - first == len(lists):
        return NONE
    state = find_or_add(tables.states, first, count, components, cursor[_BUCKETS])
    if state == count:
        tables.staying[count] = staying
        cursor[_STATES] += 1
        for removed in range(lists.shape[1]):
            lists[u64(count - first), u64(removed)] = NONE
        tables.entries.counters[WORK] += WORK_PER_STATE + lists.shape[1] // 2
    return int(state - first)
