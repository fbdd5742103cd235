"""Opens networks and projects, from files, pasted text or examples. A failure changes nothing.

A study is the content of the open document, and a project is a saved study. Its `opened` scenario
is the data as read, and `scenario` the data as edited. A vertex table has one row for each person.
It is not opened by itself, but added to a network.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from shapley_gui import log
from shapley_gui.errors import InputError, ShapleyError
from shapley_gui.formats.options import EXACT, GUESS_ALL, ReadOptions, Repeats
from shapley_gui.formats.reading import VertexTableOnly
from shapley_gui.formats.source import Source
from shapley_gui.network import Network
from shapley_gui.progress import Progress
from shapley_gui.study.difference import describe_unsaved_edits, has_same_records
from shapley_gui.study.files.examples import Example
from shapley_gui.study.files.opening import PASTED, UNTITLED, Origin, open_study
from shapley_gui.study.project.reading import read_project
from shapley_gui.study.study import Study
from shapley_gui.ui.commands.adding import Adder, is_decomposition
from shapley_gui.ui.commands.loading import NETWORK_FILES, Loader, with_caches_filled
from shapley_gui.ui.commands.saving import Saver
from shapley_gui.ui.dialogs.basics import Button, ask, choose_to_open
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.jobs import OnError
from shapley_gui.ui.state.recovery import Recovery

_Opened = tuple[Study, Origin | None]
"""A study, and how its network was read. A project or an example has no origin."""


@dataclass(frozen=True)
class _Opening:
    """What is to be opened, and how."""

    source: Source
    options: ReadOptions = GUESS_ALL
    path: Path | None = None
    later: Sequence[Path] = ()
    """Vertex tables and decompositions that were dropped with it."""
    is_again: bool = False
    """Whether this re-reads the open file with other import options."""


class Opener:
    """The commands that replace the open study. Each asks first if work would be lost."""

    def __init__(self, app: AppState, recovery: Recovery) -> None:
        self._app, self.saver, self._recovery = app, Saver(app), recovery
        self._document = app.document
        self._loader = Loader(app)
        self.adder = Adder(app, self._loader, lambda source: self._read(_Opening(source)))

    def choose_network(self) -> None:
        """Asks for a network or a project file, and opens it."""
        if path := choose_to_open(self._app, "Open", NETWORK_FILES):
            self.open_paths([path])

    def open_paths(self, paths: list[Path]) -> None:
        """Opens a file, or a network with its vertex tables and decomposition in any order."""
        self._open_first(sorted(paths, key=is_decomposition), [])

    def open_text(self, text: str) -> None:
        """Opens pasted text as a new network. Raises ShapleyError if it is blank."""
        if not text.strip():
            raise ShapleyError("The clipboard holds no text. Copy two columns of names first.")
        self._read(_Opening(Source.from_text(PASTED, text)))

    def open_clipboard(self) -> None:
        self.open_text(QGuiApplication.clipboard().text())

    def close(self) -> None:
        """Closes the document, if the user agrees to lose any unsaved work."""
        if self.saver.may_discard():
            self._app.messages.clear()
            self._document.open()

    def start_empty(self) -> None:
        """Opens an untitled network without people."""
        self._show_study((Study.of(UNTITLED, Network.numbered(0, [])), None))

    def open_example(self, example: Example) -> None:
        """Builds one of the bundled example networks in the background, and opens it."""
        self._loader.runner.run(lambda _: (example.study(), None), self._show_study)

    def reopen_with_options(self) -> None:
        """Asks for other import options, and reads the open file again with them."""
        self._ask_options(self._reopening())

    def keep_spellings_apart(self) -> None:
        """Reads the open file again, without merging the spellings of a telephone number."""
        again = self._reopening()
        self._read(replace(again, options=replace(again.options, telephones=EXACT)))

    def _reopening(self) -> _Opening:
        """Returns a request to read the open file again, with the import options that it had.

        The rule for combining repeated ties is the study's current one.
        """
        origin, rule = self._document.origin, self._document.study.scenario.repeats
        assert origin is not None
        options = replace(origin.options, repeats=None if rule is Repeats.LARGEST else rule)
        return _Opening(origin.source, options, is_again=True)

    def offer_recovery(self) -> bool:
        """Offers each autosaved copy that a crash left, until one is recovered.

        Returns whether one was.
        """
        for copy in self._recovery.abandoned():
            try:
                study = read_project(Source.from_path(copy))
            except InputError:
                continue  # A newer release may have left it, and can still read it.
            path = self._recovery.project_of(copy)
            answer = ask(
                self._app.window,
                f"Recover your unsaved work on {path.name if path else study.name}?",
                "Shapley GUI did not close properly, and kept a copy.",
                {Button.Yes: "&Recover", Button.Discard: "&Discard", Button.Cancel: "&Later"},
            )
            if answer == Button.Yes:
                self._document.open(study, path=path, is_unsaved=True)
                self._recovery.adopt(copy)
                return True
            if answer == Button.Discard:
                self._recovery.discard(copy)
        return False

    def _open_first(self, untried: list[Path], vertex_tables: list[Path]) -> None:
        """Opens the first of `untried` that holds a network, and adds the other files to it.

        `vertex_tables` are the files already tried, which proved to be such tables. If no file
        holds a network, all are added to the open study. Decompositions must come last in
        `untried`.
        """
        path, *rest = untried
        if is_decomposition(path):
            self.adder.add_each([*vertex_tables, *untried] if self._document.is_open else untried)
            return

        def read(source: Source) -> None:
            opening = _Opening(source, GUESS_ALL, path, (*vertex_tables, *rest))
            self._read(opening, partial(on_error, opening))

        def on_error(opening: _Opening, error: Exception) -> None:
            """For a vertex table, tries the next file or adds it to the study. Else reports."""
            if isinstance(error, VertexTableOnly) and rest:
                self._open_first(rest, [*vertex_tables, path])
            elif isinstance(error, VertexTableOnly) and self._document.is_open:
                self.adder.add_each([*vertex_tables, path])
            else:
                self._report(opening, error)

        self._loader.load(path, read)

    def _read(self, opening: _Opening, on_error: OnError | None = None) -> None:
        """Builds the study in the background, and shows it.

        Errors go to `on_error`, or to `_report`.
        """

        def work(progress: Progress) -> _Opened:
            study, origin = open_study(opening.source, opening.options, progress)
            return with_caches_filled(study), origin

        show = partial(self._show_study, path=opening.path, later=opening.later)
        on_result = self._show_reread_study if opening.is_again else show
        self._loader.runner.run(work, on_result, on_error or partial(self._report, opening))

    def _show_reread_study(self, opened: _Opened) -> None:
        """Applies the result of reading the open file again.

        If the records came out the same, keeps the edits and takes only the new origin, rule for
        repeats and date order. Otherwise replaces the study, after warning of the edits that are
        lost.
        """
        now, new = self._document.study, opened[0].scenario
        if has_same_records(now.opened, new):
            self._document.origin = opened[1]
            date_order = new.date_order or now.scenario.date_order
            with self._app.messages.reporting():
                edits.set_rules(self._document, new.repeats, date_order)
        else:
            lost = describe_unsaved_edits(now)
            self._show_study(
                opened, loss=lost and f"Reading the file anew drops these edits. {lost}"
            )

    def _show_study(
        self, opened: _Opened, path: Path | None = None, later: Sequence[Path] = (), loss: str = ""
    ) -> None:
        """Makes a study the document, if the user agrees, and then adds the files `later`.

        `path` goes into the recent files and, for a project, becomes the file to save to. `loss` is
        a sentence for the confirmation, about edits that the user may not expect to lose.
        """
        study, origin = opened
        had_unsaved_work = self._document.has_unsaved_work
        if not self.saver.may_discard(loss):
            return
        was_just_saved = had_unsaved_work and not self._document.has_unsaved_work
        if was_just_saved and path is not None and _same_file(path, self._document.path):
            return  # The user just saved over this file, so what was read from it is stale.
        self._app.messages.clear()
        is_pasted = origin is not None and origin.source.name == PASTED
        self._document.open(study, origin, path if origin is None else None, is_unsaved=is_pasted)
        kind = "project or example" if origin is None else origin.reading.format
        log.record(f"opened {kind}", vertices=study.network.size, ties=len(study.network.ties))
        if path is not None:
            self._app.settings.remember_file(path)
        self.adder.add_each(later)

    def _report(self, opening: _Opening, error: Exception) -> None:
        """Shows why opening failed, and offers the import dialog if other options might help."""
        self._loader.report(error, partial(self._ask_options, opening))

    def _ask_options(self, opening: _Opening) -> None:
        """Shows the import dialog, and reads the source with the options chosen there."""
        attach = self.adder.attach if self._document.is_open and not opening.is_again else None
        if chosen := self._loader.ask_options(opening.source, opening.options, None, attach):
            self._read(replace(opening, options=chosen))


def _same_file(one: Path, other: Path | None) -> bool:
    return other is not None and one.resolve() == other.resolve()
