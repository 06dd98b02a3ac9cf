"""Large problems: set-up time and memory by size, very long and very short routes, and a minute against ten.

python -m benchmarks.scale [growth] [shapes] [minute]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.measuring import Measured, gap_percent, measure
from benchmarks.random_problems import random_problem
from depotwise.model.settings import Settings
from depotwise.outputs.bundle import Results
from depotwise.outputs.report import report_html

SITES = 100


def _solve(retailers: int, stops: float, seconds: float, seed: int) -> Measured:
    problem = random_problem(retailers, SITES, stops_per_route=stops, geographic=True)
    return measure(problem, Settings(seconds=seconds, seed=seed))


def run(retailers: int, seconds: float, stops: float = 10, seed: int = 0) -> Measured:
    """In a new process, so that the peak memory is this run's own."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        result = pool.submit(_solve, retailers, stops, seconds, seed).result()
    plan = result.plan
    print(
        f"| {retailers:,} | {retailers / len(plan.routes):.0f} | {seconds:g} | {result.seconds:.1f} "
        f"| {result.course[0][0]:.2f} | {result.peak_mb:.0f} | {len(plan.depots)} | {plan.cost.total:,.0f} |",
        flush=True,
    )
    return result


def growth() -> None:
    for retailers in (1000, 2000, 5000, 10_000):
        run(retailers, 5)


def shapes() -> None:
    for stops in (2, 400):
        run(10_000, 10, stops)


def minute() -> None:
    short, long = run(10_000, 60).plan, run(10_000, 600, seed=1).plan
    print(f"\nA minute is {gap_percent(short.cost.total, long.cost.total):.2f}% above ten minutes.")
    print(f"Its exported map has {len(report_html(Results(short)).encode()) / 1e6:.1f} MB.")


def main() -> None:
    parts = {part.__name__: part for part in (growth, shapes, minute)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="|".join(parts))
    chosen = parser.parse_args().parts or parts
    if unknown := set(chosen) - set(parts):
        parser.error(f"unknown part: {', '.join(unknown)}")
    print("| Retailers | Stops a route | Seconds asked | Taken | First plan, s | Peak MB | DCs | Total |")
    print("|---:" * 8 + "|")
    for name in chosen:
        parts[name]()


if __name__ == "__main__":
    main()
