"""Adds a vertex table, more ties or a tree decomposition to the open study.

The study is the immutable content of the open document; its `scenario` is the current data, and
`pinned` a state kept for comparison. A vertex table has one row for each person, with their weight
or attributes. Each addition is read in the background and is one step of Undo. A failure changes
nothing. `later` is always a list of files to pass to `add_each` after a success.
"""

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
from shapley_gui.study.files.opening import (
    PASTED,
    options_for_pasted_ties,
    with_decomposition,
    with_more_ties,
)
from shapley_gui.study.files.people_table import (
    identifiers,
    with_vertex_table,
    without_vertex_table,
)
from shapley_gui.study.study import Study
from shapley_gui.ui.commands.loading import NETWORK_FILES, TABLE_FILES, Loader, with_caches_filled
from shapley_gui.ui.dialogs.basics import choose_to_open
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import changed_fields
from shapley_gui.ui.state.jobs import OnError
from shapley_gui.ui.state.messages import Remedy


@dataclass(frozen=True)
class _TiesAdded:
    """The last file of ties that was added, kept so that it can be read again in another way."""

    source: Source
    options: ReadOptions
    before: Study
    after: Study

    def is_last_change_of(self, study: Study) -> bool:
        """Whether the data of `study` is still as this addition left it.

        Going back to `before`, to read the file again, then undoes no other work.
        """
        fields = ("scenario", "pinned", "decomposition", "notices")
        return all(getattr(study, name) is getattr(self.after, name) for name in fields)


class Adder:
    """The commands that add a file, or pasted text, to the open study."""

    def __init__(
        self, app: AppState, loader: Loader, open_instead: Callable[[Source], None]
    ) -> None:
        """`open_instead` opens pasted text as a new network, if it fails as a vertex table."""
        self._app, self._document, self._loader = app, app.document, loader
        self._open_instead = open_instead
        self._ties_added: _TiesAdded | None = None

    def choose_vertex_table(self) -> None:
        """Asks for a vertex table's file, and attaches it."""
        if path := choose_to_open(self._app, "Import weights or attributes", TABLE_FILES):
            self._loader.load(path, self.attach)

    def choose_ties(self) -> None:
        """Asks for a network file, and adds its ties."""
        if path := choose_to_open(self._app, "Add the ties of a file", NETWORK_FILES):
            self._loader.load(path, self._add_ties)

    def choose_decomposition(self) -> None:
        """Asks for a tree decomposition's file, and makes it the study's."""
        if path := choose_to_open(self._app, "Load a decomposition", "PACE (*.td *.gr)"):
            self._loader.load(path, self._use_decomposition)

    def add_each(self, paths: Sequence[Path]) -> None:
        """Adds vertex tables and decompositions in turn, and stops at the first that fails."""
        if paths:
            add = self._use_decomposition if is_decomposition(paths[0]) else self.attach
            self._loader.load(paths[0], partial(add, later=paths[1:]))

    def paste_ties(self, text: str) -> None:
        """Adds the tab-separated rows of `text` as ties."""
        options = options_for_pasted_ties(self._document.study, text)
        self._add_ties(Source.from_text(PASTED, text), options)

    def remedy_for(self, topic: Topic) -> Callable[[], None] | None:
        """Returns a callback that asks for import options, and re-reads the last added file.

        `topic` is that of a notice, and picks the last vertex table or the last file of ties.
        Returns None for other topics, if there is no such file, or if the data was edited after
        those ties.
        """
        study, added = self._document.study, self._ties_added
        if topic is Topic.VERTEX_TABLE and (table := study.table) is not None:
            return partial(self._ask_table_options, table.source, table.options, replaces=True)
        if topic is Topic.MORE_TIES and added and added.is_last_change_of(study):
            return partial(self._ask_tie_options, added.source, added.options, added)
        return None

    def attach(
        self,
        source: Source,
        options: ReadOptions = GUESS_ALL,
        *,
        replaces: bool = False,
        later: Sequence[Path] = (),
    ) -> None:
        """Imports a vertex table into the study, and then adds the files `later`.

        With `replaces`, the changes of the last vertex table are undone first.
        """

        def work(study: Study, progress: Progress) -> Study:
            base = without_vertex_table(study) if replaces else study
            return with_caches_filled(with_vertex_table(base, source, options, progress))

        def on_error(error: Exception) -> None:
            """Offers to open pasted text as a new network, and otherwise other import options."""
            if source.name == PASTED and not isinstance(error, UnclearTable):
                remedy = Remedy("Open as a new network", partial(self._open_instead, source))
                self._app.messages.report(error, remedy)
            else:
                ask_options = partial(self._ask_table_options, source, options, replaces=replaces)
                self._loader.report(error, ask_options)

        self._edit_in_background(f"Import {source.name}", work, on_error, later)

    def _ask_table_options(self, source: Source, options: ReadOptions, *, replaces: bool) -> None:
        """Shows the import dialog for a vertex table, and calls `attach` unless cancelled."""
        study = without_vertex_table(self._document.study) if replaces else self._document.study
        if chosen := self._loader.ask_options(source, options, identifiers(study.scenario)):
            self.attach(source, chosen, replaces=replaces)

    def _add_ties(
        self,
        source: Source,
        options: ReadOptions = GUESS_ALL,
        in_place_of: _TiesAdded | None = None,
    ) -> None:
        """Adds a file's ties, and remembers the addition in `_ties_added`.

        `in_place_of` is an earlier addition of the same file, which is undone first. That fails if
        the data has been edited since.
        """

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

        ask_options = partial(self._ask_tie_options, source, options, in_place_of)
        text = "Paste ties" if source.name == PASTED else f"Add the ties of {source.name}"
        self._edit_in_background(text, work, partial(self._loader.report, ask_options=ask_options))

    def _ask_tie_options(
        self, source: Source, options: ReadOptions, in_place_of: _TiesAdded | None
    ) -> None:
        """Shows the import dialog for a file of ties, and calls `_add_ties` unless cancelled."""
        if chosen := self._loader.ask_options(source, options, None):
            self._add_ties(source, chosen, in_place_of)

    def _use_decomposition(self, source: Source, later: Sequence[Path] = ()) -> None:
        """Makes a file's tree decomposition the study's, and then adds the files `later`."""

        def work(study: Study, _: Progress) -> Study:
            return with_decomposition(study, source)

        report = self._app.messages.report
        if self._document.is_open:
            self._edit_in_background(f"Load {source.name}", work, report, later)
        else:
            cause = "This is a tree decomposition, which belongs to a network."
            report(InputError(source.name, "", cause, "Open the network first."))

    def _edit_in_background(
        self,
        text: str,
        work: Callable[[Study, Progress], Study],
        on_error: OnError,
        later: Sequence[Path] = (),
    ) -> None:
        """Runs `work` on the study in the background, applies its result, and then adds `later`.

        `text` names the step of Undo. If the user edits the data meanwhile, the work is run again.
        """
        before = self._document.study

        def on_result(after: Study) -> None:
            now = self._document.study
            if now.scenario is not before.scenario or now.pinned is not before.pinned:
                # The user has edited meanwhile, so the work starts again from that edit.
                self._edit_in_background(text, work, on_error, later)
                return
            self._document.edit(text, replace(now, **changed_fields(before, after)))
            self._app.messages.clear()
            self.add_each(later)

        self._loader.runner.run(partial(work, before), on_result, on_error)


def is_decomposition(path: Path) -> bool:
    return path.suffix.lower() == ".td"
