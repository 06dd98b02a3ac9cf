from dataclasses import replace

import pytest

from depotwise.model.fuzzy import Triangle
from depotwise.model.plan import Cost, CostedRoute, Plan
from depotwise.model.settings import Settings
from depotwise.studies.caution import caution_sentence, paper_columns
from depotwise.studies.sweep import Cell, Sweep
from tests.builders import small_problem


def cell(cr_vehicle, total, chance, cr_depot=1.0):
    route = CostedRoute("DC1", "V1", ("R1",), Triangle(1, 2, 3), 1, 1, 0, chance)
    settings = Settings(cr_vehicle=cr_vehicle, cr_depot=cr_depot)
    return Cell(cr_vehicle, cr_depot, Plan(small_problem(0), settings, (route,), (), Cost(total, 0, 0, 0)))


SWEEP = Sweep(
    (
        cell(0.8, 100, 0.0, cr_depot=0.5),
        cell(0.2, 200, 0.4),
        cell(0.6, 200.01, 0.4),
        cell(0.7, 204, 0.001),
        cell(0.8, 205, 0.03),
        cell(0.9, 210, 0.9),
        Cell(1.0, 1.0, None, "No plan is possible. Add a vehicle."),
    )
)


@pytest.mark.parametrize(
    "cr_vehicle, ending",
    [
        (
            0.8,
            "2.5% more than the cheapest plan and cuts the days with a refill trip from 40 in 100 to 3.",
        ),
        (0.7, "from 40 in 100 to under 1."),
        (0.9, "and raises the days with a refill trip from 40 in 100 to 90."),
        (0.6, "under 0.1% more than the cheapest plan and leaves the days with a refill trip at 40 in 100."),
        (0.2, "Cr* 0.7 costs 2.0% more and cuts the days with a refill trip from 40 in 100 to under 1."),
        (1.0, "has no plan. No plan is possible. Add a vehicle."),
        (0.35, "is not part of this sweep."),
    ],
)
def test_the_sentence_says_what_caution_costs_and_buys(cr_vehicle, ending):
    sentence = caution_sentence(SWEEP, cr_vehicle, 1.0)
    assert sentence.startswith(f"Cr* {cr_vehicle:g} ") and sentence.endswith(ending)


def test_a_plan_that_is_both_cheapest_and_safe_needs_no_trade():
    assert caution_sentence(SWEEP, 0.8, 0.5) == "Cr* 0.8 gives the cheapest plan, with no refill trips."


def test_a_free_plan_gives_an_amount_instead_of_a_share():
    assert "costs 5.0 more" in caution_sentence(Sweep((cell(0.1, 0, 0.5), cell(1, 5, 0))), 1, 1)


def test_the_columns_add_up_as_in_the_papers_table_2():
    plan = replace(SWEEP.plans[0], cost=Cost(depots=150, vehicles=30, planned=630.1, failures=234.0))
    assert list(paper_columns(plan).values()) == pytest.approx([630.1, 234.0, 864.1, 150, 30, 1044.1])
