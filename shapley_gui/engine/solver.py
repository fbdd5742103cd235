"""The engine's front door. Methods other than the tree are imported when they are first used."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.engine import machine
from shapley_gui.engine.circuit.averages import Average, Integrand, average_for
from shapley_gui.engine.circuit.game_values import ROLES, evaluate_games
from shapley_gui.engine.circuit.products import Circuit
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.planning.routes import SAMPLING, Route, find_routes
from shapley_gui.engine.renumbering import Renumbering
from shapley_gui.engine.request import BRUTE_FORCE, Measure, Method, Request
from shapley_gui.engine.scaled_values import ScaledValues, representable
from shapley_gui.engine.solution import Solution, Values
from shapley_gui.engine.structure import StructureCache
from shapley_gui.engine.tree.compiler import TreeCircuit, circuit_of
from shapley_gui.engine.tree.tie_levels import product_levels
from shapley_gui.errors import ShapleyError
from shapley_gui.games import Game, Index
from shapley_gui.kernels import announce_compiling
from shapley_gui.network import Floats, Network
from shapley_gui.progress import SILENT, Progress

_PLANNING_SHARE = 0.4
_CURVES_AT_A_TIME = 4096


class Solver:
    """Computes values on one network's ties, for any weights and strengths.

    The decomposition and the circuits are made once and reused. Calls from several threads may
    overlap. A decomposition that is given must be valid.

    `in_bulk` is for one of many networks that are each solved once, on the caller's own threads.
    The solver then starts none, hardly searches for a decomposition, and samples wherever exact
    values would take more than about a quarter of a second.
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

    def decomposition(self, progress: Progress = SILENT) -> TreeDecomposition:
        if self._decomposition is None:
            found = self._structure.candidate(progress).elimination.decomposition(progress)
            self._decomposition = self._renumbering.restored_tree(found, progress)
        return self._decomposition

    def solve(
        self, weights: Floats, strengths: Floats, request: Request, progress: Progress = SILENT
    ) -> Iterator[Solution]:
        """Yields once where all values are exact, and otherwise ever better estimates."""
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
            end = _PLANNING_SHARE + (0.1 * bool(exact) if sampled else 1 - _PLANNING_SHARE)
            found = self._exact(exact, parameters, announcing.part(_PLANNING_SHARE, end))
        circuits = [circuit_of(route.compiled) for route in exact if route.compiled]
        solution = Solution(
            self._restored(found),
            products=max((len(circuit.products) for circuit in circuits), default=0),
            reason=next((route.reason for route in sampled + exact if route.reason), ""),
        )
        if sampled:
            yield from self._estimated(
                solution, sampled, parameters, request, progress.part(end, 1)
            )
        else:
            yield solution

    def contribution(
        self,
        vertex: int,
        game: Game,
        weights: Floats,
        strengths: Floats,
        lone_is_zero: bool,
        progress: Progress = SILENT,
    ) -> tuple[Floats, Floats] | None:
        """(shares t from 0 to 1, what the vertex adds when that share of the others takes part).

        The area under this curve is the Shapley value, and its height at one half the Banzhaf
        value. None unless `solve` has left a circuit that can play the game.
        """
        parameters = self._renumbering.parameters(weights, strengths, lone_is_zero)
        parameters.check([game])
        if game not in ROLES:
            return None
        compiled = self._structure.kept_circuit(ROLES[game], parameters.needs_levels(game))
        if compiled is None:
            return None
        batch, place = divmod(int(self._renumbering.new_of_old[vertex]), _CURVES_AT_A_TIME)
        key = (batch, game, weights.tobytes(), strengths.tobytes(), lone_is_zero)
        curves = self._curves
        if curves is None or curves[0] != key:
            vertices = slice(batch * _CURVES_AT_A_TIME, (batch + 1) * _CURVES_AT_A_TIME)
            curve = Integrand(circuit_of(compiled), vertices, self._threads)
            with announce_compiling(progress) as announcing:
                tally = _evaluate_circuit(compiled, {game}, parameters, curve, announcing)[game]
            self._curves = curves = key, curve.shares, tally
        _, shares, tally = curves
        return shares, representable(tally.value[:, place], tally.exponent)

    @property
    def _threads(self) -> int:
        return 1 if self._structure.in_bulk else machine.core_count()

    def _restored(self, found: Mapping[Measure, Values]) -> dict[Measure, Values]:
        return {key: self._renumbering.restored_values(values) for key, values in found.items()}

    def _exact(
        self, routes: list[Route], parameters: GameParameters, progress: Progress
    ) -> dict[Measure, Values]:
        """One run serves all the games of an index that share a method and a circuit."""
        runs: dict[tuple[str, object, Index], tuple[Route, list[Game]]] = {}
        for route in routes:
            for measure in route.measures:
                key = route.method, route.compiled, measure.index
                runs.setdefault(key, (route, []))[1].append(measure.game)
        found = {}
        for number, ((_, _, index), (route, games)) in enumerate(runs.items()):
            share = progress.part(number / len(runs), (number + 1) / len(runs))
            tallies, longest_sum = self._run(route, index, games, parameters, share)
            for game, tally in tallies.items():
                found[Measure(index, game)] = tally.values(index, str(route.method), longest_sum)
        return found

    def _run(
        self,
        route: Route,
        index: Index,
        games: list[Game],
        parameters: GameParameters,
        progress: Progress,
    ) -> tuple[dict[Game, ScaledValues], int]:
        """(each game's tally, the most terms that were added one after another)."""
        network, threads = self._network, self._threads
        if route.compiled:
            circuit = circuit_of(route.compiled)
            average = average_for(
                index, circuit, self._structure.quadrature(circuit.roles), threads
            )
            return _evaluate_circuit(
                route.compiled, games, parameters, average, progress
            ), circuit.longest_step
        if route.method == BRUTE_FORCE:
            from shapley_gui.engine.reference.brute_force import by_brute_force, longest_sum

            tallies = by_brute_force(network, games, index, parameters, threads, progress)
            return tallies, longest_sum(network.size)
        from shapley_gui.engine.reference.enumeration import enumerate_games

        coalitions = self._structure.coalitions()
        return enumerate_games(network, games, index, parameters, coalitions, progress), 0

    def _estimated(
        self,
        exact: Solution,
        routes: list[Route],
        parameters: GameParameters,
        request: Request,
        progress: Progress,
    ) -> Iterator[Solution]:
        from shapley_gui.engine.sampling.refine import refine

        offers = [route.exact_seconds for route in routes]
        seconds = None if None in offers else sum(filter(None, offers))
        measures = [measure for route in routes for measure in route.measures]
        rounds = refine(self._network, measures, parameters, request, self._threads, progress)
        for estimates, samples in rounds:
            found = {**exact.measures, **self._restored(estimates)}
            yield replace(exact, measures=found, samples=samples, exact_seconds=seconds)


def _evaluate_circuit(
    compiled: Circuit | TreeCircuit,
    games: Collection[Game],
    parameters: GameParameters,
    average: Average,
    progress: Progress,
) -> dict[Game, ScaledValues]:
    levels = None
    if isinstance(compiled, TreeCircuit) and any(map(parameters.needs_levels, games)):
        levels = product_levels(compiled, parameters, progress)
    return evaluate_games(games, parameters, average, circuit_of(compiled), levels, progress)
