"""Records for kernels, declared as classes so that mypy knows their fields.

Python fills a record through NumPy. Compiled code reads its fields as attributes, and so does the same code
uncompiled, through a view that checks every index.
"""

import ctypes
import mmap
from functools import cache
from typing import Annotated, Any, Protocol, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

Item = TypeVar("Item")
Table = np.ndarray[Any, Any]
# Unsigned, which spares compiled code the check for counting from the end.
Index = Annotated[int, ctypes.c_uint32]
Long = Annotated[int, ctypes.c_int64]

_SCALARS = {float: ctypes.c_double, int: ctypes.c_int32, bool: ctypes.c_bool}
_STRUCTURES: dict[np.dtype, Any] = {}


class Array(Protocol[Item]):
    """A field gives its shape too, as in `Annotated[Array[float], 20, 3]`."""

    def __getitem__(self, index: int | tuple[int, int]) -> Item: ...
    def __setitem__(self, index: int | tuple[int, int], item: Item) -> None: ...


def new_table(record: type, rows: int) -> Table:
    return np.zeros(rows, _dtype(record))


def sparse_record(record: type) -> Table:
    """A table of one large row, of which only the pages that are written to take memory.

    NumPy would ask Linux for huge pages, and a write to one field would then take 2 MB.
    """
    dtype = _dtype(record)
    return np.frombuffer(mmap.mmap(-1, dtype.itemsize, access=mmap.ACCESS_COPY), dtype)


def checked_view(value: Any) -> Any:
    """A table of records as uncompiled code needs it. Other values stay as they are."""
    if isinstance(value, np.ndarray) and value.dtype in _STRUCTURES:
        return _array(_STRUCTURES[value.dtype], len(value)).from_buffer(value)
    return value


@cache
def _dtype(record: Any) -> np.dtype:
    dtype = np.dtype(_c_type(record))
    _STRUCTURES[dtype] = _c_type(record)
    return dtype


@cache
def _c_type(hint: Any) -> Any:
    if get_origin(hint) is not Annotated:
        fields = [(name, _c_type(kind)) for name, kind in get_type_hints(hint, include_extras=True).items()]
        return _SCALARS.get(hint) or type(hint.__name__, (ctypes.Structure,), {"_fields_": fields})
    base, *shape = get_args(hint)
    if get_origin(base) is not Array:
        return shape[0]
    c_type = _c_type(get_args(base)[0])
    for length in reversed(shape):
        c_type = _array(c_type, length)
    return c_type


@cache
def _array(item: Any, length: int) -> Any:
    def locate(array: Any, index: Any) -> tuple[Any, int]:
        if isinstance(index, tuple):
            array, index = array[index[0]], index[1]
        if index < 0:
            raise IndexError(f"index {index} would count from the end")
        return array, index

    plain = item * length
    methods = {
        "__getitem__": lambda self, index: ctypes.Array.__getitem__(*locate(self, index)),
        "__setitem__": lambda self, index, value: ctypes.Array.__setitem__(*locate(self, index), value),
    }
    return type(plain.__name__, (plain,), methods)
