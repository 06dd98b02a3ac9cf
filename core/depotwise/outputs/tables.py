"""A plan's tables, as DataFrames and as CSV in which a user's text stays text."""

import csv
import io
from collections.abc import Iterable

from pandas import DataFrame

from depotwise.model.formulas import guard
from depotwise.model.plan import Plan
from depotwise.outputs.replay import OwnDays
from depotwise.outputs.rows import Row, stop_rows
from depotwise.outputs.sweep_rows import sweep_rows
from depotwise.studies.sweep import Sweep


def sweep_table(sweep: Sweep) -> DataFrame:
    """One row for each pair of thresholds. A pair with no plan has empty figures and a reason."""
    table = DataFrame(sweep_rows(sweep))
    figures = table.columns.difference(["open_depots", "reason"])
    counts = ("routes", "shifts", "by_carrier")
    return table.astype({name: "Int64" if name in counts else float for name in figures})


def stops_csv(plan: Plan) -> str:
    return _for_excel(_csv(stop_rows(plan)) or "route,depot,vehicle,retailer\n")


def _for_excel(text: str) -> str:
    # Without the byte order mark, Excel reads UTF-8 in the computer's own code page.
    return text if text.isascii() else "\ufeff" + text


def replay_csv(own_days: OwnDays) -> str:
    return _for_excel(_csv(own_days.rows()))


def sweep_csv(sweep: Sweep) -> str:
    return _csv(sweep_rows(sweep))


def _csv(rows: Iterable[Row]) -> str:
    out, table = io.StringIO(), list(rows)
    writer = csv.writer(out, lineterminator="\n")
    writer.writerows([*table[:1], *(map(_cell, row.values()) for row in table)])
    return out.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, str):
        # A bare carriage return is not quoted by every Python, and would end the row.
        return guard(value.replace("\r\n", "\n").replace("\r", "\n"))
    return f"{value:.15g}" if isinstance(value, float) else value
