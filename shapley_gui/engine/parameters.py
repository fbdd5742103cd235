"""The numbers that the worth of a coalition depends on, and the checks on them."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shapley_gui.errors import ShapleyError
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.games import Game
from shapley_gui.network import Bools, Floats


@dataclass(frozen=True, eq=False)
class GameParameters:
    """The vertices' weights, the ties' strengths, and whether a vertex alone is worth 0."""

    weights: Floats
    strengths: Floats
    lone_is_zero: bool

    @cached_property
    def levels(self) -> Floats:
        """The distinct strengths, ascending."""
        return np.unique(self.strengths)

    def check(self, games: Collection[Game]) -> None:
        """Raises ShapleyError if one of the games cannot take these weights or strengths."""
        if not np.isfinite(self.weights).all():
            raise ShapleyError("Every weight must be a finite number.")
        for game in games:
            if game.uses_strengths:
                is_unfit = ~(np.isfinite(self.strengths) & (self.strengths > 0))
                _refuse_any(is_unfit, game, "every tie strength to be a positive number")
            if not game.rules.takes_negative_weights:
                _refuse_any(self.weights < 0, game, "every weight to be 0 or more")

    def needs_levels(self, game: Game) -> bool:
        """Whether the game uses tie strengths and they are not all equal."""
        return game.uses_strengths and len(self.levels) > 1


def _refuse_any(is_unfit: Bools, game: Game, need: str) -> None:
    """Raises ShapleyError if any entry of the mask is set. `need` says what the game requires."""
    if unfit := int(np.count_nonzero(is_unfit)):
        verb, them = ("is", "it") if unfit == 1 else ("are", "them")
        raise ShapleyError(
            f"The game “{GAME_NAMES[game]}” needs {need}, and {unfit:,} of {len(is_unfit):,} "
            f"{verb} not. Change {them}, or choose another game."
        )
