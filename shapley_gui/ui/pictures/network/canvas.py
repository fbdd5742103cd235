"""The mouse in the picture of the network: selecting, moving a vertex, drawing a tie, tooltips.

An argument `at` is a pixel of the plot. `adds` says that Ctrl or Shift was held. A legend's `key`
is the index of a colour class: the vertices that an attribute gives one colour. `shown` is the
scene, or None; its "matching" vertices and ties are those that the filter does not dim or hide.
`highlight` is the selection, which may be a bag: the vertices of one node of the tree
decomposition.
"""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPen

from shapley_gui.drawing.incremental_layout import distances_to_segments
from shapley_gui.network import Floats
from shapley_gui.notices import counted
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.canvas import HIT_TOLERANCE, circle_at
from shapley_gui.ui.pictures.network.items import MAX_TIES
from shapley_gui.ui.pictures.network.overlay import RING_WIDTH
from shapley_gui.ui.pictures.network.scene import NetworkScene
from shapley_gui.ui.pictures.network.view import NetworkView
from shapley_gui.ui.state.document import Selection

_EDGE = 4  # A dragged vertex stays this many pixels inside the plot.


@dataclass
class _Drag:
    """A drag that began on a vertex. It moves that vertex, or draws a tie from it."""

    vertex: int
    draws_tie: bool
    offset: Floats  # From the pointer to the vertex's centre, in the layout's units.
    at: QPointF  # Where the pointer is now.


