"""What each box of the drawn tree decomposition says, and how large that makes it.

       in brief          in full         steps of the nice form
       ┌─────────┐     ┌──────────┐        ┌───────┐
    ─2─┤ Cy · Di │    ─┤ Cy · Di  │        │ − Di  │
       └─────────┘     ├──────────┤       ─┤ + Cy  │
                       │ Ada · Bo │        │ Join  │
                       └──────────┘        └───────┘

Cy and Di are new: the parent lacks them. Ada and Bo, who are shared with it, are the bottleneck.
A node is a bag (a set of people), or a step of the nice form: leaf, introduce, forget or join. A
box holds one bag or a chain of steps. A fold is the mark for hidden branches. Sizes are in pixels.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from PySide6.QtGui import QFont, QFontMetricsF

from shapley_gui.decomposition.nice import NodeKind
from shapley_gui.drawing.folding import FoldingLayout, Size
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.ui.common import formatting

PADDING = 4
STEP_SIGNS = {NodeKind.LEAF: "Leaf", NodeKind.INTRODUCE: "+", NodeKind.FORGET: "−"}
_NAME_SEPARATOR = " · "  # A name can hold a comma.
_MIN_LINE_WIDTH = 5  # In line heights. Numbers share a line this long, and most names fill it.
_MAX_LINES_IN_BRIEF, _MAX_LINES_IN_FULL = 10, 60
_MAX_NAMES_PER_LINE = 10  # On average. It bounds the names that are measured in a huge bag.
_LINE_SPACING = 1.2
_TEXT_MARGIN = 1  # Above and below a block of lines.
_COUNT_PADDING = 4  # Around the count of shared members, both sides together.


@dataclass(frozen=True)
class NodeText:
    """The text of one node."""

    lines: list[str]  # The new members, or the step.
    shared_lines: list[str]  # In full: the shared members, or the bag of a box's top step.
    shared_count: str  # In brief: how many members are shared.


class BoxText:
    """The cached texts and sizes of one picture, in brief or in full, and a `layout` for them."""

    def __init__(
        self,
        picture: TreePicture,
        names: Sequence[str],
        font: QFont,
        max_letters: int,
        is_full: bool,
    ) -> None:
        """`names` has an entry for each vertex. Each is elided to `max_letters` characters."""
        self.font, self.is_full = font, is_full
        self.line_height = round(font.pixelSize() * _LINE_SPACING)
        # From the top of a block of lines. It centres the capitals in the first line.
        self.first_baseline = (
            _TEXT_MARGIN + (self.line_height + QFontMetricsF(font).capHeight()) / 2
        )
        self.width_of = cache(QFontMetricsF(font).horizontalAdvance)
        self.of_node = cache(self._of_node)
        self.layout = FoldingLayout(picture.boxes, cache(self._box_size), cache(self._fold_size))
        self._picture, self._names, self._max_letters = picture, names, max_letters

    def height(self, lines: Sequence[str]) -> int:
        """Returns the height of a block of lines with its margins, or 0 if there are none."""
        return len(lines) * self.line_height + 2 * _TEXT_MARGIN if lines else 0

    def node_height(self, node: int) -> int:
        text = self.of_node(node)
        return self.height(text.lines) + self.height(text.shared_lines)

    def count_width(self, text: NodeText) -> int:
        """Returns the room for the count of shared members, to the left of the box."""
        return round(self.width_of(text.shared_count)) + _COUNT_PADDING if text.shared_count else 0

    def _box_size(self, box: int) -> Size:
        """Returns a box's width, set by its widest line, and the total height of its nodes."""
        nodes = self._picture.boxes.nodes[box]
        widest = max(
            self.count_width(text) + self.width_of(line)
            for text in map(self.of_node, nodes)
            for line in (*text.lines, *text.shared_lines)
        )
        return round(widest) + 2 * PADDING, sum(map(self.node_height, nodes))

    def _fold_size(self, hidden: int) -> Size:
        """Returns the width and height of the mark for a fold that hides this many nodes."""
        return round(self.width_of(fold_text(hidden))) + 2 * PADDING + 2, self.line_height + 1

    def _of_node(self, node: int) -> NodeText:
        """Returns the text of a step, or of a bag in full or in brief."""
        new, shared = self._picture.members(node)
        if self._picture.nice is not None:
            step = self._picture.nice.nodes[node]
            what = "Join"
            if step.vertex is not None:
                what = f"{STEP_SIGNS[step.kind]} {self._name(step.vertex)}"
            boxes = self._picture.boxes
            lists_bag = self.is_full and node == boxes.nodes[boxes.box_of[node]][0]
            return NodeText([what], self._wrapped(new + shared) if lists_bag else [], "")
        if self.is_full:
            return NodeText(self._wrapped(new), self._wrapped(shared), "")
        return NodeText(self._wrapped(new), [], str(len(shared)) if shared else "")

    def _name(self, vertex: int) -> str:
        return formatting.elide(self._names[vertex], self._max_letters)

    def _wrapped(self, vertices: Sequence[int]) -> list[str]:
        """Wraps the vertices' names into lines. If too many, the last line is "and N more"."""
        max_lines = _MAX_LINES_IN_FULL if self.is_full else _MAX_LINES_IN_BRIEF
        names = [self._name(vertex) for vertex in vertices[: _MAX_NAMES_PER_LINE * max_lines]]
        width = max([_MIN_LINE_WIDTH * self.line_height, *map(self.width_of, names)])
        lines: list[list[str]] = []
        for name in names:
            if lines and self.width_of(_NAME_SEPARATOR.join([*lines[-1], name])) <= width:
                lines[-1].append(name)
            else:
                lines.append([name])
        if len(lines) > max_lines or len(names) < len(vertices):
            lines = lines[: max_lines - 1]
            lines.append([f"and {len(vertices) - sum(map(len, lines)):,} more"])
        return [_NAME_SEPARATOR.join(line) for line in lines]


def fold_text(hidden: int) -> str:
    """Returns the label of a fold that hides this many nodes, such as "+12"."""
    return f"+{hidden:,}"
