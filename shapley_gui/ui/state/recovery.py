"""Keeps a private copy of unsaved work, to offer back after a crash.

A copy is a project file. Beside it are a lock file, and a file with the path of the user's project.
Each window locks its own copy, so a copy whose lock is stale was left by a crash.
"""

import contextlib
import os
import secrets
from functools import partial
from pathlib import Path
from threading import Lock

import platformdirs
from PySide6.QtCore import QLockFile, QObject

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.saving import save_bytes
from shapley_gui.progress import Progress
from shapley_gui.study.project import SUFFIX
from shapley_gui.study.project.writing import write_project
from shapley_gui.study.study import Study
from shapley_gui.ui.common.widgets import new_timer
from shapley_gui.ui.state.app_state import AppState

_DELAY_MILLISECONDS = 1000  # So that a burst of edits is written once.


def recovery_folder() -> Path:
    return platformdirs.user_state_path("shapley-gui", appauthor=False) / "unsaved"


class Recovery(QObject):
    """Writes this window's copy after each edit, and finds those that crashes left behind."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app.window)
        self._app = app
        self._file = recovery_folder() / f"{secrets.token_hex(8)}{SUFFIX}"
        self._lock_file = _lock_file_of(self._file)
        self._writing = Lock()
        self._has_warned = False
        self._runner = app.jobs.new_runner()
        self._timer = new_timer(self, _DELAY_MILLISECONDS, self._start_writing)
        app.document.saved_state_changed.connect(self._update)

    def abandoned(self) -> list[Path]:
        """Returns the copies left by windows that are no longer running, the newest first."""
        try:
            copies = sorted(recovery_folder().glob(f"*{SUFFIX}"), key=lambda p: -p.stat().st_mtime)
        except OSError:
            return []
        return [copy for copy in copies if _is_abandoned(copy)]

    def adopt(self, copy: Path) -> None:
        """Renames a recovered copy to be this window's own, so that the work always has one."""
        with contextlib.suppress(OSError):
            self._lock_file.tryLock(0)
            copy.replace(self._file)
            _project_path_file(copy).replace(_project_path_file(self._file))

    def project_of(self, copy: Path) -> Path | None:
        """Returns the project file that a copy's work belongs to, if it had one."""
        try:
            noted = _project_path_file(copy).read_bytes()
        except OSError:
            return None
        return Path(os.fsdecode(noted)) if noted else None

    def discard(self, copy: Path) -> None:
        """Deletes a copy and the file with its project's path, and ignores any failure."""
        for path in (copy, _project_path_file(copy)):
            with contextlib.suppress(OSError):
                path.unlink()

    def clear(self) -> None:
        """Deletes this window's copy, and stops any writing of it."""
        self._timer.stop()
        self._runner.cancel()
        with self._writing:
            self.discard(self._file)
            self._lock_file.unlock()

    def _update(self) -> None:
        """Schedules a copy if there is unsaved work, and otherwise deletes the copy."""
        if not self._app.document.has_unsaved_work:
            self.clear()
        elif not self._timer.isActive():
            self._timer.start()

    def _start_writing(self) -> None:
        """Makes the private folder, locks the copy, and writes it in the background."""
        try:
            self._file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            self._file.parent.chmod(0o700)
        except OSError as error:
            self._warn(error)
            return
        if not self._lock_file.isLocked():
            self._lock_file.tryLock(0)
        document = self._app.document
        work = partial(self._write, document.study, document.path)
        self._runner.run(work, on_error=self._warn)

    def _write(self, study: Study, project: Path | None, progress: Progress) -> None:
        """Writes the copy, on a worker thread, unless `clear` has been called meanwhile."""
        data = write_project(study)
        with self._writing:
            progress.check()
            save_bytes(
                _project_path_file(self._file), os.fsencode(project.absolute() if project else "")
            )
            save_bytes(self._file, data)

    def _warn(self, _: Exception) -> None:
        """Tells the user, once, that no copy can be written."""
        if not self._has_warned:
            self._has_warned = True
            self._app.messages.report(
                ShapleyError(
                    f"No safety copy of your changes can be kept in {self._file.parent}, "
                    "so a crash would lose them. Save your project often."
                )
            )


def _project_path_file(copy: Path) -> Path:
    """Returns the file beside a copy that holds the path of its project."""
    return copy.with_suffix(".path")


def _lock_file_of(copy: Path) -> QLockFile:
    lock_file = QLockFile(f"{copy}.lock")
    lock_file.setStaleLockTime(0)  # Stale only once its process is gone, however old it is.
    return lock_file


def _is_abandoned(copy: Path) -> bool:
    """Whether no running window holds the copy's lock."""
    lock_file = _lock_file_of(copy)
    is_free = lock_file.tryLock(0)
    lock_file.unlock()
    return is_free
