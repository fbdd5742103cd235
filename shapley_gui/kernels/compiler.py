"""Hands functions to numba, and hooks into its compiler. Importing this module imports numba.

A function's identity is a hash that changes whenever its machine code could.
"""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.core.registry import cpu_target
from numba.extending import intrinsic, register_jitable

from shapley_gui.kernels import compile_progress
from shapley_gui.kernels.claims import claim_unless_present
from shapley_gui.kernels.fingerprint import identity_of
from shapley_gui.kernels.folder import cache_folder


def dispatcher(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """Returns numba's dispatcher for a function, with a cache on disk under its identity.

    The cache is our own if this numba allows it, and otherwise numba's public one.
    """
    identity, folder = _identify_and_name(function), cache_folder()
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **options)(function)
    file_for = None
    if identity is not None and folder is not None:
        stem = folder / f"{function.__name__.strip('<_>')}-{identity}"
        with suppress(ImportError, AttributeError, TypeError):
            from shapley_gui.kernels.storage import install_cache

            file_for = install_cache(compiled, stem)
        if file_for is None:
            _use_public_cache(compiled, stem)
    load_or_compile = compiled.compile

    def compile_with_claim(signature: Any) -> Any:
        """Loads or compiles, after waiting for another process that compiles the same."""
        claim = claim_unless_present(file_for(signature)) if file_for else nullcontext()
        with compile_progress.preparing(), claim:
            return load_or_compile(signature)

    compiled.compile = (
        compile_with_claim  # Outside numba's own lock, so that waiting holds up no other thread.
    )
    return compiled


def allow_inlining(function: Callable[..., Any], options: dict[str, Any]) -> None:
    """Lets kernels call a plain function, whose code is then inlined."""
    if function.__closure__:
        _identify_and_name(function)
    register_jitable(forceinline=True, no_cfunc_wrapper=True, **options)(function)


def define_instruction(typer: Callable[..., Any]) -> Callable[[], Any]:
    """Defines an intrinsic. Returns a getter for its type, which is known only while compiling."""
    defined = intrinsic(typer)
    return lambda: cpu_target.typing_context.resolve_value_type(defined)


def _identify_and_name(function: Callable[..., Any]) -> str | None:
    """Returns the function's identity, and appends it to the name of a closure.

    Machine code is linked by name, and the closures that one factory makes all have the same.
    """
    identity = identity_of(function)
    if identity is not None and function.__closure__:
        function.__qualname__ += identity
    return identity


def _use_public_cache(compiled: Any, folder: Path) -> None:
    """Turns on numba's own cache in `folder`.

    That cache misses changes in other modules, so each identity has a folder of its own.
    """
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        with suppress(RuntimeError):  # It found no place that it can write to.
            compiled.enable_caching()
    finally:
        numba.config.CACHE_DIR = usual


class _CompileListener(event.Listener):  # type: ignore[misc]
    """Reports to the running job when numba starts and ends a compilation."""

    def on_start(self, _event: Any) -> None:
        compile_progress.compiling_starts()

    def on_end(self, _event: Any) -> None:
        compile_progress.compiling_ends()


class _PassListener(event.Listener):  # type: ignore[misc]
    """Lets a job be cancelled before each pass of numba's compiler."""

    def on_start(self, _event: Any) -> None:
        compile_progress.check_for_cancel()

    def on_end(self, _event: Any) -> None:
        """Does nothing: raising here would hide an error of the pass itself."""


event.register("numba:compile", _CompileListener())
event.register("numba:run_pass", _PassListener())
