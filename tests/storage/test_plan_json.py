import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from depotwise.assets import asset_path
from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from depotwise.storage.plans import plan_to_json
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


def assert_kept(old, new, where="plan"):
    if isinstance(old, dict):
        assert new.keys() >= old.keys(), where
        for key in old:
            assert_kept(old[key], new[key], f"{where}.{key}")
    elif isinstance(old, list):
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, f"{where}[{index}]")
    else:
        assert new == (pytest.approx(old, rel=1e-9) if isinstance(old, float) else old), where


def test_format_1_only_gains_keys():
    old = json.loads((FIXTURES / "plan-format-1.json").read_bytes())
    routes = [Route(each["depot"], each["vehicle"], tuple(each["stops"])) for each in old["routes"]]
    new = json.loads(plan_to_json(evaluate(ardakan(), routes, Settings(**old["settings"]))))
    assert_kept(old, new)


def test_the_file_is_the_same_for_any_threads_and_number_types():
    plan = results().plan
    other = replace(plan, settings=replace(SETTINGS, threads=8, seed=np.int64(0)))
    assert plan_to_json(other) == plan_to_json(plan)


def test_an_infinite_bound_is_left_out():
    assert json.loads(plan_to_json(replace(results().plan, bound=-np.inf)))["bound"] is None
