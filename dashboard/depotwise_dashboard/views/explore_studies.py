"""The runner-up DCs, cost against the number of DCs, and whether the choice holds at ±20%."""

import math
from collections.abc import Callable
from functools import partial, update_wrapper

import altair as alt
import pandas as pd
import streamlit as st

from depotwise.model.plan import Plan
from depotwise.outputs import wording
from depotwise.outputs.maps import plan_map
from depotwise.solvers.contract import Monitor
from depotwise.studies.what_if import Finding, Study, cost_by_depot_count, runner_ups, sensitivity
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.views import headline
from depotwise_dashboard.views.compare_charts import money_axis
from depotwise_dashboard.workspace import Workspace

_ACCENT, _OTHER = "#14968a", "#9aa8b4"


def runner_up_depots(workspace: Workspace, plan: Plan) -> None:
    widgets.heading("What would other DCs cost?", "A site that is 1% dearer may be the one that is for rent.")
    with_known = update_wrapper(partial(runner_ups, known=workspace.known.plans), runner_ups)
    if not (study := _study(workspace, plan, with_known, "Find the runner-ups")):
        return
    plans = [finding.plan for finding in study.findings if finding.plan]
    if not plans:
        widgets.info("No other choice of DCs was found that meets the thresholds and rules.")
        return
    left, right = st.columns(2, gap="large")
    with left.container(key="runner_ups"):
        rows = [Finding("", study.best, extra=0.0, extra_share=0.0), *study.findings]
        table = pd.DataFrame(_cost_cells(study, each) for each in rows)
        table.insert(0, "Choice", ["Proposed", *(f"Runner-up {rank + 1}" for rank in range(len(plans)))])
        widgets.table(table)
    with right:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            names = [
                f"Runner-up {rank}: {wording.depot_names(each, 3)}" for rank, each in enumerate(plans, 1)
            ]
            name = st.selectbox("On the map", names, label_visibility="collapsed")
            shown = plans[names.index(name)]
            headline.pin_button(workspace, name, shown)
        maps.show_map(plan_map(plan.problem, shown, tiles=maps.tiles()), "runner_up")


def number_of_depots(workspace: Workspace, plan: Plan) -> None:
    widgets.heading(
        "How many DCs?", "The cheapest plan found with exactly so many, whatever the least and most allowed."
    )
    if not (study := _study(workspace, plan, cost_by_depot_count, "Try each number of DCs")):
        return
    left, right = st.columns(2, gap="large")
    with left:
        widgets.table(
            pd.DataFrame({"Number": each.label, **_cost_cells(study, each)} for each in study.findings)
        )
        _reasons(study, "With {}: ")
    right.altair_chart(_count_chart(study), width="stretch")


def swings(workspace: Workspace, plan: Plan) -> None:
    widgets.heading(
        "Does the choice of DCs hold?", "Planned again with demand, or the cost per km, 20% lower and higher."
    )
    if not (study := _study(workspace, plan, sensitivity, "Test the choice")):
        return
    chosen = wording.depot_names(study.best)
    if shaken := [finding.label for finding in study.findings if finding.extra != 0]:
        widgets.warning(f"The choice of {chosen} does not hold for: {', '.join(shaken)}.")
    elif study.complete:
        widgets.success(f"The choice of {chosen} holds in all four cases.")
    widgets.table(pd.DataFrame(_swing_cells(study, each) for each in study.findings))
    _reasons(study, "{}: ")


def _study(
    workspace: Workspace, plan: Plan, run: Callable[[Plan, Monitor], Study], label: str
) -> Study | None:
    """The study at these thresholds, with a button to run it if it is missing, partial or out of date."""
    key = (run.__name__, plan.settings.cr_vehicle, plan.settings.cr_depot)
    study: Study | None = workspace.studies.get(key)

    def keep(result: Study) -> None:
        workspace.studies[key] = result
        # A rival at the same settings may be a closer next best than the search's own.
        rivals = [each.plan for each in result.findings if each.plan and each.plan.settings == plan.settings]
        workspace.remember([result.best, *(rival for rival in rivals if rival.problem is plan.problem)])
        if result.best is not plan:
            st.toast("The study found a cheaper plan, which is now the proposal.")

    if study and not math.isclose(study.best.cost.total, plan.cost.total):
        widgets.warning("The proposal has changed since this study ran. Run it again to bring it up to date.")
    elif study and not study.complete:
        widgets.warning("Stopped early, so some variants are missing.")
    elif study:
        return study
    st.button(
        label,
        type="primary",
        disabled=workspace.study is not None,
        on_click=workspace.run_job,
        args=("Exploring", lambda monitor: run(plan, monitor), keep),
    )
    return study if study and study.findings else None


def _money(study: Study) -> Callable[[float], str]:
    """The same digits for all of a study's costs."""
    plans = [study.best, *(finding.plan for finding in study.findings)]
    return widgets.money_like([plan.cost.total for plan in plans if plan])


def _cost_cells(study: Study, finding: Finding) -> dict[str, str]:
    if finding.plan is None or finding.extra is None or finding.extra_share is None:
        return {"DCs": "No plan", "Total": "–", "Extra": "–", "Extra %": "–"}
    return {
        "DCs": wording.depot_names(finding.plan, 12),
        "Total": _money(study)(finding.plan.cost.total),
        "Extra": widgets.with_sign(_money(study)(finding.extra), plus=True),
        "Extra %": widgets.percent(finding.extra_share, signed=True),
    }


def _swing_cells(study: Study, finding: Finding) -> dict[str, str]:
    cells, plan = _cost_cells(study, finding), finding.plan
    return {
        "If": finding.label,
        "The choice": "Holds" if finding.extra == 0 else "Changes" if plan else "No plan",
        "Best DCs then": wording.depot_names(plan, 12) if plan else "–",
        "Total then": _money(study)(plan.cost.total) if plan else "–",
        "Extra for keeping the proposed DCs": cells["Extra"],
        "Extra %": cells["Extra %"],
    }


def _reasons(study: Study, prefix: str) -> None:
    for finding in study.findings:
        if finding.reason:
            kept = "Keeping the proposed DCs fails. " if finding.plan else ""
            widgets.caption(prefix.format(finding.label) + kept + finding.reason)


def _count_chart(study: Study) -> alt.Chart:
    rows = [
        {
            "DCs": int(finding.label),
            "Total": finding.plan.cost.total,
            "Cost": _money(study)(finding.plan.cost.total),
            "Plan": "Proposed" if len(finding.plan.depots) == len(study.best.depots) else "Other",
        }
        for finding in study.findings
        if finding.plan
    ]
    colours = alt.Scale(domain=["Proposed", "Other"], range=[_ACCENT, _OTHER])
    return (
        alt.Chart(pd.DataFrame(rows, columns=["DCs", "Total", "Cost", "Plan"]), height=360)
        .mark_bar(cornerRadiusEnd=3, width=alt.RelativeBandSize(0.7))
        .encode(
            x=alt.X("DCs:O", title="Number of DCs", axis=alt.Axis(labelAngle=0)),
            y=alt.Y("Total:Q", axis=money_axis("Total cost", wording.per_period(study.best), format=",~f")),
            color=alt.Color("Plan:N", scale=colours, legend=alt.Legend(title=None, orient="top")),
            tooltip=["DCs:O", alt.Tooltip("Cost:N", title="Total")],
        )
    )
