"""Adds a vertex table, more ties or a decomposition. A failure changes nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from shapley_gui.errors import InputError, ShapleyError
from shapley_gui.formats.options import GUESS_ALL, ReadOptions
from shapley_gui.formats.reading import UnclearTable
from shapley_gui.formats.source import Source
from shapley_gui.notices import Topic
from shapley_gui.progress import Progress
from shapley_gui.study.opening import (
    PASTED,
    identifiers,
    options_for_pasted_ties,
    with_decomposition,
    with_more_ties,
    with_vertex_table,
    without_vertex_table,
)
from shapley_gui.study.study import Study
from shapley_gui.ui.commands.loading import NETWORK_FILES, TABLE_FILES, Loader, with_caches_filled
from shapley_gui.ui.dialogs.basics import choose_to_open
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.messages import Remedy


@dataclass(frozen=True)
class _TiesAdded:
    source: Source
    options: ReadOptions
    before: Study
    after: Study

    def is_last_change_of(self, study: Study) -> bool:
        """Reading the file again goes back to `before`, which must undo no other work."""
        fields = ("scenario", "pinned", "decomposition", "notices")
        return all(getattr(study, name) is getattr(self.after, name) for name in fields)


class Adder:
    def __init__(
        self, app: AppState, loader: Loader, open_instead: Callable[[Source], None]
    ) -> None:
        self._app, self._document, self._loader = app, app.document, loader
        self._open_instead = open_instead
        self._ties_added: _TiesAdded | None = None

    def choose_vertex_table(self) -> None:
        if path := choose_to_open(self._app, "Import weights or attributes", [TABLE_FILES]):
            self._loader.load(path, self.attach)

    def choose_ties(self) -> None:
        if path := choose_to_open(self._app, "Add the ties of a file", [NETWORK_FILES]):
            self._loader.load(path, self._add_ties)

    def choose_decomposition(self) -> None:
        if path := choose_to_open(self._app, "Load a decomposition", ["PACE (*.td *.gr)"]):
            self._loader.load(path, self._use_decomposition)

    def add_each(self, paths: Sequence[Path]) -> None:
        """One after the other, stopping at the first that fails."""
        if paths:
            add = self._use_decomposition if is_decomposition(paths[0]) else self.attach
            self._loader.load(paths[0], partial(add, later=paths[1:]))

    def paste_ties(self, text: str) -> None:
        options = options_for_pasted_ties(self._document.study, text)
        self._add_ties(Source.from_text(PASTED, text), options)

    def remedy_for(self, topic: Topic) -> Callable[[], None] | None:
        """Reads the last file of this kind again with other choices, while that is possible."""
        study, added = self._document.study, self._ties_added
        if topic is Topic.VERTEX_TABLE and (table := study.table) is not None:
            return partial(self._ask_how_to_attach, table.source, table.options, replaces=True)
        if topic is Topic.MORE_TIES and added and added.is_last_change_of(study):
            return partial(self._ask_how_to_add, added.source, added.options, added)
        return None

    def attach(
        self,
        source: Source,
        options: ReadOptions = GUESS_ALL,
        *,
        replaces: bool = False,
        later: Sequence[Path] = (),
    ) -> None:
        def work(study: Study, progress: Progress) -> Study:
            base = without_vertex_table(study) if replaces else study
            return with_caches_filled(with_vertex_table(base, source, options, progress))

        def on_error(error: Exception) -> None:
            if source.name == PASTED and not isinstance(error, UnclearTable):
                remedy = Remedy("Open as a new network", partial(self._open_instead, source))
                self._app.messages.report(error, remedy)
            else:
                ask_options = partial(self._ask_how_to_attach, source, options, replaces=replaces)
                self._loader.report(error, ask_options)

        self._change(f"Import {source.name}", work, on_error, later)

    def _ask_how_to_attach(self, source: Source, options: ReadOptions, *, replaces: bool) -> None:
        study = without_vertex_table(self._document.study) if replaces else self._document.study
        if (
            chosen := self._loader.ask_options(source, options, identifiers(study.scenario))
        ) is not None:
            self.attach(source, chosen, replaces=replaces)

    def _add_ties(
        self,
        source: Source,
        options: ReadOptions = GUESS_ALL,
        in_place_of: _TiesAdded | None = None,
    ) -> None:
        def work(study: Study, progress: Progress) -> Study:
            if in_place_of is not None:
                if not in_place_of.is_last_change_of(study):
                    raise ShapleyError(
                        f"{source.name} was not read again, since that would undo your later edits."
                    )
                before = in_place_of.before
                study = replace(study, scenario=before.scenario, notices=before.notices)
            after = with_caches_filled(with_more_ties(study, source, options, progress))
            self._ties_added = _TiesAdded(source, options, study, after)
            return after

        ask_options = partial(self._ask_how_to_add, source, options, in_place_of)
        text = "Paste ties" if source.name == PASTED else f"Add the ties of {source.name}"
        self._change(text, work, lambda error: self._loader.report(error, ask_options), ())

    def _ask_how_to_add(
        self, source: Source, options: ReadOptions, in_place_of: _TiesAdded | None
    ) -> None:
        if (chosen := self._loader.ask_options(source, options, None)) is not None:
            self._add_ties(source, chosen, in_place_of)

    def _use_decomposition(self, source: Source, later: Sequence[Path] = ()) -> None:
        if not self._document.is_open:
            cause = "This is a tree decomposition, which belongs to a network."
            self._app.messages.report(InputError(source.name, "", cause, "Open the network first."))
            return
        self._change(
            f"Load {source.name}",
            lambda study, _: with_decomposition(study, source),
            self._app.messages.report,
            later,
        )

    def _change(
        self,
        text: str,
        work: Callable[[Study, Progress], Study],
        on_error: Callable[[Exception], object],
        later: Sequence[Path],
    ) -> None:
        before = self._document.study

        def on_result(after: Study) -> None:
            now = self._document.study
            # Edited meanwhile, so start from that edit.
            if now.scenario is not before.scenario or now.pinned is not before.pinned:
                self._change(text, work, on_error, later)
                return
            changed = {
                name: new for name, new in vars(after).items() if new is not vars(before)[name]
            }
            self._document.edit(text, replace(now, **changed))
            self._app.messages.clear()
            self.add_each(later)

        self._loader.runner.run(partial(work, before), on_result, on_error)


def is_decomposition(path: Path) -> bool:
    return path.suffix.lower() == ".td"
