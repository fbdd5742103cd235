"""The network, with vertices sized by their value and coloured by it or by an attribute."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen

from shapley_gui.drawing.network_layout import MAX_KEPT_APART
from shapley_gui.drawing.value_scale import shrink_factor
from shapley_gui.network import Floats
from shapley_gui.notices import counted
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.canvas import LONGEST_EXPORTED_NAME, Canvas, nearest
from shapley_gui.ui.pictures.drawing import Dots, Lines
from shapley_gui.ui.pictures.labels import Label, draw_labels, pixel_font, text_pixels
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.network.items import (
    LARGEST_DISC,
    MAX_TIES,
    NetworkItems,
    disc_diameters,
)
from shapley_gui.ui.pictures.network.name_labels import NameLabels, leader_badges
from shapley_gui.ui.pictures.network.overlay import Overlay
from shapley_gui.ui.pictures.network.scene import Highlight, NetworkScene
from shapley_gui.ui.state.document import Selection

_LONGEST_NAME = 32
_SLOW_TO_DRAW = 500
"""So many vertices take tens of milliseconds each to style, to name and to paint."""


@dataclass
class _Drag:
    """One that began on a vertex."""

    vertex: int
    draws_tie: bool
    grip: Floats
    """From the pointer to the vertex's middle."""
    now: QPointF


