"""A table as understood, in canonical columns."""

import csv
import io
import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from depotwise.inputs.fields.labels import Label
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.files.legs import Legs
from depotwise.inputs.findings import Note
from depotwise.model.clock import exact_clock_text
from depotwise.model.formulas import guard
from depotwise.model.schema import WINDOW

if TYPE_CHECKING:
    from pandas import DataFrame

Values = dict[str, list[Any]]
ROW = "row"  # Among values, the row in the file that each record starts at.


class DepotRow(NamedTuple):
    """A DC that stood among the retailers."""

    id: str
    name: str
    x: float
    y: float
    position: int  # Among the table's rows.
    opens: float = 0.0
    closes: float = math.inf


class Stated(NamedTuple):
    """A unit that a column names. `what` is a field of `Units`."""

    what: str
    label: Label
    where: str


@dataclass
class Shape:
    """What a table holds besides its records."""

    # The reading options that it calls for, with their values where the file gives them.
    offers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    depots: list[DepotRow] = field(default_factory=list)
    aliases: dict[str, str] = field(default_factory=dict)  # The type of each vehicle of a fleet list.
    day: str = ""  # The one day that is planned.
    # By each retailer's row in the file, what it ordered on each of the `days`.
    orders: dict[int, dict[str, float]] = field(default_factory=dict)
    days: tuple[str, ...] = ()
    no_service: set[str] = field(default_factory=set)  # The retailers for which 0 minutes are stated.
    volume_unit: str = ""
    demand_each: float | None = None  # For the places that a table of demand lacks.


@dataclass(frozen=True, eq=False)
class Reading:
    """`values` are its canonical columns, and `rows` their rows in the file."""

    kind: str
    name: str
    values: Values
    rows: tuple[int, ...]
    mapping: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    warnings: tuple[Note, ...] = ()
    unit: str = ""
    shape: Shape = field(default_factory=Shape)
    bulk: Legs | None = None  # The rest of a large matrix.
    stated: tuple[Stated, ...] = ()

    @property
    def geographic(self) -> bool:
        return "lat" in self.values

    @property
    def points(self) -> list[tuple[float, float]]:
        """(x, y), which on the globe is (longitude, latitude)."""
        across, up = ("lon", "lat") if self.geographic else ("x", "y")
        return list(zip(self.values[across], self.values[up], strict=True))

    @cached_property
    def frame(self) -> "DataFrame":
        """No limit is an empty cell, as in a file."""
        import pandas as pd

        return pd.DataFrame(self._as_written()).replace(math.inf, math.nan)

    def to_csv(self) -> str:
        text = io.StringIO()
        rows = chain(
            zip(*self._as_written().values(), strict=True),
            self.bulk.pairs("minutes" in self.values) if self.bulk else (),
        )
        csv.writer(text, lineterminator="\n").writerows(
            chain([self.values], (map(_written, row) for row in rows))
        )
        return text.getvalue()

    def _as_written(self) -> Values:
        """A time of day is text, and any other empty figure is NaN."""
        written = dict(self.values)
        for name, values in self.values.items():
            if name in WINDOW:
                written[name] = [exact_clock_text(each) if each < math.inf else "" for each in values]
            elif None in values:
                written[name] = [math.nan if each is None else each for each in values]
        return written


def _written(value: str | float | bool | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return guard(value)
    text = text_of(value) if value is not None and math.isfinite(value) else ""
    # A fourth decimal keeps 1.125 from looking like a thousand.
    return f"{text}0" if len(text.partition(".")[2]) == 3 and "e" not in text else text
