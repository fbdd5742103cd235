"""The import dialog: shows a table with the guessed options, and the network they would give.

Options are keyed by the name of their field of `ReadOptions`, in which None means "guess". A role
is an option that names a column (by its 1-based number, as a string), such as "source" and "target"
for the two ends of a tie. "kind" is the table's layout: edge list, matrix and so on; a table of
people has none. `LISTS` are the kinds whose columns hold ends. A reading is one plausible
interpretation of an ambiguous table. Every change reads the file again in a background job.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QPlainTextEdit,
    QScrollArea,
    QWidget,
)

from shapley_gui.errors import InputError
from shapley_gui.formats.options import LISTS, MEANING_OPTIONS, NO_COLUMN, ReadOptions, TableKind
from shapley_gui.formats.preview import TablePreview
from shapley_gui.formats.source import Source
from shapley_gui.network import Network
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel, bold, hbox, plain_label, vbox
from shapley_gui.ui.dialogs.basics import error_label
from shapley_gui.ui.dialogs.import_form import ImportForm, title_of
from shapley_gui.ui.dialogs.import_job import ChoiceResult, ImportResult, preview_import
from shapley_gui.ui.dialogs.preview_grid import PreviewGrid
from shapley_gui.ui.dialogs.reading_choices import ReadingChoices, first_ties, ties_of
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.messages import error_message

Attach = Callable[[Source, ReadOptions], None]
"""A callback that adds a table of people's weights and attributes to the open network."""
_NO_TIES = "No network. Open one first, and then attach this table to it."
_SIZE = QSize(940, 620)
_WINDOW_FRAME = QSize(16, 48)
"""Room on the screen for the window's own border and title."""
_ENDS = ("source", "target")
_ROLES_OF_TIES, _ROLES_OF_PEOPLE = (*_ENDS, "strength", "date"), ("id_column", "weight_column")
_COLUMN_CHOICES = (*_ROLES_OF_TIES, "within", *_ROLES_OF_PEOPLE)
_RESHAPING_OPTIONS = ("sheet", "separator", "header_row", "kind")
"""The options whose change invalidates the choice of columns."""
_UNASSIGNED_VALUES = {"strength": NO_COLUMN, "weight_column": NO_COLUMN}
"""What a role becomes when it loses its column. Any other becomes None, and is guessed."""


