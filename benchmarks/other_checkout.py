"""Solves by the search of another checkout, such as the last release, in a process of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).parents[1]
# Runs in any checkout, so it uses only what every release has. A problem is a file, or a generator's call.
_WORKER = """
import json, time
import depotwise
from benchmarks.planner_problems import planner_problem
from benchmarks.random_problems import random_problem
from depotwise.costing.evaluate import evaluate
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.search.driver import find_routes, load_kernels
started = time.process_time()
load_kernels()
print(time.process_time() - started, flush=True)
for line in iter(input, ""):
    source, arguments, choices = json.loads(line)
    problem = globals()[source](**arguments) if arguments else depotwise.load(source).problem
    settings, started = Settings(**choices), time.process_time()
    solution = find_routes(problem, settings, Monitor())
    rate = solution.iterations / (time.process_time() - started)
    plan = evaluate(problem, solution.routes, settings)
    print(json.dumps([plan.cost.total if plan.feasible else float("inf"), rate]), flush=True)
"""


class Answer(NamedTuple):
    total: float
    iterations_a_cpu_second: float


class Checkout:
    """`ask` returns at once, so that two checkouts can work at the same time."""

    def __init__(self, folder: Path, **variables: str) -> None:
        path = os.pathsep.join(map(str, (folder / "core", HERE)))
        self._worker = subprocess.Popen(
            [sys.executable, "-P", "-c", _WORKER],
            env=os.environ | {"PYTHONPATH": path, **variables},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def wait_until_ready(self) -> float:
        """The CPU seconds that compiling or loading its kernels took."""
        return self._read()

    def ask(self, source: str | Path, arguments: dict[str, Any] | None = None, **choices: Any) -> "Checkout":
        print(json.dumps([str(source), arguments, choices]), file=self._worker.stdin, flush=True)
        return self

    def answer(self) -> Answer:
        return Answer(*self._read())

    def close(self) -> None:
        self._worker.communicate("\n")

    def _read(self) -> Any:
        assert self._worker.stdout
        return json.loads(self._worker.stdout.readline())
