"""Shows the scope in the toolbar: the query, such as a period, that limits what is analysed.

The scenario is the network with the user's edits, and its records are the rows of data behind the
ties.
"""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame

from shapley_gui.study.scenario import Scope
from shapley_gui.study.scope.periods import can_be_split
from shapley_gui.study.scope.scoping import scope_title
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.change_detector import ChangeDetector
from shapley_gui.ui.common.theme import Theme, blend
from shapley_gui.ui.common.widgets import hbox, tool_button
from shapley_gui.ui.dialogs.periods import PeriodDialog
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState

_MAX_TITLE_LENGTH = 30
_TINT, _CORNER_RADIUS = 0.25, 9


class ScopeChip(QFrame):
    """A button that names the scope or offers a period, and a button that clears the scope.

    Both are hidden if there is no scope, and no column that divides the records into periods.
    """

    def __init__(self, app: AppState) -> None:
        super().__init__()
        self._app, self._document = app, app.document
        self._sources = ChangeDetector()
        self.has_periods = False
        self.choose = tool_button("Period…", self._choose)
        self.clear = tool_button("Analyse everything", self._clear, "close")
        self.choose.setAutoRaise(True)
        self.setLayout(hbox(self.choose, self.clear, margins=0, spacing=0))
        app.document.opened.connect(self._refresh)
        app.document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        """Updates `has_periods`, and shows the scope's title on a tint, or else a plain "Period…".

        Does nothing if the records and the scope are unchanged.
        """
        scenario = self._document.study.scenario
        if not self._sources.changed(scenario.records, scenario.scope):
            return
        self.has_periods = can_be_split(scenario)
        title = scope_title(scenario)
        text = formatting.menu_text(formatting.elide(title, _MAX_TITLE_LENGTH))
        self.choose.setText(text or "Period…")
        self.choose.setAccessibleName(f"Scope: {title}" if title else "Choose a period")
        tip = ("Only this counts", [str(scenario.scope)]) if title else ("Analyse one period", [])
        self.choose.setToolTip(formatting.tooltip(*tip))
        self.choose.setVisible(bool(title) or self.has_periods)
        self.clear.setVisible(bool(title))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Tints the chip while there is a scope, in the colours of the present palette."""
        if not self.clear.isHidden():
            painter, theme = QPainter(self), Theme.current()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(blend(theme.background, theme.accent, _TINT))
            painter.drawRoundedRect(self.rect(), _CORNER_RADIUS, _CORNER_RADIUS)

    def _choose(self) -> None:
        """Asks for a period, or where there are none, puts the scope's query in the find box."""
        if self.has_periods:
            PeriodDialog(self._app).run()
        else:
            self._app.filter.set_query(str(self._document.study.scenario.scope))

    def _clear(self) -> None:
        """Clears the scope, so that everything is analysed."""
        edits.set_scope(self._document, Scope())
