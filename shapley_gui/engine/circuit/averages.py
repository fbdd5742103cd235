"""The ways to average what a vertex adds, over the coalitions of the others.

Let each other vertex take part with chance t, the share. The Shapley value is the average over all
shares from 0 to 1, and the Banzhaf value is the figure at one half.
"""

from abc import ABC, abstractmethod
from typing import assert_never

import numpy as np

from shapley_gui.engine.circuit.counting import count_connected
from shapley_gui.engine.circuit.evaluate import Evaluator
from shapley_gui.engine.circuit.products import TWO_ROLES, Circuit
from shapley_gui.engine.circuit.quadrature import Quadrature
from shapley_gui.engine.circuit.series import BATCH
from shapley_gui.engine.scaled_values import ScaledValues
from shapley_gui.games import Index
from shapley_gui.network import Floats
from shapley_gui.progress import Progress

_CURVE_POINTS = 96
_ONE_HALF = np.full(BATCH, 0.5), np.full(BATCH, 1 / BATCH)


class Average(ABC):
    vertices = slice(None)
    """Those whose figures are wanted."""

    @abstractmethod
    def expect(self, circuit: Circuit, weights: Floats, progress: Progress) -> tuple[Floats, int]:
        """(expectations[..., vertex, role, power of ε], the power of two that they count in)."""

    @abstractmethod
    def chances_alone(self) -> tuple[Floats | float, Floats | float, int]:
        """(that no other vertex takes part, that just a given one does, their power of two)."""

    def lone_game(self, worths: Floats) -> ScaledValues:
        """The values of the game in which only single vertices have a worth, none negative."""
        nobody, one_other, exponent = self.chances_alone()
        own, total = worths[self.vertices], worths.sum()
        gain = own * nobody
        return ScaledValues(gain - (total - own) * one_other, gain + total * one_other, exponent)


class _Integral(Average):
    def __init__(self, index: Index, circuit: Circuit, points: Quadrature, threads: int) -> None:
        self._index, self._others = index, circuit.size - 1
        self._shares, self._widths = points
        self._evaluator = Evaluator(circuit, threads)

    def expect(self, circuit: Circuit, weights: Floats, progress: Progress) -> tuple[Floats, int]:
        def integrate(expectations: Floats, batch: slice) -> Floats:
            integral: Floats = np.einsum("vrps,s->vrp", expectations, self._widths[batch])
            return integral

        parts = self._evaluator.run(circuit, weights, self._shares, integrate, progress)
        return sum(parts, np.zeros(1)), 0

    def chances_alone(self) -> tuple[float, float, int]:
        chance, others = self._index.chance, self._others
        return chance(0, others), chance(1, others - 1) if others else 0.0, 0


class _Count(Average):
    """The share one half, for chances of connection that may be below the range of a float."""

    def __init__(self, circuit: Circuit) -> None:
        self._size = circuit.size

    def expect(self, circuit: Circuit, weights: Floats, progress: Progress) -> tuple[Floats, int]:
        return count_connected(circuit, weights, progress)

    def chances_alone(self) -> tuple[float, float, int]:
        return 1.0, 1.0, 1 - self._size


class Integrand(Average):
    """Keeps the shares apart, along a first axis: the integrand of the Shapley value."""

    def __init__(self, circuit: Circuit, vertices: slice, threads: int) -> None:
        self.vertices = vertices
        self._size = circuit.size
        self._evaluator = Evaluator(circuit, threads)
        # Dense at both ends, where things happen within a few vertices of nobody and everybody.
        steepness = 2 + np.log(circuit.size)
        rising = 1 / (1 + np.exp(np.linspace(steepness, -steepness, _CURVE_POINTS)))
        self.shares: Floats = (rising - rising[0]) / (rising[-1] - rising[0])

    def expect(self, circuit: Circuit, weights: Floats, progress: Progress) -> tuple[Floats, int]:
        def keep(expectations: Floats, _batch: slice) -> Floats:
            return np.moveaxis(expectations[self.vertices], -1, 0).copy()

        parts = self._evaluator.run(circuit, weights, self.shares, keep, progress)
        return np.concatenate(list(parts)), 0

    def chances_alone(self) -> tuple[Floats, Floats, int]:
        share, others = self.shares[:, None], self._size - 1
        return (1 - share) ** others, share * (1 - share) ** max(others - 1, 0), 0


def average_for(index: Index, circuit: Circuit, all_shares: Quadrature, threads: int) -> Average:
    match index:
        case Index.SHAPLEY:
            return _Integral(index, circuit, all_shares, threads)
        case Index.BANZHAF:
            if circuit.roles == TWO_ROLES:
                return _Count(circuit)
            return _Integral(index, circuit, _ONE_HALF, threads)
    assert_never(index)
