"""A value that a job works out, kept under the inputs that it came from."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from shapley_gui.progress import Progress
from shapley_gui.ui.state.jobs import JobRunner

Value = TypeVar("Value")


class CachedJob(Generic[Value]):
    """The value is current exactly when its inputs are, so nothing is ever invalidated by hand.

    Its owner calls `set_inputs` whenever anything may have changed. Inputs are compared with `==`.
    """

    def __init__(
        self,
        runner: JobRunner,
        changed: Callable[[], object],
        on_error: Callable[[Exception], object] | None = None,
        *,
        cache_size: int = 1,
    ) -> None:
        """`changed` is called when a value arrives and when the job ends."""
        self.runner = runner
        self._changed, self._on_error, self._cache_size = changed, on_error, cache_size
        self._kept: list[tuple[object, Value]] = []
        """The one that was current last comes first."""
        self._inputs: object = None
        self._work: Callable[[Progress], Iterable[Value]] | None = None
        self._was_tried = False
        runner.ended.connect(changed)

    @property
    def is_current(self) -> bool:
        return bool(self._kept) and self._kept[0][0] == self._inputs

    @property
    def current(self) -> Value | None:
        return self.latest if self.is_current else None

    @property
    def latest(self) -> Value | None:
        """May be out of date, and must then be shown as such."""
        return self._kept[0][1] if self._kept else None

    @property
    def latest_inputs(self) -> object:
        return self._kept[0][0] if self._kept else None

    def set_inputs(
        self,
        inputs: object,
        work: Callable[[Progress], Iterable[Value]] | None,
        *,
        autostart: bool = True,
    ) -> None:
        """With `autostart`, computes a missing value, unless that failed or was cancelled."""
        self._work = work
        if inputs != self._inputs:
            if self.runner.is_busy:
                # A value that was still getting better must not pass for the answer after Undo.
                self._kept = [
                    (object() if old == self._inputs else old, value) for old, value in self._kept
                ]
            self._inputs, self._was_tried = inputs, False
            self.runner.cancel()
            self._kept.sort(key=lambda entry: entry[0] != inputs)
        if autostart and not self.is_current and not self._was_tried:
            self.compute()

    def compute(self) -> None:
        """Starts the job again, even if its value is current."""
        if self._work is not None:
            self._was_tried = True
            self.runner.stream(self._work, self._on_result, self._on_error)

    def store(self, inputs: object, value: Value) -> None:
        """Take a value that was found elsewhere."""
        others = [entry for entry in self._kept if entry[0] != inputs]
        self._kept = [(inputs, value), *others][: self._cache_size]

    def clear(self) -> None:
        self._kept, self._inputs, self._work, self._was_tried = [], None, None, False
        self.runner.cancel()

    def _on_result(self, value: Value) -> None:
        self.store(self._inputs, value)
        self._changed()
