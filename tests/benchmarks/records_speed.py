"""A long log, its periods and links. Run as `python -m tests.benchmarks.records_speed`."""

import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from shapley_gui.engine.request import Method
from shapley_gui.formats.options import GUESS_ALL
from shapley_gui.formats.source import Source
from shapley_gui.progress import SILENT
from shapley_gui.questions.between import who_links
from shapley_gui.questions.over_time import over_time
from shapley_gui.ranking.ranker import last
from shapley_gui.study.files.opening import open_study
from shapley_gui.study.options import Options
from shapley_gui.study.scenario import Scope
from shapley_gui.study.scope.scoping import with_scope
from shapley_gui.ui.app import start_application
from shapley_gui.ui.commands.loading import with_caches_filled
from shapley_gui.ui.frame.window import MainWindow
from shapley_gui.ui.state import edits, recovery, settings
from shapley_gui.ui.state.document import Selection
from tests.benchmarks.window_speed import show, spin_until
from tests.outside_data import NETWORKS


def invented_log(rows=1_000_000, telephones=5000, ties=25_000):
    """Calls over one year, to the minute, with each number in three spellings."""
    chance = np.random.default_rng(0)
    ends = chance.integers(telephones, size=(ties, 2))[chance.integers(ties, size=rows)]
    starts = np.array(["+447700", "07700 ", "00447700"])[chance.integers(3, size=(rows, 2))]
    minutes = np.datetime64("2024-01-01T00:00") + np.sort(chance.integers(366 * 1440, size=rows))
    lines = (
        f"{a}{900000 + one},{b}{900000 + other},{at[8:10]}/{at[5:7]}/2024 {at[11:]},{seconds}\n"
        for (a, b), (one, other), at, seconds in zip(
            starts.tolist(),
            ends.tolist(),
            minutes.astype(str).tolist(),
            chance.integers(1, 900, rows).tolist(),
            strict=True,
        )
    )
    return Source.from_text("log.csv", "Caller,Called,Date,Seconds\n" + "".join(lines))


def timed(work):
    started = time.perf_counter()
    result = work()
    return result, time.perf_counter() - started


def measure_the_log(window):
    source, document = invented_log(), window.app.document
    study, seconds = timed(lambda: with_caches_filled(open_study(source, GUESS_ALL, SILENT)[0]))
    print("A million calls among 5,000 telephones")
    show("read, with its dates and telephones", seconds)
    scopes = (Scope(f"Date: 2024-0{month}") for month in (1, 2, 3))
    times = [timed(lambda s=each: with_scope(study.scenario, s).active)[1] for each in scopes]
    show("the network of a new scope, slowest of 3", max(times), 0.3)
    document.open(replace(study, options=Options(method=Method.RANDOM, samples=64)))
    for name, edit in {
        "a weight": lambda: edits.set_weights(document, {0: 2.0}),
        "removing a person": lambda: edits.remove_group(document, [1]),
        "adding a record": lambda: edits.add_tie(document, 2, 3, 1, {"Date": "14/02/2024"}),
        "typing over a date": lambda: edits.set_record_cells(document, "Date", {5: "15/02/2024"}),
        "merging two people": lambda: edits.merge_each(document, {"1": [4, 5]}),
        "setting a scope": lambda: edits.set_scope(document, Scope("Date: 2024-02")),
        "a weight, within the scope": lambda: edits.set_weights(document, {0: 3.0}),
        "adding a record, within it": lambda: edits.add_tie(
            document, 2, 6, 1, {"Date": "14/02/2024"}
        ),
    }.items():
        spin_until(lambda: window.app.jobs.is_idle)
        show(f"window held by {name}", timed(edit)[1], 0.3 if "setting" in name else 0.1)
    document.open()


def measure_the_questions(window):
    def opened(name):
        return open_study(Source.from_path(NETWORKS / name), GUESS_ALL, SILENT)[0]

    caviar, drugnet, app = opened("real/caviar.paj"), opened("paper/drugnet.gr"), window.app
    last(over_time(caviar, SILENT))
    print("Further questions, with the kernels loaded")
    show("the eleven phases of caviar.paj", timed(lambda: last(over_time(caviar, SILENT)))[1], 0.5)
    people = np.random.default_rng(0).choice(drugnet.scenario.groups[0], (11, 2), replace=False)
    last(who_links(drugnet.scenario, tuple(people[0].tolist()), 0, SILENT))
    app.document.open(drugnet)
    times = []
    for ends in people[1:].tolist():
        spin_until(lambda: app.jobs.is_idle)
        started = time.perf_counter()
        app.document.select(Selection(frozenset(ends)))
        spin_until(lambda: app.answers.link is not None)
        times.append(time.perf_counter() - started)
    show("who links two of drugnet, slowest of 10", max(times), 0.2)
    app.document.open()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        settings.settings_file = lambda: Path(folder, "settings.ini")
        recovery.recovery_folder = lambda: Path(folder, "unsaved")
        application, main_window = start_application(), MainWindow()
        main_window.showNormal()
        measure_the_log(main_window)
        if NETWORKS.exists():
            measure_the_questions(main_window)
        main_window.close()
