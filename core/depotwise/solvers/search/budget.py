"""How much work a search may do, and the threads that do it.

Work is counted in iterations. Runs go out in batches whose content never depends on the number of
threads, so an effort level gives the same plan on any machine. A clock is turned into iterations at the
pace measured so far.
"""

import math
import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, wait
from typing import TypeVar

import numpy as np

from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor, Progress
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.tours import Tours

Result = TypeVar("Result")

_EFFORT_FACTORS = {"quick": 0.2, "normal": 1.0, "thorough": 8.0}
_FIRST_GUESS_PER_SECOND = 120_000
_REPORT_SECONDS = 0.1


def thread_count(settings: Settings) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(settings.threads or cores, cores)


def effort_iterations(settings: Settings, size: int) -> int:
    """Grows more slowly than the problem, so that a slider stays responsive."""
    normal = max(min(4000 * size, 400_000 * (size / 100) ** 0.55), 60_000)
    return int(normal * _EFFORT_FACTORS[settings.effort])


class Budget:
    def __init__(
        self, settings: Settings, size: int, executor: Executor, monitor: Monitor, started: float
    ) -> None:
        self.random = np.random.default_rng(settings.seed)
        self.spent = 0
        self.best_cost: float | None = None
        self.stage = "Choosing sites"
        # Without a clock, batches are as wide as on a machine of eight cores, whatever this one has.
        self.width = 8 if settings.seconds is None else max(2 * thread_count(settings), 4)
        self._executor, self._monitor = executor, monitor
        self._seconds, self._started = settings.seconds, started
        self._iterations = effort_iterations(settings, size)
        self._per_second = float(_FIRST_GUESS_PER_SECOND * thread_count(settings))
        self._reported = -math.inf
        self._abandoned = False

    @property
    def fraction(self) -> float:
        if self._seconds is None:
            return min(self.spent / self._iterations, 1.0)
        return min((time.perf_counter() - self._started) / self._seconds, 1.0)

    @property
    def left(self) -> int:
        """Iterations that remain."""
        if self.interrupted():
            return 0
        if self._seconds is None:
            return max(self._iterations - self.spent, 0)
        return int((1 - self.fraction) * self._seconds * self._per_second)

    def interrupted(self) -> bool:
        return (
            self._abandoned
            or self._monitor.stop.is_set()
            or (self._seconds is not None and self.fraction >= 1)
        )

    def abandon(self) -> None:
        """End the runs under way, as when a progress callback has raised."""
        self._abandoned = True

    def seed(self) -> int:
        return int(self.random.integers(2**63))

    def run_all(self, runs: Sequence[Run]) -> list[Tours]:
        started = time.perf_counter()
        results = self.map(lambda run: run(self.interrupted), runs)
        iterations = sum(tours.iterations for tours in results)
        self.spent += iterations
        weight = min(iterations / 50_000, 0.8)
        self._per_second += weight * (iterations / (time.perf_counter() - started) - self._per_second)
        return results

    def map(self, work: Callable[..., Result], items: Sequence[object]) -> list[Result]:
        futures = [self._executor.submit(work, item) for item in items]
        self.report()
        while wait(futures, _REPORT_SECONDS).not_done:
            self.report()
        return [future.result() for future in futures]

    def found(self, tours: Tours) -> None:
        """Note a whole plan, for the progress reports."""
        if tours.excess == 0:
            first = self.best_cost is None
            self.best_cost = tours.cost if self.best_cost is None else min(self.best_cost, tours.cost)
            self.report(at_once=first)

    def report(self, at_once: bool = False) -> None:
        if at_once or time.perf_counter() - self._reported >= _REPORT_SECONDS:
            self._reported = time.perf_counter()
            self._monitor.on_progress(Progress(self.stage, self.fraction, self.best_cost))
