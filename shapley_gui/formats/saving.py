"""Saves a file atomically: whole or not at all."""

import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path

from shapley_gui.errors import ShapleyError

_IN_USE = (
    "it or its folder is read-only, or a program such as Excel has it open. Close it, or choose"
)
_CAUSES = {
    errno.ENOSPC: "the disk is full. Free some space, or choose",
    errno.EROFS: "the folder is read-only. Choose",
    errno.ENOENT: "the folder does not exist. Choose",
    errno.EISDIR: "that is a folder. Choose",
    errno.EACCES: _IN_USE,
    errno.EPERM: _IN_USE,
    errno.EBUSY: _IN_USE,
}
"""The middle of the error message for each errno. `save_bytes` completes the sentence."""


def save_bytes(path: Path, data: bytes) -> None:
    """Writes `data` to `path`, replacing any file there.

    A failure raises `ShapleyError` with a message for the user, and leaves the old file intact.
    """
    try:
        if path.is_char_device() or path.is_fifo():
            path.write_bytes(data)  # A device or a pipe must not be replaced by a file.
        else:
            _write_and_swap(path.resolve(), data)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0, f"{error.strerror or error}. Choose")
        raise ShapleyError(
            f"{path} could not be saved: {cause} another place. Nothing there was changed."
        ) from error


def _write_and_swap(target: Path, data: bytes) -> None:
    """Writes a temporary file beside the target, and renames it to the target."""
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "read-only")
    temporary = target.with_name(f".{secrets.token_hex(6)}.saving")
    try:
        with temporary.open("xb") as stream:
            if target.is_file():
                shutil.copymode(target, temporary)  # A private file stays private.
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
