"""The dialogs that merge aliases into one person: those selected, or all who share a value.

A person is a vertex index, and a scenario is the network with the user's edits. A dialog's `apply`
is called on OK; if it raises ShapleyError, the dialog shows the message and stays open.
"""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem

from shapley_gui.errors import ShapleyError
from shapley_gui.notices import bidi_isolated, listing
from shapley_gui.study.edits.merging import columns_to_merge_by, merge, sharing_a_value
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import ChoiceBox, MutedLabel, accessible
from shapley_gui.ui.dialogs.basics import FormButton, FormDialog
from shapley_gui.ui.dialogs.people import distinct_names
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState


class MergeByValueDialog(FormDialog):
    """Lists the people who share a value in a column, and merges the groups that are ticked."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, "Merge those who share a value")
        self._scenario = app.document.study.scenario
        self._groups: dict[str, list[int]] = {}
        """The people who share each value, in the order of the list."""
        titles = columns_to_merge_by(self._scenario)
        self.column = ChoiceBox({title: formatting.elide(title) for title in titles})
        self.list, self.hint = accessible(QListWidget(), "Proposed mergers"), MutedLabel()
        self.form.addRow("The &same", self.column)
        self.form.addRow(self.list)
        self.form.addRow(self.hint)
        self._merge_button = self.buttons.button(FormButton.Ok)
        self._merge_button.setText("&Merge")
        self.column.currentIndexChanged.connect(self._list_groups)
        self.setMinimumWidth(480)
        self._list_groups()

    def _list_groups(self) -> None:
        """Lists one ticked line for each value of the chosen column that several people share."""
        people = self._scenario.people
        self._groups = sharing_a_value(self._scenario, self.column.value)
        self.list.clear()
        for value, group in self._groups.items():
            # A person whose name is the shared value is listed by id, to tell them apart.
            names = [
                people.ids[at] if people.labels[at] == value else people.labels[at] for at in group
            ]
            text = f"{bidi_isolated(formatting.elide(value))}: {listing(names)}"
            QListWidgetItem(text, self.list).setCheckState(Qt.CheckState.Checked)
        self._merge_button.setEnabled(bool(self._groups))
        self.hint.setText(
            "Each ticked line becomes one person, who can be split again. Untick those who only "
            "happen to share it."
            if self._groups
            else "No two people share a value in this column."
        )

    def apply(self) -> None:
        """Merges each ticked group into one person, as one undoable edit."""
        ticked = {
            value: group
            for row, (value, group) in enumerate(self._groups.items())
            if self.list.item(row).checkState() == Qt.CheckState.Checked
        }
        if not ticked:
            raise ShapleyError("Tick at least one line.")
        edits.merge_each(self.document, ticked)
        self.app.messages.confirm(f"Merged {listing(list(ticked), 3)}.")


class MergeDialog(FormDialog):
    """Merges the selected people, under the name and the weight that the user chooses.

    The defaults are the name of the person with the most ties, and the largest of their weights.
    """

    def __init__(self, app: AppState) -> None:
        super().__init__(app, "Merge into one person")
        scenario = app.document.study.scenario
        degrees, names = scenario.active.degrees, distinct_names(scenario)
        self._people = sorted(app.document.selection.vertices, key=lambda each: -degrees[each])
        self.kept = ChoiceBox({each: formatting.elide(names[each], 60) for each in self._people})
        self.weight = QLineEdit(
            formatting.full_number(scenario.network.weights[self._people].max())
        )
        self.outcome = MutedLabel(lines=5)
        self.form.addRow("&Keep the name", self.kept)
        self.form.addRow("&Weight", self.weight)
        self.form.addRow(self.outcome)
        self.kept.currentIndexChanged.connect(self._show_outcome)
        self.weight.textChanged.connect(self._show_outcome)
        self._show_outcome()

    def apply(self) -> None:
        edits.merge_selected(self.document, *self._choices())

    def _choices(self) -> tuple[int, float]:
        """Returns the vertex whose name is kept, and the weight. May raise ShapleyError."""
        return self.kept.value, formatting.parse_weight(self.weight.text())

    def _show_outcome(self) -> None:
        """Shows what the merger would do, or why it cannot be done. The document is not changed."""
        try:
            account = merge(self.document.study.scenario, self._people, *self._choices()).account
            self.outcome.setText(f"The outcome: {account}")
        except ShapleyError as error:
            self.outcome.setText(str(error))
