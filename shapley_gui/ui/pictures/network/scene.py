"""What the picture of the network shows, apart from how it is drawn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shapley_gui.drawing.colouring import Colouring
from shapley_gui.drawing.value_scale import ValueScale
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.ranking.column import Column
from shapley_gui.study.filtering import Matches
from shapley_gui.study.scenario import Scenario


@dataclass(frozen=True, eq=False)
class NetworkScene:
    scenario: Scenario
    positions: Floats
    baseline: Scenario
    column: Column | None
    is_stale: bool
    colouring: Colouring | None = None
    matches: Matches | None = None
    query: str = ""

    def is_like(self, other: "NetworkScene") -> bool:
        fields = ("scenario", "positions", "baseline", "column", "is_stale", "colouring", "matches")
        return all(getattr(self, name) is getattr(other, name) for name in fields)

    @cached_property
    def values(self) -> Floats:
        """NaN for a vertex without one."""
        values = self.column.shown if self.column else np.nan
        return np.where(self.scenario.present, values, np.nan)

    @cached_property
    def scale(self) -> ValueScale:
        return ValueScale.of(self.values)

    @cached_property
    def headroom(self) -> float:
        return self.scale.headroom(self.values)

    @cached_property
    def by_value(self) -> Ints:
        """The vertices that are drawn, the highest first."""
        order = np.argsort(-np.nan_to_num(self.values, nan=-np.inf), kind="stable")
        drawn: Ints = order[self.drawn[order]]
        return drawn

    @cached_property
    def neighbourhood(self) -> Matches | None:
        """The part that is shown alone, if the filter asks for one and anybody is in it."""
        matches = self.matches
        return matches if matches and matches.is_neighbourhood and matches.vertices.any() else None

    @cached_property
    def drawn(self) -> Bools:
        return self.neighbourhood.vertices if self.neighbourhood else self.scenario.listed

    @cached_property
    def drawn_ties(self) -> Bools:
        return self.neighbourhood.ties if self.neighbourhood else self.scenario.listed_ties

    @cached_property
    def matching(self) -> Bools:
        """The vertices that are drawn and not dimmed."""
        return self.matches.vertices if self.matches else self.drawn

    @cached_property
    def matching_ties(self) -> Bools:
        return self.matches.ties if self.matches else self.drawn_ties

    @cached_property
    def removed_ties(self) -> Bools:
        return self.matching_ties & ~self.scenario.ties_in_force

    @cached_property
    def added_ties(self) -> Bools:
        """Since the baseline. A case that began without ties has none, or all would be."""
        is_new = self.scenario.ties_added_since(self.baseline) & (len(self.baseline.records) > 0)
        return is_new & self.matching_ties & self.scenario.ties_in_force

    @cached_property
    def strength_range(self) -> tuple[float, float] | None:
        """None where all ties are equally strong."""
        strengths = self.scenario.active.strengths
        if not len(strengths) or strengths.min() == strengths.max():
            return None
        return float(strengths.min()), float(strengths.max())


@dataclass(frozen=True, eq=False)
class Highlight:
    vertices: frozenset[int] = frozenset()
    ties: frozenset[int] = frozenset()
    is_bag: bool = False
    parts: tuple[Ints, ...] = ()
    """What would be left without the vertices, where they are a bag or a cut."""
    go_betweens: tuple[int, ...] = ()
    """Those who link the two people who are selected."""

    def highlighted_ties(self, scene: NetworkScene) -> Ints:
        """The rows of the selected ties, of a vertex's ties, or of those within a bag."""
        is_chosen = np.zeros(scene.scenario.network.size, np.bool_)
        is_chosen[[*self.vertices, *self.go_betweens]] = True
        one, other = is_chosen[scene.scenario.network.ties].T
        # With many selected, the ties that leave them would drown those among them.
        is_lit = (
            one & other
            if self.is_bag or self.go_betweens or len(self.vertices) > 5
            else one | other
        )
        is_lit &= scene.scenario.ties_in_force & scene.matching_ties
        is_lit[[row for row in self.ties if row < len(is_lit)]] = True
        return np.flatnonzero(is_lit & scene.drawn_ties)
