"""Demand in a table of its own, and which sheets of a workbook count."""

import pandas as pd
import pytest

from depotwise.inputs.findings import BadRows, Question, TableError
from depotwise.inputs.load import load_case
from depotwise.inputs.options import ReadOptions
from tests.inputs.files import delimited, refused, upload, xlsx

PLACES = [["id", "name", "lat", "lon"], [1, "Ann", 1.5, 2.5], [2, "Bob", 1.6, 2.5], [3, "Cy", 1.7, 2.5]]
DEMAND = [["id", "demand"], [2, 20], [1, 10], [3, 30]]
FILE = upload(delimited(PLACES), "places.csv")


def demands(*tables, demand=None, **options):
    chosen = {kind: ReadOptions(**each) for kind, each in options.pop("options", {}).items()}
    case = load_case(*tables, demand=demand, options={"retailers": ReadOptions(**options), **chosen})
    return {each.id: each.likely for each in case.problem.retailers}


@pytest.mark.parametrize(
    "demand",
    [
        upload("2,20\n1,10\n3,30"),
        upload("ID,Customer,Qty\n1,2,20\n2,1,10\n3,3,30"),  # The first column numbers the lines.
        upload("Asiakas;Määrä\nbob;20\nAnn;10\nCy;30\nTotal;60"),
        upload("Shop ID,2026-01-05,2026-01-06,2026-01-07\n1,9,10,11\n2,20,20,20\n3,30,,"),
        upload("Orders\n\nid;5.1.2026;6.1.2026;7.1.2026\n1;9;10;11\n2;20;20;20\n3;30;;"),
        upload("id,2026-01,2026-02,2026-03\n1,9,10,11\n2,20,20,20\n3,30,,"),
        upload("id,Mon,Tue,Wed\n1,9,10,11\n2,20,20,20\n3,30,,"),
        upload(
            "id,date,kg\n1,2025-01-01,4\n1,2025-01-01,6\n2,2025-01-01,20\n3,2025-01-01,30\n3,2025-01-02,30"
        ),
        pd.DataFrame({"demand": [30, 20, 10]}, pd.Index(["Cy", "Bob", "Ann"], name="name")),
        xlsx(Places=PLACES, Sheet2=DEMAND),
    ],
)
def test_any_form_of_demand_is_joined(demand):
    assert demands(FILE, demand=demand) == {"1": 10, "2": 20, "3": 30}


def test_unknown_headers_are_joined_by_what_stands_under_them():
    places = upload("Asiakas;lat;lon\nAho;60,1;24,9\nLaine;60,2;24,9")
    assert demands(places, demand=upload("Asiakas;Määrä\nLaine;2\nAho;1")) == {"Aho": 1, "Laine": 2}


def test_a_table_of_demand_outranks_the_places_own():
    places = upload("id,lat,lon,Weight,Quantity\n1,1.5,2.5,7,lots")
    assert demands(places, demand=upload("id,kg\n1,4")) == {"1": 4}


def test_one_day_of_a_log_beside_the_places():
    log = upload("id,date,kg\n1,2025-01-01,4\n2,2025-01-02,20\n3,2025-01-02,30\n1,2025-01-03,5")
    assert "as large as any day" in load_case(FILE, demand=log).warnings[0]
    assert demands(FILE, demand=log, day="busiest") == {"2": 20, "3": 30}


def test_a_name_that_fits_two_shops_is_not_guessed():
    places = upload("name,lat,lon\nAldi,1.5,2.5\nAldi,1.6,2.5\nSpar,1.7,2.5")
    case = load_case(places, demand=upload("name,kg\nAldi,4\nSpar,5"))
    assert [each.name for each in case.problem.retailers] == ["Spar"] and "row 2 (Aldi)" in case.warnings[1]


def test_faults_name_the_file_of_demand():
    with refused(BadRows, "orders.csv.*row 3, column kg"):
        demands(FILE, demand=upload("id,kg\n1,4\n2,lots\n3,5", "orders.csv"))
    with refused(TableError, "names no retailer of places.csv, only X"):
        demands(FILE, demand=upload("id,kg\nX,4"))
    with refused(Question, "--column demand:demand=Weight"):
        demands(FILE, demand=upload("id,Weight,Amount\n1,4,5"))


def test_sheets_of_other_tables_are_not_the_demand():
    fleet, sites = (
        [["id", "capacity", "quantity"], [1, 90, 2]],
        [["id", "lat", "lon", "capacity"], [1, 1.5, 2.4, 99]],
    )
    book = xlsx(a=fleet, b=sites, c=PLACES, d=[["id", "load"], *DEMAND[1:]], e=[["id", "kg"], ["X", 1]])
    case = load_case(book)
    assert case.problem.demands[:, 1].tolist() == [10, 20, 30] and "not used: e." in case.notes[-1]
    assert (case.problem.vehicles[0].capacity, case.problem.depots[0].capacity) == (90, 99)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sites": PLACES, "Demand": DEMAND},
        {
            "Customers": PLACES,
            "Orders": [[*row, "address" if row[0] == "id" else "High St"] for row in DEMAND],
        },
    ],
)
def test_the_places_are_the_sheet_with_coordinates(sheets):
    assert demands(xlsx(**sheets)) == {"1": 10, "2": 20, "3": 30}


def test_two_sheets_of_demand_are_asked_about():
    book = xlsx(Shops=PLACES, Summer=DEMAND, Winter=[DEMAND[0], [1, 5], [2, 6]])
    with refused(Question, "--sheet demand:Summer or --sheet demand:Winter"):
        demands(book)
    assert demands(book, options={"demand": {"sheet": "Winter"}}) == {"1": 5, "2": 6}


def test_of_two_matrices_the_one_that_fits_is_taken():
    def square(ids, km):
        return [["", *ids], *([each, *(km * (each != other) for other in ids)] for each in ids)]

    shops = [["id", "x", "y", "demand"], ["A", 0, 0, 1], ["B", 5, 5, 1]]
    case = load_case(xlsx(shops=shops, old=square("PQ", 3), new=square("AB", 7)))
    assert case.problem.km(0, 1) == 7 and "sheet old was not used" in case.notes[-1]


def test_a_scratch_table_whose_numbers_fit_some_ids_is_warned_of():
    shops = [["id", "x", "y", "demand"], *([number, number, 0, 1] for number in (1, 2, 3))]
    case = load_case(xlsx(shops=shops, scratch=[["", 1, 2], [1, 0, 9], [2, 9, 0]]))
    assert case.problem.km(0, 1) == 1 and "only 2 of the 3 retailers" in case.warnings[-1]
