"""This checkout beside another one, by turns: plans, iterations a second and the first compile.

python -m benchmarks.releases OTHER_CHECKOUT [--rounds 3] [--no-compile]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, median

# Runs in either checkout, so it uses only what every release has.
_SOLVES = """
import json, time
from depotwise.costing.evaluate import evaluate
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.search.driver import find_routes, load_kernels
from benchmarks.random_problems import random_problem
load_kernels()
for line in iter(input, ""):
    shape, choices = json.loads(line)
    problem, settings = random_problem(**shape), Settings(threads=1, **choices)
    started = time.process_time()
    solution = find_routes(problem, settings, Monitor())
    rate = solution.iterations / (time.process_time() - started)
    print(json.dumps([evaluate(problem, solution.routes, settings).cost.total, rate]), flush=True)
"""
_COMPILE = """
import time
from depotwise.solvers.search.driver import load_kernels
started = time.process_time()
load_kernels()
print(time.process_time() - started)
"""
CASES: dict[str, tuple[dict[str, float], dict[str, float | str]]] = {
    "30 fuzzy": ({"retailers": 30, "depots": 5}, {}),
    "200 crisp": ({"retailers": 200, "depots": 10, "fuzzy": False}, {}),
    "200 fuzzy": ({"retailers": 200, "depots": 10}, {}),
    "200 at Cr* 0.3": ({"retailers": 200, "depots": 10}, {"cr_vehicle": 0.3}),
    "100, three types": ({"retailers": 100, "depots": 10, "vehicle_types": 3}, {}),
    "100, per-vehicle": (
        {"retailers": 100, "depots": 8, "vehicle_types": 2},
        {"vehicle_cost": "per-vehicle"},
    ),
    "300, long routes": ({"retailers": 300, "depots": 6, "stops_per_route": 60}, {}),
    "2,000, quick": ({"retailers": 2000, "depots": 20}, {"effort": "quick"}),
}


def _start(checkout: Path, script: str, **variables: str) -> subprocess.Popen[str]:
    # The problems always come from this checkout's benchmarks.
    path = os.pathsep.join(map(str, (checkout / "core", Path(__file__).parents[1])))
    environment = os.environ | {"PYTHONPATH": path, **variables}
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, "-c", script], env=environment, stdin=pipe, stdout=pipe, text=True
    )


def _ask(worker: subprocess.Popen[str], question: object) -> list[float]:
    assert worker.stdin
    assert worker.stdout
    print(json.dumps(question), file=worker.stdin, flush=True)
    return json.loads(worker.stdout.readline())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path)
    parser.add_argument("--rounds", type=int, default=3, help="seeds for each case")
    parser.add_argument("--no-compile", action="store_true", help="do not time the first compile")
    arguments = parser.parse_args()
    checkouts = (Path(__file__).parents[1], arguments.other)
    workers = [_start(checkout, _SOLVES) for checkout in checkouts]
    print("| Case | Same totals | Mean total, against the other | Iterations a CPU second, of the other |")
    print("|---|---:|---:|---:|")
    for name, (shape, choices) in CASES.items():
        questions = [[shape, {**choices, "seed": seed}] for seed in range(arguments.rounds)]
        pairs = [[_ask(worker, question) for worker in workers] for question in questions]
        totals, rates = ([ours[part] / theirs[part] for ours, theirs in pairs] for part in (0, 1))
        same = sum(abs(share - 1) < 1e-9 for share in totals)
        print(
            f"| {name} | {same} of {len(pairs)} | {mean(totals) - 1:+.3%} | {median(rates):.0%} |", flush=True
        )
    for worker in workers:
        worker.communicate("\n")
    if not arguments.no_compile:
        with tempfile.TemporaryDirectory() as empty_cache:
            compiles = [_start(checkout, _COMPILE, NUMBA_CACHE_DIR=empty_cache) for checkout in checkouts]
            ours, theirs = (float(each.communicate()[0]) for each in compiles)
        print(f"\nFirst compile, both at once: {ours:.1f} CPU seconds against {theirs:.1f}.")


if __name__ == "__main__":
    main()
