"""The pane that shows the document's tree decomposition, with its width in the heading.

A node is a bag, or a step of the nice form. The costliest has the largest estimated table in the
dynamic program. A picture is stale if the network has changed since it was made.
"""

from PySide6.QtWidgets import QCheckBox

from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.ui.common.widgets import tool_button
from shapley_gui.ui.pictures.pane import PicturePane
from shapley_gui.ui.pictures.tree.canvas import TreeCanvas
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection


class TreePane(PicturePane):
    """The tree's canvas, with the switch for the nice form and a button for the costliest bag."""

    def __init__(self, app: AppState) -> None:
        canvas, nice_switch = TreeCanvas(), QCheckBox("Nice form")
        nice_switch.setToolTip("The form that the paper computes on: one small step at a time")
        costliest = tool_button("Costliest bag", self._go_to_costliest)
        costliest.setToolTip("Select the bag with the largest table, and go to it")
        super().__init__("Tree decomposition", canvas, nice_switch, costliest)
        self._document, self._tree = app.document, app.tree
        self.canvas, self.nice_switch, self.costliest = canvas, nice_switch, costliest
        nice_switch.toggled.connect(app.tree.show_nice_form)
        canvas.picked.connect(app.document.select)
        app.document.selection_changed.connect(self._refresh)
        app.document.opened.connect(self._reset)
        app.document.reveal_requested.connect(self._reveal_selection)
        app.tree.changed.connect(self._refresh)

    def _reset(self) -> None:
        """Drops the old picture with its zoom and folds, when another document is opened."""
        self.canvas.display(None)
        self._refresh()

    def _refresh(self) -> None:
        """Shows the latest picture and the selection, and updates the heading and the controls."""
        picture, study = self._tree.picture, self._document.study
        is_waiting = picture is None and self._tree.is_computing
        self.canvas.placeholder = "Finding a tree decomposition…" if is_waiting else ""
        self.subtitle.setText(_width_text(picture) if picture else "")
        self.subtitle.setToolTip(_width_tooltip(picture) if picture else "")
        self.costliest.setEnabled(picture is not None)
        self.nice_switch.setEnabled(picture is None or picture.has_nice_form)
        is_stale = picture is not None and not picture.partition.is_current_for(study)
        self.canvas.display(picture, study.network.labels, is_stale=is_stale)
        self.canvas.show_selection(self._document.selection)

    def _reveal_selection(self) -> None:
        """Scrolls to the topmost node that holds a selected person, if there is one."""
        if self.canvas.shown is not None and self.canvas.highlighted.any():
            self.canvas.reveal_node(self.canvas.topmost_highlighted())

    def _go_to_costliest(self) -> None:
        """Selects the costliest node, unfolds the path to it and centres on it. Keeps the zoom."""
        if self._tree.picture is not None:
            node = int(self._tree.picture.costs.argmax())
            self._document.select(Selection(node=node))
            self.canvas.zoom_to(node, level=0)


def _width_text(picture: TreePicture) -> str:
    """Returns the width with the lower bound on the treewidth, or "optimal" if the two meet."""
    width, bound = picture.decomposition.width, picture.lower_bound
    return f"width {width}, optimal" if bound >= width else f"width {width}, treewidth ≥ {bound}"


def _width_tooltip(picture: TreePicture) -> str:
    whose = "came from a file" if picture.partition.supplied_fits else "was found by this program"
    return (
        f"<qt>The width is the size of the largest bag, less one. No decomposition of this network "
        f"can be narrower than {picture.lower_bound}. This one {whose}.</qt>"
    )
