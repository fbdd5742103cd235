"""Prints progress and notices on standard error, so that standard output holds only results."""

import sys
import time
from collections.abc import Iterator
from typing import TypeVar

from shapley_gui.kernels import COMPILING

_Result = TypeVar("_Result")


def print_stderr(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr)


class ProgressPrinter:
    """A progress listener that prints a line every second or so. A quick run prints none."""

    def __init__(self) -> None:
        self._last_time = time.monotonic()
        self._last_line = ""

    def __call__(self, stage: str, done: float) -> None:
        """Prints the stage and `done` (0 to 1) as a percentage, unless that repeats the last line.

        It prints at most once a second, except that the compiling of kernels is announced at once.
        """
        line, now = f"{stage}… {done:.0%}", time.monotonic()
        is_due = now - self._last_time >= 1 or stage == COMPILING
        if is_due and line != self._last_line:
            print(line, file=sys.stderr, flush=True)
            self._last_time, self._last_line = now, line


def last_until_interrupt(results: Iterator[_Result]) -> _Result:
    """Consumes successively better results and returns the last.

    After the first result, Ctrl+C prints "Stopped early." and returns the latest one.
    """
    reached = next(results)
    try:
        for better in results:
            reached = better
    except KeyboardInterrupt:
        print_stderr("Stopped early.")
    return reached
