import io
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from depotwise.outputs.bundle import Results
from depotwise.outputs.wording import FROM_NETWORK, FROM_ROUTES
from depotwise.outputs.workbook import workbook_bytes
from depotwise.studies.today import Today
from tests.builders import ardakan, small_problem
from tests.outputs.samples import FORMULAS, renamed, results, swept_plan


def sheets(made):
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook_bytes(made)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_the_summary_holds_the_evaluators_figures_as_numbers():
    made = results()
    summary = {row[0]: row[1:] for row in sheets(made)["Summary"]}
    today, proposed = made.today.plan.cost.total, made.plan.cost.total
    assert summary["Total"] == pytest.approx([today, proposed, today - proposed])
    assert summary[FROM_ROUTES][2] == pytest.approx(today - made.today.rerouted.cost.total)
    assert summary[FROM_ROUTES][2] + summary[FROM_NETWORK][2] == pytest.approx(today - proposed)
    assert made.today.plan.violations[0].message in summary


def test_stops_are_in_driving_order_and_assumptions_are_listed():
    made = results()
    book = sheets(made)
    assert list(book) == [
        "Summary",
        "DCs",
        "Routes",
        "Stops",
        "Today",
        "Sweep",
        "Assumptions",
        "Cost to serve",
    ]
    assert [row[3] for row in book["Stops"][1:]] == [
        stop for route in made.plan.routes for stop in route.stops
    ]
    assumed = {row[0]: row[1] for row in book["Assumptions"]}
    assert assumed["Distances"] == "straight lines (haversine)" and "Demand is in crates." in assumed


def test_without_today_the_summary_says_why():
    book = sheets(Results(swept_plan(small_problem(0)), Today(None, "", "No DC is marked.")))
    assert list(book) == ["Summary", "DCs", "Routes", "Stops", "Assumptions", "Cost to serve"]
    assert "No DC is marked." in [row[0] for row in book["Summary"]]


@pytest.mark.parametrize("column", ["id", "name"])
def test_names_stay_text(column):
    made = Results(swept_plan(renamed(ardakan(), FORMULAS, column)), notes=FORMULAS)
    assert set(FORMULAS) <= {cell for row in sheets(made)["Stops"] for cell in row}
    with zipfile.ZipFile(io.BytesIO(workbook_bytes(made))) as package:
        xml = b"".join(package.read(name) for name in package.namelist() if "worksheets/" in name)
    assert b"<c " in xml and b"<f" not in xml and b"<hyperlink" not in xml
