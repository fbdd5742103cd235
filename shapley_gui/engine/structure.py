"""What depends on a network's ties alone, worked out once and kept."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, TypeVar

from shapley_gui.decomposition.find import Candidate, find_elimination
from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.engine.circuit.products import (
    THREE_ROLES,
    TWO_ROLES,
    Budget,
    BudgetExceeded,
    Circuit,
)
from shapley_gui.engine.circuit.quadrature import (
    Quadrature,
    gauss_legendre,
    points_needed,
    quadrature_for_connection,
)
from shapley_gui.engine.tree.compiler import TreeCircuit, circuit_of, compile_tree
from shapley_gui.network import Network
from shapley_gui.progress import Progress

if TYPE_CHECKING:
    from shapley_gui.engine.sweep.order import SweepOrder

Compiled = TypeVar("Compiled", Circuit, TreeCircuit)


class _Compilation(Generic[Compiled]):
    """Remembers a circuit, or the budget that it outgrew.

    A kept circuit is withheld from a budget that is too small for it, so that the choice of a
    method does not depend on earlier requests.
    """

    def __init__(self) -> None:
        self.result: Compiled | None = None
        self._exceeded: Budget | None = None

    def within(self, budget: Budget, compile_within: Callable[[], Compiled]) -> Compiled | None:
        if self.result is None and not (self._exceeded and self._exceeded.covers(budget)):
            try:
                self.result = compile_within()
            except (BudgetExceeded, MemoryError):
                self._exceeded = budget
        result = self.result
        return result if result and budget.admits(circuit_of(result)) else None


class StructureCache:
    """Each part is stored only when it is whole, and is never changed afterwards.

    So a cancelled call leaves nothing broken, and two threads at worst do the same work twice.
    """

    def __init__(
        self, network: Network, given: TreeDecomposition | None, in_bulk: bool = False
    ) -> None:
        self.network, self.in_bulk, self._given = network, in_bulk, given
        self._trees = {roles: _Compilation[TreeCircuit]() for roles in (TWO_ROLES, THREE_ROLES)}
        self._sweeps = {is_thorough: _Compilation[Circuit]() for is_thorough in (False, True)}
        self._sweep_orders: dict[bool, SweepOrder] = {}
        self._candidate: Candidate | None = None
        self._quadrature: Quadrature | None = None
        self._coalitions: float | None = None

    def candidate(self, progress: Progress) -> Candidate:
        if self._candidate is None:
            self._candidate = find_elimination(self.network, self._given, progress, self.in_bulk)
        return self._candidate

    def width(self, progress: Progress) -> int:
        return (self._given or self.candidate(progress).elimination).width

    def tree_within(self, roles: int, budget: Budget, progress: Progress) -> TreeCircuit | None:
        candidate = self.candidate(progress.part(0, 0))
        return self._trees[roles].within(
            budget, lambda: compile_tree(candidate, roles, budget, progress)
        )

    def sweep_order(self, is_thorough: bool, progress: Progress) -> "SweepOrder":
        from shapley_gui.engine.sweep.order import find_order

        if is_thorough not in self._sweep_orders:
            self._sweep_orders[is_thorough] = find_order(self.network, is_thorough, progress)
        return self._sweep_orders[is_thorough]

    def sweep_within(self, is_thorough: bool, budget: Budget, progress: Progress) -> Circuit | None:
        from shapley_gui.engine.sweep.compiler import compile_sweep

        order = self.sweep_order(is_thorough, progress.part(0, 0)).vertices
        return self._sweeps[is_thorough].within(
            budget, lambda: compile_sweep(self.network, order, budget, progress)
        )

    def kept_circuit(self, roles: int, needs_tree: bool) -> Circuit | TreeCircuit | None:
        """The shortest with these roles that has been compiled so far."""
        kept: list[Circuit | TreeCircuit | None] = [self._trees[roles].result]
        if roles == TWO_ROLES and not needs_tree:
            kept += [sweep.result for sweep in self._sweeps.values()]
        return min(
            filter(None, kept), key=lambda each: len(circuit_of(each).products), default=None
        )

    def quadrature(self, roles: int) -> Quadrature:
        """The shares at which a circuit with these roles must be run for the Shapley value."""
        if roles == THREE_ROLES:
            return gauss_legendre(points_needed(self.network.size))
        if self._quadrature is None:
            self._quadrature = quadrature_for_connection(self.network)
        return self._quadrature

    def coalitions(self) -> float:
        """About how many connected coalitions there are; for small networks only."""
        from shapley_gui.engine.reference.enumeration import estimate_coalitions

        if self._coalitions is None:
            self._coalitions = estimate_coalitions(self.network)
        return self._coalitions
