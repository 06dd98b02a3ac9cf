"""`sweep --cluster` on a Dask cluster of two worker processes on loopback."""

import os
import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from distributed import LocalCluster, SchedulerPlugin

from depotwise.solvers.solve import costed
from depotwise.studies import cluster, sweep_tasks

SWEEP = "sweep --example paper-30 --cr-vehicle 0.2,0.6,1 --effort quick --csv -"
LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
}
# A scheduler and a worker in one process, for a signal to end or freeze.
SERVER = f"""
import signal, distributed
local = distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", silence_logs=50, **{LOOPBACK})
print(local.scheduler_address, flush=True)
signal.pause()
"""


class FirstTask(SchedulerPlugin):
    """Notes which worker is handed the first task."""

    def __init__(self, scheduler):
        self.scheduler, self.handed, self.worker = scheduler, threading.Event(), None

    def transition(self, key, start, finish, *_, **__):
        if finish == "processing" and not self.handed.is_set():
            self.worker = self.scheduler.tasks[key].processing_on.name
            self.handed.set()


def watch(local):
    plugin = FirstTask(local.scheduler)
    local.scheduler.add_plugin(plugin)
    return plugin


def test_a_cluster_gives_the_local_table_also_when_a_busy_worker_is_killed(depotwise):
    expected = depotwise(SWEEP).out
    assert len(expected.splitlines()) == 4
    with LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as local, ThreadPoolExecutor(1) as aside:
        first = watch(local)

        def kill_the_busy_worker():
            assert first.handed.wait(60)
            nanny = local.workers[first.worker]
            address = nanny.worker_address
            os.kill(nanny.pid, 9)
            return address

        killed = aside.submit(kill_the_busy_worker)
        assert depotwise(SWEEP, "--cluster", local.scheduler_address).out == expected
        assert killed.result() not in local.scheduler.workers
        assert depotwise(SWEEP, "--cluster", local.scheduler_address).out == expected


def test_a_scheduler_that_goes_away_gets_one_line(depotwise, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 2)
    monkeypatch.setattr(cluster, "_check_workers", lambda client, address: closing.start())
    with LocalCluster(n_workers=0, **LOOPBACK) as local:
        closing = threading.Timer(1, local.close)
        run = depotwise(SWEEP, "--cluster", local.scheduler_address)
        closing.join()
    assert (run.code, run.err.count("\n")) == (2, 1)
    assert "failed during the sweep: its scheduler was lost" in run.err


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP], ids=["killed", "frozen"])
def test_finished_cells_outlast_the_scheduler(depotwise, monkeypatch, caplog, how):
    def lose_it_and_cost(*solved):
        monkeypatch.setattr(cluster, "SILENT_SECONDS", 0.2)
        server.send_signal(how)
        return costed(*solved)

    line = "sweep --example paper-30 --method gcm --effort quick --cr-vehicle 0.6 --csv cells.csv --cr-depot"
    local = depotwise(line, "0.2")
    expected = Path("cells.csv").read_text().splitlines()
    Path("cells.csv").unlink()
    monkeypatch.setattr(sweep_tasks, "costed", lose_it_and_cost)
    with subprocess.Popen([sys.executable, "-c", SERVER], stdout=subprocess.PIPE, text=True) as server:
        try:
            run = depotwise(line, "0.2,1", "--cluster", server.stdout.readline().strip())
        finally:
            server.kill()
    *finished, unsolved = Path("cells.csv").read_text().splitlines()
    assert finished == expected and "cluster failed" in unsolved
    *usual, error = run.err.splitlines()
    assert (run.code, usual, caplog.text) == (2, local.err.splitlines(), "") and "scheduler was lost" in error


def test_a_cluster_without_workers_gets_a_clear_message(depotwise, monkeypatch):
    monkeypatch.setattr(cluster, "FIRST_WORKER_SECONDS", 0.2)
    with LocalCluster(n_workers=0, **LOOPBACK) as local:
        run = depotwise(SWEEP, "--cluster", local.scheduler_address)
    assert run.code == 2
    assert "has no workers" in run.err


@pytest.mark.parametrize(("scheme", "listens"), [("tcp", False), ("tcp", True), ("nonsense", False)])
def test_an_address_with_no_scheduler_gets_one_line(depotwise, monkeypatch, scheme, listens):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        run = depotwise(SWEEP, "--cluster", f"{scheme}://127.0.0.1:{silent.getsockname()[1]}")
    assert (run.code, run.err.count("\n")) == (2, 1)
    assert "No Dask scheduler answers" in run.err
