"""Caches what depends on a network's ties alone, and so serves any weights and strengths.

That is chiefly its circuits: lists of multiplications that compute the exact values. One compiler
follows a tree decomposition; the other, the sweep, follows a linear order of the vertices. `roles`
is how many states a circuit gives a vertex: TWO_ROLES (absent, present) for the games of connected
coalitions, and THREE_ROLES (also: present in another component) for connected pairs.
"""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

from shapley_gui.decomposition.find import Candidate, find_elimination
from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.engine.circuit.products import Budget, BudgetExceeded, Circuit
from shapley_gui.engine.circuit.quadrature import (
    Quadrature,
    gauss_legendre,
    points_needed,
    quadrature_for_connection,
)
from shapley_gui.engine.circuit.roles import THREE_ROLES, TWO_ROLES
from shapley_gui.engine.request import Method
from shapley_gui.engine.tree.compiler import compile_tree
from shapley_gui.network import Network
from shapley_gui.progress import Progress

if TYPE_CHECKING:
    from shapley_gui.engine.sweep.order import SweepOrder

_Key = tuple[Method, int]
"""(TREE, roles) or (SWEEP, whether the search for its order was thorough)"""


class StructureCache:
    """Works each part out when it is first asked for, and stores it only once it is whole.

    So a cancelled call leaves nothing broken, and two threads at worst do the same work twice.
    """

    def __init__(
        self, network: Network, given: TreeDecomposition | None, in_bulk: bool = False
    ) -> None:
        """Takes the network, and the tree decomposition that the user supplied, if any.

        `in_bulk` says that this is one of many copies to be ranked, so little time is spent on
        each.
        """
        self.network, self.in_bulk, self._given = network, in_bulk, given
        self._circuits: dict[_Key, Circuit] = {}
        self._exceeded: dict[_Key, Budget] = {}
        self._sweep_orders: dict[bool, SweepOrder] = {}
        self._candidate: Candidate | None = None

    def candidate(self, progress: Progress) -> Candidate:
        """Returns the cheapest elimination order found, which defines the tree decomposition."""
        if self._candidate is None:
            self._candidate = find_elimination(self.network, self._given, progress, self.in_bulk)
        return self._candidate

    def width(self, progress: Progress) -> int:
        return (self._given or self.candidate(progress).elimination).width

    def sweep_order(self, is_thorough: bool, progress: Progress) -> "SweepOrder":
        from shapley_gui.engine.sweep.order import find_order

        if is_thorough not in self._sweep_orders:
            self._sweep_orders[is_thorough] = find_order(self.network, is_thorough, progress)
        return self._sweep_orders[is_thorough]

    def tree_within(self, roles: int, budget: Budget, progress: Progress) -> Circuit | None:
        """Returns the tree's circuit, or None if it exceeds the budget or the memory."""
        candidate, key = self.candidate(progress.part(0, 0)), (Method.TREE, roles)
        return self._compile_within(
            key, budget, lambda: compile_tree(candidate, roles, budget, progress)
        )

    def sweep_within(self, is_thorough: bool, budget: Budget, progress: Progress) -> Circuit | None:
        """Returns the sweep's circuit, or None if it exceeds the budget or the memory."""
        from shapley_gui.engine.sweep.compiler import compile_sweep

        order = self.sweep_order(is_thorough, progress.part(0, 0)).vertices
        compiler = partial(compile_sweep, self.network, order, budget, progress)
        return self._compile_within((Method.SWEEP, is_thorough), budget, compiler)

    def _compile_within(
        self, key: _Key, budget: Budget, compiler: Callable[[], Circuit]
    ) -> Circuit | None:
        """Returns the cached or newly compiled circuit, or None if it exceeds the budget.

        Even a cached one is withheld then, so that the choice of a method does not depend on
        earlier requests.
        """
        is_known_to_fail = key in self._exceeded and self._exceeded[key].covers(budget)
        if key not in self._circuits and not is_known_to_fail:
            try:
                self._circuits[key] = compiler()
            except (BudgetExceeded, MemoryError):
                self._exceeded[key] = budget
        circuit = self._circuits.get(key)
        return circuit if circuit and budget.admits(circuit) else None

    def cached_circuit(self, roles: int, needs_tree: bool) -> Circuit | None:
        """Returns the shortest circuit with these roles that has been compiled so far, or None.

        With `needs_tree`, the sweep's circuits do not count.
        """
        keys = [(Method.TREE, roles)]
        if roles == TWO_ROLES and not needs_tree:
            keys += [(Method.SWEEP, False), (Method.SWEEP, True)]
        cached = filter(None, map(self._circuits.get, keys))
        return min(cached, key=lambda circuit: len(circuit.products), default=None)

    def quadrature(self, roles: int) -> Quadrature:
        """Returns the points at which a circuit is run to integrate the Shapley value."""
        if roles == THREE_ROLES:
            return gauss_legendre(points_needed(self.network.size))
        return self._quadrature_for_connection

    @cached_property
    def _quadrature_for_connection(self) -> Quadrature:
        """The Gauss-Legendre points, less those at which almost no coalition is connected."""
        return quadrature_for_connection(self.network)

    @cached_property
    def coalitions(self) -> float:
        """An estimate of the number of connected coalitions; for small networks only."""
        from shapley_gui.engine.reference.enumeration import estimate_coalitions

        return estimate_coalitions(self.network)
