"""Solve a set of routing benchmarks, and compare with their reference costs and with PyVRP.

python -m benchmarks.routing FOLDER REFERENCE.csv [--seconds 20] [--checker check_plan.py] [--peer]
"""

import argparse
import csv
from pathlib import Path
from statistics import mean

import depotwise
from benchmarks.checker import check, tables_in
from benchmarks.measuring import gap_percent, measure
from depotwise.model.settings import Settings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="it has a folder of three tables for each instance")
    parser.add_argument("reference", type=Path, help="a CSV with the columns set, instance and cost")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--checker", type=Path, help="check_plan.py, to re-cost each plan independently")
    parser.add_argument("--peer", action="store_true", help="also give PyVRP the same time")
    arguments = parser.parse_args()
    with arguments.reference.open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["set"] == arguments.folder.name]
    print(
        "| Instance | Gap |" + " PyVRP's gap |" * arguments.peer + "\n|---|---:|" + "---:|" * arguments.peer
    )
    gaps = []
    for row in rows:
        instance = arguments.folder / row["instance"]
        plans = [
            measure(depotwise.load(*tables_in(instance)).problem, Settings(seconds=arguments.seconds)).plan
        ]
        check(arguments.checker, plans[0], instance)
        if arguments.peer:
            from benchmarks.peer import pyvrp_plan

            plans.append(pyvrp_plan(plans[0], arguments.seconds))
        gaps.append([gap_percent(plan.cost.total, float(row["cost"])) for plan in plans])
        _print_row(row["instance"], gaps[-1])
    _print_row("Mean", [mean(column) for column in zip(*gaps, strict=True)])


def _print_row(name: str, gaps: list[float]) -> None:
    print(f"| {name} |" + "".join(f" {gap:.2f}% |" for gap in gaps), flush=True)


if __name__ == "__main__":
    main()
