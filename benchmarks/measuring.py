"""One timed solve, with its iterations, its peak memory and the course of its best cost."""

import resource
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from depotwise.costing.evaluate import evaluate
from depotwise.model.feasibility import check_feasible
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor, Progress
from depotwise.solvers.search.driver import find_routes, load_kernels
from depotwise.solvers.search.encoding import needs_extended


@dataclass(frozen=True)
class Measured:
    """`seconds` covers checking, searching and costing. `course` holds (seconds, best cost so far)."""

    plan: Plan
    seconds: float
    iterations: int
    peak_mb: float
    course: list[tuple[float, float]]


def measure(problem: Problem, settings: Settings, with_failures: bool = True) -> Measured:
    load_kernels(needs_extended(problem, settings))
    _reset_peak()
    course: list[tuple[float, float]] = []
    started = time.perf_counter()

    def note(progress: Progress) -> None:
        if progress.best_cost is not None and (not course or progress.best_cost < course[-1][1]):
            course.append((time.perf_counter() - started, progress.best_cost))

    check_feasible(problem, settings)
    solution = find_routes(problem, settings, Monitor(note), with_failures=with_failures)
    plan = evaluate(problem, solution.routes, settings)
    seconds = time.perf_counter() - started
    if not plan.feasible:
        raise SystemExit(f"The search returned an infeasible plan: {plan.violations[0].message}")
    return Measured(plan, seconds, solution.iterations, _peak_mb(), [*course, (seconds, plan.cost.total)])


def gap_percent(cost: float, reference: float) -> float:
    return 100 * (cost / reference - 1)


def _reset_peak() -> None:
    """Only Linux can; elsewhere the peak is that of the whole process so far."""
    if sys.platform == "linux":
        Path("/proc/self/clear_refs").write_text("5")


def _peak_mb() -> float:
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2
