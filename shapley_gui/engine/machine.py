"""The computer's cores and memory."""

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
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

_POLL_SECONDS = 0.03
_MEMORY_SECONDS = 0.1
"""How long a reading is kept: taking one costs as much as solving a small network."""
_MAX_THREADS = 16
_CONTAINER = Path("/sys/fs/cgroup")


def core_count() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, _MAX_THREADS)


def usable_memory() -> int:
    """The bytes that a computation may take, leaving the rest of the computer room to work."""
    return _usable_memory(int(time.monotonic() / _MEMORY_SECONDS))


@lru_cache(maxsize=1)
def _usable_memory(_moment: int) -> int:
    import psutil

    free = int(psutil.virtual_memory().available)
    with suppress(OSError, ValueError):
        free = min(free, int((_CONTAINER / "memory.max").read_text()))
    return int(0.7 * free)


def parallel_map(
    task: Callable[[Item, Progress], Result],
    items: Sequence[Item],
    threads: int,
    progress: Progress,
) -> Iterator[Result]:
    """Yields the task's result for each item, in order, working ahead on several threads.

    Only the calling thread uses `progress`. Exhaust or close the iterator to end the threads.
    """
    count = len(items)
    if min(threads, count) <= 1:
        for number, item in enumerate(items):
            with announce_compiling(progress.part(number / count, (number + 1) / count)) as part:
                result = task(item, part)
            yield result
        return
    stop = threading.Event()
    news: SimpleQueue[tuple[int, str, float]] = SimpleQueue()
    shares = [0.0] * count

    def work(number: int) -> Result:
        own = Progress(lambda stage, done: news.put((number, stage, done)), stop.is_set)
        with announce_compiling(own) as own:
            return task(items[number], own)

    def relay() -> None:
        """Passes on what the threads have reported, as one bar."""
        stage = None
        with suppress(Empty):
            while True:
                number, stage, done = news.get_nowait()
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
