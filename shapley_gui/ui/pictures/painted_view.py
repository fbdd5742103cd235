"""How a picture is painted, on the screen and in an export alike.

The widget holds the plot, margins (left, top, right, bottom) around that, and a legend at the
bottom. The layers, lowest first: `draw_below`, pyqtgraph's items, `draw_above`, `draw_margins` and
the legend. The items stretch with the zoom. Everything else is drawn in pixels.
"""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QFont, QPainter, QPen

from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.common.widgets import KEYBOARD_FOCUS_REASONS
from shapley_gui.ui.pictures.labels import picture_font
from shapley_gui.ui.pictures.legend import FIRST_ROW_HEIGHT, Legend
from shapley_gui.ui.pictures.zoom_view import ZoomView

_PAUSE_MILLISECONDS = 15
_MAX_LEGEND_SHARE, _MAX_EXPORTED_LEGEND_SHARE = 0.45, 0.9  # Of the widget's height.


class PaintedView(ZoomView):
    """A zoomable view with a theme, a legend, a focus frame and a placeholder text."""

    def __init__(self, margins: tuple[int, int, int, int]) -> None:
        super().__init__(margins)
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # Qt would cache what `draw_below` draws.
        self.theme = Theme.current()
        self.setBackgroundBrush(self.theme.background)
        self.placeholder = ""  # Is shown in the middle while there is no picture.
        self.is_export = False  # True for a hidden copy that is drawn into a file or a report.
        self.legend_scale = 1.0  # Above 1 in an export so large that it will be seen from afar.
        self._was_focused_by_key = False

    # For subclasses to override.

    def draw_below(self, painter: QPainter, area: QRectF) -> None:
        """Draws in the plot, under pyqtgraph's items."""

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        """Draws in the plot, over pyqtgraph's items."""

    def draw_margins(self, painter: QPainter, area: QRectF) -> None:
        """Draws on the plot and its margins, in the widget's coordinates."""

    def fill_legend(self, legend: Legend) -> None:
        """Adds the legend's entries. Call `arrange_legend` when they have changed."""

    def restyle(self) -> None:
        """Gives pyqtgraph's items their data, in the colours of the theme."""

    # Painting.

    def small_font(self) -> QFont:
        """Returns the font for text in the picture, slightly smaller than the widget's."""
        return picture_font(self.font())

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.setBackgroundBrush(theme.background)
        self.restyle()

    def paint_below(self, painter: QPainter) -> None:
        """Paints all that lies under pyqtgraph's items, in the widget's coordinates."""
        self._paint_in_plot(painter, self.draw_below)

    def paint_above(self, painter: QPainter) -> None:
        """Paints all that lies over pyqtgraph's items, in the widget's coordinates."""
        self._paint_in_plot(painter, self.draw_above)
        self._paint_in_plot(painter, self._draw_focus_and_placeholder)
        top, scale = self.height() - self.legend_height, self.legend_scale
        painter.save()
        self.draw_margins(painter, QRectF(0, 0, self.width(), top))
        painter.restore()
        painter.scale(scale, scale)
        area = QRectF(0, top / scale, self.width() / scale, self.legend_height / scale)
        self.legend().draw(painter, area)

    def _paint_in_plot(self, painter: QPainter, draw: Callable[[QPainter, QRectF], None]) -> None:
        """Calls `draw` with the origin at the plot's top left, and then restores the painter."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.save()
        painter.translate(*self.margins[:2])
        if not self.is_export:  # An export is never zoomed in, so nothing sticks out.
            painter.setClipRect(self.view_box.boundingRect(), Qt.ClipOperation.IntersectClip)
        draw(painter, QRectF(0, 0, *self.plot_size))
        painter.restore()

    def _draw_focus_and_placeholder(self, painter: QPainter, area: QRectF) -> None:
        """Draws a frame if the keyboard gave this view the focus, and any placeholder text."""
        if self._was_focused_by_key and self.hasFocus():
            painter.setPen(QPen(self.palette().highlight(), 2))
            painter.drawRect(area.adjusted(1, 1, -1, -1))
        if self.placeholder:
            painter.setPen(self.theme.muted)
            painter.setFont(self.font())
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(area.adjusted(12, 0, -12, 0), flags, self.placeholder)

    def defer_painting(self, prepare: Callable[[], object] = lambda: None) -> None:
        """Postpones the next repaint, so that the window can handle events between slow steps.

        After a short pause `prepare` is called, and after another, painting resumes. Does nothing
        in an export, or if painting is postponed already.
        """

        def prepare_and_resume() -> None:
            QTimer.singleShot(_PAUSE_MILLISECONDS, self, partial(view.setUpdatesEnabled, True))
            prepare()

        if (view := self.viewport()).updatesEnabled() and not self.is_export:
            view.setUpdatesEnabled(False)
            QTimer.singleShot(_PAUSE_MILLISECONDS, self, prepare_and_resume)

    # The legend.

    def legend(self) -> Legend:
        """Returns a new legend with the current entries."""
        legend = Legend(self.small_font(), self.theme)
        self.fill_legend(legend)
        return legend

    def legend_height_for(self, width: int) -> int:
        """Returns the height that the whole legend needs at this width."""
        return round(self.legend().height(width / self.legend_scale) * self.legend_scale)

    def legend_key_at(self, position: QPointF) -> int | None:
        """Returns the key of the clickable legend entry at a position in the widget, or None."""
        at = position - QPointF(0, self.height() - self.legend_height)
        return self.legend().key_at(at, self.width()) if at.y() >= 0 else None

    def arrange_legend(self) -> None:
        """Resizes the plot if the legend needs another height."""
        if self._room_for_legend() != self.legend_height:
            self.arrange()

    def arrange(self) -> None:
        """Recomputes the legend's height, and fits the plot into the rest of the widget."""
        self.legend_height = self._room_for_legend()
        super().arrange()

    def _room_for_legend(self) -> int:
        """Returns the legend's height: what it needs, up to a share of the widget."""
        share = _MAX_EXPORTED_LEGEND_SHARE if self.is_export else _MAX_LEGEND_SHARE
        limit = max(FIRST_ROW_HEIGHT, round(self.height() * share))
        return min(self.legend_height_for(self.width()), limit)

    # Qt's events.

    def drawBackground(self, painter: QPainter, exposed: QRectF | QRect) -> None:
        super().drawBackground(painter, exposed)
        self.paint_below(painter)

    def drawForeground(self, painter: QPainter, exposed: QRectF | QRect) -> None:
        self.paint_above(painter)

    def changeEvent(self, event: QEvent) -> None:
        """Follows a change of the palette, such as from light to dark."""
        super().changeEvent(event)
        # A copy for an export has no parent, and keeps its white background.
        if event.type() == QEvent.Type.PaletteChange and self.parent() is not None:
            self.set_theme(Theme.current())

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Records whether the focus came by keyboard, and repaints for the focus frame."""
        self._was_focused_by_key = event.reason() in KEYBOARD_FOCUS_REASONS
        self.redraw()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.redraw()
