"""Long work with a progress bar, and Ctrl-C as "stop and keep the best so far"."""

import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from depotwise.cli.terminal import say
from depotwise.solvers.contract import COMPILING, Monitor, Progress

Outcome = TypeVar("Outcome")
INTERRUPTED = 130


def run_stoppable(work: Callable[[Monitor], Outcome]) -> Outcome:
    # On a thread of its own, since Python hears no Ctrl-C while its main thread is in compiled code.
    with ThreadPoolExecutor(1) as pool, progress_bar("Starting") as report:
        monitor = Monitor(report)
        future = pool.submit(work, monitor)
        while not future.done():
            try:
                wait([future], timeout=0.2)
            except KeyboardInterrupt:
                if monitor.stop.is_set():
                    _quit()
                monitor.stop.set()
                say("Stopping early and keeping the best found so far. Press Ctrl-C again to quit at once.")
    return future.result()


@contextmanager
def progress_bar(stage: str) -> Iterator[Callable[[Progress], None]]:
    """A terminal gets a bar that vanishes afterwards. A log gets only the compile notice."""
    told = False

    def announce_compile(progress: Progress) -> None:
        nonlocal told
        if progress.stage == COMPILING and not told:
            told = True
            say(f"{COMPILING}.")

    if not sys.stderr.isatty():
        yield announce_compile
        return
    from rich import progress as bars
    from rich.console import Console

    with bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(bar_width=24),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.fields[best]}"),
        console=Console(stderr=True, highlight=False),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(stage, total=None, best="")

        def draw(progress: Progress) -> None:
            announce_compile(progress)
            bar.update(
                task,
                description="Compiling" if progress.stage == COMPILING else progress.stage,
                total=1,
                completed=min(progress.fraction, 0.99),  # At 100% the bar's clock would stop.
                best="" if progress.best_cost is None else f"best so far {progress.best_cost:,.1f}",
            )

        yield draw


def _quit() -> None:
    if sys.stderr.isatty():
        print("\x1b[?25h", file=sys.__stderr__, flush=True)  # The bar hid the cursor.
    os._exit(INTERRUPTED)  # An ordinary exit would wait for the solver's threads.
