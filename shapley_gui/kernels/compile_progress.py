"""Shows in a job's progress that it waits for a kernel to be compiled, and times that waiting."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from shapley_gui.progress import SILENT, Progress

COMPILING = "First start: compiling the kernels for this computer"


class _Job(threading.local):
    """The progress of the job on this thread, and the stage that it reported last."""

    progress = SILENT
    stage = ""
    done = 0.0
    depth = 0
    """How many compilations are under way: compiling one kernel may start another."""

    def show_stage(self, stage: str) -> None:
        """Shows another stage, without moving the bar."""
        if self.progress.listener is not None:
            self.progress.listener(stage, self.done)


_job = _Job()


@contextmanager
def announce_compiling(progress: Progress) -> Iterator[Progress]:
    """Within this block, compiling a kernel on this thread is reported and can be cancelled.

    Report through the progress that the block is given. Then the bar stays where it stands during
    compiling, and the job's own stage comes back afterwards.
    """

    def remember(stage: str, done: float) -> None:
        _job.stage, _job.done = stage, done
        if progress.listener is not None:
            progress.listener(stage, done)

    outer = _job.progress
    _job.progress, _job.stage, _job.done = progress, "", progress.start
    try:
        yield replace(progress, listener=remember)
    finally:
        _job.progress = outer


def compiling_starts() -> None:
    """Shows the stage `COMPILING`."""
    _job.depth += 1
    _job.show_stage(COMPILING)


def compiling_ends() -> None:
    """Shows the job's own stage again, once the outermost compilation ends."""
    _job.depth -= 1
    if _job.depth == 0 and _job.stage:
        _job.show_stage(_job.stage)


def is_compiling() -> bool:
    return _job.depth > 0


def check_for_cancel() -> None:
    """Raises Cancelled if the job on this thread is cancelled."""
    _job.progress.check()


class _Stopwatch:
    """Adds up the time during which at least one thread is inside `running`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._inside = 0
        self._seconds = self._read_at = 0.0

    def _advance(self, entering: int) -> float:
        """Brings the total up to date and returns it. `entering` is 1, -1 or 0 threads."""
        with self._lock:
            now = time.monotonic()
            if self._inside:
                self._seconds += now - self._read_at
            self._read_at = now
            self._inside += entering
            return self._seconds

    def seconds(self) -> float:
        return self._advance(0)

    @contextmanager
    def running(self) -> Iterator[None]:
        self._advance(1)
        try:
            yield
        finally:
            self._advance(-1)


_stopwatch = _Stopwatch()
preparing = _stopwatch.running
seconds_spent_preparing = _stopwatch.seconds
"""How long this process has spent on importing numba and compiling, loading or awaiting kernels."""
