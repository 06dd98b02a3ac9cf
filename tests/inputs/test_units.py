from dataclasses import replace

import pytest

from depotwise.errors import InputError
from depotwise.inputs.assembly import build_case
from depotwise.inputs.canonical import readings_of
from depotwise.inputs.load import load_case
from depotwise.inputs.units import named_units
from depotwise.model.settings import Settings
from depotwise.model.split import split_problem
from depotwise.model.units import Units
from depotwise.studies.what_if_sites import with_status
from tests.inputs.files import read, upload


def case_of(rent="rent", cell="90000", demand="demand", per_km="cost per km", holds="capacity"):
    return load_case(
        upload(f"id,x,y,{demand}\nA,1000,0,5\nB,1002,0,7\n", "shops.csv"),
        upload(f"id,x,y,{rent}\nD,1000,1,{cell}\n", "sites.csv"),
        upload(f"id,{holds},{per_km}\nvan,20,2\n", "vans.csv"),
    )


@pytest.mark.parametrize(
    ("header", "currency", "period"),
    [
        ("Rent (€/year)", "€", "year"),
        ("annual rent EUR", "€", "year"),
        ("Miete pro Jahr", "", "year"),
        ("Jahresmiete in Euro", "€", "year"),
        ("Miete monatlich CHF", "CHF", "month"),
        ("Loyer (€/an)", "€", "year"),
        ("Rent £ p.a.", "£", "year"),
        ("rent_usd_per_month", "$", "month"),
        ("Aluguel mensal (R$)", "R$", "month"),
        ("Arriendo mensual $ COP", "COP", "month"),
        ("Weekly rent (zł)", "zł", "week"),
        ("Fixed cost (KRW)", "KRW", ""),
        ("YEARLY COST", "", "year"),
        ("Annual rent 2025", "", "year"),
        ("Cost per day", "", "day"),
        ("年租金(元)", "¥", "year"),
        ("Cost of an open site", "", ""),
        ("5-year lease", "", ""),
        ("Rent per 4 weeks", "", ""),
        ("Rent (k€/year)", "", "year"),
        ("fixed_cost", "", ""),
    ],
)
def test_a_rents_header_gives_the_currency_and_the_period(header, currency, period):
    problem = case_of(header).problem
    assert (problem.depots[0].fixed_cost, problem.units) == (90000, Units(currency, "", period))


@pytest.mark.parametrize(
    ("header", "unit"),
    [("demand kg", "kg"), ("Demand (tonnes)", "t"), ("Cases", "cases"), ("Demande de l'enseigne", "")],
)
def test_the_demands_header_gives_the_unit_of_loads(header, unit):
    assert case_of(demand=header).problem.units == Units(load=unit)


def test_cells_and_a_table_of_demand_give_units_too():
    assert case_of(cell="£90000").problem.units.currency == "£"
    assert case_of(cell="$90000", per_km="cost per km (MXN)").problem.units.currency == "MXN"
    case = load_case(upload("id,x,y\nA,1000,0\n"), demand=upload("id,demand (pallets)\nA,3\n"))
    assert case.problem.units.load == "pallets"


@pytest.mark.parametrize(
    ("headers", "named"),
    [
        ({"rent": "Rent (€)", "per_km": "USD per km"}, "$ in vans.csv (USD per km), € in sites.csv"),
        ({"rent": "Rent (€)", "cell": "$90000"}, "not in one currency"),
        ({"rent": "Rent USD", "per_km": "cost per km CAD"}, "not in one currency"),
        ({"demand": "demand kg", "holds": "capacity (t)"}, "the capacity is in t and the demand in kg"),
        ({"rent": "capacity (t)", "holds": "capacity kg"}, "not in one unit"),
    ],
)
def test_tables_that_disagree_get_one_warning_and_no_unit(headers, named):
    case = case_of(**headers)
    assert case.problem.units == Units()
    assert [named in warning for warning in case.warnings if "converted" in warning] == [True]


def test_units_outlast_every_change_to_a_problem():
    case = replace(case_of("Rent (€/year)", demand="demand kg"), rounds=250)
    units, tables = Units("€", "kg", "year"), readings_of(case.problem)
    small = replace(case.problem, vehicles=(replace(case.problem.vehicles[0], capacity=4),))
    assert split_problem(small, Settings(split_large=True)).units == units
    assert with_status(case.problem, "D", "open").units == units
    again = build_case(tables, base=case)
    assert (again.problem.units, again.rounds) == (units, 250)
    monthly = build_case(tables | {"depots": read("id,x,y,monthly rent\nE,1000,0,9\n", "depots")}, base=case)
    assert (monthly.problem.units, monthly.rounds) == (Units("€", "kg", "month"), None)


def test_typed_units_are_tidied_and_limited():
    assert named_units(Units("$", "kg"), " € ", None, "Per Year") == Units("€", "kg", "year")
    assert named_units(Units("$"), "", period="4 weeks") == Units(period="4 weeks")
    for bad in ("x" * 13, "\x1b[2J", "\u202e€", 5):
        with pytest.raises(InputError, match="at most 12 characters"):
            named_units(Units(), bad)
