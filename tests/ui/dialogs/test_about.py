from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from shapley_gui.citation import CITATION
from tests.ui.user import press


def test_about_leads_to_the_licence_of_every_library(user):
    texts = {}

    def read_about(box):
        assert CITATION in box.text()
        press(box, "Licences…")

    def read_licences(dialog):
        QTest.keyClick(dialog.names, Qt.Key.Key_Home)
        for _ in range(dialog.names.count()):
            texts[dialog.names.currentItem().text().lower()] = dialog.text.toPlainText()
            QTest.keyClick(dialog.names, Qt.Key.Key_Down)
        press(dialog, "Close")

    user.menu("Help", "About", answers=[read_about, read_licences])
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in texts["gnu lgpl 3"]
    assert "LLVM" in texts["llvmlite"]
    for name in ("networkx", "numba", "numpy", "pyqtgraph", "python-calamine"):
        assert "copyright" in texts[name].lower()
    assert "pytest" not in texts
