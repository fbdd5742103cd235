"""Settles the method for each game: tries the plan's exact methods in turn, or else samples.

The tree method follows a tree decomposition, and the sweep a linear order of the vertices. To try
either is to compile its circuit (a list of multiplications) within a budget. A measure is an index
(Shapley or Banzhaf) in a game. A `Forecast` estimates each method's cost for some measures, and an
`Attempt` is one method with its limits in seconds and bytes.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from shapley_gui.engine import machine
from shapley_gui.engine.circuit.products import Circuit
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.planning import plan, reasons
from shapley_gui.engine.planning.forecast import Forecast
from shapley_gui.engine.planning.plan import Attempt
from shapley_gui.engine.request import Measure, Method, Request
from shapley_gui.engine.structure import StructureCache
from shapley_gui.errors import ShapleyError
from shapley_gui.progress import Progress

SAMPLING = "sampling"
_UNDERESTIMATE = 3
"""How far off a forecast is taken to be, once its attempt has failed."""


@dataclass(frozen=True, eq=False)
class Route:
    """The method by which some measures will be computed, and the reason to give the user."""

    measures: Sequence[Measure]
    method: str  # A `Method` that is exact, BRUTE_FORCE or SAMPLING.
    reason: str
    circuit: Circuit | None = None  # Only for the tree and the sweep.
    exact_seconds: float | None = None  # Beside sampling: what exact values would take, if known.


def find_routes(
    structure: StructureCache, parameters: GameParameters, request: Request, progress: Progress
) -> list[Route]:
    """Returns routes that cover every measure. Raises ShapleyError if the request cannot be met."""
    if request.method in (Method.RANDOM, Method.STRUCTURED):
        if request.exact_only:
            raise ShapleyError(reasons.not_exact(request.method))
        return [Route(request.measures, SAMPLING, reasons.as_chosen(request.method))]
    # In reverse, since the later games are the more demanding: any refusal then comes soonest.
    backwards = progress.split(plan.compatible_measures(request, parameters)[::-1])
    routes = [
        _route(Forecast(structure, parameters, measures, share), request, share)
        for measures, share in backwards
    ]
    return routes[::-1]


def _route(forecast: Forecast, request: Request, progress: Progress) -> Route:
    """Returns the route of the first attempt that succeeds, or else of sampling.

    Raises ShapleyError instead of sampling if the request names a method or demands exact values.
    """
    memory, was_cut_short = machine.usable_memory(), False
    for attempt in plan.attempts(forecast, request):
        circuit = None
        if attempt.method in (Method.TREE, Method.SWEEP):
            circuit = _compile(forecast, attempt, memory, progress)
            if circuit is None:
                was_cut_short |= _lacked_memory(forecast, attempt, memory)
                continue
        reason = reasons.for_exact(forecast, request, attempt.method)
        return Route(forecast.measures, attempt.method, reason, circuit)
    if request.exact_only or request.method is not Method.AUTO:
        raise ShapleyError(reasons.for_refusal(forecast, request, memory))
    reason = reasons.for_sampling(forecast, memory, was_cut_short)
    return Route(
        forecast.measures, SAMPLING, reason, exact_seconds=_exact_seconds(forecast, memory)
    )


def _compile(
    forecast: Forecast, attempt: Attempt, memory: float, progress: Progress
) -> Circuit | None:
    """Returns the attempt's circuit, or None if it exceeds the attempt's limits or this memory."""
    structure, memory = forecast.structure, min(memory, attempt.memory)
    if attempt.method == Method.TREE:
        if forecast.tree_bytes > memory:
            return None
        budget = forecast.budget(Method.TREE, attempt.seconds, memory)
        return structure.tree_within(forecast.roles, budget, progress.part(0.7, 1))
    forecast.sweep_order(attempt.is_thorough)  # Searches now, with progress, and caches the order.
    budget = forecast.budget(Method.SWEEP, attempt.seconds, memory)
    share = progress.part(0.5, 0.7) if attempt.is_thorough else progress.part(0.22, 0.3)
    return structure.sweep_within(attempt.is_thorough, budget, share)


def _lacked_memory(forecast: Forecast, attempt: Attempt, memory: float) -> bool:
    """Whether the free `memory`, in bytes, limited the attempt more than its own limits did."""
    if memory >= attempt.memory or attempt.memory == inf:
        return False
    if attempt.method == Method.TREE and forecast.tree_bytes > memory:
        return True
    planned = forecast.budget(attempt.method, attempt.seconds, attempt.memory)
    return not forecast.budget(attempt.method, attempt.seconds, memory).covers(planned)


def _exact_seconds(forecast: Forecast, memory: float) -> float | None:
    """Returns the seconds that exact values would take, to tell a user who gets estimates.

    Returns None if they are out of reach.
    """
    tree_seconds = forecast.tree_seconds if forecast.tree_bytes <= memory else inf
    if tree_seconds <= plan.default_seconds(forecast):
        # The tree was forecast to fit in the default time and failed, so the forecast was too low.
        tree_seconds = _UNDERESTIMATE * plan.default_seconds(forecast)
    seconds = min(tree_seconds, forecast.exhaustive_seconds)
    return seconds if seconds <= plan.LONGEST_SECONDS else None
