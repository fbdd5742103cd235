"""Makes actions that know when they apply, and that report their refusals."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from shapley_gui.ui.common.icons import set_icon
from shapley_gui.ui.state.app_state import AppState

Key = QKeySequence.StandardKey
Shortcut = QKeySequence.StandardKey | str


class Actions(QObject):
    def __init__(self, app: AppState, before_each: Callable[[], None]) -> None:
        super().__init__(app.window)
        self._app, self._before_each = app, before_each
        self._conditions: dict[QAction, Callable[[], object]] = {}
        document = app.document
        for signal in (
            document.selection_changed,
            document.saved_state_changed,
            app.results.changed,
        ):
            signal.connect(self.update)
        app.tree.changed.connect(self.update)
        self._was_running = False
        app.jobs.changed.connect(self._on_jobs_changed)
        app.filter.changed.connect(self.update)

    def add(
        self,
        menu: QMenu,
        text: str,
        callback: Callable[[], object],
        *shortcuts: Shortcut,
        when: Callable[[], object] | None = None,
        icon: str = "",
    ) -> QAction:
        action = menu.addAction(text)
        keys = [
            key
            for each in shortcuts
            for key in (
                [QKeySequence(each)] if isinstance(each, str) else QKeySequence.keyBindings(each)
            )
        ]
        action.setShortcuts(list({key.toString(): key for key in keys}.values()))
        action.triggered.connect(lambda: self._perform(callback))
        if icon:
            set_icon(action, icon)
        if when is not None:
            self.enable(action, when)
        return action

    def enable(self, action: QAction, when: Callable[[], object]) -> None:
        self._conditions[action] = when

    def update(self) -> None:
        for action, applies in self._conditions.items():
            action.setEnabled(bool(applies()))

    def _on_jobs_changed(self) -> None:
        """Not at every step of a job's progress."""
        if self._was_running != (is_running := self._app.jobs.foreground_runner is not None):
            self._was_running = is_running
            self.update()

    def _perform(self, callback: Callable[[], object]) -> None:
        self._before_each()
        with self._app.messages.reporting():
            callback()
