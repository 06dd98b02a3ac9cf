"""A planner's answers to what a file leaves open."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from depotwise.errors import InputError

DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
COORDINATE_ORDERS = ("lat-lon", "lon-lat", "swap", "planar")

# Gives each address its (latitude, longitude), or the reason why it has none.
Locate = Callable[[Sequence[str]], Mapping[str, tuple[float, float] | str]]


@dataclass(frozen=True)
class ReadOptions:
    """How to read one table.

    `columns` maps a field to a header or a column letter, or to "" for none. `spread` is in per cent.
    `edits` replaces cells, by row number and column index, and `skip_rows` leaves rows out.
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

    def __post_init__(self) -> None:
        if self.decimal is not None and self.decimal not in DECIMALS:
            raise InputError(f"The decimal mark is {self.decimal}. Use point or comma.")
        if self.coordinate_order not in (None, *COORDINATE_ORDERS):
            raise InputError(
                f"The coordinate order is {self.coordinate_order}. Use {' or '.join(COORDINATE_ORDERS)}."
            )
        if self.spread is not None and not (isinstance(self.spread, Real) and 0 <= self.spread <= 100):
            raise InputError(f"The spread is {self.spread}. Use a percentage from 0 to 100, such as 20.")

    def answered(self, option: str, value: str) -> "ReadOptions":
        """These options with one more answer. For "column" the value is FIELD=HEADER."""
        if option != "column":
            change: dict[str, Any] = {option: value}
            return replace(self, **change)
        name, _, header = value.partition("=")
        return replace(self, columns={**self.columns, name.strip().lower(): header.strip()})
