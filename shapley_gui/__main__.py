"""The entry point of the window: `shapley-gui [FILE]` and `python -m shapley_gui`."""

import argparse
import builtins
import gc
import signal
import sys
from pathlib import Path
from types import ModuleType
from typing import NoReturn

from shapley_gui import log
from shapley_gui.preparation.workers import WORKER_FLAG, Workers, is_prepared, work
from shapley_gui.ui.preflight import obstacle, tell_without_qt
from shapley_gui.version import __version__


class _Parser(argparse.ArgumentParser):
    """An argument parser whose errors show even where the program has no console."""

    def error(self, message: str) -> NoReturn:
        tell_without_qt(f"{self.format_usage()}{self.prog}: {message}")
        sys.exit(2)


def main() -> int:
    """Opens the window, or compiles the kernels if a flag asks for it. Returns the exit code."""
    parser = _Parser(prog="shapley-gui", description="Find out who holds a network together.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a network or a project")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parser.add_argument(
        "--prepare", action="store_true", help="compile for this computer now, and open no window"
    )
    parser.add_argument(WORKER_FLAG, type=int, dest="parent", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.parent is not None:
        return work(arguments.parent)
    try:
        return _prepare() if arguments.prepare else _open_window(arguments.file)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT  # As shells report Ctrl+C.
    except Exception as error:  # Once the window is up, it reports errors itself.
        log.record_failure(error)
        tell_without_qt(
            f"Shapley GUI could not start ({type(error).__name__}: {error}).\n"
            f"Install it again. If that does not help, please report it with {log.log_file()}."
        )
        return 1


def _prepare() -> int:
    """Compiles all numba kernels into the cache, and waits until that is done."""
    if not is_prepared():
        print("Compiling for this computer. This is needed once, and takes about a minute.")
        with Workers() as workers:
            workers.start()
            workers.wait()
    if is_prepared():
        return 0
    print("Not everything could be compiled and kept. The rest is compiled when it is needed.")
    return 1


def _open_window(file: Path | None) -> int:
    """Runs the window. At the first start, worker processes compile the kernels meanwhile."""
    log.record_start()
    if message := obstacle():
        tell_without_qt(message)
        return 1
    with Workers(busy_cores=1) as workers:
        workers.start_if_first_use()
        return int(import_app().run(file, workers))


def import_app() -> ModuleType:
    """Imports Qt and returns the module `ui.app`.

    Call it only after the check that Qt can start.
    """
    gc.disable()  # Importing makes many objects and no garbage. start_application enables it.
    import PySide6.QtCore  # noqa: F401

    # Undo PySide's import hook, which reads every module's source for a feature that we never use.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    from shapley_gui.ui import app

    return app


if __name__ == "__main__":
    sys.exit(main())
