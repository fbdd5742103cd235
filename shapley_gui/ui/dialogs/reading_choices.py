"""The import dialog's question: the plausible readings of a table, each with what it gives."""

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
_LONGEST_NAME = 20


def describe_size(network: Network) -> str:
    return f"{counted(network.size, 'person', 'people')}, {counted(len(network.ties), 'tie')}"


def ties_of(network: Network) -> list[tuple[str, str]]:
    """Returns the names in the first ties: those to show, and one more if there is one."""
    labels = network.labels
    return [(labels[one], labels[other]) for one, other in network.ties[: _TIES_SHOWN + 1].tolist()]


def first_ties(pairs: Sequence[tuple[str, str]]) -> str:
    """Returns a text such as "Ada – Bo; Ada – Cy; Bo – Cy; …"."""
    ties = [
        " – ".join(formatting.elide(end, _LONGEST_NAME) for end in tie)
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
        """Shows the choices and the reason for asking, and checks the one that `current` makes."""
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
        """Shows under each choice the text that `outcomes` has for its options."""
        for row in self.rows:
            text = outcomes.get(row.choice.options, "Reading…" if row.choice.options.kind else "")
            row.outcome.setText(text)
            row.outcome.setVisible(bool(text))
            row.button.setAccessibleDescription(text)
