import gc
import importlib
import inspect
import pkgutil
import shutil
import subprocess
import sys

import pytest

import shapley_gui
from shapley_gui.__main__ import main
from shapley_gui.kernels import Kernel, claims
from shapley_gui.kernels.folder import cache_folder
from shapley_gui.preparation import steps, workers


@pytest.fixture
def move_cache(tmp_path, monkeypatch):
    def move():
        monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
        cache_folder.cache_clear()

    yield move
    cache_folder.cache_clear()


def named_in(function):
    """The functions and kernels that this one may call."""
    function = inspect.unwrap(function)
    names, scope = function.__code__.co_names, function.__globals__
    found = [scope.get(name) for name in names]
    found += [vars(each).get(name) for each in found if inspect.ismodule(each) for name in names]
    found += [cell.cell_contents for cell in function.__closure__ or ()]
    return [each for each in found if isinstance(each, Kernel) or inspect.isfunction(each)]


def test_the_steps_reach_every_kernel(monkeypatch):
    called, call = set(), Kernel.__call__
    monkeypatch.setattr(
        Kernel,
        "__call__",
        lambda self, *given, **named: called.add(self) or call(self, *given, **named),
    )
    for step in steps.STEPS:
        step()
    reached = list(called)
    for each in reached:
        reached.extend(set(named_in(each)) - set(reached))
    modules = [
        importlib.import_module(module.name)
        for module in pkgutil.walk_packages(shapley_gui.__path__, "shapley_gui.")
    ]
    kernels = {each for m in modules for each in vars(m).values() if isinstance(each, Kernel)}
    assert kernels
    missed = sorted(f"{each.__module__}.{each.__name__}" for each in kernels - set(reached))
    assert not missed, "add a step to shapley_gui/preparation/steps.py"


def test_workers_find_what_another_process_compiled_and_are_needed_once(
    tmp_path, move_cache, monkeypatch, capsys
):
    for step in steps.STEPS:
        step()
    copied = {shutil.copy(file, tmp_path) for file in cache_folder().glob("*.kernel")}
    move_cache()
    monkeypatch.setattr(sys, "argv", ["shapley-gui", "--prepare"])
    assert not workers.is_prepared()
    assert main() == 0
    assert "Compiling" in capsys.readouterr().out
    assert workers.is_prepared()
    assert set(map(str, tmp_path.glob("*.kernel"))) == copied
    monkeypatch.setattr(subprocess, "Popen", pytest.fail)
    workers.Workers().start()


def test_leaving_ends_the_workers_before_their_work_does(move_cache):
    move_cache()
    with workers.Workers() as crew:
        crew.start_if_first_use()
        started = list(crew._processes)
        crew.start()
    assert crew._processes == started != []
    assert all(process.returncode for process in crew._processes)
    assert not workers.is_prepared()


def test_a_worker_does_not_outlive_a_parent_that_crashed(move_cache):
    move_cache()
    with subprocess.Popen([sys.executable, "-c", ""]) as parent:
        pass
    command = [sys.executable, "-m", "shapley_gui", workers.WORKER_FLAG, str(parent.pid)]
    done = subprocess.run(command, capture_output=True)
    assert (done.returncode, done.stderr) == (1, b"")
    assert not workers.is_prepared()


@pytest.fixture
def work_on(move_cache, monkeypatch):
    def work_on(*some_steps):
        move_cache()
        monkeypatch.setattr(steps, "STEPS", some_steps)
        monkeypatch.setattr(workers, "_lower_priority", lambda: None)
        monkeypatch.setattr(workers, "_exit_with_parent", lambda _: None)
        monkeypatch.setattr(claims, "has_other_work", False)
        return workers.work(0)

    yield work_on
    gc.enable()


def test_a_worker_comes_back_to_a_claimed_step_before_less_needed_ones(work_on):
    done = []

    def first():
        if not done:
            raise claims.Claimed
        done.append(1)

    assert work_on(first, lambda: done.append(2), lambda: done.append(3)) == 0
    assert done == [2, 1, 3]
    assert workers.is_prepared()


def test_a_step_that_fails_stops_no_other_and_is_tried_at_the_next_start(work_on):
    done = []
    assert work_on(lambda: 1 / 0, lambda: done.append(2)) == 1
    assert done == [2]
    assert not workers.is_prepared()
