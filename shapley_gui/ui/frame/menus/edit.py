"""The Edit menu, and the context menu that is drawn from it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from shapley_gui.records import Certainty
from shapley_gui.study.typed_numbers import numeric_attributes
from shapley_gui.ui.commands.clipboard import Clipboard
from shapley_gui.ui.commands.exporting import Exporter
from shapley_gui.ui.common import words
from shapley_gui.ui.dialogs.basics import FormDialog
from shapley_gui.ui.dialogs.editing import (
    SetAttributeDialog,
    SetValueDialog,
    WeightsFromAttributeDialog,
)
from shapley_gui.ui.dialogs.merging import MergeByValueDialog, MergeDialog
from shapley_gui.ui.dialogs.people import AddPersonDialog, AddTieDialog, RenameDialog
from shapley_gui.ui.frame.finder import Finder
from shapley_gui.ui.frame.menus.actions import Actions, Key
from shapley_gui.ui.frame.workspace import Workspace
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.document import Selection
from shapley_gui.ui.state.workbench import Workbench


class EditMenu(QObject):
    def __init__(self, menu: QMenu, actions: Actions, bench: Workbench) -> None:
        super().__init__(menu)
        self._menu, self._add, self._bench, self._document = (
            menu,
            actions.add,
            bench,
            bench.document,
        )
        self._actions = actions
        self._checked: tuple[object, bool] = None, False
        self.for_context: list[QAction] = []
        stack = bench.document.undo_stack
        self.undo = self._add(menu, "&Undo", stack.undo, Key.Undo, when=stack.canUndo, icon="undo")
        self.redo = self._add(
            menu, "&Redo", stack.redo, Key.Redo, "Ctrl+Y", when=stack.canRedo, icon="redo"
        )
        bench.document.saved_state_changed.connect(self._name_the_steps)
        menu.addSeparator()

    def add_clipboard(
        self, clipboard: Clipboard, exporter: Exporter, space: Workspace, finder: Finder
    ) -> None:
        add, menu, is_open = self._add, self._menu, self._is_open
        self.copy = add(menu, "&Copy rows", clipboard.copy, Key.Copy, when=is_open)
        self.copy_picture = add(
            menu,
            "Copy as a p&icture",
            lambda: exporter.copy_picture(space.canvas),
            "Ctrl+Shift+C",
            when=lambda: space.canvas.can_export,
        )
        self.paste = add(menu, "&Paste", clipboard.paste, Key.Paste)
        add(menu, "Select &all", lambda: space.table.selectAll(), Key.SelectAll, when=is_open)
        add(menu, "&Find or filter", finder.begin, Key.Find, when=is_open)
        menu.addSeparator()

    def add_edits(self) -> None:
        before = len(self._menu.actions())
        self._add_people()
        self._menu.addSeparator()
        self._add_values()
        self._menu.addSeparator()
        self._add_removals()
        self.for_context = self._menu.actions()[before:]

    def _add_people(self) -> None:
        add, menu, document, is_open = self._add, self._menu, self._document, self._is_open

        def can_merge() -> bool:
            people = list(document.selection.vertices)
            return len(people) > 1 and bool(document.study.scenario.present[people].all())

        add(menu, "Add a pers&on…", self._dialog(AddPersonDialog), "Ctrl+Shift+N", when=is_open)
        add(menu, "Add a &tie or record…", self._dialog(AddTieDialog), "Ctrl+T", when=is_open)
        add(
            menu,
            "Re&name…",
            self._dialog(RenameDialog),
            when=lambda: len(document.selection.vertices) == 1,
        )
        add(menu, "Mer&ge into one person…", self._dialog(MergeDialog), when=can_merge)
        add(
            menu,
            "Merge those who share a &value…",
            self._dialog(MergeByValueDialog),
            when=lambda: document.study.network.size > 1,
        )
        split = partial(edits.split_selected, document)
        add(menu, "Split a merged person", split, when=lambda: edits.splittable(document))

    def _add_values(self) -> None:
        add, menu, document = self._add, self._menu, self._document
        add(
            menu,
            "Set &weight or strength…",
            self._dialog(SetValueDialog),
            "Ctrl+Return",
            when=lambda: document.selection.vertices or document.selection.ties,
        )
        self.set_attribute = add(
            menu,
            "Ad&d or set an attribute…",
            self._dialog(SetAttributeDialog),
            when=lambda: document.study.network.size,
        )
        add(
            menu,
            "Take weights from an attri&bute…",
            self._dialog(WeightsFromAttributeDialog),
            when=self._has_numbers,
        )
        marks = menu.addMenu("Mar&k ties as")
        self._actions.enable(
            marks.menuAction(), lambda: document.selection.ties or document.selection.records
        )
        for title, mark in (
            ("&Certain", Certainty.CERTAIN),
            ("&Doubtful", Certainty.DOUBTFUL),
            ("&Ordinary", None),
        ):
            add(marks, title, partial(self._mark, mark))

    def _add_removals(self) -> None:
        add, menu, document = self._add, self._menu, self._document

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

        add(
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
        add(menu, "Delete as a mistake", delete, "Shift+Del", when=has_chosen)
        add(
            menu,
            "Analyse on&ly these people",
            partial(edits.scope_to_selected, document),
            when=lambda: len(document.selection.vertices) > 1,
        )
        add(
            menu,
            "Re&store",
            partial(edits.restore_selected, document),
            "Ctrl+Shift+R",
            when=lambda: edits.restorable(document) != Selection(),
        )
        add(menu, "Restore &everything", partial(edits.restore_all, document), when=has_removals)

    def _is_open(self) -> bool:
        return self._document.is_open

    def _has_numbers(self) -> bool:
        network = self._document.study.network
        if network.attributes is not self._checked[0]:  # This is asked at every step of a job.
            self._checked = network.attributes, bool(numeric_attributes(network))
        return self._checked[1]

    def _dialog(self, kind: Callable[[Workbench], FormDialog]) -> Callable[[], None]:
        return lambda: kind(self._bench).run()

    def _mark(self, mark: Certainty | None) -> None:
        edits.mark(self._document, self._document.selection, mark)

    def _name_the_steps(self) -> None:
        stack = self._document.undo_stack
        for action, verb, step in (
            (self.undo, "Undo", stack.undoText()),
            (self.redo, "Redo", stack.redoText()),
        ):
            action.setText(f"&{verb}: {words.menu_text(step)}" if step else f"&{verb}")
            action.setIconText(verb)
            action.setToolTip(words.tooltip(verb, [step] if step else []))
