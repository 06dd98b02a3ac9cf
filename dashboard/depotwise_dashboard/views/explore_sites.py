"""Click the map to add a candidate site, or click a site to force it open or closed."""

import math
from dataclasses import replace
from typing import Any

import streamlit as st

from depotwise.errors import DepotwiseError
from depotwise.model.plan import Plan
from depotwise.model.problem import MAX_NUMBER, Depot
from depotwise.outputs import wording
from depotwise.outputs.maps import plan_map
from depotwise.outputs.maps.clicks import Click
from depotwise.studies.what_if import extra_cost
from depotwise.studies.what_if_sites import typical_site, with_edited, with_site
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.views import headline
from depotwise_dashboard.workspace import Workspace

_STATUSES = {"candidate": "Candidate", "open": "Open", "closed": "Closed"}


def render(workspace: Workspace) -> None:
    left, right = st.columns([5, 3])
    with left:
        drawn = plan_map(workspace.planned, workspace.plan, tiles=maps.tiles())
        click = maps.show_map(drawn, "explore_map", height=560, clickable=True)
    if click and click != st.session_state.get("last_click"):
        st.session_state["last_click"] = click
        _act_on(workspace, click)
        st.rerun()
    with right:
        if workspace.plan:
            _figures(workspace, workspace.plan)
        _site_panel(workspace)
        headline.what_ifs(workspace)


def _act_on(workspace: Workspace, click: Click) -> None:
    if click.site is not None:
        st.session_state["chosen_site"] = click.site
        return
    try:
        site = typical_site(workspace.problem, click.x, click.y)
        workspace.try_problem(with_site(workspace.problem, site))
        st.session_state["chosen_site"] = site.id
    except DepotwiseError as error:
        st.session_state["refused"] = f"No site was added. {error}"


def _figures(workspace: Workspace, plan: Plan) -> None:
    before = workspace.plan_before_what_ifs
    cards = [("Total cost", headline.total(plan, before), wording.depot_names(plan))]
    if before:
        _, share = extra_cost(plan, before)
        was = wording.brief_money(before.cost.total, widgets.units(), [plan.cost.total])
        detail = f"{widgets.percent(share, signed=True)} on {was}"
        cards.append(("Effect of your changes", headline.extra(plan, before, signed=True), detail))
    elif workspace.today:
        cards.append(headline.saving_card(plan, workspace.today))
    widgets.figures(cards)


def _site_panel(workspace: Workspace) -> None:
    problem = workspace.problem
    if st.session_state.get("chosen_site") not in problem.depot_index:
        st.session_state["chosen_site"] = None
    widgets.paragraph(
        "Click a site to force it open or closed. Click anywhere else to add a candidate there."
    )
    chosen = st.selectbox(
        "Site",
        list(problem.depot_index),
        index=None,
        format_func=lambda name: wording.named(problem.depot(name)),
        placeholder="Or choose a site here",
        key="chosen_site",
        label_visibility="collapsed",
    )
    if chosen is not None:
        _site_controls(workspace, problem.depot(chosen))


def _site_controls(workspace: Workspace, site: Depot) -> None:
    def bound(field: str, empty: object = None) -> dict[str, Any]:
        key = f"site_{field}_{workspace.revision}_{workspace.problem.depot_index[site.id]}"

        def apply() -> None:
            # The site is read again, since two edits can arrive in one run.
            problem, value = workspace.problem, st.session_state[key]
            changes: dict[str, Any] = {field: empty if value is None else value}
            edited = replace(problem.depot(site.id), **changes)
            workspace.try_problem(with_edited(problem, edited))

        value = getattr(site, field)
        st.session_state.setdefault(key, None if value == math.inf else value)
        return {"key": key, "on_change": apply}

    st.segmented_control(
        "This site is",
        list(_STATUSES),
        format_func=_STATUSES.__getitem__,
        required=True,
        width="stretch",
        help="Candidate: used only if it pays. Open: paid for in any case. Closed: never used.",
        **bound("status"),
    )
    cost, capacity = st.columns(2)
    number: dict[str, Any] = {"min_value": 0.0, "max_value": MAX_NUMBER, "step": 100.0, "format": "%g"}
    units = workspace.problem.units
    rent = widgets.titled("Fixed cost", f"{units.currency}{wording.each_period(units)}".strip())
    cost.number_input(rent, **number, **bound("fixed_cost", 0.0))
    capacity.number_input(
        widgets.titled("Capacity", units.load),
        value=None,
        placeholder="No limit",
        **number,
        **bound("capacity", math.inf),
    )
    if workspace.before_what_ifs and site.id not in workspace.before_what_ifs.problem.depot_index:
        figures = "cost, capacity, hours and loading time" if workspace.problem.timed else "cost and capacity"
        widgets.caption(f"A new site starts with the median {figures} of the others.")
