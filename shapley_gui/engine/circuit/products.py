"""A network's dynamic programme as a flat list of products, and the limits on building one.

A circuit works on numbered slots. The first slots are inputs: one for each role that a vertex can
have, which holds the chance of that role, and a constant 1. For two tied vertices a and b, the
chance that those who take part are connected could be computed as

    step 0    x += 1 * absent(a)      y += 1 * present(a)
    step 1    result += x * present(b)    result += y * absent(b)    result += y * present(b)

The list depends on the ties alone, so it is compiled once and then run for any chances and weights.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shapley_gui.engine.indexing import UInt32s
from shapley_gui.network import Ints
from shapley_gui.progress import Progress

OUT, LEFT, RIGHT = range(3)
"""The columns of a product, slot[OUT] += slot[LEFT] * slot[RIGHT], and of a step's tables."""
_SLICE = 2_000_000  # Products between two checks for Cancel.


@dataclass(frozen=True, eq=False)
class Circuit:
    """A list of products that adds up the chances of all connected sets of vertices.

    With a third role, it adds up those of the connected components of all sets. The products come
    in steps. A step fills one table, a run of slots, from two others, and no table is read by more
    than one step. Within a step the LEFT slots never decrease.
    """

    size: int  # The number of vertices.
    roles: int  # TWO_ROLES or THREE_ROLES.
    products: UInt32s  # One row of slot numbers (OUT, LEFT, RIGHT) for each product.
    step_starts: Ints  # Step s consists of products[step_starts[s]:step_starts[s + 1]].
    tables: Ints  # tables[s, OUT or LEFT or RIGHT] is (first slot, end slot).
    result: int  # The slot of the sum.

    @property
    def slots(self) -> int:
        """The number of slots, including the inputs."""
        return int(self.tables[-1, OUT, 1])

    @property
    def longest_step(self) -> int:
        """The largest number of products in one step."""
        return int(np.diff(self.step_starts).max())

    @cached_property
    def largest_right_table(self) -> int:
        """The number of slots in the largest table that a step reads as RIGHT."""
        return int(np.diff(self.tables[:, RIGHT]).max())

    def below(self, level: int, levels: Ints, progress: Progress) -> "Circuit":
        """Returns a copy with only the products whose entry in `levels` is below `level`.

        `levels` has, for each product, the rank by strength of the strongest tie that it applies.
        So the copy counts only the coalitions whose ties are all weaker than `level`.
        """
        products, count = np.empty_like(self.products), 0
        step_starts = np.zeros_like(self.step_starts)
        for start in range(0, len(products), _SLICE):
            progress.check()
            kept = start + np.flatnonzero(levels[start : start + _SLICE] < level)
            products[count : count + len(kept)] = self.products.take(kept, axis=0)
            step_starts += kept.searchsorted(self.step_starts)
            count += len(kept)
        return replace(self, products=products[:count], step_starts=step_starts)


@dataclass(frozen=True)
class Budget:
    """The largest circuit that a compiler may build."""

    products: int
    slots: int

    def admits(self, circuit: Circuit) -> bool:
        """Whether the circuit is within both limits."""
        return len(circuit.products) <= self.products and circuit.slots <= self.slots

    def covers(self, other: "Budget") -> bool:
        """Whether this budget is at least as large as the other."""
        return other.products <= self.products and other.slots <= self.slots


class BudgetExceeded(Exception):
    """Raised by a computation that has used up its budget of memory or work."""
