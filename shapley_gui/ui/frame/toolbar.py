"""The toolbar, with the choice of what to rank by."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QComboBox, QSizePolicy, QToolBar, QToolButton, QWidget

from shapley_gui.engine.request import Measure
from shapley_gui.games import Game
from shapley_gui.study.options import MAIN_GAMES
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import plain_label
from shapley_gui.ui.frame.find_box import FindBox
from shapley_gui.ui.frame.menus.bar import Menus
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState


class ToolBar(QToolBar):
    def __init__(self, app: AppState, menus: Menus, find_box: FindBox) -> None:
        super().__init__("Toolbar")
        self._document, self._menus = app.document, menus
        self._measures: list[Measure] = []
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.setIconSize(QSize(16, 16))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.addActions([menus.file.open, menus.file.save, menus.file.export])
        export = self.widgetForAction(menus.file.export)
        assert isinstance(export, QToolButton)
        export.setMenu(menus.file.exports)
        export.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self.addSeparator()
        for action in (menus.edit.undo, menus.edit.redo):
            self.addAction(action)
            button = self.widgetForAction(action)
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        self.addSeparator()
        self.rank_by = QComboBox()
        self.rank_by.setAccessibleName("Rank by")
        self.rank_by.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.rank_by.activated.connect(self._choose)
        label = plain_label("Rank &by")
        label.setBuddy(self.rank_by)
        label.setContentsMargins(6, 0, 6, 0)
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(label)
        self.addWidget(self.rank_by)
        self.addAction(menus.recompute)
        self.addWidget(spacer)
        self.addWidget(menus.chip)
        self.addWidget(find_box)
        app.document.opened.connect(self._show_measure)
        app.document.changed.connect(self._show_measure)

    def _show_measure(self) -> None:
        """The two main games, Connected pairs, and any other that was chosen in the options."""
        options = self._document.study.options
        measures = [
            Measure(options.index, game)
            for game in dict.fromkeys((*MAIN_GAMES, Game.PAIRS, options.game))
        ]
        if measures != self._measures:
            self._measures = measures
            self.rank_by.clear()
            for place, measure in enumerate(measures):
                self.rank_by.addItem(formatting.measure_name(measure))
                self.rank_by.setItemData(
                    place, formatting.measure_tip(measure), Qt.ItemDataRole.ToolTipRole
                )
            self.rank_by.addItem("More games…")
        self.rank_by.setCurrentIndex(measures.index(options.measure))
        self.rank_by.setToolTip(formatting.measure_tip(options.measure))

    def _choose(self, place: int) -> None:
        if place == len(self._measures):
            self._show_measure()
            self._menus.show_options()
        else:
            edits.rank_by(self._document, self._measures[place].game)
