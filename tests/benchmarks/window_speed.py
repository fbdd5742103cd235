"""How quickly the window answers. Run as `python -m tests.benchmarks.window_speed`."""

import os
import statistics
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest

from shapley_gui.drawing.network_layout import compute_layout
from shapley_gui.progress import SILENT
from shapley_gui.ui.app import start_application
from shapley_gui.ui.commands import exporting
from shapley_gui.ui.frame.window import MainWindow
from shapley_gui.ui.state import recovery, settings
from shapley_gui.ui.state.document import Selection
from tests.benchmarks.networks import partial_k_tree, random_network
from tests.outside_data import NETWORKS


def spin_until(condition):
    """Runs the event loop, and returns the longest time for which it was held."""
    loop, timer = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    ticks = [time.perf_counter()]

    def tick():
        ticks.append(time.perf_counter())
        if condition():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return max(later - earlier for earlier, later in pairwise(ticks))


def seconds_to_draw(window, act):
    started = time.perf_counter()
    act()
    window.repaint()
    seconds = time.perf_counter() - started
    spin_until(lambda: window.app.jobs.is_idle)
    return seconds


def show(what, seconds, target=None):
    wanted = f"  (target {target * 1000:,.0f} ms)" if target else ""
    print(f"  {what:<52}{seconds * 1000:>8,.0f} ms{wanted}")


def measure_browsing(window, path, has_targets):
    app, canvas = window.app, window.workspace.network.canvas
    started = time.perf_counter()
    held = open_and_wait(window, path)
    ranked = time.perf_counter() - started
    held = max(held, spin_until(lambda: app.jobs.is_idle))
    network = app.document.study.network
    print(f"{path.name}: {network.size:,} vertices, {len(network.ties):,} ties")
    show("from Open to the ranking", ranked)
    show("event loop held, at most, while opening and computing", held, has_targets and 0.1)
    started = time.perf_counter()
    compute_layout(network, SILENT)
    show("layout", time.perf_counter() - started, has_targets and 2)
    nodes = len(app.tree.picture.bags)
    for what, selections in (
        ("vertex", [Selection(frozenset({at * network.size // 20})) for at in range(20)]),
        ("bag", [Selection(node=at * nodes // 20) for at in range(20)]),
    ):
        times = [seconds_to_draw(window, lambda s=s: app.document.select(s)) for s in selections]
        show(f"selecting a {what} and drawing, median of 20", statistics.median(times))
        show(f"selecting a {what} and drawing, slowest", max(times), has_targets and 0.05)
    app.document.select(Selection())
    steps = [seconds_to_draw(window, lambda: canvas.zoom_by(1.3)) for _ in range(10)]
    show("a step of zoom, slowest of 10", max(steps))
    tree = window.workspace.tree.canvas
    tree.fit()
    steps = [seconds_to_draw(window, lambda: tree.zoom_by(1.3)) for _ in range(10)]
    show("a step of zoom in the tree, slowest of 10", max(steps))


def measure_reporting(window, path):
    exporting.choose_to_save = lambda *_: exporting.SaveTarget(path, "")
    pictures = window.workspace.network.canvas, window.workspace.tree.canvas
    started = time.perf_counter()
    exporting.Exporter(window.app).export_report(*pictures)
    held = max(time.perf_counter() - started, spin_until(lambda: window.app.jobs.is_idle))
    show("writing the report", time.perf_counter() - started)
    show("event loop held, at most, while writing it", held)


def measure_stopping(window, path):
    app = window.app
    started = time.perf_counter()
    held = open_and_wait(window, path)
    print(f"{path.name}: sampled")
    show("from Open to the first estimate", time.perf_counter() - started, 5)
    show("event loop held, at most", held)
    until = time.perf_counter() + 2
    spin_until(lambda: time.perf_counter() > until)
    started = time.perf_counter()
    QTest.mouseClick(window.status.cancel, Qt.MouseButton.LeftButton, pos=QPoint(5, 5))
    spin_until(lambda: app.jobs.is_idle)
    show("from Stop until every thread has ended", time.perf_counter() - started, 0.3)


def written(folder, name, network):
    lines = [f"p tw {network.size} {len(network.ties)}", *(f"{u} {v}" for u, v in network.ties + 1)]
    (folder / name).write_text("\n".join(lines))
    return folder / name


def open_and_wait(window, path):
    """Returns the longest time for which the event loop was held until the first ranking."""
    document, before = window.app.document, window.app.document.study.opened
    window.opener.open_paths([path])
    return spin_until(lambda: document.study.opened is not before and window.app.results.is_current)


def main():
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        settings.settings_file = lambda: folder / "settings.ini"
        recovery.recovery_folder = lambda: folder / "unsaved"
        application = start_application()
        window = MainWindow()
        window.showNormal()
        window.resize(1280, 720)
        print(f"The window, at 1280×720 on the {application.platformName()} platform")
        pace = NETWORKS / "paper" / "pace023.gr"
        if not pace.exists():
            pace = written(folder, "like pace023.gr", partial_k_tree(990, 6, kept=0.06))
        large = written(folder, "partial 5-tree.gr", partial_k_tree(10_000, 5))
        wide = written(folder, "random.gr", random_network(2000, 10_000))
        for path in (wide, pace):  # Compiles the kernels, where that is still to do.
            open_and_wait(window, path)
        spin_until(lambda: window.app.jobs.is_idle)
        for path in (pace, large):
            measure_browsing(window, path, has_targets=path is pace)
            measure_reporting(window, folder / "report.pdf")
        measure_stopping(window, wide)
        window.close()


if __name__ == "__main__":
    main()
