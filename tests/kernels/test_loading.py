from types import SimpleNamespace

import pytest

from shapley_gui import kernels
from shapley_gui.errors import ShapleyError


@pytest.fixture
def windows_without_its_runtime(monkeypatch):
    """The packages installed there. numba loads only after shiboken6 has brought the runtime."""
    installed, loaded = {"numba"}, []

    def import_module(name):
        if name not in installed:
            raise ModuleNotFoundError(name)
        if name == "numba" and "shiboken6" not in loaded:
            raise OSError("Could not find module 'llvmlite.dll'")
        loaded.append(name)

    monkeypatch.setattr(kernels, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(kernels, "import_module", import_module)
    return installed


def test_on_windows_numba_gets_its_runtime_from_qt(windows_without_its_runtime):
    windows_without_its_runtime.add("shiboken6")
    assert callable(kernels.load_compiler().dispatcher)


@pytest.mark.usefixtures("windows_without_its_runtime")
def test_a_numba_that_cannot_load_is_explained():
    with pytest.raises(ShapleyError, match=r"llvmlite\.dll.*Visual C\+\+ Redistributable"):
        kernels.load_compiler()
