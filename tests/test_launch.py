import os
import subprocess
import sys

import pytest

from shapley_gui import __version__
from shapley_gui.ui import preflight

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack these")


def launch(home, *arguments, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment |= {"XDG_STATE_HOME": str(home), "XDG_CONFIG_HOME": str(home), "PATH": ""}
    command = [sys.executable, "-m", "shapley_gui", *arguments]
    return subprocess.run(
        command, env=environment | variables, capture_output=True, text=True, timeout=60
    )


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
    assert "apt install libegl1" in preflight.obstacle()
