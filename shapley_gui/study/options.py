"""The analysis options: the choices that decide what is computed.

A game says what a coalition is worth, an index (Shapley or Banzhaf) averages what a vertex adds to
coalitions, and a measure is one index in one game.
"""

from dataclasses import dataclass
from enum import StrEnum

from shapley_gui.engine.request import Measure, Method, Request
from shapley_gui.games import Game, Index

MAIN_GAMES = (Game.CONN, Game.WCONN2)
"""The unweighted and the weighted connectivity game, which are always computed."""
MAX_SEED = 2**31 - 1
MAX_SAMPLES = 2**31 - 1


class Components(StrEnum):
    """What is ranked if the network is disconnected: its largest component, each, or all as one."""

    LARGEST = "largest"
    EACH = "each"
    WHOLE = "whole"


class Lone(StrEnum):
    """What a coalition of one person is worth in the games that use weights."""

    WEIGHT = "weight"
    ZERO = "zero"


@dataclass(frozen=True)
class Options:
    game: Game = Game.WCONN2
    index: Index = Index.SHAPLEY
    lone: Lone = Lone.WEIGHT
    components: Components = Components.LARGEST
    method: Method = Method.AUTO
    seed: int = 0
    samples: int | None = None
    """How many samples to draw where values are estimated; None draws until they settle."""
    exact_only: bool = False
    """Whether to wait for exact values, and fail rather than estimate."""

    @property
    def measure(self) -> Measure:
        """The index and the game that the vertices are ranked by."""
        return Measure(self.index, self.game)

    @property
    def request(self) -> Request:
        """The engine's request: both main games by Shapley and by `index`, and then `measure`.

        Both main games make the same request, so switching between them computes nothing. The last
        argument names the measures whose estimates must settle before sampling ends.
        """
        leading = MAIN_GAMES if self.game in MAIN_GAMES else (self.game,)
        measures = [
            Measure(index, game) for index in (Index.SHAPLEY, self.index) for game in MAIN_GAMES
        ]
        return Request(
            tuple(dict.fromkeys([*measures, self.measure])),
            self.method,
            self.lone is Lone.ZERO,
            self.seed,
            self.samples,
            self.exact_only,
            tuple(Measure(self.index, game) for game in leading),
        )
