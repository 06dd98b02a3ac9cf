"""Work that runs on its own thread, so that it outlives Streamlit's reruns and can be stopped."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from depotwise.solvers.contract import Monitor, Progress

# After the last request the browser still has to draw, and the next key press may be on its way.
IDLE_SECONDS = 1.0
_POLL_SECONDS = 0.05


class _Activity:
    """What is under way in all tabs: runs of the page, and jobs."""

    def __init__(self) -> None:
        self._under_way: list[object] = []
        self._last_request = 0.0

    @contextmanager
    def of(self, work: object) -> Iterator[None]:
        self._under_way.append(work)
        try:
            yield
        finally:
            if not _is_speculative(work):
                self._last_request = time.monotonic()
            self._under_way.remove(work)

    def has_turn(self, job: "Job") -> bool:
        """Speculative jobs run one at a time, the latest first, and only while nobody waits for anything."""
        under_way = list(self._under_way)
        idle = all(map(_is_speculative, under_way)) and time.monotonic() - self._last_request >= IDLE_SECONDS
        return idle and job is max(under_way, key=lambda each: getattr(each, "started", 0))


def _is_speculative(work: object) -> bool:
    return isinstance(work, Job) and work.speculative


_ACTIVITY = _Activity()


@contextmanager
def requested() -> Iterator[None]:
    """Speculative jobs pause during this block."""
    with _ACTIVITY.of(object()):
        yield


class _Stop(threading.Event):
    """Solvers ask this between short steps, on all their threads. So it is also where they pause or end."""

    def __init__(self, job: "Job") -> None:
        super().__init__()
        self._job = job

    def is_set(self) -> bool:
        job = self._job
        while not job.stopped and job.must_pause():
            self.wait(_POLL_SECONDS)
        if job.cancelled:
            raise CancelledError
        return super().is_set()


class Job:
    """`work` must not call Streamlit; `collect` hands its result to `done`.

    It starts after `delay` seconds. If it is `speculative`, nobody waits for it yet, so it pauses for all
    other work.
    """

    def __init__(
        self,
        label: str,
        work: Callable[[Monitor], Any],
        done: Callable[[Any], None],
        key: Hashable = None,
        *,
        speculative: bool = False,
        delay: float = 0.0,
    ) -> None:
        self.label = label
        self.key: Any = key
        self.speculative = speculative
        self.started = time.perf_counter()
        self._not_before = self.started + delay
        self.stopped = self.cancelled = False
        self.progress = Progress("Starting", 0.0)
        self._done = done
        self._monitor = Monitor(self._hear, _Stop(self))
        self._collected = threading.Lock()
        self._outcome: Future[Any] = Future()
        self._thread = threading.Thread(target=self._run, args=(work,), name=label, daemon=True)
        self._thread.start()

    def must_pause(self) -> bool:
        return time.perf_counter() < self._not_before or (self.speculative and not _ACTIVITY.has_turn(self))

    def claim(self, delay: float) -> None:
        """Somebody now waits for this job, so after `delay` seconds it no longer pauses."""
        self._not_before = time.perf_counter() + delay
        self.speculative = False

    def _hear(self, progress: Progress) -> None:
        self.progress = progress

    def _run(self, work: Callable[[Monitor], Any]) -> None:
        with _ACTIVITY.of(self):
            try:
                self._monitor.stop.is_set()
                self._outcome.set_result(work(self._monitor))
            except Exception as error:  # Raised again by `collect`, where it can be shown.
                self._outcome.set_exception(error)

    def stop(self) -> None:
        """End early, with the best result so far."""
        self.stopped = True
        self._monitor.stop.set()

    def cancel(self) -> None:
        """End at the next step, with no result. Unlike `stop`, this does not go on to cost a plan."""
        self.cancelled = True
        self.stop()

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the work has ended."""
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def collect(self) -> None:
        """Hand on the result of work that has ended, or raise its error. Only the first call does."""
        # An interrupted run of the page can overlap with the next.
        if self._collected.acquire(blocking=False):
            self._done(self._outcome.result())
