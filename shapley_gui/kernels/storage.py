"""A cache of machine code on disk, with one file for each kernel and set of argument types.

It replaces numba's public cache, which imports the whole compiler before it loads anything. That
saves 0.4 s of the window's first ranking at every start, and 0.6 s of `shapley-rank`. The public
cache also shares an index between argument types that two processes can garble.

This hooks into numba's private parts. With a numba in which those differ, `compiler` falls back on
the public cache.
"""

import hashlib
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

_CHECKSUM_BYTES = 32


def install_cache(dispatcher: Any, stem: Path) -> Callable[[Any], Path] | None:
    """Makes the dispatcher keep its code in files whose names begin with `stem`.

    Returns what names the file for a signature, or None if this numba is not as we expect.
    """
    incompatible_marker = stem.with_name(f"numba-{numba.__version__}-differs")
    if incompatible_marker.exists() or not isinstance(dispatcher._cache, NullCache):
        return None
    files = _FileCache(stem, dispatcher.targetctx.codegen().magic_tuple(), incompatible_marker)
    dispatcher._cache = files
    return files.file_for


class _FileCache(NullCache):  # type: ignore[misc]
    """numba's interface for a cache. A damaged file or a full disk only costs a compilation.

    `incompatible_marker` is a file that says that this numba's private parts are not as we expect.
    """

    def __init__(self, stem: Path, processor: object, incompatible_marker: Path) -> None:
        self._stem, self._incompatible_marker = stem, incompatible_marker
        self._setting = (numba.__version__, sys.implementation.cache_tag, processor)

    def file_for(self, signature: Any) -> Path:
        """Returns the file for these argument types, on this numba, Python and processor."""
        key = hashlib.sha256(repr((signature, self._setting)).encode()).hexdigest()[:16]
        return Path(f"{self._stem}-{key}.kernel")

    def load_overload(self, signature: Any, context: Any, *_: Any) -> Any:
        """Returns the compiled function from its file, or None if that is missing or damaged."""
        with self._noting_incompatibility():
            stored = self.file_for(signature).read_bytes()
            checksum, code = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if hashlib.sha256(code).digest() == checksum:
                # numba would import its whole compiler here, which running does not need.
                rtsys.initialize(context)
                return CompileResult._rebuild(context, *pickle.loads(code))
        return None

    def save_overload(self, signature: Any, compiled: Any, *_: Any) -> None:
        """Writes the compiled function after its checksum, and puts the file in place at once."""
        draft = self._stem.with_name(f"{uuid.uuid4().hex}.draft")
        with self._noting_incompatibility():
            if not compiled.library.has_dynamic_globals:  # Addresses hold for this process only.
                code = dumps(compiled._reduce())
                draft.write_bytes(hashlib.sha256(code).digest() + code)
                draft.replace(self.file_for(signature))
        with suppress(OSError):
            draft.unlink()

    @contextmanager
    def _noting_incompatibility(self) -> Iterator[None]:
        """Swallows any error. One from a call that no longer fits numba leaves the marker file."""
        with suppress(Exception):
            try:
                yield
            except (AttributeError, TypeError):
                self._incompatible_marker.touch()
