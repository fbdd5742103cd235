"""Worker processes that compile the kernels into the cache.

Threads would not do: numba compiles one kernel at a time, holds the GIL meanwhile, and cannot be
stopped at once. Each worker goes through all the steps, and passes over what another is compiling.
"""

import gc
import hashlib
import os
import platform
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Self

from shapley_gui import log
from shapley_gui.kernels.fingerprint import fingerprint_of
from shapley_gui.kernels.folder import cache_folder
from shapley_gui.version import __version__

WORKER_FLAG = "--prepare-worker"
_MAX_WORKERS = 3  # Each takes about 300 MB, and more would find little to do side by side.
_NICENESS = 10
_MARKER_PREFIX = f"prepared-{__version__}-"


class Workers:
    """Starts the workers, and as a context manager ends them."""

    def __init__(self, busy_cores: int = 0) -> None:
        """Plans a worker for each core but `busy_cores`. A core for the window speeds it up."""
        self._count = min(max((os.cpu_count() or 1) - busy_cores, 1), _MAX_WORKERS)
        self._processes: list[subprocess.Popen[bytes]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Kills the workers. What they finished is kept, and the next start does the rest."""
        for process in self._processes:
            process.kill()
        self.wait()

    def start_if_first_use(self) -> None:
        """Starts the workers if this version has never been prepared.

        Unlike `start`, this check is quick enough to come before the window shows.
        """
        if (folder := cache_folder()) is not None and not any(folder.glob(f"{_MARKER_PREFIX}*")):
            self.start()

    def start(self) -> None:
        """Starts the workers, unless the kernels are ready or there is nowhere to keep them."""
        if self._processes or cache_folder() is None or is_prepared():
            return
        is_frozen = getattr(sys, "frozen", False)
        # With -P and our own path, a worker imports what we did, whatever the current folder holds.
        program = [sys.executable] if is_frozen else [sys.executable, "-P", "-m", "shapley_gui"]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        with suppress(OSError):  # Without workers, each kernel is compiled when it is first used.
            for _ in range(self._count):
                self._processes.append(
                    subprocess.Popen(
                        [*program, WORKER_FLAG, str(os.getpid())],
                        env=environment,
                        stdin=subprocess.DEVNULL,
                        stdout=subprocess.DEVNULL,
                        stderr=subprocess.DEVNULL,
                    )
                )

    def wait(self) -> None:
        for process in self._processes:
            process.wait()


def is_prepared() -> bool:
    """Whether all kernels of this code are in the cache."""
    return (marker := _marker_file()) is not None and marker.exists()


def work(parent: int) -> int:
    """A worker's main function: runs every step and marks the cache as prepared.

    A step whose kernel another process is compiling is tried again later. Returns the exit code.
    """
    _lower_priority()
    threading.Thread(target=_exit_with_parent, args=[parent], daemon=True).start()
    gc.disable()  # Collecting takes a good part of the compiler's time, and we end soon.
    from shapley_gui.kernels import claims
    from shapley_gui.preparation.steps import STEPS

    claims.has_other_work = True
    marker, left, has_failed = _marker_file(), list(STEPS), False
    while left:
        for step in left:
            try:
                step()
            except claims.Claimed:
                continue
            except Exception as error:
                log.record_failure(error)
                has_failed = True
            left.remove(step)
            break
        else:
            time.sleep(0.1)
    if marker is not None and not has_failed:
        marker.touch()
    return int(has_failed)


def _lower_priority() -> None:
    """Lowers this process's priority, so that the window stays responsive."""
    import psutil

    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", _NICENESS))


def _exit_with_parent(parent: int) -> None:
    """Waits for the parent process to end, and then exits. A parent that crashes cannot kill us."""
    import psutil

    with suppress(psutil.NoSuchProcess):
        psutil.Process(parent).wait()
    os._exit(1)


def _marker_file() -> Path | None:
    """Returns the marker file that says that this code has been compiled for this computer."""
    import importlib.metadata  # Slow, and not needed until the window shows.

    if (folder := cache_folder()) is None:
        return None
    setting = (sys.version, importlib.metadata.version("numba"), platform.node())
    key = hashlib.sha256(repr(setting).encode()).hexdigest()[:16]
    return folder / f"{_MARKER_PREFIX}{fingerprint_of(__name__)}-{key}"
