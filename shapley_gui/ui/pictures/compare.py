"""Any two columns against each other, to find those whom one measure overlooks."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPen, QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from shapley_gui.drawing.label_placement import Discs
from shapley_gui.network import Floats, Ints
from shapley_gui.ranking.centrality import Centrality, Scores
from shapley_gui.ranking.ranks import shared_ranks
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel, plain_label
from shapley_gui.ui.pictures.canvas import nearest
from shapley_gui.ui.pictures.chart import LARGEST_PLOTTED, Chart
from shapley_gui.ui.pictures.labels import Labeller, draw_labels
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.plotting import pg
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection

_FOLLOWS_RANKING = "The ranking's measure"


@dataclass(frozen=True, eq=False)
class Scatter:
    vertices: Ints
    names: list[str]
    points: Floats
    leads: Ints
    """How many places higher each vertex ranks on the upright axis."""
    titles: tuple[str, str]
    is_stale: bool


class CompareChart(Chart):
    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__("Comparison plot")
        self.shown: Scatter | None = None
        self.selected: frozenset[int] = frozenset()
        self._dots = pg.ScatterPlotItem(size=8, antialias=True)
        self.box.addItem(self._dots, ignoreBounds=True)

    def show_scatter(self, scatter: Scatter | None) -> None:
        self.shown = scatter
        self.restyle()
        if scatter is not None:
            self.frame(scatter.points, *scatter.titles)

    @property
    def can_export(self) -> bool:
        return self.shown is not None and not self.shown.is_stale

    def twin(self) -> "CompareChart":
        twin = CompareChart()
        twin.hides_signs = self.hides_signs
        twin.show_scatter(self.shown)
        return twin

    def take_marks_from(self, shown: Self) -> None:
        self.selected = shown.selected

    def restyle(self) -> None:
        super().restyle()
        self._dots.setVisible(self.shown is not None)
        if self.shown is not None:
            brushes = [pg.mkBrush(self.theme.signed(share)) for share in (0, 0.7, -0.7)]
            is_notable = np.abs(self.shown.leads) >= max(2, len(self.shown.leads) / 10)
            kinds = np.sign(self.shown.leads) * is_notable
            outline = pg.mkPen(self.theme.grey(0.55))
            fills = np.array(brushes, dtype=object)[kinds]
            self._dots.setData(pos=self.shown.points, brush=fills, pen=outline)
            self._dots.setOpacity(0.35 if self.shown.is_stale else 1.0)

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        if self.shown is None:
            return
        pixels = self.to_pixels(self.shown.points)
        marked = np.flatnonzero(np.isin(self.shown.vertices, list(self.selected)))[:500]
        painter.setPen(QPen(self.theme.accent, 2.4))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for x, y in pixels[marked].tolist():
            painter.drawEllipse(QPointF(x, y), 6, 6)
        urgency = np.abs(self.shown.leads)
        urgency[np.argsort(-self.shown.points, axis=0)[:2].ravel()] = len(urgency)
        urgency[marked] = len(urgency) + 1
        order, radii = np.argsort(-urgency, kind="stable"), np.full(len(pixels), 5.0)
        dots, names = Discs(pixels, radii, np.zeros(len(radii), np.bool_)), self.shown.names
        labeller = Labeller(dots, area, self.small_font(), names.__getitem__)
        labels = labeller.labels(order[urgency[order] >= len(order)][:10], order)
        colours = dict.fromkeys(marked.tolist(), self.theme.accent)
        draw_labels(
            painter,
            labels,
            lambda label: colours.get(label.disc, self.theme.foreground),
            self.theme,
            fades_lines=not self.is_export,
        )

    def fill_legend(self, legend: Legend) -> None:
        if self.shown is not None and self.is_export:  # On the screen the pane says it.
            for title, share in zip(self.shown.titles, (-0.7, 0.7), strict=True):
                text = f"ranks much higher by {title.removesuffix(', rank')}"
                legend.circle(text, 8, self.theme.signed(share), QPen(self.theme.grey(0.55), 1))

    def _dot_at(self, at: QPointF) -> int | None:
        return None if self.shown is None else nearest(self.to_pixels(self.shown.points), 4.0, at)

    def click(self, at: QPointF, *, adds: bool) -> None:
        kept, dot = self.selected if adds else frozenset(), self._dot_at(at)
        hit = set() if dot is None or self.shown is None else {int(self.shown.vertices[dot])}
        self.picked.emit(Selection(kept ^ hit))

    def tooltip_at(self, at: QPointF) -> str:
        dot = self._dot_at(at)
        if dot is None or self.shown is None:
            return ""
        figures = zip(self.shown.titles, self.shown.points[dot], strict=True)
        lines = [f"{title}: {self.figure(value)}" for title, value in figures]
        return formatting.tooltip(self.shown.names[dot], lines)


class ComparePane(QWidget):
    def __init__(self, app: AppState) -> None:
        super().__init__()
        self._document, self._results = app.document, app.results
        self.chart = CompareChart()
        self.up, self.across = QComboBox(), QComboBox()
        self.as_ranks = QCheckBox("Plot ranks")
        controls = QVBoxLayout()
        controls.setContentsMargins(8, 4, 0, 4)
        controls.setSpacing(3)
        for title, box in (("Up", self.up), ("Across", self.across)):
            box.setAccessibleName(title)
            box.setFixedWidth(180)
            box.activated.connect(self._plot)
            controls.addWidget(plain_label(title))
            controls.addWidget(box)
        hint = MutedLabel("Orange ranks much higher on “Up”, blue on “Across”.")
        hint.setFixedWidth(180)
        controls.addWidget(self.as_ranks)
        controls.addWidget(hint)
        controls.addStretch()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(controls)
        layout.addWidget(self.chart, 1)
        self._choices = [_FOLLOWS_RANKING, Centrality.DEGREE.title()]
        self._columns: dict[str, Scores] = {}
        self.as_ranks.toggled.connect(self._plot)
        self.chart.picked.connect(app.document.select)
        app.results.changed.connect(self._refresh)
        app.document.selection_changed.connect(self._show_selection)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._columns = self._available()
        for box, choice in zip((self.up, self.across), self._choices, strict=True):
            if [box.itemText(at) for at in range(box.count())] != list(self._columns):
                box.clear()
                box.addItems(list(self._columns))
                box.setCurrentText(choice)
        self._draw()
        self._show_selection()

    def _available(self) -> dict[str, Scores]:
        ranking, ranked_by = self._results.ranking, self._results.column
        if ranking is None or ranked_by is None:
            return {}
        columns = {_FOLLOWS_RANKING: Scores(ranked_by.shown, ranked_by.ranks)}
        for measure, column in ranking.columns.items():
            columns[formatting.column_name(measure)] = Scores(column.shown, column.ranks)
        columns |= {kind.title(): scores for kind, scores in self._results.scores.items()}
        weights, ranks = ranking.scenario.network.weights, np.zeros_like(ranked_by.ranks)
        for part in ranking.division.parts:
            of_part = weights[part.vertices]
            ranks[part.vertices] = shared_ranks(of_part, np.zeros(len(of_part)))[0]
        return columns | {"Weight": Scores(weights, ranks)}

    def _plot(self) -> None:
        self._choices = [self.up.currentText(), self.across.currentText()]
        self._draw()

    def _draw(self) -> None:
        names = (self.across.currentText(), self.up.currentText())
        ranked_by = self._results.column
        vertices = np.empty(0, np.int64)
        if ranked_by is not None and all(name in self._columns for name in names):
            across, up = (self._columns[name] for name in names)
            is_plottable = np.maximum(np.abs(across.values), np.abs(up.values)) < LARGEST_PLOTTED
            vertices = np.flatnonzero((across.ranks > 0) & (up.ranks > 0) & is_plottable)
        self.chart.placeholder = "" if len(vertices) else "There are no values to compare."
        if ranked_by is None or not len(vertices):
            self.chart.show_scatter(None)
            return
        is_ranks = self.as_ranks.isChecked()
        # Rank 1 lies at the top and on the right, like the highest value.
        points = np.column_stack(
            [-each.ranks if is_ranks else each.values for each in (across, up)]
        )
        self.chart.hides_signs = is_ranks
        titles = [
            (formatting.column_name(ranked_by.measure) if name == _FOLLOWS_RANKING else name)
            + ", rank" * is_ranks
            for name in names
        ]
        labels = self._document.study.network.labels
        self.chart.show_scatter(
            Scatter(
                vertices,
                [formatting.elide(labels[vertex]) for vertex in vertices.tolist()],
                points[vertices].astype(np.float64),
                (across.ranks - up.ranks)[vertices],
                (titles[0], titles[1]),
                not self._results.is_current,
            )
        )

    def _show_selection(self) -> None:
        self.chart.selected = self._document.selection.vertices
        self.chart.repaint_layers()
