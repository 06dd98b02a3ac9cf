import json

from streamlit.testing.v1 import AppTest

from depotwise.assets import asset_path
from depotwise.model.schema import KINDS
from depotwise.storage.scenarios import scenario_from_json, scenario_to_json
from tests.builders import FIXTURES
from tests.inputs.files import upload


def page():
    import streamlit as st

    from depotwise.inputs.load import EXAMPLES, load_example
    from depotwise_dashboard import data
    from depotwise_dashboard.workspace import Workspace

    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace(load_example("ardakan"), EXAMPLES["ardakan"])
    data.render_upload(st.session_state["workspace"])
    data.render(st.session_state["workspace"])


def opened(**files):
    app = AppTest.from_function(page, default_timeout=120).run()
    for kind, file in files.items():
        app.session_state["data_draft"].take(kind, file)
    return app.run()


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def test_every_table_offers_its_file_for_removal():
    app = opened(**{kind: upload(asset_path("templates", f"{kind}.csv").read_bytes()) for kind in KINDS})
    for kind in KINDS:
        app.session_state["data_tab"] = kind
        assert not app.run().exception and app.button(f"data_remove_{kind}")


def test_a_corrected_column_outlasts_a_look_at_an_example():
    app = opened(retailers=upload("lat,lon,demand,crates\n32.3,54.1,7,9"))
    workspace = app.session_state["workspace"]
    labelled(app.selectbox, "Demand").set_value(4).run()
    labelled(app.number_input, "Demand varies by ±%").set_value(100.0).run()
    labelled(app.selectbox, "Data").set_value("paper-30").run()
    assert len(workspace.problem.retailers) == 30
    labelled(app.selectbox, "Data").set_value("own").run()
    assert workspace.problem.demands.tolist() == [[0, 9, 18]] and not app.exception


def test_an_unused_column_joins_the_editor_when_asked_for():
    app = opened()
    app.session_state["data_tab"] = "depots"
    assert "name" not in app.run().dataframe[0].value
    labelled(app.button, "Name").click().run()
    assert "name" in app.dataframe[0].value and not app.exception


def test_a_reopened_scenario_still_says_that_inputs_are_assumed():
    app = opened(retailers=upload("lat,lon,demand\n32.3,54.1,7"))
    workspace = app.session_state["workspace"]

    def says_so():
        return any("Some inputs are assumed" in each.proto.body for each in app.run().get("html"))

    def format_1(note):
        document = json.loads((FIXTURES / "scenario-format-1-sweep.json").read_bytes())
        document["case"].update(notes=[note], warnings=[])
        return json.dumps(document)

    assert says_so()
    for saved, assumed in (
        (scenario_to_json(workspace.scenario()), True),
        (format_1("Demand is in crates."), False),
        (format_1("No vehicles were given. Assumed: one type that holds 14."), True),
    ):
        workspace.reopen(scenario_from_json(saved, "saved.json"), "saved.json")
        assert says_so() == assumed
