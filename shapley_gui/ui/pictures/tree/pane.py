"""The pane that shows the document's tree decomposition."""

from PySide6.QtWidgets import QCheckBox

from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.ui.common.widgets import Pane, tool_button
from shapley_gui.ui.pictures.pane import add_canvas
from shapley_gui.ui.pictures.tree.canvas import TreeCanvas, TreeScene
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection


class TreePane(Pane):
    def __init__(self, app: AppState) -> None:
        super().__init__("Tree decomposition")
        self._document, self._tree = app.document, app.tree
        self.canvas = TreeCanvas()
        self.nice_switch = QCheckBox("Nice form")
        self.nice_switch.setToolTip("The form that the paper computes on: one small step at a time")
        self.nice_switch.toggled.connect(app.tree.show_nice_form)
        self.costliest = tool_button("Costliest bag", self._go_to_costliest)
        self.costliest.setToolTip("Select the bag with the largest table, and go to it")
        self.header.addWidget(self.nice_switch)
        self.header.addWidget(self.costliest)
        add_canvas(self, self.canvas)
        self.canvas.picked.connect(app.document.select)
        app.document.selection_changed.connect(self._show)
        app.document.opened.connect(self._start_afresh)
        app.document.reveal_requested.connect(self._reveal)
        app.tree.changed.connect(self._show)

    def _start_afresh(self) -> None:
        self.canvas.show_scene(None)
        self._show()

    def _show(self) -> None:
        picture, study = self._tree.picture, self._document.study
        scene = None
        if picture is not None:
            scene = TreeScene(picture, study.network.labels, not picture.division.suits(study))
        is_computing = self._tree.is_computing
        waiting = "Finding a tree decomposition…" if is_computing else ""
        self.canvas.placeholder = "" if scene else waiting
        self.subtitle.setText(_width_text(picture) if picture else "")
        self.subtitle.setToolTip(_width_tip(picture) if picture else "")
        self.costliest.setEnabled(scene is not None)
        self.nice_switch.setEnabled(picture is None or picture.has_nice_form)
        if scene is None or scene != self.canvas.shown:
            self.canvas.show_scene(scene)
        self.canvas.show_selection(self._document.selection)

    def _reveal(self) -> None:
        if self.canvas.shown is not None and self.canvas.highlighted.any():
            self.canvas.reveal_node(self.canvas.topmost_highlighted())

    def _go_to_costliest(self) -> None:
        if self._tree.picture is not None:
            node = int(self._tree.picture.costs.argmax())
            self._document.select(Selection(node=node))
            self.canvas.zoom_to(node, level=0)


def _width_text(picture: TreePicture) -> str:
    width, bound = picture.decomposition.width, picture.lower_bound
    return f"width {width}, optimal" if bound >= width else f"width {width}, treewidth ≥ {bound}"


def _width_tip(picture: TreePicture) -> str:
    whose = "came from a file" if picture.division.supplied_fits else "was found by this program"
    return (
        f"<qt>The width is the size of the largest bag, less one. No decomposition of this network "
        f"can be narrower than {picture.lower_bound}. This one {whose}.</qt>"
    )
