import json
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.inputs.roads import with_roads
from depotwise.model.case import Case
from depotwise.model.distances import Distances
from depotwise.model.plan import Route
from depotwise.model.units import Units
from depotwise.outputs.bundle import Results
from depotwise.outputs.geojson import plan_geojson
from depotwise.outputs.report import report_html
from depotwise.storage.migrations import FORMAT
from depotwise.storage.plans import plan_to_json
from depotwise.storage.rows import from_rows, to_row
from depotwise.storage.scenarios import Scenario, scenario_from_json, scenario_to_json
from tests.browser.harness import AWKWARD_NAMES
from tests.builders import FIXTURES, ardakan, small_problem
from tests.outputs.samples import DRIVEN, SETTINGS, renamed, results, swept_plan
from tests.streets import drawn_map, problem_at

BLOCK = {"a": (10.0, 50.0), "b": (10.01, 50.0), "c": (10.01, 50.01), "d": (10.0, 50.01)}


def one_way_block():
    problem = problem_at([BLOCK["c"], BLOCK["b"], BLOCK["a"]])
    return with_roads(problem, drawn_map(BLOCK, [("abcda", {"oneway": "yes"})]))


@cache
def full_scenario():
    """Everything that the format can hold."""
    made = results(renamed(ardakan(), AWKWARD_NAMES))
    matrix = np.random.default_rng(0).uniform(1, 9, (9, 9))
    own_matrix = replace(small_problem(1), distances=Distances("matrix", matrix=matrix))
    on_roads = evaluate(one_way_block(), [Route("DC1", "van", ("R2", "R1"))], SETTINGS)
    pinned = (
        ("مقایسه", replace(swept_plan(own_matrix), bound=12.5, notes=("A note.",))),
        ("Roads", on_roads),
    )
    case = Case(made.plan.problem, DRIVEN, made.notes, ("A warning.",), "per-vehicle")
    return Scenario(case, replace(SETTINGS, max_depots=3), made.plan, made.today, pinned, made.sweep)


def reopened(scenario):
    return scenario_from_json(scenario_to_json(scenario).encode(), "s.json")


def shown(scenario):
    return report_html(Results(scenario.plan, scenario.today, scenario.sweep, scenario.case.notes))


def test_a_scenario_reopens_to_the_same_screen():
    before = full_scenario()
    after = reopened(before)
    assert shown(after) == shown(before)
    assert after.settings == before.settings
    assert after.case.problem.fingerprint == before.case.problem.fingerprint
    assert replace(after.case, problem=before.case.problem) == before.case
    assert after.plan.problem is after.case.problem
    for (name, plan), (old_name, old) in zip(after.pinned, before.pinned, strict=True):
        assert (name, plan_to_json(plan), plan_geojson(plan)) == (
            old_name,
            plan_to_json(old),
            plan_geojson(old),
        )
        assert (plan.problem.depots, plan.problem.vehicles) == (old.problem.depots, old.problem.vehicles)
        assert np.array_equal(plan.problem.distances.matrix, old.problem.distances.matrix)


def test_saving_a_reopened_scenario_gives_the_same_file():
    assert scenario_to_json(reopened(full_scenario())) == scenario_to_json(full_scenario())


def test_reopened_streets_also_draw_legs_that_no_saved_plan_drove():
    streets = reopened(full_scenario()).pinned[1][1].problem.distances.streets
    corners = list(dict.fromkeys(map(tuple, streets.path(0, 1).round(6).tolist())))
    assert corners == [BLOCK[name] for name in "cdab"]


def test_inputs_with_no_plan_can_be_saved():
    after = reopened(Scenario(Case(ardakan()), SETTINGS, None))
    assert (after.plan, after.today, after.pinned, after.sweep) == (None, None, (), None)


def test_tables_that_plans_share_are_stored_once():
    assert scenario_to_json(full_scenario()).count("فروشگاه") == 1


def sample(name):
    return scenario_from_json((FIXTURES / f"scenario-format-{name}.json").read_bytes(), "old.json")


@pytest.mark.parametrize("name", ["1-sweep", "2"])
def test_each_format_opens_whole_with_the_figures_that_it_was_saved_with(name):
    scenario = sample(name)
    today, [(pin_name, pinned)] = scenario.today, scenario.pinned
    totals = [plan.cost.total for plan in (scenario.plan, today.plan, today.rerouted, pinned)]
    assert totals == pytest.approx([442.490, 839.449, 588.519, 930.502], abs=1e-3)
    assert [cell.kind for cell in scenario.sweep.cells] == [None, "stopped", None, "not-found", "impossible"]
    assert scenario.sweep.cells[-1].reason.endswith("The highest Cr* that would work is 0.9.")
    assert (pin_name, pinned.problem.distances.detour, len(pinned.notes)) == ("DC1 alone", 1.3, 1)
    case = scenario.case
    assert (case.notes, case.warnings, len(case.current_routes)) == (("A note.",), ("A warning.",), 2)
    assert case.problem.distances.matrix.shape == (6, 6)
    assert [depot.capacity for depot in case.problem.depots] == [np.inf, 300]


def test_the_present_format_has_a_sample():
    assert scenario_to_json(sample(FORMAT)) == scenario_to_json(sample("1-sweep"))