class NetworkCanvas(NetworkView):
    """Reports what the user does by signals, and changes nothing in the document itself."""

    moved = Signal(int, object)  # The vertex, and the new positions of all.
    tie_drawn = Signal(int, int)  # The vertices at which the drag began and ended.
    _drag: _Drag | None = None
    _draws_ties = False

    def set_draws_ties(self, is_on: bool) -> None:
        """Sets whether dragging from a vertex draws a tie even without Shift."""
        self._draws_ties, self.hint = is_on, "Drag from one person to another." if is_on else ""
        cursor = Qt.CursorShape.CrossCursor if is_on else Qt.CursorShape.ArrowCursor
        self.viewport().setCursor(cursor)
        self.redraw()

    # What lies under the pointer.

    def vertex_at(self, at: QPointF) -> int | None:
        """Returns the vertex whose disc is under the pointer, or None."""
        if self.shown is None:
            return None
        return circle_at(self.drawn_pixels(self.shown), self.graph_items.diameters / 2, at)

    def _vertex_or_name_at(self, at: QPointF) -> int | None:
        """Returns the vertex whose label, or else whose disc, is under the pointer, or None."""
        named = (label.disc for label in self.labels if label.box.contains(at))
        return next(named, self.vertex_at(at))

    def _tie_at(self, at: QPointF) -> int | None:
        """Returns the index in `network.ties` of the tie under the pointer, or None.

        It is always None with more than `MAX_TIES` ties, since only some of them are then drawn.
        """
        if self.shown is None:
            return None
        rows = np.flatnonzero(self.shown.matching_ties)
        if not 0 < len(rows) <= MAX_TIES:
            return None
        ends = self.to_pixels(self.shown.positions)[self.shown.scenario.network.ties[rows]]
        distances = distances_to_segments(np.array([[at.x(), at.y()]]), ends)[0]
        return int(rows[distances.argmin()]) if distances.min() <= HIT_TOLERANCE else None

    def tooltip_at(self, at: QPointF) -> str:
        if (scene := self.shown) is None:
            return ""
        if (vertex := self._vertex_or_name_at(at)) is not None:
            return formatting.vertex_tip(scene.scenario, scene.column, vertex, scene.is_stale)
        if (tie := self._tie_at(at)) is not None:
            network = scene.scenario.network
            strength = f"Strength {formatting.full_number(network.strengths[tie])}"
            return formatting.tooltip(formatting.tie_name(network, tie), [strength])
        return ""

    def legend_tooltip(self, key: int) -> str:
        assert self.shown is not None and self.shown.colouring is not None
        members = counted(len(self._class_members(key)), "person", "people")
        name = self.shown.colouring.classes[key].name
        return formatting.tooltip(name, [f"Click to select {members}."])

    # Selecting.

    def _kept_vertices(self, adds: bool) -> frozenset[int]:
        """Returns the vertices that stay selected: none without `adds`, or if they are a bag."""
        return self.highlight.vertices if adds and not self.highlight.is_bag else frozenset()

    def _class_members(self, key: int) -> frozenset[int]:
        """Returns the vertices of one colour class that match the filter and are not removed."""
        assert self.shown is not None and self.shown.colouring is not None
        is_member = (self.shown.colouring.class_of == key) & self.shown.matching
        return frozenset(np.flatnonzero(is_member & self.shown.scenario.present).tolist())

    def click(self, at: QPointF, *, adds: bool) -> None:
        """Selects the vertex or the tie under the pointer, or with `adds` toggles it.

        A click on nothing deselects, unless `adds` is set.
        """
        kept = self._kept_vertices(adds)
        if (vertex := self._vertex_or_name_at(at)) is not None:
            self.picked.emit(Selection(kept ^ {vertex}))
        elif (tie := self._tie_at(at)) is not None and not kept:
            self.picked.emit(Selection(ties=(self.highlight.ties if adds else frozenset()) ^ {tie}))
        elif not adds:
            self.picked.emit(Selection())

    def click_legend(self, key: int, *, adds: bool) -> None:
        """Selects the members of the clicked colour class, or with `adds` adds them."""
        self.picked.emit(Selection(self._kept_vertices(adds) | self._class_members(key)))

    def right_click(self, at: QPointF) -> None:
        """Selects what lies under the pointer, unless that is a part of the selection already."""
        if self.highlight.is_bag or self._vertex_or_name_at(at) not in self.highlight.vertices:
            self.click(at, adds=False)

    # Dragging.

    @property
    def is_dragging(self) -> bool:
        return self._drag is not None

    def vertices_changed(self) -> None:
        """Drops the highlight and any drag in progress, since their vertices may be gone."""
        super().vertices_changed()
        self._drag = None

    def begin_drag(self, at: QPointF, *, with_shift: bool) -> bool:
        """Starts a drag if the press was on a vertex, and returns whether it did."""
        if self.shown is None or (vertex := self.vertex_at(at)) is None:
            return False
        offset = self.shown.positions[vertex] - self.to_point(at)
        self._drag = _Drag(vertex, self._draws_ties or with_shift, offset, at)
        return True

    def drag(self, at: QPointF) -> None:
        """Moves the dragged vertex, or the loose end of the tie being drawn, to the pointer."""
        if (scene := self.shown) is not None and (drag := self._drag) is not None:
            drag.at = at
            if not drag.draws_tie:
                self.show_scene(replace(scene, positions=self._dragged_positions(scene, drag)))
            self.redraw()

    def _dragged_positions(self, scene: NetworkScene, drag: _Drag) -> Floats:
        """Returns all positions, with the dragged vertex at the pointer but inside the plot."""
        corners = [QPointF(_EDGE, _EDGE), QPointF(*self.plot_size - _EDGE)]
        low, high = np.sort([self.to_point(corner) for corner in corners], axis=0)
        positions = scene.positions.copy()
        positions[drag.vertex] = (self.to_point(drag.at) + drag.offset).clip(low, high)
        return positions

    def end_drag(self) -> None:
        """Emits `moved` after a move, or `tie_drawn` if a tie was dragged onto another vertex."""
        drag, self._drag = self._drag, None
        self.view_changed()
        self.redraw()
        if drag is None or self.shown is None:
            return
        if not drag.draws_tie:
            self.moved.emit(drag.vertex, self._dragged_positions(self.shown, drag))
        elif (other := self._vertex_or_name_at(drag.at)) not in (None, drag.vertex):
            self.tie_drawn.emit(drag.vertex, other)

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        """Draws the view's upper layer, and the tie being drawn with rings around its ends."""
        super().draw_above(painter, area)
        if self.shown is not None and (drag := self._drag) and drag.draws_tie:
            overlay, target = self.overlay(self.shown), self.vertex_at(drag.at)
            ends = [drag.vertex] if target is None else [drag.vertex, target]
            overlay.draw_rings(painter, ends, QPen(self.theme.added, RING_WIDTH))
            painter.drawLine(QPointF(*overlay.pixels[drag.vertex]), drag.at)

    def event(self, event: QEvent) -> bool:
        """Lets Esc cancel a tie that is being drawn, before the window takes it as a shortcut."""
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if is_escape and self._drag is not None and self._drag.draws_tie:
            self._drag = None
            self.redraw()
            event.accept()
            return True
        return super().event(event)
