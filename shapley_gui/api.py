"""The Python interface: Shapley and Banzhaf values, robustness and removal, for networkx graphs."""

import warnings
from collections.abc import Hashable, Iterable
from dataclasses import replace
from enum import StrEnum
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np

from shapley_gui.engine.request import Method
from shapley_gui.errors import EstimateWarning, ShapleyError
from shapley_gui.games import Game, Index
from shapley_gui.network import Floats
from shapley_gui.progress import SILENT
from shapley_gui.questions import break_up
from shapley_gui.questions.how_sure import how_sure
from shapley_gui.questions.how_sure_sentences import what_doubt_means
from shapley_gui.ranking.column import MeasureColumn
from shapley_gui.ranking.ranker import Ranker, last
from shapley_gui.study.files.from_networkx import from_networkx
from shapley_gui.study.options import MAX_SAMPLES, MAX_SEED, Components, Lone, Options
from shapley_gui.study.question_settings import (
    MAX_EFFORT,
    MAX_PEOPLE,
    MAX_RUNS,
    BreakUpSettings,
    Perturbation,
)
from shapley_gui.study.study import Study

if TYPE_CHECKING:
    from networkx import Graph

Node = TypeVar("Node", bound=Hashable)
_Choice = TypeVar("_Choice", bound=StrEnum)

_MIN_SAFE_FLOAT = 1e-290  # Leaves room above underflow for values far smaller than the largest.


def shapley_values(
    graph: "Graph[Node]",
    game: str = "conn",
    weight: str | None = "weight",
    *,
    strength: str | None = "weight",
    lone: str = "weight",
    method: str = "auto",
    seed: int | None = 0,
    samples: float | None = None,
    components: str = "whole",
) -> dict[Node, float]:
    """The Shapley value of every node in a connectivity game.

    With n nodes and the game's worth v, the value of node i is the sum, over all sets S of other
    nodes, of ``|S|! (n - |S| - 1)! / n! * (v(S + i) - v(S))``.

    Parameters
    ----------
    graph
        Any networkx graph. Directions and loops are ignored, and of parallel edges the
        strongest counts.
    game
        "conn", "wconn2", "wconn1", "wconn3", "largest", "pairs" or "monotonic".
    weight
        The node attribute that holds weights. A node without it weighs 1, and with
        ``weight=None`` all do. A node whose weight is None is refused, like any that is no number.
    strength
        The edge attribute that holds tie strengths, read like `weight`. Only "wconn1", "wconn3"
        and "monotonic" use it.
    lone
        What a node alone is worth in "wconn2" and "monotonic": its "weight", or "zero".
    method
        "auto", "tree", "sweep", "enumerate", "random" or "structured".
    seed, samples
        Whole numbers that make sampled values repeatable. None takes the default.
    components
        Play on the "whole" graph, on "each" connected group by itself, or on the "largest" alone,
        as the window does. With "largest", the other nodes are left out of the result.

    Raises
    ------
    ValueError
        For an unknown choice, or a weight or strength that is no finite number.
    ShapleyError
        Where the method cannot do this graph or game.

    Warns
    -----
    EstimateWarning
        Where the values were sampled.
    UserWarning
        Where no node or edge has the attribute that was named.

    Examples
    --------
    >>> import networkx as nx
    >>> values = shapley_values(nx.path_graph("abc"))
    >>> {node: round(value, 4) for node, value in values.items()}
    {'a': 0.1667, 'b': 0.6667, 'c': 0.1667}
    """
    options = _options(Index.SHAPLEY, game, lone, method, seed, samples, components)
    column = _ranked_column(_study(graph, weight, strength, options))
    return _by_node(graph, column, column.values)


