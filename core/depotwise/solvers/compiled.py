"""How kernels are compiled: cached on disk, free of the GIL, and announced when it takes time.

All use of Numba's private hooks is here; pyproject.toml bounds its version for them. With
NUMBA_DISABLE_JIT=1 nothing is compiled, and kernels run as plain Python on records that check their indexes.
"""

import ctypes
import dis
import hashlib
import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, wraps
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numba import config, njit, types
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import intrinsic, typeof_impl

from depotwise.solvers.contract import COMPILING, Monitor, Progress
from depotwise.solvers.records import checked_view

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Numba's runtime a kernel cannot allocate, and stops counting references to every array that
# it passes on, which would otherwise take most of its time.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_UNCOMPILED = config.DISABLE_JIT  # type: ignore[attr-defined]

# Numba drops code under `if EXTENDED` before it compiles, so only the copies made by `extended` pay for it.
EXTENDED = False
_SOURCES: dict[int, tuple[Callable[[Any], Any], Any]] = {}


def _copyable(decorate: Function) -> Function:
    """Notes what each compiled function was made from."""

    @wraps(decorate)
    def noting(function: Any) -> Any:
        compiled = decorate(function)
        _SOURCES[id(compiled)] = noting, function
        return compiled

    return cast(Function, noting)


@cache
def extended(compiled: Any) -> Any:
    """A copy of a kernel and of all its steps, in which `EXTENDED` is true. It compiles when first called."""
    decorate, function = _SOURCES[id(compiled)]
    scope, code = function.__globals__, function.__code__
    used = (each.argval for each in dis.get_instructions(code) if each.opname == "LOAD_GLOBAL")
    steps = {name: extended(scope[name]) for name in used if id(scope.get(name)) in _SOURCES}
    copy = FunctionType(code, scope | steps | {"EXTENDED": True})
    copy.__qualname__ += "_extended"
    return decorate(copy)


@_copyable
def inlined(function: Function) -> Function:
    """A step of a kernel, callable from compiled code only. It allocates nothing."""
    return _callable_from_kernels(function, forceinline=True)


@_copyable
def step(function: Function) -> Function:
    """Like `inlined`, for a step so large that copying it into its callers would slow the compile."""
    return _callable_from_kernels(function, forceinline=False)


@_copyable
def merged(function: Function) -> Function:
    """Like `inlined`, for a large step with one caller: it is never compiled by itself, which saves time."""
    return cast(Function, njit(inline="always", **_OPTIONS)(function))


def _callable_from_kernels(function: Function, forceinline: bool) -> Function:
    if _UNCOMPILED:
        return function
    compiled: Any = njit(forceinline=forceinline, **{**_OPTIONS, "no_cpython_wrapper": True})(function)
    template = compiled.get_call_template

    def widened(kind: types.Type) -> types.Type:
        small = isinstance(kind, types.Integer) and kind != types.uint64
        return types.int64 if small else types.unliteral(kind)

    # Numba would compile the function anew for every constant and every width of integer passed to it.
    compiled.get_call_template = lambda arguments, named: template(tuple(map(widened, arguments)), named)
    return cast(Function, compiled)


@_copyable
def kernel(function: Function) -> Function:
    """A compiled function that Python calls. It allocates nothing."""
    if _UNCOMPILED:
        # The random generator overflows on purpose.
        return cast(Function, np.errstate(over="ignore")(lambda *given: function(*map(checked_view, given))))
    # Numba's cache watches only the function's own file, so the name has to stand for all the others.
    function.__qualname__ += "_" + hashlib.sha256(repr(compiled_from(function)).encode()).hexdigest()[:8]
    compiled: Any = njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # No folder for the cache is writable.
        compiled._cache = _QuickCache(function)
    return cast(Function, compiled)


class _QuickCache(FunctionCache):
    """Numba would first import all that a compile needs, SciPy included. Loading needs only the runtime."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def compiled_from(function: Callable[..., Any]) -> dict[str, object]:
    """The text of every file whose code ends up in a kernel, and every constant that is frozen into it."""
    found: dict[str, object] = {__name__: _text(__file__)}
    waiting: list[Any] = [function]
    for each in waiting:
        found[each.__module__] = _text(inspect.getfile(each))
        used, scope = (each.__code__.co_names, each.__globals__) if inspect.isfunction(each) else ((), {})
        for name in filter(scope.__contains__, used):
            value, key = getattr(scope[name], "py_func", scope[name]), f"{each.__module__}.{name}"
            if isinstance(value, Constants):
                found |= {f"{key}.{field}": getattr(value, field) for field in used if hasattr(value, field)}
            elif isinstance(value, int | float | tuple | np.ndarray):
                found[key] = np.array(value).tolist()
            elif (inspect.isfunction(value) or inspect.isclass(value)) and value not in waiting:
                waiting += [value] * (not value.__module__.startswith(("numpy", "numba")))
    return found


@cache
def _text(path: str) -> bytes:
    """As it was imported, even if the package is upgraded before an extended kernel is first needed."""
    return Path(path).read_bytes()


class Constants:
    """A global of this kind has its attributes compiled in, as a module's are."""


typeof_impl.register(Constants)(lambda value, _: types.Module(value))


def _load_float(_: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        pointer = context.get_value_type(types.CPointer(types.float64))
        return builder.load(builder.inttoptr(arguments[0], pointer))

    return types.float64(types.int64), generate


# A record cannot hold an array of any size, so it holds the array's address.
float_at: Callable[..., Any] = (
    (lambda address: ctypes.c_double.from_address(int(address)).value)
    if _UNCOMPILED
    else intrinsic(_load_float)
)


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
