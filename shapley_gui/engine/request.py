"""Describes what the engine is asked to compute. It imports no kernel, so it loads quickly."""

from dataclasses import dataclass
from enum import StrEnum

from shapley_gui.games import Game, Index


class Method(StrEnum):
    """How values are computed. With `auto`, the engine chooses.

    `tree`, `sweep` and `enumerate` are exact; `random` and `structured` sample.
    """

    AUTO = "auto"
    TREE = "tree"
    SWEEP = "sweep"
    ENUMERATE = "enumerate"
    RANDOM = "random"
    STRUCTURED = "structured"


BRUTE_FORCE = "brute-force"
"""What `enumerate` becomes for a game that values disconnected coalitions too."""


@dataclass(frozen=True)
class Measure:
    """One index (Shapley or Banzhaf) of one cooperative game: a column of the ranking."""

    index: Index
    game: Game

    @property
    def column(self) -> str:
        """The measure's column name in exported tables, such as "shapley_conn"."""
        return f"{self.index}_{self.game}"


@dataclass(frozen=True)
class Request:
    """The measures to compute for every vertex, and how to compute them."""

    measures: tuple[Measure, ...]
    method: Method = Method.AUTO
    lone_is_zero: bool = False
    """Whether a vertex alone is worth 0 rather than its weight, in games with that option."""
    seed: int = 0
    samples: int | None = None
    """How many samples to draw where values are estimated; None draws until they converge."""
    exact_only: bool = False
    """Wait for exact values however long they take, and refuse rather than estimate."""
    ranked_by: tuple[Measure, ...] = ()
    """The measures that decide when sampling ends; the others may get fewer samples.

    If none of these is sampled, all sampled measures decide.
    """
