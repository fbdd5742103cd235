"""Puts a canvas into a pane, with the buttons that zoom it."""

from shapley_gui.ui.common.widgets import Pane, tool_button
from shapley_gui.ui.pictures.canvas import ZOOM_STEP, Canvas


def add_canvas(pane: Pane, canvas: Canvas) -> None:
    pane.header.addWidget(
        tool_button("Zoom out", lambda: canvas.zoom_by(1 / ZOOM_STEP), "zoom-out")
    )
    pane.header.addWidget(tool_button("Zoom in", lambda: canvas.zoom_by(ZOOM_STEP), "zoom-in"))
    fit = tool_button("Fit", canvas.fit)  # A word, since every icon for it also means "maximise".
    fit.setAutoRaise(True)
    fit.setToolTip("Zoom out until the whole picture shows")
    pane.header.addWidget(fit)
    pane.body.addWidget(canvas, 1)
