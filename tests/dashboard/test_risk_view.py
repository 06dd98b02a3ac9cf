import pytest
from streamlit.testing.v1 import AppTest


def page(demand):
    from unittest import mock

    from depotwise.costing.evaluate import evaluate
    from depotwise.model.case import Case
    from depotwise.model.plan import Route
    from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
    from depotwise_dashboard.views import risk
    from depotwise_dashboard.workspace import Workspace

    # The shop stands at its DC, so a refill costs nothing.
    shop = Retailer("R", 0, 0, *demand)
    problem = Problem((shop,), (Depot("D", 0, 0),), (Vehicle("V", 10),), geographic=False)
    workspace = Workspace(Case(problem), "A shop")
    plan = evaluate(problem, [Route("D", "V", ("R",))], workspace.settings)
    with mock.patch.object(Workspace, "plan", plan), mock.patch.object(risk.maps, "show_map"):
        risk.render(workspace)


@pytest.mark.parametrize(("demand", "runs_out"), [((1, 2, 3), False), ((8, 9, 12), True)])
def test_days_of_one_cost_are_not_taken_for_days_without_a_refill(demand, runs_out):
    app = AppTest.from_function(page, args=(demand,), default_timeout=60).run()
    assert not app.exception
    said = " ".join(each.proto.body for each in app.get("html"))
    assert "Every day costs the same" in said and ("no vehicle runs out" in said) != runs_out
