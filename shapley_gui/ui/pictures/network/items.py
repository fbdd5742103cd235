"""The network's vertices (discs) and ties (lines) as pyqtgraph's items, and their styles.

Sizes are in pixels. A grey runs from 0, the background, to 1, the colour of text. A "row" is a
tie's index in `network.ties`, and a "step" is one of the `WIDTH_STEPS` widths that show a tie's
strength, from 0 for the weakest. "Present" vertices and "active" ties are analysed and not removed.
"Matching" ones match the filter, and the others are dimmed.
"""

import math

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPen
from PySide6.QtWidgets import QGraphicsItem

from shapley_gui.drawing.colouring import ColourClass
from shapley_gui.network import Floats, Ints
from shapley_gui.ui.common.theme import Theme, blend, translucent
from shapley_gui.ui.pictures.canvas import STALE_OPACITY
from shapley_gui.ui.pictures.drawing import Dots
from shapley_gui.ui.pictures.network.scene import NetworkScene
from shapley_gui.ui.pictures.plotting import pg

MAX_TIES = MAX_VERTICES = 20_000  # More are one grey mass and slow to draw, so some are left out.
MAX_DIAMETER = 36.0
WIDTH_STEPS = 5
_MAX_GROWN_DIAMETER = 24.0  # A disc as large as this stands out without growing further.
_SIZES_PER_PIXEL = 8  # Diameters are rounded, so that pyqtgraph draws few different symbols.
_MAX_ANTIALIASED_TIES = 4000
_FEW, _MANY_TIES = 300, 1000  # Few discs or ties are drawn more boldly, and many ties more thinly.
_DIMMED_FADE, _DIMMED_OUTLINE_GREY, _DIMMED_TIE_GREY = 0.8, 0.16, 0.08  # Under a filter.
_HOLLOW_OUTLINE_WIDTH = 1.6
_MIN_STRENGTH = 1e-300  # Keeps the logarithm of a strength finite.
_LOG_TANGLED_TIES, _TIE_GREYS = (1.5, 2.4, 3, 4.3), (0.42, 0.33, 0.17, 0.12)
"""The ties' grey by log10 of their number: from 0.42 for 30 ties, to 0.12 for 20,000."""
_TANGLING_TIES_PER_VERTEX = 3  # In a sparser network fewer ties cross, so their number counts less.


