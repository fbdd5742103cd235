"""Draws the marks on a few vertices and ties: the selection, the user's edits, and tinted groups.

They are drawn directly, in pixels, so that a new selection leaves pyqtgraph's cached items alone. A
tint is a patch of colour behind a disc. It marks the go-betweens, who link two selected people, or
the parts: the components that would be left without the selected vertices. `rows` are indices into
`network.ties`.
"""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter, QPen

from shapley_gui.network import Floats, Ints
from shapley_gui.ui.common.theme import TINTS, Theme
from shapley_gui.ui.pictures.drawing import as_lines, as_polygon
from shapley_gui.ui.pictures.network.items import NetworkItems, removed_tie_pen, tie_widths
from shapley_gui.ui.pictures.network.scene import Highlight, NetworkScene

RING_WIDTH = 2.4
_RING_GAP = 2
_MAX_MARKS = 2000  # Of each kind.
_ADDED_EXTRA_WIDTH, _SELECTED_EXTRA_WIDTH = 2.0, 1.4  # Beyond the tie's own width.
_CROSS_ARM, _CROSS_WIDTH, _CROSS_GREY, _DIMMED_CROSS_GREY = 4, 1.8, 0.62, 0.2
_TINT_MARGIN = 0.4  # How much wider a tint is than its disc, as a share of the largest disc.
# For speed: tints come in few widths, and in a crowd they are rough, or small squares.
_TINT_WIDTH_STEP, _MAX_SMOOTH_TINTS, _MAX_ROUND_TINTS, _MAX_SQUARE_WIDTH = 3, 300, 3000, 20


@dataclass(frozen=True, eq=False)
class Overlay:
    """The marks for one repaint."""

    scene: NetworkScene
    highlight: Highlight
    items: NetworkItems
    theme: Theme
    pixels: Floats  # Of each vertex.

    def draw_below(self, painter: QPainter) -> None:
        """Draws the tints, the removed ties, and a wide line under each added or selected tie."""
        scene, theme, selected = self.scene, self.theme, len(self.highlight.vertices)
        self._draw_tints(painter)
        self._draw_ties(painter, np.flatnonzero(scene.removed_ties), removed_tie_pen(theme))
        highlighted = self.highlight.highlighted_ties(scene)
        if selected > 2 and len(highlighted) > 2 * selected:  # Wide lines would all merge.
            highlighted = highlighted[:0]
        for rows, colour, extra in (
            (np.flatnonzero(scene.added_ties), theme.added, _ADDED_EXTRA_WIDTH),
            (highlighted, theme.accent, _SELECTED_EXTRA_WIDTH),
        ):
            widths = tie_widths(scene, rows)
            for width in np.unique(widths).tolist():
                self._draw_ties(painter, rows[widths == width], QPen(colour, width + extra))

    def draw_above(self, painter: QPainter) -> None:
        """Draws a cross for each removed vertex, and a ring around each selected one."""
        scene, arm = self.scene, _CROSS_ARM
        for vertex in list(scene.scenario.removed_vertices)[:_MAX_MARKS]:
            if scene.drawn[vertex]:
                x, y = self.pixels[vertex].tolist()
                grey = _CROSS_GREY if scene.matching[vertex] else _DIMMED_CROSS_GREY
                painter.setPen(QPen(self.theme.grey(grey), _CROSS_WIDTH))
                painter.drawLines([QLineF(x - arm, y - dy, x + arm, y + dy) for dy in (arm, -arm)])
        selected = list(self.highlight.vertices)[:_MAX_MARKS]
        self.draw_rings(painter, selected, QPen(self.theme.accent, RING_WIDTH))

    def draw_rings(self, painter: QPainter, vertices: list[int], pen: QPen) -> None:
        """Draws a ring around the disc of each of these vertices that is drawn."""
        painter.setPen(pen)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for vertex in vertices:
            if self.scene.drawn[vertex]:
                radius = self.items.diameters[vertex] / 2 + _RING_GAP
                painter.drawEllipse(QPointF(*self.pixels[vertex]), radius, radius)

    def _draw_ties(self, painter: QPainter, rows: Ints, pen: QPen) -> None:
        """Draws a line for each of these ties, at most `_MAX_MARKS`."""
        if len(rows):
            ties = self.scene.scenario.network.ties[rows[:_MAX_MARKS]]
            painter.setPen(pen)
            painter.drawLines(as_lines(self.pixels[ties]))

    def _draw_tints(self, painter: QPainter) -> None:
        """Draws a patch of colour behind the go-betweens, or one colour for each separated part."""
        parts, pixels = self.highlight.parts, self.pixels
        if self.highlight.go_betweens:
            parts = (np.array(self.highlight.go_betweens),)
        if not parts:
            return
        widths = self.items.diameters + self.items.largest * _TINT_MARGIN
        widths = np.ceil(widths / _TINT_WIDTH_STEP) * _TINT_WIDTH_STEP
        # Smooth edges cost ten times as much, and in a crowd the tints have hardly any.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(pixels) < _MAX_SMOOTH_TINTS)
        are_square = len(pixels) > _MAX_ROUND_TINTS and widths.max() < _MAX_SQUARE_WIDTH
        cap = Qt.PenCapStyle.SquareCap if are_square else Qt.PenCapStyle.RoundCap
        for number in range(min(len(parts), TINTS)):
            members = np.concatenate(parts[number::TINTS])  # The `TINTS` colours are used in turn.
            members = members[self.scene.drawn[members]]
            for width in np.unique(widths[members]).tolist():
                points = pixels[members[widths[members] == width]]
                # One patch is enough for each cell of a grid a third as wide as the patch.
                # The product with (1, 1e5) makes one number of a cell's column and row.
                _, firsts = np.unique((points // (width / 3)) @ (1, 1e5), return_index=True)
                painter.setPen(QPen(self.theme.tint(number), width, c=cap))
                painter.drawPoints(as_polygon(points[firsts]))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
