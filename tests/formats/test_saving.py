import errno
import os
import sys
from pathlib import Path

import pytest

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.saving import save_bytes


@pytest.mark.parametrize(
    ("owner", "step", "code", "cause"),
    [
        (os, "fsync", errno.ENOSPC, "disk is full"),
        (Path, "replace", errno.EACCES, "Excel"),
        (Path, "open", errno.EROFS, "read-only"),
    ],
)
def test_a_failure_leaves_the_old_file_whole(tmp_path, monkeypatch, owner, step, code, cause):
    def fail(*_, **__):
        raise OSError(code, os.strerror(code))

    path = tmp_path / "ranking.csv"
    path.write_bytes(b"old")
    with (
        monkeypatch.context() as patch,
        pytest.raises(ShapleyError, match=rf"ranking\.csv.*{cause}"),
    ):
        patch.setattr(owner, step, fail)
        save_bytes(path, b"new")
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(ShapleyError, match="folder does not exist"):
        save_bytes(tmp_path / "gone" / "a.csv", b"new")


@pytest.mark.skipif(sys.platform == "win32", reason="uses Unix permissions and links")
def test_a_private_file_stays_private_and_a_link_stays_a_link(tmp_path):
    path, link = tmp_path / "a.csv", tmp_path / "link.csv"
    path.touch(mode=0o600)
    link.symlink_to(path)
    save_bytes(link, b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777, link.is_symlink()) == (
        b"new",
        0o600,
        True,
    )
