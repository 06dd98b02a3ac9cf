"""Progress, the best cost so far and a stop button, for a solve or a study."""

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


def await_plan(workspace: Workspace, slot: DeltaGenerator) -> None:
    """Return once this position is solved. Any click interrupts the wait, but not the solve."""
    job = workspace.start_solving()
    if job and not job.wait(_QUIET_SECONDS):
        with slot:
            line = _card(job, "solve", "Stop and keep the best")
        while not job.wait(0):
            line.html(status_html(job))
            job.wait(_TICK_SECONDS)
        slot.empty()
    workspace.finish_solving(job)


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
def watch_study(job: Job) -> None:
    """The page stays usable while a study runs, and is drawn again when it ends."""
    if job.wait(0):
        st.rerun()
    _card(job, "study", "Stop").html(status_html(job))


def _card(job: Job, key: str, stop_label: str) -> DeltaGenerator:
    with st.container(key=f"progress_{key}", horizontal=True, vertical_alignment="center", gap="medium"):
        line = st.empty()
        st.button(stop_label, key=f"stop_{key}", on_click=job.stop, disabled=job.stopped)
    return line


def status_html(job: Job) -> str:
    progress = job.progress
    text = f"{job.label}: {'stopping' if job.stopped else progress.stage}"
    if progress.stage == COMPILING:
        text = f"{COMPILING}."
    if progress.best_cost is not None:
        text += f" · best so far {widgets.money(progress.best_cost)}"
    done = round(100 * min(max(progress.fraction, 0.0), 1.0))
    return (
        f'<p class="dw-text">{escape(text)}</p><div class="dw-progress" role="progressbar" '
        f'aria-valuenow="{done}"><div style="width: {done}%"></div></div>'
    )
