"""What opening a file and adding one have in common: reading it, and asking how to read it."""

from collections.abc import Callable
from pathlib import Path

from shapley_gui.errors import InputError
from shapley_gui.formats.options import ReadOptions
from shapley_gui.formats.reading import ENDINGS, TABLE_ENDINGS, UnclearTable
from shapley_gui.formats.source import Source
from shapley_gui.network import Network
from shapley_gui.study.project import SUFFIX
from shapley_gui.study.study import Study
from shapley_gui.study.timeline import is_dated, spans_of
from shapley_gui.ui.dialogs.basics import temporary
from shapley_gui.ui.dialogs.importing import Attach, ImportDialog
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.messages import Remedy

_NETWORKS = " ".join([f"*{SUFFIX}", *(f"*.{ending}" for ending in ENDINGS), "out.*"])
NETWORK_FILES = f"Networks and projects ({_NETWORKS})"
TABLE_FILES = f"Tables ({' '.join(f'*.{ending}' for ending in TABLE_ENDINGS)})"


class Loader:
    """Reads one file at a time in the background. Opening another document cancels the reading."""

    def __init__(self, app: AppState) -> None:
        self._app = app
        self.runner = app.jobs.new_editing_runner()
        app.document.opened.connect(self.runner.cancel)

    def load(self, path: Path, then: Callable[[Source], None]) -> None:
        """Reads a file's bytes in the background, and passes them to `then`. Clears any message."""
        self._app.messages.clear()
        self.runner.run(lambda _: Source.from_path(path), then)

    def ask_options(
        self,
        source: Source,
        options: ReadOptions,
        attach_to: Network | None,
        attach: Attach | None = None,
    ) -> ReadOptions | None:
        """Shows the import dialog, and returns the options chosen, or None on Cancel.

        With `attach_to`, the file is read as a table about that network's people. With `attach`, a
        file that proves to be such a table can be handed to that callback; the result is then None.
        """
        with temporary(ImportDialog(self._app, source, options, attach_to, attach)) as dialog:
            return dialog.options if dialog.exec() else None

    def report(self, error: Exception, ask_options: Callable[[], None]) -> None:
        """Shows why reading failed, with a button that calls `ask_options` if options might help.

        For a table whose layout could not be guessed (`UnclearTable`), just calls `ask_options`.
        """
        if isinstance(error, UnclearTable):
            ask_options()
        else:
            options_might_help = isinstance(error, InputError) and error.options
            remedy = Remedy("Import options…", ask_options) if options_might_help else None
            self._app.messages.report(error, remedy)


def with_caches_filled(study: Study) -> Study:
    """Returns the same study, after caching its parsed dates, notices and hash of the structure.

    Call it on a background thread, so that the GUI thread need not compute them.
    """
    for title, column in study.scenario.records.columns.items():
        if is_dated(title, column):
            spans_of(title, column)
    _ = study.all_notices, study.scenario.structure_digest
    return study
