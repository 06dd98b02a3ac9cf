"""The planner's own days, driven on today's routes and on the proposal."""

import altair as alt
import pandas as pd
import streamlit as st

from depotwise.model.history import History
from depotwise.model.plan import Plan
from depotwise.outputs import wording
from depotwise.outputs.amounts import decimals
from depotwise.outputs.replay import OwnDays, Series
from depotwise.outputs.tables import replay_csv
from depotwise.studies.together import suggest_together, together_note
from depotwise_dashboard import widgets
from depotwise_dashboard.views.compare_charts import money_axis, plan_colour


def render(history: History, plan: Plan, today: Plan | None) -> None:
    widgets.heading(
        f"How would your {len(history.orders):,} real days have gone?",
        "The routes are driven with each day's real orders, skipping the retailers that ordered nothing.",
    )
    with st.spinner("Replaying your days"):
        own = OwnDays.of(history, plan, today)
    header, *rows = own.averages()
    widgets.table(pd.DataFrame(rows, columns=header))
    advice = together_note(history) if suggest_together(history) != plan.settings.together else ""
    if remarks := f"{own.skipped_sentence()} {advice}".strip():
        widgets.caption(remarks)
    labels = list(dict.fromkeys(each.label for each in own.series))
    label = st.segmented_control(
        "Figure", labels, default=labels[0], required=True, label_visibility="collapsed"
    )
    st.altair_chart(_chart(history, [each for each in own.series if each.label == label]), width="stretch")
    widgets.caption("A dashed line is what the model expected of an average day.")
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.heading("Day by day")
        st.download_button(
            "Download as CSV",
            lambda: replay_csv(own),
            "own-days.csv",
            "text/csv",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
    figures = {f"{each.label}, {each.plan.lower()}": each for each in own.series}
    table = {"Day": list(history.orders), "Orders": own.orders}
    number, currency = st.column_config.NumberColumn, own.units.currency
    costs = f"%,.{decimals([max(own.series[0].real)]) if currency else 1}f"
    config = {
        name: number(wording.titled(name, currency), format=costs)
        if each.figure == "cost"
        else number(format="%,.0f")
        for name, each in figures.items()
    }
    frame = pd.DataFrame(table | {name: each.real for name, each in figures.items()})
    st.dataframe(frame, hide_index=True, column_config=config)


def _chart(history: History, series: list[Series]) -> alt.LayerChart:
    real = pd.concat(
        pd.DataFrame({"Day": list(history.orders), "Plan": each.plan, "value": each.real}) for each in series
    )
    model = pd.DataFrame([(each.plan, each.expected) for each in series], columns=["Plan", "value"])
    label, is_cost = series[0].label, series[0].figure == "cost"
    shared = (
        alt.Y(
            "value:Q",
            title=label,
            scale=alt.Scale(zero=not is_cost),
            axis=money_axis("Cost of the day", tickCount=4)
            if is_cost
            else alt.Axis(tickCount=4, tickMinStep=1),
        ),
        plan_colour([each.plan for each in series]),
    )
    text = widgets.money if is_cost else "{:,.1f}".format
    real, model = (table.assign(text=table["value"].map(text)) for table in (real, model))
    tip = alt.Tooltip("text:N", title=label)
    day = alt.X(
        "Day:O", sort=None, title=None, axis=alt.Axis(labelAngle=0, labelOverlap=True, labelSeparation=16)
    )
    lines = alt.Chart(real).mark_line(strokeWidth=1.5, point=alt.OverlayMarkDef(size=22))
    rules = alt.Chart(model).mark_rule(strokeWidth=1.5, strokeDash=[4, 3])
    layers = [
        lines.encode(day, *shared, tooltip=["Day:O", "Plan:N", tip]),
        rules.encode(*shared, tooltip=[tip]),
    ]
    return alt.LayerChart(layer=layers, height=280)
