"""The share of days in step that the planner's history suggests. It is never applied unasked."""

from dataclasses import replace

import streamlit as st

from depotwise.studies.together import suggest_together, together_note
from depotwise_dashboard.workspace import Workspace


def offer(workspace: Workspace) -> None:
    history = workspace.case.history
    share = suggest_together(history)
    if history is None or share is None or share == workspace.settings.together:
        return
    st.button(
        f"Use {share:.0%}, as in your history",
        help=together_note(history),
        icon=":material/history:",
        on_click=lambda: setattr(workspace, "settings", replace(workspace.settings, together=share)),
    )