class NetworkItems:
    """One scatter item for all discs, and one curve item for all ties of each style."""

    def __init__(self, view_box: pg.ViewBox) -> None:
        self.is_on_screen = True  # False in an export, which takes `dots` and not `discs`.
        self.diameters: Floats = np.empty(0)  # Indexed by vertex.
        self.largest, self.shrink = 0.0, 1.0  # See `draw_discs`.
        self._order: Ints = np.empty(0, np.int64)  # The vertices, in the order of drawing.
        self._styles = np.empty((0, 2), dtype=object)  # Each (brush, pen) that occurs.
        self._style_of: Ints = np.empty(0, np.int64)  # For each vertex in `_order`.
        self._dimmed_ties, self._highlighted_ties = _lines_item(), _lines_item()
        self.ties = [_lines_item() for _ in range(WIDTH_STEPS)]  # The weakest first.
        self.discs = pg.ScatterPlotItem(antialias=True)
        self._items = (self._dimmed_ties, *self.ties, self._highlighted_ties, self.discs)
        for item in self._items:
            view_box.addItem(item, ignoreBounds=True)
            if item is not self._highlighted_ties:  # Most repaints change only the selection.
                item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def hide(self) -> None:
        for item in self._items:
            item.hide()

    def draw_ties(self, scene: NetworkScene, theme: Theme) -> None:
        """Draws the active ties: matching ones with a width by strength, and the rest dimmed."""
        rows = np.flatnonzero(scene.drawn_ties & scene.scenario.active_ties)
        is_smooth, is_matching = len(rows) <= _MAX_ANTIALIASED_TIES, scene.matching_ties[rows]
        matching, dimmed = _subsampled(rows[is_matching]), _subsampled(rows[~is_matching])
        dimmed_pen = pg.mkPen(theme.grey(_DIMMED_TIE_GREY))
        _set_lines(self._dimmed_ties, scene, dimmed, dimmed_pen, is_smooth)
        steps = _strength_steps(scene, matching)
        for step, item in enumerate(self.ties):
            pen = _cosmetic(tie_pen(scene, theme, step))
            _set_lines(item, scene, matching[steps == step], pen, is_smooth)

    def draw_highlighted_ties(self, scene: NetworkScene, theme: Theme, rows: Ints) -> None:
        """Draws these ties as thin accent lines on top of the others, which could hide them."""
        is_smooth = len(rows) <= _MAX_ANTIALIASED_TIES
        _set_lines(
            self._highlighted_ties, scene, _subsampled(rows), pg.mkPen(theme.accent), is_smooth
        )

    def draw_discs(self, scene: NetworkScene, theme: Theme, largest: float, shrink: float) -> None:
        """Colours, sizes and draws the discs of the present vertices, at most `MAX_VERTICES`.

        `largest` is the diameter for the highest value, as in `disc_diameters`. All diameters are
        then multiplied by `shrink`, at most 1, which keeps the discs from overlapping.
        """
        # The highest and the matching are drawn last, so that no lesser disc hides them.
        order = scene.by_value[scene.scenario.present[scene.by_value]]
        self._order = order[np.argsort(~scene.matching[order], kind="stable")][:MAX_VERTICES][::-1]
        if scene.colouring is None:
            shades, colour_of = np.unique(scene.scale.shades(scene.values), return_inverse=True)
            colours = [theme.signed(shade) for shade in shades]
        else:
            colours = [class_colour(each, theme) for each in scene.colouring.classes]
            colour_of = scene.colouring.class_of
        # An unranked vertex is hollow. An attribute fills all discs until there are values.
        is_hollow = np.isnan(scene.values) & (scene.colouring is None or scene.column is not None)
        # One brush and one pen for each style that occurs, since pyqtgraph draws each style once.
        shape = (len(colours), 2, 2)
        codes = np.ravel_multi_index((colour_of, is_hollow, ~scene.matching), shape)
        used, self._style_of = np.unique(codes[self._order], return_inverse=True)
        self._styles = np.empty((len(used), 2), dtype=object)
        for at, (colour, hollow, dimmed) in enumerate(np.transpose(np.unravel_index(used, shape))):
            fill, outline = colours[colour], self.outline(theme)
            if hollow:
                outline = QPen(fill, _HOLLOW_OUTLINE_WIDTH) if scene.colouring else outline
                fill = theme.background
            if dimmed:
                fill = blend(fill, theme.background, _DIMMED_FADE)
                outline = QPen(theme.grey(_DIMMED_OUTLINE_GREY), 1)
            self._styles[at] = QBrush(fill), _cosmetic(outline)
        self.resize_discs(scene, largest, shrink)
        self.discs.setOpacity(STALE_OPACITY if scene.is_stale else 1.0)
        self.discs.setVisible(self.is_on_screen)

    def resize_discs(self, scene: NetworkScene, largest: float, shrink: float) -> None:
        """Gives the discs new sizes and keeps their styles.

        The arguments are as in `draw_discs`.
        """
        self.largest, self.shrink = largest, shrink
        self.diameters = shrink * disc_diameters(scene, scene.values, largest)
        if not self.is_on_screen:
            return
        # pyqtgraph loops in Python over the discs that it is given, which is slow for thousands.
        # So it gets one disc of each style and size, and the others are copies of those rows.
        sizes = np.floor(self.diameters[self._order] * _SIZES_PER_PIXEL).astype(np.int64)
        kinds = sizes * len(self._styles) + self._style_of
        _, firsts, kind_of = np.unique(kinds, return_index=True, return_inverse=True)
        brushes, pens = self._styles[self._style_of[firsts]].T
        origins, diameters = np.zeros((len(firsts), 2)), sizes[firsts] / _SIZES_PER_PIXEL
        self.discs.setData(pos=origins, size=diameters, brush=brushes, pen=pens)
        rows = self.discs.data[kind_of]
        rows["x"], rows["y"] = scene.positions[self._order].T
        self.discs.data, self.discs.bounds = rows, [None, None]
        self.discs.prepareGeometryChange()

    def dots(self, pixels: Floats) -> Dots:
        """Returns the discs for an export, given the pixel of every vertex."""
        return Dots(pixels[self._order], self.diameters[self._order], self._styles[self._style_of])

    def outline(self, theme: Theme) -> QPen:
        """Returns the usual outline of a disc, which is fainter if there are many discs."""
        return QPen(translucent(theme.foreground, 0.5 if len(self._order) < _FEW else 0.3), 1)


