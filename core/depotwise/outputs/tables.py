"""A plan's tables, as DataFrames and as CSV."""

from pandas import DataFrame

from depotwise.model.plan import Plan
from depotwise.outputs.csv_text import csv_text
from depotwise.outputs.rows import SWEEP_COLUMNS, cost_rows, depot_rows, route_rows, stop_rows, sweep_rows
from depotwise.outputs.wording import COST_PARTS
from depotwise.studies.sweep import Sweep
from depotwise.studies.today import Today


def cost_table(plan: Plan, today: Today | None = None) -> DataFrame:
    """Each cost part and the total: proposed, and beside it today's and the saving where they are known."""
    return DataFrame(cost_rows(plan, today))


def routes_table(plan: Plan) -> DataFrame:
    return _with_numeric_capacity(DataFrame(route_rows(plan)))


def depots_table(plan: Plan) -> DataFrame:
    return _with_numeric_capacity(DataFrame(depot_rows(plan)))


def stops_table(plan: Plan) -> DataFrame:
    return DataFrame(stop_rows(plan))


def sweep_table(sweep: Sweep) -> DataFrame:
    """One row for each pair of thresholds. A pair with no plan has empty figures and a reason."""
    table = DataFrame(sweep_rows(sweep), columns=list(SWEEP_COLUMNS))
    return table.astype({**dict.fromkeys([*COST_PARTS, "run_out_chance"], float), "routes": "Int64"})


def stops_csv(plan: Plan) -> str:
    rows = list(stop_rows(plan))
    header = list(rows[0]) if rows else ["route", "depot", "vehicle", "retailer"]
    text = csv_text(header, (list(row.values()) for row in rows))
    # Without the byte order mark, Excel reads UTF-8 in the computer's own code page.
    return text if text.isascii() else "\ufeff" + text


def sweep_csv(sweep: Sweep) -> str:
    return csv_text(SWEEP_COLUMNS, (list(row.values()) for row in sweep_rows(sweep)))


def _with_numeric_capacity(table: DataFrame) -> DataFrame:
    return table if table.empty else table.astype({"Capacity": float})
