"""Thousands of simulated delivery days, the same for today and for the proposal."""

from functools import partial

import altair as alt
import numpy as np
import pandas as pd
import streamlit as st

from depotwise.costing.simulation import DAYS, Risk, cost_histogram, simulate_days
from depotwise.errors import name_some
from depotwise.model.plan import Plan
from depotwise.outputs import wording
from depotwise.outputs.maps import plan_map
from depotwise.solvers.contract import Monitor, Progress
from depotwise.studies.delays import LATE, OVERTIME, average, delays_in
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.views import risk_replay
from depotwise_dashboard.views.compare_charts import money_axis, plan_colour
from depotwise_dashboard.views.compare_sweeps import short_chance
from depotwise_dashboard.workspace import Workspace

_SECTIONS = _SIMULATED, _OWN = "Simulated days", "Your own days"
_DAYS_WITH = {LATE: ("Days with a late stop", "late_days"), OVERTIME: ("Days with overtime", "overtime_days")}
# Up to here the simulation takes under a second, and needs no button or progress bar.
_AT_ONCE_RETAILERS = 400
_SHORT_TABLE = 10

Risks = dict[str, Risk]


def render(workspace: Workspace) -> None:
    today = workspace.today.plan if workspace.today else None
    history, proposed = workspace.case.history, workspace.plan
    if history and proposed and widgets.section("risk", _SECTIONS) == _OWN:
        risk_replay.render(history, proposed, today)
    else:
        _simulated(workspace, today)


def _simulated(workspace: Workspace, today: Plan | None) -> None:
    plans = {name: plan for name, plan in (("Today", today), ("Proposed", workspace.plan)) if plan}
    risks = _risks(workspace, plans)
    days = len(risks["Proposed"].day_costs) if risks else DAYS
    together = workspace.settings.together
    how = f"in step with the others on {together:.0%} of days" if together else "independently of the others"
    widgets.heading(
        "What could a delivery day cost?",
        f"{days:,} simulated days. Each retailer's demand is drawn between its low and high, {how}"
        + (", and both plans face the same days." if today else "."),
    )
    if days < DAYS or not risks:
        st.button(
            f"Simulate {DAYS:,} days",
            type="primary",
            disabled=workspace.study is not None,
            on_click=workspace.run_job,
            args=("Risk", partial(_simulate, plans, workspace.settings.seed), partial(_keep, workspace)),
        )
    if not risks:
        return
    left, right = st.columns([3, 2], gap="large")
    with left:
        if np.ptp(np.concatenate([risk.day_costs for risk in risks.values()])):
            st.altair_chart(_distribution(risks), width="stretch")
        else:
            runs_out = any(risk.run_outs for risk in risks.values())
            widgets.info("Every day costs the same" + ("." if runs_out else ", since no vehicle runs out."))
    with right:
        _summary(risks, workspace.settings.rounds)
    for column, (name, risk) in zip(st.columns(len(risks)), risks.items(), strict=True):
        with column:
            _details(name, risk)


def _risks(workspace: Workspace, plans: dict[str, Plan]) -> Risks:
    held: Risks = workspace.studies.get("risk", {})
    if {name: risk.plan for name, risk in held.items()} == plans:
        return held
    if len(workspace.planned.retailers) > _AT_ONCE_RETAILERS:
        return {}
    _keep(workspace, risks := _simulate(plans, workspace.settings.seed, Monitor()))
    return risks


def _keep(workspace: Workspace, risks: Risks) -> None:
    workspace.studies["risk"] = risks


def _simulate(plans: dict[str, Plan], seed: int, monitor: Monitor) -> Risks:
    def go_on(done: float) -> bool:
        monitor.on_progress(Progress("Simulating days", done))
        return not monitor.stop.is_set()

    return dict(zip(plans, simulate_days(list(plans.values()), DAYS, seed, go_on), strict=True))


def _summary(risks: Risks, rounds: float) -> None:
    counting = any(risk.plan.runs_out_daily for risk in risks.values())
    refills = wording.RUN_OUTS_A_DAY if counting else "Days with a refill trip"
    table = {"A day's cost": ["Mean", "95th percentile", "Dearest day", refills]}
    money = widgets.money_like(
        each for risk in risks.values() for each in (risk.mean, risk.percentile_95, risk.dearest)
    )
    problem = risks["Proposed"].plan.problem
    for name, risk in risks.items():
        costs = map(money, (risk.mean, risk.percentile_95, risk.dearest))
        run_outs = f"{sum(risk.route_refills):,.1f}" if counting else short_chance(risk.refill_share)
        table[name] = [*costs, run_outs]
    for delay in delays_in(problem):
        label, share_of_days = _DAYS_WITH[delay]
        table["A day's cost"] += [label, delay.daily]
        for name, risk in risks.items():
            days, mean = (getattr(risk.punctuality, each) for each in (share_of_days, delay.name))
            table[name] += [short_chance(days), average(mean)]
    widgets.table(pd.DataFrame(table))
    share = f" A day bears 1/{wording.quantity(rounds)} of the DCs' cost." if rounds != 1 else ""
    widgets.caption(
        "At most one day in 20 costs more than the 95th percentile; where refills are rarer than that, it "
        f"lies below the mean.{share} These figures are sampled, so they differ a little from Plan's."
    )
    if problem.has_volume:
        widgets.caption(
            "Here a vehicle runs out by weight or by volume, while Plan counts only the worse for each "
            "route. So refills can be more frequent here."
        )


