"""Finds how many cores and how much memory can be used, and runs tasks on several threads."""

import os
import threading
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import TypeVar

from shapley_gui.kernels import announce_compiling
from shapley_gui.progress import Progress

Item = TypeVar("Item")
Result = TypeVar("Result")

_POLL_SECONDS = 0.03  # How often a waiting caller reports progress and looks for Cancel.
_MEMORY_SECONDS = 0.1  # A reading is cached this long: it is as slow as a small ranking.
_USABLE_SHARE = 0.7  # Of the free memory; the rest is left to other programs.
_MAX_THREADS = 16
_CONTAINER_LIMIT = Path("/sys/fs/cgroup/memory.max")


def core_count() -> int:
    """Returns the number of cores that this process may use, at most `_MAX_THREADS`."""
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, _MAX_THREADS)


def usable_memory() -> int:
    """Returns the bytes that a computation may take. The reading is cached briefly."""
    return _usable_memory(int(time.monotonic() / _MEMORY_SECONDS))


@lru_cache(maxsize=1)
def _usable_memory(_cache_key: int) -> int:
    """Returns `_USABLE_SHARE` of the free memory, or of a container's limit if that is lower.

    `_cache_key` numbers the current interval of time, so that the cache expires when it changes.
    """
    import psutil

    free = int(psutil.virtual_memory().available)
    with suppress(OSError, ValueError):
        free = min(free, int(_CONTAINER_LIMIT.read_text()))
    return int(_USABLE_SHARE * free)


def parallel_map(
    task: Callable[[Item, Progress], Result],
    items: Sequence[Item],
    threads: int,
    progress: Progress,
) -> Generator[Result, None, None]:
    """Yields `task(item, its progress)` for each item, in order, working ahead on several threads.

    With one thread or one item, the tasks run on the calling thread. Only that thread uses
    `progress`. A task's exception is raised here. Exhaust or close the iterator to end the threads.
    """
    count = len(items)
    if min(threads, count) <= 1:
        for item, share in progress.split(items):
            with announce_compiling(share) as part:
                result = task(item, part)
            yield result
        return
    stop = threading.Event()
    reports: SimpleQueue[tuple[int, str, float]] = SimpleQueue()
    shares = [0.0] * count  # How much of each item is done, from 0 to 1.

    def work(number: int) -> Result:
        """Runs one item's task on a worker thread, queueing its progress reports."""
        # `announce_compiling` reports it as a stage if numba has to compile a kernel first.
        own = Progress(lambda stage, done: reports.put((number, stage, done)), stop.is_set)
        with announce_compiling(own) as own:
            return task(items[number], own)

    def relay() -> None:
        """Reports the mean progress of all items, and raises if the job has been cancelled."""
        stage = None
        with suppress(Empty):
            while True:
                number, stage, done = reports.get_nowait()
                shares[number] = max(shares[number], done)
        if stage is None:
            progress.check()
        else:
            progress.report(stage, sum(shares) / count)

    pool = ThreadPoolExecutor(threads, thread_name_prefix="shapley")
    try:
        ahead = [pool.submit(work, number) for number in range(min(2 * threads, count))]
        for number in range(count):
            while not wait(ahead[:1], _POLL_SECONDS).done:
                relay()
            if number + len(ahead) < count:
                ahead.append(pool.submit(work, number + len(ahead)))
            shares[number] = 1.0
            relay()
            yield ahead.pop(0).result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
