"""A planner's answers to what a file leaves open, and the command-line flags that carry them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from depotwise.errors import InputError

KINDS = ("retailers", "depots", "vehicles", "current", "matrix")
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
        name, equals, header = value.partition("=")
        if not equals:
            raise InputError(f"--column {value} names no header. Write FIELD=HEADER, such as demand=KG.")
        return replace(self, columns={**self.columns, name.strip().lower(): header.strip()})


def flag(kind: str, option: str, value: str) -> str:
    """The flag that gives this answer for this table, ready to paste."""
    text = value if kind == "retailers" else f"{kind}:{value}"
    plain = all(letter.isalnum() or letter in "_-=:." for letter in text)
    return f"--{option.replace('_', '-')} " + (text if plain else f'"{text}"')


def options_from_flags(
    *,
    column: Sequence[str] = (),
    sheet: Sequence[str] = (),
    encoding: Sequence[str] = (),
    decimal: Sequence[str] = (),
    coordinate_order: Sequence[str] = (),
    spread: float | None = None,
    skip_bad_rows: bool = False,
    locate: Locate | None = None,
    main: str = "retailers",
) -> dict[str, ReadOptions]:
    """Options for every table. A value may start with its table, as in `depots:capacity=AREA`.

    Without one, a column, a sheet and a swap are meant for the `main` table, and the rest for all.
    """
    options = dict.fromkeys(KINDS, ReadOptions(spread=spread, skip_bad_rows=skip_bad_rows, locate=locate))
    given = {
        "column": column,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
        "coordinate_order": coordinate_order,
    }
    for option, values in given.items():
        for text in sorted(values, key=lambda each: _table_of(each) is not None):
            table = _table_of(text)
            value = text.partition(":")[2] if table else text
            for_one = table or option in ("column", "sheet") or value == "swap"
            for kind in [table or main] if for_one else KINDS:
                options[kind] = options[kind].answered(option, value)
    return options


def _table_of(text: str) -> str | None:
    table, colon, _ = text.partition(":")
    return table if colon and table in KINDS else None
