"""The About box."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QMessageBox, QWidget

from shapley_gui.bundled import RESOURCES
from shapley_gui.ui.dialogs.basics import temporary
from shapley_gui.version import __version__

_TEXT = f"""
<h2>Shapley GUI {__version__}</h2>
<p>Finds out who holds a network together. It never goes online.</p>
<p><b>The method</b> is from Tom C. van der Zanden, Hans L. Bodlaender and Herbert J. M. Hamers,
<i>Efficiently Computing the Shapley Value of Connectivity Games in Low-Treewidth Graphs</i>.
Please cite that paper when you publish results.</p>
<p><b>The examples</b> are the data of Breiger and Pattison, Zachary, and Knuth, as provided by
networkx. The covert cell is invented.</p>
<p><b>Built with</b> Python, Qt and PySide6 (under the LGPL, version 3), pyqtgraph, NumPy, Numba,
networkx, calamine, psutil and platformdirs.</p>
"""


def show_about(parent: QWidget) -> None:
    with temporary(QMessageBox(parent)) as box:
        box.setWindowTitle("About Shapley GUI")
        box.setIconPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(72, 72))
        box.setTextFormat(Qt.TextFormat.RichText)
        box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        box.setText(_TEXT)
        box.exec()
