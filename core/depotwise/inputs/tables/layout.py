"""Finds the table in a grid: its header and its rows, without titles, notes and totals."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import count, zip_longest
from typing import NamedTuple

from depotwise.errors import InputError
from depotwise.inputs.fields.durations import in_miles, time_unit
from depotwise.inputs.fields.lengths import length_unit
from depotwise.inputs.fields.words import phrases, unit_of, word_set, words_of
from depotwise.inputs.files.grid import Cell, Grid, column_letter, latin_digits, looks_numeric, text_of
from depotwise.inputs.files.legs import Legs
from depotwise.inputs.findings import rows_text
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.tables import vocabulary
from depotwise.inputs.tables.headers import field_of, is_period
from depotwise.model.schema import TABLES, Schema
from depotwise.model.time_words import BESIDE_DURATION

RECALCULATE = "Open the workbook in a spreadsheet program and save it once."

_HEADER_WITHIN = 60
_SUM = re.compile(r"=(SUM|SUBTOTAL|AVERAGE|COUNTA?)\(", re.IGNORECASE)
_FRACTION = re.compile(r"\d[.,٫]\d")
_DAY = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}( [\d:]+)?|\d{4}[-/]\d\d|\d\d?/\d{1,4}")
_RULE = re.compile(r"[-=_:+]{3,}|```\w*")
_FOOTNOTE = re.compile(r"[#*^]|//|(source|notes?|fuente|fonte|quelle|generated|exported|printed)\b", re.I)


class Row(NamedTuple):
    number: int
    cells: list[Cell]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


@dataclass
class Table:
    """Every row has a cell for each header. `overlong` are the rows that had more."""

    kind: str
    name: str
    headers: list[str]
    rows: list[Row]
    headed: bool
    delimiter: str | None = None
    overlong: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    uncalculated: dict[tuple[int, int], str] = field(default_factory=dict)
    bulk: Legs | None = None
    # Of a square matrix: its unit, and where its ids stood in the file.
    length_unit: str = "km"
    id_column: int = 0

    @property
    def schema(self) -> Schema:
        return TABLES[self.kind]

    def sample(self, column: int) -> list[Cell]:
        return [row.cells[column] for row in self.rows[:200] if row.cells[column] != ""]

    def is_numeric(self, column: int) -> bool:
        if not (cells := self.sample(column)):
            return any(index == column for _, index in self.uncalculated)
        return 2 * sum(looks_numeric(cell) or text_of(cell)[0].isdigit() for cell in cells) > len(cells)

    def filled(self) -> list[int]:
        return [
            index for index in range(len(self.headers)) if any(row.cells[index] != "" for row in self.rows)
        ]


def filled_rows(grid: Grid) -> list[Row]:
    numbered = zip(grid.numbers or count(1), grid.rows, strict=False)
    rows = [Row(number, cells) for number, cells in numbered if cells.count("") < len(cells)]
    if not rows:
        _refuse_rows_of_formulas(grid, 0, 1)
        raise InputError(f"{grid.name} is empty. Fill in the template, with a header and one row each.")
    return rows


def find_table(grid: Grid, kind: str, options: ReadOptions) -> Table:
    rows = filled_rows(grid)
    start, header = _find_header(rows[:_HEADER_WITHIN], kind)
    top = rows[max(start - 1, 0)]
    _refuse_rows_of_formulas(grid, top.number, max(2, top.filled - 1))
    body, merged = _with_merges_filled(rows[start:], grid)
    body, asides = _without_asides(body, header)
    if not body:
        raise InputError(f"{grid.name} has a header and no rows below it. Add at least one row.")
    split = bool(header and grid.delimiter)
    width = len(header) if split else max(len(header), *(len(row.cells) for row in body))
    if width * len(body) > 50_000_000:
        raise InputError(f"{grid.name} has {width:,} columns. Save only those that the plan needs.")
    table = make_table(grid, kind, _labels(header, width), body, options, headed=bool(header))
    if asides:
        table.notes.append(f"Left out as notes or repeated headers: {rows_text(asides)}.")
    if merged:
        table.notes.append(f"A merged cell counts for every cell that it covers, in {rows_text(merged)}.")
    return table


def _refuse_rows_of_formulas(grid: Grid, below: int, width: int) -> None:
    """Rows with `width` uncalculated formulas and nothing else would pass for empty ones."""
    formulas = Counter(row for (row, _), text in grid.uncalculated.items() if not _SUM.match(text))
    lost = [row for row, size in formulas.items() if row > below and size >= width]
    if lost := [row for row in lost if all(cell == "" for cell in grid.rows[row - 1])]:
        raise InputError(
            f"{grid.name}, {rows_text(lost)}: there are only formulas with no stored value. {RECALCULATE}"
        )


def _with_merges_filled(body: list[Row], grid: Grid) -> tuple[list[Row], list[int]]:
    """The rows, and the numbers of those that were filled. A row with no cell of its own stays out."""
    if not grid.merges:
        return body, []
    cells, filled = {row.number: list(row.cells) for row in body}, []
    in_use = {index for row in body for index, cell in enumerate(row.cells) if cell != ""}
    for rows, columns in grid.merges:
        if rows[0] not in cells or columns[0] >= len(cells[rows[0]]):
            continue
        value, formula = cells[rows[0]][columns[0]], grid.uncalculated.get((rows[0], columns[0]))
        # Text that runs across columns is a heading or a remark.
        across = [index for index in in_use if index in columns and not isinstance(value, str)]
        for number in filter(cells.__contains__, range(rows[0], min(rows[-1], body[-1].number) + 1)):
            for index in {columns[0], *across}:
                if formula:
                    grid.uncalculated[number, index] = formula
                elif cells[number][index] != value:
                    cells[number][index] = value
                    filled.append(number)
    return [Row(*each) for each in cells.items()], filled


def make_table(
    grid: Grid, kind: str, headers: list[str], body: list[Row], options: ReadOptions, *, headed: bool = True
) -> Table:
    """With the planner's edits, and without the rows that the planner left out."""
    width, edited = len(headers), {number for number, _ in options.edits}
    kept = [row for row in body if row.number not in options.skip_rows]
    rows = [_shaped(row, width, options, row.number in edited) for row in kept]
    overlong = {row.number for row in kept if grid.delimiter and any(row.cells[width:])} - edited
    table = Table(kind, grid.name, headers, rows, headed, grid.delimiter, overlong, list(grid.notes))
    table.bulk = grid.bulk
    table.uncalculated = {at: text for at, text in grid.uncalculated.items() if at not in options.edits}
    if left_out := [row.number for row in body if row.number in options.skip_rows]:
        table.notes.append(f"Left out as you asked: {rows_text(left_out)}.")
    if edited:
        table.notes.append(f"Mended here, and not in your file: {rows_text(list(edited))}.")
    return table


