"""On Linux, Qt aborts without a display or its system libraries. This says what to do instead."""

import contextlib
import ctypes
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

_DEBIAN = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)
_FEDORA = (
    "libglvnd-egl libglvnd-glx glib2 dbus-libs fontconfig libxkbcommon-x11 xcb-util-cursor "
    "xcb-util-wm xcb-util-keysyms"
)
NO_DISPLAY = (
    "Shapley GUI cannot open its window, because {}.\n"
    "Start it from a desktop session, or connect with 'ssh -X'. "
    "Without a display, 'shapley-rank FILE' prints the same ranking."
)


def obstacle() -> str | None:
    """What keeps the window from opening, with its remedy."""
    if sys.platform != "linux":
        return None
    if message := _missing_library("lib/libQt6Widgets.so.6"):
        return message
    chosen = os.environ.get("QT_QPA_PLATFORM", "")
    if chosen not in ("", "xcb") or (not chosen and os.environ.get("WAYLAND_DISPLAY")):
        return None  # Whatever goes wrong there, app.py explains as Qt gives up.
    if not os.environ.get("DISPLAY"):
        return NO_DISPLAY.format("there is no display")
    return _missing_library("plugins/platforms/libqxcb.so")


def install_advice(lack: str) -> str:
    return (
        f"Shapley GUI cannot open its window, because this system lacks {lack}.\n"
        f"On Debian, Ubuntu or Mint, run:\n  sudo apt install {_DEBIAN}\n"
        f"On Fedora, run:\n  sudo dnf install {_FEDORA}\n"
        "Then start it again."
    )


def tell_without_qt(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
    if sys.stderr.isatty() or not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return
    # Started by double-click, so nobody reads standard error.
    if program := shutil.which("notify-send"):
        with contextlib.suppress(OSError, subprocess.SubprocessError):
            subprocess.run([program, "-u", "critical", "Shapley GUI", message], timeout=5)


def _missing_library(relative: str) -> str | None:
    found = importlib.util.find_spec("PySide6")
    folders = (found and found.submodule_search_locations) or []
    for path in (Path(folder, "Qt", relative) for folder in folders):
        try:
            if path.exists():
                ctypes.CDLL(str(path))
        except OSError as error:
            # In the stand-alone folder, the loader's own words are wrapped in another error.
            name = re.search(r"(lib[^\s:/]+): cannot open", str(error.__cause__ or error))
            return install_advice(f"the library {name[1]}" if name else f"a library ({error})")
    return None
