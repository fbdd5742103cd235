"""The About box, and the dialog of third-party licences that it leads to."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFontDatabase, QIcon
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QMessageBox,
    QPlainTextEdit,
    QWidget,
)

from shapley_gui.bundled import RESOURCES
from shapley_gui.citation import CITATION
from shapley_gui.ui.common.widgets import accessible, hbox, vbox
from shapley_gui.ui.dialogs.basics import temporary
from shapley_gui.version import __version__

_TEXT = f"""
<h2>Shapley GUI {__version__}</h2>
<p>Finds out who holds a network together. It never goes online.</p>
<p><b>The method</b> is from {CITATION}. Please cite that paper when you publish results.</p>
<p><b>The examples</b> are the data of Breiger and Pattison, Zachary, and Knuth, as provided by
networkx. The covert cell is invented.</p>
<p><b>Built with</b> Python, Qt and PySide6 (under the LGPL, version 3), pyqtgraph, NumPy, Numba,
networkx, calamine, XlsxWriter, psutil and platformdirs.</p>
"""


def show_about(parent: QWidget) -> None:
    """Shows the modal About box, and then the licences if the user asks for them."""
    with temporary(QMessageBox(parent)) as box:
        box.setWindowTitle("About Shapley GUI")
        box.setIconPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(72, 72))
        box.setTextFormat(Qt.TextFormat.RichText)
        box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        box.setText(_TEXT)
        box.setEscapeButton(okay := box.addButton(QMessageBox.StandardButton.Ok))
        box.setDefaultButton(okay)
        show_licences = box.addButton("&Licences…", QMessageBox.ButtonRole.ActionRole)
        box.exec()
        wants_licences = box.clickedButton() is show_licences
    if wants_licences:
        with temporary(LicencesDialog(parent)) as dialog:
            dialog.exec()


class LicencesDialog(QDialog):
    """Lists the libraries, and shows the licence of the one that is chosen."""

    def __init__(self, parent: QWidget) -> None:
        from shapley_gui.licences import licences  # Slow to import.

        super().__init__(parent)
        self.setWindowTitle("Licences of the libraries in Shapley GUI")
        self.resize(QSize(940, 600).boundedTo(self.screen().availableSize() * 0.9))
        texts = licences()
        self.names = accessible(QListWidget(), "Libraries")
        self.names.addItems(list(texts))
        self.names.setFixedWidth(self.names.sizeHintForColumn(0) + 40)
        self.text = accessible(QPlainTextEdit(readOnly=True), "Licence")
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.names.currentTextChanged.connect(lambda name: self.text.setPlainText(texts[name]))
        self.names.setCurrentRow(list(texts).index("Qt and PySide6"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.setLayout(vbox(hbox(self.names, self.text), buttons))
