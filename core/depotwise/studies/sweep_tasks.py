"""Runs a sweep's solves on any executor, with progress and stopping."""

import os
import threading
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from typing import Self

from depotwise.errors import InfeasibleError, NoPlanFoundError
from depotwise.model.plan import Firmness, Plan
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.contract import COMPILING, Monitor, Progress, Solution
from depotwise.solvers.solve import costed, solve_problem
from depotwise.studies.pool import NoPlan

_POLL_SECONDS = 0.2


@dataclass(frozen=True)
class CellSolution(Solution):
    """The worker has costed the runner-up, so only its verdict is sent back."""

    firmness: Firmness | None = None


def solve_cell(problem: Problem, settings: Settings, monitor: Monitor | None = None) -> CellSolution | NoPlan:
    """The task that an executor runs. It sends back bare routes, or why there are none."""
    try:
        plan = solve_problem(problem, settings, monitor)
    except (InfeasibleError, NoPlanFoundError) as error:
        return NoPlan.of(error)
    routes = tuple(route.bare() for route in plan.routes)
    return CellSolution(routes, plan.bound, plan.proven, notes=plan.notes, firmness=plan.firmness)


class CellSolver:
    """Solves cells, each given by its settings. Leaving its `with` block ends its tasks, not the executor."""

    def __init__(
        self,
        problem: Problem,
        executor: Executor | None,
        monitor: Monitor,
        cell_count: int,
        threads: int | None,
    ) -> None:
        self._problem = problem
        # Streets are for drawing only, and far larger than the rest of a task.
        self._sent = replace(problem, distances=replace(problem.distances, streets=None))
        self._monitor, self._cell_count = monitor, cell_count
        self._own_executor = executor is None
        self._executor = executor or ThreadPoolExecutor(threads or os.cpu_count())
        self._halt = threading.Event()
        self._running: dict[Future[CellSolution | NoPlan], Settings] = {}
        self._heard: dict[Settings, Progress] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._halt.set()
        for future in self._running:
            future.cancel()
        if self._own_executor:
            self._executor.shutdown()

    @property
    def stopped(self) -> bool:
        return self._monitor.stop.is_set()

    def solve(self, cells: Sequence[Settings], done_before: int) -> dict[Settings, Plan | NoPlan]:
        """A plan or a reason for each cell. A stop leaves out the unfinished ones."""
        if self.stopped:
            return {}
        for cell in cells:
            # Cells share the cores; only a cell that runs alone may spread over them.
            settings = cell if self._own_executor and len(cells) == 1 else replace(cell, threads=1)
            task = self._executor.submit(solve_cell, self._sent, settings, self._listener(cell))
            self._running[task] = cell
        outcomes: dict[Settings, Plan | NoPlan] = {}
        self._report(done_before)
        while self._running and not self.stopped:
            for future in wait(self._running, _POLL_SECONDS, FIRST_COMPLETED).done:
                cell, found = self._running.pop(future), future.result()
                if isinstance(found, NoPlan):
                    outcomes[cell] = found
                else:
                    outcomes[cell] = replace(costed(self._problem, cell, found), firmness=found.firmness)
            self._report(done_before + len(outcomes))
        return outcomes

    def _listener(self, cell: Settings) -> Monitor | None:
        """Only threads can share a monitor; other workers finish their cell unheard."""
        if not isinstance(self._executor, ThreadPoolExecutor):
            return None
        return Monitor(lambda progress: self._heard.__setitem__(cell, progress), self._halt)

    def _report(self, done: int) -> None:
        heard = [self._heard[cell] for cell in self._running.values() if cell in self._heard]
        compiling = any(progress.stage == COMPILING for progress in heard)
        stage = COMPILING if compiling else f"Solved {done} of {self._cell_count} settings"
        fraction = (done + sum(progress.fraction for progress in heard)) / self._cell_count
        self._monitor.on_progress(Progress(stage, min(fraction, 1.0)))