def banzhaf_values(
    graph: "Graph[Node]",
    game: str = "conn",
    weight: str | None = "weight",
    *,
    strength: str | None = "weight",
    lone: str = "weight",
    method: str = "auto",
    seed: int | None = 0,
    samples: float | None = None,
    relative: bool = False,
    components: str = "whole",
) -> dict[Node, float]:
    """The Banzhaf value of every node: the mean of ``v(S + i) - v(S)`` over all sets S of others.

    The parameters are those of `shapley_values`. With `relative`, the values are divided by the
    largest in magnitude. A sparse graph of thousands of nodes needs that, since its values are
    too small for a float: without it such a graph raises ShapleyError.

    Examples
    --------
    >>> import networkx as nx
    >>> values = banzhaf_values(nx.path_graph("abc"))
    >>> {node: round(value, 4) for node, value in values.items()}
    {'a': 0.25, 'b': 0.75, 'c': 0.25}
    """
    options = _options(Index.BANZHAF, game, lone, method, seed, samples, components)
    column = _ranked_column(_study(graph, weight, strength, options))
    if relative:
        return _by_node(graph, column, column.shown)
    if _underflows(column):
        raise ShapleyError("These Banzhaf values are too small for a float. Pass relative=True.")
    return _by_node(graph, column, np.ldexp(column.values, column.exponents))


def rank_robustness(
    graph: "Graph[Node]",
    game: str = "conn",
    weight: str | None = "weight",
    *,
    runs: float = 1000,
    top: int = 5,
    false_ties: float = 0.05,
    missing_ties: float = 0.05,
    weight_spread: float | None = None,
    strength: str | None = "weight",
    lone: str = "weight",
    index: str = "shapley",
    components: str = "largest",
    seed: int | None = 0,
) -> dict[Node, dict[str, float]]:
    """How each node's rank holds up over `runs` randomly perturbed copies of the graph.

    In each run an edge is dropped with the chance `false_ties`, `missing_ties` times the number of
    edges are added between nodes that share a neighbour, and each weight is multiplied by a
    factor from 1 ± `weight_spread`: by default 0.2, or 0 where all weights are 1. A node outside
    the ranked group counts as last. `index` is "shapley" or "banzhaf"; the other parameters are
    those of `shapley_values`.

    Returns
    -------
    dict
        For each node that was ever ranked: "rank_low" and "rank_high", the 5th and the 95th
        percentile of its rank, and "top_share", the share of runs that it spent in the `top`.

    Examples
    --------
    >>> import networkx as nx
    >>> rank_robustness(nx.star_graph(9), runs=50, top=1)[0]
    {'rank_low': 1, 'rank_high': 1, 'top_share': 1.0}
    """
    options = _options(index, game, lone, "auto", seed, None, components)
    perturbation = Perturbation(
        _number("false_ties", false_ties),
        _number("missing_ties", missing_ties),
        None if weight_spread is None else _number("weight_spread", weight_spread),
        _whole_number("runs", runs, 1, MAX_RUNS),
        _whole_number("top", top, 1, MAX_PEOPLE),
    )
    study = replace(_study(graph, weight, strength, options), perturbation=perturbation)
    if not len(graph):
        return {}
    # Both calls yield successively better results, and `last` returns the final one.
    ranking = last(Ranker().rank(study, SILENT, only=options.measure))
    found = last(how_sure(study, ranking, SILENT))
    if found.sampled_runs:
        warnings.warn(what_doubt_means(found), EstimateWarning, stacklevel=2)
    rows = zip(
        graph, found.low.tolist(), found.high.tolist(), found.top_share.tolist(), strict=True
    )
    return {
        node: {"rank_low": low, "rank_high": high, "top_share": share}
        for node, low, high, share in rows
        if low  # 0 for a node that was never ranked.
    }


def best_group(
    graph: "Graph[Node]",
    k: int,
    weight: str | None = "weight",
    *,
    among: Iterable[Node] | None = None,
    seed: int | None = 0,
    effort: float = 1,
) -> dict[str, Any]:
    """The `k` nodes, of all or of those in `among`, whose removal leaves the fewest pairs.

    A pair is two nodes that can reach each other, and counts as the product of their weights.
    `effort` multiplies the work that the search and the proof may take.

    Returns
    -------
    dict
        "ids", a list of the nodes; "pairs_before" and "pairs_left"; "largest_left", the size of
        the largest piece; and "proved", which says that no other group does better.

    Examples
    --------
    >>> import networkx as nx
    >>> best_group(nx.path_graph("abcde"), 1)
    {'ids': ['c'], 'pairs_before': 10, 'pairs_left': 2, 'largest_left': 2, 'proved': True}
    """
    nodes, chosen = list(graph), None if among is None else set(among)
    if chosen is not None and not chosen <= set(nodes):
        raise ValueError(f"among holds {(chosen - set(nodes)).pop()!r}, which is no node")
    vertices = frozenset(at for at, node in enumerate(nodes) if chosen is None or node in chosen)
    size = _whole_number("k", k, 1, len(vertices))
    if not 0 < _number("effort", effort) <= MAX_EFFORT:
        raise ValueError(f"effort must be above 0 and at most {MAX_EFFORT}, not {effort!r}")
    study = _study(graph, weight, None, Options(Game.PAIRS, seed=_seed(seed)))
    study = replace(study, removal=BreakUpSettings(size, vertices))
    return last(break_up.best_group(study, SILENT, float(effort))).as_dict(nodes)


