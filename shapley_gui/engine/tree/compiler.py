"""Compiles the dynamic programme on a tree decomposition into a circuit.

Each vertex is chosen at random, with some chance t. We want the chance that those chosen are
connected. The result here is not that number but a circuit: a list of products that computes it for
any t (circuit/products.py). The circuit keeps its numbers in numbered slots, and starts from each
vertex's inputs: the slots that hold 1 - t for absent and t for present.

A table sums up a part of the network that is dealt with. That part touches the rest only through a
few vertices, the table's scope, which always lies within one bag of the decomposition. So two
coalitions of the part behave alike from here on if they choose the same vertices of the scope and
connect them into the same components. That is a state. Each state has a slot, which adds up, for
all the coalitions that share the state, the chance that just they are chosen from the part.

A state is stored as one word for each component, in ascending order. Its bits are the component's
members in the scope (decomposition/colouring.py hands out the bits). If the scope's bits are
a = 001, b = 010 and c = 100:

    001 100    a and c are chosen, and not connected so far
    101        a and c are chosen and connected: by a tie, or through vertices already dealt with
    (no word)  nothing is chosen, in the scope or behind it
    000        a finished component: something is chosen, but none of it is in the scope any more

The vertices are dealt with one after another, each in its turn, and a turn has one or more steps
(tree/schedule.py plans them). A step makes a table out of a left and a right one. For each left and
right state that agree on the vertices in both scopes, it unites the components that share a vertex
or a tie, and emits the product `united state += left state * right state`. Once in every turn the
right side is no table but OWN: the inputs of the turn's own vertex. That step also brings the
neighbours that are still missing into the scope, and tries every choice of them.

By the last step of its turn all ties of a vertex have been seen, so that step also forgets the
vertex: it clears its bit. If a is forgotten, then

    011 100    becomes 010 100, as a's component lives on in b
    001        becomes 000, a finished component
    001 100    would become 000 100, and this product is pruned

So is 000 when a later step chooses b, since that would give 000 010. Thus a finished component
survives only as long as nothing more is chosen.

Pruning is safe because a component without a member in the scope can never gain a tie. It will stay
apart from any other component, so the coalition cannot end up connected and is worth nothing. After
the last step the scope is empty, and the state 000 holds all connected coalitions.

So far a vertex has one of two roles, ABSENT or PRESENT. With three roles, the components are those
of the vertices PRESENT, which must end up as one whole component of the coalition. The rest of the
coalition is ELSEWHERE, and how it is connected does not matter. A state then has one more word,
with the scope's vertices that are elsewhere. A product is also pruned if it ties one of those to a
vertex present: the component would not be whole.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shapley_gui.decomposition.colouring import COLOURS, Colouring, fill_adjacency
from shapley_gui.decomposition.cost import Cost
from shapley_gui.decomposition.find import Candidate
from shapley_gui.engine.circuit.products import LEFT, OUT, RIGHT, Budget, BudgetExceeded, Circuit
from shapley_gui.engine.circuit.roles import ABSENT, ELSEWHERE, PRESENT, THREE_ROLES, first_input
from shapley_gui.engine.circuit.states import States, find_or_add, make_states, power_of_two_above
from shapley_gui.engine.indexing import Int32s, UInt32s, u64
from shapley_gui.engine.tree import joining
from shapley_gui.engine.tree.joining import NO_PARTNER
from shapley_gui.engine.tree.schedule import LEFT_SCOPE, OWN, JoinStep, make_schedule, step_at
from shapley_gui.kernels import count_bits, inlined, lean_kernel, lowest_bit
from shapley_gui.network import Ints
from shapley_gui.progress import Progress

_STAGE = "Building the tables of the tree"
_SLICE = 150_000  # Pairs of states between two checks for Cancel.
_WORDS_PER_STATE = 6  # On average, at most.
_FORECAST_MARGIN = 8  # The first try reserves this many times the products that are forecast.
_ELSEWHERE_SHIFT = COLOURS // 2
"""With three roles, a vertex whose bit means present has this much higher a bit for elsewhere."""
_PAUSED, _FINISHED, _OVER_BUDGET = range(3)
_STEP, _LEFT_STATE, _PARTNER, _PRODUCTS, _STATES, _BUCKETS = range(6)
"""The cells of the cursor, which lets the kernel pause anywhere: the next step and pair of states
to try, the numbers of products and states so far, and the step's number of hash buckets."""
_NOT_BEGUN = -1


