"""Handles the mouse and the keys in the picture of the tree decomposition.

A node is a bag, or a step of the nice form. A fold is the mark that stands for hidden branches.
`at` is a pixel of the plot. From the base class come `shown`, the `TreePicture` or None, and the
signal `picked`, which asks the document to make a selection.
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
    """A click selects a node or opens a fold, a double click zooms, and arrow keys navigate."""

    _has_just_unfolded = False

    def _node_and_fold_at(self, at: QPointF) -> tuple[int | None, int | None]:
        """Returns (node, None), (None, index in `fold_state.folded`), or else (None, None)."""
        return self.fold_state.node_and_fold_at(self.to_point(at)) if self.shown else (None, None)

    def click(self, at: QPointF, *, adds: bool) -> None:
        """Opens the fold or selects the node at `at`. Elsewhere it clears the selection.

        `adds` (extend the selection) is ignored, since only one node can be selected.
        """
        node, fold = self._node_and_fold_at(at)
        self._has_just_unfolded = fold is not None
        if fold is None:
            self.picked.emit(Selection(node=node))
        else:
            self.unfold(int(self.fold_state.folded.boxes[fold]))

    def right_click(self, at: QPointF) -> None:
        """Selects the node at `at`, if any, for the context menu to act on."""
        if (node := self._node_and_fold_at(at)[0]) is not None:
            self.picked.emit(Selection(node=node))

    def double_click(self, at: QPointF) -> None:
        """Selects and zooms to the node at `at`, or zooms in there if it hits no node."""
        if self._has_just_unfolded:  # The first click moved something else under the pointer.
            return
        if (node := self._node_and_fold_at(at)[0]) is None:
            super().double_click(at)
        else:
            self.picked.emit(Selection(node=node))
            self.zoom_to(node)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Moves the selection to the neighbouring node in an arrow key's direction.

        With no node selected, it selects the topmost that holds a selected person, or the root.
        """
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
        """Returns a node's name and members, or a fold's count of hidden nodes, or ""."""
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
