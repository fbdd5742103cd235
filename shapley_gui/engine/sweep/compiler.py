"""Compiles a sweep, a dynamic programme for dense networks, into a circuit.

The sweep decides one vertex after another, in or out, and each decision is a layer of states. The
circuit lists its products, `next state += state * the chance of that decision`, for any chances.
Its result is the chance that the chosen vertices, the coalition, are connected. Each state and each
chance has a numbered slot. A `Budget` limits the products and the slots. A tie is an edge.

A component of the vertices chosen so far matters to the rest only through its undecided neighbours:
its reach. The coalition ends up connected if the vertices chosen later meet every reach and are
connected, where each reach ties its members to each other. In a dense network a great many choices
have the same few reaches, and so share a state.

A state is a flag and then the reaches, as bits in ascending order. Bit b stands for the vertex
that has b others after it, so a reach needs fewer words as the sweep goes on. In the ring
a - b - c - d - a, decided in the order a, c, b, d, the bits are b = 10 and d = 01:

    a  c   state
    -  -   (no word)   nothing is chosen
    x  -   0 | 11      one component, which reaches b and d
    -  x   0 | 11      the same state
    x  x   1 | 11      two components with one reach; the flag says that it stands for several

Choosing b then unites all components that reach it, adds b's own undecided neighbours, and gives
0 | 01. If neither b nor d is chosen, the reach becomes empty. Without the flag that is 0 | 00, a
finished component, and the last layer's result. With the flag, or beside another reach, the product
is pruned: a component that reaches nobody can never be connected to the others.
"""

from typing import NamedTuple

import numpy as np

from shapley_gui.engine.circuit.products import LEFT, OUT, RIGHT, Budget, BudgetExceeded, Circuit
from shapley_gui.engine.circuit.roles import ABSENT, PRESENT, TWO_ROLES, first_input
from shapley_gui.engine.circuit.states import States, find_or_add, make_states, power_of_two_above
from shapley_gui.engine.indexing import UInt32s
from shapley_gui.kernels import inlined, lean_kernel, lowest_bit
from shapley_gui.network import Ints, Network
from shapley_gui.progress import Progress

_STAGE = "Sweeping the network"
_WORDS_PER_SLICE = 80_000  # Between two checks for Cancel.
_WORDS_PER_CALL = 100  # What a call of the kernel itself costs.
_WORDS_PER_STATE = 3  # On average, at most.
_WORDS_PER_PRODUCT = 12
"""Long states are slow to handle, so a budget of products limits the words that are read too."""
_LAYERS_AHEAD = 50
"""A large layer is followed by more like it, so a sweep can give up well before it is full."""
_PRODUCTS, _STATES = range(2)  # The cursor counts how many of each have been made.


class _Layer(NamedTuple):
    """What the kernel must know to decide one vertex."""

    bit: int  # The vertex's bit.
    inputs: int  # The vertex's first input slot.
    first: int  # The first state that this layer makes.
    buckets: int  # The size of the hash table of states.
    width_before: int  # The number of words in one reach, in the previous layer.
    width: int  # The same in this layer.


