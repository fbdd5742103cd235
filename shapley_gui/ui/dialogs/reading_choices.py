"""The import dialog's list of plausible readings of an ambiguous table, and the result of each.

A reading, or `Choice`, is a sentence for the user and the `ReadOptions` that read the table that
way. Options without a `kind` read it as a table of people, which gives no network.
"""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QRadioButton, QWidget

from shapley_gui.formats.options import ReadOptions
from shapley_gui.formats.outcome import Choice
from shapley_gui.network import Network
from shapley_gui.notices import counted
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel, bold, plain_label

_TIES_SHOWN = 3
_MAX_NAME_LENGTH = 20


def describe_size(network: Network) -> str:
    """Returns a text such as "4 people, 5 ties"."""
    return f"{counted(network.size, 'person', 'people')}, {counted(len(network.ties), 'tie')}"


def ties_of(network: Network) -> list[tuple[str, str]]:
    """Returns the two names of each of the first ties.

    It returns one tie more than is shown, if there is one, so that `first_ties` adds its "…".
    """
    labels = network.labels
    return [(labels[one], labels[other]) for one, other in network.ties[: _TIES_SHOWN + 1].tolist()]


def first_ties(pairs: Sequence[tuple[str, str]]) -> str:
    """Returns a text such as "Ada – Bo; Ada – Cy; Bo – Cy; …"."""
    ties = [
        " – ".join(formatting.elide(end, _MAX_NAME_LENGTH) for end in tie)
        for tie in pairs[:_TIES_SHOWN]
    ]
    return "; ".join(ties + ["…"] * (len(pairs) > _TIES_SHOWN))


def describe_network(network: Network) -> str:
    """Returns a text such as "4 people, 5 ties: Ada – Bo; Ada – Cy; Bo – Cy; …"."""
    return f"{describe_size(network)}: {first_ties(ties_of(network))}".removesuffix(": ")


class _ChoiceRow(QWidget):
    """One reading: a radio button, with labels beside it since a button cannot wrap its text."""

    def __init__(self, choice: Choice) -> None:
        super().__init__()
        self.choice, self.button, self.outcome = choice, QRadioButton(), MutedLabel()
        self.button.setAccessibleName(choice.sentence)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(0)
        layout.addWidget(self.button, 0, 0)
        layout.addWidget(plain_label(choice.sentence, wraps=True), 0, 1)
        layout.addWidget(self.outcome, 1, 1)
        layout.setColumnStretch(1, 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Makes a click anywhere in the row a click on its radio button."""
        self.button.setFocus()
        self.button.click()


class ReadingChoices(QWidget):
    """The list of readings to pick from. It is hidden while there are none."""

    chosen = Signal(object)
    """Carries the `ReadOptions` of the reading that the user picked."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[_ChoiceRow] = []
        self._doubt = plain_label(wraps=True)
        self._buttons = QButtonGroup(self)
        self._buttons.idClicked.connect(lambda at: self.chosen.emit(self.rows[at].choice.options))
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 4)
        self._layout.setVerticalSpacing(4)
        self._layout.addWidget(bold(plain_label("How is this table meant?")), 0, 0)
        self._layout.addWidget(self._doubt, 1, 0)
        self.hide()

    def offer(self, choices: Sequence[Choice], doubt: str, current: ReadOptions) -> None:
        """Shows the choices, or hides the widget if there are none.

        `doubt` says why the table is ambiguous. The choice that matches the options `current`, if
        any, is checked.
        """
        if [row.choice for row in self.rows] != [*choices]:
            for row in self.rows:
                self._buttons.removeButton(row.button)
                row.hide()
                row.deleteLater()
            self.rows = [_ChoiceRow(choice) for choice in choices]
            for at, row in enumerate(self.rows):
                self._buttons.addButton(row.button, at)
                self._layout.addWidget(row, at + 2, 0)
        self._buttons.setExclusive(False)  # The user's own settings may match none.
        for row in self.rows:
            row.button.setChecked(row.choice.is_made_by(current))
        self._buttons.setExclusive(True)
        self._doubt.setText(doubt)
        self._doubt.setVisible(bool(doubt))
        self.setVisible(bool(choices))

    def show_outcomes(self, outcomes: Mapping[ReadOptions, str]) -> None:
        """Shows under each choice its text from `outcomes`, or "Reading…" while that is awaited."""
        for row in self.rows:
            text = outcomes.get(row.choice.options, "Reading…" if row.choice.options.kind else "")
            row.outcome.setText(text)
            row.outcome.setVisible(bool(text))
            row.button.setAccessibleDescription(text)
