"""A value that a background job computes, cached under the inputs that it came from."""

from collections.abc import Callable
from typing import Generic, TypeVar

from shapley_gui.ui.state.jobs import JobRunner, OnError, Work

Value = TypeVar("Value")


class CachedJob(Generic[Value]):
    """A job and its last few values.

    Its owner calls `set_inputs` whenever anything may have changed. A value is current exactly when
    its inputs equal those that were set last, so nothing is ever invalidated by hand.
    """

    def __init__(
        self,
        runner: JobRunner,
        on_change: Callable[[], object],
        on_error: OnError | None = None,
        *,
        cache_size: int = 1,
    ) -> None:
        """`on_change` is called for each value that the job yields, and when the job ends.

        `on_error` gets the job's exception, which is otherwise shown to the user. `cache_size` is
        how many values are kept, each for different inputs.
        """
        self.runner = runner
        self._on_change, self._on_error, self._cache_size = on_change, on_error, cache_size
        self._cache: list[tuple[object, Value]] = []
        """Pairs of inputs and value. The one that was current last comes first."""
        self._inputs: object = None
        self._work: Work[Value] | None = None
        self._was_started = False
        runner.ended.connect(on_change)

    @property
    def is_current(self) -> bool:
        """Whether there is a value for the inputs that were set last. It may still be improving."""
        return bool(self._cache) and self._cache[0][0] == self._inputs

    @property
    def current(self) -> Value | None:
        """The value for the present inputs, if it is known."""
        return self.latest if self.is_current else None

    @property
    def latest(self) -> Value | None:
        """The value that was current last. If it is out of date, it must be shown as such."""
        return self._cache[0][1] if self._cache else None

    @property
    def latest_inputs(self) -> object:
        """The inputs that `latest` was computed from, or None if there is no value."""
        return self._cache[0][0] if self._cache else None

    def set_inputs(
        self, inputs: object, work: Work[Value] | None, *, autostart: bool = True
    ) -> None:
        """Sets what the value depends on, and the function `work` that computes it.

        New inputs cancel a running job, and make a value cached for them current. With `autostart`,
        a missing value is computed, unless that has failed or been stopped for these inputs. `work`
        is None where nothing can be computed.
        """
        self._work = work
        if inputs != self._inputs:
            if self.runner.is_busy:
                # An unfinished value gets a key that matches nothing, or Undo would make it final.
                self._cache = [
                    (object() if old == self._inputs else old, value) for old, value in self._cache
                ]
            self._inputs, self._was_started = inputs, False
            self.runner.cancel()
            self._cache.sort(key=lambda entry: entry[0] != inputs)
        if autostart and not self.is_current and not self._was_started:
            self.compute()

    def compute(self) -> None:
        """Starts the job again, even if its value is current. Does nothing if `work` is None."""
        if self._work is not None:
            self._was_started = True
            self.runner.run(self._work, self._on_result, self._on_error)

    def store(self, inputs: object, value: Value) -> None:
        """Puts a value first in the cache, such as one that was computed elsewhere."""
        others = [entry for entry in self._cache if entry[0] != inputs]
        self._cache = [(inputs, value), *others][: self._cache_size]

    def clear(self) -> None:
        """Forgets the values and the inputs, and cancels the job."""
        self._cache, self._inputs, self._work, self._was_started = [], None, None, False
        self.runner.cancel()

    def _on_result(self, value: Value) -> None:
        self.store(self._inputs, value)
        if self.runner.is_busy:  # Otherwise `ended` follows at once.
            self._on_change()
