"""Drives the window as a person does: by clicks and keys."""

import time

import pytest
from PySide6.QtCore import QEventLoop, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QMenu,
)

from shapley_gui.ui.frame.window import MainWindow
from shapley_gui.ui.tables.ranking import NAME, WEIGHT

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
CTRL = Qt.KeyboardModifier.ControlModifier
PATIENCE = 120  # In seconds: the first test to need a kernel compiles it.


def wait_until(condition, seconds=5):
    """Runs the event loop until the condition holds.

    Most waits are short, so it looks every millisecond at first, and less often as time goes on.
    """
    started, loop = time.monotonic(), QEventLoop()
    timer = QTimer(loop, singleShot=True)
    timer.timeout.connect(loop.quit)
    while not condition():
        waited = time.monotonic() - started
        assert waited < seconds, f"still waiting after {seconds} s"
        timer.start(min(1 + int(20 * waited), 10))
        loop.exec()


def total(user):
    """The sum of the current values, which by efficiency is the worth of all who are ranked."""
    column = user.results.column
    assert user.results.is_current
    return pytest.approx(column.values[column.ranks > 0].sum())


def unmarked(text):
    """Returns a menu's or button's text without the ampersand that marks its shortcut."""
    return text.replace("&&", "\0").replace("&", "").replace("\0", "&")


def press(parent, text):
    """Clicks the visible button inside `parent` that has this text."""
    buttons = [each for each in parent.findChildren(QAbstractButton) if each.isVisible()]
    QTest.mouseClick(next(each for each in buttons if unmarked(each.text()) == text), LEFT)


def way_through(menu, path):
    """Yields each entry to click, looking into a menu only once it has been opened."""
    for text in path:
        found = entries(menu, text)
        if not found or (text is path[-1] and QMenu.menuInAction(found[0])):
            inner = (QMenu.menuInAction(each) for each in menu.actions())
            menu = next(each for each in inner if each and entries(each, text))
            yield menu.menuAction()
        yield (action := entries(menu, text)[0])
        menu = QMenu.menuInAction(action)


def entries(menu, start):
    return [each for each in menu.actions() if unmarked(each.text()).startswith(start)]


def pick(box, text):
    """Walks to an entry with the arrow keys."""
    wanted = next(at for at in range(box.count()) if box.itemText(at).startswith(text))
    steps = wanted - box.currentIndex()
    for _ in range(abs(steps)):
        QTest.keyClick(box, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)


def retype(field, text):
    QTest.keyClick(field, Qt.Key.Key_A, CTRL)
    QTest.keyClicks(field, text)


def choosing(path, kind=None):
    """Returns the answer to a file dialog. An answer is a function that is handed the dialog."""

    def answer(dialog):
        assert isinstance(dialog, QFileDialog)
        if kind:
            pick(dialog.findChild(QComboBox, "fileTypeCombo"), kind)
        name = dialog.findChild(QLineEdit, "fileNameEdit")
        name.setFocus()  # Without the focus, a file that is selected in the list would win.
        name.setText(str(path))
        QTest.keyClick(name, Qt.Key.Key_Return)

    return answer


def pressing(text):
    return lambda dialog: press(dialog, text)


def entering(**fields):
    def answer(dialog):
        for name, text in fields.items():
            retype(getattr(dialog, name), text)
        press(dialog, "OK")

    return answer


def choosing_options(**boxes):
    def answer(dialog):
        for name, text in boxes.items():
            pick(getattr(dialog, name), text)
        press(dialog, "OK")

    return answer


