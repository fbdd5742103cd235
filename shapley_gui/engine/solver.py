"""The engine's front door."""

from collections.abc import Iterator

import numpy as np

from shapley_gui.decomposition.find import Candidate, find_elimination
from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.engine.averages import Curve, average_for
from shapley_gui.engine.circuit import Budget, Outgrown
from shapley_gui.engine.games import Stakes, play
from shapley_gui.engine.request import Game, Request
from shapley_gui.engine.solution import Solution, Values
from shapley_gui.engine.tally import representable
from shapley_gui.engine.tie_levels import product_levels
from shapley_gui.engine.tree_compiler import TreeCircuit, compile_tree
from shapley_gui.errors import ShapleyError
from shapley_gui.network import Floats, Network
from shapley_gui.progress import SILENT, Progress


class Solver:
    def __init__(self, network: Network, decomposition: TreeDecomposition | None = None) -> None:
        self._network = network
        self._given = decomposition
        self._found: Candidate | None = None
        self._tree: TreeCircuit | None = None

    def _candidate(self, progress: Progress) -> Candidate:
        if self._found is None:
            self._found = find_elimination(self._network, self._given, progress)
        return self._found

    def decomposition(self, progress: Progress = SILENT) -> TreeDecomposition:
        return self._given or self._candidate(progress).elimination.decomposition(progress)

    def solve(
        self, weights: Floats, strengths: Floats, request: Request, progress: Progress = SILENT
    ) -> Iterator[Solution]:
        if not self._network.size:
            nothing = Values(np.zeros(0), np.zeros(0), "tree")
            yield Solution(dict.fromkeys(request.measures, nothing))
            return
        if any(measure.game is Game.LARGEST for measure in request.measures):
            raise ShapleyError("The tree cannot compute the largest group.")
        if self._tree is None:
            try:
                budget = Budget(20_000_000, 8_000_000)
                self._tree = compile_tree(self._candidate(progress), budget, progress)
            except Outgrown:
                raise ShapleyError("The network is too wide for the tree.") from None
        stakes, circuit = Stakes(weights, strengths, request.lone_is_zero), self._tree.circuit
        found = {}
        for measure in request.measures:
            average = average_for(measure.index, circuit)
            levels = None
            if stakes.needs_levels(measure.game):
                levels = product_levels(self._tree, stakes, progress)
            tally = play([measure.game], stakes, average, circuit, levels, progress)[measure.game]
            found[measure] = tally.values(measure.index, "tree")
        yield Solution(found, len(circuit.products))

    def contribution(
        self,
        vertex: int,
        game: Game,
        weights: Floats,
        strengths: Floats,
        lone_is_zero: bool,
        progress: Progress = SILENT,
    ) -> tuple[Floats, Floats] | None:
        if self._tree is None or game not in (Game.CONN, Game.WCONN2):
            return None
        curve, stakes = Curve(self._tree.circuit), Stakes(weights, strengths, lone_is_zero)
        tally = play([game], stakes, curve, self._tree.circuit, None, progress)[game]
        return curve.shares, representable(tally.value[:, vertex], tally.exponent)
