"""Whole processes, from their start. Run as `python -m tests.benchmarks.startup_speed`."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.networks import partial_k_tree
from tests.benchmarks.window_speed import show, written
from tests.outside_data import NETWORKS

CHOOSING_SECONDS = 8

# Starts the program as a user does, with `use` in place of its event loop. Prints a timeline.
_WINDOW = """
import json, sys, time
import shapley_gui.__main__ as program
file, choosing_seconds = sys.argv.pop(1), float(sys.argv.pop(1))

def use(application):
    from PySide6.QtTest import QTest
    from shapley_gui.ui import app
    (window,) = (w for w in application.topLevelWidgets() if isinstance(w, app.MainWindow))
    QTest.qWaitForWindowExposed(window)
    window.repaint()
    times = {"shown": time.time()}
    from pathlib import Path
    from tests.benchmarks.window_speed import spin_until
    times["held"] = spin_until(lambda: time.time() > times["shown"] + choosing_seconds)
    times["chosen"] = time.time()
    window.opener.open_paths([Path(file)])
    spin_until(lambda: window.app.results.is_current)
    times["ranked"] = time.time()
    spin_until(lambda: window.app.jobs.is_idle)
    times["drawn"] = time.time()
    window.close()
    print(json.dumps(times))

def import_app(usual=program.import_app):
    app = usual()
    app.Application.exec = use
    return app

program.import_app = import_app
program.main()
"""


def run(arguments, folder):
    """The start, the end, and what was printed. Kernels, settings and log are kept in `folder`."""
    names = ("NUMBA_CACHE_DIR", "XDG_CONFIG_HOME", "XDG_STATE_HOME")
    environment = os.environ | dict.fromkeys(names, str(folder))
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed program has its bytecode.
    if sys.platform == "linux" and not environment.get("DISPLAY"):
        environment.setdefault("QT_QPA_PLATFORM", "offscreen")
    started = time.time()
    done = subprocess.run(
        [sys.executable, *arguments], env=environment, capture_output=True, check=True
    )
    return started, time.time(), done.stdout


def window_times(folder, network, choosing_seconds):
    started, ended, printed = run(["-c", _WINDOW, network, str(choosing_seconds)], folder)
    times = json.loads(printed)
    return {
        "shown": times["shown"] - started,
        "held": times["held"],
        "ranked": times["ranked"] - times["chosen"],
        "drawn": times["drawn"] - times["chosen"],
        "closed": ended - times["drawn"],
    }


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        network = NETWORKS / "paper" / "911network.gr"
        if not network.exists():
            network = written(folder, "like 911network.gr", partial_k_tree(69, 8, kept=0.2))

        print(f"With an empty cache, choosing {network.name} after {CHOOSING_SECONDS} s")
        first = window_times(folder / "first", network, CHOOSING_SECONDS)
        show("window on screen", first["shown"])
        show("event loop held while choosing, at most", first["held"], 0.1)
        show("from Open to the ranking", first["ranked"], 1.5)
        show("to both pictures and the classical measures", first["drawn"])
        show("from Close to the end of every process", first["closed"])
        start, end, _ = run(["-m", "shapley_gui", "--prepare"], folder)
        show("shapley-gui --prepare, from nothing", end - start)

        print("Later starts, slowest of 5")
        later = [window_times(folder, network, 1) for _ in range(5)]
        show("window on screen", max(times["shown"] for times in later), 1)
        show("  the median", statistics.median(times["shown"] for times in later))
        show("from Open, 1 s later, to the ranking", max(times["ranked"] for times in later))
        command = ["-c", "import sys; from shapley_gui.cli import main; sys.exit(main())", network]
        runs = [run(command, folder) for _ in range(6)][1:]
        show(f"shapley-rank {network.name}", max(end - start for start, end, _ in runs), 1.5)


if __name__ == "__main__":
    main()
