"""The engine's entry point: computes the Shapley and Banzhaf values of one network.

It sorts the vertices by id, asks the planner for a route (a method) for each game, runs the exact
routes, and samples the rest. A circuit is a compiled list of multiplications (products) that gives
exact values for any weights. A measure is an index (Shapley or Banzhaf) in one game. Weights belong
to vertices and strengths to ties (edges), both in the order of the caller's network.

Methods other than the tree are imported on first use, which saves 20 ms.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.engine import machine
from shapley_gui.engine.circuit.averages import Average, at_each_share, average_for, curve_shares
from shapley_gui.engine.circuit.game_values import ROLES, evaluate_games
from shapley_gui.engine.circuit.products import Circuit
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.planning.routes import SAMPLING, Route, find_routes
from shapley_gui.engine.renumbering import Renumbering
from shapley_gui.engine.request import BRUTE_FORCE, Measure, Method, Request
from shapley_gui.engine.scaled_values import ScaledValues, representable
from shapley_gui.engine.solution import Solution, Values
from shapley_gui.engine.structure import StructureCache
from shapley_gui.engine.tree.compiler import TreeCircuit
from shapley_gui.engine.tree.tie_levels import product_levels
from shapley_gui.errors import ShapleyError
from shapley_gui.games import Game, Index
from shapley_gui.kernels import announce_compiling
from shapley_gui.network import Floats, Network
from shapley_gui.progress import SILENT, Progress

_PLANNING_SHARE = 0.4  # Of the progress bar.
_EXACT_SHARE = 0.1  # Of the progress bar, where sampling follows.
_CURVES_PER_BATCH = 4096  # One run gives every vertex's curve, but all would take much memory.


class Solver:
    """Computes values on one network's ties, for any weights and strengths.

    The decomposition and the circuits are made once and reused. Calls from several threads may
    overlap. A decomposition that is given must be valid.

    Set `in_bulk` when solving many networks once each, on the caller's own threads. The solver then
    starts no threads, searches only briefly for a decomposition, and samples wherever exact values
    would take more than about a quarter of a second.
    """

    def __init__(
        self,
        network: Network,
        decomposition: TreeDecomposition | None = None,
        in_bulk: bool = False,
    ) -> None:
        self._renumbering = Renumbering(network)
        self._network = self._renumbering.network
        given = decomposition and self._renumbering.renumbered_tree(decomposition)
        self._structure = StructureCache(self._network, given, in_bulk)
        self._decomposition = decomposition
        self._curves: tuple[object, Floats, ScaledValues] | None = None
        """The last batch of curves that `contribution` computed: (cache key, shares, heights)."""

    def decomposition(self, progress: Progress = SILENT) -> TreeDecomposition:
        """Returns the tree decomposition that was given, or else the one that the solver finds."""
        if self._decomposition is None:
            found = self._structure.candidate(progress).elimination.decomposition(progress)
            self._decomposition = self._renumbering.restored_tree(found, progress)
        return self._decomposition

    def solve(
        self, weights: Floats, strengths: Floats, request: Request, progress: Progress = SILENT
    ) -> Iterator[Solution]:
        """Yields one solution if all values are exact, and otherwise a series of improving ones.

        Raises ShapleyError if the weights or strengths do not suit a game, or the request cannot be
        met.
        """
        parameters = self._renumbering.parameters(weights, strengths, request.lone_is_zero)
        parameters.check([measure.game for measure in request.measures])
        if request.samples is not None and request.samples < 1:
            raise ShapleyError("The number of samples must be at least 1.")
        if self._network.size == 0:
            method = Method.TREE if request.method is Method.AUTO else request.method
            nothing = Values(np.zeros(0), np.zeros(0), method.value)
            yield Solution(dict.fromkeys(request.measures, nothing))
            return
        with announce_compiling(progress) as announcing:
            planning = announcing.part(0, _PLANNING_SHARE)
            routes = find_routes(self._structure, parameters, request, planning)
            exact = [route for route in routes if route.method != SAMPLING]
            sampled = [route for route in routes if route.method == SAMPLING]
            end = _PLANNING_SHARE + _EXACT_SHARE * bool(exact) if sampled else 1
            found = self._exact(exact, parameters, announcing.part(_PLANNING_SHARE, end))
        solution = Solution(
            self._restored(found),
            products=max((len(each.circuit.products) for each in exact if each.circuit), default=0),
            reason=next((route.reason for route in sampled + exact if route.reason), ""),
        )
        if not sampled:
            yield solution
            return
        from shapley_gui.engine.sampling.refine import refine

        exact_times = [route.exact_seconds for route in sampled]
        seconds = None if None in exact_times else sum(filter(None, exact_times))
        measures = [measure for route in sampled for measure in route.measures]
        for estimates, samples in refine(
            self._network, measures, parameters, request, self._threads, progress.part(end, 1)
        ):
            found = {**solution.measures, **self._restored(estimates)}
            yield replace(solution, measures=found, samples=samples, exact_seconds=seconds)

    def contribution(
        self,
        vertex: int,
        game: Game,
        weights: Floats,
        strengths: Floats,
        lone_is_zero: bool,
        progress: Progress = SILENT,
    ) -> tuple[Floats, Floats] | None:
        """Returns (shares t from 0 to 1, the vertex's expected marginal contribution at each).

        At t, each other vertex is in the coalition with probability t. The area under this curve is
        the Shapley value, and its height at one half the Banzhaf value. `lone_is_zero` makes a
        vertex alone worth 0. Returns None unless `solve` has compiled a circuit for the game.
        """
        parameters = self._renumbering.parameters(weights, strengths, lone_is_zero)
        parameters.check([game])
        if game not in ROLES:
            return None
        circuit = self._structure.cached_circuit(ROLES[game], parameters.needs_levels(game))
        if circuit is None:
            return None
        batch, place = divmod(int(self._renumbering.new_of_old[vertex]), _CURVES_PER_BATCH)
        key = (batch, game, weights.tobytes(), strengths.tobytes(), lone_is_zero)
        curves = self._curves
        if curves is None or curves[0] != key:
            vertices = slice(batch * _CURVES_PER_BATCH, (batch + 1) * _CURVES_PER_BATCH)
            shares = curve_shares(circuit.size)
            average = at_each_share(circuit, shares, vertices, self._threads)
            with announce_compiling(progress) as announcing:
                heights = _evaluate_circuit(circuit, {game}, parameters, average, announcing)[game]
            self._curves = curves = key, shares, heights
        _, shares, heights = curves
        return shares, representable(heights.value[:, place], heights.exponent)

    @property
    def _threads(self) -> int:
        return 1 if self._structure.in_bulk else machine.core_count()

    def _restored(self, found: Mapping[Measure, Values]) -> dict[Measure, Values]:
        """Returns the values with the vertices in the caller's order."""
        return {key: self._renumbering.restored_values(values) for key, values in found.items()}

    def _exact(
        self, routes: list[Route], parameters: GameParameters, progress: Progress
    ) -> dict[Measure, Values]:
        """Runs the exact routes, and returns each measure's values in the sorted vertex order.

        Games that share a method, a circuit and an index are computed in one run.
        """
        runs: dict[tuple[str, Circuit | None, Index], list[Game]] = {}
        for route in routes:
            for measure in route.measures:
                key = route.method, route.circuit, measure.index
                runs.setdefault(key, []).append(measure.game)
        network, threads, found = self._network, self._threads, {}
        for ((method, circuit, index), games), share in progress.split(runs.items()):
            if circuit:
                points = self._structure.quadrature(circuit.roles)
                average = average_for(index, circuit, points, threads)
                by_game = _evaluate_circuit(circuit, games, parameters, average, share)
                terms = circuit.longest_step
            elif method == BRUTE_FORCE:
                from shapley_gui.engine.reference.brute_force import by_brute_force, longest_sum

                by_game = by_brute_force(network, games, index, parameters, threads, share)
                terms = longest_sum(network.size)
            else:
                from shapley_gui.engine.reference.enumeration import enumerate_games

                coalitions = self._structure.coalitions
                by_game = enumerate_games(network, games, index, parameters, coalitions, share)
                terms = 0  # Its long sums are compensated.
            for game, scaled in by_game.items():
                found[Measure(index, game)] = scaled.values(index, str(method), terms)
        return found


def _evaluate_circuit(
    circuit: Circuit,
    games: Collection[Game],
    parameters: GameParameters,
    average: Average,
    progress: Progress,
) -> dict[Game, ScaledValues]:
    """Runs the circuit and returns each game's values; `average` decides which index or curve.

    If a game depends on unequal tie strengths, it first finds the strongest tie of each product.
    """
    levels = None
    if isinstance(circuit, TreeCircuit) and any(map(parameters.needs_levels, games)):
        levels = product_levels(circuit, parameters, progress)
    return evaluate_games(games, parameters, average, circuit, levels, progress)
