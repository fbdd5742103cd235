"""The Edit menu, and the context menu that is drawn from it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from shapley_gui.records import Certainty
from shapley_gui.study.typed_numbers import numeric_attributes
from shapley_gui.ui.commands.clipboard import Clipboard
from shapley_gui.ui.common import formatting
from shapley_gui.ui.dialogs.basics import FormDialog
from shapley_gui.ui.dialogs.editing import (
    SetAttributeDialog,
    SetValueDialog,
    WeightsFromAttributeDialog,
)
from shapley_gui.ui.dialogs.merging import MergeByValueDialog, MergeDialog
from shapley_gui.ui.dialogs.people import AddPersonDialog, AddTieDialog, RenameDialog
from shapley_gui.ui.frame.find_box import FindBox
from shapley_gui.ui.frame.menus.actions import Actions, Key, Shortcut
from shapley_gui.ui.frame.workspace import Workspace
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection


class EditMenu(QObject):
    def __init__(self, menu: QMenu, actions: Actions, app: AppState) -> None:
        super().__init__(menu)
        self._menu, self._add, self._app, self._document = (
            menu,
            actions.add,
            app,
            app.document,
        )
        self._actions = actions
        self._checked: tuple[object, bool] = None, False
        self.for_context: list[QAction] = []
        """What a right click offers, in one list: the edits of the selection, and adding."""
        stack = app.document.undo_stack
        self.undo = self._add(menu, "&Undo", stack.undo, Key.Undo, when=stack.canUndo, icon="undo")
        self.redo = self._add(
            menu, "&Redo", stack.redo, Key.Redo, "Ctrl+Y", when=stack.canRedo, icon="redo"
        )
        app.document.saved_state_changed.connect(self._name_the_steps)
        menu.addSeparator()

    def add_clipboard(self, clipboard: Clipboard, workspace: Workspace, find_box: FindBox) -> None:
        add, menu, is_open = self._add, self._menu, self._is_open
        self.copy = add(menu, "&Copy rows", clipboard.copy, Key.Copy, when=is_open)
        self.paste = add(menu, "&Paste", clipboard.paste, Key.Paste)
        add(menu, "&Find or filter", find_box.begin, Key.Find, when=is_open)
        select = menu.addMenu("&Select")
        add(select, "&All", lambda: workspace.table.selectAll(), Key.SelectAll, when=is_open)
        nothing = partial(self._document.select, Selection())
        add(select, "&Nothing", nothing, "Ctrl+Shift+A", when=is_open)
        menu.addSeparator()

    def add_edits(self) -> None:
        offer, menu, is_open = self._offer, self._menu, self._is_open
        offer(menu, "Add a pers&on…", self._dialog(AddPersonDialog), "Ctrl+Shift+N", when=is_open)
        offer(menu, "Add a &tie or record…", self._dialog(AddTieDialog), "Ctrl+T", when=is_open)
        self._add_people(menu.addMenu("Re&name or merge"))
        self._add_values(menu.addMenu("&Weights and attributes"))
        self._add_marks(menu.addMenu("Mar&k ties as"))
        self._add_removals(menu.addMenu("Re&move or restore"))

    def _offer(
        self,
        menu: QMenu,
        text: str,
        callback: Callable[[], object],
        *shortcuts: Shortcut,
        when: Callable[[], object],
    ) -> QAction:
        """Adds an entry that the context menu has too."""
        self.for_context.append(action := self._add(menu, text, callback, *shortcuts, when=when))
        return action

    def _add_people(self, menu: QMenu) -> None:
        offer, document = self._offer, self._document

        def can_merge() -> bool:
            people = list(document.selection.vertices)
            return len(people) > 1 and bool(document.study.scenario.present[people].all())

        offer(
            menu,
            "Re&name…",
            self._dialog(RenameDialog),
            when=lambda: len(document.selection.vertices) == 1,
        )
        offer(menu, "Mer&ge into one person…", self._dialog(MergeDialog), when=can_merge)
        self._add(
            menu,
            "Merge those who share a &value…",
            self._dialog(MergeByValueDialog),
            when=lambda: document.study.network.size > 1,
        )
        split = partial(edits.split_selected, document)
        offer(menu, "&Split a merged person", split, when=lambda: edits.splittable(document))

    def _add_values(self, menu: QMenu) -> None:
        offer, document = self._offer, self._document
        offer(
            menu,
            "Set &weight or strength…",
            self._dialog(SetValueDialog),
            "Ctrl+Return",
            when=lambda: document.selection.vertices or document.selection.ties,
        )
        self.set_attribute = offer(
            menu,
            "Ad&d or set an attribute…",
            self._dialog(SetAttributeDialog),
            when=lambda: document.study.network.size,
        )
        self._add(
            menu,
            "Take weights from an attri&bute…",
            self._dialog(WeightsFromAttributeDialog),
            when=self._has_numbers,
        )

    def _add_marks(self, marks: QMenu) -> None:
        document = self._document
        self.for_context.append(marks.menuAction())
        self._actions.enable(
            marks.menuAction(), lambda: document.selection.ties or document.selection.records
        )
        for title, mark in (
            ("&Certain", Certainty.CERTAIN),
            ("&Doubtful", Certainty.DOUBTFUL),
            ("&Ordinary", None),
        ):
            self._add(marks, title, partial(self._mark, mark))

    def _add_removals(self, menu: QMenu) -> None:
        offer, document = self._offer, self._document

        def has_removals() -> bool:
            scenario = document.study.scenario
            return bool(scenario.removed_people or scenario.removed_pairs)

        def can_remove() -> bool:
            return edits.removable(document) != Selection()

        def remove() -> None:
            # A record cannot be crossed out, so Delete deletes it.
            (edits.remove_selected if can_remove() else edits.delete_selected)(document)

        def has_chosen() -> bool:
            chosen = document.selection
            return bool(chosen.vertices or chosen.ties or chosen.records)

        offer(
            menu,
            "Re&move",
            remove,
            Key.Delete,
            "Backspace",
            when=lambda: (
                can_remove() or (document.selection.records and not document.selection.ties)
            ),
        )
        delete = partial(edits.delete_selected, document)
        offer(menu, "&Delete as a mistake", delete, "Shift+Del", when=has_chosen)
        offer(
            menu,
            "Re&store",
            partial(edits.restore_selected, document),
            "Ctrl+Shift+R",
            when=lambda: edits.restorable(document) != Selection(),
        )
        restore_all = partial(edits.restore_all, document)
        self._add(menu, "Restore &everything", restore_all, when=has_removals)

    def _is_open(self) -> bool:
        return self._document.is_open

    def _has_numbers(self) -> bool:
        network = self._document.study.network
        if network.attributes is not self._checked[0]:  # This is asked at every step of a job.
            self._checked = network.attributes, bool(numeric_attributes(network))
        return self._checked[1]

    def _dialog(self, kind: Callable[[AppState], FormDialog]) -> Callable[[], None]:
        return lambda: kind(self._app).run()

    def _mark(self, mark: Certainty | None) -> None:
        edits.mark(self._document, self._document.selection, mark)

    def _name_the_steps(self) -> None:
        stack = self._document.undo_stack
        for action, verb, step in (
            (self.undo, "Undo", stack.undoText()),
            (self.redo, "Redo", stack.redoText()),
        ):
            action.setText(f"&{verb}: {formatting.menu_text(step)}" if step else f"&{verb}")
            action.setIconText(verb)
            action.setToolTip(formatting.tooltip(verb, [step] if step else []))
