"""A speed, minutes a stop and a shift length, typed once for all rows."""

from dataclasses import replace

import streamlit as st

from depotwise.model.records import DEFAULT_KMH
from depotwise_dashboard import widgets
from depotwise_dashboard.data.draft import Draft

# By field: the label, the least and the greatest value, the step, and what holds without one.
_CONTROLS = {
    "speed_kmh": ("Mean speed, km/h", 1.0, 200.0, 5.0, f"{DEFAULT_KMH:g}"),
    "service_min": ("Minutes a stop", 0.0, 1440.0, 5.0, "0"),
    "shift_hours": ("Longest shift, hours", 0.1, 1000.0, 0.5, "No limit"),
}


def render(draft: Draft) -> None:
    with st.popover("Working day", type="tertiary", icon=":material/schedule:", key="data_working_day"):
        widgets.caption("For every row that has none of its own.")
        for name in _CONTROLS:
            _control(draft, name)


def _control(draft: Draft, name: str) -> None:
    label, least, most, step, if_empty = _CONTROLS[name]
    # The key outlasts a change, or typing in one box would take the cursor from the next.
    key = f"data_{name}"
    st.session_state[key] = getattr(draft.times, name)
    st.number_input(
        label,
        least,
        most,
        None,
        step,
        "%g",
        key,
        placeholder=if_empty,
        on_change=lambda: draft.set_times(replace(draft.times, **{name: st.session_state[key]})),
    )
