"""Draws what marks a few vertices and ties: the selection, the edits, and a bag's parts."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter, QPen

from shapley_gui.network import Floats, Ints
from shapley_gui.ui.common.theme import TINTS, Theme
from shapley_gui.ui.pictures.network.items import NetworkItems, removed_pen, tie_widths
from shapley_gui.ui.pictures.network.scene import Highlight, NetworkScene

_MAX_MARKS = 2000


@dataclass(frozen=True, eq=False)
class Overlay:
    scene: NetworkScene
    highlight: Highlight
    graph_items: NetworkItems
    theme: Theme
    pixels: Floats

    def draw_below(self, painter: QPainter) -> None:
        scene, theme = self.scene, self.theme
        self._draw_tints(painter)
        self._draw_ties(painter, np.flatnonzero(scene.removed_ties), removed_pen(theme))
        lit = self.highlight.highlighted_ties(scene)
        is_dense = len(lit) > 2 * len(self.highlight.vertices) > 4  # Thick lines would be one blot.
        for rows, colour, extra in (
            (np.flatnonzero(scene.added_ties), theme.added, 2.0),
            (lit[:0] if is_dense else lit, theme.accent, 1.4),
        ):
            widths = tie_widths(scene, rows)
            for width in np.unique(widths).tolist():
                self._draw_ties(painter, rows[widths == width], QPen(colour, width + extra))

    def draw_above(self, painter: QPainter) -> None:
        scene = self.scene
        for vertex in list(scene.scenario.removed_vertices)[:_MAX_MARKS]:
            if scene.drawn[vertex]:
                x, y = self.pixels[vertex].tolist()
                painter.setPen(QPen(self.theme.grey(0.62 if scene.matching[vertex] else 0.2), 1.8))
                painter.drawLines(
                    [QLineF(x - 4, y - 4, x + 4, y + 4), QLineF(x - 4, y + 4, x + 4, y - 4)]
                )
        selected = list(self.highlight.vertices)[:_MAX_MARKS]
        self.draw_rings(painter, selected, QPen(self.theme.accent, 2.4))

    def draw_rings(self, painter: QPainter, vertices: list[int], pen: QPen) -> None:
        painter.setPen(pen)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for vertex in vertices:
            if self.scene.drawn[vertex]:
                radius = self.graph_items.diameters[vertex] / 2 + 2
                painter.drawEllipse(QPointF(*self.pixels[vertex]), radius, radius)

    def _draw_ties(self, painter: QPainter, rows: Ints, pen: QPen) -> None:
        if len(rows):
            ends = self.pixels[self.scene.scenario.network.ties[rows[:_MAX_MARKS]]]
            painter.setPen(pen)
            painter.drawLines([QLineF(*row) for row in ends.reshape(-1, 4).tolist()])

    def _draw_tints(self, painter: QPainter) -> None:
        parts, pixels = self.highlight.parts, self.pixels
        if self.highlight.go_betweens:
            parts = (np.array(self.highlight.go_betweens),)
        if not parts:
            return
        widths = np.ceil((self.graph_items.diameters + self.graph_items.largest * 0.4) / 3) * 3
        # Smooth edges cost ten times as much, and in a crowd the tints have hardly any.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(pixels) < 300)
        cap = (
            Qt.PenCapStyle.SquareCap
            if len(pixels) > 3000 and widths.max() < 20
            else Qt.PenCapStyle.RoundCap
        )
        for number in range(min(len(parts), TINTS)):
            members = np.concatenate(parts[number::TINTS])
            members = members[self.scene.drawn[members]]
            for width in np.unique(widths[members]).tolist():
                points = pixels[members[widths[members] == width]]
                _, firsts = np.unique((points // (width / 3)) @ (1, 1e5), return_index=True)
                painter.setPen(QPen(self.theme.tint(number), width, c=cap))
                painter.drawPoints([QPointF(x, y) for x, y in points[firsts].tolist()])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
