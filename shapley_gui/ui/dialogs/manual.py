"""Shows the manual from docs/, offline."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from shapley_gui.bundled import MANUAL
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.common.widgets import accessible, hbox

_IMAGE_MARGIN = 70  # In pixels: the page's margins and its scroll bar.
PAGES = {
    "walkthrough.md": "Five-minute walk-through",
    "values.md": "What the values mean",
    "window.md": "The window",
    "pictures.md": "The pictures",
    "case.md": "Working a case",
    "questions.md": "Further questions",
    "formats.md": "File formats",
    "saving.md": "Saving and exporting",
    "install.md": "Installing",
    "scripting.md": "Command line and Python",
    "algorithm.md": "The algorithm",
    "performance.md": "Speed",
    "architecture.md": "Architecture",
}
"""The title of each page by its file name, in the order of the contents."""


class _Page(QTextBrowser):
    """Shows one Markdown file of the manual."""

    def open(self, name: str) -> None:
        """Loads and styles the manual's file of this name, and scrolls to its top."""
        self.document().setMarkdown((MANUAL / name).read_text(encoding="utf-8"))
        self.document().setDocumentMargin(22)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)
        block = self.document().begin()
        while block.isValid():
            _style_block(block)
            block = block.next()
        self._fit_images()
        self.verticalScrollBar().setValue(0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_images()

    def _fit_images(self) -> None:
        """Shrinks wide images to the page's width, since Qt would neither fit nor smooth them."""
        document, ratio = self.document(), self.devicePixelRatioF()
        for each in document.allFormats():
            if each.isImageFormat():
                name = each.toImageFormat().name()
                image = QImage(str(MANUAL / name))
                width = round(min(image.width(), self.width() - _IMAGE_MARGIN) * ratio)
                image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                image.setDevicePixelRatio(ratio)
                document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        document.markContentsDirty(0, document.characterCount())


def _style_table(table: QTextTable) -> None:
    """Gives a table thin grey lines and some padding."""
    style = table.format()
    style.setBorderCollapse(True)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(Theme.current().grey(0.25))
    style.setCellPadding(5)
    style.setTopMargin(6)
    style.setBottomMargin(10)
    table.setFormat(style)


def _style_block(block: QTextBlock) -> None:
    """Puts space around a heading, and lets lines of code wrap."""
    cursor, style = QTextCursor(block), block.blockFormat()
    if style.headingLevel():
        style.setTopMargin(0 if style.headingLevel() == 1 else 18)
        style.setBottomMargin(6)
    style.setNonBreakableLines(False)
    cursor.setBlockFormat(style)


class ManualWindow(QDialog):
    """The list of the manual's pages, beside the page that is chosen."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shapley GUI manual")
        self.resize(1060, 660)
        self.contents = accessible(QListWidget(), "Contents")
        self.contents.addItems(list(PAGES.values()))
        self.contents.setSpacing(3)
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 30)
        self.page = accessible(_Page(), "Manual page")
        self.page.setOpenLinks(False)  # Only the manual's own pages are followed.
        self.page.anchorClicked.connect(self._open_link)
        self.contents.currentRowChanged.connect(lambda row: self.page.open(list(PAGES)[row]))
        self.setLayout(hbox(self.contents, self.page, stretch=self.page))

    def show_page(self, name: str) -> None:
        """Shows and raises the window, at the page with this file name (a key of `PAGES`)."""
        self.show()
        self.raise_()
        self.contents.setCurrentRow(list(PAGES).index(name))

    def _open_link(self, url: QUrl) -> None:
        """Follows a link to another page of the manual, and ignores any other link."""
        if url.isRelative() and url.path() in PAGES:
            self.show_page(url.path())
