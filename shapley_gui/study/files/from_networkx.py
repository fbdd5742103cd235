"""Converts a networkx graph to a `Network`."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from shapley_gui.formats.syntax.names import made_unique
from shapley_gui.network import Network

if TYPE_CHECKING:
    from networkx import Graph


def from_networkx(graph: "Graph[Any]", weight: str | None, strength: str | None) -> Network:
    """Converts a graph, taking weights and strengths from the attributes of those names.

    Vertices keep the graph's order, and nodes such as 1 and "1" get different ids. Loops are
    dropped, and of parallel edges the strongest is kept.
    """
    position = {node: at for at, node in enumerate(graph)}
    weights = [_number(data, weight, "node", node) for node, data in graph.nodes(data=True)]
    strongest: dict[tuple[int, int], float] = {}
    for one, other, data in graph.edges(data=True):
        low, high = sorted((position[one], position[other]))
        if low != high:
            value = _number(data, strength, "edge", (one, other))
            strongest[low, high] = max(value, strongest.get((low, high), value))
    return Network(
        tuple(made_unique([*map(str, position)])),
        tuple(map(str, position)),
        np.array(weights, dtype=np.float64),
        np.array(list(strongest), dtype=np.int64).reshape(-1, 2),
        np.array(list(strongest.values()), dtype=np.float64),
    )


def _number(data: dict[str, Any], name: str | None, kind: str, owner: object) -> float:
    """Returns the attribute `name` in `data` as a float; 1 if it is missing or `name` is None.

    Raises ValueError unless it is a finite number. `kind` ("node" or "edge") and `owner` (which
    one) are for that message.
    """
    value = 1.0 if name is None else data.get(name, 1.0)
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"the {name!r} of {kind} {owner!r} is {value!r}, not a finite number")
    return number
