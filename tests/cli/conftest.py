import shutil
from typing import NamedTuple

import pytest

from depotwise.assets import asset_path
from depotwise.cli import main
from depotwise.solvers.contract import COMPILING


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def depotwise(capsys, tmp_path, monkeypatch):
    """Runs a command line in a folder that holds Ardakan's three tables. A traceback fails the test."""
    shutil.copytree(asset_path("ardakan"), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        with pytest.raises(SystemExit) as stopped:
            main([*line.split(), *map(str, more)])
        out, err = capsys.readouterr()
        # Whichever test first needs a kernel is told of its compile.
        return Run(stopped.value.code, out, err.replace(f"{COMPILING}.\n", ""))

    return run
