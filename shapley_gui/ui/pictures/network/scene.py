"""What the picture of the network shows, apart from how it is drawn.

A filter dims the vertices that do not match it, or shows one neighbourhood alone. Masks are indexed
by vertex, or by a tie's row in `network.ties`. A scenario's "listed" vertices and ties are those
within the scope of the analysis. Its "present" vertices and "active" ties are listed and not
removed by the user.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shapley_gui.drawing.colouring import AttributeColours
from shapley_gui.drawing.value_scale import ValueScale
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.ranking.column import MeasureColumn
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.scope.filtering import Matches

_MAX_SELECTED_WITH_OUTER_TIES = 5  # With more, outgoing ties would hide those among them.


@dataclass(frozen=True, eq=False)
class NetworkScene:
    """The inputs of the picture, and what follows from them, each computed once."""

    scenario: Scenario  # The network with the user's edits.
    positions: Floats  # A row (x, y) for each vertex, in the layout's units.
    baseline: Scenario  # What the edits are compared with.
    column: MeasureColumn | None  # The values and ranks, once they are known.
    is_stale: bool  # Whether those are out of date.
    colouring: AttributeColours | None = None  # None colours by value.
    matches: Matches | None = None  # None where there is no filter.
    query: str = ""  # The filter's text.

    def has_same_inputs(self, other: "NetworkScene") -> bool:
        """Whether both scenes were made from the very same objects. The query's text is ignored."""
        fields = ("scenario", "positions", "baseline", "column", "is_stale", "colouring", "matches")
        return all(getattr(self, name) is getattr(other, name) for name in fields)

    @cached_property
    def values(self) -> Floats:
        """Each vertex's value, or NaN where it has none."""
        values = self.column.shown if self.column else np.nan
        return np.where(self.scenario.present, values, np.nan)

    @cached_property
    def scale(self) -> ValueScale:
        """The range of the values, which maps them to the discs' sizes and shades."""
        return ValueScale.of(self.values)

    @cached_property
    def headroom(self) -> float:
        """A factor of 1 or more for the largest disc's size; above 1 if few values are high."""
        return self.scale.headroom(self.values)

    @cached_property
    def by_value(self) -> Ints:
        """The vertices that are drawn, the highest value first."""
        order = np.argsort(-np.nan_to_num(self.values, nan=-np.inf), kind="stable")
        return np.asarray(order[self.drawn[order]])

    @cached_property
    def neighbourhood(self) -> Matches | None:
        """The filter's matches if they are a non-empty neighbourhood to show alone, or None."""
        matches = self.matches
        return matches if matches and matches.is_neighbourhood and matches.vertices.any() else None

    @cached_property
    def drawn(self) -> Bools:
        """A mask of the vertices that are drawn, dimmed and removed ones included."""
        return self.neighbourhood.vertices if self.neighbourhood else self.scenario.listed

    @cached_property
    def drawn_ties(self) -> Bools:
        """A mask of the ties that are drawn, dimmed and removed ones included."""
        return self.neighbourhood.ties if self.neighbourhood else self.scenario.listed_ties

    @cached_property
    def matching(self) -> Bools:
        """A mask of the vertices that are drawn and not dimmed."""
        return self.matches.vertices if self.matches else self.drawn

    @cached_property
    def matching_ties(self) -> Bools:
        """A mask of the ties that are drawn and not dimmed."""
        return self.matches.ties if self.matches else self.drawn_ties

    @cached_property
    def removed_ties(self) -> Bools:
        """A mask of the undimmed ties that are removed, or that have a removed end."""
        return self.matching_ties & ~self.scenario.active_ties

    @cached_property
    def added_ties(self) -> Bools:
        """A mask of the undimmed, active ties added since the baseline, if that had any ties."""
        is_new = self.scenario.ties_added_since(self.baseline) & (len(self.baseline.records) > 0)
        return is_new & self.matching_ties & self.scenario.active_ties

    @cached_property
    def strength_range(self) -> tuple[float, float] | None:
        """The lowest and the highest strength of the active ties; None unless they differ."""
        strengths = self.scenario.active.strengths
        if not len(strengths) or strengths.min() == strengths.max():
            return None
        return float(strengths.min()), float(strengths.max())


@dataclass(frozen=True, eq=False)
class Highlight:
    """The selection, as the picture of the network shows it."""

    vertices: frozenset[int] = frozenset()
    ties: frozenset[int] = frozenset()
    is_bag: bool = False  # Whether the vertices are a bag of the tree decomposition.
    parts: tuple[Ints, ...] = ()  # The components that removing `vertices` would leave.
    go_betweens: tuple[int, ...] = ()  # The vertices that link two selected ones.

    def highlighted_ties(self, scene: NetworkScene) -> Ints:
        """Returns the rows of the selected ties, and of the active ties at the selected vertices.

        The latter must match the filter. For a bag, go-betweens or many vertices, they must also
        have both ends among those.
        """
        is_chosen = np.zeros(scene.scenario.network.size, np.bool_)
        is_chosen[[*self.vertices, *self.go_betweens]] = True
        one, other = is_chosen[scene.scenario.network.ties].T
        are_many = len(self.vertices) > _MAX_SELECTED_WITH_OUTER_TIES
        mask = one & other if self.is_bag or self.go_betweens or are_many else one | other
        mask &= scene.scenario.active_ties & scene.matching_ties
        mask[[row for row in self.ties if row < len(mask)]] = True
        return np.flatnonzero(mask & scene.drawn_ties)
