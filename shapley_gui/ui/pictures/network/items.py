"""The discs and the lines of the network, as pyqtgraph's items, and their legend."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPen
from PySide6.QtWidgets import QGraphicsItem

from shapley_gui.drawing.colouring import ColourClass, Colouring
from shapley_gui.network import Floats, Ints
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import Theme, blend, translucent
from shapley_gui.ui.pictures.drawing import Dots
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.network.scene import NetworkScene
from shapley_gui.ui.pictures.plotting import pg

MAX_TIES = 20_000
"""More than this are one grey mass and slow to draw, so the legend says that some are left out."""
LARGEST_DISC = 36.0
_LARGEST_GROWN = 24.0
_MAX_VERTICES = 20_000
_SMOOTH_TIES = 4000
_CROWD = 1000
_WIDTHS = 5
_SIZES_PER_PIXEL = 8
_DIMMED = 0.8
"""How far what does not match the filter fades into the paper."""


class NetworkItems:
    def __init__(self, box: pg.ViewBox, is_on_screen: bool) -> None:
        """Off the screen, pyqtgraph is spared the discs: `dots` gives them."""
        self._is_on_screen = is_on_screen
        self._looks = np.empty((0, 2), dtype=object)
        """A brush and a pen for each look that occurs."""
        self._look_of: Ints = np.empty(0, np.int64)
        """For each disc, in the order of drawing."""
        self.diameters: Floats = np.empty(0)
        self.largest, self.shrink = 0.0, 1.0
        self._order: Ints = np.empty(0, np.int64)
        self.dimmed_ties = pg.PlotCurveItem(connect="pairs", skipFiniteCheck=True)
        self.ties = [
            pg.PlotCurveItem(connect="pairs", skipFiniteCheck=True) for _ in range(_WIDTHS)
        ]
        """From the weakest to the strongest."""
        self._lit_ties = pg.PlotCurveItem(connect="pairs", skipFiniteCheck=True)
        self.discs = pg.ScatterPlotItem(antialias=True)
        for item in (self.dimmed_ties, *self.ties, self._lit_ties):
            item.setSegmentedLineMode("on")
            box.addItem(item, ignoreBounds=True)
        if is_on_screen:
            box.addItem(self.discs, ignoreBounds=True)
        for item in (self.dimmed_ties, *self.ties, self.discs):
            # Most repaints change only the selection, which is drawn under and over these.
            item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def hide(self) -> None:
        for item in (self.dimmed_ties, *self.ties, self._lit_ties, self.discs):
            item.hide()

    def draw_ties(self, scene: NetworkScene, theme: Theme) -> None:
        rows = np.flatnonzero(scene.drawn_ties & scene.scenario.ties_in_force)
        is_smooth, is_matching = len(rows) <= _SMOOTH_TIES, scene.matching_ties[rows]
        matching, dimmed = _thinned(rows[is_matching]), _thinned(rows[~is_matching])
        steps = _strength_steps(scene, matching)
        drawings = [(self.dimmed_ties, dimmed, pg.mkPen(theme.grey(0.08)))] + [
            (item, matching[steps == step], _in_pixels(_tie_pen(scene, theme, step)))
            for step, item in enumerate(self.ties)
        ]
        for item, chosen, pen in drawings:
            _draw_lines(item, scene, chosen, pen, is_smooth)

    def draw_lit_ties(self, scene: NetworkScene, theme: Theme, rows: Ints) -> None:
        """Thin, and over all other ties, which would hide them in a crowd."""
        _draw_lines(
            self._lit_ties, scene, _thinned(rows), pg.mkPen(theme.accent), len(rows) <= _SMOOTH_TIES
        )

    def draw_discs(self, scene: NetworkScene, theme: Theme, largest: float, shrink: float) -> None:
        self._size_discs(scene, largest, shrink)
        # The highest are drawn last, so that none is hidden under lesser ones.
        order = scene.by_value[scene.scenario.present[scene.by_value]]
        order = order[np.argsort(~scene.matching[order], kind="stable")][:_MAX_VERTICES][::-1]
        self._order = order
        if scene.colouring is None:
            shades, colour_of = np.unique(scene.scale.shades(scene.values), return_inverse=True)
            colours = [theme.signed(shade) for shade in shades]
        else:
            colours = [_class_colour(each, theme) for each in scene.colouring.classes]
            colour_of = scene.colouring.class_of
        # One brush and one pen for each look that occurs, since pyqtgraph draws each look once.
        is_hollow = np.isnan(scene.values) & (scene.colouring is None or scene.column is not None)
        codes = colour_of * 4 + is_hollow * 2 + ~scene.matching
        looks, look_of = np.unique(codes[order], return_inverse=True)
        styles = np.empty((len(looks), 2), dtype=object)
        for at, look in enumerate(looks.tolist()):
            fill, outline = colours[look // 4], self._outline(theme)
            if look & 2:
                fill, outline = (
                    theme.background,
                    outline if scene.colouring is None else QPen(fill, 1.6),
                )
            if look & 1:
                fill, outline = blend(fill, theme.background, _DIMMED), QPen(theme.grey(0.16), 1)
            styles[at] = QBrush(fill), _in_pixels(outline)
        self._looks, self._look_of = styles, look_of
        self._place_discs(scene)
        self.discs.setOpacity(0.35 if scene.is_stale else 1.0)
        self.discs.show()

    def resize_discs(self, scene: NetworkScene, largest: float, shrink: float) -> None:
        if (largest, shrink) != (self.largest, self.shrink):
            self._size_discs(scene, largest, shrink)
            self._place_discs(scene)

    def _place_discs(self, scene: NetworkScene) -> None:
        """Gives pyqtgraph one disc of each look and size, and copies its rows for the others.

        It loops in Python over the discs that it is given, which takes long for thousands.
        """
        if not self._is_on_screen:
            return
        steps = np.floor(self.diameters[self._order] * _SIZES_PER_PIXEL).astype(np.int64)
        _, firsts, kind_of = np.unique(
            steps * len(self._looks) + self._look_of, return_index=True, return_inverse=True
        )
        brushes, pens = self._looks[self._look_of[firsts]].T
        sizes = steps[firsts] / _SIZES_PER_PIXEL
        self.discs.setData(pos=np.zeros((len(firsts), 2)), size=sizes, brush=brushes, pen=pens)
        rows = self.discs.data[kind_of]
        rows["x"], rows["y"] = scene.positions[self._order].T
        self.discs.data, self.discs.bounds = rows, [None, None]
        self.discs.prepareGeometryChange()

    def dots(self, pixels: Floats) -> Dots:
        """The discs for an export, given where every vertex is."""
        return Dots(pixels[self._order], self.diameters[self._order], self._looks[self._look_of])

    def _size_discs(self, scene: NetworkScene, largest: float, shrink: float) -> None:
        self.largest, self.shrink = largest, shrink
        self.diameters = shrink * disc_diameters(scene, scene.values, largest)

    def _outline(self, theme: Theme) -> QPen:
        return QPen(translucent(theme.foreground, 0.5 if len(self._order) < 300 else 0.3), 1)

    def fill_legend(self, legend: Legend, scene: NetworkScene, theme: Theme) -> None:
        if scene.column is not None and np.isfinite(scene.values).any():
            self._explain_sizes(legend, scene, theme)
        if scene.removed_ties.any():
            legend.line("removed", removed_pen(theme))
        if scene.added_ties.any():
            legend.line("added", QPen(theme.added, 3))
        if scene.strength_range is not None:
            legend.title("Strength")
            for strength, step in zip(scene.strength_range, (0, _WIDTHS - 1), strict=True):
                legend.line(formatting.rounded(strength), _tie_pen(scene, theme, step))
        if scene.colouring is not None:
            self._explain_colours(legend, scene.colouring, theme)
        ties = np.count_nonzero(scene.matching_ties & scene.scenario.ties_in_force)
        if ties > MAX_TIES:
            legend.remark(f"1 tie in {-(-ties // MAX_TIES)} drawn")
        if np.count_nonzero(scene.drawn & scene.scenario.present) > _MAX_VERTICES:
            legend.remark(f"top {_MAX_VERTICES:,} people drawn")

    def _explain_sizes(self, legend: Legend, scene: NetworkScene, theme: Theme) -> None:
        assert scene.column is not None
        kind, game = formatting.measure_title(scene.column.measure).split(", ", 1)
        state = " (out of date)" if scene.is_stale else " (estimate)" * scene.column.is_estimate
        legend.title(f"{kind}{state},", game)
        values = scene.scale.examples()
        sizes = self.shrink * disc_diameters(scene, values, self.largest)
        # The same room at every zoom, so that zooming never wraps the legend.
        rooms = disc_diameters(scene, values, LARGEST_DISC)
        for value, size, room, shade in zip(
            values, sizes, rooms, scene.scale.shades(values), strict=True
        ):
            fill = theme.signed(shade) if scene.colouring is None else theme.grey(0.12)
            legend.circle(
                formatting.rounded(float(f"{value:.3g}")),
                size,
                fill,
                self._outline(theme),
                room=room,
            )
        if np.isnan(scene.values[scene.scenario.present & scene.drawn]).any():
            legend.circle("unranked", 8, theme.background, self._outline(theme))

    def _explain_colours(self, legend: Legend, colouring: Colouring, theme: Theme) -> None:
        legend.title(formatting.elide(colouring.attribute, 28))
        if colouring.ends is not None:
            steps = [_class_colour(each, theme) for each in colouring.classes if not each.name]
            low, high = colouring.ends
            legend.ramp(formatting.full_number(low), formatting.full_number(high), steps)
        for key, each in enumerate(colouring.classes):
            if each.name:
                fill, outline = _class_colour(each, theme), self._outline(theme)
                legend.circle(formatting.elide(each.name, 28), 10, fill, outline, key=key)


def disc_diameters(scene: NetworkScene, values: Floats, largest: float) -> Floats:
    """The discs' sizes for these values. Where few are large, those grow beyond `largest`."""
    # An attribute's colour needs a larger disc to be seen.
    smallest = max(3.0, largest / 4) if scene.colouring is None else max(4.5, largest / 2.8)
    # In a sparse picture the largest are plain to see already, and would meet their neighbours.
    grown = max(largest, min(largest * scene.headroom, _LARGEST_GROWN))
    return scene.scale.diameters(values, smallest, grown)


