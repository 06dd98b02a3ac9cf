"""The heat map over Cr* and Cr**, the study that the paper left for future work."""

from collections.abc import Callable
from html import escape

import streamlit as st

from depotwise.outputs import wording
from depotwise.studies.sweep import TENTHS, Cell, Sweep
from depotwise_dashboard import widgets
from depotwise_dashboard.views.compare_sweeps import NO_SWEEP, pin_a_cell, sweep_button, verdict
from depotwise_dashboard.workspace import Workspace

_STYLE = """<style>
.dw-heat { width: 100%; min-width: 52rem; table-layout: fixed; }
.dw-heat { border-collapse: separate; border-spacing: 2px; }
.dw-heat th { color: var(--dw-quiet); font-weight: 400; font-size: 0.8rem; text-align: center; }
.dw-heat td { height: 3rem; padding: 0.15rem; border-radius: 0.3rem; text-align: center; line-height: 1.25; }
.dw-heat td > * { display: block; overflow: hidden; text-overflow: ellipsis; font-size: 0.75rem; }
.dw-heat td > b { font-size: 0.875rem; font-weight: 600; }
.dw-heat .dw-here { outline: 2px solid currentColor; outline-offset: -1px; }
.dw-heat .dw-empty {
  background: repeating-linear-gradient(135deg, var(--dw-line) 0 2px, transparent 2px 8px);
}
</style>"""


def render(workspace: Workspace) -> None:
    widgets.heading(
        "Which DCs, at which caution?",
        "A higher Cr** leaves more room in each DC, which can call for a larger site or one more. "
        "The heat map plans for all 100 pairs of thresholds.",
    )
    sweep_button(workspace, "Sweep Cr* and Cr**", TENTHS)
    cells = [(workspace.sweep or NO_SWEEP).cell(across, down) for down in TENTHS for across in TENTHS]
    if not all(cells):
        return
    grid = Sweep(tuple(filter(None, cells)))
    here = grid.cell(workspace.settings.cr_vehicle, workspace.settings.cr_depot)
    st.html(_STYLE)
    st.html(f'<div style="overflow-x: auto">{_heat_map(grid, here)}</div>')
    most = widgets.percent(max(filter(None, grid.extra_shares()), default=0.0))
    period = wording.period_sentence(workspace.plan) if workspace.plan else ""
    widgets.caption(
        "Each cell shows the total and the chosen DCs. The stronger the orange, the dearer the plan: up to "
        f"{most} above the cheapest. Hatched cells have no plan, and the outlined one is where the sliders "
        f"are. Hover over a cell for details. {period}".strip()
    )
    pin_a_cell(workspace, grid, "pin_from_grid")


def _heat_map(grid: Sweep, here: Cell | None) -> str:
    extras = dict(zip(grid.cells, grid.extra_shares(), strict=True))
    # Below 1% the colours stay pale, so that a trifle does not look like a cliff.
    dearest = max([0.01, *filter(None, extras.values())])
    money = widgets.money_like(plan.cost.total for plan in grid.plans)
    header = "".join(f'<th scope="col">Cr* {across:g}</th>' for across in TENTHS)
    rows = [
        f'<tr><th scope="row">Cr** {down:g}</th>'
        + "".join(
            _cell(cell, extras[cell] or 0.0, dearest, cell is here, money) for cell in grid.row(down).cells
        )
        + "</tr>"
        for down in reversed(TENTHS)
    ]
    head = f'<thead><tr><th style="width: 4rem"></th>{header}</tr></thead>'
    return f'<table class="dw-heat">{head}<tbody>{"".join(rows)}</tbody></table>'


def _cell(cell: Cell, extra: float, dearest: float, here: bool, money: Callable[[float], str]) -> str:
    outline, plan = "dw-here" * here, cell.plan
    if plan is None:
        return (
            f'<td class="dw-empty {outline}" title="{escape(cell.reason)}"><span>{verdict(cell)}</span></td>'
        )
    depots = ", ".join(plan.depot_ids)
    label_of_risk, (risk,) = wording.run_out_figures(plan)
    details = (
        f"{wording.depot_names(plan, 30)}\n{widgets.percent(extra)} above the cheapest plan\n"
        f"{label_of_risk}: {risk}"
    )
    label = depots if len(depots) <= 32 or len(plan.depots) == 1 else wording.counted(len(plan.depots), "DC")
    shade = f"background: color-mix(in srgb, #e0701a {7 + 55 * extra / dearest:.0f}%, transparent)"
    return (
        f'<td class="{outline}" style="{shade}" title="{escape(details)}">'
        f"<b>{escape(money(plan.cost.total))}</b><span>{escape(label)}</span></td>"
    )
