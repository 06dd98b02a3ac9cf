"""Generated problems with the planner's rules: checked plans, the default effort against a long run, size.

python -m benchmarks.rules [checked] [longer] [large] [--checker check_plan.py] [--problems 2]
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest import mock

from benchmarks.checker import check
from benchmarks.measuring import Measured, gap_percent, measure
from benchmarks.rule_problems import rule_problem
from benchmarks.tables import write_tables
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.search import budget

LONGER = 20


def run(problem: Problem, settings: Settings, checker: Path | None) -> Measured:
    result = measure(problem, settings)
    plan = result.plan
    counts = map(len, (plan.depots, plan.shifts, plan.routes, plan.carrier))
    print(
        f"| {len(problem.retailers):,} | {result.iterations:,} | {result.seconds:.1f} "
        f"| {result.course[0][0]:.1f} | {result.peak_mb:.0f} | {' | '.join(map(str, counts))} "
        f"| {plan.cost.total:,.1f} |",
        flush=True,
    )
    with tempfile.TemporaryDirectory() as folder:
        write_tables(problem, Path(folder))
        check(checker, plan, Path(folder))
    return result


def checked(arguments: argparse.Namespace) -> None:
    for retailers, sites in ((200, 12), (2000, 30)):
        run(*rule_problem(retailers, sites), arguments.checker)


def longer(arguments: argparse.Namespace) -> None:
    for seed in range(10, 10 + arguments.problems):
        problem, settings = rule_problem(200, 12, seed)
        short = run(problem, settings, arguments.checker).plan
        usual = budget.effort_iterations
        with mock.patch.object(
            budget, "effort_iterations", lambda *given, usual=usual: LONGER * usual(*given)
        ):
            long = run(problem, replace(settings, seed=1), arguments.checker).plan
        print(f"The default is {gap_percent(short.cost.total, long.cost.total):.2f}% above the longer run.")


def large(arguments: argparse.Namespace) -> None:
    problem, settings = rule_problem(10_000, 100, rules=("hours", "windows", "shifts"))
    run(problem, replace(settings, seconds=55), arguments.checker)


def main() -> None:
    parts = {part.__name__: part for part in (large, checked, longer)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="|".join(parts))
    parser.add_argument("--checker", type=Path, help="check_plan.py, to re-cost each plan independently")
    parser.add_argument("--problems", type=int, default=2, help="for `longer`")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"unknown part: {', '.join(unknown)}")
    print("| Retailers | Iterations | Seconds | First plan | MB | DCs | Shifts | Routes | Carrier | Total |")
    print("|---:" * 10 + "|")
    for name in arguments.parts or parts:
        parts[name](arguments)


if __name__ == "__main__":
    main()
