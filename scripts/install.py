"""Installs Depotwise into the Python that runs this. Arguments: a log file, and the extra to include.

pip's output goes to a log, and a failure is explained in a few lines.
"""

import platform
import re
import subprocess
import sys
from pathlib import Path

# Building one of these takes a toolchain and up to an hour, so a missing wheel fails at once.
NEVER_BUILT = "numba,llvmlite,numpy,scipy,pandas,pyarrow,highspy,osmium"
PIP_INSTALL = ["-m", "pip", "install", "--disable-pip-version-check", "--no-input", "--no-compile"]
PLATFORMS = (
    "Depotwise needs ready-built packages (wheels). They exist for Python 3.11 to 3.14 on Linux with glibc "
    "2.28 or newer (x86-64 and ARM64), macOS 12 or newer on Apple silicon, and Windows on x86-64."
)
INTEL_MAC = (
    "Numba, which compiles the solver, has no wheels for Intel Macs. Use a Linux container or another "
    "machine. If this Mac has Apple silicon, its Python is an Intel build: install one for arm64."
)
_OFFLINE = re.compile("connection broken by|Could not fetch URL|ConnectionError|ProxyError|Read timed out")
_NO_WHEEL = re.compile("No matching distribution|ResolutionImpossible|Failed building|Failed to build")


def install(extra: str, log: Path) -> str:
    """Why it failed, or nothing."""
    log.write_bytes(b"")
    failure = _pip(log, "--constraint", "constraints.txt", "--editable", f".[{extra}]")
    if _lacks_a_wheel(failure):
        # The floors in pyproject.toml stay, so this helps a new Python and not an old machine.
        print("The tested versions cannot all be installed here. Trying newer ones.", flush=True)
        failure = _pip(log, "--editable", f".[{extra}]")
        if not failure:
            print("Installed, with versions that Depotwise was not tested on. `make test` checks them.")
    return failure and _explained(failure, log)


def _pip(log: Path, *arguments: str) -> str:
    """pip's output if it failed, or nothing."""
    command = [sys.executable, *PIP_INSTALL, "--prefer-binary", "--only-binary", NEVER_BUILT, *arguments]
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    with log.open("ab") as file:
        file.write(run.stdout)
    return (run.stdout.decode(errors="replace") or "It was stopped.") if run.returncode else ""


def _lacks_a_wheel(output: str) -> bool:
    return bool(_NO_WHEEL.search(output)) and not _OFFLINE.search(output)


def _explained(output: str, log: Path) -> str:
    machine = f"Python {platform.python_version()}, {platform.system()}, {platform.machine()}"
    lines = [f"Depotwise could not be installed ({machine})."]
    if _OFFLINE.search(output):
        lines.append("pip could not reach its package index. Check the network or the proxy, and try again.")
    elif _lacks_a_wheel(output):
        lines += [INTEL_MAC] * ((platform.system(), platform.machine()) == ("Darwin", "x86_64"))
        lines += [PLATFORMS, "To try another Python: rm -r .venv && make run PYTHON=python3.13"]
    verdicts = re.findall("^ERROR: (?!ResolutionImpossible)(.*)", output, re.MULTILINE) or output.splitlines()
    return "\n".join([*lines, f"pip said: {verdicts[-1][:200]}", f"All its output is in {log}."])


if __name__ == "__main__":
    try:
        sys.exit(install(sys.argv[2], Path(sys.argv[1])) or None)
    except KeyboardInterrupt:
        sys.exit(130)
