"""Runs a circuit forward and backward, for a batch of shares t at a time.

A circuit is a list of products, slot[OUT] += slot[LEFT] * slot[RIGHT], in steps that each fill one
table of slots from two others. Its inputs are the chances of each vertex's roles: 1 - t for absent
and t for present, where the share t is the chance that a vertex is in the random coalition. A slot
holds a short power series in ε: a chance, an expected weight and, with three roles, a weight of
pairs. (The third role is "present, but in another component".) Each coefficient is BATCH numbers.

The forward run fills every table. The backward run (reverse-mode differentiation) replaces each
slot by its slope: the derivative of the result by that slot. Every term of the result holds exactly
one input of each vertex, so the slope of an input is the result to be expected given that its
vertex has that role. One backward run thus answers for all vertices.

    forward    x += a * b, and then r += x * c
    backward   r's slope is 1, so x's is c and c's is x; then a's is c * b and b's is c * a
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import pairwise
from queue import Empty, SimpleQueue
from typing import NamedTuple

import numpy as np

from shapley_gui.engine import machine
from shapley_gui.engine.circuit import series
from shapley_gui.engine.circuit.products import LEFT, OUT, RIGHT, Circuit
from shapley_gui.engine.circuit.quadrature import negligible_chance
from shapley_gui.engine.circuit.roles import ABSENT, PRESENT, TWO_ROLES, first_input
from shapley_gui.engine.circuit.series import BATCH, Powers, flushed, load, plus_product, store
from shapley_gui.engine.indexing import UInt32s, u64
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Floats, Ints
from shapley_gui.progress import Progress

STAGE = "Computing the values"
_SLICE = 1_000_000  # Products between two checks for Cancel.
_FORWARD_SHARE = 0.4  # Of the progress bar.
_CLEARED_AHEAD = 64  # Slots are zeroed just before their first use, so none is fetched twice.
_FETCHED_AHEAD = 32  # Slots are prefetched this many products ahead: tables outgrow the cache.
_WORK_FOR_THREADS = 200_000  # Products times batches: some 2 ms, below which threads gain nothing.
_SMALL_MEMORY = 64 << 20  # Bytes for a thread, below which the free memory is not looked up.


class _Slice(NamedTuple):
    """The products from `start` to `end`, and the steps that they lie in."""

    first_step: int
    end_step: int
    start: int
    end: int


class _Run(NamedTuple):
    """The arrays of a circuit, and the slots that one batch works on."""

    products: UInt32s
    step_starts: Ints  # Step s consists of products[step_starts[s]:step_starts[s + 1]].
    tables: Ints  # tables[s, OUT or LEFT or RIGHT] is (first slot, end slot).
    powers: Powers
    values: Floats  # [slot, power of ε, share].
    spare: Floats  # Scratch slots, as many as the largest right table has.


def powers_for(roles: int) -> Powers:
    """Returns the powers of ε to keep: up to the weight with two roles, up to pairs with three."""
    return (0, 1) if roles == TWO_ROLES else (0, 1, 2)


class Evaluator:
    """Runs a circuit, or copies with fewer products, and reuses each thread's memory."""

    def __init__(self, circuit: Circuit, threads: int) -> None:
        """Sizes each thread's buffer, and uses fewer `threads` if memory is short."""
        self._powers = powers_for(circuit.roles)
        self._length = circuit.slots + circuit.largest_right_table
        self._idle: SimpleQueue[Floats] = SimpleQueue()
        if (memory := self._length * len(self._powers) * series.BYTES_PER_POWER) > _SMALL_MEMORY:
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
        """Runs the circuit for each batch of `shares`, on several threads if it is long.

        Yields `condense(expectations, the batch's slice of shares)` in order. `condense` must
        return a new array, since the buffer is reused. expectations[v, role, power of ε, share] is
        the result given v's role, leaving out v's own factor 1 + εw. No weight may be negative.
        """
        slices = _slices(circuit)

        def run_batch(batch: slice, progress: Progress) -> Floats:
            try:
                memory = self._idle.get_nowait()
            except Empty:
                memory = series.allocate(self._length, self._powers)
            found = _differentiate(circuit, slices, weights, shares[batch], memory, progress)
            condensed = condense(found, batch)
            self._idle.put(memory)
            return condensed

        batches = [slice(start, start + BATCH) for start in range(0, len(shares), BATCH)]
        is_long = len(circuit.products) * len(batches) > _WORK_FOR_THREADS
        return machine.parallel_map(run_batch, batches, self._threads if is_long else 1, progress)


