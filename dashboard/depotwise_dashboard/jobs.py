"""Work that runs on its own thread, so that it outlives Streamlit's reruns and can be stopped."""

import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from typing import Any

from depotwise.solvers.contract import Monitor, Progress


class Job:
    """Starts at once. `work` must not call Streamlit; `collect` hands its result to `done`."""

    def __init__(
        self, label: str, work: Callable[[Monitor], Any], done: Callable[[Any], None], key: Hashable = None
    ) -> None:
        self.label = label
        self.key = key
        self.progress = Progress("Starting", 0.0)
        self._done = done
        self._monitor = Monitor(self._hear)
        self._collected = threading.Lock()
        self._outcome: Future[Any] = Future()
        self._thread = threading.Thread(target=self._run, args=(work,), name=label, daemon=True)
        self._thread.start()

    def _hear(self, progress: Progress) -> None:
        self.progress = progress

    def _run(self, work: Callable[[Monitor], Any]) -> None:
        try:
            self._outcome.set_result(work(self._monitor))
        except Exception as error:  # Raised again by `collect`, where it can be shown.
            self._outcome.set_exception(error)

    def stop(self) -> None:
        self._monitor.stop.set()

    @property
    def stopped(self) -> bool:
        return self._monitor.stop.is_set()

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the work has ended."""
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def collect(self) -> None:
        """Hand on the result of work that has ended, or raise its error. Only the first call does."""
        # An interrupted run of the page can overlap with the next.
        if self._collected.acquire(blocking=False):
            self._done(self._outcome.result())
