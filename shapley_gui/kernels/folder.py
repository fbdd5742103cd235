"""Finds the folder in which compiled kernels are cached."""

import os
import stat
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs


@cache
def cache_folder() -> Path | None:
    """Returns the first writable one of the chosen, the user's and a temporary folder; or None."""
    for candidate in (_chosen_folder, _user_folder, _private_temporary_folder):
        with suppress(OSError, RuntimeError, KeyError):
            if (folder := candidate()) is not None:
                folder.mkdir(parents=True, exist_ok=True)
                _check_writable(folder)
                return folder
    return None


def _check_writable(folder: Path) -> None:
    """Raises OSError if a folder cannot be written to. `tempfile` can hang there on Windows."""
    probe = folder / f"{os.getpid()}.probe"
    probe.write_bytes(b"")
    probe.unlink(missing_ok=True)


def _chosen_folder() -> Path | None:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen) if chosen else None


def _user_folder() -> Path:
    return platformdirs.user_cache_path("shapley-gui", appauthor=False) / "kernels"


def _private_temporary_folder() -> Path | None:
    """Returns a temporary folder; None if others can write to it, as it holds code that we run."""
    if sys.platform == "win32":
        return Path(tempfile.gettempdir()) / "shapley-gui-kernels"
    folder = Path(tempfile.gettempdir()) / f"shapley-gui-kernels-{os.getuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    is_ours = stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid()
    return folder if is_ours and not status.st_mode & 0o077 else None
