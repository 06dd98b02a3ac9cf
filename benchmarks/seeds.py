"""How far seeds lie apart on large instances, by turns with another checkout.

python -m benchmarks.seeds FOLDER OTHER_CHECKOUT [--seconds 30] [--seeds 3] [--checker check_plan.py]
"""

import argparse
from pathlib import Path

from benchmarks.checker import check
from benchmarks.measuring import gap_percent, measure
from benchmarks.other_checkout import Checkout
from depotwise.inputs.benchmark import read_benchmark
from depotwise.model.settings import Settings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("other", type=Path)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--checker", type=Path, help="check_plan.py, to re-cost each plan independently")
    arguments = parser.parse_args()
    other = Checkout(arguments.other)
    other.wait_until_ready()
    print("| Instance | Totals | Spread | The other's spread | Our dearest against its best |")
    print("|---|---|---:|---:|---:|")
    for path in sorted(arguments.folder.iterdir()):
        ours, theirs = [], []
        for seed in range(arguments.seeds):
            plan = measure(read_benchmark(path), Settings(seconds=arguments.seconds, seed=seed)).plan
            check(arguments.checker, plan, path)
            ours.append(plan.cost.total)
            theirs.append(other.ask(path, seconds=arguments.seconds, seed=seed).answer().total)
        print(
            f"| {path.stem} | {', '.join(f'{total:,.0f}' for total in ours)} "
            f"| {gap_percent(max(ours), min(ours)):.2f}% | {gap_percent(max(theirs), min(theirs)):.2f}% "
            f"| {gap_percent(max(ours), min(theirs)):+.2f}% |",
            flush=True,
        )
    other.close()


if __name__ == "__main__":
    main()
