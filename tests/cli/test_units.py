import json
from dataclasses import replace
from pathlib import Path

import pytest

import depotwise as api

SOLVE = "solve retailers.csv --depots yearly.csv --vehicles vehicles.csv --effort quick"
WARNING = "weighed against a single delivery round"


@pytest.fixture
def yearly(depotwise):
    text = Path("depots.csv").read_text(encoding="utf-8").replace("fixed_cost", "Rent (€/year)")
    Path("yearly.csv").write_text(text, encoding="utf-8")


@pytest.mark.usefixtures("yearly")
def test_the_warning_comes_only_where_rounds_are_not_given(depotwise):
    unset = depotwise(f"{SOLVE} --map plan.html")
    assert "Set --rounds" in unset.out and " a year" not in unset.out
    assert WARNING in Path("plan.html").read_text(encoding="utf-8")
    assert WARNING in depotwise(f"{SOLVE.replace('solve', 'sweep')} --cr-vehicle 0.5").err
    for rounds in (1, 250):
        run = depotwise(f"{SOLVE} --rounds {rounds} --map plan.html --save-scenario saved.json")
        again = depotwise("solve --scenario saved.json")
        for text in (run.out + run.err, again.out + again.err, Path("plan.html").read_text(encoding="utf-8")):
            assert WARNING not in text and "Set rounds" not in text and " a year" in text


def test_flags_relabel_a_scenario_without_solving(depotwise):
    depotwise("solve --example ardakan --effort quick --save-scenario saved.json")
    run = depotwise("solve --scenario saved.json --currency CHF --load-unit crates --period daily")
    assert "Total cost CHF 89,954 a day with" in run.out and " crates" in run.out
    refused = depotwise("solve --example ardakan --currency", "x" * 13)
    assert refused.code == 2 and "at most 12 characters" in refused.err


def test_a_cases_rounds_are_the_default_and_a_given_value_wins(depotwise, monkeypatch):
    case = replace(api.example("ardakan"), rounds=3)
    monkeypatch.setattr("depotwise.cli.loading.load_example", lambda name: case)
    for flag, choice, rounds in (("", {}, 3), ("--rounds 1", {"rounds": 1}, 1)):
        plan = json.loads(depotwise(f"solve --example ardakan --effort quick --json - {flag}").out)
        result = api.solve(case, effort="quick", currency="$", **choice)
        assert plan["settings"]["rounds"] == rounds and result.cost.vehicles == plan["cost"]["vehicles"]
        assert result.summary().startswith("Total cost $")
