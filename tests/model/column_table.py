"""The table of columns in docs/inputs.md. Run this module to write it again."""

import math
import re
from pathlib import Path

from depotwise.model.schema import TABLES

PAGE = Path(__file__).parents[2] / "docs" / "inputs.md"


def if_empty(column, schema):
    if column.required and column in schema.plain:
        return "Needed"
    if column.required or column.default in ("", None):
        return ""
    if column.kind == "flag":
        return "`yes`" if column.default else "`no`"
    if column.default == math.inf:
        return "No carrier" if column.name == "carrier_cost" else "No limit"
    if column.kind == "time":
        return "Midnight"
    return f"{column.default:g}" if column.numeric else f"`{column.default}`"


def column_table():
    """A column that is the same in several tables has one row."""
    tables = {}
    for kind, schema in TABLES.items():
        for column in schema.columns.values():
            values = ("no", "yes") if column.kind == "flag" else column.choices
            holds = (
                "time of day"
                if column.kind == "time"
                else column.unit or ", ".join(f"`{value}`" for value in values)
            )
            tables.setdefault((f"`{column.name}`", column.help, holds, if_empty(column, schema)), []).append(
                kind
            )
    rows = [f"| {', '.join(kinds)} | {' | '.join(cells)} |" for cells, kinds in tables.items()]
    head = ["| Table | Column | Meaning | Unit or values | If empty |", "|---|---|---|---|---|"]
    return "\n".join(head + rows)


def page_as_it_should_be():
    between = re.compile(r"(?<=column_table -->\n).*(?=<!-- End of the columns)", re.DOTALL)
    page, found = between.subn(lambda _: f"\n{column_table()}\n\n", PAGE.read_text(encoding="utf-8"))
    assert found == 1
    return page


if __name__ == "__main__":
    PAGE.write_text(page_as_it_should_be(), encoding="utf-8")
