"""Runs a circuit forward and backward, for a batch of shares t at a time.

The forward run fills every table. The backward run replaces each slot by its slope: the derivative
of the result by that slot. Every term of the result holds exactly one input of each vertex, so the
slope of an input is the result to be expected given that its vertex has that role. One backward
run thus answers for all vertices.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import pairwise
from queue import Empty, SimpleQueue

import numpy as np

from shapley_gui.engine import machine
from shapley_gui.engine.circuit.products import (
    ABSENT,
    LEFT,
    OUT,
    PRESENT,
    RIGHT,
    TWO_ROLES,
    Circuit,
    Slots,
    first_input,
)
from shapley_gui.engine.circuit.quadrature import negligible_chance
from shapley_gui.engine.circuit.series import (
    BATCH,
    BYTES_PER_POWER,
    Powers,
    allocate,
    flushed,
    load,
    plus_product,
    prefetch,
    store,
    zero,
)
from shapley_gui.engine.indexing import u64
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Floats, Ints
from shapley_gui.progress import Progress

STAGE = "Computing the values"
_SLICE = 1_000_000
_CLEARED_AHEAD = 64
"""Slots are zeroed just before their first use, so a large table is not fetched twice."""
_FETCHED_AHEAD = 32
"""Large tables lie outside the cache, but the list tells which slots this many products on need."""
_WORK_FOR_THREADS = 200_000
"""Products times batches: some 2 ms, below which starting threads gains nothing."""
_SMALL_MEMORY = 64 << 20

Slice = tuple[int, int, int, int]
"""(first step, end step, first product, end product)"""


def powers_for(roles: int) -> Powers:
    """Connected coalitions are worth their weight at most, and components are worth their pairs."""
    return (0, 1) if roles == TWO_ROLES else (0, 1, 2)


class Evaluator:
    """Keeps each thread's slots from run to run, for one circuit and those filtered from it."""

    def __init__(self, circuit: Circuit, threads: int) -> None:
        self._powers = powers_for(circuit.roles)
        self._length = circuit.slots + circuit.largest_right_table
        self._idle: SimpleQueue[Floats] = SimpleQueue()
        if (memory := self._length * len(self._powers) * BYTES_PER_POWER) > _SMALL_MEMORY:
            threads = min(threads, machine.usable_memory() // memory)
        self._threads = threads

    def run(
        self,
        circuit: Circuit,
        weights: Floats,
        shares: Floats,
        condense: Callable[[Floats, slice], Floats],
        progress: Progress,
    ) -> Iterator[Floats]:
        """Yields `condense(expectations, where in shares)` for each batch of shares.

        expectations[v, role, power of ε, share] is the result given v's role, leaving out v's own
        factor 1 + εw. No weight may be negative.
        """
        slices = _slices(circuit)

        def run_batch(batch: slice, progress: Progress) -> Floats:
            try:
                memory = self._idle.get_nowait()
            except Empty:
                memory = allocate(self._length, self._powers)
            found = _differentiate(circuit, slices, weights, shares[batch], memory, progress)
            condensed = condense(found, batch)
            self._idle.put(memory)
            return condensed

        batches = [slice(start, start + BATCH) for start in range(0, len(shares), BATCH)]
        is_long = len(circuit.products) * len(batches) > _WORK_FOR_THREADS
        return machine.parallel_map(run_batch, batches, self._threads if is_long else 1, progress)


def _differentiate(
    circuit: Circuit,
    slices: list[Slice],
    weights: Floats,
    shares: Floats,
    memory: Floats,
    progress: Progress,
) -> Floats:
    size, roles, powers = circuit.size, circuit.roles, powers_for(circuit.roles)
    values, spare = memory[: circuit.slots], memory[circuit.slots :]
    cleared = first_input(size, roles)
    inputs = values[:cleared].reshape(size, roles + 1, len(powers), BATCH)
    unweighted = np.zeros(inputs.shape[1:])
    unweighted[ABSENT, 0], unweighted[PRESENT:roles, 0], unweighted[roles, 0] = (
        1 - shares,
        shares,
        1,
    )
    inputs[:] = unweighted
    np.multiply(weights[:, None], shares, out=inputs[:, PRESENT, 1])
    length = max(len(circuit.products), 1)
    layout = (circuit.products, circuit.step_starts, circuit.tables, powers)
    for part in slices:
        progress.report(STAGE, 0.4 * part[2] / length)
        cleared = _forward(*layout, values, cleared, *part)
    if roles == TWO_ROLES and (values[circuit.result, 0] < negligible_chance(size, shares)).all():
        return np.zeros_like(inputs[:, :roles])
    values[circuit.tables[-1, OUT, 0] :] = 0
    values[circuit.result, 0] = 1
    for part in reversed(slices):
        progress.report(STAGE, 1 - 0.6 * part[3] / length)
        _backward(*layout, values, spare, *part)
    return inputs[:, :roles]


def _slices(circuit: Circuit) -> list[Slice]:
    """Cancel is noticed between these. A long step is cut only where its left slot changes."""
    starts, lefts, slices, first = circuit.step_starts, circuit.products[:, LEFT], [], 0
    while first < len(starts) - 1:
        end = max(int(starts.searchsorted(starts[first] + _SLICE, "right")) - 1, first + 1)
        low, high = int(starts[first]), int(starts[end])
        cuts = {
            bisect_left(lefts, lefts[cut], low, cut) for cut in range(low + _SLICE, high, _SLICE)
        }
        slices += [(first, end, *span) for span in pairwise([low, *sorted(cuts - {low}), high])]
        first = end
    return slices


@lean_kernel
def _forward(
    products: Slots,
    step_starts: Ints,
    tables: Ints,
    powers: Powers,
    values: Floats,
    cleared: int,
    first_step: int,
    end_step: int,
    start: int,
    end: int,
) -> int:
    """Slots from `cleared` on hold leftovers of another run. Returns where those now begin."""
    for step in range(first_step, end_step):
        if step_starts[step] >= start:
            for slot in range(tables[step, RIGHT, 0], tables[step, RIGHT, 1]):
                store(values, slot, flushed(load(values, slot, powers)))
        for index in range(max(step_starts[step], start), min(step_starts[step + 1], end)):
            product = u64(index)
            _prefetch(products, min(index + _FETCHED_AHEAD, end - 1), values, powers)
            out = products[product, OUT]
            if out >= cleared:
                ahead = min(out + _CLEARED_AHEAD, len(values))
                cleared = _clear(values, cleared, ahead, powers)
            left = flushed(load(values, products[product, LEFT], powers))
            right = load(values, products[product, RIGHT], powers)
            store(values, out, plus_product(load(values, out, powers), left, right))
        if step_starts[step + 1] <= end:
            cleared = _clear(values, cleared, tables[step, OUT, 1], powers)
    return cleared


@lean_kernel
def _backward(
    products: Slots,
    step_starts: Ints,
    tables: Ints,
    powers: Powers,
    values: Floats,
    spare: Floats,
    first_step: int,
    end_step: int,
    start: int,
    end: int,
) -> None:
    """Overwrites the two tables that a step reads with their slopes: no other step needs them.

    The products of one left slot lie together, so its slope is summed and stored at once. The
    slopes of the right table are gathered in `spare` until the step is through.
    """
    for step in range(end_step - 1, first_step - 1, -1):
        low, index = max(step_starts[step], start), min(step_starts[step + 1], end)
        right_first, right_end = tables[step, RIGHT, 0], tables[step, RIGHT, 1]
        replaced = tables[step, LEFT, 1]
        if index == step_starts[step + 1]:
            _clear(spare, 0, right_end - right_first, powers)
        else:
            replaced = products[index, LEFT]
        while index > low:
            left = products[u64(index - 1), LEFT]
            value, total = flushed(load(values, left, powers)), zero(powers)
            while index > low and products[u64(index - 1), LEFT] == left:
                index -= 1
                _prefetch(products, max(index - _FETCHED_AHEAD, 0), values, powers)
                right = products[u64(index), RIGHT]
                slope = load(values, products[u64(index), OUT], powers)
                total = plus_product(total, slope, load(values, right, powers))
                place = right - right_first
                store(spare, place, plus_product(load(spare, place, powers), slope, value))
            # Slots that no product reads have no slope.
            _clear(values, left + 1, replaced, powers)
            store(values, left, flushed(total))
            replaced = left
        if low == step_starts[step]:
            _clear(values, tables[step, LEFT, 0], replaced, powers)
            for slot in range(right_first, right_end):
                store(values, slot, flushed(load(spare, slot - right_first, powers)))


@inlined
def _prefetch(products: Slots, index: int, values: Floats, powers: Powers) -> None:
    prefetch(values, products[u64(index), OUT], powers)
    prefetch(values, products[u64(index), LEFT], powers)


@inlined
def _clear(values: Floats, first: int, end: int, powers: Powers) -> int:
    for slot in range(first, end):
        store(values, slot, zero(powers))
    return max(first, end)
