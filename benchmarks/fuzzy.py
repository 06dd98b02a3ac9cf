"""What fuzzy demand costs the search in speed and quality, and what optimising failures saves.

python -m benchmarks.fuzzy [--retailers 100 1000] [--types 1 3] [--cr-vehicle 0.3 0.6] [--side-by-side]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import product
from multiprocessing import get_context
from statistics import median

from benchmarks.measuring import gap_percent, measure
from benchmarks.random_problems import random_problem
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.search.budget import thread_count

# Retailers: (candidate sites, seconds).
SIZES = {100: (10, 3.0), 1000: (30, 30.0)}
LONGER = 20
RATE_PAIRS, RATE_SECONDS = 5, 3.0


def shares_of_crisp_rate(problem: Problem, settings: Settings) -> list[float]:
    """Short runs by turns, since a shared machine's speed drifts by more than the difference."""
    short = replace(settings, seconds=RATE_SECONDS)
    pairs = [
        [measure(problem, short, fuzzy).iterations for fuzzy in (True, False)] for _ in range(RATE_PAIRS)
    ]
    return [fuzzy / crisp for fuzzy, crisp in pairs]


def compare(case: tuple[int, int, float], threads: int | None, seconds: float | None) -> str:
    retailers, types, cr_vehicle = case
    sites, seconds = SIZES[retailers][0], seconds or SIZES[retailers][1]
    problem = random_problem(retailers, sites, vehicle_types=types)
    settings = Settings(cr_vehicle=cr_vehicle, seconds=seconds, threads=threads)
    fuzzy = measure(problem, settings)
    crisp = measure(problem, settings, with_failures=False)
    longer = measure(problem, replace(settings, seconds=LONGER * seconds, seed=1))
    total, shares = fuzzy.plan.cost.total, shares_of_crisp_rate(problem, settings)
    return (
        f"| {retailers:,} | {types} | {cr_vehicle} | {fuzzy.iterations / fuzzy.seconds:,.0f} "
        f"| {median(shares):.0%} ({min(shares):.0%} to {max(shares):.0%}) | {total:,.1f} "
        f"| {gap_percent(total, longer.plan.cost.total):.2f}% "
        f"| {-gap_percent(total, crisp.plan.cost.total):.1f}% |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--retailers", type=int, nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--types", type=int, nargs="+", default=[1, 3], help="numbers of vehicle types")
    parser.add_argument("--cr-vehicle", type=float, nargs="+", default=[0.3, 0.6])
    parser.add_argument("--seconds", type=float, help="of the shorter run, in place of 3 or 30")
    parser.add_argument("--side-by-side", action="store_true", help="one case on each core, to finish sooner")
    arguments = parser.parse_args()
    workers, threads = (thread_count(Settings()), 1) if arguments.side_by_side else (1, None)
    print(
        "| Retailers | Vehicle types | Cr* | Iterations a second | Of the crisp rate | Total "
        f"| Above a run {LONGER} times longer | Saved over crisp routing |\n" + "|---:" * 8 + "|"
    )
    cases = product(arguments.retailers, arguments.types, arguments.cr_vehicle)
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        for row in pool.map(partial(compare, threads=threads, seconds=arguments.seconds), cases):
            print(row, flush=True)


if __name__ == "__main__":
    main()