def _shaped(row: Row, width: int, options: ReadOptions, edited: bool) -> Row:
    if len(row.cells) == width and not edited:
        return row
    cells = (row.cells + [""] * width)[:width]
    return Row(row.number, [options.edits.get((row.number, index), cell) for index, cell in enumerate(cells)])


def _labels(header: list[str], width: int) -> list[str]:
    """Distinct names for the columns. One without a header goes by its letter."""
    names = [" ".join(name.split()) for name in header] + [""] * (width - len(header))
    times = Counter(names)
    letters = map(column_letter, range(width))
    return [
        (f"{name} [{letter}]" if times[name] > 1 else name) if name else f"[{letter}]"
        for name, letter in zip(names, letters, strict=True)
    ]


def _find_header(rows: list[Row], kind: str) -> tuple[int, list[str]]:
    """Where the data starts, and the header, which is empty if there is none."""
    texts = [[text_of(cell) for cell in row.cells] for row in rows]
    scores: list[int] = []
    for cells in texts:
        # Rows of figures end the search, so that a second table further down is not taken for the first.
        if max(scores, default=0) >= 3 and any(map(looks_numeric, cells)):
            break
        scores.append(_header_score(cells, kind))
    best = scores.index(max(scores))
    if scores[best] >= 2:
        for upper in (best, best - 1):
            if 0 <= upper < len(rows) - 1 and not any(map(looks_numeric, texts[upper] + texts[upper + 1])):
                pairs = zip_longest(texts[upper], texts[upper + 1], fillvalue="")
                merged = [" ".join(pair).strip() for pair in pairs]
                if "" in texts[upper] + texts[upper + 1] and _header_score(merged, kind) > scores[best]:
                    return upper + 2, merged
        if best + 1 < len(rows) and _holds_units(texts[best + 1]):
            pairs = zip_longest(texts[best], texts[best + 1], fillvalue="")
            return best + 2, [_with_unit(name, unit.strip("()[]"), kind) for name, unit in pairs]
        return best + 1, texts[best]
    return _unknown_header(texts, kind)


def _with_unit(name: str, unit: str, kind: str) -> str:
    """The header with the unit that stands below it, where that says how to read its figures."""
    both = f"{name} ({unit})"
    converted = time_unit(unit) or in_miles(unit) or length_unit(unit) != "km"
    fields = [(field_of(each, kind) or ("",))[0] for each in (name, both)]
    return both if unit_of(unit) or (converted and fields[0] in ("", fields[1])) else name


