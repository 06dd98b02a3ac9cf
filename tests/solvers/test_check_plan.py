"""Each method's plans, re-costed by a checker that shares no code with the product."""

import csv
import math
import subprocess
import sys
from dataclasses import asdict

import pytest

from depotwise.assets import asset_path
from depotwise.model.settings import Settings
from depotwise.solvers.solve import solve_problem
from depotwise.storage.plans import plan_to_json
from tests.builders import SHARED, ardakan
from tests.solvers.rule_cases import rule_case

CHECKER = SHARED / "tools" / "check_plan.py"
pytestmark = [
    pytest.mark.skipif(not CHECKER.exists(), reason="check_plan.py is not beside this checkout"),
    pytest.mark.parametrize("method", ["search", "gcm", "milp"]),
]


def assert_accepted(plan, tables, folder):
    (folder / "plan.json").write_text(plan_to_json(plan), encoding="utf-8")
    command = [sys.executable, CHECKER, folder / "plan.json", *tables]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    assert checked.stdout.startswith("ok "), checked.stdout + checked.stderr


def write_table(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(
            {key: "" if value == math.inf else value for key, value in row.items()} for row in rows
        )
    return path


def test_the_checker_accepts_ardakan(method, tmp_path):
    plan = solve_problem(ardakan(), Settings(method=method, vehicle_cost="per-vehicle", seconds=0.3))
    tables = [asset_path("ardakan", f"{name}.csv") for name in ("retailers", "depots", "vehicles")]
    assert_accepted(plan, tables, tmp_path)


def test_the_checker_accepts_a_plan_under_all_rules_and_one_way_distances(method, tmp_path):
    problem, settings = rule_case("all", 1, method=method, cr_vehicle=0.3)
    ids = list(enumerate([*problem.retailer_index, *problem.depot_index]))
    legs = [{"from": a, "to": b, "km": float(problem.km(i, j))} for i, a in ids for j, b in ids]
    rows = [list(map(asdict, table)) for table in (problem.retailers, problem.depots, problem.vehicles)]
    tables = [write_table(tmp_path / f"{number}.csv", each) for number, each in enumerate([*rows, legs])]
    assert_accepted(solve_problem(problem, settings), tables, tmp_path)
