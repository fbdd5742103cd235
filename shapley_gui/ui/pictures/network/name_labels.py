"""Decides whose names the picture of the network shows, and in which order they get room.

A leader is a top-ranked vertex, and its badge shows its rank if its name has no room. `Highlight`
is the selection; its go-betweens are the vertices that link two selected ones. "Matching" vertices
are those that the filter does not dim, and `by_value` lists the drawn ones, highest value first.
"""

import math
from collections import Counter
from string import ascii_lowercase

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont

from shapley_gui.drawing.label_placement import Discs
from shapley_gui.network import Floats, Ints
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.labels import Label, Labeller
from shapley_gui.ui.pictures.network.scene import Highlight, NetworkScene

_MAX_LEADERS = 10
_MAX_FORCED = 10  # Up to 10 selected, found or removed people are named even if that covers discs.
_CROSS_RADIUS = 5  # Of the cross that stands for a removed vertex.


class NameLabels:
    """The labels for one view of a scene, cached for no selection and for the last selection."""

    def __init__(
        self,
        scene: NetworkScene,
        pixels: Floats,
        diameters: Floats,
        area: QRectF,
        font: QFont,
        max_letters: int,
    ) -> None:
        """`pixels` and `diameters` are indexed by vertex. Names are elided to `max_letters`."""
        self._scene, network, badges = scene, scene.scenario.network, leader_badges(scene)
        radii = np.where(scene.scenario.present, diameters / 2 + 0.5, _CROSS_RADIUS)
        discs = Discs(pixels, radii, ~scene.matching, list(badges), network.neighbours)
        self._labeller = Labeller(
            discs, area, font, lambda at: formatting.elide(network.labels[at], max_letters), badges
        )
        # First without the selection, so that the same names stay whatever is selected.
        self._highlight = Highlight()
        self._plain = self._highlighted = self._place(self._highlight)

    def labels(self, highlight: Highlight) -> list[Label]:
        """Returns the labels for this selection, and places them only if it is a new one."""
        if not highlight.vertices and not highlight.ties:
            return self._plain
        if highlight is not self._highlight:
            self._highlight, self._highlighted = highlight, self._place(highlight)
        return self._highlighted

    def _place(self, highlight: Highlight) -> list[Label]:
        """Labels the selected, then their neighbours, then all others, each by falling value.

        The selected, the removed, and the filter's top matches (without a filter, everyone) are
        forced: named even if that covers discs. A group of more than `_MAX_FORCED` is not forced.
        """
        scene, ties = self._scene, self._scene.scenario.network.ties
        visible = scene.by_value[self._labeller.is_in_view[scene.by_value]]
        matching = visible[scene.matching[visible]]
        selected = _among(visible, list(highlight.vertices))
        go_betweens = _among(visible, list(highlight.go_betweens))
        selected = np.append(selected, go_betweens[: max(0, _MAX_FORCED - len(selected))])
        removed = _among(matching, list(scene.scenario.removed_vertices))
        neighbours = _among(visible, ties[highlight.highlighted_ties(scene)].ravel())
        found = matching[:_MAX_FORCED] if scene.matches else matching
        forced = [
            each if len(each) <= _MAX_FORCED else each[:0] for each in (selected, found, removed)
        ]
        optional = np.concatenate([selected, neighbours, matching])
        return self._labeller.labels(np.concatenate(forced), optional)


def leader_badges(scene: NetworkScene) -> dict[int, str]:
    """Returns the text of each leader's badge, such as "#1", by vertex, the highest first.

    The leaders are the top ten, or the top third of a small network, without anyone who has the
    same value as a vertex outside that set. Leaders of one rank are told apart by letters: "#2a",
    "#2b".
    """
    ranked = scene.by_value[np.isfinite(scene.values[scene.by_value])]
    if scene.column is None or len(ranked) < 2:
        return {}
    values = scene.values[ranked]
    leaders = ranked[values > values[min(_MAX_LEADERS, math.ceil(len(ranked) / 3))]]
    ranks = scene.column.ranks[leaders].tolist()
    letters = {rank: iter(ascii_lowercase) for rank, count in Counter(ranks).items() if count > 1}
    return {
        vertex: f"#{rank}{next(letters[rank]) if rank in letters else ''}"
        for vertex, rank in zip(leaders.tolist(), ranks, strict=True)
    }


def _among(vertices: Ints, wanted: Ints | list[int]) -> Ints:
    """Returns those of `vertices` that are wanted, in the order of `vertices`."""
    return np.asarray(vertices[np.isin(vertices, wanted)])
