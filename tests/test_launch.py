import errno
import gc
import os
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest

from shapley_gui import __version__, cli, log
from shapley_gui.__main__ import main
from shapley_gui.ui import preflight

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack these")


def python(home, *arguments, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment |= {"XDG_STATE_HOME": str(home), "XDG_CONFIG_HOME": str(home), "PATH": ""}
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, env=environment | variables, capture_output=True, text=True, timeout=60
    )


def launch(home, *arguments, **variables):
    return python(home, "-m", "shapley_gui", *arguments, **variables)


def test_version_needs_no_display(tmp_path):
    assert launch(tmp_path, "--version").stdout.strip() == f"shapley-gui {__version__}"


@linux_only
def test_without_a_display_it_says_what_to_do(tmp_path):
    done = launch(tmp_path)
    assert done.returncode == 1
    assert "no display" in done.stderr
    assert "shapley-rank" in done.stderr


@linux_only
def test_where_qt_gives_up_it_does_not_abort(tmp_path):
    done = launch(tmp_path, QT_QPA_PLATFORM="no-such-platform")
    assert done.returncode == 1
    assert "cannot open its window" in done.stderr


@linux_only
def test_a_missing_library_is_named_with_the_command_that_installs_it(monkeypatch):
    def lacking(_):
        raise OSError("libEGL.so.1: cannot open shared object file: No such file or directory")

    monkeypatch.setattr(preflight.ctypes, "CDLL", lacking)
    assert "libEGL.so.1" in preflight.obstacle()
    assert re.search(r"apt install .*libegl1.*libxcb-icccm4", preflight.obstacle())


@pytest.mark.parametrize("system", ["win32", "darwin"])
def test_advice_about_packages_is_for_linux_only(monkeypatch, system):
    monkeypatch.setattr(preflight, "sys", SimpleNamespace(platform=system))
    advice = preflight.install_advice("a plugin")
    assert "a plugin" in advice
    assert "apt" not in advice


@pytest.fixture
def message_boxes(monkeypatch):
    """Windows under pythonw: no standard error, and a message box in its place."""
    shown = []
    user32 = SimpleNamespace(MessageBoxW=lambda _parent, text, *_: shown.append(text))
    monkeypatch.setattr(preflight, "sys", SimpleNamespace(platform="win32", stderr=None))
    monkeypatch.setattr(preflight.ctypes, "windll", SimpleNamespace(user32=user32), raising=False)
    yield shown
    gc.enable()


def test_without_standard_error_an_early_failure_is_shown_and_logged(message_boxes, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["shapley-gui"])
    monkeypatch.setitem(sys.modules, "PySide6.QtCore", None)
    assert main() == 1
    (text,) = message_boxes
    assert "could not start (ModuleNotFoundError" in text
    assert "ModuleNotFoundError" in log.log_text()


def test_without_standard_error_a_wrong_argument_is_shown(message_boxes, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["shapley-gui", "one.csv", "two.csv"])
    with pytest.raises(SystemExit):
        main()
    assert "two.csv" in message_boxes[0]


@pytest.mark.parametrize(
    ("system", "file", "status"), [("win32", None, 0), ("win32", "a?.csv", 1), ("linux", None, 1)]
)
def test_on_windows_a_closed_pipe_is_no_fault(monkeypatch, tmp_path, system, file, status):
    def write(_):
        raise OSError(errno.EINVAL, "Invalid argument", file)

    monkeypatch.setattr("shapley_gui.cli.command.run", write)
    with (tmp_path / "out").open("w") as out:
        monkeypatch.setattr(cli, "sys", SimpleNamespace(platform=system, stdout=out, stderr=out))
        assert cli.main(["ties.csv"]) == status


OPEN_BY_EVENT = """
import sys
from PySide6.QtGui import QFileOpenEvent
from shapley_gui.ui import app

def begin(window, _):
    for file in sys.argv[1:]:
        app.Application.sendEvent(app.Application.instance(), QFileOpenEvent(file))
    window.app.document.changed.connect(lambda: report(window))

def report(window):
    if (weights := window.app.document.study.network.weights).max() > 1:
        print(*weights, flush=True)
        app.os._exit(0)

app.MainWindow.begin, app.Workers.start = begin, lambda _: None
app.run(None, app.Workers())
"""


def test_the_window_opens_what_macos_hands_over(tmp_path):
    (tmp_path / "people.csv").write_text("id,weight\nAda,2\nBo,3\nCy,5\n")
    (tmp_path / "ties.csv").write_text("source,target\nAda,Bo\nBo,Cy\n")
    files = [tmp_path / "people.csv", tmp_path / "ties.csv"]
    done = python(tmp_path, "-c", OPEN_BY_EVENT, *files, QT_QPA_PLATFORM="offscreen")
    assert done.stdout.splitlines() == ["2.0 3.0 5.0"], done.stderr


def test_the_window_does_not_wait_for_slow_imports(tmp_path):
    script = "import sys, shapley_gui.__main__ as m; m.import_app(); print(*sys.modules)"
    imported = set(python(tmp_path, "-c", script).stdout.split())
    assert "shapley_gui.ui.app" in imported
    assert not imported & {"numba", "networkx", "xlsxwriter", "python_calamine"}
