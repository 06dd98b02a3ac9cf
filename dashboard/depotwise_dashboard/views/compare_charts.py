"""Charts over Cr*. All have the same axis and mark the slider's position, and the curves mark today."""

from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import altair as alt
import pandas as pd

from depotwise.model.plan import COST_PARTS, OPTIONAL_PARTS, Plan, cost_labels
from depotwise.outputs import wording
from depotwise.studies.delays import LATE, Delay
from depotwise.studies.sweep import TENTHS, Sweep
from depotwise_dashboard import widgets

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
# A fixed width, so that charts above one another line up.
_ALIGNED: dict[str, Any] = {"minExtent": 64, "tickCount": 4}
_PLAIN_AXIS = alt.Axis(format=",~f", **_ALIGNED)
_INK = "#1b2430"


class Marks(NamedTuple):
    slider: float
    today: Plan | None


Lines = Mapping[str, Sweep]


def plan_colour(names: Sequence[str], legend: alt.Legend | None = _LEGEND) -> alt.Color:
    """For the field `Plan`."""
    scale = alt.Scale(domain=list(names), range=[_LINE_COLOURS[name] for name in names])
    return alt.Color("Plan:N", scale=scale, legend=legend)


def money_axis(title: str, period: str = "", **options: Any) -> alt.Axis:
    """The unit stands in the axis's own title, the one place where Vega never reads it as an expression."""
    unit = f"{widgets.units().currency}{period}".strip()
    return alt.Axis(title=wording.titled(title, unit), **options)


def _cheapest(row: Sweep) -> Plan:
    return min(row.plans, key=lambda plan: plan.cost.total)


def cost_parts(row: Sweep, marks: Marks) -> alt.LayerChart:
    """Each part against the cheapest plan's, so that a rent counts only where the DCs differ."""
    base, (*parts, _total) = _cheapest(row), cost_labels(*row.plans)
    totals = [plan.cost.total for plan in row.plans]

    def change(plan: Plan, part: str) -> dict[str, Any]:
        own, least = getattr(plan.cost, part), getattr(base.cost, part)
        text = widgets.with_sign(wording.compared(own, least, widgets.units(), totals)[2], True)
        facts = {"part": COST_PARTS.get(part, "Total"), "value": own - least, "text": text}
        return {"caution": plan.settings.cr_vehicle, "DCs": wording.depot_names(plan), **facts}

    axis = money_axis(
        "Change from the cheapest plan",
        wording.per_period(base),
        format="+,~f",
        labelExpr="datum.value ? datum.label : '0'",
        tickCount=6,
    )
    height = alt.Y("value:Q", title="Change", axis=axis)
    tips = [_CAUTION_TIP, alt.Tooltip("part:N", title="Part"), alt.Tooltip("text:N", title="Change"), "DCs:N"]
    colours = alt.Scale(
        domain=[COST_PARTS[each] for each in parts], range=[_PART_COLOURS[each] for each in parts]
    )
    legend = alt.Legend(title=None, orient="top", labelLimit=200, columns=4 if len(parts) <= 4 else 3)
    rows = [change(plan, part) | {"order": order} for plan in row.plans for order, part in enumerate(parts)]
    bars = alt.Chart(pd.DataFrame(rows)).mark_bar(size=19)
    bars = bars.encode(
        _CAUTION, height, alt.Color("part:N", scale=colours, legend=legend), order="order:Q", tooltip=tips
    )
    net = alt.Chart(pd.DataFrame([change(plan, "total") for plan in row.plans]))
    dots = net.mark_point(shape="diamond", size=90, fill="white", stroke=_INK, strokeWidth=1.5, opacity=1)
    zero = alt.Chart(pd.DataFrame({"value": [0]})).mark_rule(color=QUIET).encode(height)
    layers = [*_slider(marks), zero, bars, dots.encode(_CAUTION, height, tooltip=tips)]
    return alt.LayerChart(layer=layers, height=450)


def changes_caption(row: Sweep) -> str:
    base = _cheapest(row)
    text = (
        f"Bars show what costs more or less than in the cheapest plan (Cr* {base.settings.cr_vehicle:g}, "
        f"{wording.total(base)}{wording.per_period(base)}). A diamond is their sum."
    )
    if others := [f"{plan.settings.cr_vehicle:g}" for plan in row.plans if plan.depot_ids != base.depot_ids]:
        return f"{text} Other DCs are chosen at Cr* {', '.join(others)}."
    return f"{text} The DCs are the same throughout."