class User:
    """Owns a window. Each dialog that opens is handed to the next function in `answers`."""

    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.answers, self.failures, self._answering = [], [], []
        self._watch = QTimer(interval=5)
        self._watch.timeout.connect(self._look_for_dialog)
        self._watch.start()
        self.start()

    def start(self):
        self.window = window = MainWindow()
        self.document, self.results = window.app.document, window.app.results
        self.space, self.table = window.workspace, window.workspace.ranking
        self.network, self.tree = self.space.network.canvas, self.space.tree.canvas
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(1280, 720)
        window.show()
        self._activate()

    def quit(self):
        if self.window.isVisible():
            self.answers = [pressing("Don't save")]
            self.window.close()
            self.answers = []
        self.window.deleteLater()

    def leave(self):
        self.quit()
        self._watch.stop()

    def _look_for_dialog(self):
        """Answers in a turn of its own, since a timer does not fire again within its own slot."""
        if QApplication.activeModalWidget() is not None:
            QTimer.singleShot(0, self._answer_dialog)

    def _answer_dialog(self):
        """A dialog that no test expected fails the test, where it would otherwise hang it."""
        dialog = QApplication.activeModalWidget()
        if dialog is None or any(dialog is each for each in self._answering):
            return
        self._answering.append(dialog)
        try:
            assert self.answers, f"unexpected dialog: {dialog.windowTitle()}"
            dialog.activateWindow()
            wait_until(dialog.isActiveWindow)
            self.answers.pop(0)(dialog)
            assert not dialog.isVisible(), f"still open: {dialog.windowTitle()}"
        except Exception as failure:
            self.failures.append(failure)
            dialog.reject()
        self._answering.pop()

    def _activate(self):
        if self.window.isVisible() and not self.window.isActiveWindow():
            self.window.activateWindow()
            wait_until(self.window.isActiveWindow)

    def until(self, condition):
        wait_until(lambda: self.failures or condition(), PATIENCE)
        if self.failures:
            raise self.failures.pop()

    def settle(self):
        """Waits until every job has ended and every answer has been used."""
        QApplication.processEvents()  # Qt commits an edited cell one turn later.
        self.until(lambda: self.window.app.jobs.is_idle and not self.answers)
        QApplication.processEvents()
        self._activate()

    # Acting.

    def keys(self, sequence, *answers, wait=True):
        self._activate()
        self.answers += answers
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(sequence))
        if wait:
            self.settle()

    def type(self, text):
        for letter in text:
            QTest.keyClicks(QApplication.focusWidget(), letter)

    def menu(self, *path, answers=(), wait=True):
        """A submenu on the way may be left out."""
        self.answers += answers
        owner = self.window.menuBar()
        for action in way_through(owner, path):
            assert action.isEnabled(), f"{action.text()} is disabled"
            QTest.mouseClick(owner, LEFT, pos=owner.actionGeometry(action).center())
            if (owner := QMenu.menuInAction(action)) is not None:
                wait_until(owner.isVisible)
        if wait:
            self.settle()

    def path_to(self, text):
        """The way from a menu of the bar to an entry, which may lie in a submenu."""
        for menu in self.window.menuBar().findChildren(QMenu):
            if any(unmarked(each.text()).startswith(text) for each in menu.actions()):
                is_inner = isinstance(menu.parent(), QMenu)
                return [*[unmarked(menu.title())] * is_inner, text]
        raise AssertionError(f"no menu has {text}")

    def open(self, path, *answers, wait=True):
        self.keys("Ctrl+O", choosing(path), *answers, wait=wait)

    def drop(self, *paths, answers=(), wait=True):
        self.answers += answers
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        how = (Qt.DropAction.CopyAction, data, LEFT, PLAIN)
        QApplication.sendEvent(self.window, QDragEnterEvent(QPoint(200, 200), *how))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(200, 200), *how))
        if wait:
            self.settle()

    def click_cell(self, table, row, column, modifier=PLAIN):
        self._activate()
        cell = table.item_model.index(row, column)
        table.scrollTo(cell)
        table.setFocus()
        QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(cell).center())

    def click_row(self, name, modifier=PLAIN):
        self.click_cell(self.table, self.column("Name").index(name), NAME, modifier)

    def set_weight(self, name, text, wait=True):
        self.click_cell(self.table, self.column("Name").index(name), WEIGHT)
        self.type(text)
        self.keys("Return", wait=False)
        QApplication.processEvents()
        if wait:
            self.settle()

    def click_point(self, canvas, point, modifier=PLAIN):
        canvas.setFocus()
        QTest.mouseClick(canvas.viewport(), LEFT, modifier, canvas.to_widget(point))
        self.settle()

    def find(self, text):
        self.keys("Ctrl+F")
        # Typing would open the suggestions, which without a display take the window's activation.
        QApplication.focusWidget().setText(text)
        self.until(lambda: self.window.app.filter.query == text)
        self.settle()

    def click_titled(self, table, row, title):
        self.click_cell(table, row, self.place_of(title, table))

    def place_of(self, title, table=None):
        return [field and field.title for field in (table or self.table).item_model.columns].index(
            title
        )

    def click_link(self, text):
        details = self.space.details.text
        cursor = details.document().find(text)
        while not cursor.charFormat().isAnchor():
            assert not cursor.isNull(), f"no link reads {text}"
            cursor = details.document().find(text, cursor)
        cursor.setPosition(cursor.selectionStart() + 1)
        details.setTextCursor(cursor)
        QTest.mouseClick(details.viewport(), LEFT, pos=details.cursorRect(cursor).center())
        self.settle()

    # Looking.

    def column(self, title, table=None):
        model = (table or self.table).item_model
        place = self.place_of(title, table)
        return [model.index(row, place).data() for row in range(model.rowCount())]

    def by_name(self, title):
        return dict(zip(self.column("Name"), self.column(title), strict=True))

    def vertex(self, name):
        return self.document.study.network.labels.index(name)

    def position(self, name):
        return self.document.study.positions[self.vertex(name)]

    @property
    def selected(self):
        return {self.document.study.network.labels[at] for at in self.document.selection.vertices}

    @property
    def notices(self):
        return "\n".join(line.text for line in self.window.notices.lines)

    @property
    def status(self):
        return self.window.status.summary.text()

    @property
    def details(self):
        return self.space.details.text.toPlainText()