def _distribution(risks: Risks) -> alt.LayerChart:
    edges, shares = cost_histogram(list(risks.values()))
    bins = pd.concat(
        pd.DataFrame({"Plan": name, "From": edges[:-1], "To": edges[1:], "Days": days})
        for name, days in zip(risks, shares, strict=True)
    )
    lines = pd.DataFrame(
        [(name, "Mean", risk.mean) for name, risk in risks.items()]
        + [(name, "95th percentile", risk.percentile_95) for name, risk in risks.items()],
        columns=["Plan", "Line", "From"],
    )
    colour = plan_colour(list(risks))
    axis = money_axis("Cost of a day", tickCount=6)
    cost = alt.X("From:Q", title="Cost of a day", scale=alt.Scale(zero=False), axis=axis)
    money = widgets.money_like(edges)
    bins = bins.assign(Cost=bins["From"].map(money) + " to " + bins["To"].map(money))
    lines = lines.assign(Cost=lines["From"].map(money))
    bars = (
        alt.Chart(bins[bins["Days"] > 0])
        .mark_rect(opacity=0.65)
        .encode(
            x=cost,
            x2="To:Q",
            y=alt.Y("Days:Q", title="Share of days", axis=alt.Axis(format="%", tickCount=4)),
            y2=alt.datum(0),
            color=colour,
            tooltip=["Plan:N", "Cost:N", alt.Tooltip("Days:Q", format=".1%")],
        )
    )
    dashes = alt.Scale(domain=["Mean", "95th percentile"], range=[[1, 0], [4, 3]])
    rules = (
        alt.Chart(lines)
        .mark_rule(strokeWidth=1.5)
        .encode(
            x=cost,
            color=colour,
            strokeDash=alt.StrokeDash(
                "Line:N", scale=dashes, legend=alt.Legend(title=None, orient="top", symbolStrokeColor="gray")
            ),
            tooltip=["Plan:N", "Line:N", "Cost:N"],
        )
    )
    # As tall as the table beside it.
    height = 290 + 80 * len(delays_in(risks["Proposed"].plan.problem))
    return alt.LayerChart(layer=[bars, rules], height=height)


def _details(name: str, risk: Risk) -> None:
    plan, problem = risk.plan, risk.plan.problem
    widgets.heading(f"{name}: where vehicles run out")
    maps.show_map(plan_map(problem, plan, tiles=maps.tiles(), run_outs=risk.run_outs), f"risk_{name}")
    ran_out = (
        f"Most often at {_worst(plan, risk.run_outs)}." if risk.run_outs else "No vehicle ran out on any day."
    )
    late_at = risk.punctuality.late_at if risk.punctuality else {}
    widgets.caption(ran_out + (f" Most often late at {_worst(plan, late_at)}." if late_at else ""))
    routes = [
        (f"Route {number}", route.depot, route.vehicle, len(route.stops), chance)
        for number, (route, chance) in enumerate(zip(plan.routes, risk.route_refills, strict=True), 1)
    ]
    _chances(pd.DataFrame(routes, columns=["Route", "DC", "Vehicle", "Stops", "Chance of a refill"]))
    depots = [
        (wording.named(plan.site(depot)), wording.load(plan.site(depot).capacity, widgets.units()), chance)
        for depot, chance in risk.depot_shortages.items()
    ]
    _chances(pd.DataFrame(depots, columns=["DC", "Capacity", "Chance of running short"]))


def _worst(plan: Plan, shares: dict[str, float]) -> str:
    worst = sorted(shares, key=shares.__getitem__, reverse=True)[:3]
    return name_some(
        [f"{plan.problem.retailer(stop).label} ({wording.chance(shares[stop])} of days)" for stop in worst]
    )


def _chances(table: pd.DataFrame) -> None:
    """The last column holds the chances. A long table scrolls, with the riskiest rows first."""
    chance = table.columns[-1]
    if table.empty:
        return
    if len(table) <= _SHORT_TABLE:
        widgets.table(table.assign(**{chance: table[chance].map(short_chance)}))
        return
    config = {chance: st.column_config.NumberColumn(format="percent", step=0.001)}
    st.dataframe(table.sort_values(chance, ascending=False), hide_index=True, column_config=config)
