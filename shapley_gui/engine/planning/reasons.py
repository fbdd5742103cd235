"""The sentences that tell the user why a method was taken or refused.

The exact methods are the tree (on a tree decomposition), the sweep (along an order of the
vertices), enumeration (of connected coalitions) and brute force. `memory` is the usable bytes.

In a `Forecast`, `roles` is 0 for a game that neither the tree nor the sweep can compute, and
TWO_ROLES for a game of connected coalitions. `by_levels` says that each tie strength takes a run.
"""

from shapley_gui.engine.circuit.roles import TWO_ROLES
from shapley_gui.engine.planning.forecast import MAX_VERTICES_TO_ENUMERATE, Forecast
from shapley_gui.engine.request import BRUTE_FORCE, Method, Request
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.games import Combine

_METHOD_NAMES: dict[str, str] = {
    Method.SWEEP: "The sweep",
    Method.ENUMERATE: "Enumeration",
    BRUTE_FORCE: "Trying every coalition",
}
_SUGGEST_AUTO = "Choose the automatic method."
_SUGGEST_SAMPLING = "Sampling can estimate the values."
_MAX_BYTES_TO_NAME = 1e15


def as_chosen(method: Method) -> str:
    """Says that this method was used because the user chose it."""
    return f"The method “{method}” was asked for."


def not_exact(method: Method) -> str:
    """Says that this sampling method cannot meet a request for exact values."""
    return f"The method “{method}” gives estimates, not exact values."


def for_exact(forecast: Forecast, request: Request, method: str) -> str:
    """Says why an exact method other than the tree was used; empty for the tree."""
    if method == Method.TREE:
        return ""
    if not forecast.roles:
        return f"{_game(forecast)} is computed by trying every coalition."
    if request.method is not Method.AUTO:
        return as_chosen(request.method)
    return f"{_tree_is_slow(forecast)} {_METHOD_NAMES[method]} found the exact values instead."


def for_sampling(forecast: Forecast, memory: float, was_cut_short: bool) -> str:
    """Says why the values are estimated. `was_cut_short` means for lack of free memory."""
    if was_cut_short:
        return (
            f"Only {_in_bytes(memory)} of memory can be used at the moment, which cut the search "
            "for exact values short. It may succeed if other programs are closed."
        )
    if not forecast.roles:
        return _too_many(forecast)
    return _too_wide(forecast, memory) if forecast.tree_bytes > memory else _tree_is_slow(forecast)


def for_refusal(forecast: Forecast, request: Request, memory: float) -> str:
    """Says why the requested method, or exact values, cannot be used, and what to do instead."""
    method = request.method
    # A game that no circuit is made for, other than one that takes the best component.
    lacks_circuit = not forecast.roles and forecast.game.rules.combine is not Combine.BEST
    if lacks_circuit and method in (Method.TREE, Method.SWEEP):
        return f"{_game(forecast)} cannot be computed by the method “{method}”. {_SUGGEST_AUTO}"
    if method is Method.SWEEP:
        return f"The method “sweep” {_why_no_sweep(forecast, memory)}. {_SUGGEST_AUTO}"
    if method is Method.ENUMERATE:
        why = _why_no_enumeration(forecast)
        return f"The method “enumerate” is for small networks: {why}. {_SUGGEST_AUTO}"
    if forecast.roles:
        was_tried = method is Method.TREE or forecast.tree_seconds < forecast.exhaustive_seconds
        is_too_wide = was_tried or forecast.tree_bytes > memory
        why = _too_wide(forecast, memory) if is_too_wide else _tree_is_slow(forecast)
        return f"{why} {_SUGGEST_SAMPLING}"
    if method is Method.AUTO:
        return f"{_too_many(forecast)} {_SUGGEST_SAMPLING}"
    # The tree was asked for, in a game where a coalition is worth only its best component.
    return (
        f"The method “{method}” adds up what connected groups are worth, and the game "
        f"“{GAME_NAMES[forecast.game]}” takes the best of them instead. {_SUGGEST_AUTO}"
    )


def _game(forecast: Forecast) -> str:
    """Returns the start of a sentence that names the game."""
    return f"The game “{GAME_NAMES[forecast.game]}”"


def _too_many(forecast: Forecast) -> str:
    """Says that the game needs brute force, and that the network is too large for it."""
    return (
        f"{_game(forecast)} is exact only by trying every coalition, "
        f"and {forecast.size:,} people are too many for that."
    )


def _tree_is_slow(forecast: Forecast) -> str:
    """Says that exact values on the tree decomposition would take long."""
    each = ", with one run for each tie strength," if forecast.by_levels else ""
    return (
        f"On the tree decomposition, of width {forecast.width:,}, "
        f"exact values{each} would take long."
    )


def _too_wide(forecast: Forecast, memory: float) -> str:
    """Says that the tree's tables need more than `memory`, or grew too large while being built."""
    needed = forecast.tree_bytes
    start = f"The tree decomposition has width {forecast.width:,}, and its tables"
    if forecast.roles != TWO_ROLES:
        start += f" for “{GAME_NAMES[forecast.game]}”"
    if needed <= memory:  # The forecast was too low, or the tables have too many rows to number.
        return f"{start} grew too large while they were being made."
    amount = f"about {_in_bytes(needed)}, " if needed < _MAX_BYTES_TO_NAME else ""
    return (
        f"{start} would need {amount}more than the {_in_bytes(memory)} of memory that can be used."
    )


def _why_no_sweep(forecast: Forecast, memory: float) -> str:
    """Returns the clause that says why the sweep cannot be used."""
    if forecast.roles != TWO_ROLES:
        game = GAME_NAMES[forecast.game]
        return f"follows only connected coalitions, and the game “{game}” needs all of them"
    if forecast.by_levels:
        return (
            "does not keep track of single ties, so it cannot compute the strongest-tie games "
            "when strengths differ"
        )
    return (
        f"is for dense networks. On this one, of width {forecast.width:,}, its tables would "
        f"outgrow the {_in_bytes(memory)} of memory that can be used"
    )


def _why_no_enumeration(forecast: Forecast) -> str:
    """Returns the clause that says why there are too many coalitions to visit."""
    if forecast.exhaustive_method == BRUTE_FORCE:
        game = GAME_NAMES[forecast.game]
        return f"“{game}” needs every coalition, and {forecast.size:,} people are too many for that"
    if forecast.size > MAX_VERTICES_TO_ENUMERATE:
        return f"it takes up to {MAX_VERTICES_TO_ENUMERATE} people, not {forecast.size:,}"
    return f"it would visit about {forecast.structure.coalitions:.0e} coalitions, for many hours"


def _in_bytes(amount: float) -> str:
    """Formats a number of bytes as whole MB, or as GB from 2 GB up."""
    return f"{amount / 1e9:,.0f} GB" if amount >= 2e9 else f"{amount / 1e6:,.0f} MB"