class _Sweep:
    """The compilation of one vertex order, run in slices so that two can be interleaved.

    The constructor raises BudgetExceeded if the inputs alone exceed the budget.
    """

    _layer: _Layer
    _previous: tuple[int, int]  # The first state of the previous layer, and the end of them.
    _next: int  # The first of those whose successors have not been made yet.

    def __init__(self, network: Network, order: Ints, budget: Budget, progress: Progress) -> None:
        size = network.size
        if first_input(size, TWO_ROLES) >= budget.slots:
            raise BudgetExceeded
        self._order, self._budget = order.tolist(), budget
        self._adjacency = _adjacency_bits(network, order, progress)
        words = _WORDS_PER_STATE * budget.slots + 4 * self._adjacency.size + 4 * size
        self._states = make_states(first_input(size, TWO_ROLES), budget.slots, words)
        self._products = np.empty((budget.products, 3), dtype=np.uint32)
        self._cursor = np.array([0, first_input(size, TWO_ROLES)], dtype=np.int64)
        self._step_starts = [0]
        self._tables: list[tuple[tuple[int, int], ...]] = []
        self._begin_layer(TWO_ROLES, TWO_ROLES + 1)  # A constant 1, as the state without words.
        self.work = 0  # The words of states that have been read.

    @property
    def done(self) -> float:
        """The share of the layers that are complete."""
        return len(self._tables) / len(self._order)

    def advance(self) -> Circuit | None:
        """Does a slice of work; returns the circuit once complete. May raise BudgetExceeded."""
        starts, (first, end), layer = self._states.starts, self._previous, self._layer
        reach = starts[self._next : end].searchsorted(starts[self._next] + _WORDS_PER_SLICE)
        stop = self._next + int(reach)
        self.work += int(starts[stop] - starts[self._next]) + _WORDS_PER_CALL
        arrays = (self._states, self._products, self._cursor, self._adjacency)
        is_affordable = self.work < _WORDS_PER_PRODUCT * self._budget.products
        if not (is_affordable and _decide(*arrays, layer, self._next, stop)):
            raise BudgetExceeded
        self._next = stop
        if stop < end:
            return None
        made = (layer.first, int(self._cursor[_STATES]))
        self._tables.append((made, (first, end), (layer.inputs, layer.inputs + TWO_ROLES)))
        self._step_starts.append(int(self._cursor[_PRODUCTS]))
        similar_layers = min(layer.bit // 8, _LAYERS_AHEAD)  # An eighth of those still to come.
        if (made[1] - made[0]) * similar_layers > self._budget.slots:
            raise BudgetExceeded
        if layer.bit > 0:
            self._begin_layer(*made)
            return None
        # Of the last layer's states, the finished component is the one that has words.
        finished = made[0] + int(np.diff(starts[made[0] : made[1] + 1]).argmax())
        products = self._products[: self._step_starts[-1]]
        step_starts, tables = np.array(self._step_starts), np.array(self._tables)
        return Circuit(len(self._order), TWO_ROLES, products, step_starts, tables, finished)

    def _begin_layer(self, first: int, end: int) -> None:
        """Starts the layer after the states from `first` to `end`, moving their words to the front.

        The words of earlier layers are no longer needed, and are overwritten.
        """
        words, starts = self._states.words, self._states.starts
        kept = words[starts[first] : starts[end]]
        words[: len(kept)] = kept
        starts[first : end + 1] -= starts[first]
        self._previous, self._next = (first, end), first
        turn = len(self._tables)
        bit = len(self._order) - 1 - turn
        self._layer = _Layer(
            bit,
            first_input(self._order[turn], TWO_ROLES),
            int(self._cursor[_STATES]),
            min(power_of_two_above(2 * (end - first)), len(self._states.heads)),
            (bit + 1) // 64 + 1,
            bit // 64 + 1,
        )


def compile_sweep(network: Network, order: Ints, budget: Budget, progress: Progress) -> Circuit:
    """Returns the circuit for the vertex `order` or its reverse, whichever is finished first.

    Both are compiled in turns, as either may be far cheaper. Raises BudgetExceeded if neither fits.
    """
    sweeps = [_Sweep(network, way, budget, progress) for way in (order, order[::-1])]
    while sweeps:
        progress.report(_STAGE, max(sweep.done for sweep in sweeps))
        sweep = min(sweeps, key=lambda other: other.work)
        try:
            if circuit := sweep.advance():
                return circuit
        except BudgetExceeded:
            sweeps.remove(sweep)
    raise BudgetExceeded


def _adjacency_bits(network: Network, order: Ints, progress: Progress) -> Ints:
    """Returns a bit matrix whose row b holds the vertex with bit b and its neighbours."""
    bits = np.argsort(order[::-1])
    adjacency = np.zeros((network.size, network.size // 64 + 1), dtype=np.int64)
    for vertex in range(network.size):
        progress.check()
        near = np.append(bits[network.neighbours(vertex)], bits[vertex])
        np.bitwise_or.at(adjacency[bits[vertex]], near // 64, 1 << near % 64)
    return adjacency


@lean_kernel
def _decide(
    states: States,
    products: UInt32s,
    cursor: Ints,
    adjacency: Ints,
    layer: _Layer,
    first: int,
    end: int,
) -> bool:
    """Appends the products of the states `first` to `end`, without and with the layer's vertex.

    New states are added to `states`, and `cursor` is advanced. Returns False if an array is full.
    """
    for state in range(first, end):
        old = states.words[states.starts[state] : states.starts[state + 1]]
        for choice in range(ABSENT, PRESENT + 1):
            count, product = cursor[_STATES], cursor[_PRODUCTS]
            new = states.words[states.starts[count] :]
            if len(new) <= len(old) + layer.width + 1:
                return False
            length = _successor(old, new, adjacency, layer, choice == PRESENT)
            if length < 0:
                continue
            out = find_or_add(states, layer.first, count, length, layer.buckets)
            if out + 1 == len(states.chain) or product == len(products):
                return False
            cursor[_STATES] += out == count
            products[product, OUT] = out
            products[product, LEFT] = state
            products[product, RIGHT] = layer.inputs + choice
            cursor[_PRODUCTS] += 1
    return True


@inlined
def _successor(old: Ints, new: Ints, adjacency: Ints, layer: _Layer, is_chosen: bool) -> int:
    """Writes the state that follows `old` to `new`, and returns its length in words.

    `is_chosen` is the decision on the layer's vertex. Returns -1 if the product is pruned, because
    a component can no longer be connected to the others.
    """
    if len(old) == 0 and not is_chosen:
        return 0
    width, word, bit = layer.width, layer.bit >> 6, 1 << (layer.bit & 63)
    is_several, end = len(old) > 0 and old[0] != 0, 1
    if is_chosen:
        for index in range(width):
            new[1 + index] = adjacency[layer.bit, index]
        end += width
    for reach in range(1, len(old), layer.width_before):
        if is_chosen and old[reach + word] & bit:
            # The vertex joins all the components with this reach to its own.
            is_several = False
            for index in range(width):
                new[1 + index] |= old[reach + index]
        else:
            # These components stay apart.
            for index in range(width):
                new[end + index] = old[reach + index]
            end += width
    is_several = is_several or end > 1 + width
    for reach in range(1, end, width):
        new[reach + word] &= ~(-1 << (layer.bit & 63))  # Clears the bits of decided vertices.
        members = 0
        for index in range(width):
            members |= new[reach + index]
        if is_several and members == 0:
            return -1
    _sort_reaches(new, end, width)
    end = _drop_redundant(new, end, width, adjacency)
    new[0] = is_several and end == 1 + width
    return end


@inlined
def _sort_reaches(state: Ints, end: int, width: int) -> None:
    """Sorts the reaches in state[1:end], each of `width` words, by insertion."""
    for reach in range(1 + width, end, width):
        for place in range(reach, 1, -width):
            before, index = place - width, 0
            while index < width - 1 and state[before + index] == state[place + index]:
                index += 1
            if state[before + index] <= state[place + index]:
                break
            for index in range(width):
                one, other = before + index, place + index
                state[one], state[other] = state[other], state[one]


@inlined
def _drop_redundant(state: Ints, end: int, width: int, adjacency: Ints) -> int:
    """Drops redundant reaches from state[1:end], so that more states are equal; returns the end.

    A coalition that meets a reach also meets any superset of it. The superset is then needed only
    if it connects two of its members that neither a tie nor another reach connects.
    """
    for reach in range(end - width, 0, -width):
        if _contains_another(state, end, width, reach) and not _adds_a_tie(
            state, end, width, reach, adjacency
        ):
            end -= width
            for index in range(reach, end):
                state[index] = state[index + width]
    return end


@inlined
def _contains_another(state: Ints, end: int, width: int, reach: int) -> bool:
    """Whether the reach that starts at state[reach] is a superset of another reach."""
    for other in range(1, end, width):
        outside = 0
        for index in range(width):
            outside |= state[other + index] & ~state[reach + index]
        if outside == 0 and other != reach:
            return True
    return False


@inlined
def _adds_a_tie(state: Ints, end: int, width: int, reach: int, adjacency: Ints) -> bool:
    """Whether two members of the reach have no tie, and are together in no other reach."""
    for word in range(width):
        members = state[reach + word]
        while members:
            member, bit = 64 * word + lowest_bit(members), 1 << lowest_bit(members)
            members ^= bit
            for index in range(word + 1):
                untied = state[reach + index] & ~adjacency[member, index]
                for other in range(1, end if untied else 1, width):
                    if other != reach and state[other + word] & bit:
                        untied &= ~state[other + index]
                if untied:
                    return True
    return False
