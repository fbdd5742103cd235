"""How a long job tells its caller where it is, and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass, replace


class Cancelled(Exception):
    """Raised inside a job whose caller no longer wants its result."""


@dataclass(frozen=True)
class Progress:
    """Handed to every long job, which calls `report` or `check` at least every 0.1 s."""

    listener: Callable[[str, float], None] | None = None
    is_cancelled: Callable[[], bool] | None = None
    start: float = 0.0
    span: float = 1.0

    def check(self) -> None:
        if self.is_cancelled is not None and self.is_cancelled():
            raise Cancelled

    def report(self, stage: str, done: float = 0.0) -> None:
        """Say that the share `done` of this job is finished. `stage` never holds user data."""
        self.check()
        if self.listener is not None:
            self.listener(stage, self.start + self.span * min(max(done, 0.0), 1.0))

    def part(self, start: float, end: float) -> "Progress":
        """The progress of a step that takes this job from the share `start` to `end`."""
        return replace(self, start=self.start + self.span * start, span=self.span * (end - start))


SILENT = Progress()
