"""Turns a table's columns into values, and collects every fault on the way."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from depotwise.inputs.fields.lengths import KM_IN, length_unit
from depotwise.inputs.fields.numbers import Number, parse_number
from depotwise.inputs.fields.words import BLANKS, UNITS, is_blank, meaning_of, unit_of
from depotwise.inputs.files.grid import Cell, text_of
from depotwise.inputs.findings import Choice, Fault, Note, Question, quoted, rows_text
from depotwise.inputs.options import DECIMALS, ReadOptions
from depotwise.inputs.tables.layout import Table
from depotwise.inputs.tables.mapping import Columns
from depotwise.inputs.tables.reading import Shape
from depotwise.model.column import MAX_NUMBER, Column


class Cells:
    """Lists have one value for each row of the table. A number that is at fault is NaN."""

    def __init__(self, table: Table, columns: Columns, options: ReadOptions) -> None:
        self.table, self.columns, self.options = table, columns, options
        self.faults: list[Fault] = []
        self.notes: list[str] = []
        self.warnings: list[Note] = []
        self.choices: list[Choice] = []  # Answers that may mend many faults at once.
        self.units: dict[int, str] = {}
        self.signs: dict[int, str] = {}  # The unit or currency that a column's cells carry.
        self.left_out: set[int] = set()  # Columns that were recognised, but cannot be read.
        self.shape = Shape()

    def __len__(self) -> int:
        return len(self.table.rows)

    def has(self, field: str) -> bool:
        return field in self.columns.fields

    def header(self, field: str) -> str:
        return self.table.headers[self.columns.fields[field]] if self.has(field) else ""

    def raw(self, field: str) -> list[Cell]:
        return self.column(self.columns.fields[field]) if self.has(field) else [""] * len(self)

    def column(self, column: int) -> list[Cell]:
        return [row.cells[column] for row in self.table.rows]

    def texts(self, field: str) -> list[str]:
        return [text_of(cell) for cell in self.raw(field)]

    def row_numbers(self, indexes: Sequence[int]) -> tuple[int, ...]:
        return tuple(self.table.rows[index].number for index in indexes)

    def fault(self, index: int, header: str, message: str) -> None:
        self.faults.append(Fault(self.table.rows[index].number, header, message))

    def warn(self, text: str, indexes: Sequence[int] = (), *choices: Choice) -> None:
        rows = self.row_numbers(indexes)
        where = f"{self.table.name}, {rows_text(rows)}" if rows else self.table.name
        self.warnings.append(Note(f"{where}: {text}", self.table.kind, rows, *choices))

    def ignoring(self, field: str) -> list[Choice]:
        """The answer that leaves this column out, if the table has it."""
        return [Choice(f"Ignore {self.header(field)}", "column", f"{field}=")] * self.has(field)

    def leave_out(self, field: str, why: str, *choices: Choice) -> None:
        self.warn(f"the column {self.header(field)} is left out, since {why}", (), *choices)
        self.left_out.add(self.columns.fields.pop(field))

    def values(self, column: Column) -> list[Any]:
        """The column as its kind reads it. An empty cell has the default."""
        if column.kind == "text":
            return self.texts(column.name)
        return self.figures(column, self.raw(column.name)) if column.numeric else self._meanings(column)

    def amounts(self, field: str, empty: float | None = None) -> list[float]:
        """Numbers of 0 or more. `empty` stands for an empty cell, which is otherwise a fault."""
        if not self.has(field):
            return [math.nan if empty is None else empty] * len(self)
        return self.numbers(self.columns.fields[field], self.raw(field), empty)

    def numbers(
        self, column: int, cells: Sequence[Cell], empty: float | None = None, *, signed: bool = False
    ) -> list[float]:
        header = self.table.headers[column]
        parsed = list(map(parse_number, cells))
        mark = self._decimal_mark(header, cells, parsed)
        units = Counter(number.unit for number in parsed if number and number.unit)
        unit = units.most_common(1)[0][0] if units else ""
        self.signs[column] = unit
        self.units[column] = unit_of(header) or (unit if unit in UNITS else "")
        unit = self.units[column] if unit in UNITS else unit
        values = []
        for index, (cell, number) in enumerate(zip(cells, parsed, strict=True)):
            if number is None and empty is not None and is_blank(cell, empty):
                values.append(empty)
            elif message := _complaint(cell, number, mark, unit, signed):
                self.fault(index, header, message)
                values.append(math.nan)
            elif number:
                values.append(number.under(mark) + 0.0)
        factor = self.km_factor(column, unit)
        return (
            values
            if factor == 1
            else [value * factor if number else value for value, number in zip(values, parsed, strict=True)]
        )

    def km_factor(self, column: int, unit: str = "") -> float:
        """What turns a column in miles or metres into km. `unit` is the one that its cells carry."""
        header = self.table.headers[column]
        if self.table.kind == "matrix" and self.columns.history:
            name, header, length = "km", "Each distance", self.table.length_unit
        else:
            name = next((name for name, index in self.columns.fields.items() if index == column), "")
            length = length_unit(header)
        length = "miles" if unit == "miles" else length
        if name in ("km", "max_km") or (name in ("x", "y") and length == "miles"):
            factor, said = KM_IN[length], f"multiplied by {KM_IN[length]:.10g} to give km"
        elif name == "cost_per_km" and length == "miles":
            factor, said = 1 / KM_IN[length], f"divided by {KM_IN[length]:.10g} to give the cost per km"
        else:
            return 1.0
        if factor != 1:
            self.notes.append(f"{header} was {said}.")
        return factor

    def figures(self, column: Column, cells: Sequence[Cell]) -> list[Any]:
        name, default, header = column.name, column.default, self.header(column.name)
        if column.warn_if_empty:
            empty = [index for index, cell in enumerate(cells) if cell in BLANKS]
            if len(empty) == len(self):
                self.notes.append(f"No {name} is given, so it is {default:g}.")
            elif empty:
                self.warn(f"{header} is empty and counts as {default:g}. Enter it if it is not.", empty)
        blank = None if column.required else math.nan if default is None else default
        values = (
            self.numbers(self.columns.fields[name], cells, blank) if header else self.amounts(name, blank)
        )
        for index, value in enumerate(values):
            if not (math.isnan(value) or column.allows(value)):
                self.fault(index, header, f"is {value:.10g}. Enter {column.expected}.")
        return [None if default is None and math.isnan(value) else value for value in values]

    def _meanings(self, column: Column) -> list[Any]:
        values, known = [], ", ".join(column.choices or ("no", "yes"))
        for index, text in enumerate(self.texts(column.name)):
            meaning = meaning_of(text, column)
            if meaning is None and text not in BLANKS:
                self.fault(index, self.header(column.name), f"{quoted(text)} is unknown. Use one of {known}.")
            values.append(column.default if meaning is None else meaning)
        return values

    def decimal_mark(self, columns: Sequence[int]) -> str:
        """The mark by which the first of these columns that needs one is read."""
        for column in columns:
            parsed = list(map(parse_number, cells := self.column(column)))
            if self.options.decimal or any(number and number.ambiguous for number in parsed):
                return self._decimal_mark(self.table.headers[column], cells, parsed)
        return ""

    def _decimal_mark(self, header: str, cells: Sequence[Cell], parsed: list[Number | None]) -> str:
        if self.options.decimal:
            return DECIMALS[self.options.decimal]
        unclear = [index for index, number in enumerate(parsed) if number and number.ambiguous]
        if not unclear:
            return "."
        text, number = text_of(cells[unclear[0]]), parsed[unclear[0]]
        assert number is not None
        proven = {each.mark for each in parsed if each} - {""}
        marks = proven or self._marks_of_amounts or self._marks_of_file(cells, unclear, parsed)
        if len(marks) != 1:
            point, comma = (f"{number.under(mark):.10g}" for mark in ".,")
            raise Question(
                self.table.kind,
                f"{self.table.name}, row {self.table.rows[unclear[0]].number}, column {header}: is "
                f"{quoted(text)} {point} (decimal point) or {comma} (decimal comma)?",
                [
                    Choice(f"{text} is {point}", "decimal", "point"),
                    Choice(f"{text} is {comma}", "decimal", "comma"),
                ],
            )
        (mark,) = marks
        if mark == "," or "," in text:
            name = "comma" if mark == "," else "point"
            self.notes.append(
                f"{quoted(text)} in {header} was read as {number.under(mark):.10g}, "
                f"since the file's other numbers have a decimal {name}."
            )
        return mark

    @cached_property
    def _marks_of_amounts(self) -> set[str]:
        columns = self.columns.of(*self.table.schema.quantities, "x", "y") + self.columns.history
        cells = {cell for column in columns for cell in self.column(column)}
        return {number.mark for cell in cells if (number := parse_number(cell))} - {""}

    def _marks_of_file(
        self, cells: Sequence[Cell], unclear: list[int], parsed: list[Number | None]
    ) -> set[str]:
        """Coordinates are often pasted from elsewhere with points, so their points prove less than commas."""
        degrees = [cell for column in self.columns.of("lat", "lon") for cell in self.column(column)]
        marks = {mark for cell in degrees if isinstance(cell, str) for mark in ".," if mark in cell}
        if marks == {","}:
            return marks
        if any("," in text_of(cells[index]) for index in unclear):
            return marks if self.table.delimiter == "," else set()
        # 1.250 beside 980 is more likely a thousand than a fraction.
        whole = [number.under(".") for number in parsed if number and not number.ambiguous]
        dotted = [number.under(".") for number in parsed if number and number.ambiguous]
        if whole and min(whole) >= 10 * max(dotted):
            return set()
        return (
            {"."}
            if self.table.delimiter == "," or (marks == {"."} and self.table.delimiter != ";")
            else set()
        )


def _complaint(cell: Cell, number: Number | None, mark: str, unit: str, signed: bool) -> str:
    if number is None:
        return (
            "is empty. Enter a number."
            if cell == ""
            else f"{quoted(cell)} is not a number. Enter one, such as 12.5."
        )
    if number.unit and number.unit != unit:
        return f"{quoted(cell)} is not in {unit}, as the rest of the column is. Convert it."
    value = number.under(mark)
    if value < 0 and not signed:
        return f"{text_of(cell)} is negative. Enter 0 or more."
    if abs(value) > MAX_NUMBER / 2:
        return f"{text_of(cell)} is too large. Use a larger unit."
    return ""
