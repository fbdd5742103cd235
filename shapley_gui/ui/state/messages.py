"""The one route by which problems and confirmations reach the user."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from shapley_gui import log
from shapley_gui.errors import ShapleyError
from shapley_gui.notices import Topic


@dataclass(frozen=True)
class Remedy:
    """A button beside a message, which offers a way to fix what the message is about."""

    label: str
    callback: Callable[[], object]


@dataclass(frozen=True)
class ShownProblem:
    """The error in the notice bar. Without a `remedy`, its `topic` may suggest one."""

    text: str
    remedy: Remedy | None
    topic: Topic


class Messages(QObject):
    """Holds the problem that the notice bar shows, and sends confirmations to the status bar."""

    problem_changed = Signal()
    confirmed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.problem: ShownProblem | None = None

    def report(
        self, error: BaseException, remedy: Remedy | None = None, topic: Topic = Topic.GENERAL
    ) -> None:
        """Logs an error, and shows it in the notice bar in place of the previous problem."""
        log.record_failure(error)
        problem = ShownProblem(error_message(error), remedy, topic)
        if problem != self.problem:  # A fault in painting would otherwise repaint for ever.
            self.problem = problem
            self.problem_changed.emit()

    def clear(self) -> None:
        if self.problem is not None:
            self.problem = None
            self.problem_changed.emit()

    def confirm(self, text: str) -> None:
        """Shows a success message in the status bar, and clears the problem.

        A problem with the topic METHOD stays: it explains why the ranking has no values, which
        remains true until they are computed again.
        """
        if self.problem is not None and self.problem.topic is not Topic.METHOD:
            self.clear()
        self.confirmed.emit(text)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Shows a ShapleyError that the block raises, and goes on after the block."""
        try:
            yield
        except ShapleyError as error:
            self.report(error)


def error_message(error: BaseException) -> str:
    """Returns the text to show for an error.

    An unexpected error is named only by its type, since its message may hold the user's data.
    """
    if isinstance(error, ShapleyError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The memory ran out. Your work is still open. Close other programs and try again."
    return (
        f"That did not work, through a fault in this program ({type(error).__name__}). Your work "
        "is still open. Help > Save log for a bug report gives a file that holds none of your data."
    )
