"""The base of the two panes that show a picture: the network and the tree decomposition."""

from PySide6.QtWidgets import QWidget

from shapley_gui.ui.common.widgets import Pane, tool_button
from shapley_gui.ui.pictures.canvas import ZOOM_STEP, Canvas


class PicturePane(Pane):
    """A titled pane with a canvas, and with `controls` and the zoom buttons in its header."""

    def __init__(self, title: str, canvas: Canvas, *controls: QWidget) -> None:
        super().__init__(title)
        zoom_out = tool_button("Zoom out", lambda: canvas.zoom_by(1 / ZOOM_STEP), "zoom-out")
        zoom_in = tool_button("Zoom in", lambda: canvas.zoom_by(ZOOM_STEP), "zoom-in")
        fit = tool_button("Fit", canvas.fit)  # A word, since every icon also means "maximise".
        fit.setAutoRaise(True)
        fit.setToolTip("Zoom out until the whole picture shows")
        for widget in (*controls, zoom_out, zoom_in, fit):
            self.header.addWidget(widget)
        self.body.addWidget(canvas, 1)
