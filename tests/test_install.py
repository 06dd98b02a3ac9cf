"""`make run` and its installer, with a pip that only plays its part."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
NO_WHEEL = "ERROR: No matching distribution found for numba<0.69,>=0.68"
OFFLINE = f"WARNING: Retrying after connection broken by 'NewConnectionError'\n{NO_WHEEL}"
COMPILER = "error: unknown type name\n" * 500 + "ERROR: Failed building wheel for msgspec"
FAKE_PIP = """
import os, sys
print(*sys.argv[1:], file=open("calls.txt", "a"))
sys.exit(os.environ["PINNED" if "--constraint" in sys.argv else "NEWER"] or None)
"""
FAKE_MACHINE = "import platform; platform.system, platform.machine = lambda: {!r}, lambda: {!r}"

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")


@pytest.fixture
def make_run(tmp_path):
    """Takes what pip says with the pinned versions and with newer ones. Nothing means success."""
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    (tmp_path / "pip.py").write_text(FAKE_PIP)
    (tools := tmp_path / ".venv" / "bin").mkdir(parents=True)
    for name, line in {"python": f'exec "{sys.executable}" "$@"', "pip": "", "depotwise": "echo Up"}.items():
        (tools / name).write_text(f"#!/bin/sh\n{line}\n")
        (tools / name).chmod(0o755)

    def run(pinned="", newer="", machine=("Linux", "x86_64")):
        (tmp_path / "sitecustomize.py").write_text(FAKE_MACHINE.format(*machine))
        (calls := tmp_path / "calls.txt").write_text("")
        names = {"PATH": os.environ["PATH"], "PYTHONPATH": str(tmp_path), "PINNED": pinned, "NEWER": newer}
        done = subprocess.run(["make", "run"], cwd=tmp_path, env=names, capture_output=True, text=True)
        said = done.stdout + done.stderr
        assert (done.returncode == 0) == ("Up\n" in said) == (tmp_path / ".venv/installed-run").exists()
        return done.returncode == 0, said, calls.read_text().splitlines()

    return run


def test_the_tested_versions_are_installed_once_and_numba_is_never_built(make_run):
    started, _, (call,) = make_run()
    assert started and "--constraint constraints.txt" in call and "--only-binary numba," in call
    assert make_run()[2] == []


def test_newer_versions_stand_in_for_pins_without_a_wheel(make_run):
    started, said, calls = make_run(NO_WHEEL)
    assert started and len(calls) == 2 and "not tested on" in said


@pytest.mark.parametrize("machine", [("Darwin", "x86_64"), ("Darwin", "arm64"), ("Linux", "armv7l")])
def test_a_machine_without_wheels_is_told_which_have_them(make_run, machine):
    started, said, _ = make_run(NO_WHEEL, NO_WHEEL, machine)
    assert not started and "Apple silicon, and Windows" in said and ", ".join(machine) in said
    assert ("Intel Macs" in said) == (machine == ("Darwin", "x86_64"))
    assert make_run()[0]


def test_no_network_is_not_taken_for_a_missing_wheel(make_run):
    started, said, calls = make_run(OFFLINE, OFFLINE)
    assert not started and len(calls) == 1 and "network" in said and "wheels" not in said


@pytest.mark.parametrize("output", [COMPILER, "ERROR: Could not install packages: No space left on device"])
def test_pips_output_goes_to_a_log_and_only_its_verdict_is_shown(make_run, tmp_path, output):
    started, said, _ = make_run(output, output)
    assert not started and len(said.splitlines()) < 10 and output.split("ERROR: ")[1] in said
    assert output in (tmp_path / ".venv/install.log").read_text()
