"""One time limit over several runs of HiGHS, with progress and stopping."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait

import highspy

from depotwise.solvers.contract import Monitor, Progress


class Clock:
    def __init__(self, seconds: float, monitor: Monitor) -> None:
        self._seconds, self._monitor = seconds, monitor
        self._started = time.monotonic()
        self._abandoned = threading.Event()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def left(self) -> float:
        stopped = self._monitor.stop.is_set() or self._abandoned.is_set()
        return 0.0 if stopped else max(self._seconds - self.elapsed, 0.0)

    def run(self, highs: highspy.Highs, counted: float = 0.0) -> None:
        """Solve for the time that is left. HiGHS has already `counted` some against its own limit."""
        self._report()
        highs.setOptionValue("time_limit", counted + self.left)
        highs.cbMipInterrupt.clear()
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(not self.left))
        # On a thread of its own, because HiGHS swallows a Ctrl-C that arrives during its callback.
        with ThreadPoolExecutor(1) as thread:
            running = thread.submit(highs.run)
            try:
                while wait([running], 0.2).not_done:
                    self._report()
            except BaseException:
                self._abandoned.set()
                raise
        running.result()

    def _report(self) -> None:
        done = min(self.elapsed / self._seconds, 1.0)
        self._monitor.on_progress(Progress("Solving the exact programme", done))
