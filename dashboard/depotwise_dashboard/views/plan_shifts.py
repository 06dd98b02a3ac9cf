"""The fleet and the timeline of the Plan view. A problem without shifts shows neither."""

import pandas as pd
import streamlit as st

from depotwise.model.plan import Plan
from depotwise.outputs import fleet, times
from depotwise.outputs.timeline import timeline, timeline_script
from depotwise.studies.today import Today
from depotwise_dashboard import widgets
from depotwise_dashboard.views.plan_grid import grid

_MOUNT = """
export default ({ data, parentElement }) => {
  const holder = parentElement.querySelector("div");
  // Drawing the same shifts again would lose the page and the search.
  const drawn = JSON.stringify(data);
  if (holder.drawn !== drawn) drawTimeline(Object.assign(holder, { drawn }), data.shifts);
};
"""


def fleet_table(plan: Plan, today: Today) -> None:
    if times.has_shifts(plan) and (rows := list(fleet.fleet_rows(plan, today.plan))):
        widgets.heading(f"{fleet.title(plan)}, by DC and type", fleet.caveat(plan, today))
        grid(pd.DataFrame(rows), most_rows=8)


def show_timeline(plan: Plan) -> None:
    if shifts := timeline(plan):
        draw = st.components.v2.component("timeline", html="<div></div>", js=timeline_script() + _MOUNT)
        draw(data={"shifts": shifts}, key="timeline")
        if note := times.midnight_note(plan):
            widgets.caption(note)
