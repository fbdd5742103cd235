"""Runs work in QThreads, so that the window stays alive and a stale result never lands."""

import gc
import math
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal
from PySide6.QtWidgets import QApplication

from shapley_gui.kernels import COMPILING, announce_compiling, seconds_spent_preparing
from shapley_gui.progress import Cancelled, Progress
from shapley_gui.ui.state.messages import Messages

Result = TypeVar("Result")
_STACK_BYTES = 16 << 20  # The default on macOS is too small for the compiler.


class _Worker(QThread):
    """Each signal names its worker, because queued ones still arrive after a disconnect."""

    produced = Signal(object, object)
    progressed = Signal(object, str, float)
    ended = Signal(object, object)

    def __init__(self, work: Callable[[Progress], Iterable[object]], parent: QObject) -> None:
        super().__init__(parent)
        self.setStackSize(_STACK_BYTES)
        self.is_cancelled = False
        self.next_result_at = 0.0
        self._work: Callable[[Progress], Iterable[object]] | None = work
        self._shown = ("", -1)
        self._shown_at = 0.0

    def run(self) -> None:
        work, self._work = self._work, None
        failure = None
        try:
            with announce_compiling(Progress(self._report, lambda: self.is_cancelled)) as progress:
                for result in work(progress) if work else ():
                    # Estimates that came faster than they can be shown would bury the event loop.
                    while time.monotonic() < self.next_result_at:
                        progress.check()
                        time.sleep(0.002)
                    self.next_result_at = math.inf
                    self.produced.emit(self, result)
        except Cancelled:
            pass
        except Exception as error:
            failure = error
        self.ended.emit(self, failure)

    def _report(self, stage: str, done: float) -> None:
        shown, now = (stage, int(done * 200)), time.monotonic()
        # A stage that will not report again for seconds must not be the one that is dropped.
        is_urgent = COMPILING in (stage, self._shown[0])
        if shown != self._shown and (is_urgent or now - self._shown_at > 0.03):
            self._shown, self._shown_at = shown, now
            self.progressed.emit(self, stage, done)


def debounced(work: Callable[[Progress], Result]) -> Callable[[Progress], Result]:
    """For work that follows the selection: lets it be drawn first, and skips one that is left."""

    def paused(progress: Progress) -> Result:
        time.sleep(0.05)
        progress.check()
        return work(progress)

    return paused


def as_stream(work: Callable[[Progress], Result]) -> Callable[[Progress], Iterator[Result]]:
    """Work with one result, in the form of work that yields ever better ones."""

    def stream(progress: Progress) -> Iterator[Result]:
        yield work(progress)

    return stream


