"""Runs work in QThreads, so that the window stays responsive and a stale result is never shown.

A job is a plain function that is handed a `Progress`. It returns one result, or is a generator
that yields ever better ones. A `JobRunner` runs jobs of one kind, of which only the newest counts.
`Jobs` owns the threads of all runners. Every callback runs on the GUI thread.

Progress is a `stage`, which is a text for the user, and the fraction `done`, from 0 to 1. A kernel
is a function that numba compiles on first use, during which the stage is `COMPILING`.
"""

import gc
import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal
from PySide6.QtWidgets import QApplication

from shapley_gui.kernels import COMPILING, announce_compiling, seconds_spent_preparing
from shapley_gui.progress import Cancelled, Progress
from shapley_gui.ui.common.widgets import new_timer
from shapley_gui.ui.state.messages import Messages

Result = TypeVar("Result")
Work = Callable[[Progress], Iterator[Result] | Result]
OnError = Callable[[Exception], object]

_STACK_BYTES = 16 << 20  # The default on macOS is too small for the compiler.
_PROGRESS_STEPS = 200  # A finer step would not move the progress bar by a pixel.
_PROGRESS_SECONDS = 0.03  # About one frame.
_POLL_SECONDS = 0.002
_DEBOUNCE_SECONDS = 0.05  # Longer than the repeat of an arrow key that is held down.
_DIALOG_POLL_MILLISECONDS = 30
_COLLECT_MILLISECONDS = 500  # Between garbage collections on the GUI thread, while jobs run.


def debounced(work: Callable[[Progress], Result]) -> Callable[[Progress], Result]:
    """Returns `work` with a short wait before it, in which a newer job can cancel it.

    For work that depends on the selection, which should be drawn first and may soon move on.
    """

    def delayed(progress: Progress) -> Result:
        time.sleep(_DEBOUNCE_SECONDS)
        progress.check()
        return work(progress)

    return delayed


class _Worker(QThread):
    """The thread of one job.

    Each signal's first argument is the worker, so that a receiver can ignore an abandoned one:
    queued signals still arrive after a disconnect.
    """

    yielded = Signal(object, object)
    progressed = Signal(object, str, float)
    ended = Signal(object, object, object)
    """Carries a list that holds the returned result, if any, and the exception or None."""

    def __init__(self, work: Work[object], parent: QObject) -> None:
        super().__init__(parent)
        self.setStackSize(_STACK_BYTES)
        self.is_cancelled = False
        self.next_result_at = 0.0
        """When a generator's next result may be sent. Infinite until the last has been shown."""
        self._work = work
        self._sent_stage, self._sent_step, self._sent_at = "", -1, 0.0

    def run(self) -> None:
        """Runs the job, and emits `ended` whether it returned, raised or was cancelled."""
        work, returned, failure = self._work, [], None
        del self._work  # So that what the job holds is freed when it ends.
        try:
            with announce_compiling(Progress(self._report, lambda: self.is_cancelled)) as progress:
                if isinstance(result := work(progress), Iterator):
                    self._send_each(result, progress)
                else:
                    returned.append(result)
        except Cancelled:
            pass
        except Exception as error:
            failure = error
        self.ended.emit(self, returned, failure)

    def _send_each(self, results: Iterator[object], progress: Progress) -> None:
        """Sends results no faster than they are shown, or they would flood the event loop."""
        for result in results:
            while time.monotonic() < self.next_result_at:
                progress.check()
                time.sleep(_POLL_SECONDS)
            self.next_result_at = math.inf
            self.yielded.emit(self, result)

    def _report(self, stage: str, done: float) -> None:
        """Sends the progress, if it has visibly changed and the last report is not too recent."""
        step, now = int(done * _PROGRESS_STEPS), time.monotonic()
        is_new = (stage, step) != (self._sent_stage, self._sent_step)
        # Compiling will not report again for seconds, so its start and end are never dropped.
        is_urgent = COMPILING in (stage, self._sent_stage)
        if is_new and (is_urgent or now - self._sent_at > _PROGRESS_SECONDS):
            self._sent_stage, self._sent_step, self._sent_at = stage, step, now
            self.progressed.emit(self, stage, done)