class NetworkCanvas(Canvas):
    picked = Signal(object)
    moved = Signal(int, object)
    tie_drawn = Signal(int, int)
    _drag: _Drag | None = None

    def __init__(self, *, is_on_screen: bool = True) -> None:
        super().__init__("Network picture")
        self.shown: NetworkScene | None = None
        self.highlight = Highlight()
        self.graph_items = NetworkItems(self.box, is_on_screen)
        self.draws_ties = False
        """Whether dragging from a vertex draws a tie even without Shift."""
        self._name_labels: NameLabels | None = None
        self._is_dragging = self._pans = False
        self._has_key = False
        """Whether the legend says whose the ranks in the discs are."""

    def show_scene(self, scene: NetworkScene | None) -> None:
        before = self.shown
        self.shown = scene = scene if scene is not None and scene.drawn.any() else None
        # Until `restyle` has drawn the new discs, there are none to resize.
        self.graph_items.largest = 0.0
        if scene is None or before is None or len(scene.positions) != len(before.positions):
            self._drag, self.highlight = None, Highlight()
        if scene is not None and (before is None or not _is_same_picture(before, scene)):
            self.fit()
        elif scene is not None and before is not None and len(scene.drawn) != len(before.drawn):
            self._follow_newcomers(scene, len(before.drawn))
        self.restyle()
        self.arrange_legend()
        if scene is not None and len(scene.by_value) > _SLOW_TO_DRAW and self._drag is None:
            self.paint_after_a_pause(lambda: self.labels)

    def _follow_newcomers(self, scene: NetworkScene, first: int) -> None:
        if self.zoom == 1:
            self.fit()
            return
        middle, scale = self.middle, self.scale_at(self.zoom)[0]
        self._frame(scene)
        self.set_view(middle, max(1.0, scale / self.scale_at(1.0)[0]))
        for position in scene.positions[first:][scene.drawn[first:]]:
            self.reveal(position)

    def show_highlight(self, highlight: Highlight) -> None:
        self.highlight = highlight
        if self.shown is not None:
            self.graph_items.draw_lit_ties(
                self.shown, self.theme, highlight.highlighted_ties(self.shown)
            )
        self.repaint_layers()

    def set_draws_ties(self, draws_ties: bool) -> None:
        self.draws_ties = draws_ties
        self.viewport().setCursor(
            Qt.CursorShape.CrossCursor if draws_ties else Qt.CursorShape.ArrowCursor
        )
        self.repaint_layers()

    # The view.

    def fit(self) -> None:
        if self.shown is not None:
            self._frame(self.shown)
        super().fit()
        if self.is_export and not self._has_key and any(each.is_badge for each in self.labels):
            self._has_key = True
            self.arrange()

    def _frame(self, scene: NetworkScene) -> None:
        positions = scene.positions[scene.drawn]
        self.bounds = np.array([positions.min(axis=0), positions.max(axis=0)])

    def scale_at(self, zoom: float) -> Floats:
        """A few vertices leave wide margins, where their names go."""
        count = len(self.shown.by_value) if self.shown else 0
        margin = max(34, self.plot_size[0] * 0.6 / max(count, 2) ** 0.8)
        across, up = self.fitting_scale(margin, 22)
        return np.array([zoom * min(across, up), zoom * min(across * self._stretch(), up)])

    def _stretch(self) -> float:
        """Our layouts are widened for the pane. Paper is taller, and takes some of that back."""
        if not self.is_export or self.shown is None:
            return 1.0
        across, up = np.maximum(self.bounds[1] - self.bounds[0], 1e-9)
        is_ours = self.shown.baseline.network.positions is None
        return float(np.clip(across / up / 1.3, 1, 1.4)) if is_ours else 1.0

    def view_moved(self) -> None:
        self._name_labels = None
        if self.shown is not None and self.graph_items.largest:
            self.graph_items.resize_discs(self.shown, *self._disc_sizes(self.shown))

    def _disc_sizes(self, scene: NetworkScene) -> tuple[float, float]:
        """The largest diameter, and the factor by which all discs shrink so that none overlap."""
        largest, drawn = self._largest_diameter(scene), scene.drawn & scene.scenario.present
        if self._drag is not None:  # Or all discs would shrink as one passes another.
            return largest, self.graph_items.shrink
        if drawn.sum() > MAX_KEPT_APART:
            return largest, 1.0
        diameters = disc_diameters(scene, scene.values[drawn], largest)
        return largest, shrink_factor(self.to_pixels(scene.positions[drawn]), diameters)

    def _largest_diameter(self, scene: NetworkScene) -> float:
        """Shrinks as the picture gets crowded, in steps, so that zooming seldom restyles."""
        pixels = np.maximum((self.bounds[1] - self.bounds[0]) * self.scale_at(self.zoom), 100)
        room = float(np.sqrt(pixels.prod() / len(scene.by_value)))
        return float(np.clip(1.2 ** round(np.log(room * 0.53) / np.log(1.2)), 8, LARGEST_DISC))

    def restyle(self) -> None:
        if self.shown is None:
            self.graph_items.hide()
        else:
            self.graph_items.draw_ties(self.shown, self.theme)
            self.graph_items.draw_discs(self.shown, self.theme, *self._disc_sizes(self.shown))
        self.view_moved()
        self.show_highlight(self.highlight)

    # Drawing.

    def _overlay(self, scene: NetworkScene) -> Overlay:
        pixels = self.to_pixels(scene.positions)
        return Overlay(scene, self.highlight, self.graph_items, self.theme, pixels)

    def draw_below(self, painter: QPainter, area: QRectF) -> None:
        if self.shown is not None:
            self._overlay(self.shown).draw_below(painter)

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        if self.shown is None:
            return
        overlay, fades = self._overlay(self.shown), not self.is_export
        draw_labels(painter, self.labels, self._name_colour, self.theme, fades_lines=fades)
        overlay.draw_above(painter)
        if (drag := self._drag) and drag.draws_tie:
            pen, target = QPen(self.theme.added, 2.4), self.vertex_at(drag.now)
            overlay.draw_rings(
                painter, [drag.vertex] if target is None else [drag.vertex, target], pen
            )
            painter.drawLine(QPointF(*overlay.pixels[drag.vertex]), drag.now)

    @property
    def labels(self) -> list[Label]:
        if self.shown is None:
            return []
        if self._name_labels is None:
            pixels, area = self._drawn_pixels(self.shown), QRectF(0, 0, *self.plot_size)
            longest = LONGEST_EXPORTED_NAME if self.is_export else _LONGEST_NAME
            font = self.small_font()
            self._name_labels = NameLabels(
                self.shown, pixels, self.graph_items.diameters, area, font, longest
            )
        return self._name_labels.labels(self.highlight)

    def _drawn_pixels(self, scene: NetworkScene) -> Floats:
        return np.where(scene.drawn[:, None], self.to_pixels(scene.positions), np.nan)

    def _name_colour(self, label: Label) -> QColor:
        assert self.shown is not None
        if label.disc in self.highlight.vertices:
            return self.theme.accent
        if not self.shown.matching[label.disc]:
            return self.theme.grey(0.42)
        return self.theme.foreground if label.font.bold() else self.theme.grey(0.76)

    def fill_legend(self, legend: Legend) -> None:
        scene = self.shown
        if scene is None:
            return
        self.graph_items.fill_legend(legend, scene, self.theme)
        if scene.matches is not None and self.is_export:  # There is no find box to say so.
            what = "Only" if scene.neighbourhood else "Dimmed: all but"
            legend.remark(f"{what} “{formatting.elide(scene.query, 70)}”")
        if self._has_key:
            legend.title("Ranks")
            for vertex, badge in leader_badges(scene).items():
                name = formatting.elide(
                    scene.scenario.network.labels[vertex], LONGEST_EXPORTED_NAME
                )
                legend.sample(name, badge, is_round=False)
        with legend.where_there_is_room(not self.is_export):
            if self.draws_ties:
                legend.remark("Drag from one person to another.")
            if not self.is_export and (example := self._first_badge()):
                legend.sample("rank", example, is_round=False)
            if self.highlight.go_betweens:
                legend.circle("go-betweens", 12, self.theme.tint(0), QPen(Qt.PenStyle.NoPen))
            if len(self.highlight.parts) > 1:
                legend.circle("separated parts", 12, self.theme.tint(0), QPen(Qt.PenStyle.NoPen))

    def _first_badge(self) -> str | None:
        """Places no names: the legend is measured before the picture has its size."""
        labels = self._name_labels.labels(self.highlight) if self._name_labels else []
        return next((label.text for label in labels if label.is_badge), None)

    # Exporting.

    @property
    def can_export(self) -> bool:
        return self.shown is not None and not self.shown.is_stale

    def twin(self) -> "NetworkCanvas":
        twin = NetworkCanvas(is_on_screen=False)
        twin.show_scene(self.shown and replace(self.shown, matches=None))
        return twin

    def take_marks_from(self, shown: Self) -> None:
        self.show_scene(shown.shown)
        self.show_highlight(shown.highlight)

    def shapes(self) -> list[Lines | Dots]:
        assert self.shown is not None
        return [*super().shapes(), self.graph_items.dots(self.to_pixels(self.shown.positions))]

    def height_for(self, width: int) -> int:
        across, up = np.maximum(self.bounds[1] - self.bounds[0], 1e-9)
        return int(
            width * np.clip(self._stretch() * up / across + 0.04, 0.45, 1.1)
        ) + self.legend_height(width)

    def prepare_for_file(self) -> QSize:
        count = len(self.shown.by_value) if self.shown else 0
        width = int(np.clip(110 * count**0.5, 900, 1800))
        self.setFont(pixel_font(self.font(), (text_pixels(self.font()) + 1) * (width / 900) ** 0.6))
        return QSize(width, self.height_for(width))

    # The mouse.

    def vertex_at(self, at: QPointF) -> int | None:
        if self.shown is None:
            return None
        return nearest(self._drawn_pixels(self.shown), self.graph_items.diameters / 2, at)

    def _vertex_or_name_at(self, at: QPointF) -> int | None:
        named = (label.disc for label in self.labels if label.box.contains(at))
        return next(named, self.vertex_at(at))

    def tie_at(self, at: QPointF) -> int | None:
        if self.shown is None:
            return None
        rows = np.flatnonzero(self.shown.matching_ties)
        if not 0 < len(rows) <= MAX_TIES:
            return None
        ends = self.to_pixels(self.shown.positions)[self.shown.scenario.network.ties[rows]]
        start, along = ends[:, 0], ends[:, 1] - ends[:, 0]
        shares = (((at.x(), at.y()) - start) * along).sum(1) / ((along**2).sum(1) + 1e-9)
        hit = nearest(start + along * shares.clip(0, 1)[:, None], 0.0, at)
        return None if hit is None else int(rows[hit])

    def click(self, at: QPointF, *, adds: bool) -> None:
        kept = self.highlight.vertices if adds and not self.highlight.is_bag else frozenset()
        if (vertex := self._vertex_or_name_at(at)) is not None:
            self.picked.emit(Selection(kept ^ {vertex}))
        elif (tie := self.tie_at(at)) is not None and not kept:
            self.picked.emit(Selection(ties=(self.highlight.ties if adds else frozenset()) ^ {tie}))
        elif not adds:
            self.picked.emit(Selection())

    def click_legend(self, key: int, *, adds: bool) -> None:
        kept = self.highlight.vertices if adds and not self.highlight.is_bag else frozenset()
        self.picked.emit(Selection(kept | self._members(key)))

    def legend_tooltip(self, key: int) -> str:
        assert self.shown is not None and self.shown.colouring is not None
        members = counted(len(self._members(key)), "person", "people")
        return formatting.tooltip(
            self.shown.colouring.classes[key].name, [f"Click to select {members}."]
        )

    def _members(self, key: int) -> frozenset[int]:
        """Under a filter, only those who match it."""
        assert self.shown is not None and self.shown.colouring is not None
        is_member = (self.shown.colouring.class_of == key) & self.shown.matching
        return frozenset(np.flatnonzero(is_member & self.shown.scenario.present).tolist())

    def right_click(self, at: QPointF) -> None:
        if self.highlight.is_bag or self._vertex_or_name_at(at) not in self.highlight.vertices:
            self.click(at, adds=False)

    def drag(self, start: QPointF, before: QPointF, now: QPointF) -> None:
        scene = self.shown
        if not self._is_dragging:
            self._is_dragging, vertex = True, self.vertex_at(start)
            self._pans = vertex is None
            if scene is not None and vertex is not None:
                grip = scene.positions[vertex] - self.to_point(start)
                self._drag = _Drag(vertex, self.draws_ties or self.pressed_with_shift, grip, now)
        if self._pans:
            super().drag(start, before, now)
        elif scene is not None and self._drag is not None:
            self._drag.now = now
            if not self._drag.draws_tie:
                self.show_scene(
                    replace(scene, positions=self._dragged_positions(scene, self._drag))
                )
            self.repaint_layers()

    def _dragged_positions(self, scene: NetworkScene, drag: _Drag) -> Floats:
        positions = scene.positions.copy()
        corners = np.array(
            [self.to_point(QPointF(4, 4)), self.to_point(QPointF(*self.plot_size - 4))]
        )
        moved = self.to_point(drag.now) + drag.grip
        positions[drag.vertex] = moved.clip(corners.min(axis=0), corners.max(axis=0))
        return positions

    def end_drag(self) -> None:
        drag, self._drag, self._is_dragging = self._drag, None, False
        self.view_moved()
        self.repaint_layers()
        if drag is None or self.shown is None:
            return
        if not drag.draws_tie:
            self.moved.emit(drag.vertex, self._dragged_positions(self.shown, drag))
        elif (other := self._vertex_or_name_at(drag.now)) not in (None, drag.vertex):
            self.tie_drawn.emit(drag.vertex, other)

    def event(self, event: QEvent) -> bool:
        """Esc gives up a tie that is being drawn, before the window takes it as a shortcut."""
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if is_escape and self._drag is not None and self._drag.draws_tie:
            self._drag = None
            self.repaint_layers()
            event.accept()
            return True
        return bool(super().event(event))

    def tooltip_at(self, at: QPointF) -> str:
        if self.shown is None:
            return ""
        network, column = self.shown.scenario.network, self.shown.column
        if (vertex := self._vertex_or_name_at(at)) is not None:
            return formatting.vertex_tip(self.shown.scenario, column, vertex, self.shown.is_stale)
        if (tie := self.tie_at(at)) is not None:
            strength = f"Strength {formatting.full_number(network.strengths[tie])}"
            return formatting.tooltip(formatting.tie_name(network, tie), [strength])
        return ""


def _is_same_picture(before: NetworkScene, now: NetworkScene) -> bool:
    """Dragging, adding or merging a vertex must not reset the view; a new neighbourhood must."""
    common = min(len(before.positions), len(now.positions))
    moved = (before.positions[:common] != now.positions[:common]).any(axis=1)
    is_narrowed = before.neighbourhood or now.neighbourhood
    return int(moved.sum()) <= 1 and (not is_narrowed or np.array_equal(before.drawn, now.drawn))
