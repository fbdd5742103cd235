"""The licences of the libraries that the program is built with."""

import importlib.metadata
import re
import sys
import sysconfig
from contextlib import suppress
from pathlib import Path

from shapley_gui.bundled import RESOURCES

_LICENCE_FILE = re.compile(r"\.dist-info/.*(licen[cs]e|copying|notice)", re.IGNORECASE)


def licences() -> dict[str, str]:
    """Returns each licence text by its library's name, in alphabetical order.

    The stand-alone (frozen) build bundles them all as files. A pip installation adds those of the
    installed dependencies and of Python.
    """
    texts = {file.stem: _read(file) for file in (RESOURCES / "licences").glob("*.txt")}
    if not getattr(sys, "frozen", False):
        texts |= {name: text for name in _libraries() if (text := licence_of(name))}
        for folder in (sys.base_prefix, sysconfig.get_path("stdlib")):
            with suppress(OSError):
                texts["Python"] = _read(Path(folder, "LICENSE.txt"))
    return dict(sorted(texts.items(), key=lambda entry: entry[0].casefold()))


def licence_of(library: str) -> str:
    """Returns the licence files of an installed library as one text, each under its path."""
    files = [
        file for file in importlib.metadata.files(library) or () if _LICENCE_FILE.search(str(file))
    ]
    files.sort(key=lambda file: (len(file.parts), file))
    return "\n\n".join(
        f"==== {'/'.join(file.parts[1:])} ====\n\n{_read(Path(file.locate()))}" for file in files
    )


def _libraries() -> list[str]:
    """Returns the names of our installed dependencies, direct and indirect."""
    queue, found = ["shapley-gui"], []
    for name in queue:
        with suppress(importlib.metadata.PackageNotFoundError):
            library = importlib.metadata.distribution(name)
            if library.name not in found:
                found.append(library.name)
                requirements = (
                    requirement
                    for requirement in library.requires or ()
                    if "extra ==" not in requirement
                )
                queue.extend(re.split(r"[^\w.-]", requirement)[0] for requirement in requirements)
    return found[1:]  # The first is this program itself.


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")