class JobRunner(QObject):
    """Runs one job at a time. Starting another cancels the last, whose results are dropped."""

    changed = Signal()
    """A job has started, made progress or stopped."""
    ended = Signal()
    """The job has finished or failed, or the user has stopped it."""

    def __init__(self, jobs: "Jobs", *, waits_for_dialogs: bool = False) -> None:
        """With `waits_for_dialogs`, a job's end is delayed while a dialog or menu is open."""
        super().__init__(jobs)
        self.stage, self.done = "", 0.0
        self.has_partial_result = False
        """Whether stopping the job leaves the user with what it has reached."""
        self._jobs, self._waits_for_dialogs = jobs, waits_for_dialogs
        self._worker: _Worker | None = None
        self._on_result: Callable[[Any], object] = _ignore
        self._on_error: OnError = _ignore
        self._started = self._compiled_before = 0.0

    @property
    def is_busy(self) -> bool:
        return self._worker is not None

    @property
    def seconds(self) -> float:
        """The time since the job started."""
        return time.monotonic() - self._started

    @property
    def working_seconds(self) -> float:
        """`seconds`, less the time that any thread spent on loading and compiling kernels."""
        return max(0.0, self.seconds - seconds_spent_preparing() + self._compiled_before)

    def run(
        self,
        work: Work[Result],
        on_result: Callable[[Result], object] | None = None,
        on_error: OnError | None = None,
    ) -> None:
        """Cancels any running job and starts `work`, whose results go to `on_result`.

        Without `on_error`, an exception is shown to the user. The runner is still busy when a
        yielded result arrives, and idle when a returned one does.
        """
        self._abandon()
        self._on_result = on_result or _ignore
        self._on_error = on_error or self._jobs.messages.report
        self.stage, self.done, self.has_partial_result = "", 0.0, False
        self._started, self._compiled_before = time.monotonic(), seconds_spent_preparing()
        self._worker = worker = _Worker(work, self._jobs)
        worker.yielded.connect(self._queue_result)
        worker.progressed.connect(self._note_progress)
        worker.ended.connect(self._queue_end)
        self._jobs.launch(worker)
        self.changed.emit()

    def cancel(self) -> None:
        """Makes the runner idle at once, without emitting `ended`.

        The thread ends at its next check for cancellation.
        """
        if self.is_busy:
            self._abandon()
            self.changed.emit()

    def stop(self) -> None:
        """Cancels the job, and emits `ended` for those who wait for it."""
        self.cancel()
        self.ended.emit()

    def _abandon(self) -> None:
        """Tells the worker to stop, and forgets it and its callbacks. Emits nothing."""
        if self._worker is not None:
            self._worker.is_cancelled = True
        self._worker, self._on_result, self._on_error = None, _ignore, _ignore

    def _note_progress(self, worker: _Worker, stage: str, done: float) -> None:
        if worker is self._worker:
            self.stage, self.done = stage, done
            self.changed.emit()

    def _queue_result(self, worker: _Worker, result: object) -> None:
        self._jobs.enqueue(partial(self._deliver_result, worker, result))

    def _queue_end(self, worker: _Worker, returned: list[object], error: Exception | None) -> None:
        self._jobs.enqueue(partial(self._finish, worker, returned, error))

    def _deliver_result(self, worker: _Worker, result: object) -> None:
        """Passes on a yielded result, and sets when the worker may send the next."""
        if worker is self._worker:
            started, self.has_partial_result = time.monotonic(), True
            try:
                self._on_result(result)
            finally:  # Leaves the GUI thread free for twice the time that showing it took.
                now = time.monotonic()
                worker.next_result_at = now + 2 * (now - started)

    def _finish(self, worker: _Worker, returned: list[object], error: Exception | None) -> None:
        """Makes the runner idle, passes on what the job returned or raised, and emits `ended`.

        `returned` holds the result, and is empty for a generator. An abandoned worker is ignored. A
        runner that waits for dialogs tries again later if one is open.
        """
        if worker is not self._worker:
            return
        is_dialog_open = QApplication.activeModalWidget() or QApplication.activePopupWidget()
        if self._waits_for_dialogs and is_dialog_open:
            retry = partial(self._finish, worker, returned, error)
            QTimer.singleShot(_DIALOG_POLL_MILLISECONDS, self, retry)
            return
        on_result, on_error = self._on_result, self._on_error
        self.cancel()
        if error is not None:
            on_error(error)
        elif returned:
            on_result(returned[0])
        self.ended.emit()


def _ignore(_: object) -> None:
    pass


