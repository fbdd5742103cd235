import threading

import pytest
from PySide6.QtCore import QEvent, QLocale, Qt
from PySide6.QtWidgets import QApplication

from shapley_gui import log
from shapley_gui.engine.solver import Solver
from shapley_gui.errors import ShapleyError
from tests.samples import CALLS, KITE, write
from tests.ui.user import User


@pytest.fixture
def faults(monkeypatch):
    """The program's own faults, which the window would show and carry on from."""
    found, record = [], log.record_failure

    def note(error):
        record(error)
        if not isinstance(error, ShapleyError):
            found.append(error)

    monkeypatch.setattr(log, "record_failure", note)
    yield found
    if found:
        raise found[0]


@pytest.fixture
def user(qtbot, faults):
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeMenuBar)
    QLocale.setDefault(QLocale.c())
    threads = set(threading.enumerate())
    person = User(qtbot)
    yield person
    person.leave()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not person.failures
    assert not [each for each in QApplication.topLevelWidgets() if each.isVisible()]
    # Python lists a QThread that has run as a daemon, and never takes it off the list.
    assert not [each for each in set(threading.enumerate()) - threads if not each.daemon]


@pytest.fixture
def kite(user, tmp_path):
    """Four people: a triangle with a tail. Dropping the file spares each test a file dialog."""
    user.drop(write(tmp_path, "kite.csv", KITE))
    return user


@pytest.fixture
def calls(user, tmp_path):
    """Five people with a role, and ties with a type and a date."""
    people = "Id,Label,Role\nAda,Ada,boss\nBo,Bo,driver\nCy,Cy,courier\nDi,Di,driver\nEd,Ed,\n"
    user.drop(write(tmp_path, "calls.csv", CALLS), write(tmp_path, "people.csv", people))
    return user


@pytest.fixture
def gate(monkeypatch):
    """While closed, holds every computation just before it answers, deaf to Cancel."""
    opened, solve = threading.Event(), Solver.solve
    opened.set()
    opened.waiting = 0

    def held(*arguments):
        for solution in solve(*arguments):
            opened.waiting += not opened.is_set()
            opened.wait(60)
            yield solution

    monkeypatch.setattr(Solver, "solve", held)
    yield opened
    opened.set()
