import errno
import os
import threading

import pytest

from depotwise.errors import InputError
from depotwise.storage.files import write_whole

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and pipes")


def test_text_is_written_as_utf_8_and_nothing_else_is_left(tmp_path):
    write_whole(tmp_path / "plan.csv", "فروشگاه\n")
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [
        ("plan.csv", "فروشگاه\n".encode())
    ]


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_whole(tmp_path / "plan.json", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="plan.json: No space left on device"):
        write_whole(tmp_path / "plan.json", "new")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    "name, message",
    [(".", "it is a folder"), ("absent/plan.json", "there is no folder"), ("x" * 300, "Cannot write")],
)
def test_a_bad_path_is_named(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        write_whole(tmp_path / name, "text")


@posix_only
def test_a_link_and_a_private_mode_survive(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_whole(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (True, b"new", 0o600)


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    writer = threading.Thread(target=write_whole, args=(pipe, "text"))
    writer.start()
    assert pipe.read_text() == "text"
    writer.join()
    assert pipe.is_fifo()
