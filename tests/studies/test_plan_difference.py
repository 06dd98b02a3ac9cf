import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from depotwise.outputs.rows import cost_rows
from depotwise.studies.plan_difference import plan_difference
from tests.builders import small_problem


def plan(retailers, **stops):
    routes = [Route(depot, "V1", tuple(names.split())) for depot, names in stops.items()]
    return evaluate(small_problem(0, retailers), routes, Settings())


def test_it_lists_the_retailers_and_depots_that_change():
    before, after = plan(3, DC1="R1 R2", DC2="R3"), plan(4, DC1="R3 R1", DC3="R2 R4")
    difference = plan_difference(before, after)
    moves = [(move.retailer, move.before, move.after) for move in difference.moves]
    assert moves == [("R2", "DC1", "DC3"), ("R3", "DC2", "DC1"), ("R4", None, "DC3")]
    assert (difference.opened, difference.closed) == (("DC3",), ("DC2",))
    changes = {row["Cost"]: -row["Saving"] for row in cost_rows(after, before)}
    assert list(changes) == ["DCs", "Vehicles", "Planned driving", "Expected refill trips", "Total"]
    assert changes["DCs"] == pytest.approx(after.cost.depots - before.cost.depots)
    assert changes.pop("Total") == pytest.approx(sum(changes.values()))


def test_another_stop_order_moves_nobody():
    assert plan_difference(plan(2, DC1="R1 R2"), plan(2, DC1="R2 R1")).moves == ()
