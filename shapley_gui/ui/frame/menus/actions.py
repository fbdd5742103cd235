"""Menus whose entries are enabled only while they apply, and report their errors to the user."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from shapley_gui.ui.common.change_detector import ChangeDetector
from shapley_gui.ui.common.icons import set_icon
from shapley_gui.ui.state.app_state import AppState

Key = QKeySequence.StandardKey
Condition = Callable[[], object]


def always() -> bool:
    """The condition for an entry that also applies while no document is open."""
    return True


class Actions(QObject):
    """Keeps the condition of every menu entry, and checks them all when the state changes."""

    def __init__(self, app: AppState, before_each: Callable[[], None]) -> None:
        """`before_each` is called before the callback of any entry."""
        super().__init__(app.window)
        self._app, self._before_each = app, before_each
        self._conditions: dict[QAction, Condition] = {}
        self._busy = ChangeDetector()
        app.document.selection_changed.connect(self.update)
        app.document.saved_state_changed.connect(self.update)
        for part in (app.results, app.tree, app.filter):
            part.changed.connect(self.update)
        app.jobs.changed.connect(self._on_jobs_changed)

    def enable(self, action: QAction, when: Condition | None) -> None:
        """Registers the condition under which `update` enables the action.

        None means "while a document is open". With `always`, the action is never disabled.
        """
        if when is not always:
            self._conditions[action] = when or (lambda: self._app.document.is_open)

    def update(self) -> None:
        """Enables or disables each action according to its condition."""
        for action, applies in self._conditions.items():
            action.setEnabled(bool(applies()))

    def perform(self, callback: Callable[[], object]) -> None:
        """Calls `before_each` and then `callback`, and shows any ShapleyError from the latter."""
        self._before_each()
        with self._app.messages.reporting():
            callback()

    def _on_jobs_changed(self) -> None:
        """Updates the actions when the progress bar appears or goes, and not at each step."""
        if self._busy.changed(self._app.jobs.foreground_runner is None):
            self.update()


class Menu(QMenu):
    """A menu whose entries `Actions` enables and runs. It adds itself to a parent menu or bar."""

    def __init__(self, actions: Actions, parent: QWidget, title: str = "") -> None:
        super().__init__(title, parent)
        self._registry = actions
        # Some conditions depend on the focus or the tab, whose changes `Actions` does not track.
        self.aboutToShow.connect(actions.update)
        if isinstance(parent, QMenu | QMenuBar):
            parent.addMenu(self)

    def add(
        self,
        text: str,
        callback: Callable[[], object],
        *shortcuts: Key | str,
        when: Condition | None = None,
        icon: str = "",
    ) -> QAction:
        """Adds and returns an entry that calls `callback`. `icon` is the name of an icon.

        The entry is enabled while `when()` is true or, if `when` is None, while a document is open.
        """
        action = self.addAction(text)
        keys: list[QKeySequence] = []
        for each in shortcuts:
            keys += (
                [QKeySequence(each)] if isinstance(each, str) else QKeySequence.keyBindings(each)
            )
        # A key that was bound twice would be ambiguous, and do nothing.
        action.setShortcuts(list({key.toString(): key for key in keys}.values()))
        action.triggered.connect(lambda: self._registry.perform(callback))
        if icon:
            set_icon(action, icon)
        self._registry.enable(action, when)
        return action

    def submenu(self, title: str, when: Condition | None = always) -> "Menu":
        """Adds and returns a submenu.

        `when` is as in `add`, but by default it is always enabled.
        """
        menu = Menu(self._registry, self, title)
        self._registry.enable(menu.menuAction(), when)
        return menu

    def remove_all(self) -> None:
        """Empties the menu. `clear` would make PySide forget actions that other menus share."""
        for action in self.actions():
            self.removeAction(action)
            if action.parent() is self:
                action.deleteLater()
