"""The cache of machine code, tried in fresh processes on a small copy of the package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import shapley_gui
from shapley_gui import kernels
from shapley_gui.kernels import compile_progress, folder
from shapley_gui.progress import Cancelled, Progress

CALLEE = """
from shapley_gui.kernels import inlined

@inlined
def amount():
    return {}
"""
CALLER = """
from shapley_gui import callee
from shapley_gui.kernels import COMPILING, announce_compiling, lean_kernel
from shapley_gui.progress import Progress

def multiplier(factor):
    return lean_kernel(lambda: factor * callee.amount())

def main(*factors):
    stages = []
    with announce_compiling(Progress(lambda stage, done: stages.append(stage))):
        answers = [multiplier(factor)() for factor in factors]
    print(*answers, "compiled" if COMPILING in stages else "loaded")
"""


class Copy:
    def __init__(self, home):
        self.package, self.cache = home / "first" / "shapley_gui", home / "cache"
        shutil.copytree(Path(kernels.__file__).parent, self.package / "kernels")
        for name in ("errors.py", "progress.py", "version.py"):
            shutil.copy(Path(shapley_gui.__file__).with_name(name), self.package)
        (self.package / "__init__.py").touch()
        (self.package / "caller.py").write_text(CALLER)
        self.set_amount(1)

    def set_amount(self, amount):
        (self.package / "callee.py").write_text(CALLEE.format(amount))

    def start(self, *factors, prelude="pass"):
        script = f"{prelude}; from shapley_gui.caller import main; main(*{factors})"
        done = subprocess.run(
            [sys.executable, "-B", "-c", script],
            cwd=self.package.parent,
            env={**os.environ, "NUMBA_CACHE_DIR": str(self.cache)},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()


def test_the_cache_survives_a_move_and_damage_but_not_a_changed_callee(tmp_path):
    copy = Copy(tmp_path)
    assert copy.start(1) == "1 compiled"
    copy.package = Path(shutil.copytree(copy.package, tmp_path / "déjà vu" / "shapley_gui"))
    assert copy.start(1) == "1 loaded"
    (file,) = copy.cache.iterdir()
    code = file.read_bytes()
    file.write_bytes(code[:500] + bytes(500) + code[1000:])
    assert copy.start(5, 1) == "5 1 compiled"
    assert copy.start(1, 5) == "1 5 loaded"
    copy.set_amount(2)
    assert copy.start(1) == "2 compiled"


def test_a_numba_that_lacks_a_private_name_uses_its_public_cache(tmp_path):
    copy = Copy(tmp_path)
    prelude = "import sys; sys.modules['shapley_gui.kernels.storage'] = None"  # Its import fails.
    assert copy.start(1, prelude=prelude) == "1 compiled"
    assert copy.start(1, prelude=prelude) == "1 loaded"
    assert {file.suffix for file in copy.cache.rglob("*.*")} == {".nbi", ".nbc"}
    copy.set_amount(2)
    assert copy.start(1, prelude=prelude) == "2 compiled"


def test_so_does_a_numba_whose_private_call_takes_other_arguments(tmp_path):
    copy = Copy(tmp_path)
    prelude = "from shapley_gui.kernels import storage; storage.dumps = lambda: None"
    assert copy.start(1, 3, prelude=prelude) == "1 3 compiled"
    assert copy.start(3, prelude=prelude) == "3 loaded"


@pytest.fixture
def homeless(monkeypatch, tmp_path):
    """No folder can be made in the user's cache; temporary files go to tmp_path."""
    (tmp_path / "file").touch()
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(folder, "_user_folder", lambda: tmp_path / "file" / "kernels")
    monkeypatch.setattr(folder.tempfile, "gettempdir", lambda: str(tmp_path))
    folder.cache_folder.cache_clear()
    yield
    folder.cache_folder.cache_clear()


@pytest.mark.skipif(sys.platform == "win32", reason="its temporary folder is the user's own")
@pytest.mark.usefixtures("homeless")
def test_without_a_home_only_a_private_folder_will_do(tmp_path):
    private = folder.cache_folder()
    assert private.parent == tmp_path
    assert private.stat().st_mode & 0o777 == 0o700
    private.chmod(0o777)
    folder.cache_folder.cache_clear()
    assert folder.cache_folder() is None
    assert kernels.kernel(lambda number: number + 1)(1) == 2


def test_compiling_is_announced_in_place_and_can_be_cancelled():
    double, heard = kernels.kernel(lambda number: 2 * number), []
    with pytest.raises(Cancelled), kernels.announce_compiling(Progress(is_cancelled=lambda: True)):
        double(1)
    with kernels.announce_compiling(Progress(lambda *news: heard.append(news))) as progress:
        progress.report("Doubling", 0.25)
        assert double(2) == double(2) == 4
    assert heard == [("Doubling", 0.25), (kernels.COMPILING, 0.25), ("Doubling", 0.25)]


def test_time_spent_preparing_counts_overlapping_threads_once(monkeypatch):
    clock = iter([0, 1, 5, 7, 20])
    monkeypatch.setattr(compile_progress, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    stopwatch = compile_progress._Stopwatch()
    with stopwatch.running(), stopwatch.running():
        pass
    assert stopwatch.seconds() == 7


def test_compiling_counts_as_preparing_and_running_does_not():
    triple, before = kernels.kernel(lambda number: 3 * number), kernels.seconds_spent_preparing()
    triple(1)
    compiled = kernels.seconds_spent_preparing()
    triple(2)
    assert before < compiled == kernels.seconds_spent_preparing()
