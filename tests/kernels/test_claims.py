import os
import subprocess
import sys

import pytest

from shapley_gui.kernels import COMPILING, announce_compiling, claims
from shapley_gui.progress import Cancelled, Progress


@pytest.fixture
def file(tmp_path):
    return tmp_path / "some.kernel"


@pytest.fixture
def holder(file):
    """Another process, which has claimed the file and does nothing."""
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as process:
        file.with_suffix(".claim").write_text(str(process.pid))
        yield process
        process.kill()


@pytest.fixture
def patient(monkeypatch):
    monkeypatch.setattr(claims, "_LEAST_SHARE_OF_A_CORE", 0)


def stages_on_entering(file, is_cancelled=None):
    stages = []
    progress = Progress(lambda stage, _: stages.append(stage), is_cancelled)
    with announce_compiling(progress), claims.claim_unless_present(file):
        assert file.with_suffix(".claim").read_text() == str(os.getpid())
    assert not file.with_suffix(".claim").exists()
    return stages


@pytest.mark.usefixtures("holder", "patient")
def test_a_job_waits_until_the_holder_is_done_and_says_so(file):
    checks = []

    def finish_at_the_third_check():
        checks.append(None)
        if len(checks) == 3:
            file.with_suffix(".claim").unlink()

    assert stages_on_entering(file, finish_at_the_third_check) == [COMPILING]
    assert len(checks) == 3


@pytest.mark.usefixtures("holder", "patient")
def test_waiting_ends_with_the_kernel_though_its_claim_could_not_be_deleted(file):
    checks = []

    def finish_at_the_third_check():
        checks.append(None)
        if len(checks) == 3:
            file.touch()
        return len(checks) > 10

    assert stages_on_entering(file, finish_at_the_third_check) == [COMPILING]
    assert len(checks) == 3


@pytest.mark.usefixtures("patient")
def test_waiting_can_be_cancelled_and_leaves_the_claim(file, holder):
    with pytest.raises(Cancelled):
        stages_on_entering(file, lambda: True)
    assert file.with_suffix(".claim").read_text() == str(holder.pid)


@pytest.mark.usefixtures("holder")
def test_a_holder_that_makes_no_headway_is_overtaken(file):
    assert stages_on_entering(file) == [COMPILING]


@pytest.mark.parametrize("flaw", ["killed", "old", "garbled"])
def test_a_claim_that_was_left_behind_holds_nobody_up(file, holder, flaw):
    if flaw == "killed":
        holder.kill()
        holder.wait()
    elif flaw == "old":
        os.utime(file.with_suffix(".claim"), (0, 0))
    else:
        file.with_suffix(".claim").write_text("")
    assert stages_on_entering(file) == []


@pytest.mark.usefixtures("holder")
def test_a_worker_turns_to_other_work(file, monkeypatch):
    monkeypatch.setattr(claims, "has_other_work", True)
    with pytest.raises(claims.Claimed):
        stages_on_entering(file)
