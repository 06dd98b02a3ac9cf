"""The problems of a scenario file. Plans share problems and problems share tables; each is stored once."""

import math
from collections.abc import Callable, Hashable
from functools import cache
from typing import Annotated, Any, Literal

import msgspec
import numpy as np

from depotwise.model.distances import DistanceKind, Distances
from depotwise.model.problem import MAX_DEPOTS, MAX_RETAILERS, Depot, Problem, Retailer, Vehicle
from depotwise.model.streets import Streets
from depotwise.model.units import Units
from depotwise.storage.packing import Packer, unpack
from depotwise.storage.rows import Row, from_row, from_rows, pick, to_row

_ARRAY_TYPES = {"f": "<f8", "i": "<i8", "u": "<i8", "b": "|b1"}
_MOST_CELLS = (MAX_RETAILERS + MAX_DEPOTS) ** 2


class _Array(msgspec.Struct):
    type: Literal["<f8", "<i8", "|b1"]
    shape: list[Annotated[int, msgspec.Meta(ge=0)]]
    data: Any


class _Problem(msgspec.Struct, forbid_unknown_fields=True):
    """Tables and arrays are named by their places in the file's lists."""

    retailers: int
    depots: int
    vehicles: int
    geographic: bool = True
    distances: DistanceKind = "straight"
    detour: float = 1.0
    matrix: int | None = None
    streets: dict[str, int] | None = None
    minutes: int | None = None
    units: Row = {}


class _Lists(msgspec.Struct):
    problems: list[_Problem]
    tables: list[list[Row]]
    arrays: list[_Array]


class ProblemWriter:
    """Gives each problem a number. `stored` then holds the lists that the numbers point into."""

    def __init__(self, packer: Packer) -> None:
        self.stored: dict[str, list[Any]] = {"problems": [], "tables": [], "arrays": []}
        self._packer = packer
        self._numbers: dict[tuple[str, Hashable], int] = {}

    def add(self, problem: Problem) -> int:
        return self._once("problems", (problem.fingerprint, problem.units), lambda: self._problem(problem))

    def _once(self, shelf: str, key: Hashable, make: Callable[[], object]) -> int:
        if (shelf, key) not in self._numbers:
            self.stored[shelf].append(make())
            self._numbers[shelf, key] = len(self.stored[shelf]) - 1
        return self._numbers[shelf, key]

    def _problem(self, problem: Problem) -> dict[str, Any]:
        distances = problem.distances
        return {
            **{name: self._table(getattr(problem, name)) for name in ("retailers", "depots", "vehicles")},
            "geographic": problem.geographic,
            "distances": distances.kind,
            "detour": distances.detour,
            "matrix": None if distances.matrix is None else self._array(distances.matrix),
            "streets": self._streets(distances.streets),
            "minutes": None if distances.minutes is None else self._array(distances.minutes),
            "units": to_row(problem.units),
        }

    def _table(self, rows: tuple[Any, ...]) -> int:
        packed = self._packer.pack(rows, lambda: list(map(to_row, rows)))
        return self._once("tables", packed.digest, lambda: packed.value)

    def _streets(self, streets: Any) -> dict[str, int] | None:
        return streets and {name: self._array(values) for name, values in streets.to_arrays().items()}

    def _array(self, values: np.ndarray) -> int:
        kind = _ARRAY_TYPES[values.dtype.kind]
        packed = self._packer.pack(values, lambda: np.ascontiguousarray(values, kind).ravel().view("u1").data)
        record = {"type": kind, "shape": values.shape, "data": packed.value}
        return self._once("arrays", (kind, values.shape, packed.digest), lambda: record)


def read_problems(document: dict[str, Any]) -> list[Problem]:
    lists = msgspec.convert(document, _Lists)
    arrays = list(map(_array, lists.arrays))
    table = cache(lambda kind, number: from_rows(kind, pick(lists.tables, number)))

    def problem(stored: _Problem) -> Problem:
        rows = table(Retailer, stored.retailers), table(Depot, stored.depots), table(Vehicle, stored.vehicles)
        return Problem(*rows, stored.geographic, _distances(stored, arrays), from_row(Units, stored.units))

    return list(map(problem, lists.problems))


def _distances(stored: _Problem, arrays: list[np.ndarray]) -> Distances:
    matrix, minutes = (None if at is None else pick(arrays, at) for at in (stored.matrix, stored.minutes))
    if any(
        each is not None and (each.dtype.kind not in "fi" or each.ndim != 2) for each in (matrix, minutes)
    ):
        raise ValueError('"matrix" is no table of distances')
    named = {name: pick(arrays, number) for name, number in (stored.streets or {}).items()}
    streets = None if stored.streets is None else _streets(named, matrix)
    return Distances(stored.distances, stored.detour, matrix, streets, minutes)


def _streets(arrays: dict[str, np.ndarray], matrix: np.ndarray | None) -> Streets:
    try:
        streets = Streets.from_arrays(arrays)
        fitting = matrix is not None and streets.matrix.shape == matrix.shape
        fitting = fitting and streets.sites.shape == (len(streets.stops), 2) == (len(streets.matrix), 2)
        # Drawing one leg and the background now turns a later failure into this message.
        streets.path(0, len(streets.sites) - 1)
        streets.background()
    except (KeyError, IndexError, TypeError) as error:
        raise ValueError("a part of its streets is missing") from error
    if not fitting:
        raise ValueError("its streets do not belong to its sites")
    return streets


def _array(stored: _Array) -> np.ndarray:
    if (cells := math.prod(stored.shape)) > _MOST_CELLS:
        raise ValueError("an array is larger than any problem needs")
    size = cells * np.dtype(stored.type).itemsize
    if len(raw := unpack(stored.data, size, "distances or streets")) != size:
        raise ValueError("its distances or streets are garbled")
    return np.frombuffer(raw, dtype=stored.type).reshape(stored.shape).copy()
