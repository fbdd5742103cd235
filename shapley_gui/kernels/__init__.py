"""Decorators that make kernels: functions that numba compiles, which release the GIL.

Importing numba takes half a second, which the window should not wait for. So a decorator only notes
the function. numba is imported, and the notes are registered with it, when the first kernel is
called. Modules that define kernels must therefore not import numba at their top.
"""

import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import update_wrapper
from importlib import import_module
from types import ModuleType
from typing import Any, ParamSpec, TypeVar

from shapley_gui.errors import ShapleyError
from shapley_gui.kernels.compile_progress import (
    COMPILING,
    announce_compiling,
    preparing,
    seconds_spent_preparing,
)
from shapley_gui.kernels.fingerprint import fingerprint_of

__all__ = [
    "COMPILING",
    "announce_compiling",
    "count_bits",
    "inlined",
    "instruction",
    "kernel",
    "lean_kernel",
    "load_compiler",
    "lowest_bit",
    "seconds_spent_preparing",
]

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_LEAN = {"_nrt": False, "error_model": "numpy"}
"""numba's options for no reference counting, and no check for division by zero."""
_lock = threading.RLock()
_pending: list[Callable[[ModuleType], object]] = []
"""Registrations that wait for numba. Each is called with the module `compiler`."""


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Makes a compiled function that Python can call. Keep calls short: none can be cancelled."""
    return Kernel(function, {})


def lean_kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """As `kernel`, for a function that allocates nothing and so need not count references."""
    return Kernel(function, _LEAN)


def inlined(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Marks a helper that kernels inline, which must allocate nothing. Python calls it as it is."""
    _pending.append(lambda compiler: compiler.allow_inlining(function, _LEAN))
    return function


def instruction(typer: Callable[..., Any]) -> Callable[..., Any]:
    """Makes a numba intrinsic: an operation for kernels that is written in LLVM's own terms."""
    return _Instruction(typer)


def load_compiler() -> ModuleType:
    """Imports numba, registers all that was decorated so far, and returns the module `compiler`."""
    with preparing(), _lock:
        _import_numba()
        from shapley_gui.kernels import compiler

        while _pending:
            _pending.pop(0)(compiler)
        return compiler


def _import_numba() -> None:
    """Imports numba, or raises a ShapleyError that says what to install."""
    if sys.platform == "win32":
        # numba needs MSVCP140.dll, which Python does not bring and this part of PySide6 does.
        with suppress(ImportError):
            import_module("shiboken6")
    try:
        import_module("numba")
    except (ImportError, OSError) as error:
        remedy = (
            "Install the Microsoft Visual C++ Redistributable (x64), and start again."
            if sys.platform == "win32"
            else "Install Shapley GUI again."
        )
        raise ShapleyError(
            f"The library numba, which does the calculations, cannot be loaded: {error}. {remedy}"
        ) from error


class Kernel:
    """A lazy proxy for numba's dispatcher, which it makes when it is first used."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self._function, self._options = function, options
        self._dispatcher: Any = None
        fingerprint_of(function.__module__)  # Now, while the files are still what was imported.

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return (self._dispatcher or self._make_dispatcher())(*arguments, **named)

    @property
    def _numba_type_(self) -> Any:
        """The dispatcher's type, which numba asks for when one kernel calls another."""
        return (self._dispatcher or self._make_dispatcher())._numba_type_

    def _make_dispatcher(self) -> Any:
        with preparing(), _lock:
            if self._dispatcher is None:
                self._dispatcher = load_compiler().dispatcher(self._function, self._options)
        return self._dispatcher


class _Instruction:
    """A lazy proxy for a numba intrinsic."""

    def __init__(self, typer: Callable[..., Any]) -> None:
        self._typer = typer
        _pending.append(self._define)

    def __call__(self, *_: Any) -> Any:
        raise TypeError(f"{self._typer.__name__} exists only inside kernels")

    @property
    def _numba_type_(self) -> Any:
        return self._type()

    def _define(self, compiler: ModuleType) -> None:
        self._type = compiler.define_instruction(self._typer)


def _count_bits(_typing: Any, word: Any) -> Any:
    """Gives numba the signature and the code of LLVM's population count."""
    from numba import int64

    return int64(word), lambda _context, builder, _types, values: builder.ctpop(values[0])


def _lowest_bit(_typing: Any, word: Any) -> Any:
    """Gives numba the signature and the code of LLVM's count of trailing zeros."""
    from numba import boolean, int64

    def emit(context: Any, builder: Any, _types: Any, values: Any) -> Any:
        return builder.cttz(values[0], context.get_constant(boolean, False))

    return int64(word), emit


count_bits: Callable[[Any], int] = instruction(_count_bits)
"""In a kernel: the number of set bits of a 64-bit word."""
lowest_bit: Callable[[Any], int] = instruction(_lowest_bit)
"""In a kernel: the position of the lowest set bit of a 64-bit word."""