def disc_diameters(scene: NetworkScene, values: Floats, largest: float) -> Floats:
    """Returns the disc diameter for each value.

    The highest value gets `largest`, or more (by `scene.headroom`) if few values are high.
    """
    # An attribute's colour needs a larger disc to be seen.
    smallest = max(3.0, largest / 4) if scene.colouring is None else max(4.5, largest / 2.8)
    grown = max(largest, min(largest * scene.headroom, _MAX_GROWN_DIAMETER))
    return scene.scale.diameters(values, smallest, grown)


def class_colour(colour_class: ColourClass, theme: Theme) -> QColor:
    """Returns a category's or a ramp's colour; pale grey for "not given", and grey for "others"."""
    if colour_class.category is not None:
        return theme.category(colour_class.category)
    if colour_class.share is not None:
        return theme.ramp(colour_class.share)
    return theme.grey(0.14 if colour_class.is_blank else 0.5)


def removed_tie_pen(theme: Theme) -> QPen:
    return QPen(theme.grey(0.4), 1, Qt.PenStyle.DashLine)


def tie_pen(scene: NetworkScene, theme: Theme, step: int) -> QPen:
    """Returns the pen for ties of one step of strength. It is paler if ties are many and dense."""
    count = np.count_nonzero(scene.matching_ties)
    density = min(1.0, count / len(scene.by_value) / _TANGLING_TIES_PER_VERTEX)
    grey = float(np.interp(np.log10(count * density**2 + 1), _LOG_TANGLED_TIES, _TIE_GREYS))
    if len(scene.scenario.active.ties) > _MANY_TIES:  # Widths differ little, so stronger is darker.
        grey *= 1 + step / 6
    return QPen(theme.grey(grey), _step_widths(scene)[step], c=Qt.PenCapStyle.FlatCap)


def tie_widths(scene: NetworkScene, rows: Ints) -> Floats:
    """Returns the line width of each of these ties."""
    return np.array(_step_widths(scene))[_strength_steps(scene, rows)]


def _step_widths(scene: NetworkScene) -> tuple[float, ...]:
    """Returns each step's width: thinner for many ties, where wide lines merge and draw slowly."""
    count = len(scene.scenario.active.ties)
    if count > _MANY_TIES:
        return (1, 1, 1, 1.9, 2.8)
    return (1, 1.75, 2.5, 3.25, 4) if count < _FEW else (1, 1.5, 2, 2.5, 3)


def _strength_steps(scene: NetworkScene, rows: Ints) -> Ints:
    """Returns each tie's step, on a log scale: strengths are often counts with a few huge ones."""
    if scene.strength_range is None:
        return np.zeros(len(rows), np.int64)
    low, high = np.log(np.maximum(scene.strength_range, _MIN_STRENGTH))
    logarithms = np.log(np.maximum(scene.scenario.network.strengths[rows], _MIN_STRENGTH))
    shares = ((logarithms - low) / (high - low or 1)).clip(0, 1)
    return np.asarray(np.round(shares * (WIDTH_STEPS - 1)), np.int64)


def _subsampled(rows: Ints) -> Ints:
    """Returns every n-th row, with the least n that leaves at most `MAX_TIES`."""
    return rows[:: math.ceil(len(rows) / MAX_TIES) or 1]


def _lines_item() -> pg.PlotCurveItem:
    """Returns an item that draws a separate line for each two points."""
    item = pg.PlotCurveItem(connect="pairs", skipFiniteCheck=True)
    item.setSegmentedLineMode("on")
    return item


def _set_lines(
    item: pg.PlotCurveItem, scene: NetworkScene, rows: Ints, pen: QPen, is_smooth: bool
) -> None:
    """Makes the item draw these ties, antialiased if `is_smooth`, or hides it if there are none."""
    item.setVisible(len(rows) > 0)
    if len(rows):
        ends = scene.positions[scene.scenario.network.ties[rows].ravel()]
        item.setData(ends[:, 0], ends[:, 1], pen=pen, antialias=is_smooth, connect="pairs")


def _cosmetic(pen: QPen) -> QPen:
    """Fixes the pen's width in pixels, where pyqtgraph would scale it with the item."""
    pen.setCosmetic(True)
    return pen
