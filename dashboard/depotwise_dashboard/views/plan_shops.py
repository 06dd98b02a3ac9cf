"""The lists of shops in the Plan view: those left to a carrier, and the dearest to serve."""

from itertools import islice

import pandas as pd
import streamlit as st

from depotwise.costing import to_serve
from depotwise.model.plan import Plan
from depotwise.outputs import shops
from depotwise.outputs.maps import cost_map
from depotwise.outputs.rows import as_texts
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.views.plan_grid import grid


def carrier(plan: Plan) -> None:
    if plan.carrier:
        widgets.heading("Left to a carrier", shops.carrier_note(plan))
        rows = pd.DataFrame(shops.carrier_rows(plan, shops.MOST_CARRIER_ROWS))
        grid(rows.astype({shops.DRIVING: float}), most_rows=8, empty="–")


def cost_to_serve(plan: Plan) -> None:
    section = st.expander("Cost to serve each retailer", key="cost_to_serve", on_change="rerun")
    if not section.open:
        return
    left, right = section.columns(2, gap="medium")
    with left:
        maps.show_map(cost_map(plan, tiles=maps.tiles()), "cost")
    with right:
        widgets.heading("Dearest to serve", "The workbook and the stops table have them all")
        widgets.table(
            pd.DataFrame(as_texts(islice(shops.to_serve_rows(plan), shops.DEAREST), plan.problem.units))
        )
        widgets.caption(to_serve.RULE)
