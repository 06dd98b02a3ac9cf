import threading
from types import SimpleNamespace

from depotwise.model.settings import Settings
from depotwise.solvers.contract import COMPILING, Monitor, Progress
from depotwise.studies.today import part_of
from depotwise_dashboard import compiling
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.shell.progress import status_html
from tests.builders import ardakan


def status_after(work):
    job = Job("Planning", work, print)
    job.wait()
    return status_html(job)


def test_the_one_time_compile_is_named_even_inside_todays_solve():
    def work(monitor):
        part_of(monitor, 0, 0.25, "Today's set-up").on_progress(Progress(COMPILING, 0))

    assert "Compiling the solver. This happens once" in status_after(work)


def test_progress_shows_the_best_cost_so_far_and_its_share_of_the_whole():
    def work(monitor):
        part_of(monitor, 0.5, 1).on_progress(Progress("Improving routes", 0.5, 12345.67))

    status = status_after(work)
    assert "Improving routes · best so far 12,345.7" in status
    assert 'aria-valuenow="75"' in status


def test_a_solve_says_that_it_waits_for_the_process_that_compiles(monkeypatch):
    told, commands = threading.Event(), []

    def child(command, **_):
        commands.append(command)
        return SimpleNamespace(wait=told.wait, terminate=lambda: None)

    monkeypatch.setattr(compiling, "_loadings", {})
    monkeypatch.setattr(compiling, "_load_if_cached", lambda extended: False)
    monkeypatch.setattr(compiling.subprocess, "Popen", child)
    monitor = Monitor(lambda progress: progress.stage == COMPILING and told.set())
    for _ in range(2):
        compiling.await_kernel(ardakan(), Settings(together=0.5), monitor)
    assert told.is_set()
    assert [command[-2:] for command in commands] == [["depotwise_dashboard.compiling", "extended"]]


def test_a_delayed_job_pauses_until_it_is_claimed_or_stopped():
    for release in (lambda job: job.claim(0), Job.stop):
        results = []
        job = Job("Planning", lambda monitor: "done", results.append, delay=3600)
        assert not job.wait(0.1)
        release(job)
        assert job.wait(60)
        job.collect()
        assert results == ["done"]
