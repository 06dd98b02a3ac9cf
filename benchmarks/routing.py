"""Solve a set of routing benchmarks, and compare with their reference costs and with PyVRP.

python -m benchmarks.routing FOLDER REFERENCE.csv [--seconds 20] [--checker check_plan.py] [--peer]
"""

import argparse
import csv
from pathlib import Path
from statistics import mean
from typing import Any

import depotwise
from benchmarks.checker import check, tables_in
from benchmarks.measuring import gap_percent, measure
from depotwise.model.plan import Plan
from depotwise.model.settings import Settings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="it has a folder of three tables for each instance")
    parser.add_argument(
        "reference", type=Path, help="a CSV with the columns set, instance, vehicle_cost, cost"
    )
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--checker", type=Path, help="check_plan.py, to re-cost each plan independently")
    parser.add_argument("--peer", action="store_true", help="also give PyVRP the same time")
    arguments = parser.parse_args()
    with arguments.reference.open(encoding="utf-8", newline="") as file:
        rows: list[dict[str, Any]] = [
            row for row in csv.DictReader(file) if row["set"] == arguments.folder.name
        ]
    print(
        "| Instance | Gap |" + " PyVRP's gap |" * arguments.peer + "\n|---|---:|" + "---:|" * arguments.peer
    )
    gaps = []
    for row in rows:
        instance = arguments.folder / row["instance"]
        settings = Settings(seconds=arguments.seconds, vehicle_cost=row["vehicle_cost"])
        plan = measure(depotwise.load(*tables_in(instance)).problem, settings).plan
        check(arguments.checker, plan, instance)
        plans: list[Plan | None] = [plan]
        if arguments.peer:
            from benchmarks.peer import pyvrp_plan

            plans.append(pyvrp_plan(plan, arguments.seconds))
        gaps.append([gap_percent(each.cost.total, float(row["cost"])) if each else None for each in plans])
        _print_row(row["instance"], gaps[-1])
    solved = [row for row in gaps if None not in row]
    _print_row(f"Mean of {len(solved)}", [mean(column) for column in zip(*solved, strict=True)])


def _print_row(name: str, gaps: list[float | None]) -> None:
    print(
        f"| {name} |" + "".join(" no plan |" if gap is None else f" {gap:.2f}% |" for gap in gaps), flush=True
    )


if __name__ == "__main__":
    main()
