"""The open study, its undo stack and the one selection. Views listen here, not to each other.

A `Study` is immutable, and holds all that a project file does. An edit replaces some of its fields.
Its `scenario` is the data as now edited. A vertex is a person, a tie an edge, and a record one row
of data behind a tie; each is given by its index. The scope is the part of the data that is being
analysed, and "listed" means within the scope, and neither deleted nor merged into another.
"""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from shapley_gui.drawing.incremental_layout import adapt_layout
from shapley_gui.network import Bools, Network
from shapley_gui.study.files.opening import Origin
from shapley_gui.study.study import Study

_NO_STUDY = Study.of("", Network.numbered(0, []))


@dataclass(frozen=True)
class Selection:
    """What is selected: people, or ties and records, or one node of the tree decomposition."""

    vertices: frozenset[int] = frozenset()
    ties: frozenset[int] = frozenset()
    node: int | None = None
    is_cut: bool = False
    """Whether the pictures show the components that would be left without these vertices."""
    records: frozenset[int] = frozenset()


class _UndoStep(QUndoCommand):
    """One edit. It swaps only the fields that it changed, so a layout that came later stays."""

    def __init__(self, document: "Document", text: str, fields: dict[str, Any], needs_saving: bool):
        super().__init__(text.replace("\n", " "))
        self.needs_saving = needs_saving
        self._document = document
        self._fields = fields

    def redo(self) -> None:
        """Swaps the stored fields with the study's, so that the same call also undoes the edit."""
        self._fields = self._document.swap_fields(self._fields)

    def undo(self) -> None:
        self.redo()


class Document(QObject):
    """Holds the study and the selection, and signals when either changes."""

    opened = Signal()
    """Another study has been opened, or the last one closed."""
    changed = Signal()
    selection_changed = Signal()
    reveal_requested = Signal()
    """The views should scroll to the selection."""
    saved_state_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.study = _NO_STUDY
        self.origin: Origin | None = None
        """How the network was read from its file. None for a project or an example."""
        self.path: Path | None = None
        """The project file, once there is one."""
        self.selection = Selection()
        self.undo_stack = QUndoStack(self)
        self.undo_stack.indexChanged.connect(self.saved_state_changed)

    @property
    def is_open(self) -> bool:
        return self.study is not _NO_STUDY

    @property
    def title(self) -> str:
        """The project file's name, or the study's own if it has no project file."""
        return self.study.name if self.path is None else self.path.name

    @property
    def has_unsaved_work(self) -> bool:
        """Whether a step that needs saving lies between the saved state and the present one."""
        clean, index = self.undo_stack.cleanIndex(), self.undo_stack.index()
        if clean < 0:  # No state on the stack is the saved one.
            return True
        steps = (self.undo_stack.command(at) for at in range(min(clean, index), max(clean, index)))
        return any(isinstance(step, _UndoStep) and step.needs_saving for step in steps)

    def open(
        self,
        study: Study = _NO_STUDY,
        origin: Origin | None = None,
        path: Path | None = None,
        *,
        is_unsaved: bool = False,
    ) -> None:
        """Replaces the study, and clears the selection and the undo stack.

        Without a study, closes the document. With `is_unsaved`, as for recovered work, the document
        needs saving from the start.
        """
        self.study = study if study is _NO_STUDY else _with_valid_positions(study)
        self.origin, self.path, self.selection = origin, path, Selection()
        self.undo_stack.clear()
        if is_unsaved:
            self.undo_stack.resetClean()
        else:
            self.undo_stack.setClean()
        self.opened.emit()
        self.saved_state_changed.emit()

    def mark_saved(self, path: Path) -> None:
        """Records that the current state has been saved to the project file at `path`."""
        self.path = path
        self.undo_stack.setClean()
        self.saved_state_changed.emit()

    def edit(self, text: str, study: Study, *, needs_saving: bool = True) -> None:
        """Changes to `study` in one step of Undo, which the menu calls `text`.

        Does nothing if no field differs. Pass `needs_saving=False` for a step that changes only how
        the same data is viewed.
        """
        if fields := changed_fields(self.study, study):
            self.undo_stack.push(_UndoStep(self, text, fields, needs_saving))

    def swap_fields(self, fields: dict[str, Any]) -> dict[str, Any]:
        """Sets fields of the study, emits `changed`, and returns the values that the fields had.

        It also gives new vertices positions, and drops what has gone from the selection and from
        `removal.among`, the candidates in the search for the best group to remove.
        """
        before = {name: getattr(self.study, name) for name in fields}
        size, self.study = self.study.scenario.people.size, replace(self.study, **fields)
        if "positions" in fields or self.study.network.size != size:
            self.study = _with_valid_positions(self.study)
        if (among := self.study.removal.among) and max(among) >= self.study.network.size:
            among = _still_listed(among, self.study.scenario.people.exists)
            self.study = replace(self.study, removal=replace(self.study.removal, among=among))
        # Undo takes added vertices and ties away again, and a merger hides some.
        scenario, chosen = self.study.scenario, self.selection
        self.selection = replace(
            chosen,
            vertices=_still_listed(chosen.vertices, scenario.listed),
            ties=_still_listed(chosen.ties, scenario.listed_ties),
            records=_still_listed(chosen.records, scenario.in_scope.records),
        )
        self.changed.emit()
        if self.selection != chosen:
            self.selection_changed.emit()
        return before

    def set_without_undo(self, **fields: Any) -> None:
        """Sets fields that are saved but are no step of Undo, such as the display options."""
        self.swap_fields(fields)

    def select_vertex(self, vertex: int) -> None:
        """Selects one vertex and scrolls to it, unless it is outside the scope."""
        if self.study.scenario.listed[vertex]:
            self.select(Selection(frozenset({vertex})), reveal=True)

    def select(self, selection: Selection, *, reveal: bool = False) -> None:
        """Sets the selection, without any unlisted vertices. With `reveal`, views scroll to it."""
        listed = self.study.scenario.listed
        selection = replace(selection, vertices=_still_listed(selection.vertices, listed))
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()
        if reveal:
            self.reveal_requested.emit()


def changed_fields(before: Study, after: Study) -> dict[str, Any]:
    """Returns the fields of `after` that are other objects than in `before`, by name."""
    return {name: new for name, new in vars(after).items() if new is not vars(before)[name]}


def _with_valid_positions(study: Study) -> Study:
    """Returns the study with a usable position for each vertex, or with no positions at all."""
    positions = adapt_layout(study.network, study.positions)
    return study if positions is study.positions else replace(study, positions=positions)


def _still_listed(items: frozenset[int], listed: Bools) -> frozenset[int]:
    """Returns the items that the mask `listed` has an entry for, and marks as True."""
    return frozenset(item for item in items if item < len(listed) and listed[item])
