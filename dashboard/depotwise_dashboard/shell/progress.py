"""Progress, the best cost so far and a stop button, for a solve or a study."""

import time
from collections.abc import Callable
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from depotwise.errors import DepotwiseError
from depotwise.solvers.contract import COMPILING
from depotwise_dashboard import widgets
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.workspace import Workspace

# Every redraw takes the cores that the solve needs, and a short solve needs no card at all.
_TICK_SECONDS = 0.5
_QUIET_SECONDS = 0.8
_QUIET_IMPROVING_SECONDS = 1.5
# The browser gets the cores for this long to draw a provisional plan.
_DRAWING_SECONDS = 0.2
_KEEP_THE_BEST = "Stop and keep the best"


def await_first_plan(workspace: Workspace, slot: DeltaGenerator, meanwhile: Callable[[Job], None]) -> None:
    """Return once there is a plan to show, which may be provisional. `go_on` then improves it."""
    repair = workspace.start_repair()
    _await(repair, slot, meanwhile, can_stop=False)
    workspace.finish_repair(repair)
    if not workspace.improving or (workspace.solving and workspace.solving.wait(0)):
        await_plan(workspace, slot, meanwhile)


def await_plan(
    workspace: Workspace, slot: DeltaGenerator, meanwhile: Callable[[Job], None] = lambda job: None
) -> None:
    """Return once this position is solved in full. Any click interrupts the wait, but not the solve."""
    job = workspace.start_solving()
    _await(job, slot, meanwhile, can_stop=True)
    workspace.finish_solving(job)


def _await(
    job: Job | None, slot: DeltaGenerator, meanwhile: Callable[[Job], None], *, can_stop: bool
) -> None:
    if job is None:
        return
    meanwhile(job)
    if job.wait(_QUIET_SECONDS):
        return
    with slot:
        line = _card(job, "solve", _KEEP_THE_BEST if can_stop else "")
    while not job.wait(0):
        line.html(status_html(job))
        meanwhile(job)
        job.wait(_TICK_SECONDS)
    slot.empty()


def go_on(workspace: Workspace) -> None:
    """Start and watch the work that follows a drawn page. It comes last, so as not to delay that page."""
    with st.container(key="watching"):
        if workspace.study:
            _watch(workspace.study, "study", "Stop")
        # Editing in Data must not be interrupted, so the improved plan waits for another view.
        job = workspace.start_solving(_DRAWING_SECONDS) if workspace.improving else None
        if job and workspace.view == "Plan":
            _watch(job, "improve", _KEEP_THE_BEST, quiet_until=job.started + _QUIET_IMPROVING_SECONDS)
    workspace.solve_neighbours()


def collect_study(workspace: Workspace) -> str:
    """Hand a study that has ended to its view. Returns its error, if it has one."""
    job = workspace.study
    if job is None or not job.wait(0):
        return ""
    workspace.study = None
    try:
        job.collect()
    except DepotwiseError as error:
        return str(error)
    return ""


@st.fragment(run_every=_TICK_SECONDS)
def _watch(job: Job, key: str, stop_label: str, quiet_until: float = 0.0) -> None:
    """The page stays usable while the job runs, and is drawn again when it ends."""
    if job.wait(0):
        st.rerun()
    if time.perf_counter() >= quiet_until:
        _card(job, key, stop_label).html(status_html(job))


def _card(job: Job, key: str, stop_label: str) -> DeltaGenerator:
    with st.container(key=f"progress_{key}", horizontal=True, vertical_alignment="center", gap="medium"):
        line = st.empty()
        if stop_label:
            st.button(stop_label, key=f"stop_{key}", on_click=job.stop, disabled=job.stopped)
    return line


def status_html(job: Job) -> str:
    progress = job.progress
    text = f"{job.label}: {'stopping' if job.stopped else progress.stage}"
    kind = "dw-text"
    if progress.stage == COMPILING:
        text, kind = f"{COMPILING}.", "dw-text dw-compiling"
    if progress.best_cost is not None:
        text += f" · best so far {widgets.money(progress.best_cost)}"
    done = round(100 * min(max(progress.fraction, 0.0), 1.0))
    return (
        f'<p class="{kind}">{escape(text)}</p><div class="dw-progress" role="progressbar" '
        f'aria-valuenow="{done}"><div style="width: {done}%"></div></div>'
    )
