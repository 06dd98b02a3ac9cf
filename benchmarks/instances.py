"""Solve a folder of benchmark instances, re-check every plan, and compare with the best known costs.

python -m benchmarks.instances FOLDER BEST_KNOWN.csv [--seconds 10] [--checker check_plan.py] [--peer]
"""

import argparse
import csv
import json
import math
from pathlib import Path
from statistics import mean

from benchmarks.checker import check
from benchmarks.measuring import gap_percent, measure
from benchmarks.other_checkout import Checkout
from depotwise.inputs.benchmark import read_benchmark
from depotwise.model.settings import Settings
from depotwise.storage.plans import plan_to_json

# Best known costs are printed to two decimals.
_ROUNDING = 0.01


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("best_known", type=Path, help="a CSV with the columns instance and cost")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--checker", type=Path, help="check_plan.py, to re-cost each plan independently")
    parser.add_argument("--peer", action="store_true", help="also let PyVRP route from our depots")
    parser.add_argument(
        "--other", type=Path, help="a checkout that solves at the same time, each on one core"
    )
    parser.add_argument("--records", type=Path, help="a folder for plans that beat the best known cost")
    parser.add_argument("--courses", type=Path, help="a JSON file of gaps over time, for gap_chart")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    with arguments.best_known.open(encoding="utf-8", newline="") as file:
        best_known = {row["instance"]: float(row["cost"]) for row in csv.DictReader(file)}
    instances = sorted(path for path in arguments.folder.iterdir() if path.name in best_known)
    if not instances:
        raise SystemExit(f"No file in {arguments.folder} is listed in {arguments.best_known}.")
    rows, courses = [], []
    if other := arguments.other and Checkout(arguments.other):
        other.wait_until_ready()
    choices = {"seconds": arguments.seconds, "seed": arguments.seed, "threads": 1 if other else None}
    titles = ["cost", "gap %", "seconds", "peak MB", *["PyVRP cost", "PyVRP gap %"] * arguments.peer]
    titles += ["other cost", "other gap %"] * bool(other)
    print(f"{'instance':22}" + "".join(f"{title:>13}" for title in titles))
    for path in instances:
        best = best_known[path.name]
        if other:
            other.ask(path, **choices)
        run = measure(read_benchmark(path), Settings(**choices))
        check(arguments.checker, run.plan, path)
        total = run.plan.cost.total
        rows.append([total, gap_percent(total, best), run.seconds, run.peak_mb])
        if arguments.peer:
            from benchmarks.peer import pyvrp_plan

            peer = pyvrp_plan(run.plan, arguments.seconds)
            theirs = peer.cost.total if peer else math.inf
            rows[-1] += [theirs, gap_percent(theirs, best)]
        if other:
            theirs = other.answer().total
            rows[-1] += [theirs, gap_percent(theirs, best)]
        _print_row(path.name, rows[-1])
        courses.append([(seconds, gap_percent(cost, best)) for seconds, cost in run.course])
        if arguments.records and total < best - _ROUNDING:
            arguments.records.mkdir(parents=True, exist_ok=True)
            (arguments.records / f"{path.stem}.json").write_text(plan_to_json(run.plan), encoding="utf-8")
    for name, summary in (("mean", mean), ("worst", max)):
        _print_row(name, [summary(column) for column in zip(*rows, strict=True)])
    if other:
        other.close()
    if arguments.courses:
        record = {"set": arguments.folder.name, "seconds": arguments.seconds, "courses": courses}
        arguments.courses.write_text(json.dumps(record))


def _print_row(name: str, figures: list[float]) -> None:
    decimals = (2, 3, 2, 0, 2, 3, 2, 3)
    print(f"{name:22}" + "".join(f"{x:13.{d}f}" for x, d in zip(figures, decimals, strict=False)), flush=True)


if __name__ == "__main__":
    main()