def _options(
    index: str,
    game: str,
    lone: str,
    method: str,
    seed: int | None,
    samples: float | None,
    components: str,
) -> Options:
    """Checks the arguments that all rankings share, and returns them as `Options`."""
    return Options(
        _choice("game", game, Game),
        _choice("index", index, Index),
        _choice("lone", lone, Lone),
        _choice("components", components, Components),
        _choice("method", method, Method),
        _seed(seed),
        None if samples is None else _whole_number("samples", samples, 1, MAX_SAMPLES),
    )


def _choice(name: str, value: str, choices: type[_Choice]) -> _Choice:
    """Returns the member of `choices` that the argument `name` holds, or raises ValueError."""
    if value not in list(choices):
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return choices(value)


def _seed(seed: int | None) -> int:
    """Returns the validated seed, or 0 for None."""
    return 0 if seed is None else _whole_number("seed", seed, 0, MAX_SEED)


def _number(name: str, value: object) -> float:
    """Returns the argument `name` as a float, or raises ValueError if it is no real number."""
    if not isinstance(value, Real):
        raise ValueError(f"{name} must be a number, not {value!r}")
    return float(value)


def _whole_number(name: str, value: Any, least: int, most: int) -> int:
    """Returns the argument `name` as an int, or raises ValueError. A float such as 1e4 will do."""
    if not (isinstance(value, Real) and least <= cast(float, value) <= most and value % 1 == 0):
        raise ValueError(f"{name} must be a whole number from {least} to {most}, not {value!r}")
    return int(float(value))


def _study(
    graph: "Graph[Node]", weight: str | None, strength: str | None, options: Options
) -> Study:
    """Returns the graph with its options as a `Study`, the input of every computation.

    Warns if no node has the attribute `weight`, or no edge the attribute `strength`, unless that is
    the default name.
    """
    for name, kind, owners in (
        (weight, "node", [data for _, data in graph.nodes(data=True)]),
        (strength, "edge", [data for *_, data in graph.edges(data=True)]),
    ):
        if name not in (None, "weight") and owners and not any(name in data for data in owners):
            message = f"No {kind} has the attribute {name!r}, so each counts as 1."
            warnings.warn(message, stacklevel=3)
    # An attribute that the game does not use must not be able to fail the call.
    network = from_networkx(
        graph,
        weight if options.game.uses_weights else None,
        strength if options.game.uses_strengths else None,
    )
    return replace(Study.of("graph", network), options=options)


def _ranked_column(study: Study) -> MeasureColumn:
    """Returns each node's value and rank for the study's index and game. Warns if they are sampled.

    In the result, a true value is `values * 2**exponents`, `largest` is the largest magnitude among
    the `values` ranked together, `shown` is `values / largest` for Banzhaf values, and rank 0 marks
    a node that was not ranked.
    """
    measure = study.options.measure
    ranking = last(Ranker().rank(study, SILENT, only=measure))
    column = ranking.columns[measure]
    if column.is_estimate:
        widest = column.true_error(int(column.errors.argmax()), digits=2)
        message = f"Estimated from {ranking.samples} samples, to within ±{widest} (95 %)."
        warnings.warn(message, EstimateWarning, stacklevel=3)
    return column


def _underflows(column: MeasureColumn) -> bool:
    """Whether the values of some ranked component are all too small for a float."""
    has_value = (column.ranks > 0) & (column.values != 0)
    return bool((np.ldexp(column.largest, column.exponents)[has_value] < _MIN_SAFE_FLOAT).any())


def _by_node(graph: "Graph[Node]", column: MeasureColumn, values: Floats) -> dict[Node, float]:
    """Returns the values by node, without the nodes that were not ranked."""
    rows = zip(graph, values.tolist(), column.ranks.tolist(), strict=True)
    return {node: value for node, value, rank in rows if rank}
