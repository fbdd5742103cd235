"""A scatter plot of any two measures, to find the people whom one of them overlooks.

A measure gives each vertex a value and a rank: a game's value, a centrality, or the weight. Rank 1
is the highest, and 0 means unranked. A dot is an index into the arrays of a `Scatter`. `at` is a
pixel of the plot, and `adds` says that Ctrl or Shift was held.
"""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen, QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from shapley_gui.drawing.label_placement import Discs
from shapley_gui.network import Floats, Ints
from shapley_gui.ranking.centrality import Centrality, Scores
from shapley_gui.ranking.ranks import shared_ranks
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import ChoiceBox, MutedLabel, accessible, hbox, plain_label, vbox
from shapley_gui.ui.pictures.canvas import STALE_OPACITY, circle_at
from shapley_gui.ui.pictures.chart import MAX_PLOTTED, Chart
from shapley_gui.ui.pictures.labels import Label, Labeller, draw_labels
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.plotting import pg
from shapley_gui.ui.state.app_state import AppState

_RANKINGS_MEASURE = "The ranking's measure"
_CONTROLS_WIDTH = 180
_DOT_RADIUS, _RING_RADIUS, _RING_WIDTH = 4, 6, 2.4
_SHADE, _OUTLINE_GREY = 0.7, 0.55
_MIN_NOTABLE_LEAD = 2  # A dot is coloured from this many places, or a tenth of all if that is more.
_MAX_RINGS, _MAX_FORCED_LABELS = 500, 10


@dataclass(frozen=True, eq=False)
class Scatter:
    """The plotted vertices, with a point and a lead for each."""

    vertices: Ints
    points: Floats
    leads: Ints  # How many places higher the vertex ranks by the y axis than by the x axis.
    titles: tuple[str, str]  # Of the x and the y axis.
    shows_ranks: bool  # Ranks are negated, so that rank 1 lies where the highest value would.


class CompareChart(Chart):
    """Colours and names the people whose two ranks differ most."""

    shown: Scatter | None

    def __init__(self) -> None:
        super().__init__("Comparison plot")
        self._dots = pg.ScatterPlotItem(size=2 * _DOT_RADIUS, antialias=True)
        self.view_box.addItem(self._dots, ignoreBounds=True)

    def content_changed(self) -> None:
        """Fits the axes to the new content, with whole-number ticks if it shows ranks."""
        self.has_integer_ticks = (self.shown is not None and self.shown.shows_ranks,) * 2
        super().content_changed()

    def axes(self) -> tuple[Floats, str, str]:
        """Returns the points that must be in view, and the titles of the x and the y axis."""
        assert self.shown is not None
        return self.shown.points, *self.shown.titles

    def tick_text(self, value: float) -> str:
        """Returns the text for a coordinate. Ranks are plotted negated, but shown positive."""
        return formatting.rounded(abs(value) if self.shown and self.shown.shows_ranks else value)

    def restyle(self) -> None:
        """Updates the dots: orange or blue for a notable positive or negative lead, else grey."""
        self._dots.setVisible(self.shown is not None)
        if self.shown is not None:
            leads = self.shown.leads
            is_notable = np.abs(leads) >= max(_MIN_NOTABLE_LEAD, len(leads) / 10)
            by_sign = [pg.mkBrush(self.theme.signed(sign * _SHADE)) for sign in (0, 1, -1)]
            fills = np.array(by_sign, dtype=object)[np.sign(leads) * is_notable]
            outline = pg.mkPen(self.theme.grey(_OUTLINE_GREY))
            self._dots.setData(pos=self.shown.points, brush=fills, pen=outline)
            self._dots.setOpacity(STALE_OPACITY if self.is_stale else 1.0)

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        """Draws a ring around each selected dot, and names as many dots as have room.

        The selected dots are named first, then each axis's top two, then the largest leads.
        """
        if (shown := self.shown) is None:
            return
        pixels, count = self.to_pixels(shown.points), len(shown.points)
        ringed = np.flatnonzero(np.isin(shown.vertices, list(self.selected)))[:_MAX_RINGS]
        painter.setPen(QPen(self.theme.accent, _RING_WIDTH))
        for x, y in pixels[ringed].tolist():
            painter.drawEllipse(QPointF(x, y), _RING_RADIUS, _RING_RADIUS)
        priority = np.abs(shown.leads)
        priority[np.argsort(-shown.points, axis=0)[:2].ravel()] = count
        priority[ringed] = count + 1
        order = np.argsort(-priority, kind="stable")
        dots = Discs(pixels, np.full(count, _DOT_RADIUS + 1.0), np.zeros(count, np.bool_))
        labeller = Labeller(dots, area, self.small_font(), self._name_of, {})
        # The first argument's labels are placed even where they cover other dots.
        labels = labeller.labels(order[priority[order] >= count][:_MAX_FORCED_LABELS], order)

        def colour_of(label: Label) -> QColor:
            return self.theme.accent if label.disc in ringed else self.theme.foreground

        draw_labels(painter, labels, colour_of, self.theme, with_backdrop=not self.is_export)

    def _name_of(self, dot: int) -> str:
        assert self.shown is not None
        return formatting.elide(self.names[self.shown.vertices[dot]])

    def fill_legend(self, legend: Legend) -> None:
        """Explains the two colours, in an export only."""
        if self.shown is not None and self.is_export:  # On the screen the pane says it.
            outline = QPen(self.theme.grey(_OUTLINE_GREY), 1)
            for title, shade in zip(self.shown.titles, (-_SHADE, _SHADE), strict=True):
                text = f"ranks much higher by {title.removesuffix(', rank')}"
                legend.add_circle(text, 2 * _DOT_RADIUS, self.theme.signed(shade), outline)

    def _dot_at(self, at: QPointF) -> int | None:
        return circle_at(self.to_pixels(self.shown.points), _DOT_RADIUS, at) if self.shown else None

    def click(self, at: QPointF, *, adds: bool) -> None:
        """Selects the vertex of the dot under the pointer. A click on nothing deselects."""
        dot = self._dot_at(at)
        vertex = None if dot is None or self.shown is None else int(self.shown.vertices[dot])
        self.pick_vertex(vertex, adds=adds)

    def tooltip_at(self, at: QPointF) -> str:
        if self.shown is None or (dot := self._dot_at(at)) is None:
            return ""
        coordinates = zip(self.shown.titles, self.shown.points[dot], strict=True)
        lines = [f"{title}: {self.tick_text(value)}" for title, value in coordinates]
        return formatting.tooltip(self._name_of(dot), lines)