@dataclass(frozen=True, eq=False)
class TreeCircuit(Circuit):
    """A circuit, with what it takes to tell which ties a product applies."""

    candidate: Candidate  # The elimination order that it was compiled from.
    schedule: Ints  # One row for each step.
    chosen: Ints  # For each slot, the roles that it gives to the vertices of its scope, as bits.


class _Draft(NamedTuple):
    """A `TreeCircuit` under construction, with the kernel's scratch space."""

    products: UInt32s
    step_starts: Ints
    tables: Ints  # tables[step, OUT or LEFT or RIGHT] is (first slot, end slot).
    chosen: Ints
    partners: Int32s  # The right table's states, hashed by what they choose of the shared scope.
    adjacency: Ints  # For each bit of the current bag, the bits of that vertex's neighbours.
    conflicts: Ints  # For each bit, those that cannot be chosen with it; all 0 with two roles.
    cursor: Ints
    roles: int
    elsewhere: int  # All the bits that mean elsewhere; 0 with two roles.


def forecast_size(candidate: Candidate, roles: int) -> Cost:
    """Returns the estimated products and rows of the circuit for this elimination order."""
    return candidate.cost_with_three_roles if roles == THREE_ROLES else candidate.cost


def compile_tree(
    candidate: Candidate, roles: int, budget: Budget, progress: Progress
) -> TreeCircuit:
    """Returns the circuit for an elimination order, with 2 or 3 `roles`.

    Raises BudgetExceeded if it needs more products or slots than `budget`, or a bag has too many
    vertices for one word.
    """
    colouring, inputs = candidate.colouring, first_input(len(candidate.elimination.order), roles)
    bits = _ELSEWHERE_SHIFT if roles == THREE_ROLES else COLOURS
    if colouring is None or candidate.elimination.width >= bits or inputs >= budget.slots:
        raise BudgetExceeded
    progress.report(_STAGE)
    schedule = make_schedule(colouring, progress)
    if roles == THREE_ROLES:
        schedule[:, LEFT_SCOPE:] |= schedule[:, LEFT_SCOPE:] << _ELSEWHERE_SHIFT
    # Reserving the whole budget would take longer than compiling a small network.
    expected = forecast_size(candidate, roles).products + inputs
    ample = int(min(_FORECAST_MARGIN * expected, budget.products))
    if ample < min(budget.products, budget.slots):
        with suppress(BudgetExceeded):
            return _compile(candidate, roles, schedule, Budget(ample, ample), progress)
    return _compile(candidate, roles, schedule, budget, progress)


def _compile(
    candidate: Candidate, roles: int, schedule: Ints, budget: Budget, progress: Progress
) -> TreeCircuit:
    """Allocates arrays of the budget's size, and runs the kernel until the circuit is complete.

    Raises BudgetExceeded if they fill up.
    """
    colouring, order = candidate.colouring, candidate.elimination.order
    assert colouring is not None
    inputs, first_state = first_input(order, roles), first_input(len(order), roles)
    states = make_states(first_state, budget.slots, _WORDS_PER_STATE * budget.slots + 2 * COLOURS)
    draft = _Draft(
        np.empty((budget.products, 3), dtype=np.uint32),
        np.zeros(len(schedule) + 1, dtype=np.int64),
        np.empty((len(schedule), 3, 2), dtype=np.int64),
        np.empty(budget.slots + 1, dtype=np.int64),
        np.empty(len(states.heads), dtype=np.int32),
        np.zeros(COLOURS, dtype=np.int64),
        np.zeros(COLOURS, dtype=np.int64),
        np.array([0, _NOT_BEGUN, NO_PARTNER, 0, first_state, 0], np.int64),
        roles,
        -1 << _ELSEWHERE_SHIFT if roles == THREE_ROLES else 0,
    )
    draft.chosen[:first_state] = 0
    draft.chosen[inputs + PRESENT] = 1 << colouring.colour
    if roles == THREE_ROLES:
        draft.chosen[inputs + ELSEWHERE] = 1 << colouring.colour + _ELSEWHERE_SHIFT
    while (outcome := _advance(draft, states, schedule, colouring, inputs)) == _PAUSED:
        made = draft.cursor[_PRODUCTS]
        to_come = max(forecast_size(candidate, roles).products - made, made / 4)
        progress.report(_STAGE, made / (made + to_come))
    if outcome == _OVER_BUDGET:
        raise BudgetExceeded
    # The last table has two states: nothing chosen, and the finished component, which has more
    # words.
    first, end = draft.tables[-1, OUT]
    finished = first + int(np.diff(states.starts[first : end + 1]).argmax())
    products = draft.products[: draft.cursor[_PRODUCTS]]
    plain = len(order), roles, products, draft.step_starts, draft.tables, int(finished)
    return TreeCircuit(*plain, candidate, schedule, draft.chosen[:end])


