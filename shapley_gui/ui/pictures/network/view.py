"""Draws the network: discs sized by their value, coloured by it or by an attribute, and named.

A badge shows the rank of a top-ranked vertex (a leader) on its disc, if its name has no room.
`shown` is the scene or None, and `highlight` is the selection. `bounds` holds the lowest and the
highest (x, y) of the layout, and at `zoom` 1 all of it shows. An export is drawn by a hidden copy
of the view, which has `is_export` set. The subclass `NetworkCanvas` handles the mouse.
"""

from dataclasses import replace
from typing import Self

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from shapley_gui.drawing.network_layout import MAX_KEPT_APART
from shapley_gui.drawing.value_scale import shrink_factor
from shapley_gui.network import Floats
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.canvas import MAX_EXPORTED_NAME, Canvas
from shapley_gui.ui.pictures.drawing import Dots, Lines
from shapley_gui.ui.pictures.labels import Label, draw_labels, pixel_font
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.network.items import MAX_DIAMETER, NetworkItems, disc_diameters
from shapley_gui.ui.pictures.network.legend import explain_network
from shapley_gui.ui.pictures.network.name_labels import NameLabels, leader_badges
from shapley_gui.ui.pictures.network.overlay import Overlay
from shapley_gui.ui.pictures.network.scene import Highlight, NetworkScene

_MAX_NAME, _MAX_QUERY = 32, 70  # In letters.
_SLOW_TO_DRAW = 500  # With more vertices, styling, naming and painting each take tens of ms.
_NAME_GREY, _DIMMED_NAME_GREY = 0.76, 0.42
_TINT_DIAMETER = 12  # In the legend.
_MIN_PADDING = (34, 22)  # In pixels, across and up.
# With n vertices, 0.6 / n ** 0.8 of the width is left free on each side, for names.
_NAME_ROOM, _NAME_ROOM_DECAY = 0.6, 0.8
_DISC_SHARE = 0.53  # The largest diameter, over the side of one vertex's share of the picture.
_MIN_DIAMETER, _DIAMETER_STEP = 8, 1.2  # It changes in steps, so that zooming seldom restyles.
_MIN_SIDE = 100  # In pixels. Vertices in one straight line still have room beside it.
_EXPORT_WIDTH_TO_HEIGHT, _MAX_EXPORT_STRETCH = 1.3, 1.4  # See `_vertical_stretch`.
_EXPORT_ASPECTS, _PADDING_ASPECT = (0.45, 1.1), 0.04  # Height over width: its range, and a margin.
_FILE_WIDTHS, _FILE_PIXELS_PER_VERTEX = (900, 1800), 110  # Times the root of the vertices' number.
_FONT_GROWTH = 0.6  # The font grows by this power of a file's width.


