"""The data, the two sliders, and the settings that wait until they are asked for."""

from dataclasses import replace
from typing import Any, get_args

import streamlit as st

from depotwise.errors import InputError
from depotwise.model.problem import MAX_DEPOTS
from depotwise.model.settings import Effort
from depotwise_dashboard import data, widgets
from depotwise_dashboard.data.session import draft_of
from depotwise_dashboard.shell import background, saved, units
from depotwise_dashboard.views import period, together
from depotwise_dashboard.workspace import Workspace

METHODS = {
    "search": "Search (recommended)",
    "gcm": "The paper's greedy clustering",
    "milp": "Exact (MILP), small problems only",
}
_VEHICLE_COSTS = {
    "per-trip": "For every trip",
    "per-shift": "For every working day (shift)",
    "per-vehicle": "Once for each type at each DC",
}
_ROUNDS = (
    "How many delivery rounds a DC's fixed cost covers. If that cost is a yearly rent and you deliver "
    "on 250 days a year, enter 250: vehicles and driving then count 250 times against one rent."
)


def render(workspace: Workspace) -> None:
    st.html('<div class="dw-brand"><i></i><h1>Depotwise</h1></div>')
    with st.container(key="upload"):
        data.render_upload(workspace, review=lambda: setattr(workspace, "view", "Data"))
    widgets.use_units(workspace.problem.units)
    _spread(workspace)
    _sliders(workspace)
    with st.expander("Costs and rules"):
        _rules(workspace)
    with st.expander("Units"):
        units.render(workspace)
    with st.expander("Method and map"):
        _method(workspace)
    saved.render(workspace)


def _spread(workspace: Workspace) -> None:
    """Only for demands that are single figures, which leave the sliders nothing to be cautious about."""
    draft = draft_of(workspace)
    if (share := draft.spread) is None:
        return
    if st.session_state.get("spread") != (percent := round(100 * share)):
        st.session_state["spread"] = percent
    st.slider(
        "Spread of the demands",
        0,
        100,
        step=5,
        format="±%d%%",
        key="spread",
        help="Your file gives one demand for each retailer. Low and high lie this far below and above it.",
        on_change=lambda: draft.set_spread(st.session_state["spread"] / 100),
    )


def _sliders(workspace: Workspace) -> None:
    for name, label, meaning in (
        ("cr_vehicle", "Caution on vehicle loads (Cr*)", "each route's demand fits its vehicle"),
        ("cr_depot", "Caution on DC capacity (Cr**)", "each DC can supply all its retailers"),
    ):
        st.slider(
            widgets.literal(label),
            0.0,
            1.0,
            step=0.05,
            help=f"How sure you want to be that {meaning}. At 0 there is room for the low demands only, "
            "at 0.5 for the likely ones, and at 1 for the high ones.",
            **_bound(workspace, name),
        )
    st.slider(
        "Days when all shops move together",
        0.0,
        1.0,
        step=0.05,
        format="percent",
        help="The share of days on which all retailers are high, or low, at once, as in a holiday week or a "
        "heat wave. At 0% one shop's busy day says nothing about the next shop's.",
        **_bound(workspace, "together"),
    )
    together.offer(workspace)


def _rules(workspace: Workspace) -> None:
    rounds = _bound(workspace, "rounds")
    st.number_input("Delivery rounds per DC cost", min_value=0.0, step=1.0, format="%g", **rounds)
    widgets.caption(_ROUNDS)
    st.radio(
        "A vehicle's fixed cost is paid",
        list(_VEHICLE_COSTS),
        format_func=_VEHICLE_COSTS.__getitem__,
        help="Paid for a shift, one vehicle drives as many routes as fit its working day, so the shifts "
        "are the fleet to own. Paid once, one vehicle drives all of a DC's routes of its type, however long "
        "that takes.",
        **_bound(workspace, "vehicle_cost"),
    )
    least, most = st.columns(2)
    least.number_input("Least DCs", 1, MAX_DEPOTS, **_bound(workspace, "min_depots"))
    most.number_input("Most DCs", 1, MAX_DEPOTS, None, placeholder="Any", **_bound(workspace, "max_depots"))
    st.number_input(
        widgets.titled("Carrier's price for a retailer", widgets.units().currency),
        min_value=0.0,
        value=None,
        step=1.0,
        format="%g",
        placeholder="No carrier",
        help="What an outside carrier asks to serve one retailer for one round. The plan hands over those "
        "that cost more to drive to. A retailer's own carrier cost comes first.",
        **_bound(workspace, "carrier_cost"),
    )
    st.checkbox(
        "Split large retailers",
        help="A retailer whose high demand or volume fits no vehicle gets the fewest equal visits that do.",
        **_bound(workspace, "split_large"),
    )


def _method(workspace: Workspace) -> None:
    st.radio("Method", list(METHODS), format_func=METHODS.__getitem__, **_bound(workspace, "method"))
    st.selectbox(
        "Effort",
        get_args(Effort),
        format_func=str.capitalize,
        disabled=workspace.settings.seconds is not None,
        **_bound(workspace, "effort"),
    )
    seconds, seed = st.columns(2)
    seconds.number_input(
        "Or seconds",
        min_value=0.0,
        value=None,
        step=1.0,
        format="%g",
        placeholder="No clock",
        help="A time limit in place of the effort. Plans may then differ from run to run.",
        **_bound(workspace, "seconds"),
    )
    seed.number_input("Seed", min_value=0, **_bound(workspace, "seed"))
    background.choose(workspace)


def _bound(workspace: Workspace, name: str) -> dict[str, Any]:
    """Tie a widget to a setting. The workspace holds the value, since scenarios and views also set it."""
    key = f"setting_{name}"

    def apply() -> None:
        chosen = st.session_state[key]
        # A slider's 0.7000000000000001 must find the sweep's plan for 0.7.
        changes: dict[str, Any] = {name: round(chosen, 10) if isinstance(chosen, float) else chosen}
        try:
            workspace.settings = replace(workspace.settings, **changes)
        except InputError as error:
            st.session_state["refused"] = f"{error} The setting stays as it was."
        else:
            if name == "rounds":
                period.confirm(workspace)

    value = getattr(workspace.settings, name)
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": apply}
