"""A log for bug reports. It holds counts, versions and places in the code, never the user's data.

An exception's message can quote a name or a path, so only its type and its frames are written.
"""

import contextlib
import platform
import time
import traceback
from collections import deque
from pathlib import Path

import platformdirs

from shapley_gui.version import __version__

_MAX_FILE_BYTES = 500_000
"""A larger log file is overwritten by the next line."""
_this_run: deque[str] = deque(maxlen=2000)


def log_file() -> Path:
    return platformdirs.user_log_path("shapley-gui", appauthor=False) / "shapley-gui.log"


def record(event: str, **figures: float) -> None:
    """Appends a timestamped line to the log, in memory and, if it can be written, on disk.

    `event` must hold no user data. `figures` are written after it as name=value.
    """
    numbers = "".join(f" {name}={value:g}" for name, value in figures.items())
    line = f"{time.strftime('%Y-%m-%d %H:%M:%S')} {event}{numbers}\n"
    _this_run.append(line)
    with contextlib.suppress(OSError, RuntimeError):  # The home folder may be unwritable or absent.
        path = log_file()
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        is_full = path.exists() and path.stat().st_size > _MAX_FILE_BYTES
        with path.open("w" if is_full else "a", encoding="utf-8") as stream:
            stream.write(line)


def record_start() -> None:
    """Logs the versions of the program, of Python and of the operating system."""
    record(f"Shapley GUI {__version__}, Python {platform.python_version()}, {platform.platform()}")


def record_failure(error: BaseException) -> None:
    """Logs an exception's type and stack, without its message."""
    frames = (
        f"\n  {_module_path(frame.filename)}:{frame.lineno} in {frame.name}"
        for frame in traceback.extract_tb(error.__traceback__)
    )
    record(f"{type(error).__name__}{''.join(frames)}")


def log_text() -> str:
    """Returns the log file's text, or this run's lines if there is no file to read."""
    try:
        return log_file().read_text(encoding="utf-8", errors="replace")
    except (OSError, RuntimeError):
        return "".join(_this_run)


def _module_path(filename: str) -> str:
    """Returns a source file's name and folder alone: the full path may hold the user's name."""
    path = Path(filename)
    return f"{path.parent.name}/{path.name}"
