"""A plan's tables, as DataFrames and as CSV in which a user's text stays text."""

import csv
import io
from collections.abc import Iterable

from pandas import DataFrame

from depotwise.model.formulas import guard
from depotwise.model.plan import Plan, cost_labels
from depotwise.outputs.rows import Row, stop_rows, sweep_rows
from depotwise.studies.sweep import Sweep


def sweep_table(sweep: Sweep) -> DataFrame:
    """One row for each pair of thresholds. A pair with no plan has empty figures and a reason."""
    figures = dict.fromkeys([*cost_labels(*sweep.plans), "run_out_chance"], float)
    return DataFrame(sweep_rows(sweep)).astype({**figures, "routes": "Int64"})


def stops_csv(plan: Plan) -> str:
    text = _csv(stop_rows(plan)) or "route,depot,vehicle,retailer\n"
    # Without the byte order mark, Excel reads UTF-8 in the computer's own code page.
    return text if text.isascii() else "\ufeff" + text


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
