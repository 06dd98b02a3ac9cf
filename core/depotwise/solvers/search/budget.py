"""How much work a search may do, and the threads that do it.

Work is counted in iterations. Runs go out in batches whose content never depends on the number of
threads, so an effort level gives the same plan on any machine. A clock is turned into iterations at the
pace measured so far.
"""

import math
import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, wait
from typing import TypeVar

import numpy as np

from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor, Progress
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.standings import Standings
from depotwise.solvers.search.tours import Tours

Result = TypeVar("Result")
# A run, or several in a row. It is told how to see that it should stop.
Job = Callable[[Callable[[], bool]], Tours]

_FIRST_GUESS_PER_SECOND = 150_000
_REPORT_SECONDS = 0.1
_WIDTH = 4
# What starting a run is counted as, so that many tiny runs do not take longer than a few large ones.
_SET_UP_ITERATIONS = 200
_PACE_SECONDS = 0.1


def thread_count(settings: Settings) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(settings.threads or cores, cores)


def effort_iterations(settings: Settings, encoded: Encoded) -> int:
    sizes, quick, normal = np.log(PARAMS.efforts).T
    iterations = np.exp(
        np.interp(np.log(encoded.size), sizes, quick if settings.effort == "quick" else normal)
    )
    return int(iterations * (PARAMS.thorough_effort if settings.effort == "thorough" else 1))


class Budget:
    def __init__(
        self, settings: Settings, encoded: Encoded, executor: Executor, monitor: Monitor, started: float
    ) -> None:
        self.rng = np.random.default_rng(settings.seed)
        self.spent = 0
        self.iterations = 0  # without the allowance for set-up
        self.best = Tours.empty()
        self.standings = Standings(encoded)
        self.stage = "Choosing sites"
        # Without a clock, a batch has the same width on every machine.
        self.width = _WIDTH if settings.seconds is None else max(thread_count(settings), _WIDTH)
        self._executor, self._monitor = executor, monitor
        self._seconds, self._started, self._paced = settings.seconds, started, started
        self._allowed = effort_iterations(settings, encoded)
        # No set of DCs gets more than it would get if it were given, as today's is.
        self._allowed_a_set = self._allowed * (PARAMS.routing_share if encoded.size <= PARAMS.large else 1)
        self._per_second = float(_FIRST_GUESS_PER_SECOND * thread_count(settings))
        self._reported = -math.inf
        self._abandoned = False

    @property
    def fraction(self) -> float:
        if self._seconds is None:
            return min(max(self.spent / self._allowed, self.standings.most_effort / self._allowed_a_set), 1.0)
        return min((time.perf_counter() - self._started) / self._seconds, 1.0)

    @property
    def left(self) -> int:
        """Iterations that remain."""
        if self.interrupted():
            return 0
        if self._seconds is None:
            return int(
                max(min(self._allowed - self.spent, self._allowed_a_set - self.standings.most_effort), 0)
            )
        return int((1 - self.fraction) * self._seconds * self._per_second)

    def interrupted(self) -> bool:
        return (
            self._abandoned
            or self._monitor.stop.is_set()
            or (self._seconds is not None and self.fraction >= 1)
        )

    def reserve(self, seconds: float) -> None:
        """Keep part of the clock, half at most, for what follows the search."""
        if self._seconds is not None:
            self._seconds = max(self._seconds - seconds, self._seconds / 2)

    def abandon(self) -> None:
        """End the runs under way, as when a progress callback has raised."""
        self._abandoned = True

    def seed(self) -> int:
        return int(self.rng.integers(2**63))

    def run_all(self, runs: Sequence[Job], whole: bool = True) -> list[Tours]:
        return self.finish(self.start(runs), whole)

    def start(self, runs: Sequence[Job]) -> list[Future[Tours]]:
        return [self._executor.submit(run, self.interrupted) for run in runs]

    def finish(self, started: list[Future[Tours]], whole: bool = True) -> list[Tours]:
        """Runs that give `whole` plans, rather than regions of one, count towards the best so far."""
        results = []
        for tours in self._results(started):
            results.append(tours)
            self.iterations += tours.iterations
            if whole:
                self._note(tours, tours.iterations + _SET_UP_ITERATIONS)
        work = sum(tours.iterations + _SET_UP_ITERATIONS for tours in results)
        self.spent += work
        # Runs that only build a plan say nothing about the pace. Their time counts with the next batch.
        if any(tours.iterations for tours in results):
            self._measure_pace(work)
        return results

    def map(self, work: Callable[..., Result], items: Sequence[object]) -> list[Result]:
        """Work that is not counted in iterations."""
        results = list(self._results([self._executor.submit(work, item) for item in items]))
        self._paced = time.perf_counter()
        return results

    def _results(self, futures: list[Future[Result]]) -> Iterator[Result]:
        """In the order of submission, not of arrival."""
        for future in futures:
            self.report()
            while wait([future], _REPORT_SECONDS).not_done:
                self.report()
            yield future.result()

    def _measure_pace(self, iterations: int) -> None:
        seconds, self._paced = time.perf_counter() - self._paced, time.perf_counter()
        weight = min(seconds / _PACE_SECONDS, 1.0)
        self._per_second += weight * (iterations / max(seconds, 1e-6) - self._per_second)

    def _note(self, tours: Tours, effort: int) -> None:
        self.standings.note(tours, effort)
        if tours.rank < self.best.rank:
            first_feasible = self.best.excess > 0 == tours.excess
            self.best = tours
            self.report(at_once=first_feasible)

    def report(self, at_once: bool = False) -> None:
        if at_once or time.perf_counter() - self._reported >= _REPORT_SECONDS:
            self._reported = time.perf_counter()
            self._monitor.on_progress(
                Progress(self.stage, self.fraction, None if self.best.excess else self.best.cost)
            )
