"""The paper's greedy clustering method on the planner's data, phase by phase as in its Fig. 1."""

from dataclasses import replace
from typing import NamedTuple

import folium
import pandas as pd
import streamlit as st

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError, NoPlanFoundError
from depotwise.model.plan import Plan
from depotwise.outputs import wording
from depotwise.outputs.maps import groups_map, plan_map
from depotwise.outputs.rows import cost_rows
from depotwise.solvers.contract import Monitor
from depotwise.solvers.gcm import Attempt, best_attempt
from depotwise.solvers.refusals import check_method
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.views import headline
from depotwise_dashboard.workspace import Workspace

_PHASES = {
    "1. Cluster the retailers": "A cluster starts from a random retailer and adds the one nearest to its "
    "last. One that would not fit the vehicle at Cr* is skipped, and the next nearest is tried.",
    "2. Rank the DCs": "Each cluster's gravity centre stands for it. Sites are ranked by their summed "
    "distance to these centres, whatever they cost.",
    "3. Allocate the clusters": "The first DC takes the clusters nearest to it while they fit at Cr**. "
    "The next DC in the ranking opens only for those that are left.",
    "4. Route with ants": "An ant colony finds a short tour through each cluster and its DC. Simulated days "
    "then show how far the vehicles drive to refill, and the cheapest repeat is kept.",
}
_MAP_HEIGHT = 560


class _Run(NamedTuple):
    attempt: Attempt
    repeats: int
    plan: Plan


def render(workspace: Workspace) -> None:
    widgets.heading(
        "The paper's method, step by step",
        "The greedy clustering method of Zare Mehrjerdi and Nadizadeh (2016), on your data and thresholds.",
    )
    try:
        check_method(workspace.planned, replace(workspace.settings, method="gcm"))
    except InputError as refusal:
        widgets.info(refusal)
        return
    # Drawn before there is a result, so that moving a slider keeps the phase.
    titles = list(_PHASES)
    title = st.pills("Phase", titles, default=titles[0], required=True, label_visibility="collapsed")
    if (run := _run(workspace)) is None:
        return
    phase = titles.index(title or titles[0])
    left, right = st.columns([3, 2], gap="large")
    with left:
        maps.show_map(_map(run, phase), "phase", height=_MAP_HEIGHT)
    with right:
        widgets.paragraph(_PHASES[titles[phase]])
        if phase < 3:
            with st.container(height=_MAP_HEIGHT - 130, border=False):
                widgets.table((_clusters, _ranking, _allocation)[phase](run))
        else:
            _result(workspace, run)


def _run(workspace: Workspace) -> _Run | None:
    """The run at these thresholds. It starts by itself once, and by a button if that was interrupted."""
    problem, settings = workspace.planned, replace(workspace.settings, method="gcm")
    studies, key = workspace.studies, ("phases", settings.cr_vehicle, settings.cr_depot)

    def work(monitor: Monitor) -> _Run | str:
        try:
            attempt, repeats = best_attempt(problem, settings, monitor)
        except NoPlanFoundError as error:
            return str(error)
        return _Run(attempt, repeats, evaluate(problem, attempt.routes, settings))

    def start() -> None:
        studies[key] = None
        workspace.run_job("The paper's method", work, lambda run: studies.update({key: run}))

    if key not in studies and workspace.study is None:
        start()
    run = studies.get(key)
    if isinstance(run, str):
        widgets.warning(run)
        return None
    if run is None and workspace.study is None:
        st.button("Run the paper's method", type="primary", on_click=start)
    elif run is None:
        st.skeleton(height=_MAP_HEIGHT)
    return run


def _map(run: _Run, phase: int) -> folium.Map:
    attempt, problem = run.attempt, run.plan.problem
    if phase == 3:
        return plan_map(problem, run.plan, tiles=maps.tiles())
    ranks = {each.depot.id: rank for rank, each in enumerate(attempt.ranking, 1)}
    return groups_map(
        problem,
        [[problem.retailers[member].id for member in cluster.members] for cluster in attempt.clusters],
        centres=attempt.centres if phase >= 1 else None,
        depot_ranks=ranks if phase >= 1 else None,
        links=[(index, route.depot) for index, route in enumerate(attempt.routes)] if phase == 2 else (),
        tiles=maps.tiles(),
    )


def _clusters(run: _Run) -> pd.DataFrame:
    rows = [
        (
            number,
            route.vehicle,
            len(route.stops),
            wording.triangle(route.load, widgets.units()),
            f"{route.credibility:.2f}",
        )
        for number, route in enumerate(run.plan.routes, 1)
    ]
    return pd.DataFrame(rows, columns=["Cluster", "Vehicle", "Stops", "Low / likely / high", "Credibility"])


def _ranking(run: _Run) -> pd.DataFrame:
    rows = [
        (
            rank,
            wording.named(each.depot) + " (forced open)" * (each.depot.status == "open"),
            wording.distance(each.summed_km),
            widgets.money(each.depot.fixed_cost),
        )
        for rank, each in enumerate(run.attempt.ranking, 1)
    ]
    return pd.DataFrame(rows, columns=["Rank", "Site", "Summed distance", "Fixed cost"])


def _allocation(run: _Run) -> pd.DataFrame:
    rows = [
        (
            depot.id,
            depot.route_count,
            wording.triangle(depot.load, widgets.units()),
            f"{depot.credibility:.2f}",
        )
        for depot in run.plan.depots
    ]
    return pd.DataFrame(rows, columns=["DC", "Clusters", "Low / likely / high", "Credibility"])


def _result(workspace: Workspace, run: _Run) -> None:
    proposed = workspace.plan or run.plan
    costs, money = (
        cost_rows(proposed, run.plan),
        widgets.money_like([proposed.cost.total, run.plan.cost.total]),
    )
    table = pd.DataFrame(
        [(row["Cost"], money(row["Today"]), money(row["Proposed"])) for row in costs],
        columns=["Part", "The paper's method", "Proposed plan"],
    )
    widgets.table(table.iloc[:, :2] if workspace.settings.method == "gcm" else table, total_row=True)
    best = f"The best of {wording.counted(run.repeats, 'repeat')}, costed like every other plan."
    widgets.caption(f"{best} {wording.period_sentence(proposed)}".strip())
    headline.pin_button(workspace, headline.plan_name(run.plan), run.plan)
