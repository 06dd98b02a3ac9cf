"""The sidebar's fields for the currency, the unit of loads and the period."""

import streamlit as st

from depotwise.errors import InputError
from depotwise.inputs.units import named_units
from depotwise.model.units import LONGEST_UNIT
from depotwise_dashboard import widgets
from depotwise_dashboard.workspace import Workspace

_FIELDS = {
    "currency": ("Currency", "Such as € or CHF"),
    "load": ("Unit of loads", "Such as kg or pallets"),
    "period": ("A DC's cost is for one", "Such as year or month"),
}


def render(workspace: Workspace) -> None:
    for name, (label, example) in _FIELDS.items():
        key, value = f"unit_{name}", getattr(workspace.problem.units, name)
        if st.session_state.get(key) != value:
            st.session_state[key] = value
        st.text_input(
            label,
            max_chars=LONGEST_UNIT,
            placeholder=example,
            key=key,
            on_change=_apply,
            args=(workspace, name),
        )
    widgets.caption("Units label the figures. Nothing is converted.")


def _apply(workspace: Workspace, name: str) -> None:
    try:
        workspace.set_units(named_units(workspace.problem.units, **{name: st.session_state[f"unit_{name}"]}))
    except InputError as error:
        st.session_state["refused"] = f"{error} It stays as it was."
