"""The mouse and the keys in the picture of the tree decomposition.

A node is a bag, or a step of the nice form. A fold is the mark that stands for hidden branches.
"""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent

from shapley_gui.notices import counted
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.tree.view import TreeView
from shapley_gui.ui.pictures.zoom_view import ARROW_KEYS
from shapley_gui.ui.state.document import Selection

_MAX_NAMES_IN_TOOLTIP = 40


class TreeCanvas(TreeView):
    """A click selects a node or opens a fold, a double click zooms, and the arrows walk."""

    _has_just_unfolded = False

    def _node_and_fold_at(self, at: QPointF) -> tuple[int | None, int | None]:
        return self.fold_state.node_and_fold_at(self.to_point(at)) if self.shown else (None, None)

    def click(self, at: QPointF, *, adds: bool) -> None:
        node, fold = self._node_and_fold_at(at)
        self._has_just_unfolded = fold is not None
        if fold is None:
            self.picked.emit(Selection(node=node))
        else:
            self.unfold(int(self.fold_state.folded.boxes[fold]))

    def right_click(self, at: QPointF) -> None:
        if (node := self._node_and_fold_at(at)[0]) is not None:
            self.picked.emit(Selection(node=node))

    def double_click(self, at: QPointF) -> None:
        if self._has_just_unfolded:  # Something else lies under the pointer by now.
            return
        if (node := self._node_and_fold_at(at)[0]) is None:
            super().double_click(at)
        else:
            self.picked.emit(Selection(node=node))
            self.zoom_to(node)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        node = self.selected_node
        if self.shown is None or event.key() not in ARROW_KEYS:
            event.ignore()
        elif node is None:
            self.picked.emit(Selection(node=self.topmost_highlighted()))
        else:
            self.reveal_node(node)
            direction = ARROW_KEYS[Qt.Key(event.key())]
            self.picked.emit(Selection(node=self.fold_state.neighbour(node, *direction)))

    def tooltip_at(self, at: QPointF) -> str:
        if (picture := self.shown) is None:
            return ""
        node, fold = self._node_and_fold_at(at)
        if fold is not None:
            hidden = int(self.fold_state.folded.hidden[fold])
            what = counted(hidden, "folded step" if picture.nice else "folded bag")
            return formatting.tooltip(what, ["Click to unfold."])
        if node is None:
            return ""
        new, shared = picture.members(node)
        lines = [self._name_list(new + shared if picture.nice else new)]
        if shared and not picture.nice:
            lines.append(f"Shared with its parent: {self._name_list(shared)}")
        return formatting.tooltip(formatting.node_name(picture, node, self.names), lines)

    def _name_list(self, vertices: list[int]) -> str:
        return formatting.name_list([self.names[each] for each in vertices], _MAX_NAMES_IN_TOOLTIP)
