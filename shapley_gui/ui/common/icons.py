"""Line icons that take the colour of the text, in light and in dark."""

from functools import cache

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QImage, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton

from shapley_gui.ui.common.theme import Theme

_RING = "M8 1.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 1 0 0-13z"
# SVG paths, in a box of 16 by 16.
_PATHS = {
    "open": "M1.5 13V3h4l1.5 2h6v2M1.5 13l2-6h11l-2 6z",
    "save": "M2.5 2.5h9l2 2v9h-11zM5 2.5v3.5h5V2.5M5 13.5V9h6v4.5",
    "export": "M8 10V2M5 5l3-3l3 3M2.5 9v4.5h11V9",
    "undo": "M5.5 3L2.5 6l3 3M2.5 6h7.5a3.5 3.5 0 0 1 0 7H7",
    "redo": "M10.5 3l3 3l-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
    "recompute": "M13.3 9.5a5.5 5.5 0 1 1-.8-4.7M13 1.5V5H9.5",
    "zoom-in": "M8 3v10M3 8h10",
    "zoom-out": "M3 8h10",
    "maximise": "M9.5 2.5h4v4M13.5 2.5L9.5 6.5M6.5 13.5h-4v-4M2.5 13.5l4-4",
    "restore": "M13.5 6.5h-4v-4M9.5 6.5l4.5-4.5M2.5 9.5h4v4M6.5 9.5L2 14",
    "tie": "M4 10a2 2 0 1 0 0 4a2 2 0 1 0 0-4zM12 2a2 2 0 1 0 0 4a2 2 0 1 0 0-4zM5.5 10.5l5-5"
    "M12.5 10.5v4M10.5 12.5h4",
    "start": "M12 3L7 8l5 5M4 3v10",
    "back": "M10.5 3l-5 5l5 5",
    "on": "M5.5 3l5 5l-5 5",
    "end": "M4 3l5 5l-5 5M12 3v10",
    "close": "M4 4l8 8M12 4l-8 8",
    "find": "M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 1 0 0-9zM10.3 10.3L14 14",
    "notice": f"{_RING}M8 7.3v4M8 4.8v.2",
    "problem": "M8 2L1.5 13.5h13zM8 6.5v3.2M8 11.5v.2",
}


def icon(name: str) -> QIcon:
    """Returns an icon of `_PATHS` in the current theme, for normal and high-DPI screens."""
    theme, result = Theme.current(), QIcon()
    for size in (16, 32):
        result.addPixmap(_pixmap(name, size, theme.grey(0.85)))
        result.addPixmap(_pixmap(name, size, theme.grey(0.35)), QIcon.Mode.Disabled)
    return result


def set_icon(target: QAction | QAbstractButton, name: str) -> None:
    """Gives an action or a button an icon that `recolour_icons` can draw again."""
    target.setProperty("icon_name", name)
    target.setIcon(icon(name))


def recolour_icons(owner: QObject) -> None:
    """Draws the icons of all children again, after a change of palette."""
    for child in owner.findChildren(QObject):
        if isinstance(child, QAction | QAbstractButton) and (name := child.property("icon_name")):
            child.setIcon(icon(name))


def _pixmap(name: str, size: int, colour: QColor) -> QPixmap:
    """Returns the path `_PATHS[name]` stroked in `colour`, on a square of `size` pixels."""
    drawing = (
        f'<svg viewBox="0 0 16 16"><path d="{_PATHS[name]}" fill="none" stroke="{colour.name()}" '
        'stroke-width="1.3" stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    return QPixmap.fromImage(_rendered(drawing, size))


@cache
def _rendered(drawing: str, size: int) -> QImage:
    """Renders an SVG text. The cache holds images, since a pixmap must not outlive Qt."""
    image = QImage(size, size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(drawing.encode()).render(painter)
    return image
