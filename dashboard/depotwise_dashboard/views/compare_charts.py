"""Charts over Cr*. All have the same axis, and mark today and the slider's position."""

from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import altair as alt
import pandas as pd

from depotwise.model.plan import COST_PARTS, OPTIONAL_PARTS, Plan, cost_labels
from depotwise.outputs.wording import RUN_OUTS_A_DAY
from depotwise.studies.delays import LATE, Delay
from depotwise.studies.sweep import TENTHS, Sweep

PROPOSED, TODAY, PAPER, QUIET = "#14968a", "#d97706", "#9b6bd3", "#8593a1"
PAPERS, CALM, PEAK = "The paper's method", "Calm weeks", "Peak weeks"
_LINE_COLOURS = {"Today": TODAY, "Proposed": PROPOSED, PAPERS: PAPER, CALM: "#3d9bd6", PEAK: "#cc4778"}
_PALETTE = ("#9aa8b4", "#56b4e9", "#14968a", "#d55e00", "#0072b2", "#cc79a7", "#e6c229", "#6b4f3a")
# Optional parts take the later colours, so that a part has the same colour for any problem.
_PART_COLOURS = dict(zip(sorted(COST_PARTS, key=OPTIONAL_PARTS.__contains__), cycle(_PALETTE)))
_CAUTION = alt.X(
    "caution:Q",
    title="Caution on vehicle loads (Cr*)",
    scale=alt.Scale(domain=[-0.03, 1.05], nice=False),
    axis=alt.Axis(values=[0, *TENTHS], format=".1~f", grid=False),
)
_CAUTION_TIP = alt.Tooltip("caution:Q", title="Cr*")
_LEGEND = alt.Legend(title=None, orient="top", labelLimit=200)
_AXIS_WIDTH = 56  # Fixed, so that charts above one another line up.


class Marks(NamedTuple):
    slider: float
    today: Plan | None


Lines = Mapping[str, Sweep]


def plan_colour(names: Sequence[str], legend: alt.Legend | None = _LEGEND) -> alt.Color:
    """For the field `Plan`."""
    scale = alt.Scale(domain=list(names), range=[_LINE_COLOURS[name] for name in names])
    return alt.Color("Plan:N", scale=scale, legend=legend)


def cost_parts(row: Sweep, marks: Marks) -> alt.LayerChart:
    *parts, _total = cost_labels(*row.plans)
    rows = [
        (plan.settings.cr_vehicle, COST_PARTS[part], order, getattr(plan.cost, part))
        for plan in row.plans
        for order, part in enumerate(parts)
    ]
    colours = alt.Scale(
        domain=[COST_PARTS[each] for each in parts], range=[_PART_COLOURS[each] for each in parts]
    )
    legend = alt.Legend(title=None, orient="top", labelLimit=200, columns=4 if len(parts) <= 4 else 3)
    bars = (
        alt.Chart(pd.DataFrame(rows, columns=["caution", "part", "order", "value"]))
        .mark_bar(size=19)
        .encode(
            x=_CAUTION,
            y=alt.Y("value:Q", title="Cost"),
            color=alt.Color("part:N", scale=colours, legend=legend),
            order="order:Q",
            tooltip=[_CAUTION_TIP, alt.Tooltip("part:N", title="Part"), _tip("Cost", ",.1f")],
        )
    )
    return _marked(bars, marks, lambda plan: plan.cost.total, ",.1f").properties(height=510)


def totals(lines: Lines, marks: Marks) -> alt.LayerChart:
    return _curves(lines, marks, lambda plan: plan.cost.total, "Total", ",.1f", alt.Scale(zero=False))


def run_out_chances(lines: Lines, marks: Marks) -> alt.LayerChart:
    if any(plan.runs_out_daily for name, line in lines.items() if name != PAPERS for plan in line.plans):
        return _curves(lines, marks, lambda plan: plan.run_outs_a_day, RUN_OUTS_A_DAY, ",.1f", alt.Scale())
    scale = alt.Scale(domain=[0, 1])
    return _curves(lines, marks, lambda plan: plan.run_out_chance, "Chance of running out", ".1%", scale)


def delays(lines: Lines, marks: Marks, delay: Delay) -> alt.LayerChart:
    form = ",.2f" if delay is LATE else ",.1f"
    return _curves(lines, marks, delay.of, delay.daily, form, alt.Scale(domainMin=0))


def _curves(
    lines: Lines, marks: Marks, value: Callable[[Plan], float], title: str, form: str, scale: alt.Scale
) -> alt.LayerChart:
    rows = [
        (cell.cr_vehicle, name, cell.plan and value(cell.plan))
        for name, sweep in lines.items()
        for cell in sweep.cells
    ]
    is_cost = title == "Total"
    axis = alt.Axis(format=".0%" if "%" in form else ",~f", minExtent=_AXIS_WIDTH, tickCount=4)
    chart = (
        alt.Chart(pd.DataFrame(rows, columns=["caution", "Plan", "value"]))
        .mark_line(point=alt.OverlayMarkDef(size=45))
        .encode(
            x=_CAUTION,
            y=alt.Y("value:Q", title=title, scale=scale, axis=axis),
            color=plan_colour(list(lines), _LEGEND if len(lines) > 1 and is_cost else None),
            tooltip=[_CAUTION_TIP, "Plan:N", _tip(title, form)],
        )
    )
    return _marked(chart, marks, value, form).properties(height=270 if is_cost else 224)


def _marked(chart: alt.Chart, marks: Marks, value: Callable[[Plan], float], form: str) -> alt.LayerChart:
    slider = alt.Chart(pd.DataFrame({"caution": [marks.slider]})).encode(x=_CAUTION)
    layers = [
        slider.mark_rule(color=QUIET, strokeDash=[2, 3], strokeWidth=1.5),
        slider.mark_text(text=f"Slider {marks.slider:g}", color=QUIET, y=-11),
        chart,
    ]
    if marks.today:
        today = alt.Chart(pd.DataFrame({"value": [value(marks.today)]}))
        # Above the plot, at the end away from the slider's label, no bar or curve can reach it.
        place: dict[str, Any] = (
            {"align": "left", "x": 0} if marks.slider > 0.5 else {"align": "right", "x": "width"}
        )
        label = f"- - Today {value(marks.today):{form}}"
        layers += [
            today.mark_rule(color=TODAY, strokeDash=[6, 4], strokeWidth=1.5).encode(y="value:Q"),
            today.mark_text(text=label, color=TODAY, fontWeight="bold", y=-11, **place),
        ]
    return alt.LayerChart(layer=layers)


def _tip(title: str, form: str) -> alt.Tooltip:
    return alt.Tooltip("value:Q", title=title, format=form)
