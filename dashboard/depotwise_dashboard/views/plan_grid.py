"""The long tables of the Plan view, which scroll and sort."""

from typing import Literal

import pandas as pd
import streamlit as st

from depotwise.outputs import shops, wording
from depotwise.outputs.amounts import decimals
from depotwise.outputs.rows import FULL, RUN_OUT
from depotwise_dashboard import widgets

_FORMATS = {"Cost per unit": "%,.6g", "Max vehicles": "%,d"}
_LOADS = ("Low load", "Likely load", "High load", "Capacity", "Likely demand")
_MONEY = ("Fixed cost", "Cost per unit", *shops.COSTS)
# Even if none has a limit.
_LIMITS = ("Capacity", "Max vehicles")


def grid(table: pd.DataFrame, most_rows: int, empty: str = "No limit") -> None:
    if table.empty:
        return
    number = st.column_config.NumberColumn
    table = table.astype({name: float for name in _LIMITS if name in table})
    formats = {name: number(format=_FORMATS.get(name, "%,.1f")) for name in table.select_dtypes(float)}
    fine = [name for name in table if str(name).startswith(("Credibility", "Length", "Expected"))]
    formats |= dict.fromkeys(fine, number(format="%,.2f"))
    formats |= dict.fromkeys(FULL.values(), number(format="percent", step=0.01, help="At the chosen Cr*"))
    formats[RUN_OUT] = number("Runs out", format="percent", step=0.001, help=RUN_OUT)
    units = widgets.units()
    for name in table.columns.intersection(_LOADS) if units.load else ():
        formats[name] = number(wording.titled(name, units.load), format="%,.1f")
    for name in table.columns.intersection(_MONEY) if units.currency else ():
        digits = _FORMATS.get(name, f"%,.{decimals(table[name].dropna())}f")
        formats[name] = number(wording.titled(name, units.currency), format=digits)
    height: int | Literal["content"] = "content" if len(table) <= most_rows else 35 * (most_rows + 1)
    st.dataframe(table, hide_index=True, column_config=formats, height=height, placeholder=empty)
