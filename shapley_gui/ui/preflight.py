"""Checks whether Qt can open a window, and tells the user why not, all without importing Qt.

On Linux, Qt itself would abort without saying how to fix the problem.
"""

import contextlib
import ctypes
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from shapley_gui.bundled import RESOURCES

_TITLE = "Shapley GUI"
_ERROR_ICON = 0x10  # MB_ICONERROR on Windows.
NO_DISPLAY = (
    "Shapley GUI cannot open its window, because {}.\n"
    "Start it from a desktop session, or connect with 'ssh -X'. "
    "Without a display, 'shapley-rank FILE' prints the same ranking."
)


def obstacle() -> str | None:
    """Returns a message on why the window cannot open and how to fix that, or None.

    It checks only on Linux: for Qt's libraries, and under X11 for a display.
    """
    if sys.platform != "linux":
        return None
    if message := _missing_library("lib/libQt6Widgets.so.6"):
        return message
    chosen = os.environ.get("QT_QPA_PLATFORM", "")
    if chosen not in ("", "xcb") or (not chosen and os.environ.get("WAYLAND_DISPLAY")):
        return None  # Not X11. If Qt fails there, its message handler in app.py explains why.
    if not os.environ.get("DISPLAY"):
        return NO_DISPLAY.format("there is no display")
    return _missing_library("plugins/platforms/libqxcb.so")


def install_advice(lack: str) -> str:
    """Returns a message that the system lacks something, with the commands that install it.

    `lack` is a noun phrase, such as "the library libEGL.so.1".
    """
    cause = f"Shapley GUI cannot open its window, because this system lacks {lack}."
    if sys.platform != "linux":
        return f"{cause}\nInstall Shapley GUI again."
    lines = (RESOURCES / "system_packages.txt").read_text(encoding="utf-8").splitlines()
    # The columns: what is looked for, what needs it, the apt package and the dnf package.
    rows = [line.split() for line in lines if line and not line.startswith("#")]
    with_apt, with_dnf = zip(*(row[2:] for row in rows if row[1] != "setup"), strict=True)
    return (
        f"{cause}\n"
        f"On Debian, Ubuntu or Mint, run:\n  sudo apt install {' '.join(with_apt)}\n"
        f"On Fedora, run:\n  sudo dnf install {' '.join(with_dnf)}\n"
        "Then start it again."
    )


def tell_without_qt(message: str) -> None:
    """Prints a message on standard error. If that is no terminal, also shows a desktop alert."""
    if sys.stderr is not None:  # Windows gives a windowed program none.
        print(message, file=sys.stderr, flush=True)
        if sys.stderr.isatty():
            return
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, message, _TITLE, _ERROR_ICON)
    elif sys.platform == "darwin":
        alert = f'display alert "{_TITLE}" message (item 1 of argv) as critical'
        _try_to_run("osascript", "-e", "on run argv", "-e", alert, "-e", "end run", message)
    elif os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        _try_to_run("notify-send", "-u", "critical", _TITLE, message)


def _try_to_run(name: str, *arguments: str) -> None:
    """Runs a program if it is installed, and ignores any failure."""
    if program := shutil.which(name):
        with contextlib.suppress(OSError, subprocess.SubprocessError):
            subprocess.run([program, *arguments], timeout=60)


def _missing_library(relative: str) -> str | None:
    """Tries to load the library at this path within PySide6's Qt folder.

    Returns advice on what to install if loading fails. Returns None if it loads, or if there is no
    such file.
    """
    found = importlib.util.find_spec("PySide6")
    folders = (found and found.submodule_search_locations) or []
    for path in (Path(folder, "Qt", relative) for folder in folders):
        try:
            if path.exists():
                ctypes.CDLL(str(path))
        except OSError as error:
            # In the stand-alone build, the dynamic loader's error is wrapped in another.
            name = re.search(r"(lib[^\s:/]+): cannot open", str(error.__cause__ or error))
            return install_advice(f"the library {name[1]}" if name else f"a library ({error})")
    return None