class NetworkView(Canvas):
    """Shows a `NetworkScene` and a `Highlight`."""

    shown: NetworkScene | None

    def __init__(self) -> None:
        super().__init__("Network picture")
        self.highlight = Highlight()
        self.graph_items = NetworkItems(self.view_box)
        self.hint = ""  # A remark in the legend about what the mouse does.
        self._name_labels: NameLabels | None = None  # Cached until the view changes.
        self._explains_badges = False  # Whether the legend says whose each badge is.

    @property
    def is_dragging(self) -> bool:
        """Whether the user is dragging from a vertex. `NetworkCanvas` overrides this."""
        return False

    def show_scene(self, scene: NetworkScene | None) -> None:
        """Shows a new scene, or nothing if it is None or has no vertex to draw.

        Zoom and centre are kept, unless the layout or the neighbourhood shown has changed. Added
        vertices are brought into view. The highlight is cleared if the number of vertices changes.
        """
        before = self.shown
        self.shown = scene = scene if scene is not None and scene.drawn.any() else None
        self.is_stale = scene is not None and scene.is_stale
        self.graph_items.largest = 0.0  # Until `restyle` has drawn them, no discs are resized.
        if scene is None or before is None or len(scene.positions) != len(before.positions):
            self.vertices_changed()
        if scene is not None and (before is None or not _is_same_picture(before, scene)):
            self.fit()
        elif scene is not None and before is not None and len(scene.drawn) != len(before.drawn):
            self._reveal_new_vertices(scene, len(before.drawn))
        self.restyle()
        self.arrange_legend()
        if scene is not None and len(scene.by_value) > _SLOW_TO_DRAW and not self.is_dragging:
            self.defer_painting(lambda: self.labels)  # Places the labels before the next paint.

    def vertices_changed(self) -> None:
        """Forgets whatever refers to a vertex, since that vertex may be gone."""
        self.highlight = Highlight()

    def _reveal_new_vertices(self, scene: NetworkScene, first: int) -> None:
        """Brings the vertices from `first` on into view. A view that is zoomed keeps its scale."""
        if self.zoom == 1:
            self.fit()
            return
        centre, scale = self.centre, self.scale_at(self.zoom)[0]
        self._set_bounds(scene)
        self.set_view(centre, max(1.0, scale / self.scale_at(1.0)[0]))
        for position in scene.positions[first:][scene.drawn[first:]]:
            self.reveal(position)

    def show_highlight(self, highlight: Highlight) -> None:
        """Shows this selection in place of the last one."""
        self.highlight = highlight
        if self.shown is not None:
            rows = highlight.highlighted_ties(self.shown)
            self.graph_items.draw_highlighted_ties(self.shown, self.theme, rows)
        self.redraw()

    # Scale and sizes.

    def fit(self) -> None:
        """Shows the whole network. An export with badges then gets a key to them in its legend."""
        if self.shown is not None:
            self._set_bounds(self.shown)
        super().fit()
        is_sized_export = self.is_export and self.isVisible()
        if is_sized_export and any(label.is_badge for label in self.labels):
            self._explains_badges = True
            self.arrange()

    def _set_bounds(self, scene: NetworkScene) -> None:
        """Sets `bounds` to the bounding box of the vertices that are drawn."""
        positions = scene.positions[scene.drawn]
        self.bounds = np.array([positions.min(axis=0), positions.max(axis=0)])

    @property
    def _vertex_count(self) -> int:
        return len(self.shown.by_value) if self.shown else 0

    def scale_at(self, zoom: float) -> Floats:
        """Returns the pixels per layout unit at this zoom, as (x, y).

        The two are equal, unless an export is stretched vertically. A network of few vertices gets
        wide margins for their names.
        """
        for_names = self.plot_size[0] * _NAME_ROOM / max(self._vertex_count, 2) ** _NAME_ROOM_DECAY
        across, up = self.fitting_scale(max(_MIN_PADDING[0], for_names), _MIN_PADDING[1])
        return np.array([zoom * min(across, up), zoom * min(across * self._vertical_stretch(), up)])

    def _vertical_stretch(self) -> float:
        """Returns the factor by which an export's layout is stretched vertically; 1 on the screen.

        Computed layouts are wide, to fit a pane. The stretch brings their ratio of width to height
        nearer to `_EXPORT_WIDTH_TO_HEIGHT`.
        """
        if not self.is_export or self.shown is None:
            return 1.0
        if self.shown.baseline.network.positions is not None:  # A file's own layout is kept.
            return 1.0
        across, up = np.maximum(self.bounds[1] - self.bounds[0], 1e-9)
        return float(np.clip(across / up / _EXPORT_WIDTH_TO_HEIGHT, 1, _MAX_EXPORT_STRETCH))

    def view_changed(self) -> None:
        """Drops the cached labels, and resizes the discs if the zoom calls for that."""
        self._name_labels, items = None, self.graph_items
        if self.shown is not None and items.largest:
            sizes = self._disc_sizes(self.shown)
            if sizes != (items.largest, items.shrink):
                items.resize_discs(self.shown, *sizes)

    def _disc_sizes(self, scene: NetworkScene) -> tuple[float, float]:
        """Returns the largest diameter, and the factor that shrinks all so that none overlap."""
        sides = np.maximum((self.bounds[1] - self.bounds[0]) * self.scale_at(self.zoom), _MIN_SIDE)
        ideal = float(np.sqrt(sides.prod() / len(scene.by_value))) * _DISC_SHARE
        stepped = _DIAMETER_STEP ** round(np.log(ideal) / np.log(_DIAMETER_STEP))
        largest = float(np.clip(stepped, _MIN_DIAMETER, MAX_DIAMETER))
        if self.is_dragging:  # Or all discs would shrink as one passes another.
            return largest, self.graph_items.shrink
        drawn = scene.drawn & scene.scenario.present
        if drawn.sum() > MAX_KEPT_APART:
            return largest, 1.0
        diameters = disc_diameters(scene, scene.values[drawn], largest)
        return largest, shrink_factor(self.to_pixels(scene.positions[drawn]), diameters)

    # Drawing.

    def restyle(self) -> None:
        """Gives pyqtgraph all ties and discs anew, in the colours of the theme."""
        if self.shown is None:
            self.graph_items.hide()
        else:
            self.graph_items.draw_ties(self.shown, self.theme)
            self.graph_items.draw_discs(self.shown, self.theme, *self._disc_sizes(self.shown))
        self._name_labels = None
        self.show_highlight(self.highlight)

    def overlay(self, scene: NetworkScene) -> Overlay:
        """Returns the painter of the marks for the selection and the edits, in the current view."""
        pixels = self.to_pixels(scene.positions)
        return Overlay(scene, self.highlight, self.graph_items, self.theme, pixels)

    def draw_below(self, painter: QPainter, area: QRectF) -> None:
        """Draws the marks that lie under the ties and discs: tints, and edited or selected ties."""
        if self.shown is not None:
            self.overlay(self.shown).draw_below(painter)

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        """Draws the names, the crosses for removed vertices, and the rings around selected ones."""
        if self.shown is not None:
            on_screen = not self.is_export
            draw_labels(
                painter, self.labels, self._name_colour, self.theme, with_backdrop=on_screen
            )
            self.overlay(self.shown).draw_above(painter)

    @property
    def labels(self) -> list[Label]:
        """The names and badges for the present view and selection."""
        if (scene := self.shown) is None:
            return []
        if self._name_labels is None:
            pixels, diameters = self.drawn_pixels(scene), self.graph_items.diameters
            area, font = QRectF(0, 0, *self.plot_size), self.small_font()
            max_letters = MAX_EXPORTED_NAME if self.is_export else _MAX_NAME
            self._name_labels = NameLabels(scene, pixels, diameters, area, font, max_letters)
        return self._name_labels.labels(self.highlight)

    def drawn_pixels(self, scene: NetworkScene) -> Floats:
        """Returns the pixel of each vertex, or NaN for one that is not drawn."""
        return np.where(scene.drawn[:, None], self.to_pixels(scene.positions), np.nan)

    def _name_colour(self, label: Label) -> QColor:
        """Returns a label's colour: accent if selected, faint if dimmed, strong for a leader."""
        assert self.shown is not None
        if label.disc in self.highlight.vertices:
            return self.theme.accent
        if not self.shown.matching[label.disc]:
            return self.theme.grey(_DIMMED_NAME_GREY)
        return self.theme.foreground if label.font.bold() else self.theme.grey(_NAME_GREY)

    def fill_legend(self, legend: Legend) -> None:
        """Adds the entries for discs and ties, an export's filter, badges, the hint, and tints."""
        if (scene := self.shown) is None:
            return
        explain_network(legend, scene, self.graph_items, self.theme)
        if scene.matches is not None and self.is_export:  # There is no find box to say so.
            what = "Only" if scene.neighbourhood else "Dimmed: all but"
            legend.add_remark(f"{what} “{formatting.elide(scene.query, _MAX_QUERY)}”")
        if self._explains_badges:
            legend.add_title("Ranks")
            for vertex, badge in leader_badges(scene).items():
                name = scene.scenario.network.labels[vertex]
                legend.add_frame(formatting.elide(name, MAX_EXPORTED_NAME), badge)
        legend.start_last_entries(are_optional=not self.is_export)
        if self.hint:
            legend.add_remark(self.hint)
        # Only labels that are placed already: the legend is measured before the plot has its size.
        labels = self.labels if self._name_labels and not self.is_export else []
        if example := next((label.text for label in labels if label.is_badge), None):
            legend.add_frame("rank", example)
        tint, no_outline = self.theme.tint(0), QPen(Qt.PenStyle.NoPen)
        if self.highlight.go_betweens:
            legend.add_circle("go-betweens", _TINT_DIAMETER, tint, no_outline)
        if len(self.highlight.parts) > 1:
            legend.add_circle("separated parts", _TINT_DIAMETER, tint, no_outline)

    # Exporting.

    def copy_content(self, source: Self, *, with_selection: bool) -> None:
        """Makes this hidden copy show what `source` shows, with or without selection and filter."""
        assert source.shown is not None
        self.graph_items.is_on_screen = False
        self.show_scene(source.shown if with_selection else replace(source.shown, matches=None))
        if with_selection:
            self.show_highlight(source.highlight)

    def shapes(self) -> list[Lines | Dots]:
        """Returns the ties' lines and the discs, in pixels, for an export."""
        assert self.shown is not None
        return [*super().shapes(), self.graph_items.dots(self.to_pixels(self.shown.positions))]

    def export_height(self, width: int) -> int:
        """Returns the height, with the legend, that suits the layout's shape at this width."""
        across, up = np.maximum(self.bounds[1] - self.bounds[0], 1e-9)
        aspect = np.clip(self._vertical_stretch() * up / across + _PADDING_ASPECT, *_EXPORT_ASPECTS)
        return int(width * aspect) + self.legend_height_for(width)

    def prepare_for_file(self) -> QSize:
        """Returns a file's size, wider for a larger network, and enlarges the font to match."""
        width = int(np.clip(_FILE_PIXELS_PER_VERTEX * self._vertex_count**0.5, *_FILE_WIDTHS))
        growth = (width / _FILE_WIDTHS[0]) ** _FONT_GROWTH
        self.setFont(pixel_font(self.font(), (self.small_font().pixelSize() + 1) * growth))
        return QSize(width, self.export_height(width))


def _is_same_picture(before: NetworkScene, now: NetworkScene) -> bool:
    """Whether at most one vertex has moved, and any neighbourhood shown alone is the same one."""
    common = min(len(before.positions), len(now.positions))
    moved = (before.positions[:common] != now.positions[:common]).any(axis=1)
    is_narrowed = before.neighbourhood or now.neighbourhood
    return int(moved.sum()) <= 1 and (not is_narrowed or np.array_equal(before.drawn, now.drawn))