def _holds_units(cells: list[str]) -> bool:
    """A row such as "deg, deg, kg" under the header."""
    known = word_set(vocabulary.FILLERS, BESIDE_DURATION, "km, m, mph, kph, miles, text, year, month")
    given = [cell for cell in cells if cell]
    return not any(map(looks_numeric, given)) and all(
        cell[0] + cell[-1] in ("()", "[]") or known.issuperset(words_of(cell)) for cell in given
    )


def _header_score(cells: list[str], kind: str) -> int:
    if any(looks_numeric(cell) and _FRACTION.search(cell) and not is_period(cell) for cell in cells[:100]):
        return 0
    return len(
        {match[0] for cell in cells[:100] if not looks_numeric(cell) and (match := field_of(cell, kind))}
    )


def _unknown_header(texts: list[list[str]], kind: str) -> tuple[int, list[str]]:
    widths = [len(cells) - cells.count("") for cells in texts]
    usual = Counter(reversed(widths)).most_common(1)[0][0]
    first = next(index for index, width in enumerate(widths) if width >= min(usual, max(2, usual / 2)))
    cells, below = texts[first], texts[first + 1 : first + 20]
    # A table of routes may hold no number at all, but its first row recurs in part, as a header's does not.
    recurs = kind == "current" and any(
        a == b != "" for row in below for a, b in zip(cells, row, strict=False)
    )
    figures = any(map(looks_numeric, cells)) and not _heads_days(cells, below)
    return (first, []) if recurs or figures else (first + 1, cells)


def _heads_days(cells: list[str], below: list[list[str]]) -> bool:
    """Whether the row's only figures are dates, over columns that hold none."""
    columns = [index for index, cell in enumerate(cells) if looks_numeric(cell)]
    under = [row[index] for row in below for index in columns if index < len(row)]
    return all(_DAY.fullmatch(latin_digits(cells[index])) for index in columns) and not any(
        _DAY.fullmatch(latin_digits(cell)) for cell in under
    )


def _without_asides(rows: list[Row], header: list[str]) -> tuple[list[Row], list[int]]:
    last_full = next((row.number for row in reversed(rows) if row.filled > 1), math.inf)
    kept, asides, previous, apart = [], [], 0, False
    for row in rows:
        first = text_of(next(cell for cell in row.cells if cell != ""))
        # A lone word right under the table may be a retailer that lacks its figures.
        apart = row.number > last_full and (apart or row.number > previous + 1 or len(first.split()) > 3)
        remark = first[0] == "#" and first[1:2] in " #" and not any(map(looks_numeric, row.cells[1:]))
        if (
            row.cells == header
            or remark
            or (_RULE.fullmatch(first) and not any(map(looks_numeric, row.cells)))
            or (row.filled == 1 and (apart or _FOOTNOTE.match(first)))
        ):
            asides.append(row.number)
        else:
            kept.append(row)
        previous = row.number
    return kept, asides


def drop_totals(table: Table, places: list[int], amounts: list[int]) -> None:
    """Leave out rows that add up the others. A shop named Total has a place and is no sum, so it stays."""
    totals = []
    for index, row in enumerate(table.rows):
        placeless = bool(places) and all(
            row.cells[column] in ("", "-") or says_total(row.cells[column]) for column in places
        )
        if not placeless and index < len(table.rows) - 1:
            continue
        labelled = any(map(says_total, row.cells))
        unnamed = not any(isinstance(cell, str) and cell and not looks_numeric(cell) for cell in row.cells)
        if (labelled and (placeless or not places)) or (
            index == len(table.rows) - 1 >= 2
            and (labelled or (unnamed and placeless and row.cells[0] == ""))
            and any(_is_sum(table, column) for column in (amounts if placeless else places))
        ):
            totals.append(row.number)
    if totals:
        table.rows = [row for row in table.rows if row.number not in totals]
        table.notes.append(f"Left out as totals: {rows_text(totals)}.")


def says_total(cell: Cell) -> bool:
    if not isinstance(cell, str) or not cell or cell[0] in "-(0123456789":
        return False
    words = tuple(word for word in words_of(cell) if not word.isdigit())
    subjects = phrases(", ".join(each.sheet_words for each in TABLES.values())) | {(), ("kg",), ("all",)}
    return any(words[:size] in phrases(vocabulary.TOTALS) and words[size:] in subjects for size in (1, 2))


def _is_sum(table: Table, column: int) -> bool:
    try:
        *parts, last = (
            float(latin_digits(text_of(row.cells[column])).replace(",", ".") or 0) for row in table.rows
        )
    except ValueError:
        return False
    return last != 0 and math.isclose(sum(parts), last, rel_tol=1e-3)