def _differentiate(
    circuit: Circuit,
    slices: list[_Slice],
    weights: Floats,
    shares: Floats,
    memory: Floats,
    progress: Progress,
) -> Floats:
    """Runs one batch, and returns the inputs' slopes as [vertex, role, power of ε, share].

    The result is a view of the buffer `memory`. With two roles, it is all zero if the chance of a
    connected coalition is negligible at every share, and the backward run is then skipped.
    """
    size, roles, powers = circuit.size, circuit.roles, powers_for(circuit.roles)
    values, spare = memory[: circuit.slots], memory[circuit.slots :]
    cleared = first_input(size, roles)
    inputs = values[:cleared].reshape(size, roles + 1, len(powers), BATCH)
    # Each vertex's inputs: the chance of each role, and then a constant 1.
    unweighted = np.zeros(inputs.shape[1:])
    unweighted[ABSENT, 0], unweighted[PRESENT:roles, 0] = 1 - shares, shares
    unweighted[roles, 0] = 1
    inputs[:] = unweighted
    np.multiply(weights[:, None], shares, out=inputs[:, PRESENT, 1])
    length = max(len(circuit.products), 1)
    run = _Run(circuit.products, circuit.step_starts, circuit.tables, powers, values, spare)
    for part in slices:
        progress.report(STAGE, _FORWARD_SHARE * part.start / length)
        cleared = _forward(run, part, cleared)
    if roles == TWO_ROLES and (values[circuit.result, 0] < negligible_chance(size, shares)).all():
        return np.zeros_like(inputs[:, :roles])
    # The backward run starts from slope 1 for the result, and 0 for the rest of the last table.
    values[circuit.tables[-1, OUT, 0] :] = 0
    values[circuit.result, 0] = 1
    for part in reversed(slices):
        progress.report(STAGE, 1 - (1 - _FORWARD_SHARE) * part.end / length)
        _backward(run, part)
    return inputs[:, :roles]


def _slices(circuit: Circuit) -> list[_Slice]:
    """Cuts the products into runs of about `_SLICE`, between which Cancel is checked.

    A longer step is cut only where the left slot changes, as `_backward` requires.
    """
    starts, lefts, slices, first = circuit.step_starts, circuit.products[:, LEFT], [], 0
    while first < len(starts) - 1:
        end = max(int(starts.searchsorted(starts[first] + _SLICE, "right")) - 1, first + 1)
        low, high = int(starts[first]), int(starts[end])
        cuts = {bisect_left(lefts, lefts[at], low, at) for at in range(low + _SLICE, high, _SLICE)}
        bounds = [low, *sorted(cuts - {low}), high]
        slices += [_Slice(first, end, *span) for span in pairwise(bounds)]
        first = end
    return slices


@lean_kernel
def _forward(run: _Run, part: _Slice, cleared: int) -> int:
    """Computes a slice of the products, zeroing slots from `cleared` on as they are needed.

    Returns the first slot that is still not zeroed. Operands are `flushed`: coefficients so small
    that they would slow the processor down become 0.
    """
    products, step_starts, tables, powers, values, _ = run
    first_step, end_step, start, end = part
    for step in range(first_step, end_step):
        if step_starts[step] >= start:  # The step begins in this slice.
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
def _backward(run: _Run, part: _Slice) -> None:
    """Runs a slice backward, overwriting the two tables that each step reads with their slopes.

    No other step needs their values. The products of one left slot lie together, so its slope is
    summed and stored at once. The slopes of the right table are gathered in `spare` until the step
    is finished.
    """
    products, step_starts, tables, powers, values, spare = run
    first_step, end_step, start, end = part
    for step in range(end_step - 1, first_step - 1, -1):
        low, index = max(step_starts[step], start), min(step_starts[step + 1], end)
        right_first, right_end = tables[step, RIGHT, 0], tables[step, RIGHT, 1]
        replaced = tables[step, LEFT, 1]  # The left slots from here on hold slopes already.
        if index == step_starts[step + 1]:  # The slice holds the step's last product.
            _clear(spare, 0, right_end - right_first, powers)
        else:
            replaced = products[index, LEFT]
        while index > low:
            left = products[u64(index - 1), LEFT]
            value, total = flushed(load(values, left, powers)), series.zero(powers)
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
        if low == step_starts[step]:  # The step is finished.
            _clear(values, tables[step, LEFT, 0], replaced, powers)
            for slot in range(right_first, right_end):
                store(values, slot, flushed(load(spare, slot - right_first, powers)))


@inlined
def _prefetch(products: UInt32s, index: int, values: Floats, powers: Powers) -> None:
    """Starts to fetch the slots of a later product into the cache."""
    series.prefetch(values, products[u64(index), OUT], powers)
    series.prefetch(values, products[u64(index), LEFT], powers)


@inlined
def _clear(values: Floats, first: int, end: int, powers: Powers) -> int:
    """Zeroes the slots from `first` up to but excluding `end`, and returns max(first, end)."""
    for slot in range(first, end):
        store(values, slot, series.zero(powers))
    return max(first, end)
