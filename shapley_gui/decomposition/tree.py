"""A tree decomposition as a value."""

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True, eq=False)
class TreeDecomposition:
    bags: tuple[tuple[int, ...], ...]
    """Each bag's vertices, as ascending positions in the network."""
    links: tuple[tuple[int, int], ...]
    """The edges of the tree, as positions in `bags`."""

    @cached_property
    def width(self) -> int:
        return max(max(map(len, self.bags), default=0) - 1, 0)
