"""The ways to run a circuit so as to average what a vertex adds to the coalitions of the others.

A circuit is a list of products that gives the expected worth of a random coalition. Let each vertex
take part with chance t, the share. The Shapley value is the integral of what a vertex then adds,
over t from 0 to 1. The Banzhaf value is what it adds at t = 1/2.

A vertex's role is absent or present; with three roles, also present in another component. Results
are short power series in ε: coefficient 0 is a chance, 1 an expected weight, 2 a weight of pairs.
A quadrature is (shares, the weight of each in the integral), and shares are run BATCH at a time.
"""

from collections.abc import Callable
from typing import NamedTuple, assert_never

import numpy as np

from shapley_gui.engine.circuit.counting import count_connected
from shapley_gui.engine.circuit.evaluate import Evaluator
from shapley_gui.engine.circuit.products import Circuit
from shapley_gui.engine.circuit.quadrature import Quadrature
from shapley_gui.engine.circuit.roles import TWO_ROLES
from shapley_gui.engine.circuit.series import BATCH
from shapley_gui.engine.scaled_values import ScaledValues
from shapley_gui.games import Index
from shapley_gui.network import Floats
from shapley_gui.progress import Progress

_CURVE_POINTS = 96
_ONE_HALF = np.full(BATCH, 0.5), np.full(BATCH, 1 / BATCH)  # As a quadrature of one batch.


class Average(NamedTuple):
    """One way to average over random coalitions: a function that runs a circuit, and two chances.

    If it comes from `at_each_share`, its arrays have an extra first axis for the share.
    """

    expect: Callable[[Circuit, Floats, Progress], tuple[Floats, int]]
    """Runs a circuit on some weights. Returns (the expectations given each role of each vertex,
    as [..., vertex, role, power of ε]; e, where they are in units of 2**e)."""
    nobody: Floats | float  # The chance that no other vertex takes part.
    one_other: Floats | float  # The chance that just one given other does.
    exponent: int = 0  # These two chances are in units of 2**exponent.
    vertices: slice = slice(None)  # The vertices that the results cover.

    def lone_game(self, worths: Floats) -> ScaledValues:
        """Returns the values of the game in which vertex v alone is worth `worths[v]` >= 0.

        All other coalitions are worth 0. So a vertex gains its own worth by joining the empty
        coalition, and loses another's by joining that one alone.
        """
        own, total = worths[self.vertices], worths.sum()
        gain = own * self.nobody
        value = gain - (total - own) * self.one_other
        return ScaledValues(value, gain + total * self.one_other, self.exponent)


def average_for(index: Index, circuit: Circuit, all_shares: Quadrature, threads: int) -> Average:
    """Returns the average that gives this index's values.

    `all_shares` is the quadrature over 0 to 1, which only the Shapley value uses.
    """
    match index:
        case Index.SHAPLEY:
            return _integral(index, circuit, all_shares, threads)
        case Index.BANZHAF:
            if circuit.roles == TWO_ROLES:  # The chance of connection may be too small for a float.
                return Average(count_connected, 1.0, 1.0, exponent=1 - circuit.size)
            return _integral(index, circuit, _ONE_HALF, threads)
    assert_never(index)


def _integral(index: Index, whole: Circuit, points: Quadrature, threads: int) -> Average:
    """Returns the average that is a weighted sum over the shares of the quadrature `points`.

    Its `expect` takes the circuit `whole`, or any copy of it with fewer products.
    """
    (shares, widths), evaluator, others = points, Evaluator(whole, threads), whole.size - 1

    def integrate(expectations: Floats, batch: slice) -> Floats:
        integral: Floats = np.einsum("vrps,s->vrp", expectations, widths[batch])
        return integral

    def expect(circuit: Circuit, weights: Floats, progress: Progress) -> tuple[Floats, int]:
        return sum(evaluator.run(circuit, weights, shares, integrate, progress), np.zeros(1)), 0

    return Average(expect, index.chance(0, others), index.chance(1, others - 1) if others else 0.0)


def curve_shares(size: int) -> Floats:
    """Returns shares from 0 to 1 at which to plot what a vertex adds, in a network of this size.

    They are dense near 0 and 1, where such a curve changes fastest.
    """
    steepness = 2 + np.log(size)
    logistic = 1 / (1 + np.exp(np.linspace(steepness, -steepness, _CURVE_POINTS)))
    shares: Floats = (logistic - logistic[0]) / (logistic[-1] - logistic[0])
    return shares


def at_each_share(whole: Circuit, shares: Floats, vertices: slice, threads: int) -> Average:
    """Returns an `Average` with one result for each share: the integrand of the Shapley value.

    It covers only `vertices`. Its `expect` takes `whole`, or any copy of it with fewer products.
    """
    evaluator, t, others = Evaluator(whole, threads), shares[:, None], whole.size - 1

    def keep(expectations: Floats, _batch: slice) -> Floats:
        return np.moveaxis(expectations[vertices], -1, 0).copy()

    def expect(circuit: Circuit, weights: Floats, progress: Progress) -> tuple[Floats, int]:
        return np.concatenate(list(evaluator.run(circuit, weights, shares, keep, progress))), 0

    return Average(expect, (1 - t) ** others, t * (1 - t) ** max(others - 1, 0), 0, vertices)
