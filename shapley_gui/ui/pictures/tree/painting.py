"""Paints a folded tree decomposition: its links, its boxes, its folds and its legend.

A node is a bag or a step of the nice form, and a box holds one or a few nodes. A fold is a mark for
hidden branches. An item is a box or a fold, and `visible` is the rectangle (left, top, right,
bottom) that is in view. A node's cost is the log10 of the estimated rows in its table of the
dynamic program. A bag's shared members are those that its parent has too.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from shapley_gui.decomposition.nice import NodeKind
from shapley_gui.drawing.folding import GUTTER, FoldedTree
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.network import Bools, Floats
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import Theme, blend, text_colour_on
from shapley_gui.ui.pictures.drawing import as_lines
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.tree.box_text import PADDING, STEP_SIGNS, BoxText, fold_text

_STEP_COLOURS = {
    NodeKind.LEAF: "#009e73",
    NodeKind.INTRODUCE: "#56b4e9",
    NodeKind.FORGET: "#e69f00",
    NodeKind.JOIN: "#cc79a7",
}
_STEP_STRENGTH = 0.45  # The colours are mixed with the background, so that text reads on them.
_LINE_GREY, _FOLD_TEXT_GREY = 0.4, 0.75  # From the background, at 0, to the foreground, at 1.
_SAMPLE_FOLD_COUNT = 9  # For the fold that the legend shows as an example.
_HIGHLIGHT_WIDTH, _SELECTED_WIDTH = 2, 3


@dataclass(frozen=True, eq=False)
class TreePainter:
    """Paints in the pixels of the layout, with a painter that has no brush."""

    picture: TreePicture
    text: BoxText
    folded: FoldedTree  # The layout. `hidden` counts the nodes in each fold, and is 0 for a box.
    theme: Theme

    @cached_property
    def _thin_pen(self) -> QPen:
        return QPen(self.theme.grey(_LINE_GREY), 1)

    @cached_property
    def _highlight_pen(self) -> QPen:
        return QPen(self.theme.accent, _HIGHLIGHT_WIDTH)

    @cached_property
    def _cost_range(self) -> tuple[float, float]:
        return float(self.picture.costs.min()), float(self.picture.costs.max())

    def paint(self, painter: QPainter, visible: Floats) -> None:
        """Paints the visible links, boxes and folds, without the selection."""
        painter.setFont(self.text.font)
        painter.setPen(self._thin_pen)
        self._paint_links(painter, visible, np.ones(len(self.folded.boxes), np.bool_))
        for item, area in self._items_in(visible):
            if hidden := int(self.folded.hidden[item]):
                painter.setPen(self._thin_pen)
                _outline_fold(painter, area)
                painter.setPen(self.theme.grey(_FOLD_TEXT_GREY))
                left, top = area.left() + PADDING + 1, area.top() - 0.5
                self._draw_text_lines(painter, [fold_text(hidden)], left, top)
            else:
                self._paint_box(painter, item, area)

    def paint_selection(
        self, painter: QPainter, visible: Floats, highlighted: Bools, selected: int | None
    ) -> None:
        """Outlines the `selected` node, or else the `highlighted` nodes and the links among them.

        `highlighted` is a mask over the nodes. A fold is outlined if it hides one of them.
        """
        items = self._highlighted_items(highlighted, selected)
        painter.setPen(self._highlight_pen)
        self._paint_links(painter, visible, items)
        for item, area in self._items_in(visible, items):
            painter.setPen(self._highlight_pen)
            if self.folded.hidden[item]:
                _outline_fold(painter, area)
                continue
            for node, part in self._node_areas(item, area).items():
                if node == selected or highlighted[node]:
                    width = _SELECTED_WIDTH if node == selected else _HIGHLIGHT_WIDTH
                    painter.setPen(QPen(self.theme.accent, width))
                    painter.drawRect(part)

    def fill_legend(self, legend: Legend, selected_name: str) -> None:
        """Adds the legend's entries for the colours and marks.

        `selected_name` describes the selected people. It is empty if no bag holds any of them.
        """
        if self.picture.nice is not None:
            legend.add_title("Nice form,", f"width {self.picture.decomposition.width}")
            for kind in NodeKind:
                sign = STEP_SIGNS[kind] if kind in (NodeKind.INTRODUCE, NodeKind.FORGET) else ""
                legend.add_swatch(f"{sign} {kind}".strip(), self._step_colour(kind))
        else:
            legend.add_title("Cost of a bag:", "rows in its table, roughly")
            lowest, highest = self._cost_range
            for share in (0, 0.5, 1) if highest > lowest else (0,):
                rows = formatting.rough_count(lowest + (highest - lowest) * share)
                legend.add_swatch(rows, self.theme.cost(share))
        legend.start_last_entries(are_optional=True)
        if selected_name:
            legend.add_swatch(f"holds {selected_name}", self.theme.background, self._highlight_pen)
        if self.picture.nice is None and len(self.picture.bags) > 1:
            if self.text.is_full:
                legend.add_frame("shared with its parent", "Name")
            else:
                legend.add_line("2 more, shared with its parent", self._thin_pen)
        if self.folded.is_fold.any():
            legend.add_frame("folded", fold_text(_SAMPLE_FOLD_COUNT), is_round=True)

    def _items_in(self, visible: Floats, wanted: Bools | bool = True) -> list[tuple[int, QRectF]]:
        """Returns each visible item that the mask `wanted` marks, with its rectangle."""
        items = np.flatnonzero(_overlap(self.folded.rectangles, visible) & wanted)
        rows = zip(items.tolist(), self.folded.rectangles[items].tolist(), strict=True)
        return [(item, QRectF(x0, y0, x1 - x0, y1 - y0)) for item, (x0, y0, x1, y1) in rows]

    def _highlighted_items(self, highlighted: Bools, selected: int | None) -> Bools:
        """Returns a mask of the items that hold or hide `selected`, or else a highlighted node."""
        boxes, folded = self.picture.boxes, self.folded
        is_shown = np.zeros(len(boxes.nodes), np.bool_)
        is_shown[folded.boxes] = True
        marked = np.unique(boxes.box_of[highlighted if selected is None else [selected]])
        hiding, visited = [], set[int]()
        for box in marked[~is_shown[marked]].tolist():  # Climbs to the box whose fold hides it.
            while not is_shown[box] and box not in visited:
                visited.add(box)
                box = boxes.parents[box]
            hiding.append(box)
        return np.where(
            folded.is_fold, np.isin(folded.boxes, hiding), np.isin(folded.boxes, marked)
        )

    def _paint_links(self, painter: QPainter, visible: Floats, among: Bools) -> None:
        """Paints each visible link from a parent to a child, if the mask `among` marks both items.

        A link has three segments: out of the parent, along the gutter (the gap between two columns
        of boxes), and into the child.
        """
        parents = self.folded.parents[1:]
        child, parent = self.folded.rectangles[1:], self.folded.rectangles[parents]
        # The y of each parent's and each child's middle.
        start, end = parent[:, 1::2].mean(axis=1).round(), child[:, 1::2].mean(axis=1).round()
        gutter = child[:, 0] - GUTTER / 2
        across = (parent[:, 2], start, gutter, start)
        along = (gutter, np.minimum(start, end), gutter, np.maximum(start, end))
        lines = np.column_stack([*across, *along, gutter, end, child[:, 0], end]).reshape(-1, 4)
        is_wanted = _overlap(lines, visible) & np.repeat(among[1:] & among[parents], 3)
        if is_wanted.any():
            painter.drawLines(as_lines(lines[is_wanted]))

    def _node_areas(self, item: int, area: QRectF) -> dict[int, QRectF]:
        """Splits a box's `area` into a rectangle for each node, from top to bottom.

        The rectangles leave room on their left for the count of shared members.
        """
        nodes, parts, top = self.picture.boxes.nodes[self.folded.boxes[item]], {}, area.top()
        indent = self.text.count_width(self.text.of_node(nodes[0]))
        for node in nodes:
            height = self.text.node_height(node)
            parts[node] = QRectF(area.left() + indent, top, area.width() - indent, height)
            top += height
        return parts

    def _paint_box(self, painter: QPainter, item: int, area: QRectF) -> None:
        """Paints each node's fill, text and shared members, and then the box's outline."""
        for node, part in self._node_areas(item, area).items():
            text, fill = self.text.of_node(node), self._fill(node)
            own = part.adjusted(0, 0, 0, -self.text.height(text.shared_lines))
            painter.fillRect(own, fill)
            painter.setPen(text_colour_on(fill))
            self._draw_text_lines(painter, text.lines, own.left() + PADDING, own.top())
            painter.setPen(self.theme.muted)
            self._draw_text_lines(painter, text.shared_lines, own.left() + PADDING, own.bottom())
            if text.shared_count:
                middle = area.center().y() - self.text.line_height / 2 - 1
                self._draw_text_lines(painter, [text.shared_count], area.left() + 1, middle)
        painter.setPen(self._thin_pen)
        painter.drawRect(area.adjusted(part.left() - area.left(), 0, 0, 0))

    def _draw_text_lines(
        self, painter: QPainter, lines: list[str], left: float, top: float
    ) -> None:
        step, baseline = self.text.line_height, top + self.text.first_baseline
        for number, line in enumerate(lines):
            painter.drawText(QPointF(left, baseline + number * step), line)

    def _fill(self, node: int) -> QColor:
        """Returns the colour of a step's kind, or of a bag's cost."""
        if self.picture.nice is not None:
            return self._step_colour(self.picture.nice.nodes[node].kind)
        lowest, highest = self._cost_range
        return self.theme.cost((float(self.picture.costs[node]) - lowest) / (highest - lowest or 1))

    def _step_colour(self, kind: NodeKind) -> QColor:
        return blend(self.theme.background, QColor(_STEP_COLOURS[kind]), _STEP_STRENGTH)


def _outline_fold(painter: QPainter, area: QRectF) -> None:
    painter.drawRoundedRect(area, area.height() / 2, area.height() / 2)


def _overlap(rectangles: Floats, other: Floats) -> Bools:
    """Returns a mask of the rectangles that intersect `other`. Each is left, top, right, bottom."""
    return np.asarray(((rectangles[:, 2:] >= other[:2]) & (rectangles[:, :2] <= other[2:])).all(1))
