"""A Dask cluster as an ordinary executor, for sweeps too large for one machine."""

import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from importlib.metadata import version
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

from depotwise.errors import DepotwiseError, InputError, NoPlanFoundError
from depotwise.studies.pool import NoPlan

if TYPE_CHECKING:
    from distributed import Client

CONNECT_SECONDS = 10.0
FIRST_WORKER_SECONDS = 30.0
# A scheduler that gives no answer for this long counts as lost.
SILENT_SECONDS = 30.0
_PING_SECONDS = 1.0
_CLOSE_SECONDS = 2.0

_LOST = "its scheduler was lost"
_UNSOLVED = NoPlan("stopped", "The cluster failed before this cell was solved.")


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """The scheduler gives a lost worker's cells to the others, so only a lost cluster is an error.

    Its unsolved cells then count as stopped. The error is raised on leaving the block, which can
    therefore still use the finished ones.
    """
    with _quiet_dask(), _connected(address) as client:
        _check_workers(client, address)
        with _Cluster(client) as cluster:
            try:
                yield cluster
            except NoPlanFoundError:
                if not cluster.left_unsolved:
                    raise
    if cluster.left_unsolved:
        raise DepotwiseError(
            f"The cluster at {address} failed during the sweep: {cluster.failure}. "
            "See its logs, restart it, and sweep the unsolved settings again."
        )


class _Cluster(Executor):
    """Dask's own executor waits for ever on a scheduler that falls silent. Here every future ends."""

    def __init__(self, client: "Client") -> None:
        self.failure, self.left_unsolved = "", False
        self._client, self._dask = client, client.get_executor(pure=False)
        self._futures: list[Future[Any]] = []
        self._ended = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, task: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._futures.append(future)
        if not self.failure and self._client.status == "running":
            with suppress(Exception):  # As in `_watch`.
                remote = self._dask.submit(task, *arguments, **named)
                remote.add_done_callback(partial(self._pass_on, future))
                future.add_done_callback(lambda _: future.cancelled() and remote.cancel())
                return future
        self._fail(_LOST)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._ended.set()

    def _pass_on(self, future: Future[Any], remote: Future[Any]) -> None:
        from distributed import KilledWorker

        if future.done():
            return
        if remote.cancelled() or isinstance(error := remote.exception(), OSError):
            self._fail(_LOST)
        elif isinstance(error, KilledWorker):
            self._fail("one setting ended every worker that tried it, perhaps for lack of memory")
        else:
            with suppress(InvalidStateError):
                future.set_exception(error) if error else future.set_result(remote.result())

    def _watch(self) -> None:
        while not self._ended.wait(_PING_SECONDS):
            try:
                self._client.sync(self._client.scheduler.identity, callback_timeout=SILENT_SECONDS)
            except Exception:  # What a broken client raises depends on how far it has closed.
                self._fail(_LOST)
                return

    def _fail(self, why: str) -> None:
        self.failure = self.failure or why
        for future in list(self._futures):
            if not future.done():
                self.left_unsolved = True
                with suppress(InvalidStateError):
                    future.set_result(_UNSOLVED)


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """Dask logs a traceback for each of its calls that a lost scheduler breaks."""
    before = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        yield
    finally:
        logging.disable(before)


@contextmanager
def _connected(address: str) -> Iterator["Client"]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "A cluster needs the optional extra 'cluster'. "
            "Install it from the Depotwise folder with: pip install '.[cluster]'"
        ) from None
    answers: SimpleQueue[Client | None] = SimpleQueue()

    def connect() -> None:
        try:
            answers.put(Client(address, timeout=CONNECT_SECONDS, set_as_default=False))
        except Exception:  # A port that speaks another protocol may cause any error.
            answers.put(None)

    # Dask's own timeout ends once the port accepts, as that of its web page does, and then it waits for ever.
    threading.Thread(target=connect, daemon=True).start()
    client = None
    with suppress(Empty):
        client = answers.get(timeout=2 * CONNECT_SECONDS)
    if client is None:
        raise _no_answer(address)
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=_CLOSE_SECONDS)


def _check_workers(client: "Client", address: str) -> None:
    from distributed.exceptions import WorkerStartTimeoutError

    own = version("depotwise")
    ask = partial(client.sync, callback_timeout=FIRST_WORKER_SECONDS + SILENT_SECONDS)
    try:
        ask(client.wait_for_workers, 1, timeout=FIRST_WORKER_SECONDS)
        versions = ask(client.run, version, "depotwise", on_error="return")
    except WorkerStartTimeoutError:
        raise InputError(
            f"The cluster at {address} has no workers. Start some with `dask worker {address}`."
        ) from None
    except Exception as error:  # As in `_watch`.
        raise _no_answer(address) from error
    if others := sorted(worker for worker, theirs in versions.items() if theirs != own):
        raise InputError(f"These workers lack Depotwise {own}: {', '.join(others)}. Install it on them.")


def _no_answer(address: str) -> InputError:
    return InputError(
        f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
        "and give the address that it prints, such as tcp://127.0.0.1:8786."
    )
