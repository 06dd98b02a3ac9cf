"""One table of the planner's, with the outcome of reading it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from pandas import DataFrame

from depotwise.errors import InputError
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.files.source import Upload
from depotwise.inputs.files.workbook import Workbook
from depotwise.inputs.findings import BadRows
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.other_sheets import OtherSheets, open_demand
from depotwise.inputs.reader import interpret, open_table
from depotwise.inputs.shapes.demand_table import DEMAND_FIELDS, Known, for_places
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.reading import Reading
from depotwise.model.schema import DEMAND_FORMS, PLACE, PLACE_FORMS, TRIANGLE


@dataclass(frozen=True)
class Verdict:
    """What every screen asks of a table. It `takes_spread` if each demand is a single figure."""

    sound: bool
    takes_spread: bool


class Entry:
    """A file, or a table typed on the screen. `previous` is what comes back when it is discarded.

    A table of demand is about the `known` retailers, whose own table has its demand `apart`.
    It is read when first needed. With the `verdict` of an earlier reading, the first screen does not need it.
    """

    def __init__(
        self,
        kind: str,
        source: Upload | Workbook | DataFrame,
        options: ReadOptions,
        previous: "Entry | None",
        *,
        known: Known = (),
        apart: bool = False,
        verdict: Verdict | None = None,
    ) -> None:
        self.kind, self.source, self.options, self.previous = kind, source, options, previous
        self.known, self.apart = known, apart
        self.sheets = OtherSheets()  # Those that came with the retailers.
        self._unread = verdict if verdict and verdict.sound else None

    @cached_property
    def _outcome(self) -> tuple[Cells | None, Reading | None, InputError | None]:
        opened, options = None, self.options
        self._unread = None
        try:
            if self.kind == "demand":
                opened = open_demand(self.source, options, self.known)
            else:
                opened = open_table(self.source, self.kind, for_places(options) if self.apart else options)
            return opened, interpret(opened), None
        except InputError as error:
            return opened, None, error

    @property
    def opened(self) -> Cells | None:
        return self._outcome[0]

    @property
    def reading(self) -> Reading | None:
        return self._outcome[1]

    @property
    def error(self) -> InputError | None:
        return None if self._unread else self._outcome[2]

    @cached_property
    def verdict(self) -> Verdict:
        return self._unread or Verdict(self.error is None, self._takes_spread())

    def reread(self, options: ReadOptions, **changes: Any) -> "Entry":
        pairing: dict[str, Any] = {"known": self.known, "apart": self.apart} | changes
        entry = Entry(self.kind, self.source, options, self.previous, **pairing)
        entry.sheets = self.sheets
        return entry

    @property
    def typed(self) -> bool:
        return isinstance(self.source, DataFrame)

    @property
    def name(self) -> str:
        return f"Your {self.kind}" if isinstance(self.source, DataFrame) else self.source.name

    def _takes_spread(self) -> bool:
        if not self.opened or self.apart or self.kind not in ("retailers", "demand"):
            return False
        single = self.opened.has("demand") or self.options.demand_each or self.options.day
        if not (single and self.reading):
            return bool(single)
        # A log of several days gives ranges, though it has one column of amounts.
        demands = np.array([self.reading.values[name] for name in TRIANGLE], float)
        share = (self.options.spread or 0) / 100
        return np.allclose(demands, np.outer([1 - share, 1, 1 + share], demands[1]), rtol=1e-7, atol=0)

    @cached_property
    def sound_rows(self) -> Reading | None:
        if self.opened and isinstance(self.error, BadRows):
            with suppress(InputError):
                lenient = replace(self.opened.options, skip_bad_rows=True)
                return interpret(Cells(self.opened.table, self.opened.columns, lenient))
        return self.reading

    def with_column(self, field: str, header: str) -> ReadOptions:
        """Choosing a column of one form releases those of the other forms."""
        rivals = {
            name
            for forms in (PLACE_FORMS, DEMAND_FORMS)
            if header and any(field in form for form in forms)
            for form in forms
            if field not in form
            for name in form
        }
        kept = {name: told for name, told in self.options.columns.items() if name not in rivals}
        if field not in TRIANGLE:
            kept = {name: told for name, told in kept.items() if not told or told != header}
        each = None if header and field in DEMAND_FIELDS else self.options.demand_each
        return replace(self.options, columns={**kept, field: header}, demand_each=each)

    def with_answer(self, option: str, value: str) -> ReadOptions:
        if option == "column":
            field, _, header = value.partition("=")
            return self.with_column(field, header)
        if option == "sheet":
            return ReadOptions(sheet=value)
        if value == "swap" == self.options.coordinate_order:
            return replace(self.options, coordinate_order=None)
        return self.options.answered(option, value)

    def without_rows(self, rows: tuple[int, ...]) -> ReadOptions:
        return replace(self.options, skip_rows=self.options.skip_rows | set(rows))

    def with_edits(self, edits: dict[tuple[int, int], str]) -> ReadOptions:
        return replace(self.options, edits={**self.options.edits, **edits})

    def with_swapped(self, rows: tuple[int, ...]) -> ReadOptions:
        assert self.opened and self.reading
        columns = self.opened.columns.of(*PLACE)
        edits: dict[tuple[int, int], str] = {}
        points = dict(zip(self.reading.rows, self.reading.points, strict=True))
        for number, cells in self.opened.table.rows:
            if number in rows and len(columns) == 2:
                edits |= {(number, to): text_of(cells[other]) for to, other in (columns, columns[::-1])}
            elif number in rows:
                lon, lat = points[number] if self.options.coordinate_order == "swap" else points[number][::-1]
                edits[number, columns[0]] = f"POINT ({lon} {lat})"
        return self.with_edits(edits)
