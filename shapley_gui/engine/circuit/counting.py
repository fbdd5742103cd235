"""Runs a circuit on counts of connected coalitions, for the Banzhaf value.

A circuit is a list of products, slot[OUT] += slot[LEFT] * slot[RIGHT]. Its first slots are inputs:
two for each vertex (absent, present), and one constant 1. A slot holds a count of coalitions
and their total weight, as the dual number count + ε·weight. A forward pass fills the slots. A
backward pass (reverse-mode differentiation) finds the part of the result in which a given vertex
has a given role.

Counts reach 2^n, and two in one table can differ by more than a float can span while both still
matter. So every slot has a scale of its own: its count is mantissa * 2^(256 * scale).
"""

from typing import NamedTuple

import numpy as np

from shapley_gui.engine.circuit.evaluate import STAGE
from shapley_gui.engine.circuit.products import LEFT, OUT, RIGHT, Circuit
from shapley_gui.engine.circuit.roles import PRESENT, first_input
from shapley_gui.engine.indexing import UInt32s
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Floats, Ints
from shapley_gui.progress import Progress

_SCALE_BITS = 256
_SCALE = 2.0**_SCALE_BITS
_SHRINK = np.array([1.0, _SCALE**-1, _SCALE**-2, _SCALE**-3, 0.0])  # Four steps underflow.
_EMPTY = -(1 << 40)
"""The scale of a slot that counts nothing yet: below every other, so that any term replaces it."""
_PRODUCTS_PER_CALL = 1_000_000  # Products between two checks for Cancel.


class _Counts(NamedTuple):
    """One row for each slot."""

    mantissas: Floats  # (count, total weight)
    scales: Ints
    slopes: Floats
    """The derivative of the result by each slot: a dual number, in the result's scale over its own.
    """


def count_connected(circuit: Circuit, weights: Floats, progress: Progress) -> tuple[Floats, int]:
    """Returns (expectations[vertex, role, 0 or 1], e), in units of 2**e.

    Let the vertex have that role, and each other take part with chance one half. [0] is the chance
    that the coalition is connected, and [1] the others' expected weight, counted as 0 if it is not.
    """
    input_slots, length = first_input(circuit.size, circuit.roles), len(circuit.products)
    counts = _Counts(
        np.zeros((circuit.slots, 2)), np.full(circuit.slots, _EMPTY), np.zeros((circuit.slots, 2))
    )
    counts.mantissas[:input_slots, 0] = 1
    counts.mantissas[PRESENT : input_slots : circuit.roles + 1, 1] = weights
    counts.scales[:input_slots] = 0
    counts.slopes[circuit.result, 0] = 1
    starts = range(0, length, _PRODUCTS_PER_CALL)
    for start in starts:
        progress.report(STAGE, start / length / 2)
        _count_forward(circuit.products[start : start + _PRODUCTS_PER_CALL], counts)
    for start in reversed(starts):
        progress.report(STAGE, 1 - min(start + _PRODUCTS_PER_CALL, length) / length / 2)
        _count_backward(circuit.products[start : start + _PRODUCTS_PER_CALL], counts)
    exponent = _SCALE_BITS * int(counts.scales[circuit.result]) - (circuit.size - 1)
    return counts.slopes[:input_slots].reshape(circuit.size, -1, 2)[:, : circuit.roles], exponent


@inlined
def _shrink(scales_down: int) -> float:
    """Returns the factor that expresses a mantissa in a scale `scales_down` steps larger."""
    return float(_SHRINK[min(max(scales_down, 0), len(_SHRINK) - 1)])


@lean_kernel
def _count_forward(products: UInt32s, counts: _Counts) -> None:
    """Adds each product to its OUT slot, in the larger of the two scales."""
    mantissas, scales = counts.mantissas, counts.scales
    for index in range(len(products)):
        out, left, right = products[index, OUT], products[index, LEFT], products[index, RIGHT]
        count = mantissas[left, 0] * mantissas[right, 0]
        if count == 0:
            continue
        weight = mantissas[left, 0] * mantissas[right, 1] + mantissas[left, 1] * mantissas[right, 0]
        term_scale = scales[left] + scales[right]
        scale = max(term_scale, scales[out])
        new, old = _shrink(scale - term_scale), _shrink(scale - scales[out])
        count = count * new + mantissas[out, 0] * old
        weight = weight * new + mantissas[out, 1] * old
        while count >= _SCALE:
            count, weight, scale = count / _SCALE, weight / _SCALE, scale + 1
        mantissas[out, 0], mantissas[out, 1], scales[out] = count, weight, scale


@lean_kernel
def _count_backward(products: UInt32s, counts: _Counts) -> None:
    """Passes the slope of each product's OUT slot on to its two factors, last product first.

    A factor that counts nothing is skipped: it has no scale, and no part in the result.
    """
    mantissas, scales, slopes = counts
    for index in range(len(products) - 1, -1, -1):
        out, left, right = products[index, OUT], products[index, LEFT], products[index, RIGHT]
        shrink = _shrink(scales[out] - scales[left] - scales[right])
        count_slope, weight_slope = slopes[out, 0] * shrink, slopes[out, 1] * shrink
        for one, other in ((left, right), (right, left)):
            if mantissas[one, 0] != 0:
                slopes[one, 0] += count_slope * mantissas[other, 0]
                slopes[one, 1] += (
                    count_slope * mantissas[other, 1] + weight_slope * mantissas[other, 0]
                )
