"""Starts the application."""

import gc
import os
import signal
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import (
    QEvent,
    QMessageLogContext,
    QTimer,
    QtMsgType,
    Signal,
    qInstallMessageHandler,
)
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from shapley_gui.bundled import RESOURCES
from shapley_gui.kernels import load_compiler
from shapley_gui.preparation.workers import Workers
from shapley_gui.progress import Progress
from shapley_gui.ui.frame.window import MainWindow
from shapley_gui.ui.preflight import NO_DISPLAY, install_advice, tell_without_qt

_FIRST_PAINT_MILLISECONDS = 100  # Loading numba before the window is painted would delay that.
_THREAD_SWITCH_SECONDS = 0.0002


class Application(QApplication):
    """The Qt application, which also signals the files that macOS asks it to open."""

    files_requested = Signal(object)

    def __init__(self) -> None:
        # Without `sys.argv`, macOS would request the file on the command line a second time.
        super().__init__(sys.argv)
        self._files: list[Path] = []

    def event(self, event: QEvent) -> bool:
        """Collects the files that macOS sends, one in each event, so that they open together."""
        if not isinstance(event, QFileOpenEvent) or not event.file():
            return super().event(event)
        if not self._files:
            QTimer.singleShot(0, self, self._request_files)
        self._files.append(Path(event.file()))
        return True

    def _request_files(self) -> None:
        """Emits `files_requested` with the paths collected so far, and empties the list."""
        files, self._files = self._files, []
        self.files_requested.emit(files)


def run(file: Path | None, workers: Workers) -> int:
    """Shows the window, opens `file`, and returns the exit code once the window has closed.

    `workers` are the processes that compile the numba functions ahead of their use.
    """
    application = start_application()
    window = MainWindow()

    def report(_: type[BaseException], error: BaseException, __: TracebackType | None) -> None:
        """Shows an uncaught exception in the window."""
        window.app.messages.report(error)

    def prepare(_: Progress) -> None:
        """Starts the worker processes and loads numba. Runs on a background thread."""
        workers.start()
        load_compiler()

    def prepare_in_background() -> None:
        if window.isVisible():
            window.app.jobs.new_runner().run(prepare)

    sys.excepthook = report
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application.files_requested.connect(window.opener.open_paths)
    window.show()
    QTimer.singleShot(0, window, lambda: window.begin(file))
    QTimer.singleShot(_FIRST_PAINT_MILLISECONDS, window, prepare_in_background)
    return application.exec()


def start_application() -> Application:
    """Creates the Qt application, and tunes Python's thread switching and garbage collector for it.

    If Qt cannot start, tells the user why and exits.
    """
    qt_messages: list[str] = []

    def on_qt_message(kind: QtMsgType, _: QMessageLogContext, text: str) -> None:
        """Collects Qt's messages. On a fatal one, explains the cause and exits with code 1."""
        qt_messages.append(text)
        if kind == QtMsgType.QtFatalMsg:  # Qt aborts as soon as this returns.
            said = " ".join(qt_messages)
            if "could not connect to display" in said or "wl_display" in said:
                tell_without_qt(NO_DISPLAY.format("the display does not answer"))
            else:
                tell_without_qt(install_advice(f"something that Qt needs ({qt_messages[0]})"))
            os._exit(1)

    qInstallMessageHandler(on_qt_message)
    application = Application()
    qInstallMessageHandler(None)
    application.setApplicationName("Shapley GUI")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    # Qt gives up the GIL in many of its calls, and each time waits this long to get it back.
    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)
    # The imported modules are most of what the collector would walk, and none is garbage.
    gc.freeze()
    gc.enable()
    return application
