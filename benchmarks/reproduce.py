"""Regenerate the paper's Tables 2, 3 and 7 and Figs. 3 and 4 with both methods, and time the sweep.

python -m benchmarks.reproduce [--runs 10] [--write docs/paper.md]
"""

import argparse
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path
from typing import get_args

from benchmarks import reproduce_report as report
from depotwise.inputs.load import load_example
from depotwise.model.plan import Cost, Plan
from depotwise.model.settings import Effort, Method, Settings
from depotwise.solvers.solve import solve_problem
from depotwise.storage.files import write_whole
from depotwise.studies.random_problems import PAPER_FAMILIES, paper_problem
from depotwise.studies.sweep import TENTHS, run_sweep
from depotwise.studies.today import current_status

ARDAKAN_SETTINGS = Settings(cr_vehicle=0.6, vehicle_cost="per-vehicle")
METHODS: tuple[Method, ...] = ("gcm", "search")


def sweep_costs(retailers: int, run: int, settings: Settings) -> list[Cost]:
    """One run is its own draw of the problem and its own seed. The search never sees the other's plans."""
    sweep = run_sweep(paper_problem(retailers, run), replace(settings, seed=run, threads=1), TENTHS)
    for cell in sweep.cells:
        if cell.plan is None:
            raise SystemExit(f"{retailers} retailers, run {run}, Cr* {cell.cr_vehicle}: {cell.reason}")
    return [plan.cost for plan in sweep.plans]


def run_families(runs: int, search_effort: Effort) -> dict[int, dict[str, report.Runs]]:
    settings = {"gcm": Settings(method="gcm"), "search": Settings(effort=search_effort)}
    # Processes, as the paper's method spends most of its time in Python.
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        futures = {
            (size, method): [pool.submit(sweep_costs, size, run, settings[method]) for run in range(runs)]
            for method in METHODS
            for size in PAPER_FAMILIES
        }
        return {
            size: {method: [future.result() for future in futures[size, method]] for method in METHODS}
            for size in PAPER_FAMILIES
        }


def run_ardakan(runs: int) -> dict[str, tuple[str, Cost]]:
    problem = load_example("ardakan").problem
    nissan = replace(problem, vehicles=tuple(vehicle for vehicle in problem.vehicles if vehicle.current))
    seeds = [replace(ARDAKAN_SETTINGS, seed=run) for run in range(runs)]
    papers = [replace(settings, method="gcm") for settings in seeds]
    situations: dict[str, Sequence[Plan | None]] = {
        "The paper's method, NISSAN only": [solve_problem(nissan, each) for each in papers],
        "The paper's method, both vehicles": [solve_problem(problem, each) for each in papers],
        "The search, today's DC and NISSAN": [current_status(problem, each).plan for each in seeds],
        "The search, free to choose": [solve_problem(problem, each) for each in seeds],
    }
    return {name: _summarise([plan for plan in plans if plan]) for name, plans in situations.items()}


def _summarise(plans: Sequence[Plan]) -> tuple[str, Cost]:
    depots = sorted({"+".join(depot.id for depot in plan.depots) for plan in plans})
    return " or ".join(depots), report.mean_cost(plan.cost for plan in plans)


def time_sweeps() -> str:
    """At the default effort, on local threads, with the search already compiled."""
    rows = []
    for name, problem, settings in (
        ("Ardakan", load_example("ardakan").problem, ARDAKAN_SETTINGS),
        ("100 retailers", paper_problem(100), Settings()),
    ):
        seconds = []
        for cr_depots in (None, TENTHS):
            started = time.perf_counter()
            run_sweep(problem, settings, TENTHS, cr_depots)
            seconds.append(f"{time.perf_counter() - started:.1f} s")
        rows.append([name, *seconds])
    return report.markdown(["Problem", "Ten values of Cr\\*", "100 cells of Cr\\* × Cr\\*\\*"], rows)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--runs", type=int, choices=range(1, 101), default=10, metavar="N")
    parser.add_argument(
        "--effort", choices=get_args(Effort), default="quick", help="of the search in Tables 2, 3"
    )
    parser.add_argument(
        "--write", type=Path, metavar="PAGE", help="fill this page, and draw images beside it"
    )
    options = parser.parse_args(arguments)

    # Ardakan comes first, so that both methods are compiled once, not in every process.
    print("Table 7, then Tables 2 and 3, then the timings. This takes minutes.", file=sys.stderr)
    ardakan = run_ardakan(options.runs)
    families = run_families(options.runs, options.effort)
    sections = {
        "runs": f"Means of {options.runs} runs. In Tables 2 and 3 the search runs at {options.effort} "
        "effort; everything else runs at normal effort.",
        "findings": report.findings(families),
        "table-2": report.sweep_table(30, families[30]),
        "table-3": report.sweep_table(100, families[100]),
        "table-7": report.ardakan_table(ardakan),
        "timings": time_sweeps(),
    }
    print("In Tables 2 and 3, each cell is published / the paper's method here / the search.\n")
    print("\n\n".join(f"## {name}\n\n{text}" for name, text in sections.items()))
    if page := options.write:
        for number, retailers in ((3, 30), (4, 100)):
            image = page.parent / "images" / f"paper-fig-{number}.png"
            report.draw_figure(retailers, families[retailers], image)
        write_whole(page, report.filled(page.read_text(encoding="utf-8"), sections))
    return int(any(map(report.dearer_cells, families.values())))


if __name__ == "__main__":
    sys.exit(main())
