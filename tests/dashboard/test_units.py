from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from depotwise.costing.evaluate import evaluate
from depotwise.model.units import Units
from depotwise.studies.sweep import Cell, Sweep
from depotwise_dashboard.views import compare_charts
from tests.builders import ardakan
from tests.inputs.files import upload
from tests.outputs.samples import PROPOSED, REROUTED, SETTINGS

SHOPS = "id,x,y,demand kg\nA,1000,0,50\nB,1002,0,70\n"
SITES = "id,x,y,Rent (€/year)\nD,1000,1,90000\n"


def page():
    import streamlit as st

    from depotwise.inputs.load import EXAMPLES, load_example
    from depotwise_dashboard.shell import sidebar
    from depotwise_dashboard.views import period
    from depotwise_dashboard.workspace import Workspace

    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace(load_example("ardakan"), EXAMPLES["ardakan"])
    sidebar.render(st.session_state["workspace"])
    period.ask(st.session_state["workspace"])


def opened(**files):
    app = AppTest.from_function(page, default_timeout=60).run()
    for kind, text in files.items():
        app.session_state["data_draft"].take(kind, upload(text, f"{kind}.csv"))
    assert not app.run().exception
    return app, app.session_state["workspace"]


def asking(app):
    return [button for button in app.button if button.label == "Set rounds"]


def test_ardakan_is_asked_nothing_until_its_period_is_named():
    app, workspace = opened()
    assert not asking(app) and "spread" not in [slider.key for slider in app.slider]
    app.text_input("unit_period").set_value("Monthly").run()
    assert workspace.problem.units == Units(period="month")
    assert asking(app) and app.number_input("period_rounds_month").value == 21


@pytest.mark.parametrize("rounds", [1, 300])
def test_a_yearly_rent_is_asked_about_until_the_rounds_are_set(rounds):
    app, workspace = opened(retailers=SHOPS, depots=SITES)
    assert app.text_input("unit_currency").value == "€"
    app.number_input("period_rounds_year").set_value(rounds)
    asking(app)[0].click().run()
    assert workspace.settings.rounds == rounds and not asking(app)
    app.slider("spread").set_value(20).run()
    assert workspace.problem.demands[0].tolist() == [40, 50, 60]
    assert workspace.settings.rounds == rounds and not asking(app)


def test_editing_a_table_keeps_the_units_of_its_file():
    app, workspace = opened(retailers=SHOPS, depots=SITES)
    draft = app.session_state["data_draft"]
    draft.type_in("depots", draft.editable("depots").assign(fixed_cost=80000))
    assert (workspace.problem.depots[0].fixed_cost, workspace.problem.units) == (
        80000,
        Units("€", "kg", "year"),
    )


def test_a_large_rent_of_no_known_period_gets_a_hint_until_it_is_confirmed():
    app, workspace = opened(retailers=SHOPS, depots=SITES.replace("/year", ""))
    asking(app)[0].click().run()
    assert workspace.settings.rounds == 1 and not asking(app)
    assert not any("Set rounds" in note for note in workspace.case.notes_under(workspace.settings))


def test_the_chart_of_changes_adds_up_where_the_dcs_change():
    problem = ardakan()
    cheap, dear = (
        evaluate(problem, routes, replace(SETTINGS, cr_vehicle=level))
        for routes, level in ((PROPOSED, 0.5), (REROUTED, 0.6))
    )
    row = Sweep((Cell(0.5, 1.0, cheap), Cell(0.6, 1.0, dear)))
    *_, bars, sums = compare_charts.cost_parts(row, compare_charts.Marks(0.6, None)).layer
    changes = bars.data.set_index(["caution", "part"])["value"]
    assert not changes[0.5].any() and changes[0.6]["DCs"] == 84_000 - 70_000
    assert [0, changes[0.6].sum()] == pytest.approx(list(sums.data["value"]))
    assert changes[0.6].sum() == pytest.approx(dear.cost.total - cheap.cost.total)
    assert "Other DCs are chosen at Cr* 0.6." in compare_charts.changes_caption(row)
