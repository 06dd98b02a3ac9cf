"""A Dask cluster as an ordinary executor, for sweeps too large for one machine."""

from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from importlib.metadata import version
from typing import TYPE_CHECKING

from depotwise.errors import DepotwiseError, InputError

if TYPE_CHECKING:
    from distributed import Client

CONNECT_SECONDS = 10.0
FIRST_WORKER_SECONDS = 30.0


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """The scheduler gives a lost worker's tasks to the others, so only a lost cluster is an error."""
    with _connect(address) as client:
        from distributed import CancelledError as DaskCancelledError
        from distributed import KilledWorker

        _check_workers(client, address)
        try:
            yield client.get_executor(pure=False)
        except (CancelledError, DaskCancelledError, KilledWorker, OSError) as error:
            raise DepotwiseError(
                f"The cluster at {address} failed during the sweep ({type(error).__name__}). "
                "See its logs, restart it and run the sweep again."
            ) from error


def _connect(address: str) -> "Client":
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "A cluster needs the optional extra 'cluster'. "
            "Install it from the Depotwise folder with: pip install '.[cluster]'"
        ) from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            "and give the address that it prints, such as tcp://127.0.0.1:8786."
        ) from error


def _check_workers(client: "Client", address: str) -> None:
    own = version("depotwise")
    try:
        client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
    except TimeoutError:
        raise InputError(
            f"The cluster at {address} has no workers. Start some with `dask worker {address}`."
        ) from None
    versions = client.run(version, "depotwise", on_error="return")
    if others := sorted(worker for worker, theirs in versions.items() if theirs != own):
        raise InputError(f"These workers lack Depotwise {own}: {', '.join(others)}. Install it on them.")