class ComparePane(QWidget):
    """The tab with the scatter plot, and the choice of a measure for each axis."""

    def __init__(self, app: AppState) -> None:
        super().__init__()
        self._document, self._results = app.document, app.results
        self.chart = CompareChart()
        self.up = accessible(ChoiceBox[str]({}), "Up")  # The measure on the y axis.
        self.across = accessible(ChoiceBox[str]({}), "Across")  # The one on the x axis.
        self.as_ranks = QCheckBox("Plot ranks")
        hint = MutedLabel("Orange ranks much higher on “Up”, blue on “Across”.")
        for widget in (self.up, self.across, hint):
            widget.setFixedWidth(_CONTROLS_WIDTH)
        choices = (plain_label("Up"), self.up, plain_label("Across"), self.across, self.as_ranks)
        controls = vbox(*choices, hint, None, margins=(8, 4, 0, 4), spacing=3)
        self.setLayout(hbox(controls, self.chart, stretch=self.chart, margins=0))
        # The user's last choice for each box. It is kept while that measure is unavailable.
        self._chosen = {self.up: _RANKINGS_MEASURE, self.across: Centrality.DEGREE.title()}
        self._measures: dict[str, Scores] = {}
        for signal in (self.up.activated, self.across.activated, self.as_ranks.toggled):
            signal.connect(self._choose)
        self.chart.picked.connect(app.document.select)
        app.results.changed.connect(self._refresh)
        app.document.selection_changed.connect(self._show_selection)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        """Refills both lists of measures and plots again. Does nothing while the tab is hidden."""
        if not self.isVisible():
            return
        self._measures = self._available_measures()
        for box, name in self._chosen.items():
            box.set_choices({each: each for each in self._measures})
            box.value = name
        self._plot()
        self._show_selection()

    def _available_measures(self) -> dict[str, Scores]:
        """Returns the values and ranks of every measure that is known so far, by its name."""
        ranking, ranked_by = self._results.ranking, self._results.column
        if ranking is None or ranked_by is None:
            return {}
        measures = {_RANKINGS_MEASURE: Scores(ranked_by.shown, ranked_by.ranks)}
        for measure, column in ranking.columns.items():
            measures[formatting.column_name(measure)] = Scores(column.shown, column.ranks)
        measures |= {kind.title(): scores for kind, scores in self._results.scores.items()}
        weights, ranks = ranking.scenario.network.weights, np.zeros_like(ranked_by.ranks)
        for part in ranking.partition.parts:  # A part is a set of vertices ranked by itself.
            of_part = weights[part.vertices]
            ranks[part.vertices] = shared_ranks(of_part, np.zeros(len(of_part)))[0]
        return measures | {"Weight": Scores(weights, ranks)}

    def _choose(self) -> None:
        """Remembers the measures that the user has chosen, and plots them."""
        self._chosen = {box: box.currentText() for box in self._chosen}
        self._plot()

    def _plot(self) -> None:
        scatter, names = self._scatter(), self._document.study.network.labels
        self.chart.placeholder = "" if scatter else "There are no values to compare."
        self.chart.display(scatter, names, is_stale=not self._results.is_current)

    def _scatter(self) -> Scatter | None:
        """Returns the plot of the vertices that both chosen measures rank, or None if none."""
        names, ranked_by = (self.across.currentText(), self.up.currentText()), self._results.column
        if ranked_by is None or not self._measures:
            return None
        x, y = (self._measures[name] for name in names)
        is_plottable = np.maximum(np.abs(x.values), np.abs(y.values)) < MAX_PLOTTED
        vertices = np.flatnonzero((x.ranks > 0) & (y.ranks > 0) & is_plottable)
        if not len(vertices):
            return None
        shows_ranks = self.as_ranks.isChecked()
        points = np.column_stack([-each.ranks if shows_ranks else each.values for each in (x, y)])
        real_names = {_RANKINGS_MEASURE: formatting.column_name(ranked_by.measure)}
        x_title, y_title = (real_names.get(name, name) + ", rank" * shows_ranks for name in names)
        points, leads = points[vertices].astype(np.float64), (x.ranks - y.ranks)[vertices]
        return Scatter(vertices, points, leads, (x_title, y_title), shows_ranks)

    def _show_selection(self) -> None:
        self.chart.selected = self._document.selection.vertices
        self.chart.redraw()
