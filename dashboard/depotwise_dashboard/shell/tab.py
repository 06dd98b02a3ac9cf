"""The workspace of this browser tab."""

import streamlit as st

from depotwise.inputs.load import EXAMPLES, load_example
from depotwise_dashboard.workspace import Workspace


def open_workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace(load_example("ardakan"), EXAMPLES["ardakan"])
    return _stopped_on_leaving(st.session_state["workspace"])


@st.cache_resource(scope="session", on_release=Workspace.cancel_jobs, show_spinner=False)
def _stopped_on_leaving(_workspace: Workspace) -> Workspace:
    """A tab that is closed or reloaded must not keep the cores busy."""
    return _workspace


def keep(workspace: Workspace) -> None:
    """Save the workspace if it has changed. It returns at once, and may show a notice."""
