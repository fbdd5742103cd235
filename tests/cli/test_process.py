"""Exit statuses, the log, and what the command imports or overwrites."""

import subprocess
import sys

import pytest

from shapley_gui import __version__, log
from shapley_gui.cli import main
from tests.samples import (
    KITE,
    write,
)


def test_never_writes_over_its_input(rank, tmp_path):
    path = write(tmp_path, "kite.csv", KITE)
    rank(path, "-o", path, status=2)
    assert path.read_text() == KITE


def test_a_fault_is_logged_without_the_users_data(rank, tmp_path, monkeypatch):
    def fail(*_):
        raise KeyError("Ada")

    monkeypatch.setattr("shapley_gui.cli.command.ranked_csv", fail)
    rank(write(tmp_path, "secret.csv", KITE), status=1)
    assert "Traceback" not in rank.err
    assert "KeyError" in log.log_text()
    assert not any(word in log.log_text() for word in ("Ada", "secret", str(tmp_path)))


def test_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert __version__ in capsys.readouterr().out


def test_neither_the_command_nor_the_function_imports_qt(tmp_path):
    program = (
        "import sys, networkx, shapley_gui, shapley_gui.cli\n"
        "assert shapley_gui.cli.main([sys.argv[1]]) == 0\n"
        "shapley_gui.shapley_values(networkx.path_graph(3))\n"
        "assert not [name for name in sys.modules if name.startswith(('PySide', 'pyqtgraph'))]"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, write(tmp_path, "kite.csv", KITE)], capture_output=True
    )
    assert done.returncode == 0, done.stderr
