import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from depotwise.assets import asset_path
from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.storage.plans import plan_from_json, plan_to_json
from tests.builders import FIXTURES, SHARED, ardakan
from tests.outputs.samples import PROPOSED, SETTINGS, results

CHECKER = SHARED / "tools" / "check_plan.py"


@pytest.mark.skipif(not CHECKER.exists(), reason="needs the shared folder")
@pytest.mark.parametrize("vehicle_cost, rounds", [("per-vehicle", 1), ("per-trip", 250)])
def test_the_independent_checker_accepts_the_file(tmp_path, vehicle_cost, rounds):
    plan = evaluate(ardakan(), PROPOSED, replace(SETTINGS, vehicle_cost=vehicle_cost, rounds=rounds))
    (tmp_path / "plan.json").write_text(plan_to_json(plan), encoding="utf-8")
    tables = [asset_path("ardakan", f"{name}.csv") for name in ("retailers", "depots", "vehicles")]
    checked = subprocess.run([sys.executable, CHECKER, tmp_path / "plan.json", *tables], capture_output=True)
    assert checked.returncode == 0, checked.stdout


def test_a_plan_reads_back_as_it_was():
    plan = replace(results().plan, bound=80_000.0, proven=True, notes=("Stopped early.",))
    assert plan_to_json(plan_from_json(plan_to_json(plan), plan.problem)) == plan_to_json(plan)


def test_format_1_stays_readable_and_keeps_its_fields():
    stored = (FIXTURES / "plan-format-1.json").read_bytes()
    plan, old = plan_from_json(stored, ardakan()), json.loads(stored)
    new = json.loads(plan_to_json(plan))
    assert new["cost"] == pytest.approx(old["cost"])
    assert new.keys() >= old.keys() and new["routes"][0].keys() >= old["routes"][0].keys()


def test_routes_and_settings_alone_are_enough():
    routes = [{"depot": each.depot, "vehicle": each.vehicle, "stops": each.stops} for each in PROPOSED]
    text = json.dumps({"format": 1, "settings": {"vehicle_cost": "per-vehicle"}, "routes": routes})
    assert plan_from_json(text, ardakan()).cost == results().plan.cost


def test_a_proof_does_not_carry_over_to_other_inputs():
    plan = replace(results().plan, bound=80_000.0, proven=True)
    cheaper = replace(
        plan.problem, depots=tuple(replace(each, fixed_cost=1.0) for each in plan.problem.depots)
    )
    again = plan_from_json(plan_to_json(plan), cheaper)
    assert (again.bound, again.proven, again.cost.depots) == (None, False, 1)


def test_the_file_is_the_same_for_any_threads_and_number_types():
    plan = results().plan
    other = replace(plan, settings=replace(SETTINGS, threads=8, seed=np.int64(0)))
    assert plan_to_json(other) == plan_to_json(plan)


def test_an_infinite_bound_is_left_out():
    assert json.loads(plan_to_json(replace(results().plan, bound=-np.inf)))["bound"] is None


@pytest.mark.parametrize(
    "text, message",
    [
        ('{"format": 2}', "newer Depotwise"),
        ('{"format": 1, "kind": "scenario"}', "but a scenario file"),
        ('{"format": 1, "settings": {}, "routes": [{"depot": "DC1"}]}', '"vehicle" is missing'),
        ('{"format": 1, "settings": {"cr_depot": 7}, "routes": []}', "from 0 to 1"),
    ],
)
def test_other_files_are_refused_with_the_reason(text, message):
    with pytest.raises(InputError, match=message):
        plan_from_json(text, ardakan())