class ImportDialog(QDialog):
    """Lets the user choose how a file is read. Once accepted, `options` holds the choices.

    The file is a network or, with `attach_to`, a table of people for that network. If a file opened
    as a network turns out to be a table of people, the dialog can pass it to `attach` instead.
    """

    def __init__(
        self,
        app: AppState,
        source: Source,
        options: ReadOptions,
        attach_to: Network | None,
        attach: Attach | None = None,
    ) -> None:
        super().__init__(app.window)
        self.setWindowTitle(f"Import {formatting.elide(source.name, 60)}")
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - _WINDOW_FRAME))
        self.options = self._chosen = options
        """`_chosen` has only what the user set, and `options` has the guesses too."""
        self._is_kind_chosen = options.kind is not None  # By the user, and not by a guess.
        self._preview_import = partial(preview_import, source, attach_to)
        self._attach = attach and partial(attach, source)
        self._is_for_people = attach_to is not None
        self._runner = app.jobs.new_runner()
        self._preview: TablePreview | None = None
        self._choice_results: dict[ReadOptions, str] = {}
        self._form = ImportForm(is_for_people=self._is_for_people)
        self._form.chosen.connect(self._choose)
        self.controls = self._form.controls
        self.question = ReadingChoices()
        self.question.chosen.connect(self._choose_reading)
        roles = _ROLES_OF_PEOPLE if self._is_for_people else _ROLES_OF_TIES
        self.grid = PreviewGrid({name: title_of(name) for name in roles})
        self.grid.role_chosen.connect(self._give_role)
        self.grid.role_cleared.connect(self._clear_role)
        self._hint = MutedLabel("Click a column's heading to say what it holds.")
        self._hint.hide()
        self.ties = plain_label(wraps=True)
        self.summary, self.problem = bold(plain_label()), error_label()
        self._notices = QPlainTextEdit(readOnly=True)
        self._notices.setAccessibleName("Notices")
        self._notices.setFixedHeight(4 * self.fontMetrics().height())
        self._build_layout()
        self.finished.connect(self._runner.cancel)
        self._refresh()

    def _build_layout(self) -> None:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        buttons.accepted.connect(self._finish)
        buttons.rejected.connect(self.reject)
        # On a small screen the middle scrolls, and the count and the buttons stay in sight.
        middle = QScrollArea(widgetResizable=True)
        middle.setFrameShape(QFrame.Shape.NoFrame)
        middle.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        middle.setWidget(page := QWidget())
        parts = QGridLayout(page)
        parts.setContentsMargins(0, 0, 0, 0)
        parts.addWidget(self.question, 0, 0, 1, 2)
        parts.addLayout(self._form, 1, 0, 4, 1)
        for row, part in enumerate((self._hint, self.grid, self.ties, self._notices), 1):
            parts.addWidget(part, row, 1)
        parts.setColumnStretch(1, 1)
        parts.setRowStretch(2, 1)
        parts.setColumnMinimumWidth(0, 310)
        bottom = hbox(self.summary, buttons, stretch=self.summary)
        self.setLayout(vbox(middle, self.problem, bottom, stretch=middle))

    @property
    def _holds_no_ties(self) -> bool:
        """Whether a file that was opened as a network is now taken for a table of people."""
        return not self._is_for_people and self._preview is not None and not self.options.kind

    def _finish(self) -> None:
        """Accepts the dialog or, for a table of people, rejects it and calls `attach`."""
        if self._holds_no_ties and self._attach:
            self.reject()
            self._attach(replace(self.options, id_column=None, weight_column=None))
        else:
            self.accept()

    def _choose(self, name: str, value: Any) -> None:
        """Sets one option, resets those that depend on it, and reads the file again."""
        if name == "kind" and value is None:
            self._choose_reading(ReadOptions())
            return
        self._is_kind_chosen |= name == "kind"
        if name in _RESHAPING_OPTIONS:  # The columns mean something else now, so guess anew.
            self._update_chosen(**dict.fromkeys((*_COLUMN_CHOICES, "project", "relation")))
        elif name in _COLUMN_CHOICES:
            self._adopt_guessed_roles()
        if name in ("network", "strength"):
            self._update_chosen(relation=None)
        self._update_chosen(**{name: value})
        self._refresh()

    def _update_chosen(self, **options: Any) -> None:
        """Sets these fields of the user's chosen options, without reading the file again."""
        self._chosen = replace(self._chosen, **options)

    def _adopt_guessed_roles(self) -> None:
        """Copies the guessed roles and kind into `_chosen`, so that changing one keeps the rest."""
        self._update_chosen(
            **{each: getattr(self.options, each) for each in (*_COLUMN_CHOICES, "kind")}
        )

    def _give_role(self, name: str, column: str) -> None:
        """Assigns the role `name` to a column, and reads the file again.

        The column loses any role that it had. If both roles are ends, they swap columns instead.
        """
        self._adopt_guessed_roles()
        before = self._chosen
        for other in _COLUMN_CHOICES:
            if getattr(before, other) == column:
                swaps = name in _ENDS and other in _ENDS
                self._update_chosen(
                    **{other: getattr(before, name) if swaps else _UNASSIGNED_VALUES.get(other)}
                )
        if not self._is_for_people:
            self._update_chosen(relation=None, id_column=None, weight_column=None)
            if before.kind not in LISTS or (name in _ENDS and not self._is_kind_chosen):
                # The kind was guessed for other ends. With new ends it is guessed again, not set to
                # EDGES, since their cells may hold lists of names.
                kind = None if name in _ENDS else TableKind.EDGES
                self._update_chosen(kind=kind, within=None, project=None)
        self._update_chosen(**{name: column})
        self._refresh()

    def _clear_role(self, name: str) -> None:
        """Unassigns an optional role (date, strength or weight), and reads the file again."""
        if name in ("date", *_UNASSIGNED_VALUES):  # The other roles are required.
            self._choose(name, _UNASSIGNED_VALUES.get(name))

    def _choose_reading(self, options: ReadOptions) -> None:
        """Adopts the kind and the roles in `options`, and reads the file again.

        Options without a kind mean a table of people: the current preview is then shown as one, and
        nothing is read.
        """
        meaning = {name: getattr(options, name) for name in MEANING_OPTIONS}
        self._is_kind_chosen = False
        if options.kind is None and self._preview is not None:
            self._runner.cancel()
            shown = replace(self._preview.options, date=None, **meaning)
            self._show_result(replace(self._preview, options=shown, partners=()))
        else:
            self._update_chosen(relation=None, **meaning)
            self._refresh()

    def _refresh(self) -> None:
        """Starts the job that reads the file with the chosen options, and disables Import."""
        self.options = self._chosen
        self.import_button.setText("Import")
        self.import_button.setEnabled(False)
        self.summary.setText("Reading…")
        self.problem.hide()
        self._show_first_ties()
        work = partial(self._preview_import, self._chosen, frozenset(self._choice_results))
        self._runner.run(work, self._show_result, self._show_error)

    def _show_first_ties(self) -> None:
        """Shows the first ties from the preview's rows, long before a large file is read."""
        preview, options = self._preview, self.options
        is_edge_list = options.kind in (None, TableKind.EDGES) and preview is not None
        pairs = preview.pairs(options.source, options.target) if preview and is_edge_list else []
        self.ties.setText(f"First ties: {first_ties(pairs)}" if pairs else "")

    def _show_result(self, result: TablePreview | ChoiceResult | ImportResult) -> None:
        """Shows whatever the job has just yielded."""
        if isinstance(result, ChoiceResult):
            self._choice_results[result.options] = result.text
            self.question.show_outcomes(self._choice_results)
        elif isinstance(result, TablePreview):
            self._show_table(result)
        else:
            self._show_outcome(result)

    def _show_table(self, preview: TablePreview) -> None:
        """Shows the preview: the readings to choose from, if any, the options, and the rows.

        For a table of people that was opened as a network, Import becomes Attach or is disabled.
        """
        self._preview, self.options = preview, preview.options
        self.question.offer(preview.choices, preview.doubt, preview.options)
        self.question.show_outcomes(self._choice_results)
        self._form.show_table(preview)
        used = [name for name in _COLUMN_CHOICES if self._form.offers(name)]
        roles = {getattr(preview.options, name): title_of(name) for name in used}
        # `partners` are all the columns that are read as targets.
        self.grid.show_preview(preview, roles | dict.fromkeys(preview.partners, title_of("target")))
        self._hint.show()
        self._show_first_ties()
        if self._holds_no_ties:
            self._show_problem(_NO_TIES)
            self.problem.setVisible(self._attach is None)
            self.summary.setText("A table of people, without ties")
            self.import_button.setText("Attach" if self._attach else "Import")
            self.import_button.setEnabled(self._attach is not None)

    def _show_outcome(self, outcome: ImportResult) -> None:
        """Shows the size, the first ties and the notices, and enables Import."""
        if (reading := outcome.reading) is not None:
            self._form.show_file(reading, self.options)
            if not reading.is_table:
                self.grid.show_network(reading.network)
            elif pairs := ties_of(reading.network):
                self.ties.setText(f"First ties: {first_ties(pairs)}")
        self.summary.setText(outcome.summary)
        self._notices.setPlainText("\n".join(notice.text for notice in outcome.notices))
        self._notices.setVisible(bool(outcome.notices))
        self.import_button.setEnabled(True)

    def _show_error(self, error: Exception) -> None:
        """Shows the job's error. For bad input, also offers options that may make it readable."""
        self._show_problem(error_message(error))
        if isinstance(error, InputError):
            self._form.show_unreadable(self.options)

    def _show_problem(self, text: str) -> None:
        """Shows why the file cannot be read this way, and disables Import."""
        self.import_button.setEnabled(False)
        self.summary.setText("Cannot be read this way")
        self.ties.clear()
        self._notices.hide()
        self.problem.setText(text)
        self.problem.show()
