"""Lock files that keep two processes from compiling the same kernel: the second waits.

They let workers share the first compilation, which on two cores then takes 55 s in place of 87.
Without them, two workers that started at opposite ends were no quicker than one.

The lock, called a claim, is a file that holds the id of the process at work. It only saves time. If
it is lost or ignored, both compile, and both write the same machine code. A claim may also outlast
the work, because Windows cannot delete a file while another process reads it.
"""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from shapley_gui.kernels import compile_progress

_LONGEST_SECONDS = 120
"""An older claim was left by a process that was killed, and whose number may be in use again."""
_POLL_SECONDS = 0.02
_WATCH_SECONDS = 0.5
"""How often a waiting process checks that the holder gets processor time."""
_LEAST_SHARE_OF_A_CORE = 0.3
"""A holder that gets less is paused, or starved by its low priority, and not worth waiting for."""

has_other_work = False
"""Set by a worker process, which would rather get the exception `Claimed` than wait."""


class Claimed(Exception):
    """Another process is compiling this kernel."""


@contextmanager
def claim_unless_present(file: Path) -> Iterator[None]:
    """Holds the claim on a kernel's cache file during the block, unless the file exists."""
    claim = file.with_suffix(".claim")
    if file.exists():
        yield
        return
    with suppress(OSError):
        _take(claim, file)
    try:
        yield
    finally:
        with suppress(OSError):
            claim.unlink()


def _take(claim: Path, file: Path) -> None:
    """Writes the claim. If a live process holds it, first waits for that or raises `Claimed`."""
    try:
        with claim.open("x") as stream:
            stream.write(str(os.getpid()))
    except FileExistsError:
        if (holder := _holder(claim)) is not None:
            # Giving up inside another kernel would throw away the work on that one.
            if has_other_work and not compile_progress.is_compiling():
                raise Claimed from None
            _wait(claim, file, holder)
        claim.write_text(str(os.getpid()))


def _holder(claim: Path) -> psutil.Process | None:
    """Returns the other process that holds the claim, if it is alive and the claim is recent."""
    with suppress(OSError, ValueError, psutil.Error):
        holder = psutil.Process(int(claim.read_text()))
        is_recent = time.time() - claim.stat().st_mtime < _LONGEST_SECONDS
        if is_recent and holder.pid != os.getpid() and holder.status() != psutil.STATUS_ZOMBIE:
            return holder
    return None


def _wait(claim: Path, file: Path, holder: psutil.Process) -> None:
    """Waits until the file exists, or the holder lets go or stalls. The wait can be cancelled."""
    compile_progress.compiling_starts()
    try:
        with suppress(psutil.Error):
            holder.cpu_percent()  # Each call measures from the last.
            judged_at = time.monotonic()
            while not file.exists() and _holder(claim) == holder:
                compile_progress.check_for_cancel()
                time.sleep(_POLL_SECONDS)
                if time.monotonic() - judged_at > _WATCH_SECONDS:
                    judged_at = time.monotonic()
                    if holder.cpu_percent() < 100 * _LEAST_SHARE_OF_A_CORE:
                        return
    finally:
        compile_progress.compiling_ends()
