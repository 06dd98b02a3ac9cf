"""A planner's answers to what a file leaves open."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from depotwise.errors import InputError
from depotwise.model.column import MAX_NUMBER
from depotwise.model.schema import KINDS

# The retailers' demand may be a table of its own, which is joined to them.
READABLE = (*KINDS, "demand")
DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
COORDINATE_ORDERS = ("lat-lon", "lon-lat", "swap", "planar")
NUMERIC = ("spread", "demand_each")
REPEATS = ("add", "separate")
TIME_FORMS = ("clock", "hours", "minutes", "seconds", "days")
DEPOT_ROWS = ("dc", "retailer")

# Gives each address its (latitude, longitude), or the reason why it has none.
Locate = Callable[[Sequence[str]], Mapping[str, tuple[float, float] | str]]


@dataclass(frozen=True)
class ReadOptions:
    """How to read one table.

    `columns` maps a field to a header or a column letter, or to "" for none. `spread` is in per cent.
    `edits` replaces cells, by row number and column index, and `skip_rows` leaves rows out.
    `demand_apart` says that the table holds places, whose demand is in another.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    coordinate_order: str | None = None
    spread: float | None = None
    skip_bad_rows: bool = False
    skip_rows: frozenset[int] = frozenset()
    edits: Mapping[tuple[int, int], str] = field(default_factory=dict)
    locate: Locate | None = None
    demand_each: float | None = None
    repeats: str | None = None
    day: str | None = None
    depot_row: str | None = None
    times: str | None = None
    demand_apart: bool = False

    def __post_init__(self) -> None:
        if self.decimal is not None and self.decimal not in DECIMALS:
            raise InputError(f"The decimal mark is {self.decimal}. Use point or comma.")
        if self.coordinate_order not in (None, *COORDINATE_ORDERS):
            raise InputError(
                f"The coordinate order is {self.coordinate_order}. Use {' or '.join(COORDINATE_ORDERS)}."
            )
        if self.spread is not None and not (isinstance(self.spread, Real) and 0 <= self.spread <= 100):
            raise InputError(f"The spread is {self.spread}. Use a percentage from 0 to 100, such as 20.")
        each = self.demand_each
        if each is not None and not (isinstance(each, Real) and 0 < each <= MAX_NUMBER / 2):
            raise InputError(f"The demand of each stop is {each}. Use a number above 0, such as 1.")
        if self.repeats not in (None, *REPEATS):
            raise InputError(f"Repeated rows cannot be read as {self.repeats}. Use {' or '.join(REPEATS)}.")
        if self.depot_row not in (None, *DEPOT_ROWS):
            raise InputError(f"A depot's row cannot be a {self.depot_row}. Use {' or '.join(DEPOT_ROWS)}.")
        if self.times not in (None, *TIME_FORMS):
            raise InputError(f"Times cannot be read as {self.times}. Use one of {', '.join(TIME_FORMS)}.")

    def answered(self, option: str, value: str) -> "ReadOptions":
        """These options with one more answer. For "column" the value is FIELD=HEADER."""
        if option != "column":
            change: dict[str, Any] = {option: float(value) if option in NUMERIC else value}
            return replace(self, **change)
        name, _, header = value.partition("=")
        return replace(self, columns={**self.columns, name.strip().lower(): header.strip()})
