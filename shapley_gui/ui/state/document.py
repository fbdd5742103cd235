"""The open study, its undo stack and the one selection. Views listen here, not to each other."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from shapley_gui.drawing.incremental_layout import adapt_layout
from shapley_gui.network import Bools, Network
from shapley_gui.study.opening import Origin
from shapley_gui.study.study import Study

_NO_STUDY = Study.of("", Network.numbered(0, []))


@dataclass(frozen=True)
class Selection:
    """People, or ties and records, or one node of the tree picture."""

    vertices: frozenset[int] = frozenset()
    ties: frozenset[int] = frozenset()
    node: int | None = None
    is_cut: bool = False
    """The pictures show the pieces that would be left without these vertices."""
    records: frozenset[int] = frozenset()


class _Edit(QUndoCommand):
    """Swaps some fields of the study, so that a layout which arrives later is left alone."""

    def __init__(self, document: "Document", text: str, fields: dict[str, Any], needs_saving: bool):
        super().__init__(text.replace("\n", " "))
        self.needs_saving = needs_saving
        self._document = document
        self._fields = fields

    def redo(self) -> None:
        self._fields = self._document.swap_fields(self._fields)

    def undo(self) -> None:
        self.redo()


class Document(QObject):
    opened = Signal()
    changed = Signal()
    selection_changed = Signal()
    reveal_requested = Signal()
    saved_state_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.study = _NO_STUDY
        self.origin: Origin | None = None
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
        return self.study.name if self.path is None else self.path.name

    @property
    def has_unsaved_work(self) -> bool:
        clean, index = self.undo_stack.cleanIndex(), self.undo_stack.index()
        if clean < 0:
            return True
        steps = (self.undo_stack.command(at) for at in range(min(clean, index), max(clean, index)))
        return any(isinstance(step, _Edit) and step.needs_saving for step in steps)

    def open(
        self,
        study: Study = _NO_STUDY,
        origin: Origin | None = None,
        path: Path | None = None,
        *,
        is_unsaved: bool = False,
    ) -> None:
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
        self.path = path
        self.undo_stack.setClean()
        self.saved_state_changed.emit()

    def edit(self, text: str, study: Study, *, needs_saving: bool = True) -> None:
        """Go to `study`, undoably. Merely looking at things another way is no work to lose."""
        before = vars(self.study)
        fields = {name: new for name, new in vars(study).items() if new is not before[name]}
        if fields:
            self.undo_stack.push(_Edit(self, text, fields, needs_saving))

    def swap_fields(self, fields: dict[str, Any]) -> dict[str, Any]:
        """Set fields of the study, and return what they were."""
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
        """Set what is saved with the project but is no step of Undo: a first layout, the looks."""
        self.swap_fields(fields)

    def select_vertex(self, vertex: int) -> None:
        if self.study.scenario.listed[vertex]:
            self.select(Selection(frozenset({vertex})), reveal=True)

    def select(self, selection: Selection, *, reveal: bool = False) -> None:
        listed = self.study.scenario.listed
        selection = replace(selection, vertices=_still_listed(selection.vertices, listed))
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()
        if reveal:
            self.reveal_requested.emit()


def _with_valid_positions(study: Study) -> Study:
    """The document's positions are None, or else usable and one for each vertex."""
    positions = adapt_layout(study.network, study.positions)
    return study if positions is study.positions else replace(study, positions=positions)


def _still_listed(items: frozenset[int], listed: Bools) -> frozenset[int]:
    return frozenset(item for item in items if item < len(listed) and listed[item])
