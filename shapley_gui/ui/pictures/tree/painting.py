"""Paints a folded tree: its links, its boxes and its folds."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from shapley_gui.decomposition.nice import NodeKind
from shapley_gui.drawing.folding import GUTTER, FoldedTree
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.network import Bools, Floats
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import Theme, blend, text_colour_on
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.tree.box_text import PADDING, STEP_SIGNS, BoxText, fold_text

_STEP_COLOURS = {
    NodeKind.LEAF: "#009e73",
    NodeKind.INTRODUCE: "#56b4e9",
    NodeKind.FORGET: "#e69f00",
    NodeKind.JOIN: "#cc79a7",
}


@dataclass(frozen=True, eq=False)
class TreePainter:
    """Works in the pixels of the layout; the canvas moves and magnifies them, and sets no brush."""

    picture: TreePicture
    text: BoxText
    folded: FoldedTree
    theme: Theme

    @cached_property
    def _thin_pen(self) -> QPen:
        return QPen(self.theme.grey(0.4), 1)

    @cached_property
    def _cost_range(self) -> tuple[float, float]:
        return float(self.picture.costs.min()), float(self.picture.costs.max())

    def paint(self, painter: QPainter, visible: Floats) -> None:
        """`visible` is the rectangle (left, top, right, bottom) that is in view."""
        painter.setFont(self.text.font)
        painter.setPen(self._thin_pen)
        self._paint_links(painter, visible, np.ones(len(self.folded.boxes), np.bool_))
        for item, area in self._items_in(visible):
            if hidden := int(self.folded.hidden[item]):
                painter.setPen(self._thin_pen)
                _outline_fold(painter, area)
                painter.setPen(self.theme.grey(0.75))
                self._write(
                    painter, [fold_text(hidden)], area.left() + PADDING + 1, area.top() - 0.5
                )
            else:
                self._paint_box(painter, item, area)

    def paint_selection(
        self, painter: QPainter, visible: Floats, lit: Bools, selected: int | None
    ) -> None:
        """Over the rest. `lit` marks the nodes that hold a selected vertex."""
        lit_items = self._lit_items(lit, selected)
        painter.setPen(QPen(self.theme.accent, 2))
        self._paint_links(painter, visible, lit_items)
        for item, area in self._items_in(visible, lit_items):
            painter.setPen(QPen(self.theme.accent, 2))
            if self.folded.hidden[item]:
                _outline_fold(painter, area)
                continue
            for node, part in self._parts(item, area).items():
                if node == selected or lit[node]:
                    painter.setPen(QPen(self.theme.accent, 3 if node == selected else 2))
                    painter.drawRect(part)

    def fill_legend(self, legend: Legend, lit_for: str) -> None:
        """`lit_for` names the selection, if any bag holds it."""
        if self.picture.nice is not None:
            legend.title("Nice form,", f"width {self.picture.decomposition.width}")
            for kind in NodeKind:
                sign = STEP_SIGNS[kind] if kind in (NodeKind.INTRODUCE, NodeKind.FORGET) else ""
                legend.swatch(f"{sign} {kind}".strip(), self._step_colour(kind))
        else:
            legend.title("Cost of a bag:", "rows in its table, roughly")
            lowest, highest = self._cost_range
            for share in (0, 0.5, 1) if highest > lowest else (0,):
                rows = formatting.rough_count(lowest + (highest - lowest) * share)
                legend.swatch(rows, self.theme.cost(share))
        with legend.where_there_is_room():
            if lit_for:
                legend.swatch(f"holds {lit_for}", self.theme.background, QPen(self.theme.accent, 2))
            if self.picture.nice is None and len(self.picture.bags) > 1:
                if self.text.is_full:
                    legend.sample("shared with its parent", "Name", is_round=False)
                else:
                    legend.line("2 more, shared with its parent", self._thin_pen)
            if self.folded.is_fold.any():
                legend.sample("folded", fold_text(9), is_round=True)

    def _items_in(self, visible: Floats, wanted: Bools | bool = True) -> list[tuple[int, QRectF]]:
        items = np.flatnonzero(_overlap(self.folded.rectangles, visible) & wanted)
        rectangles = zip(items.tolist(), self.folded.rectangles[items].tolist(), strict=True)
        return [
            (item, QRectF(x, y, right - x, bottom - y))
            for item, (x, y, right, bottom) in rectangles
        ]

    def _lit_items(self, lit: Bools, selected: int | None) -> Bools:
        """The boxes that hold a lit or selected node, and the folds that hide one."""
        boxes, folded = self.picture.boxes, self.folded
        is_shown = np.zeros(len(boxes.nodes), np.bool_)
        is_shown[folded.boxes] = True
        lit_boxes = np.unique(boxes.box_of[lit if selected is None else [selected]])
        hidden = lit_boxes[~is_shown[lit_boxes]].tolist()
        hiding, passed = [], set[int]()
        for box in hidden:
            while not is_shown[box] and box not in passed:
                passed.add(box)
                box = boxes.parents[box]
            hiding.append(box)
        is_lit = np.isin(folded.boxes, lit_boxes)
        return np.where(folded.is_fold, np.isin(folded.boxes, hiding), is_lit)

    def _paint_links(self, painter: QPainter, visible: Floats, among: Bools) -> None:
        """Three lines a link: out of the parent, along the gutter, into the child."""
        parents = self.folded.parents[1:]
        child, parent = self.folded.rectangles[1:], self.folded.rectangles[parents]
        start, end = parent[:, 1::2].mean(axis=1).round(), child[:, 1::2].mean(axis=1).round()
        gutter = child[:, 0] - GUTTER / 2
        across = (parent[:, 2], start, gutter, start)
        along = (gutter, np.minimum(start, end), gutter, np.maximum(start, end))
        lines = np.column_stack([*across, *along, gutter, end, child[:, 0], end]).reshape(-1, 4)
        is_wanted = _overlap(lines, visible) & np.repeat(among[1:] & among[parents], 3)
        if is_wanted.any():
            painter.drawLines([QLineF(*line) for line in lines[is_wanted].tolist()])

    def _parts(self, item: int, area: QRectF) -> dict[int, QRectF]:
        """Each node's share of a box. The count of shared members stands outside, on the link."""
        nodes, parts, top = self.picture.boxes.nodes[self.folded.boxes[item]], {}, area.top()
        indent = self.text.count_width(self.text.of_node(nodes[0]))
        for node in nodes:
            height = self.text.node_height(node)
            parts[node] = QRectF(area.left() + indent, top, area.width() - indent, height)
            top += height
        return parts

    def _paint_box(self, painter: QPainter, item: int, area: QRectF) -> None:
        for node, part in self._parts(item, area).items():
            text, fill = self.text.of_node(node), self._fill(node)
            own = part.adjusted(0, 0, 0, -self.text.height(text.shared_lines))
            painter.fillRect(own, fill)
            painter.setPen(text_colour_on(fill))
            self._write(painter, text.lines, own.left() + PADDING, own.top())
            painter.setPen(self.theme.muted)
            self._write(painter, text.shared_lines, own.left() + PADDING, own.bottom())
            if text.shared_count:
                middle = area.center().y() - self.text.line_height / 2 - 1
                self._write(painter, [text.shared_count], area.left() + 1, middle)
        painter.setPen(self._thin_pen)
        painter.drawRect(area.adjusted(part.left() - area.left(), 0, 0, 0))

    def _write(self, painter: QPainter, lines: list[str], left: float, top: float) -> None:
        step, baseline = self.text.line_height, top + self.text.baseline
        for number, line in enumerate(lines):
            painter.drawText(QPointF(left, baseline + number * step), line)

    def _fill(self, node: int) -> QColor:
        if self.picture.nice is not None:
            return self._step_colour(self.picture.nice.nodes[node].kind)
        lowest, highest = self._cost_range
        return self.theme.cost((float(self.picture.costs[node]) - lowest) / (highest - lowest or 1))

    def _step_colour(self, kind: NodeKind) -> QColor:
        return blend(self.theme.background, QColor(_STEP_COLOURS[kind]), 0.45)


def _outline_fold(painter: QPainter, area: QRectF) -> None:
    painter.drawRoundedRect(area, area.height() / 2, area.height() / 2)


def _overlap(rectangles: Floats, other: Floats) -> Bools:
    return np.asarray(((rectangles[:, 2:] >= other[:2]) & (rectangles[:, :2] <= other[2:])).all(1))
