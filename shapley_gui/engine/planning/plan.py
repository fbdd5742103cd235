"""Chooses which exact methods to try, in which order, and how much each may spend.

The tree suits networks with a narrow tree decomposition, and its cost can be forecast. The sweep
suits dense networks, and can only be tried. The exhaustive methods suit small ones.

A `Forecast` estimates each method's cost for some measures (an index in a game). Its `roles` is 0
if neither the tree nor the sweep can compute them. `in_bulk` marks one of many networks that are
each solved once, such as the perturbed copies of a robustness test.

A plan follows from the network and the request alone. It never looks at a clock, the cores or the
free memory, so one file has one plan on every computer. Only in following it (routes.py) can a lack
of memory cut an attempt short, and the user is then told so.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

from shapley_gui.engine.circuit.game_values import ROLES
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.planning.forecast import Forecast
from shapley_gui.engine.request import Measure, Method, Request

LONGEST_SECONDS = 3 * 3600.0  # No longer wait is offered.
_PATIENT_SECONDS = 9.0  # What the user waits for exact values without being asked.
_PATIENT_SECONDS_PER_VERTEX = 0.4e-3
"""A longer wait for games of connected coalitions, whose estimates are useless on tens of thousands
of vertices."""
_BULK_SECONDS = 0.2  # For one of many copies, which has one core and so takes somewhat longer.
_DEFAULT_MEMORY = 3 << 30
_INSTANT_SECONDS = 0.05  # A tree this quick is taken without a look at the other methods.
_NARROW = 10  # Up to this width the tree is quick, and the sweep no quicker.
_SWEEP_SHARE = 0.15
"""The share of the tree's time to spend on a sweep first: if that is faster, it is much faster."""
_SHORT_SWEEP_SECONDS, _SHORT_SWEEP_SECONDS_PER_VERTEX = 0.4, 0.2e-3
"""What any sweep gets where the tree is out of reach: very dense networks need no more."""


@dataclass(frozen=True)
class Attempt:
    """One exact method to try. A compiler gives up if its circuit would exceed these limits."""

    method: str  # A `Method` that is exact, or BRUTE_FORCE.
    seconds: float = inf
    memory: float = inf
    is_thorough: bool = False  # Whether a sweep searches long for its order.


_PROMISING_SWEEP = Attempt(Method.SWEEP, 4.0, _DEFAULT_MEMORY, is_thorough=True)


def compatible_measures(request: Request, parameters: GameParameters) -> list[list[Measure]]:
    """Groups the request's measures, so that the same methods apply to all in one list."""
    found: dict[object, list[Measure]] = {}
    for measure in request.measures:
        game = measure.game
        kind = ROLES.get(game), game.needs_connection, parameters.needs_levels(game)
        found.setdefault(kind, []).append(measure)
    return list(found.values())


def attempts(forecast: Forecast, request: Request) -> Iterator[Attempt]:
    """Yields the methods to try until one succeeds. Later ones are worked out only if needed."""
    if request.method is Method.AUTO:
        yield from _default_attempts(forecast)
        if request.exact_only:
            yield from _long_attempts(forecast)
    elif request.method is Method.TREE and forecast.roles:
        yield Attempt(Method.TREE)
    elif request.method is Method.SWEEP and forecast.can_sweep:
        yield _short_sweep(forecast)
        yield from _long_sweeps(forecast)
    elif request.method is Method.ENUMERATE and forecast.exhaustive_seconds <= LONGEST_SECONDS:
        yield Attempt(forecast.exhaustive_method)


def default_seconds(forecast: Forecast) -> float:
    """Returns how long exact values may take before the user is offered estimates instead."""
    if forecast.structure.in_bulk:
        return _BULK_SECONDS
    is_long = forecast.game.needs_connection
    return max(_PATIENT_SECONDS, is_long * _PATIENT_SECONDS_PER_VERTEX * forecast.size)


def _default_attempts(forecast: Forecast) -> Iterator[Attempt]:
    """Yields the attempts that fit in the default time and memory, the likely quickest first."""
    tree = Attempt(Method.TREE, default_seconds(forecast), _DEFAULT_MEMORY)
    tree_fits = forecast.tree_seconds <= tree.seconds and forecast.tree_bytes <= tree.memory
    tree_seconds = forecast.tree_seconds if tree_fits else inf
    if tree_seconds <= _INSTANT_SECONDS:
        yield tree
    if forecast.can_sweep and forecast.width > _NARROW:
        if tree_fits or forecast.structure.in_bulk:
            yield from _sweep_if_promising(
                forecast, _SWEEP_SHARE * min(tree_seconds, 2 * tree.seconds)
            )
        else:
            yield _short_sweep(forecast)
            if forecast.sweep_order(is_thorough=False).is_promising:
                yield _PROMISING_SWEEP
    if forecast.exhaustive_seconds <= min(tree_seconds, tree.seconds):
        yield Attempt(forecast.exhaustive_method)
    if tree_fits:
        yield tree


def _long_attempts(forecast: Forecast) -> Iterator[Attempt]:
    """Yields the further attempts for a user who insists on exact values."""
    if forecast.tree_seconds < forecast.exhaustive_seconds:
        yield Attempt(Method.TREE)
    if forecast.exhaustive_seconds <= LONGEST_SECONDS:
        yield Attempt(forecast.exhaustive_method)
    if forecast.can_sweep:
        yield from _long_sweeps(forecast)


def _sweep_if_promising(forecast: Forecast, seconds: float) -> Iterator[Attempt]:
    """Yields a sweep limited to `seconds`, unless its setup or its likely size exceeds that."""
    if forecast.sweep_setup_seconds < seconds:
        budget = forecast.budget(Method.SWEEP, seconds, _DEFAULT_MEMORY)
        if forecast.sweep_order(is_thorough=False).likely_least_products < budget.products:
            yield Attempt(Method.SWEEP, seconds, _DEFAULT_MEMORY)


def _short_sweep(forecast: Forecast) -> Attempt:
    """Returns a sweep with a quickly found order, and a short time that grows with the network."""
    seconds = _SHORT_SWEEP_SECONDS + _SHORT_SWEEP_SECONDS_PER_VERTEX * forecast.size
    return Attempt(Method.SWEEP, seconds, _DEFAULT_MEMORY)


def _long_sweeps(forecast: Forecast) -> Iterator[Attempt]:
    """Yields a sweep of some seconds, and then one without a limit unless that is hopeless."""
    yield _PROMISING_SWEEP
    if not forecast.sweep_order(is_thorough=True).is_hopeless:
        yield Attempt(Method.SWEEP, is_thorough=True)
