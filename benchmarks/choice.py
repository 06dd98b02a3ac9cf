"""The default effort against long runs on a planner's kind of problem, and how often "firm" is overturned.

python -m benchmarks.choice [--problems 20] [--seeds 4] [--long-runs 2] [--other CHECKOUT]
"""

import argparse
import time
from pathlib import Path
from statistics import mean

from benchmarks.measuring import gap_percent
from benchmarks.other_checkout import Checkout
from benchmarks.planner_problems import planner_problem
from depotwise.model.settings import Settings
from depotwise.solvers.search.driver import load_kernels
from depotwise.solvers.solve import solve_problem


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=20)
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--long-runs", type=int, default=2, help="at thorough effort, with other seeds")
    parser.add_argument("--other", type=Path, help="a checkout whose default effort is measured too")
    arguments = parser.parse_args()
    if other := arguments.other and Checkout(arguments.other):
        other.wait_until_ready()
    load_kernels()
    gaps, their_gaps, seconds, verdicts, unsettled = [], [], [], [], 0
    for number in range(arguments.problems):
        problem, seeds, started = planner_problem(number), range(arguments.seeds), time.perf_counter()
        plans = [solve_problem(problem, Settings(seed=seed)) for seed in seeds]
        seconds.append((time.perf_counter() - started) / len(plans))
        long_seeds = range(len(seeds), len(seeds) + arguments.long_runs)
        long_runs = [solve_problem(problem, Settings(effort="thorough", seed=seed)) for seed in long_seeds]
        best = min([*long_runs, *plans], key=lambda plan: plan.cost.total)
        own = [gap_percent(plan.cost.total, best.cost.total) for plan in plans]
        gaps += own
        verdicts += [(bool(p.firmness and p.firmness.firm), p.depot_ids != best.depot_ids) for p in plans]
        unsettled += len({plan.depot_ids for plan in plans}) > 1
        for seed in seeds if other else ():
            total = other.ask("planner_problem", {"seed": number}, seed=seed).answer().total
            their_gaps.append(gap_percent(total, best.cost.total))
        print(f"{number}: {len(problem.retailers)} retailers,", *(f"{gap:.2f}%" for gap in own), flush=True)
    print(f"Above the best of all runs: mean {mean(gaps):.3f}%, worst {max(gaps):.2f}%.")
    print(f"{mean(seconds):.1f} s a solve. The DCs changed with the seed in {unsettled} problems.")
    for firm, name in ((True, "Firm"), (False, "Too close to call")):
        overturned = [wrong for called_firm, wrong in verdicts if called_firm == firm]
        print(f"{name}: {len(overturned)} plans, of which {sum(overturned)} have other DCs than the best.")
    if other:
        print(f"The other checkout: mean {mean(their_gaps):.3f}%, worst {max(their_gaps):.2f}%.")
        other.close()


if __name__ == "__main__":
    main()
