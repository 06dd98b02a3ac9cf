"""The figures and notices that stand above the maps."""

import streamlit as st

from depotwise.errors import name_some
from depotwise.model.plan import Plan
from depotwise.outputs import fleet, times, wording
from depotwise.studies.today import Today, saving
from depotwise.studies.what_if_sites import site_changes
from depotwise_dashboard import widgets
from depotwise_dashboard.workspace import Workspace

SAVING = "Saving against today"


def figures(plan: Plan, today: Today) -> None:
    now, saved = today.plan, saving(today, plan)
    rounds = wording.quantity(plan.settings.rounds)
    period = "For one round" if rounds == "1" else f"For {rounds} rounds"
    widgets.figures(
        [
            (
                "Total cost",
                total(plan, now),
                f"Today {wording.total(now, plan)}" if now else period,
            ),
            saving_card(plan, today),
            (
                "DCs",
                f"{len(plan.depots):,}",
                wording.depot_names(plan) + (f" · today {wording.depot_names(now)}" if now else ""),
            ),
            ("Routes", f"{len(plan.routes):,}", f"Today {len(now.routes):,}" if now else "In each round"),
            *_fleet_card(plan, now),
            _risk_card(plan, now),
        ],
        good=SAVING if saved and saved.total > 0 else "",
        bad=SAVING if saved and saved.total < 0 else "",
    )


def total(plan: Plan, beside: Plan | None = None) -> str:
    return wording.total(plan, beside) + wording.per_period(plan)


def extra(plan: Plan, other: Plan, *, signed: bool = False) -> str:
    """What the first costs more."""
    return widgets.with_sign(wording.extra(plan, other), signed) + wording.per_period(plan)


def _fleet_card(plan: Plan, now: Plan | None) -> list[tuple[str, str, str]]:
    if not times.has_shifts(plan):
        return []
    label, value, detail = fleet.card(plan, now)
    return [(label, value, detail.capitalize())]


def _risk_card(plan: Plan, now: Plan | None) -> tuple[str, str, str]:
    label, risks = wording.run_out_figures(plan, now)
    note = "On average" if label == wording.RUN_OUTS_A_DAY else "On a delivery day"
    return label, risks[0], f"Today {risks[1]}" if now else note


def saving_card(plan: Plan, today: Today) -> tuple[str, str, str]:
    if today.plan is None or (saved := saving(today, plan)) is None:
        return SAVING, "–", "No current status"
    if any(violation.rule == "visits" for violation in today.plan.violations):
        return SAVING, extra(today.plan, plan), "Today's stops differ"
    return SAVING, extra(today.plan, plan), f"{widgets.percent(saved.share)} of today's cost"


def what_ifs(workspace: Workspace) -> None:
    """Changes tried in Explore stay in sight, so that nobody takes them for the real data."""
    if before := workspace.before_what_ifs:
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.info(f"What if: {name_some(site_changes(before.problem, workspace.problem))}.")
            st.button("Undo changes", icon=":material/undo:", on_click=workspace.undo_what_ifs)


def pin_button(workspace: Workspace, name: str, plan: Plan) -> None:
    pinned = any(held is plan for _, held in workspace.pinned)
    st.button(
        "Pinned: see Compare" if pinned else "Pin to compare",
        icon=":material/push_pin:",
        disabled=pinned,
        on_click=workspace.pin,
        args=(name, plan),
    )


def plan_name(plan: Plan) -> str:
    by = {"search": "", "gcm": ", paper's method", "milp": ", MILP"}[plan.settings.method]
    return f"Cr* {plan.settings.cr_vehicle:g}, Cr** {plan.settings.cr_depot:g}{by}"
