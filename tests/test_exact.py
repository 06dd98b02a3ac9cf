"""Invented cases for the planner's rules, from their files to the optimum that enumeration found."""

import json

import pandas as pd
import pytest

import depotwise
from depotwise.model.plan import COST_PARTS
from tests.builders import FIXTURES

HANDLING = FIXTURES / "exact" / "handling"


def tables(folder):
    return [folder / f"{name}.csv" for name in ("retailers", "depots", "vehicles")]


@pytest.mark.parametrize("folder", sorted((FIXTURES / "exact").iterdir()), ids=lambda folder: folder.name)
def test_the_default_effort_reaches_the_optimum(folder):
    optimum = json.loads((folder / "optimum.json").read_text())
    cost = depotwise.solve(depotwise.load(*tables(folder)), **optimum["settings"]).cost
    for part in [*COST_PARTS, "total"]:
        assert getattr(cost, part) == pytest.approx(optimum["cost"][part], rel=1e-3), part


@pytest.mark.parametrize(
    "header",
    [
        "cost per pallet",
        "Cost per kg",
        "inbound cost",
        "Handling cost (EUR/kg)",
        "Kosten pro Palette",
        "costo por unidad",
    ],
)
@pytest.mark.parametrize("rent", [{}, {"Cost": 51}])
def test_a_cost_per_unit_is_not_taken_for_the_rent(header, rent):
    sites = pd.DataFrame([{"id": "A", "lat": 52.4, "lon": 16.9, header: 0.07, **rent}])
    (depot,) = depotwise.load(HANDLING / "retailers.csv", sites, HANDLING / "vehicles.csv").problem.depots
    assert (depot.cost_per_unit, depot.fixed_cost) == (0.07, rent.get("Cost", 0))
