"""Time `depotwise solve` as a new process: Ardakan with nothing compiled, then warm, then 200 retailers.

python -m benchmarks.startup [--runs 5]
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.random_problems import random_problem
from benchmarks.rule_problems import rule_problem
from benchmarks.tables import write_tables
from depotwise.model.problem import Problem


def seconds_for_run(arguments: list[str], numba_cache: str) -> float:
    command, started = [sys.executable, "-m", "depotwise", "solve", *arguments], time.perf_counter()
    run = subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": numba_cache}, capture_output=True)
    if run.returncode:
        raise SystemExit(run.stderr.decode())
    return time.perf_counter() - started


def _files(problem: Problem, folder: Path) -> list[str]:
    folder.mkdir()
    retailers, depots, vehicles = map(str, write_tables(problem, folder))
    return [retailers, "--depots", depots, "--vehicles", vehicles]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="how many warm runs")
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as scratch:
        every_rule = _files(rule_problem(200, 12)[0], Path(scratch, "rules"))
        cases = {
            "Ardakan": ["--example", "ardakan"],
            "200 retailers": _files(random_problem(200, 20), Path(scratch, "plain")),
            "200 with every rule": [*every_rule, "--vehicle-cost", "per-shift", "--together", "0.3"],
        }
        for name, arguments in cases.items():
            first, *warm = (seconds_for_run(arguments, scratch) for _ in range(1 + runs))
            later = f"median {statistics.median(warm):.1f} s, slowest {max(warm):.1f} s"
            print(f"{name}: first run {first:.1f} s; later runs: {later}", flush=True)


if __name__ == "__main__":
    main()
