"""The dialogs that add people and ties, and rename someone.

A scenario is the network with the user's edits. A record is one row of data about two people, and a
tie combines the records of a pair. The scope is a query that limits what is analysed; the "listed"
people are those within it. A dialog's `apply` is called on OK; if it raises ShapleyError, the
dialog shows the message and stays open.
"""

from collections import Counter

from PySide6.QtWidgets import QDialogButtonBox, QLineEdit

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.names import fold_case
from shapley_gui.notices import listing
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.scope.scoping import OUTSIDE_THE_SCOPE
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel, name_completer, plain_label
from shapley_gui.ui.dialogs.basics import FormDialog
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState

_MAX_FIELDS = 6
"""How many of the records' columns get a field in Add a tie, which must fit a small screen."""


class _AddingDialog(FormDialog):
    """A form with an "Add another" button, which applies the entry and stays open for the next."""

    def __init__(self, app: AppState, title: str) -> None:
        super().__init__(app, title)
        another = self.buttons.addButton("Add a&nother", QDialogButtonBox.ButtonRole.ApplyRole)
        another.setToolTip("Add this one, and keep the dialog open for the next")
        another.clicked.connect(self._add_another)

    def clear_form(self) -> None:
        """Empties the form for the next entry."""

    def _add_another(self) -> None:
        if self.try_to_apply():
            self.clear_form()


class AddPersonDialog(_AddingDialog):
    """Adds a person with a name and a weight, and no ties."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, "Add a person")
        self.name, self.weight = QLineEdit(), QLineEdit("1")
        self.form.addRow("Na&me", self.name)
        self.form.addRow("&Weight", self.weight)
        self.name.setFocus()

    def apply(self) -> None:
        """Adds the person, and warns if the scope hides them."""
        edits.add_person(
            self.document, self.name.text(), formatting.parse_weight(self.weight.text())
        )
        if not self.document.study.scenario.listed[-1]:
            self.app.messages.report(ShapleyError(f"The name was added. {OUTSIDE_THE_SCOPE}"))

    def clear_form(self) -> None:
        self.name.clear()
        self.name.setFocus()


class AddTieDialog(_AddingDialog):
    """Adds a record between two people, who are named by typing. An unknown name adds a person."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, "Add a tie")
        self.ends, self.strength = (QLineEdit(), QLineEdit()), QLineEdit("1")
        self.hint = MutedLabel(lines=2)
        for end, label in zip(self.ends, ("&Between", "&And"), strict=True):
            end.setPlaceholderText("A name from the network, or a new one")
            end.textChanged.connect(self._show_new_names)
            self.form.addRow(label, end)
        self.form.addRow("&Strength", self.strength)
        columns = list(app.document.study.scenario.records.columns)[:_MAX_FIELDS]
        self.cells = {title: QLineEdit() for title in columns or ("Type", "Date")}
        for title, cell in self.cells.items():
            cell.setPlaceholderText("Optional")
            self.form.addRow(plain_label(formatting.elide(title, 24)), cell)
            cell.setAccessibleName(title)
        self.form.addRow(self.hint)
        self._index_names()
        # Up to two selected people fill in the names, and the next field gets the focus.
        chosen = sorted(app.document.selection.vertices)[:2]
        for end, vertex in zip(self.ends, chosen, strict=False):
            end.setText(self._names[vertex])
        (*self.ends, self.strength)[len(chosen)].setFocus()

    def apply(self) -> None:
        """Adds the record and any new people, and warns if the scope hides the record."""
        one, other = (self._vertex_or_new_name(end.text()) for end in self.ends)
        if fold_case(self.ends[0].text()) == fold_case(self.ends[1].text()) != "":
            raise ShapleyError("A tie needs two different people.")
        cells = {title: cell.text().strip() for title, cell in self.cells.items()}
        before = len(self.document.study.scenario.records)
        strength = formatting.parse_strength(self.strength.text())
        edits.add_tie(self.document, one, other, strength, cells)
        if not self.document.study.scenario.in_scope.records[before:].all():
            self.app.messages.report(ShapleyError(f"The record was added. {OUTSIDE_THE_SCOPE}"))

    def clear_form(self) -> None:
        """Clears both names and updates their completers. The other fields keep their text."""
        self._index_names()
        for end in self.ends:
            end.clear()
        self.ends[0].setFocus()

    def _index_names(self) -> None:
        """Rebuilds the map from case-folded names to vertices, and the name fields' completers.

        The name of an alias maps to its owner: the person that it was merged into.
        """
        scenario = self.document.study.scenario
        self._names = distinct_names(scenario)
        self._vertex_by_name = {
            fold_case(scenario.people.labels[alias]): owner
            for alias, owner in scenario.people.merged.items()
            if scenario.people.exists[owner]
        } | {fold_case(name): vertex for vertex, name in self._names.items()}
        for end in self.ends:
            end.setCompleter(name_completer(list(self._names.values()), end))

    def _vertex_or_new_name(self, text: str) -> int | str:
        """Returns the vertex that a typed name stands for, or the text if it names nobody."""
        return self._vertex_by_name.get(fold_case(text), text)

    def _show_new_names(self) -> None:
        """Shows which typed names are new, so that a typo does not add a person unnoticed."""
        people = [self._vertex_or_new_name(end.text().strip()) for end in self.ends]
        new = [f"“{formatting.elide(name)}”" for name in people if isinstance(name, str) and name]
        is_or_are = "is" if len(new) == 1 else "are"
        self.hint.setText(f"{listing(new)} {is_or_are} new, and will be added." if new else "")


class RenameDialog(FormDialog):
    """Renames the selected person."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, "Rename")
        self._vertex = min(app.document.selection.vertices)
        self.name = QLineEdit(app.document.study.network.labels[self._vertex])
        self.name.selectAll()
        self.form.addRow("&Name", self.name)
        self.name.setFocus()

    def apply(self) -> None:
        edits.rename(self.document, self._vertex, self.name.text())


def distinct_names(scenario: Scenario) -> dict[int, str]:
    """Returns each person's name by vertex, ignoring the scope.

    A shared name gets " [id]" added.
    """
    people = scenario.people
    names = {vertex: name for vertex, name in enumerate(people.labels) if people.exists[vertex]}
    uses = Counter(map(fold_case, names.values()))
    return {
        vertex: name if uses[fold_case(name)] == 1 else f"{name} [{people.ids[vertex]}]"
        for vertex, name in names.items()
    }
