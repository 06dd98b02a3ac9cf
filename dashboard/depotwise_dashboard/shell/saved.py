"""Work to open again."""

import streamlit as st

from depotwise.errors import DepotwiseError
from depotwise.storage.scenarios import scenario_from_json
from depotwise_dashboard import widgets
from depotwise_dashboard.workspace import Workspace


def render(workspace: Workspace) -> None:
    with st.expander("Open a saved scenario"):
        _open_scenario(workspace)


def _open_scenario(workspace: Workspace) -> None:
    # A new key empties the uploader, so that the same file can be opened again later.
    key = f"scenario_{st.session_state.setdefault('scenarios_opened', 0)}"

    def reopen() -> None:
        if (file := st.session_state[key]) is None:
            return
        st.session_state["scenarios_opened"] += 1
        try:
            workspace.reopen(scenario_from_json(file.getvalue(), file.name), file.name)
            workspace.view = "Plan"
        except DepotwiseError as error:
            st.session_state["refused"] = str(error)

    st.file_uploader("Scenario file", type="json", key=key, on_change=reopen)
    widgets.caption("Export saves one. It reopens as it was, without solving again.")
