"""Follows the plan: compiles its attempts in turn until one succeeds, or else falls to sampling."""

from dataclasses import dataclass
from math import inf

from shapley_gui.engine import machine
from shapley_gui.engine.circuit.products import Circuit
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.planning import reasons
from shapley_gui.engine.planning.forecast import Forecast
from shapley_gui.engine.planning.plan import (
    LONGEST_SECONDS,
    Attempt,
    attempts,
    compatible_measures,
    default_seconds,
)
from shapley_gui.engine.request import Measure, Method, Request
from shapley_gui.engine.structure import StructureCache
from shapley_gui.engine.tree.compiler import TreeCircuit
from shapley_gui.errors import ShapleyError
from shapley_gui.progress import Progress

SAMPLING = "sampling"
_UNDERESTIMATE = 3
"""How far off a forecast is taken to be, once its attempt has failed."""


@dataclass(frozen=True, eq=False)
class Route:
    measures: list[Measure]
    method: str
    """A `Method` that is exact, BRUTE_FORCE or SAMPLING."""
    reason: str
    compiled: Circuit | TreeCircuit | None = None
    exact_seconds: float | None = None
    """Beside sampling: about how long exact values would take, if they can be had."""


def find_routes(
    structure: StructureCache, parameters: GameParameters, request: Request, progress: Progress
) -> list[Route]:
    """A route for every measure. Raises ShapleyError where the request cannot be met."""
    if request.method in (Method.RANDOM, Method.STRUCTURED):
        if request.exact_only:
            raise ShapleyError(reasons.not_exact(request.method))
        return [Route(list(request.measures), SAMPLING, reasons.as_chosen(request.method))]
    # The main games come first and are the least demanding, so any refusal is met soonest this way.
    waiting, routes = compatible_measures(request, parameters)[::-1], []
    for number, measures in enumerate(waiting):
        share = progress.part(number / len(waiting), (number + 1) / len(waiting))
        routes.append(_route(Forecast(structure, parameters, measures, share), request, share))
    return routes[::-1]


def _route(forecast: Forecast, request: Request, progress: Progress) -> Route:
    measures, memory, was_cut_short = list(forecast.measures), machine.usable_memory(), False
    for attempt in attempts(forecast, request):
        compiled = None
        if attempt.method in (Method.TREE, Method.SWEEP):
            compiled = _compile(forecast, attempt, memory, progress)
            if compiled is None:
                was_cut_short |= _lacked_memory(forecast, attempt, memory)
                continue
        reason = reasons.for_exact(forecast, request, attempt.method)
        return Route(measures, attempt.method, reason, compiled)
    if request.exact_only or request.method is not Method.AUTO:
        raise ShapleyError(reasons.for_refusal(forecast, request, memory))
    reason = reasons.for_sampling(forecast, memory, was_cut_short)
    return Route(measures, SAMPLING, reason, exact_seconds=_offer(forecast, memory))


def _compile(
    forecast: Forecast, attempt: Attempt, memory: float, progress: Progress
) -> Circuit | TreeCircuit | None:
    structure, memory = forecast.structure, min(memory, attempt.memory)
    if attempt.method == Method.TREE:
        if forecast.tree_bytes > memory:
            return None
        budget = forecast.budget(Method.TREE, attempt.seconds, memory)
        return structure.tree_within(forecast.roles, budget, progress.part(0.7, 1))
    forecast.sweep_order(attempt.is_thorough)
    budget = forecast.budget(Method.SWEEP, attempt.seconds, memory)
    share = progress.part(0.5, 0.7) if attempt.is_thorough else progress.part(0.22, 0.3)
    return structure.sweep_within(attempt.is_thorough, budget, share)


def _lacked_memory(forecast: Forecast, attempt: Attempt, memory: float) -> bool:
    """Whether this computer gave the attempt less room than the plan did."""
    if memory >= attempt.memory or attempt.memory == inf:
        return False
    if attempt.method == Method.TREE and forecast.tree_bytes > memory:
        return True
    planned = forecast.budget(attempt.method, attempt.seconds, attempt.memory)
    return not forecast.budget(attempt.method, attempt.seconds, memory).covers(planned)


def _offer(forecast: Forecast, memory: float) -> float | None:
    tree_seconds = forecast.tree_seconds if forecast.tree_bytes <= memory else inf
    if tree_seconds <= default_seconds(forecast):
        tree_seconds = _UNDERESTIMATE * default_seconds(forecast)
    seconds = min(tree_seconds, forecast.exhaustive_seconds)
    return seconds if seconds <= LONGEST_SECONDS else None
