import gc
import os
import sys
import tempfile
from pathlib import Path

import platformdirs
import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

# Seeded, and with no deadline because the first example may compile a kernel.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

# As the program sets it: Qt gives up the GIL in many calls, and waits this long to get it back.
sys.setswitchinterval(0.0002)


@pytest.fixture(autouse=True, scope="module")
def short_collections():
    """Keeps the garbage collector from walking, again and again, what earlier tests have loaded."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session")
def homes(tmp_path_factory):
    return tmp_path_factory.mktemp("homes")


@pytest.fixture(autouse=True)
def user_folders(homes, monkeypatch):
    """No test reads or writes the real user's settings, log or unsaved work."""
    home = Path(tempfile.mkdtemp(dir=homes))
    for kind in ("config", "state", "log"):
        monkeypatch.setattr(
            platformdirs, f"user_{kind}_path", lambda *_, kind=kind, **__: home / kind
        )
    return home