def totals(lines: Lines, marks: Marks) -> alt.LayerChart:
    plans = [plan for line in lines.values() for plan in line.plans]
    money = widgets.money_like(plan.cost.total for plan in (*plans, marks.today) if plan)
    axis = money_axis("Total", wording.per_period(plans[0]), format=",.2~f", **_ALIGNED)
    return _curves(lines, marks, lambda plan: plan.cost.total, "Total", money, alt.Scale(zero=False), axis)


def run_out_chances(lines: Lines, marks: Marks) -> alt.LayerChart:
    if any(plan.runs_out_daily for name, line in lines.items() if name != PAPERS for plan in line.plans):
        return _curves(
            lines,
            marks,
            lambda plan: plan.run_outs_a_day,
            wording.RUN_OUTS_A_DAY,
            "{:,.1f}".format,
            alt.Scale(),
        )
    scale, axis = alt.Scale(domain=[0, 1]), alt.Axis(format=".0%", **_ALIGNED)
    return _curves(
        lines, marks, lambda plan: plan.run_out_chance, "Chance of running out", "{:.1%}".format, scale, axis
    )


def delays(lines: Lines, marks: Marks, delay: Delay) -> alt.LayerChart:
    form = "{:,.2f}" if delay is LATE else "{:,.1f}"
    return _curves(lines, marks, delay.of, delay.daily, form.format, alt.Scale(domainMin=0))


def _curves(
    lines: Lines,
    marks: Marks,
    value: Callable[[Plan], float],
    title: str,
    text: Callable[[float], str],
    scale: alt.Scale,
    axis: alt.Axis = _PLAIN_AXIS,
) -> alt.LayerChart:
    rows = [
        (cell.cr_vehicle, name, cell.plan and value(cell.plan), cell.plan and text(value(cell.plan)))
        for name, sweep in lines.items()
        for cell in sweep.cells
    ]
    is_cost, table = title == "Total", pd.DataFrame(rows, columns=["caution", "Plan", "value", "text"])
    chart = (
        alt.Chart(table)
        .mark_line(point=alt.OverlayMarkDef(size=45))
        .encode(
            x=_CAUTION,
            y=alt.Y("value:Q", title=title, scale=scale, axis=axis),
            color=plan_colour(list(lines), _LEGEND if len(lines) > 1 and is_cost else None),
            tooltip=[_CAUTION_TIP, "Plan:N", alt.Tooltip("text:N", title=title)],
        )
    )
    layers = [*_slider(marks), chart]
    if marks.today:
        today, low, high = value(marks.today), table["value"].min(), table["value"].max()
        # A line for a today that is far off would flatten the curve.
        far = is_cost and low < high and not 2 * low - high <= today <= 2 * high - low
        where = (" ↑" if today > high else " ↓") * bool(far)
        layers += _today(marks, today, f"{'- - ' * (not far)}Today {text(today)}{where}", ruled=not far)
    return alt.LayerChart(layer=layers, height=270 if is_cost else 224)


def _slider(marks: Marks) -> list[alt.Chart]:
    slider = alt.Chart(pd.DataFrame({"caution": [marks.slider]})).encode(x=_CAUTION)
    return [
        slider.mark_rule(color=QUIET, strokeDash=[2, 3], strokeWidth=1.5),
        slider.mark_text(text=f"Slider {marks.slider:g}", color=QUIET, y=-11),
    ]


def _today(marks: Marks, value: float, label: str, *, ruled: bool) -> list[alt.Chart]:
    today = alt.Chart(pd.DataFrame({"value": [value], "label": [label]}))
    # Above the plot, at the end away from the slider's label, no curve can reach it.
    place: dict[str, Any] = (
        {"align": "left", "x": 0} if marks.slider > 0.5 else {"align": "right", "x": "width"}
    )
    rule = today.mark_rule(color=TODAY, strokeDash=[6, 4], strokeWidth=1.5).encode(y="value:Q")
    return [
        *[rule] * ruled,
        today.mark_text(color=TODAY, fontWeight="bold", y=-11, **place).encode(text="label:N"),
    ]
