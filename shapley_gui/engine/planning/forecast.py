"""Forecasts the time and memory of each exact method, on an ordinary computer of two cores.

The tree and the sweep each compile a circuit, a list of products over numbered slots, and then run
it. The tree follows a tree decomposition, and the sweep a linear order of the vertices. The
exhaustive methods visit every connected coalition (enumeration) or every coalition (brute force).

A product is one multiplication, and a slot holds one row of a table. A measure is an index (Shapley
or Banzhaf) in a game. `roles` is the kind of circuit: 2 for games of connected coalitions, 3 for
connected pairs. For the Shapley value, a circuit runs once for each batch of quadrature points, on
power series of two or three terms.
"""

from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING

from shapley_gui.decomposition.cost import Cost
from shapley_gui.engine.circuit.evaluate import powers_for
from shapley_gui.engine.circuit.game_values import ROLES, count_runs
from shapley_gui.engine.circuit.products import Budget
from shapley_gui.engine.circuit.roles import TWO_ROLES, first_input
from shapley_gui.engine.circuit.series import BATCH, BYTES_PER_POWER
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.request import BRUTE_FORCE, Measure, Method
from shapley_gui.engine.structure import StructureCache
from shapley_gui.engine.tree.compiler import forecast_size
from shapley_gui.games import Index
from shapley_gui.progress import Progress

if TYPE_CHECKING:
    from shapley_gui.engine.sweep.order import SweepOrder

MAX_VERTICES_TO_ENUMERATE = 63  # A coalition is one machine word.
_MAX_VERTICES_FOR_BRUTE_FORCE = 32
_MAX_VERTICES_TO_SWEEP = 20_000  # The sweep holds a bit for every two vertices.
_MAX_SLOTS = 2**31 - 4  # Slots have 32-bit numbers.

# Seconds for one product.
_TREE_SECONDS, _SWEEP_SECONDS = 80e-9, 500e-9  # To compile it.
_BATCH_SECONDS = 4.5e-9  # To run it for the Shapley value, for each batch and power of ε.
_COUNT_SECONDS = 25e-9  # To run it for the Banzhaf value.
_FILTER_SECONDS = 10e-9  # To filter it by tie strength.

_VISIT_SECONDS = 25e-9  # For one coalition of an exhaustive method.
_SWEEP_ORDER_SECONDS, _SWEEP_VERTEX_SECONDS = 0.015, 50e-6
_PRODUCTS_PER_VERTEX = 4  # Loading a vertex's inputs and reading its results costs this many.
_ROWS_BEYOND_THE_CACHE, _SLOWDOWN_BEYOND_THE_CACHE = 4_000_000, 1.3
_BYTES_PER_PRODUCT, _BYTES_PER_FILTERED_PRODUCT, _BYTES_PER_STATE = 12, 32, 40
_SWEEP_SLOTS_PER_PRODUCT = 0.6
_WITH_SPARE_SLOTS = 1.5  # The backward run needs up to half as many slots again.