class JobRunner(QObject):
    """One kind of job, of which only the newest counts. Callbacks run on the GUI thread."""

    changed = Signal()
    ended = Signal()
    """The job has finished, failed or been cancelled by the user."""

    def __init__(self, jobs: "Jobs") -> None:
        super().__init__(jobs)
        self.stage = ""
        self.done = 0.0
        self.has_partial_result = False
        """Whether stopping the job leaves the user with what it has reached."""
        self._jobs = jobs
        self._worker: _Worker | None = None
        self._on_result: Callable[[Any], object] | None = None
        self._on_error: Callable[[Exception], object] | None = None
        self._started = self._compiled_before = 0.0

    @property
    def is_busy(self) -> bool:
        return self._worker is not None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def working_seconds(self) -> float:
        """Without the loading and compiling of kernels, on whichever thread: that happens once."""
        return max(0.0, self.seconds - seconds_spent_preparing() + self._compiled_before)

    def run(
        self,
        work: Callable[[Progress], Result],
        on_result: Callable[[Result], object],
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        self.stream(as_stream(work), on_result, on_error)

    def stream(
        self,
        work: Callable[[Progress], Iterable[Result]],
        on_result: Callable[[Result], object],
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        self._abandon()
        self._on_result, self._on_error, self.has_partial_result = on_result, on_error, False
        self.stage, self.done, self._compiled_before = "", 0.0, seconds_spent_preparing()
        self._started = time.monotonic()
        self._worker = worker = _Worker(work, self._jobs)
        worker.produced.connect(self._queue_result)
        worker.progressed.connect(self._progressed)
        worker.ended.connect(self._queue_end)
        self._jobs.launch(worker)
        self.changed.emit()

    def cancel(self) -> None:
        """Takes effect at once; the thread winds down unheard."""
        if self.is_busy:
            self._abandon()
            self.changed.emit()

    def stop(self) -> None:
        """Cancel, and tell those who wait for the job."""
        self.cancel()
        self.ended.emit()

    def _abandon(self) -> None:
        if self._worker is not None:
            self._worker.is_cancelled = True
        self._worker = self._on_result = self._on_error = None

    def _queue_result(self, worker: _Worker, result: object) -> None:
        self._jobs.enqueue(partial(self._produced, worker, result))

    def _queue_end(self, worker: _Worker, failure: Exception | None) -> None:
        self._jobs.enqueue(partial(self._ended, worker, failure))

    def _produced(self, worker: _Worker, result: object) -> None:
        if worker is self._worker and self._on_result is not None:
            started, self.has_partial_result = time.monotonic(), True
            try:
                self._on_result(result)
            finally:  # The user gets twice the time that showing it took.
                worker.next_result_at = 3 * time.monotonic() - 2 * started

    def _progressed(self, worker: _Worker, stage: str, done: float) -> None:
        if worker is self._worker:
            self.stage, self.done = stage, done
            self.changed.emit()

    def _ended(self, worker: _Worker, failure: Exception | None) -> None:
        if worker is self._worker:
            on_error = self._on_error or self._jobs.messages.report
            self.stop()
            if failure is not None:
                on_error(failure)


class EditingRunner(JobRunner):
    """For jobs that replace or edit the document. Their outcome waits while a dialog is open.

    A dialog is about the document that it was opened on. Save As, for one, would otherwise write
    another network under the name that the user chose for this one.
    """

    def __init__(self, jobs: "Jobs") -> None:
        super().__init__(jobs)
        self._outcome: Callable[[], object] | None = None
        self._retry = QTimer(self, singleShot=True, interval=30)
        self._retry.timeout.connect(self._deliver)

    def _abandon(self) -> None:
        super()._abandon()
        self._outcome = None
        self._retry.stop()

    def _produced(self, worker: _Worker, result: object) -> None:
        if worker is self._worker and self._on_result is not None:
            self._outcome = partial(self._on_result, result)

    def _ended(self, worker: _Worker, failure: Exception | None) -> None:
        if worker is self._worker:
            if failure is not None:
                self._outcome = partial(self._on_error or self._jobs.messages.report, failure)
            self._deliver()

    def _deliver(self) -> None:
        if QApplication.activeModalWidget() or QApplication.activePopupWidget():
            self._retry.start()
            return
        outcome = self._outcome
        self.stop()
        if outcome is not None:
            outcome()


class Jobs(QObject):
    """Owns the threads. Runners in the foreground have the progress bar and its Cancel."""

    changed = Signal()

    def __init__(self, messages: Messages, parent: QObject) -> None:
        super().__init__(parent)
        self.messages = messages
        self._foreground: list[JobRunner] = []
        self._uninterruptible: list[JobRunner] = []
        self._workers: list[_Worker] = []
        self._unstarted: list[_Worker] = []
        self._starter = QTimer(self, singleShot=True, interval=0)
        self._starter.timeout.connect(self._start_workers)
        self._deliveries: list[Callable[[], None]] = []
        self._deliverer = QTimer(self, singleShot=True, interval=0)
        self._deliverer.timeout.connect(self._deliver_one)
        self._compilers: set[_Worker] = set()
        self._collector = QTimer(self, interval=500)
        self._collector.timeout.connect(self._collect)

    def new_runner(self, *, foreground: bool = False) -> JobRunner:
        return self._in_the_foreground(JobRunner(self)) if foreground else JobRunner(self)

    def new_editing_runner(self) -> JobRunner:
        return self._in_the_foreground(EditingRunner(self))

    def _in_the_foreground(self, runner: JobRunner) -> JobRunner:
        self._foreground.append(runner)
        runner.changed.connect(self.changed)
        return runner

    @property
    def foreground_runner(self) -> JobRunner | None:
        """The busy foreground runner that started last."""
        busy = [runner for runner in self._foreground if runner.is_busy]
        return min(busy, key=lambda runner: runner.seconds, default=None)

    @property
    def is_idle(self) -> bool:
        return not self._workers and not self._deliveries and self.foreground_runner is None

    @property
    def is_compiling(self) -> bool:
        """Kernels compile one at a time, so any job that does so can hold up the others."""
        return bool(self._compilers)

    def run_to_completion(
        self, work: Callable[[Progress], Result], on_result: Callable[[Result], object]
    ) -> None:
        """Run a job that neither a later one nor closing may cut short, such as an export."""
        runner = next((each for each in self._uninterruptible if not each.is_busy), None)
        if runner is None:
            self._uninterruptible.append(runner := self.new_runner(foreground=True))
        runner.run(work, on_result)

    def stop_foreground(self) -> None:
        if self.foreground_runner is not None:
            self.foreground_runner.stop()

    def launch(self, worker: _Worker) -> None:
        # A collection on a worker could destroy Qt objects there, so the GUI thread does it.
        gc.disable()
        if not self._collector.isActive():
            self._collector.start()
        self._workers.append(worker)
        worker.progressed.connect(self._note_stage)
        worker.finished.connect(self._retire)
        # Until the views have followed an edit, a thread would take turns with them at the GIL.
        self._unstarted.append(worker)
        self._starter.start()

    def _start_workers(self) -> None:
        while self._unstarted:
            self._unstarted.pop(0).start()

    def enqueue(self, deliver: Callable[[], None]) -> None:
        """Qt would hand over all waiting results at once, and take no click or key meanwhile."""
        self._deliveries.append(deliver)
        self._deliverer.start()

    def _deliver_one(self) -> None:
        deliver = self._deliveries.pop(0)
        if self._deliveries:
            self._deliverer.start()
        deliver()

    def shut_down(self) -> None:
        """A QThread that outlives its window aborts the process."""
        for runner in self.findChildren(JobRunner):
            if runner not in self._uninterruptible:
                runner.cancel()
        self._start_workers()
        for worker in self._workers:
            worker.wait()
        self._workers.clear()
        self._resume_gc()

    def _note_stage(self, worker: _Worker, stage: str, _: float) -> None:
        if stage == COMPILING or worker in self._compilers:
            (self._compilers.add if stage == COMPILING else self._compilers.remove)(worker)
            self.changed.emit()

    def _retire(self) -> None:
        worker = self.sender()
        if isinstance(worker, _Worker) and worker in self._workers:
            worker.wait()
            self._note_stage(worker, "", 1.0)
            self._workers.remove(worker)
            worker.deleteLater()
        if not self._workers:
            self._resume_gc()

    def _resume_gc(self) -> None:
        self._collector.stop()
        gc.enable()

    def _collect(self) -> None:
        gc.collect(0)
