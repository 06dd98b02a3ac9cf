"""How kernels are compiled: cached on disk, free of the GIL, and announced when it takes time."""

import hashlib
import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit, types
from numba.core import event

from depotwise.solvers.contract import COMPILING, Monitor, Progress

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Numba's runtime a kernel cannot allocate, and stops counting references to every array that
# it passes on, which would otherwise take most of its time.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def inlined(function: Function) -> Function:
    """A step of a kernel, callable from compiled code only. It allocates nothing."""
    return _callable_from_kernels(function, forceinline=True)


def step(function: Function) -> Function:
    """Like `inlined`, for a step so large that copying it into its callers would slow the compile."""
    return _callable_from_kernels(function, forceinline=False)


def merged(function: Function) -> Function:
    """Like `inlined`, for a large step with one caller: it is never compiled by itself, which saves time."""
    return cast(Function, njit(inline="always", **_OPTIONS)(function))


def _callable_from_kernels(function: Function, forceinline: bool) -> Function:
    compiled: Any = njit(forceinline=forceinline, **{**_OPTIONS, "no_cpython_wrapper": True})(function)
    template = compiled.get_call_template

    def widened(kind: types.Type) -> types.Type:
        small = isinstance(kind, types.Integer) and kind != types.uint64
        return types.int64 if small else types.unliteral(kind)

    # Numba would compile the function anew for every constant and every width of integer passed to it.
    compiled.get_call_template = lambda arguments, named: template(tuple(map(widened, arguments)), named)
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """A compiled function that Python calls. It allocates nothing."""
    # Numba's cache watches only the function's own file; a name that depends on the whole folder also
    # catches a change to one of its steps.
    sources = sorted(Path(inspect.getfile(function)).parent.glob("*.py"))
    function.__qualname__ += "_" + hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:8]
    try:
        return cast(Function, njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # No folder for the cache is writable.
        return cast(Function, njit(nogil=True, **_OPTIONS)(function))


class _CompileListener(event.Listener):
    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._thread = threading.get_ident()
        self._told = False

    def on_start(self, _: event.Event) -> None:
        if not self._told and threading.get_ident() == self._thread:
            self._told = True
            self._monitor.on_progress(Progress(COMPILING, 0.0))

    def on_end(self, _: event.Event) -> None:
        """Nothing to say: the solver's next report replaces the notice."""


@contextmanager
def announcing_compile(monitor: Monitor) -> Iterator[None]:
    """Tell the monitor if a kernel called in this block has to be compiled rather than loaded."""
    with event.install_listener("numba:compile", _CompileListener(monitor)):
        yield