@lean_kernel
def _advance(
    draft: _Draft, states: States, schedule: Ints, colouring: Colouring, inputs: Ints
) -> int:
    """Tries a slice of pairs of states; returns _PAUSED, _FINISHED or _OVER_BUDGET.

    inputs[turn] is the first slot of that turn's vertex.
    """
    cursor, allowance = draft.cursor, _SLICE
    while cursor[_STEP] < len(schedule):
        step = step_at(schedule, cursor[_STEP])
        if cursor[_LEFT_STATE] == _NOT_BEGUN:
            fill_adjacency(colouring, step.turn, draft.adjacency)
            _begin_step(draft, states, step, inputs[step.turn])
        allowance = _pair_states(draft, states, step, allowance)
        if allowance <= 0:
            return _PAUSED if allowance == 0 else _OVER_BUDGET
        draft.tables[cursor[_STEP], OUT, 1] = cursor[_STATES]
        cursor[_STEP] += 1
        draft.step_starts[cursor[_STEP]] = cursor[_PRODUCTS]
        cursor[_LEFT_STATE] = _NOT_BEGUN
    return _FINISHED


@inlined
def _begin_step(draft: _Draft, states: States, step: JoinStep, inputs: int) -> None:
    """Records the step's tables, indexes the right one, and sizes the hash table of new states.

    `inputs` is the first input slot of the turn's vertex. With three roles it also fills
    `draft.conflicts`.
    """
    cursor, tables, own = draft.cursor, draft.tables, draft.tables[draft.cursor[_STEP]]
    left, left_end = inputs + draft.roles, inputs + draft.roles + 1
    if step.left != OWN:
        left, left_end = tables[step.left, OUT, 0], tables[step.left, OUT, 1]
    right, right_end = inputs, inputs + draft.roles
    partners = 1 << min(_bits_of_choice(draft, step.fresh), 30)  # The limit prevents an overflow.
    if step.right != OWN:
        right, right_end = tables[step.right, OUT, 0], tables[step.right, OUT, 1]
        partners = 1 + ((right_end - right) >> _bits_of_choice(draft, step.shared))
        joining.index_partners(states, draft.partners, draft.chosen, right, right_end, step.shared)
    own[LEFT, 0], own[LEFT, 1] = left, left_end
    own[RIGHT, 0], own[RIGHT, 1] = right, right_end
    own[OUT, 0], cursor[_LEFT_STATE] = cursor[_STATES], left
    cursor[_BUCKETS] = min(power_of_two_above((left_end - left) * partners), len(states.heads))
    # A vertex has one role, and no tie may lead from present to elsewhere.
    for present in range(_ELSEWHERE_SHIFT if draft.elsewhere else 0):
        near = draft.adjacency[present] | 1 << present
        draft.conflicts[present] = near << _ELSEWHERE_SHIFT
        draft.conflicts[present + _ELSEWHERE_SHIFT] = near


@inlined
def _bits_of_choice(draft: _Draft, scope: int) -> int:
    """Returns roughly the log2 of the number of ways to give the scope's vertices roles."""
    return count_bits(scope) - 2 * count_bits(scope & draft.elsewhere) // 3


