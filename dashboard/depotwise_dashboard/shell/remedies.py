"""A button for each remedy that comes with an error."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from depotwise.errors import ChangeSetting, IgnoreColumns, Remedy
from depotwise.model.column import MAX_NUMBER
from depotwise_dashboard.data.session import draft_of
from depotwise_dashboard.workspace import Workspace

_PRICE = (
    "For one retailer and one round. It holds for all that have no price of their own. The figure offered "
    "is about what a trip to the farthest would cost you, so enter your carrier's."
)


def render(workspace: Workspace, remedies: Sequence[Remedy]) -> None:
    if not remedies:
        return
    with st.container(key="remedies", horizontal=True, vertical_alignment="bottom"):
        for remedy in remedies:
            if isinstance(remedy, IgnoreColumns):
                ignore = partial(draft_of(workspace).ignore, remedy.table, remedy.columns)
                st.button(remedy.label, help="Your files stay as they are.", on_click=ignore)
                continue
            key = f"remedy_{remedy.name}_{remedy.value}"
            if remedy.name == "carrier_cost":
                price = min(float(remedy.value), MAX_NUMBER)
                st.number_input("Carrier's price", 0.0, MAX_NUMBER, price, 1.0, "%g", key, _PRICE, width=160)
            st.button(remedy.label, type="primary", on_click=_change, args=(workspace, remedy, key))


def _change(workspace: Workspace, remedy: ChangeSetting, key: str) -> None:
    change: dict[str, Any] = {remedy.name: st.session_state.get(key, remedy.value)}
    workspace.settings = replace(workspace.settings, **change)