@pytest.mark.parametrize(
    "reason, kind",
    [
        ("No DC is marked as current. Mark today's DCs.", "unmarked"),
        ("With today's vehicles and DCs (A (old), B) alone: No plan is possible. At Cr* 1", "impossible"),
        ("With today's vehicles and DCs (No plan is possible) alone: No plan was found", "not-found"),
    ],
)
def test_the_reason_why_today_had_no_plan_in_format_1_becomes_a_kind(reason, kind):
    document = json.loads((FIXTURES / "scenario-format-1-sweep.json").read_bytes())
    document["today"].update(plan=None, rerouted=None, reason=reason)
    today = scenario_from_json(json.dumps(document), "old.json").today
    assert (today.reason, today.kind) == (reason, kind)


@pytest.mark.parametrize(
    "kept, hint",
    [
        ("Give it a spread if it varies{}.", " (--spread 20 for ±20%)"),
        ("Enter them, or look the address up{}.", " with --geocode URL"),
        ("Far away.{}", " Swap latitude and longitude with --coordinate-order depots:swap."),
        ("A flat plane.{}", " Read x as longitude and y as latitude with --coordinate-order lon-lat."),
        ("A flat plane.{}", " Read x as latitude and y as longitude with --coordinate-order lat-lon."),
        ("Shop (--old--) with --spread is on no route.", ""),
    ],
)
def test_the_notes_of_format_1_lose_their_flags_and_nothing_else(kept, hint):
    document = json.loads((FIXTURES / "scenario-format-1-sweep.json").read_bytes())
    document["case"].update(notes=[kept.format(hint)], warnings=[kept.format(hint)])
    case = scenario_from_json(json.dumps(document), "old.json").case
    assert case.notes == case.warnings == (kept.format(""),)


def test_a_new_field_takes_its_default_in_old_rows_and_is_stored_in_new_ones():
    @dataclass(frozen=True)
    class Site:
        id: str
        docks: float = np.inf
        price: float | None = None

    assert from_rows(Site, [{"id": "A"}]) == (Site("A"),)
    sites = (Site("A"), Site("B", 2, 0.5))
    assert from_rows(Site, json.loads(json.dumps(list(map(to_row, sites)), allow_nan=False))) == sites


def test_format_1_stays_readable():
    scenario = sample(1)
    assert scenario.plan.cost.total == pytest.approx(90_720.2, abs=0.1)
    assert shown(scenario) == shown(full_scenario())
    assert [plan.problem.distances.kind for _, plan in scenario.pinned] == ["matrix", "roads"]
    assert scenario.pinned[1][1].problem.distances.streets.background()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_an_editor_opens(encoding):
    text = json.dumps(json.loads(scenario_to_json(full_scenario())), indent=4).replace("\n", "\r\n")
    assert scenario_from_json(text.encode(encoding), "s.json").plan.cost == full_scenario().plan.cost


@pytest.mark.parametrize(
    "spoil, message",
    [
        (lambda text: text.replace('"format": 2', '"format": 3'), "newer Depotwise.*Update"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: "", "is empty"),
        (lambda text: b"PK\x03\x04\xff\xfe", "not a scenario file"),
        (lambda text: "[" * 100_000, "not a scenario file"),
        (lambda text: '{"type": "FeatureCollection"}', "no format number"),
        (lambda text: plan_to_json(results().plan), "but a plan file"),
        (lambda text: text.replace('"low": 25.0', '"low": 99.0'), "damaged: Retailer R1"),
        (lambda text: text.replace('"data": "eA', '"data": "eAAAAA', 1), "garbled"),
        (lambda text: text.replace('"low": 25.0', '"low": "few"'), "got `str`.*low.*retailer 1"),
        (lambda text: text.replace('"low": 25.0, ', ""), "missing required field `low`"),
        (lambda text: text.replace('"max_km"', '"max_miles"'), "unknown field `max_miles`, in vehicle 1"),
        (lambda text: text.replace('"nearby.km"', '"other"'), "streets is missing"),
    ],
)
def test_a_newer_or_damaged_file_gets_a_clear_message(spoil, message):
    with pytest.raises(InputError, match=f"^s.json .*{message}"):
        scenario_from_json(spoil(scenario_to_json(full_scenario())), "s.json")


@settings(max_examples=150)
@given(
    st.sampled_from([1, FORMAT]),
    st.lists(st.integers(0, 999), min_size=6, max_size=6),
    st.integers(1, 6),
    st.sampled_from([None, True, -1, 0, 2, 0.5, 10**400, float("nan"), "", "x", "\ud800", [], [[]], {}]),
)
def test_any_wrong_value_gives_a_usable_scenario_or_our_own_error(version, choices, depth, wrong):
    document = node = json.loads(scenario_to_json(full_scenario())) | {"format": version}
    for choice in choices[:depth]:
        if isinstance(node, dict | list) and node:
            keys = list(node) if isinstance(node, dict) else range(len(node))
            holder, key = node, keys[choice % len(keys)]
            node = holder[key]
    holder[key] = wrong
    try:
        scenario = scenario_from_json(json.dumps(document), "s.json")
    except InputError as error:
        assert str(error).startswith("s.json ")
    else:
        assert reopened(scenario).case.problem.fingerprint == scenario.case.problem.fingerprint


def test_units_and_rounds_are_kept_also_where_problems_differ_in_nothing_else():
    euros, pounds = (replace(ardakan(), units=Units(sign, "kg", "year")) for sign in "€£")
    pins = (("In pounds", evaluate(pounds, DRIVEN, SETTINGS)),)
    after = reopened(Scenario(Case(euros, rounds=250), SETTINGS, None, pinned=pins))
    assert (after.case.problem.units, after.case.rounds) == (euros.units, 250)
    assert after.pinned[0][1].problem.units == pounds.units
