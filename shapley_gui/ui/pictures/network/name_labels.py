"""Decides whose names the picture of the network shows first."""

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

_LEADERS = 10
_FEW = 10
"""So many selected, found or removed people are all named, even at the cost of covering others."""
_CROSS_RADIUS = 5


class NameLabels:
    """The names for one view of a scene."""

    def __init__(
        self,
        scene: NetworkScene,
        pixels: Floats,
        diameters: Floats,
        area: QRectF,
        font: QFont,
        longest: int,
    ) -> None:
        self._scene, network, badges = scene, scene.scenario.network, leader_badges(scene)
        radii = np.where(scene.scenario.present, diameters / 2 + 0.5, _CROSS_RADIUS)
        discs = Discs(pixels, radii, ~scene.matching, list(badges), network.neighbours)
        self._labeller = Labeller(
            discs, area, font, lambda at: formatting.elide(network.labels[at], longest), badges
        )
        # First without the selection, so that the same names stay whatever is selected.
        self._highlight = Highlight()
        self._plain = self._highlighted = self._placed(self._highlight)

    def labels(self, highlight: Highlight) -> list[Label]:
        if not highlight.vertices and not highlight.ties:
            return self._plain
        if highlight is not self._highlight:
            self._highlight, self._highlighted = highlight, self._placed(highlight)
        return self._highlighted

    def _placed(self, highlight: Highlight) -> list[Label]:
        scene = self._scene
        visible = scene.by_value[self._labeller.is_in_view[scene.by_value]]
        matching = visible[scene.matching[visible]]
        selected = _among(visible, list(highlight.vertices))
        removed = _among(matching, list(scene.scenario.removed_vertices))
        contacts = _among(
            visible, scene.scenario.network.ties[highlight.highlighted_ties(scene)].ravel()
        )
        found = matching[:_FEW] if scene.matches else matching
        selected = np.append(
            selected, _among(visible, list(highlight.go_betweens))[: max(0, _FEW - len(selected))]
        )
        always = [each if len(each) <= _FEW else each[:0] for each in (selected, found, removed)]
        return self._labeller.labels(
            np.concatenate(always), np.concatenate([selected, contacts, matching])
        )


def leader_badges(scene: NetworkScene) -> dict[int, str]:
    """The leaders, the highest first, each with the rank to show where the name finds no room.

    They are the top ten, or the top third of a small network. Whoever shares a value with someone
    beyond those is no leader. Leaders of one rank are told apart by letters: "#2a", "#2b".
    """
    ranked = scene.by_value[np.isfinite(scene.values[scene.by_value])]
    if scene.column is None or len(ranked) < 2:
        return {}
    values = scene.values[ranked]
    leaders = ranked[values > values[min(_LEADERS, -(-len(ranked) // 3))]]
    ranks = scene.column.ranks[leaders].tolist()
    letters = {rank: iter(ascii_lowercase) for rank, count in Counter(ranks).items() if count > 1}
    return {
        vertex: f"#{rank}{next(letters[rank]) if rank in letters else ''}"
        for vertex, rank in zip(leaders.tolist(), ranks, strict=True)
    }


def _among(vertices: Ints, wanted: Ints | list[int]) -> Ints:
    """Those of `vertices` that are wanted, in their order."""
    found: Ints = vertices[np.isin(vertices, wanted)]
    return found
