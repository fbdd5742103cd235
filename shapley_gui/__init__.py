"""Shapley values of connectivity games: who holds a network together.

Only the names in `__all__` are public. The modules below this one may change in any release.
"""

from typing import TYPE_CHECKING

from shapley_gui.errors import EstimateWarning, ShapleyError
from shapley_gui.version import __version__

if TYPE_CHECKING:
    from shapley_gui.api import banzhaf_values, best_group, rank_robustness, shapley_values

__all__ = [
    "EstimateWarning",
    "ShapleyError",
    "__version__",
    "banzhaf_values",
    "best_group",
    "rank_robustness",
    "shapley_values",
]


def __getattr__(name: str) -> object:
    """Returns a public function of `api`, importing that module on first use."""
    # The engine takes a moment to import, which `--version` and `--help` should not wait for.
    if name in __all__:
        from shapley_gui import api

        return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
