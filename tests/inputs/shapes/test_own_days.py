"""A history from its file to the case, the scenario, the suggestion and the replay."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import depotwise
from depotwise.errors import InputError
from depotwise.inputs.assembly import build_case
from depotwise.inputs.canonical import readings_of
from depotwise.inputs.files.source import Upload
from depotwise.inputs.load import load_case
from depotwise.inputs.options import ReadOptions
from depotwise.model.history import History
from depotwise.model.settings import Settings
from depotwise.storage.scenarios import Scenario, scenario_from_json, scenario_to_json
from depotwise.studies.together import estimate_together

WEEK = "id,x,y,Mon,Tue,Wed,Sun\nA,1,1,,6,8,0\nB,2,1,3,0,5,0\nC,3,1,,,,0\n"
ORDERS = {"Mon": {"B": 3}, "Tue": {"A": 6, "B": 0}, "Wed": {"A": 8, "B": 5}}
LOG = "id,x,y,date,demand\nA,1,1,13/02/2025,4\nA,1,1,01/03/2025,2\nB,2,1,02/02/2025,5\nA,1,1,13/02/2025,3\n"


def loaded(text, demand=None, **options):
    options = {
        "retailers": ReadOptions(
            columns={"history": "Mon..Sun"} if "Sun" in text + (demand or "") else {}, **options
        )
    }
    table = demand and Upload("orders.csv", demand.encode())
    return load_case(Upload("shops.csv", text.encode()), demand=table, options=options)


def test_the_days_are_kept_in_order_and_idle_ones_are_left_out_with_a_note():
    case = loaded(WEEK)
    assert list(case.history.orders.items()) == list(ORDERS.items())
    assert case.problem.demands.tolist() == [[6, 7, 8], [0, 3, 5], [0, 0, 0]]
    assert any("Nobody ordered on 1 day (Sun)" in note for note in case.notes)


def test_a_log_is_added_up_by_day_and_sorted_by_date():
    case = loaded(LOG + "B,2,1,09/02/2025,0\n")
    days = [("02/02/2025", {"B": 5}), ("13/02/2025", {"A": 7}), ("01/03/2025", {"A": 2})]
    assert list(case.history.orders.items()) == days
    assert case.problem.retailer("B").low == 5


def test_the_days_follow_a_retailer_that_is_renamed_edited_or_removed():
    case = loaded(WEEK, edits={(2, 0): "Z", (2, 4): "7"}, skip_rows=frozenset({3}))
    assert case.history.orders == {"Tue": {"Z": 7}, "Wed": {"Z": 8}}
    assert loaded(WEEK + "A,9,9,1,1,1,0\n", skip_bad_rows=True).history.orders == ORDERS


def test_a_table_of_demand_brings_its_days_under_the_retailers_ids():
    places = "id,name,x,y\nB,Bakery,2,1\nA,Ada's,1,1\nD,Deli,5,5\n"
    demand = "shop,Mon,Tue,Wed,Sun\nada's,,6,8,0\nBakery,3,0,5,0\nStranger,1,1,1,0\n"
    assert loaded(places, demand).history.orders == ORDERS
    assert loaded(places, demand, demand_each=2).history.orders["Mon"] == {"B": 3, "D": 2}


def test_other_demands_have_no_history():
    case = loaded("id,x,y,date,demand\nA,1,1,2025-01-01,4\nB,2,1,2025-01-02,4\n")
    assert case.history is None
    with pytest.raises(depotwise.DepotwiseError, match="did not come from a history"):
        depotwise.solve(case, method="gcm", effort="quick").replay()


def test_a_scenario_keeps_the_days_also_when_its_sites_are_edited():
    text = scenario_to_json(Scenario(loaded(WEEK), Settings(), None))
    case = scenario_from_json(text, "saved.json").case
    assert list(case.history.orders.items()) == list(ORDERS.items())
    edited = replace(case.problem, depots=case.problem.depots[:1])
    assert build_case(readings_of(edited), base=case).history is case.history
    for damage in ({"Mon": {"A": -1}}, {"Mon": {"A": "x"}}, {"Mon": [1]}, {}, None):
        document = json.loads(text)
        document["case"]["history"]["orders"] = damage
        with pytest.raises(InputError, match="is damaged"):
            scenario_from_json(json.dumps(document), "saved.json")


def generated(together, seed, days, shops=25):
    """As `[shop, day]`."""
    rng = np.random.default_rng(seed)
    ranks = np.where(rng.random(days) < together, rng.random(days), rng.random((shops, days)))
    return stats.triang.ppf(ranks, rng.random((shops, 1)), *rng.uniform(5, 60, (2, shops, 1)))


@pytest.mark.parametrize("ordering", [1, 0.4])
@pytest.mark.parametrize("together", [0, 0.2, 0.5, 0.8, 1])
def test_a_history_made_with_a_known_together_gives_it_back(together, ordering):
    rng = np.random.default_rng(1)
    orders = {
        str(day): {f"R{i}": each for i, each in enumerate(amounts) if rng.random() < ordering}
        for day, amounts in enumerate(generated(together, int(10 * together), 2000).T)
    }
    assert estimate_together(History(orders)) == pytest.approx(together, abs=0.05)


@pytest.mark.parametrize(
    "days",
    [[{"A": 0.1, "B": 0.7}] * 9, [{"A": day} for day in range(9)], [{"A": 1, "B": 1}, {"A": 2, "B": 2}]],
)
def test_steady_lone_or_short_histories_suggest_nothing(days):
    assert estimate_together(History({str(number): day for number, day in enumerate(days)})) is None


def test_the_suggestion_is_a_note_and_is_not_applied():
    dates = pd.date_range("2025-01-01", periods=30).strftime("%Y-%m-%d")
    amounts = pd.DataFrame(generated(1, 0, 30, shops=6), columns=dates)
    case = depotwise.load(pd.DataFrame({"id": list("ABCDEF"), "x": range(6), "y": 1}).join(amounts))
    assert any(note.endswith("set together to 1.") for note in case.notes)
    result = depotwise.solve(case, method="gcm", effort="quick")
    assert "together" not in result.summary()
    table = result.replay()
    assert table["day"].tolist() == list(dates)
    assert table["demand"].tolist() == pytest.approx(amounts.sum().tolist())
    assert table["proposed_cost_expected"].tolist() == pytest.approx([result.cost.total] * 30)
