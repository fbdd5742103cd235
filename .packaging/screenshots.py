"""Takes the manual's pictures from the real window. All that they show is invented."""

import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from shapley_gui.study.files.examples import EXAMPLES
from shapley_gui.ui.app import start_application
from shapley_gui.ui.frame.window import MainWindow
from shapley_gui.ui.state import edits, recovery, settings
from shapley_gui.ui.state.document import Selection

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def settle(window: MainWindow) -> None:
    while True:
        loop = QEventLoop()
        QTimer.singleShot(300, loop.quit)
        loop.exec()
        if window.app.jobs.is_idle:
            return


def take_pictures(window: MainWindow) -> None:
    document = window.app.document

    def take(name: str) -> None:
        settle(window)
        window.grab().save(str(IMAGES / f"{name}.png"))

    window.opener.open_example(EXAMPLES[0])
    settle(window)
    forger = Selection(frozenset({document.study.network.labels.index("Forger")}))
    document.select(forger)
    take("details")
    picture = window.app.tree.picture
    bags = range(len(picture.bags))
    most_even = max(bags, key=lambda bag: sum(map(len, picture.separated_by(bag)[1:])))
    document.select(Selection(node=most_even))
    take("bag")
    document.select(Selection())
    for name, tab in (("sure", window.workspace.how_sure), ("group", window.workspace.break_up)):
        window.workspace.show_tab(tab)
        settle(window)
        tab.start_or_stop()
        take(name)
    window.workspace.show_tab(window.workspace.ranking)

    window.opener.open_text("Source\tTarget\nAda\tBo\nAda\tCy\nBo\tCy\nCy\tDi\n")
    settle(window)
    edits.set_weights(document, {0: 5.0, 1: 5.0})
    settle(window)
    window.workspace.network.canvas.setFixedSize(420, 210)
    settle(window)
    window.workspace.network.canvas.grab().save(str(IMAGES / "four.png"))
    document.open()  # Or closing would ask about the pasted network.


with tempfile.TemporaryDirectory() as folder:
    settings.settings_file = lambda: Path(folder, "settings.ini")
    recovery.recovery_folder = lambda: Path(folder, "unsaved")
    application, main_window = start_application(), MainWindow()
    main_window.showNormal()
    main_window.resize(1280, 760)
    take_pictures(main_window)
    main_window.close()
