"""One run of the page: sidebar, top bar, the solve if one is due, and the visible view alone."""

from importlib import import_module
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from depotwise.errors import DepotwiseError
from depotwise_dashboard import jobs, widgets
from depotwise_dashboard.shell import exports, progress, remedies, sidebar, tab, waiting
from depotwise_dashboard.views import VIEWS, period
from depotwise_dashboard.workspace import Workspace

# Drawn here, since Streamlit would fetch a named icon from the internet.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">'
    '<rect x="3" y="3" width="10" height="10" rx="2" fill="none" stroke="#14968a" stroke-width="4"/></svg>'
)
_NEED_A_PLAN = ("Risk", "Paper's method")


def render() -> None:
    with jobs.requested():
        _render()


def _render() -> None:
    st.set_page_config("Depotwise", _ICON, "wide", 300)
    st.html(Path(__file__).with_name("style.css"))
    workspace = tab.open_workspace()
    workspace.drop_stale_jobs()
    study_error = progress.collect_study(workspace)
    if workspace.view == "Plan":
        workspace.start_repair()  # It runs while the sidebar is drawn.
    with st.sidebar:
        sidebar.render(workspace)
    export_slot = _top_bar(workspace)
    # Before the wait, since the answer changes what is to be solved.
    with st.container(key="question"):
        if workspace.view == "Plan":
            period.ask(workspace)
    preview = waiting.Preview(workspace)
    body = _body(workspace)
    progress_slot = st.empty()
    if workspace.view == "Plan":
        progress.await_first_plan(workspace, progress_slot, preview.show)
    elif workspace.view != "Data":
        progress.await_plan(workspace, progress_slot)
    preview.clear()
    with body.container():
        _view(workspace, [st.session_state.pop("refused", ""), study_error, workspace.error])
    with export_slot:
        exports.render(workspace)
    progress.go_on(workspace)
    tab.keep(workspace)


def _top_bar(workspace: Workspace) -> DeltaGenerator:
    if st.session_state.get("view") != workspace.view:
        st.session_state["view"] = workspace.view
    bar = st.container(key="topbar", horizontal=True, vertical_alignment="center")
    bar.segmented_control(
        "View",
        list(VIEWS),
        key="view",
        required=True,
        label_visibility="collapsed",
        on_change=lambda: setattr(workspace, "view", st.session_state["view"]),
    )
    with bar.container(key="distances"):
        widgets.caption(f"Distances: {workspace.problem.distance_label}")
    return bar


def _body(workspace: Workspace) -> DeltaGenerator:
    """While a slider's move is solved, the old picture stays. Another view's or data's must not."""
    showing = (workspace.view, workspace.title)
    body = st.container(key="body")
    if st.session_state.get("showing") == showing:
        return body
    st.session_state["showing"] = showing
    slot = body.empty()
    waits = workspace.outcome is None or (workspace.improving and workspace.view != "Plan")
    if workspace.view != "Data" and waits and not workspace.error:
        slot.skeleton(height=560)
    return slot


def _view(workspace: Workspace, errors: list[str]) -> None:
    # One element however many errors there are, so that the maps below keep their place and their zoom.
    with st.container():
        for error in filter(None, errors):
            widgets.error(error)
        remedies.render(workspace, workspace.remedies)
    if workspace.view in _NEED_A_PLAN and workspace.plan is None:
        return
    try:
        import_module(f"depotwise_dashboard.{VIEWS[workspace.view]}").render(workspace)
    except DepotwiseError as error:
        widgets.error(error)
