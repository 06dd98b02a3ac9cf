from depotwise.solvers.contract import COMPILING, Progress
from depotwise.studies.today import part_of
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.shell.progress import status_html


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
