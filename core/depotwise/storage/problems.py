"""The problems of a scenario file. Plans share problems and problems share tables; each is stored once."""

import base64
import hashlib
import math
import zlib
from collections.abc import Callable, Hashable
from dataclasses import fields
from functools import cache
from types import NoneType
from typing import Any

import numpy as np

from depotwise.model.distances import DistanceKind, Distances
from depotwise.model.problem import MAX_DEPOTS, MAX_RETAILERS, Depot, Problem, Retailer, Vehicle
from depotwise.model.streets import Streets
from depotwise.storage.stored import DamageError, field, pick

_TABLES: dict[str, Any] = {"retailers": Retailer, "depots": Depot, "vehicles": Vehicle}
_LIMITS = ("capacity", "count", "max_km")
_DISTANCE_KINDS: tuple[DistanceKind, ...] = ("straight", "rounded", "matrix", "roads")
_ARRAY_TYPES = {"f": "<f8", "i": "<i8", "u": "<i8", "b": "|b1"}
_MOST_CELLS = (MAX_RETAILERS + MAX_DEPOTS) ** 2


class ProblemWriter:
    """Gives each problem a number. `stored` then holds the lists that the numbers point into."""

    def __init__(self) -> None:
        self.stored: dict[str, list[Any]] = {"problems": [], "tables": [], "arrays": []}
        self._numbers: dict[tuple[str, Hashable], int] = {}

    def add(self, problem: Problem) -> int:
        return self._once("problems", problem.fingerprint, lambda: self._problem(problem))

    def _once(self, shelf: str, key: Hashable, make: Callable[[], object]) -> int:
        if (shelf, key) not in self._numbers:
            self.stored[shelf].append(make())
            self._numbers[shelf, key] = len(self.stored[shelf]) - 1
        return self._numbers[shelf, key]

    def _problem(self, problem: Problem) -> dict[str, Any]:
        distances = problem.distances
        return {
            **{name: self._table(getattr(problem, name)) for name in _TABLES},
            "geographic": problem.geographic,
            "distances": distances.kind,
            "detour": distances.detour,
            "matrix": None if distances.matrix is None else self._array(distances.matrix),
            "streets": self._streets(distances.streets),
        }

    def _table(self, rows: tuple[Any, ...]) -> int:
        def record(row: Any) -> dict[str, Any]:
            values = {each.name: getattr(row, each.name) for each in fields(row)}
            return {name: None if value == math.inf else value for name, value in values.items()}

        return self._once("tables", rows, lambda: [record(row) for row in rows])

    def _streets(self, streets: Any) -> dict[str, int] | None:
        return streets and {name: self._array(values) for name, values in streets.to_arrays().items()}

    def _array(self, values: np.ndarray) -> int:
        kind = _ARRAY_TYPES[values.dtype.kind]
        raw = np.ascontiguousarray(values, dtype=kind).tobytes()

        def record() -> dict[str, Any]:
            data = base64.b64encode(zlib.compress(raw, 1)).decode()
            return {"type": kind, "shape": values.shape, "data": data}

        return self._once("arrays", (kind, values.shape, hashlib.sha256(raw).digest()), record)


def read_problems(document: dict[str, Any]) -> list[Problem]:
    arrays = [_array(record) for record in field(document, "arrays", list)]
    tables = field(document, "tables", list)

    @cache
    def table(name: str, number: int) -> tuple[Any, ...]:
        rows = {name: pick({name: number}, name, tables)}
        return tuple(_row(_TABLES[name], record) for record in field(rows, name, list))

    def problem(record: object) -> Problem:
        retailers, depots, vehicles = (table(name, field(record, name, int)) for name in _TABLES)
        return Problem(
            retailers, depots, vehicles, field(record, "geographic", bool), _distances(record, arrays)
        )

    return [problem(record) for record in field(document, "problems", list)]


def _row(kind: Any, record: object) -> Any:
    def value(name: str, declared: object) -> object:
        if name in _LIMITS and isinstance(record, dict) and record.get(name, 0) is None:
            return math.inf
        # Whole numbers stay whole, so that the problem's fingerprint is the one it had.
        types = (float, int) if declared is float else (bool,) if declared is bool else (str,)
        return field(record, name, *types)

    return kind(*(value(each.name, each.type) for each in fields(kind)))


def _distances(record: object, arrays: list[np.ndarray]) -> Distances:
    if (kind := field(record, "distances", str)) not in _DISTANCE_KINDS:
        raise DamageError(f'"{kind}" is no kind of distance')
    matrix = None if field(record, "matrix", int, NoneType) is None else pick(record, "matrix", arrays)
    if matrix is not None and (matrix.dtype.kind not in "fi" or matrix.ndim != 2):
        raise DamageError('"matrix" is no table of distances')
    named = field(record, "streets", dict, NoneType)
    streets = None if named is None else _streets({name: pick(named, name, arrays) for name in named}, matrix)
    return Distances(kind, field(record, "detour", float, int), matrix, streets)


def _streets(arrays: dict[str, np.ndarray], matrix: np.ndarray | None) -> Streets:
    try:
        streets = Streets.from_arrays(arrays)
        fitting = matrix is not None and streets.matrix.shape == matrix.shape
        fitting = fitting and streets.sites.shape == (len(streets.stops), 2) == (len(streets.matrix), 2)
        # Drawing one leg and the background now turns a later failure into this message.
        streets.path(0, len(streets.sites) - 1)
        streets.background()
    except (KeyError, IndexError, TypeError) as error:
        raise DamageError("a part of its streets is missing") from error
    if not fitting:
        raise DamageError("its streets do not belong to its sites")
    return streets


def _array(record: object) -> np.ndarray:
    kind, shape = field(record, "type", str), field(record, "shape", list)
    sizes_fit = all(type(size) is int and size >= 0 for size in shape) and math.prod(shape) <= _MOST_CELLS
    if kind not in _ARRAY_TYPES.values() or not sizes_fit:
        raise DamageError("an array has an unknown type or size")
    size, unpacker = math.prod(shape) * np.dtype(kind).itemsize, zlib.decompressobj()
    try:
        raw = unpacker.decompress(base64.b64decode(field(record, "data", str)), size + 1)
    except (ValueError, zlib.error):
        raw = b""
    if len(raw) != size or not unpacker.eof:
        raise DamageError("its distances or streets are garbled")
    return np.frombuffer(raw, dtype=kind).reshape(shape).copy()
