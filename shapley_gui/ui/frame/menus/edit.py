"""The Edit menu, whose entries also make up the context menus.

Removing is a what-if that can be restored, and deleting corrects a mistake in the data. A record is
one row of data about two people, and a tie combines all the records of a pair. The scenario is the
network with the user's edits; its "present" people are those analysed and not removed. An entry is
enabled while its `when` is true, by default while a document is open.
"""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from shapley_gui.records import Certainty
from shapley_gui.study.edits.typed_numbers import numeric_attributes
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
from shapley_gui.ui.frame.menus.actions import Key, Menu, always
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection


class EditMenu(QObject):
    """Fills the Edit menu. Its attributes are the entries that the toolbar and right clicks use."""

    def __init__(self, menu: Menu, app: AppState, clipboard: Clipboard, find_box: FindBox) -> None:
        super().__init__(menu)
        self._app, self._document = app, app.document
        self._checked_attributes: object = None
        self._has_numbers = False
        stack = app.document.undo_stack
        self.undo = menu.add("&Undo", stack.undo, Key.Undo, when=stack.canUndo, icon="undo")
        self.redo = menu.add(
            "&Redo", stack.redo, Key.Redo, "Ctrl+Y", when=stack.canRedo, icon="redo"
        )
        app.document.saved_state_changed.connect(self._label_undo_and_redo)
        menu.addSeparator()
        self.copy = menu.add("&Copy rows", clipboard.copy, Key.Copy)
        self.paste = menu.add("&Paste", clipboard.paste, Key.Paste, when=always)
        menu.add("&Find or filter", find_box.begin, Key.Find)
        select = menu.submenu("&Select")
        select.add("&All", lambda: clipboard.table().selectAll(), Key.SelectAll)
        select.add("&Nothing", partial(app.document.select, Selection()), "Ctrl+Shift+A")
        menu.addSeparator()
        self.for_context: list[QAction] = [
            menu.add("Add a pers&on…", self._dialog_opener(AddPersonDialog), "Ctrl+Shift+N"),
            menu.add("Add a &tie or record…", self._dialog_opener(AddTieDialog), "Ctrl+T"),
        ]
        """What a right click offers: adding, and the edits of the selection."""
        self._add_people(menu.submenu("Re&name or merge"))
        self._add_values(menu.submenu("&Weights and attributes"))
        self._add_marks(menu)
        self._add_removals(menu.submenu("Re&move or restore"))

    def _add_people(self, menu: Menu) -> None:
        """Adds the entries that rename, merge and split people."""
        document = self._document

        def is_one() -> bool:
            return len(document.selection.vertices) == 1

        def can_merge() -> bool:
            people = list(document.selection.vertices)
            return len(people) > 1 and bool(document.study.scenario.present[people].all())

        self.for_context += [
            menu.add("Re&name…", self._dialog_opener(RenameDialog), when=is_one),
            menu.add("Mer&ge into one person…", self._dialog_opener(MergeDialog), when=can_merge),
        ]
        menu.add(
            "Merge those who share a &value…",
            self._dialog_opener(MergeByValueDialog),
            when=lambda: document.study.network.size > 1,
        )
        split = partial(edits.split_selected, document)
        self.for_context.append(
            menu.add("&Split a merged person", split, when=partial(edits.splittable, document))
        )

    def _add_values(self, menu: Menu) -> None:
        """Adds the entries that set people's weights and attributes, and ties' strengths."""
        document = self._document
        set_value = menu.add(
            "Set &weight or strength…",
            self._dialog_opener(SetValueDialog),
            "Ctrl+Return",
            when=lambda: document.selection.vertices or document.selection.ties,
        )
        self.set_attribute = menu.add(
            "Ad&d or set an attribute…",
            self._dialog_opener(SetAttributeDialog),
            when=lambda: document.study.network.size,
        )
        self.for_context += [set_value, self.set_attribute]
        take_weights = self._dialog_opener(WeightsFromAttributeDialog)
        menu.add("Take weights from an attri&bute…", take_weights, when=self._has_numeric_attribute)

    def _add_marks(self, menu: Menu) -> None:
        """Adds the submenu that marks the selected ties or records as certain or doubtful."""
        document = self._document

        def mark(certainty: Certainty | None) -> None:
            edits.mark(document, document.selection, certainty)

        marks = menu.submenu(
            "Mar&k ties as", when=lambda: document.selection.ties or document.selection.records
        )
        marks.add("&Certain", partial(mark, Certainty.CERTAIN))
        marks.add("&Doubtful", partial(mark, Certainty.DOUBTFUL))
        marks.add("&Ordinary", partial(mark, None))
        self.for_context.append(marks.menuAction())

    def _add_removals(self, menu: Menu) -> None:
        """Adds the entries that remove, delete or restore the selection, and that restore all."""
        document = self._document
        delete = partial(edits.delete_selected, document)
        restore = partial(edits.restore_selected, document)

        def remove() -> None:
            """Removes the selected people and ties, or deletes the selection if none can be."""
            # A record has no removed state, so Remove deletes it. `Selection()` is the empty one.
            if edits.removable(document) == Selection():
                delete()
            else:
                edits.remove_selected(document)

        def can_remove() -> bool:
            has_only_records = bool(document.selection.records) and not document.selection.ties
            return has_only_records or edits.removable(document) != Selection()

        def can_delete() -> bool:
            chosen = document.selection
            return bool(chosen.vertices or chosen.ties or chosen.records)

        def can_restore() -> bool:
            return edits.restorable(document) != Selection()

        def has_removals() -> bool:
            scenario = document.study.scenario
            return bool(scenario.removed_people or scenario.removed_pairs)

        self.for_context += [
            menu.add("Re&move", remove, Key.Delete, "Backspace", when=can_remove),
            menu.add("&Delete as a mistake", delete, "Shift+Del", when=can_delete),
            menu.add("Re&store", restore, "Ctrl+Shift+R", when=can_restore),
        ]
        menu.add("Restore &everything", partial(edits.restore_all, document), when=has_removals)

    def _has_numeric_attribute(self) -> bool:
        """Whether any attribute holds numbers. Cached, since it is asked at every new result."""
        network = self._document.study.network
        if network.attributes is not self._checked_attributes:
            self._checked_attributes = network.attributes
            self._has_numbers = bool(numeric_attributes(network))
        return self._has_numbers

    def _dialog_opener(self, dialog: Callable[[AppState], FormDialog]) -> Callable[[], None]:
        """Returns a callback that makes a dialog of this class, and runs it."""
        return lambda: dialog(self._app).run()

    def _label_undo_and_redo(self) -> None:
        """Updates the texts and tooltips of Undo and Redo to name the edit that each applies to."""
        stack = self._document.undo_stack
        for action, verb, step in (
            (self.undo, "Undo", stack.undoText()),
            (self.redo, "Redo", stack.redoText()),
        ):
            action.setText(f"&{verb}: {formatting.menu_text(step)}" if step else f"&{verb}")
            action.setIconText(verb)
            action.setToolTip(formatting.tooltip(verb, [step] if step else []))