def removed_pen(theme: Theme) -> QPen:
    return QPen(theme.grey(0.4), 1, Qt.PenStyle.DashLine)


def tie_widths(scene: NetworkScene, rows: Ints) -> Floats:
    return np.array([_width(scene, step) for step in range(_WIDTHS)])[_strength_steps(scene, rows)]


def _draw_lines(
    item: pg.PlotCurveItem, scene: NetworkScene, rows: Ints, pen: QPen, is_smooth: bool
) -> None:
    item.setVisible(len(rows) > 0)
    if len(rows):
        ends = scene.positions[scene.scenario.network.ties[rows].ravel()]
        item.setData(ends[:, 0], ends[:, 1], pen=pen, antialias=is_smooth, connect="pairs")


def _in_pixels(pen: QPen) -> QPen:
    """pyqtgraph would otherwise scale its width with the item."""
    pen.setCosmetic(True)
    return pen


def _class_colour(colour_class: ColourClass, theme: Theme) -> QColor:
    if colour_class.category is not None:
        return theme.category(colour_class.category)
    if colour_class.share is not None:
        return theme.ramp(colour_class.share)
    return theme.grey(0.14 if colour_class.is_blank else 0.5)


def _thinned(rows: Ints) -> Ints:
    return rows[:: -(-len(rows) // MAX_TIES) or 1]


def _strength_steps(scene: NetworkScene, rows: Ints) -> Ints:
    """By ratio, since strengths are often counts with a few very large ones."""
    if scene.strength_range is None:
        return np.zeros(len(rows), np.int64)
    low, high = np.log(np.maximum(scene.strength_range, 1e-300))
    logarithms = np.log(np.maximum(scene.scenario.network.strengths[rows], 1e-300))
    shares = ((logarithms - low) / (high - low or 1)).clip(0, 1)
    steps: Ints = np.round(shares * (_WIDTHS - 1)).astype(np.int64)
    return steps


def _width(scene: NetworkScene, step: int) -> float:
    """In a crowd only the strongest are wide: wide lines merge, and are slow to draw."""
    if len(scene.scenario.active.ties) > _CROWD:
        return 1 + max(step - 2, 0) * 0.9
    return 1 + step * (0.75 if len(scene.scenario.active.ties) < 300 else 0.5)


def _tie_pen(scene: NetworkScene, theme: Theme, step: int) -> QPen:
    count = np.count_nonzero(scene.matching_ties)
    # Ties tangle only where there are several for each vertex.
    tangled = count * min(1.0, count / len(scene.by_value) / 3) ** 2
    darkness = float(np.interp(np.log10(tangled + 1), (1.5, 2.4, 3, 4.3), (0.42, 0.33, 0.17, 0.12)))
    if len(scene.scenario.active.ties) > _CROWD:
        darkness *= 1 + step / 6
    return QPen(theme.grey(darkness), _width(scene, step), c=Qt.PenCapStyle.FlatCap)
