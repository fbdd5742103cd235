"""How a long job reports its progress to its caller, and learns that it is cancelled."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

Item = TypeVar("Item")


class Cancelled(Exception):
    """Raised inside a job whose caller no longer wants its result."""


@dataclass(frozen=True)
class Progress:
    """Handed to every long job, which calls `report` or `check` at least every 0.1 s.

    The job's own 0 to 1 is mapped to the stretch of the whole bar from `start` to `start + span`.
    """

    listener: Callable[[str, float], None] | None = None
    """Called with the name of the stage, and the fraction of the whole bar that is done."""
    is_cancelled: Callable[[], bool] | None = None
    start: float = 0.0
    span: float = 1.0

    def check(self) -> None:
        """Raises Cancelled if the caller has cancelled the job."""
        if self.is_cancelled is not None and self.is_cancelled():
            raise Cancelled

    def report(self, stage: str, done: float = 0.0) -> None:
        """Reports that the fraction `done` of this job is finished. May raise Cancelled.

        `stage` names the current step, and must hold no user data.
        """
        self.check()
        if self.listener is not None:
            self.listener(stage, self.start + self.span * min(max(done, 0.0), 1.0))

    def part(self, start: float, end: float) -> "Progress":
        """Returns a Progress for the step that covers fractions `start` to `end` of this job."""
        return replace(self, start=self.start + self.span * start, span=self.span * (end - start))

    def split(self, items: Collection[Item]) -> Iterator[tuple[Item, "Progress"]]:
        """Yields each item with the progress of its own, equal share of this job."""
        for number, item in enumerate(items):
            yield item, self.part(number / len(items), (number + 1) / len(items))


SILENT = Progress()