class Forecast:
    """The estimated costs of computing some measures together; infinite where a method cannot.

    The same methods must apply to all the measures. The searches behind these figures run when
    first needed, and `structure` caches their results.
    """

    def __init__(
        self,
        structure: StructureCache,
        parameters: GameParameters,
        measures: Sequence[Measure],
        progress: Progress,
    ) -> None:
        self.structure, self.measures, self.size = structure, measures, structure.network.size
        # The search for a decomposition takes the first fifth of the progress bar.
        self._searching, self._progress = progress.part(0, 0.2), progress
        self._runs = count_runs({measure.game for measure in measures}, parameters)
        self.game = measures[0].game
        self.roles = ROLES.get(self.game, 0)  # The kind of circuit that they need; 0 if none does.
        self.by_levels = parameters.needs_levels(self.game)  # Whether each strength takes a run.
        self.exhaustive_method = Method.ENUMERATE if self.game.needs_connection else BRUTE_FORCE

    @property
    def width(self) -> int:
        """The width of the tree decomposition. The first use may have to search for one."""
        return self.structure.width(self._searching)

    @property
    def tree_seconds(self) -> float:
        """The time to compile and run the tree's circuit."""
        if not self.roles:
            return inf
        products, rows = self._tree_size
        products += _PRODUCTS_PER_VERTEX * self.size
        slowdown = _SLOWDOWN_BEYOND_THE_CACHE if rows > _ROWS_BEYOND_THE_CACHE else 1
        return products * (_TREE_SECONDS + self._run_seconds) * slowdown

    @property
    def tree_bytes(self) -> float:
        """The memory for the tree's circuit and one thread that runs it."""
        if not self.roles:
            return inf
        products, rows = self._tree_size
        slots = rows + first_input(self.size, self.roles)
        return products * self._product_bytes + slots * self._slot_bytes

    @property
    def can_sweep(self) -> bool:
        """Whether the sweep can compute these games on a network of this size."""
        fits = self.size <= _MAX_VERTICES_TO_SWEEP
        return fits and self.roles == TWO_ROLES and not self.by_levels

    @property
    def sweep_setup_seconds(self) -> float:
        """The time that a sweep takes before its first product. The rest cannot be forecast."""
        return _SWEEP_ORDER_SECONDS + _SWEEP_VERTEX_SECONDS * self.size

    def sweep_order(self, is_thorough: bool) -> "SweepOrder":
        """Returns the sweep's order of the vertices, from a quick or a thorough search; cached."""
        start, end = (0.3, 0.5) if is_thorough else (0.2, 0.22)  # Of the progress bar.
        return self.structure.sweep_order(is_thorough, self._progress.part(start, end))

    @property
    def exhaustive_seconds(self) -> float:
        """The time of enumeration or brute force, whichever these games need."""
        runs = len({measure.index for measure in self.measures})
        if self.exhaustive_method == BRUTE_FORCE:
            coalitions = 2.0**self.size if self.size <= _MAX_VERTICES_FOR_BRUTE_FORCE else inf
        else:
            fits = self.size <= MAX_VERTICES_TO_ENUMERATE
            coalitions = self.structure.coalitions * (1 + self.by_levels) if fits else inf
        return coalitions * runs * _VISIT_SECONDS

    def budget(self, method: str, seconds: float, memory: float) -> Budget:
        """Returns the most products and slots that fit in `seconds` and in `memory` bytes.

        `method` is the tree or the sweep. The time covers both compiling and running the circuit.
        """
        compiling, slots_per_product = _SWEEP_SECONDS, _SWEEP_SLOTS_PER_PRODUCT
        if method == Method.TREE:
            products, rows = self._tree_size
            compiling = _TREE_SECONDS
            slots_per_product = min(2 * (rows + self.size) / (products + self.size), 1)
        in_time = int(min(seconds / (compiling + self._run_seconds), _MAX_SLOTS))
        in_memory = memory / (self._product_bytes + self._slot_bytes * slots_per_product)
        products, slots = min(in_time, in_memory), min(in_time, in_memory * slots_per_product)
        return Budget(int(products), int(slots))

    @property
    def _tree_size(self) -> Cost:
        """The estimated (products, table rows) of the tree's circuit."""
        return forecast_size(self.structure.candidate(self._searching), self.roles)

    @property
    def _run_seconds(self) -> float:
        """The time that one product takes, over all the runs."""
        indices, powers = {each.index for each in self.measures}, len(powers_for(self.roles))
        seconds = self.by_levels * _FILTER_SECONDS + (Index.BANZHAF in indices) * _COUNT_SECONDS
        if Index.SHAPLEY in indices:
            batches = len(self.structure.quadrature(self.roles)[0]) / BATCH
            seconds += batches * powers * _BATCH_SECONDS
        return seconds * self._runs

    @property
    def _product_bytes(self) -> int:
        """The memory of one product, which is more if it must be filtered by tie strength."""
        return _BYTES_PER_FILTERED_PRODUCT if self.by_levels else _BYTES_PER_PRODUCT

    @property
    def _slot_bytes(self) -> float:
        """The memory of one slot on one thread. More threads run only if there is room."""
        return _WITH_SPARE_SLOTS * len(powers_for(self.roles)) * BYTES_PER_POWER + _BYTES_PER_STATE