@inlined
def _pair_states(draft: _Draft, states: States, step: JoinStep, allowance: int) -> int:
    """Emits the product of each left state with each right one that agrees, resuming at the cursor.

    `allowance` is how many pairs it may try. Returns what is left of it: above 0 if the step is
    complete, 0 if it paused, and -1 if the budget is spent.
    """
    cursor, table = draft.cursor, draft.tables[draft.cursor[_STEP]]
    shared, fresh, is_own, inputs = step.shared, step.fresh, step.right == OWN, table[RIGHT, 0]
    buckets = power_of_two_above(table[RIGHT, 1] - table[RIGHT, 0])
    partner = cursor[_PARTNER]
    for left in range(cursor[_LEFT_STATE], table[LEFT, 1]):
        choice = draft.chosen[left]
        if partner == NO_PARTNER:
            partner = 0 if is_own else draft.partners[joining.bucket_of(choice & shared, buckets)]
        while partner != NO_PARTNER:
            allowance -= 1
            if allowance == 0:
                cursor[_LEFT_STATE], cursor[_PARTNER] = left, partner
                return 0
            if is_own:
                # The partner is a choice of roles for the vertices that are new to the scope,
                # and the factor is the input for the role of the turn's own vertex.
                right, added = inputs + ABSENT, partner
                for role in range(PRESENT, draft.roles):
                    if (choice | added) & draft.chosen[inputs + role]:
                        right = inputs + role
                partner = _next_choice(draft.conflicts, partner, fresh, choice)
            else:
                # The partner is a state from the same bucket, which may not agree after all.
                right, added = partner, draft.chosen[partner] & fresh
                partner = states.chain[partner]
                if (draft.chosen[right] ^ choice) & shared:
                    continue
            if not _emit(draft, states, left, right, added, step.forgets, table[OUT, 0]):
                return -1
    cursor[_PARTNER] = NO_PARTNER
    return allowance


@inlined
def _next_choice(conflicts: Ints, choice: int, fresh: int, fixed: int) -> int:
    """Returns the subset of `fresh` that follows `choice` in numeric order, or NO_PARTNER.

    It skips subsets with a bit that conflicts with another of them, or with one of `fixed`.
    """
    unset = fresh & ~choice
    while unset:
        bit = lowest_bit(unset)
        higher = choice >> bit << bit
        if not conflicts[bit] & (fixed | higher):
            return higher | 1 << bit
        unset &= unset - 1
    return NO_PARTNER


@inlined
def _emit(
    draft: _Draft, states: States, left: int, right: int, added: int, forgets: int, first: int
) -> bool:
    """Records the product of two states, unless it is pruned. Returns False if out of room.

    `added` is what the right state chooses beyond the left one's scope. `first` is the first state
    of the table that is being made.
    """
    cursor, words, starts = draft.cursor, states.words, states.starts
    count, product = cursor[_STATES], cursor[_PRODUCTS]
    extra_words = 1 if draft.elsewhere else 0
    start = starts[u64(count)]
    if start + 2 * COLOURS > len(words):
        return False
    chosen = draft.chosen[u64(left)] | added
    # The components so far are the left state's own words, until a merge has copied them to the
    # draft.
    source = starts[u64(left)]
    source_end = max(starts[u64(left + 1)] - extra_words, source)  # An input has no words at all.
    for index in range(starts[u64(right)], starts[u64(right + 1)] - extra_words):
        source, source_end = (
            start,
            joining.merge_component(words, source, source_end, start, words[u64(index)]),
        )
    while added:
        bit = lowest_bit(added)
        if draft.conflicts[u64(bit)] & chosen:
            return True
        if not draft.elsewhere >> bit & 1:
            component = 1 << bit | draft.adjacency[u64(bit)] & chosen
            source, source_end = (
                start,
                joining.merge_component(words, source, source_end, start, component),
            )
        added &= added - 1
    end = joining.forget_and_sort(words, source, source_end, start, forgets)
    is_stranded = end - start > 1 and words[u64(start)] == 0
    if is_stranded:
        return True
    words[u64(end)] = chosen & draft.elsewhere & ~forgets
    out = find_or_add(states, first, count, end - start + extra_words, cursor[_BUCKETS])
    if out + 1 == len(draft.chosen) or product == len(draft.products):
        return False
    draft.chosen[u64(count)] = chosen & ~forgets
    cursor[_STATES] += out == count
    draft.products[u64(product), OUT] = out
    draft.products[u64(product), LEFT] = left
    draft.products[u64(product), RIGHT] = right
    cursor[_PRODUCTS] += 1
    return True
