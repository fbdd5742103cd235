"""The toolbar, with the choice of the measure to rank by.

A measure is an index (such as the Shapley value) of a game (a way to score a group's connectivity).
"""

from typing import cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from shapley_gui.engine.request import Measure
from shapley_gui.games import Game
from shapley_gui.study.options import MAIN_GAMES
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import ChoiceBox, accessible, plain_label
from shapley_gui.ui.dialogs.options import OptionsDialog
from shapley_gui.ui.frame.find_box import FindBox
from shapley_gui.ui.frame.menus.bar import Menus
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState


class ToolBar(QToolBar):
    """Open, Save, Export, Undo, Redo, Rank by, Recompute, the scope and the find box."""

    def __init__(self, app: AppState, menus: Menus, find_box: FindBox) -> None:
        super().__init__("Toolbar", movable=False, iconSize=QSize(16, 16))
        self._app = app
        self.toggleViewAction().setVisible(False)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.addActions([menus.file.open, menus.file.save])
        export = self._add_button(menus.file.export)
        export.setMenu(menus.exports)
        export.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self.addSeparator()
        for action in (menus.edit.undo, menus.edit.redo):
            self._add_button(action).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        self.addSeparator()
        self.rank_by = accessible(ChoiceBox[Measure | None]({}), "Rank by")
        """Its last entry, None, leads to the other games in the options."""
        self.rank_by.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        self.rank_by.activated.connect(self._on_measure_chosen)
        label = plain_label("Rank &by")
        label.setBuddy(self.rank_by)
        label.setContentsMargins(6, 0, 6, 0)
        self.addWidget(label)
        self.addWidget(self.rank_by)
        self.addAction(menus.recompute)
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        for widget in (spacer, menus.chip, find_box):
            self.addWidget(widget)
        app.document.opened.connect(self._show_measures)
        app.document.changed.connect(self._show_measures)

    def _add_button(self, action: QAction) -> QToolButton:
        """Adds the action to the toolbar, and returns its button."""
        self.addAction(action)
        return cast(QToolButton, self.widgetForAction(action))

    def _show_measures(self) -> None:
        """Refills the "Rank by" box, and selects the current measure.

        It lists the two main games, Connected pairs, and any other game that the options chose.
        """
        options = self._app.document.study.options
        games = (*MAIN_GAMES, Game.PAIRS, options.game)
        measures = dict.fromkeys(Measure(options.index, game) for game in games)
        names = [(measure, formatting.measure_name(measure)) for measure in measures]
        self.rank_by.set_choices(dict([*names, (None, "More games…")]))
        for row, tip in enumerate(map(formatting.measure_tip, measures)):
            self.rank_by.setItemData(row, tip, Qt.ItemDataRole.ToolTipRole)
        self.rank_by.value = options.measure
        self.rank_by.setToolTip(formatting.measure_tip(options.measure))

    def _on_measure_chosen(self) -> None:
        """Ranks by the chosen game. "More games…" resets the box and opens the options instead."""
        if (measure := self.rank_by.value) is None:
            self._show_measures()
            OptionsDialog(self._app).run()
        else:
            edits.rank_by(self._app.document, measure.game)
