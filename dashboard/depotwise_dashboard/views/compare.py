"""Which Cr* to choose: the cost of caution, both thresholds at once, and two pinned plans side by side."""

import streamlit as st

from depotwise_dashboard.views import compare_curve, compare_grid, compare_pins
from depotwise_dashboard.workspace import Workspace

_SECTIONS = {
    "Cost of caution": compare_curve.render,
    "Both thresholds": compare_grid.render,
    "Pinned plans": compare_pins.render,
}


def render(workspace: Workspace) -> None:
    # Streamlit forgets a widget while another view is shown, so the choice is kept beside it.
    last = st.session_state.get("compare_section", next(iter(_SECTIONS)))
    st.session_state.setdefault("compare_pills", last)
    section = st.pills(
        "Comparison", list(_SECTIONS), key="compare_pills", required=True, label_visibility="collapsed"
    )
    st.session_state["compare_section"] = section or last
    _SECTIONS[section or last](workspace)
