"""Hashes of source code that tell when a kernel's cached machine code is out of date.

A kernel bakes in the constants and functions that it uses, also those of other modules. So its hash
covers the source of its own module and of all our modules that this imports. numba's own cache
looks at one module alone, and would give wrong numbers after an update.
"""

import hashlib
import inspect
import pickle
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import resolve_name
from itertools import accumulate
from pathlib import Path
from typing import Any

from shapley_gui.version import __version__

_PACKAGE = Path(__file__).parent.parent
# Parsing whole modules would slow every start. A match in a docstring at worst adds a module.
_IMPORT = re.compile(r"(?:from +([\w.]+) +import|import) +(\([^)]*\)|[^;\n]*)")
_COMMENT_OR_CONTINUATION = re.compile(r"#.*|\\\r?\n")


@cache
def fingerprint_of(module: str) -> str:
    """Returns a hash of the source of a module, and of ours that it imports directly or not."""
    reached = [module]
    for name in reached:
        reached.extend([other for other in _imported_by(name) if other not in reached])
    text = "".join([module, __version__, *map(_source, reached)])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def identity_of(function: Any) -> str | None:
    """Returns a hash that changes whenever a function's machine code could; None if unknowable."""
    try:
        return hashlib.sha256(_described(function).encode()).hexdigest()[:16]
    except (LookupError, pickle.PicklingError, TypeError, AttributeError, RecursionError):
        return None


def _described(value: Any) -> str:
    """Describes a function by its place in our source and its closure; a value by its pickle."""
    function = inspect.unwrap(value)
    if not inspect.isfunction(function):
        return pickle.dumps(value).hex()
    if not _source(function.__module__):
        raise LookupError(function.__module__)
    place = (function.__code__.co_firstlineno, function.__code__.co_linetable)
    closed_over = [_described(cell.cell_contents) for cell in function.__closure__ or ()]
    return repr((fingerprint_of(function.__module__), place, closed_over))


@cache
def _imported_by(module: str) -> list[str]:
    """Returns our modules and packages from which `module` can get a name."""
    return [name for name in dict.fromkeys(_import_targets(module)) if _source(name)]


def _import_targets(module: str) -> Iterator[str]:
    """Yields every dotted name in the module's import statements that might be a module."""
    package = module if _is_package(module) else module.rpartition(".")[0]
    for origin, listed in _IMPORT.findall(_COMMENT_OR_CONTINUATION.sub(" ", _source(module))):
        names = re.findall(r"[\w.]+", listed)
        if origin:  # In `from a import b`, b is either a name in a or a module of its own.
            with suppress(ImportError):
                origin = resolve_name(origin, package)
                yield origin
                if _is_package(origin):
                    yield from (f"{origin}.{name}" for name in names)
        else:  # `import a.b.c` also gives access to a and a.b.
            for name in names:
                yield from accumulate(name.split("."), "{}.{}".format)


@cache
def _source(module: str) -> str:
    """Returns the source of one of our modules, and "" for any other name."""
    if module.partition(".")[0] == _PACKAGE.name:
        with suppress(OSError):
            ending = "/__init__.py" if _is_package(module) else ".py"
            return Path(f"{_path(module)}{ending}").read_text(encoding="utf-8")
    return ""


@cache
def _is_package(module: str) -> bool:
    return module.partition(".")[0] == _PACKAGE.name and _path(module).is_dir()


def _path(module: str) -> Path:
    return _PACKAGE.joinpath(*module.split(".")[1:])
