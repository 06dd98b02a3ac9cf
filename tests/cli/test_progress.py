import json
import os
import signal
import subprocess
import sys

import pytest

from depotwise.cli.progress import progress_bar, run_stoppable
from depotwise.solvers.contract import COMPILING, Progress

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and a pseudo-terminal")


@pytest.fixture(autouse=True)
def _hear_ctrl_c():
    """Tests started in the background would ignore it, and pass that on to their children."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_a_log_gets_the_compile_notice_once_and_no_bar(capsys):
    with progress_bar("Starting") as report:
        for stage in (COMPILING, "Searching", COMPILING):
            report(Progress(stage, 0.5, 10.0))
    assert capsys.readouterr() == ("", f"{COMPILING}.\n")


@posix_only
def test_ctrl_c_asks_the_work_to_stop_and_returns_its_result():
    def work(monitor):
        monitor.stop.wait(0.3)
        os.kill(os.getpid(), signal.SIGINT)
        return monitor.stop.wait(20)

    assert run_stoppable(work) is True


@posix_only
def test_a_terminal_shows_the_best_cost_and_ctrl_c_keeps_that_plan():
    import pty

    screen, terminal = pty.openpty()
    flags = ["solve", "--example", "paper-30", "--seconds", "20", "--json", "-"]
    with subprocess.Popen(
        [sys.executable, "-m", "depotwise", *flags],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "120"},
    ) as solve:
        os.close(terminal)
        try:
            seen = b""
            while b"best so far" not in seen:
                seen += os.read(screen, 4096)
            solve.send_signal(signal.SIGINT)
            while b"Total cost" not in seen:
                seen += os.read(screen, 4096)
            plan = json.loads(solve.communicate(timeout=60)[0])
        finally:
            solve.kill()
            os.close(screen)
    assert solve.returncode == 0
    assert b"stopped early" in seen
    assert sum(len(route["stops"]) for route in plan["routes"]) == 30
