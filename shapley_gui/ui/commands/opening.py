"""Opens networks and projects. A failure changes nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from shapley_gui import log
from shapley_gui.errors import InputError, ShapleyError
from shapley_gui.formats.options import EXACT, GUESS_ALL, ReadOptions, Repeats
from shapley_gui.formats.reading import VertexTableOnly
from shapley_gui.formats.source import Source
from shapley_gui.network import Network
from shapley_gui.progress import Progress
from shapley_gui.study.difference import has_same_records, lost_by_reading_anew
from shapley_gui.study.examples import Example
from shapley_gui.study.opening import (
    PASTED,
    UNTITLED,
    Origin,
    open_study,
)
from shapley_gui.study.project.reading import read_project
from shapley_gui.study.study import Study
from shapley_gui.ui.commands.adding import Adder, is_decomposition
from shapley_gui.ui.commands.loading import NETWORK_FILES, Loader, with_caches_filled
from shapley_gui.ui.commands.saving import Saver
from shapley_gui.ui.dialogs.basics import Button, ask, choose_to_open
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.recovery import Recovery


@dataclass(frozen=True)
class _Opening:
    source: Source
    options: ReadOptions = GUESS_ALL
    path: Path | None = None
    later: Sequence[Path] = ()
    """Vertex tables and decompositions that were dropped with it."""
    is_again: bool = False
    """Whether this is the open file, with other choices."""


class Opener:
    def __init__(self, app: AppState, saver: Saver, recovery: Recovery) -> None:
        self._app, self._saver, self._recovery = app, saver, recovery
        self._document = app.document
        self._loader = Loader(app)
        self.adder = Adder(app, self._loader, lambda source: self._read(_Opening(source)))

    def choose_network(self) -> None:
        if path := choose_to_open(self._app, "Open", [NETWORK_FILES]):
            self.open_paths([path])

    def open_paths(self, paths: list[Path]) -> None:
        """Several are a network with its vertex table or decomposition, in any order."""
        self._open_first(sorted(paths, key=is_decomposition), [])

    def open_text(self, text: str) -> None:
        if not text.strip():
            raise ShapleyError("The clipboard holds no text. Copy two columns of names first.")
        self._read(_Opening(Source.from_text(PASTED, text)))

    def start_empty(self) -> None:
        self._show_study(None, (), (Study.of(UNTITLED, Network.numbered(0, [])), None))

    def open_example(self, example: Example) -> None:
        self._loader.runner.run(
            lambda _: (example.study(), None), partial(self._show_study, None, ())
        )

    def reopen_with_options(self) -> None:
        self._ask_options(self._again())

    def keep_spellings_apart(self) -> None:
        again = self._again()
        self._read(replace(again, options=replace(again.options, telephones=EXACT)))

    def _again(self) -> _Opening:
        origin, rule = self._document.origin, self._document.study.scenario.repeats
        assert origin is not None
        options = replace(origin.options, repeats=None if rule is Repeats.LARGEST else rule)
        return _Opening(origin.source, options, is_again=True)

    def offer_recovery(self) -> bool:
        """Whether work that a crash left behind was opened."""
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
        path, *rest = untried
        if is_decomposition(path):
            self.adder.add_each([*vertex_tables, *untried] if self._document.is_open else untried)
            return

        def read(source: Source) -> None:
            def on_error(error: Exception) -> None:
                if isinstance(error, VertexTableOnly) and (rest or self._document.is_open):
                    tables = [*vertex_tables, path]
                    if rest:
                        self._open_first(rest, tables)
                    else:
                        self.adder.add_each(tables)
                else:
                    self._cannot_read(opening, error)

            opening = _Opening(source, GUESS_ALL, path, (*vertex_tables, *rest))
            self._read(opening, on_error)

        self._loader.load(path, read)

    def _read(self, opening: _Opening, on_error: Callable[[Exception], None] | None = None) -> None:
        def work(progress: Progress) -> tuple[Study, Origin | None]:
            study, origin = open_study(opening.source, opening.options, progress)
            return with_caches_filled(study), origin

        arrive = (
            self._show_reread_study
            if opening.is_again
            else partial(self._show_study, opening.path, opening.later)
        )
        self._loader.runner.run(work, arrive, on_error or partial(self._cannot_read, opening))

    def _show_reread_study(self, opened: tuple[Study, Origin | None]) -> None:
        """Keeps every edit if the records came out the same, and otherwise says which are lost."""
        now, new = self._document.study, opened[0].scenario
        if has_same_records(now.opened, new):
            self._document.origin = opened[1]
            with self._app.messages.reporting():
                edits.set_rules(
                    self._document, new.repeats, new.date_order or now.scenario.date_order
                )
        else:
            lost = lost_by_reading_anew(now)
            self._show_study(
                None, (), opened, lost and f"Reading the file anew drops these edits. {lost}"
            )

    def _show_study(
        self,
        path: Path | None,
        later: Sequence[Path],
        opened: tuple[Study, Origin | None],
        loss: str = "",
    ) -> None:
        study, origin = opened
        had_unsaved_work = self._document.has_unsaved_work
        if not self._saver.may_discard(loss):
            return
        was_just_saved = had_unsaved_work and not self._document.has_unsaved_work
        if was_just_saved and path is not None and _same_file(path, self._document.path):
            return  # What was read is older than what is open.
        self._app.messages.clear()
        is_pasted = origin is not None and origin.source.name == PASTED
        self._document.open(study, origin, path if origin is None else None, is_unsaved=is_pasted)
        kind = "project or example" if origin is None else origin.reading.format
        log.record(f"opened {kind}", vertices=study.network.size, ties=len(study.network.ties))
        if path is not None:
            self._app.settings.remember_file(path)
        self.adder.add_each(later)

    def _cannot_read(self, opening: _Opening, error: Exception) -> None:
        self._loader.report(error, partial(self._ask_options, opening))

    def _ask_options(self, opening: _Opening) -> None:
        attach = self.adder.attach if self._document.is_open and not opening.is_again else None
        if chosen := self._loader.ask_options(opening.source, opening.options, None, attach):
            self._read(replace(opening, options=chosen))


def _same_file(one: Path, other: Path | None) -> bool:
    return other is not None and one.resolve() == other.resolve()