class Jobs(QObject):
    """Makes the runners and owns their threads."""

    changed = Signal()
    """Something has changed that the progress bar shows."""

    def __init__(self, messages: Messages, parent: QObject) -> None:
        super().__init__(parent)
        self.messages = messages
        self._foreground: list[JobRunner] = []
        self._uninterruptible: list[JobRunner] = []
        self._workers: list[_Worker] = []
        self._unstarted: list[_Worker] = []
        self._compiling: set[_Worker] = set()
        self._deliveries: list[Callable[[], None]] = []
        self._start_timer = new_timer(self, 0, self._start_workers)
        self._delivery_timer = new_timer(self, 0, self._deliver_one)
        self._gc_timer = new_timer(self, _COLLECT_MILLISECONDS, lambda: gc.collect(0), repeats=True)

    def new_runner(self, *, foreground: bool = False, waits_for_dialogs: bool = False) -> JobRunner:
        """Returns a new runner. One in the foreground has the progress bar and its Cancel."""
        runner = JobRunner(self, waits_for_dialogs=waits_for_dialogs)
        if foreground:
            self._foreground.append(runner)
            runner.changed.connect(self.changed)
        return runner

    def new_editing_runner(self) -> JobRunner:
        """Returns a runner for jobs whose one result replaces or edits the document.

        The result waits while a dialog is open, since a dialog is about the document that it was
        opened on. Save As would otherwise write another network under the name chosen for this one.
        """
        return self.new_runner(foreground=True, waits_for_dialogs=True)

    @property
    def foreground_runner(self) -> JobRunner | None:
        """The runner that the progress bar shows: the busy foreground one that started last."""
        busy = [runner for runner in self._foreground if runner.is_busy]
        return min(busy, key=lambda runner: runner.seconds, default=None)

    @property
    def is_idle(self) -> bool:
        """Whether every thread has ended, and every result has been delivered."""
        return not self._workers and not self._deliveries and self.foreground_runner is None

    @property
    def is_compiling(self) -> bool:
        """Whether any job is compiling a kernel, which can hold up all the others."""
        return bool(self._compiling)

    def run_to_completion(self, work: Work[Result], on_result: Callable[[Result], object]) -> None:
        """Starts a job that no later job or `shut_down` cancels, such as an export."""
        runner = next((each for each in self._uninterruptible if not each.is_busy), None)
        if runner is None:
            self._uninterruptible.append(runner := self.new_runner(foreground=True))
        runner.run(work, on_result)

    def stop_foreground(self) -> None:
        """Stops the job that the progress bar shows."""
        if (runner := self.foreground_runner) is not None:
            runner.stop()

    def launch(self, worker: _Worker) -> None:
        """Starts a thread once control returns to the event loop, and turns automatic GC off.

        Started at once, it would compete for the GIL with the views that are updating after an
        edit.
        """
        # A collection on a worker could destroy Qt objects there, so the GUI thread does it.
        gc.disable()
        if not self._gc_timer.isActive():
            self._gc_timer.start()
        worker.progressed.connect(self._note_stage)
        worker.finished.connect(self._remove_worker)
        self._workers.append(worker)
        self._unstarted.append(worker)
        self._start_timer.start()

    def _start_workers(self) -> None:
        while self._unstarted:
            self._unstarted.pop(0).start()

    def enqueue(self, delivery: Callable[[], None]) -> None:
        """Queues `delivery`, to be called in its own iteration of the event loop.

        Qt would hand over all waiting results at once, and handle no click or key meanwhile.
        """
        self._deliveries.append(delivery)
        self._delivery_timer.start()

    def _deliver_one(self) -> None:
        delivery = self._deliveries.pop(0)
        if self._deliveries:
            self._delivery_timer.start()
        delivery()

    def shut_down(self) -> None:
        """Cancels the jobs, except those of `run_to_completion`, and waits for all threads.

        A thread that outlived the window would abort Qt.
        """
        for runner in self.findChildren(JobRunner):
            if runner not in self._uninterruptible:
                runner.cancel()
        self._start_workers()
        for worker in self._workers:
            worker.wait()
        self._workers.clear()
        self._resume_gc()

    def _note_stage(self, worker: _Worker, stage: str, _: float) -> None:
        """Keeps track of the workers that are compiling, cancelled ones too."""
        if (stage == COMPILING) != (worker in self._compiling):
            self._compiling ^= {worker}
            self.changed.emit()

    def _remove_worker(self) -> None:
        """Deletes the thread that sent `finished`. After the last, turns automatic GC back on."""
        worker = self.sender()
        if isinstance(worker, _Worker) and worker in self._workers:
            worker.wait()
            self._note_stage(worker, "", 1.0)
            self._workers.remove(worker)
            worker.deleteLater()
        if not self._workers:
            self._resume_gc()

    def _resume_gc(self) -> None:
        self._gc_timer.stop()
        gc.enable()
