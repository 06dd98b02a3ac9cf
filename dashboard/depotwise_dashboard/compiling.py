"""Compile the search in a process of its own, which fills the cache on disk.

Numba holds the GIL while it compiles, so in the server's process it would stall every page.
"""

import atexit
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress

from depotwise.model.feasibility import check_feasible
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.model.split import split_problem
from depotwise.solvers.contract import COMPILING, Monitor, Progress

_POLL_SECONDS = 0.1
# The kernel for the planner's rules is not needed yet, so it lets the first screen come first.
_EXTENDED_AFTER_SECONDS = 20
_EXTENDED_NICENESS = 10


class _NotCachedError(Exception):
    pass


class _Loading(threading.Thread):
    """Loads one of the two kernels. Should the child process fail, the solver compiles it by itself."""

    def __init__(self, extended: bool) -> None:
        super().__init__(name="Loading the solver", daemon=True)
        self.extended = extended
        self.compiling = False

    def run(self) -> None:
        if _load_if_cached(self.extended):
            return
        self.compiling = True
        command = [sys.executable, "-P", "-m", __name__, *["extended"] * self.extended]
        with suppress(OSError):
            child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            atexit.register(child.terminate)
            child.wait()


_loadings: dict[bool, _Loading] = {}
_starting = threading.Lock()


def _loading(extended: bool) -> _Loading:
    with _starting:
        if extended not in _loadings:
            _loadings[extended] = _Loading(extended)
            _loadings[extended].start()
        return _loadings[extended]


def prepare_kernels() -> None:
    """Returns at once."""

    def one_after_the_other() -> None:
        _loading(False).join()
        time.sleep(_EXTENDED_AFTER_SECONDS)
        _loading(True)

    threading.Thread(target=one_after_the_other, daemon=True).start()


def await_kernel(problem: Problem, settings: Settings, monitor: Monitor) -> None:
    """Return once the search need not compile for this problem, and say so meanwhile."""
    from depotwise.solvers.search.encoding import needs_extended

    loading = _loading(needs_extended(problem, settings))
    if loading.is_alive():
        # The reason why no plan can exist need not wait for a compile.
        check_feasible(split_problem(problem, settings), settings)
    while loading.is_alive():
        monitor.stop.is_set()  # Ends a job that was cancelled. One that was only stopped still needs a plan.
        if loading.compiling:
            monitor.on_progress(Progress(COMPILING, 0.0))
        loading.join(_POLL_SECONDS)


def _load_if_cached(extended: bool) -> bool:
    from depotwise.solvers.compiled import announcing_compile
    from depotwise.solvers.search.driver import load_kernels

    def refuse(_: Progress) -> None:
        raise _NotCachedError

    try:
        with announcing_compile(Monitor(refuse)):
            load_kernels(extended)
    except _NotCachedError:
        return False
    return True


if __name__ == "__main__":
    from depotwise.solvers.search.driver import load_kernels

    if (extended := "extended" in sys.argv) and hasattr(os, "nice"):
        os.nice(_EXTENDED_NICENESS)
    load_kernels(extended)
