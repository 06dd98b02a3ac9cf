"""Reads a large matrix by setting its plain rows aside as arrays.

The first rows show the layout. They stay in the grid, with every later row that is not just ids and
distances, so that the ordinary reader makes all the notes, questions and faults.
"""

import csv
import io
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from depotwise.errors import InputError
from depotwise.inputs.fields.durations import SECONDS_IN, time_unit
from depotwise.inputs.fields.figures import UNREAD, read_figures
from depotwise.inputs.fields.numbers import parse_number
from depotwise.inputs.files.delimited import grid_of, split_rows
from depotwise.inputs.files.grid import Cell, Grid, clean, text_of, to_cell
from depotwise.inputs.files.legs import Block, Legs
from depotwise.inputs.files.source import MAX_MATRIX_POINTS, Upload, matrix_limit
from depotwise.inputs.files.streaming import TextStream
from depotwise.inputs.findings import quoted
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.dispensable import read_dispensable
from depotwise.inputs.tables.layout import find_table, says_total
from depotwise.inputs.tables.mapping import Columns, map_columns
from depotwise.inputs.tables.square import distance_columns, find_square
from depotwise.model.fuzzy import Floats

HEAD_ROWS = 300
HEAD_CHARACTERS = 100_000
_LEAST_HEAD_ROWS = 12
_MOST_ODD_CELLS = 1_000_000


class Irregular(InputError):
    """The file cannot be read in pieces. One that is small enough may still be read whole."""


def sieve_text(source: str | Path | Upload, options: ReadOptions) -> Grid:
    stream = TextStream(source, "matrix", options.encoding)
    pieces = stream.pieces()
    try:
        head, rest = _split_head(pieces)
        grid = grid_of(stream.name, head, stream.notes)
        sieve, number = _Sieve(grid, options), len(grid.rows) + 1
        # Until the columns are settled, the first rows are enough to ask about them.
        for piece in () if sieve.columns.questions else filter(None, chain([rest], pieces)):
            lines = piece.count("\n")
            (sieve.take_square if sieve.columns.history else sieve.take_long)(piece, number, lines)
            number += lines
            if len(sieve.legs.codes) > MAX_MATRIX_POINTS:
                raise Irregular(f"{grid.name} has too many points. {matrix_limit()}")
    except UnicodeError:
        raise Irregular(
            f"{stream.name} starts as {stream.encoding} text, but does not go on so. "
            "Choose its encoding, or save it as CSV UTF-8."
        ) from None
    return grid


def sieve_frame(head: Grid, frame: Any, options: ReadOptions) -> Grid | None:
    """`head` is the grid of the first rows, and `frame` has all rows in the same columns."""
    sieve = _Sieve(head, options)
    if sieve.columns.questions or options.edits or options.skip_rows:
        return None
    rest = frame.iloc[len(head.rows) - 1 :]
    timed = sieve.columns.of("minutes")
    if any(each.kind not in "iuf" for each in rest.dtypes.iloc[sieve.figure_columns + timed]):
        return None
    km, minutes = (
        rest.iloc[:, each].to_numpy(float, na_value=np.nan) for each in (sieve.figure_columns, timed)
    )
    ends = [rest.iloc[:, column].factorize(use_na_sentinel=False) for column in sieve.id_columns]
    names = [[text_of(to_cell(name)) for name in distinct] for _, distinct in ends]
    if any((each < 0).any() or np.isinf(each).any() for each in (km, minutes)) or not all(
        map(_is_id, chain(*names))
    ):
        return None
    codes = [sieve.legs.coded(each)[indexes, None] for each, (indexes, _) in zip(names, ends, strict=True)]
    rows = np.arange(len(head.rows) + 1, len(frame) + 2, dtype=np.int32)[:, None]
    sieve.add(codes[0], codes[1] if codes[1:] else sieve.destinations, km, rows, minutes if timed else None)
    return head


def _split_head(pieces: Iterator[str]) -> tuple[str, str]:
    text, end = next(pieces, ""), 0
    for line in range(HEAD_ROWS):
        if end == len(text):
            text += next(pieces, "")
        if end == len(text) or (end > HEAD_CHARACTERS and line >= _LEAST_HEAD_ROWS):
            break
        end = text.index("\n", end) + 1
    return text[:end], text[end:]


@lru_cache(maxsize=2**14)
def _is_id(text: str) -> bool:
    return bool(text) and not says_total(text) and not text.startswith(("# ", "##"))


class _Sieve:
    """Adds the rows after the first ones to the grid: to its `bulk` if they are plain, else as cells."""

    def __init__(self, grid: Grid, options: ReadOptions) -> None:
        self.grid, self.legs, self._odd_cells = grid, Legs(), 0
        grid.bulk, grid.numbers = self.legs, list(range(1, len(grid.rows) + 1))
        self._named = sorted(options.skip_rows | {number for number, _ in options.edits})
        if square := find_square(grid, options):
            table, self.columns = square, Columns({"from": 0}, distance_columns(square))
            edge = table.id_column
            self.id_columns = [edge]
            self.figure_columns = [index - (index <= edge) for index in self.columns.history]
            self.destinations = self.legs.coded(table.headers[index] for index in self.columns.history)
        else:
            table = find_table(grid, "matrix", options)
            self.columns = map_columns(table, options)
            self.id_columns, self.figure_columns = self.columns.of("from", "to"), self.columns.of("km")
        self._width = len(table.headers)
        self._line_width = len(grid.rows[-1]) or self._width
        if not self.columns.questions:
            self._learn_numbers(Cells(table, self.columns, options))

    def _learn_numbers(self, cells: Cells) -> None:
        columns = self.columns.history or self.columns.of("km")
        texts = [row.cells[column] for row in cells.table.rows for column in columns]
        parsed = list(map(parse_number, texts))
        self._unit = next((number.unit for number in parsed if number and number.unit), "")
        self._factor = cells.km_factor(columns[0], self._unit)
        marks = {number.mark for number in parsed if number} - {""}
        self._mark = cells.decimal_mark(columns) or (marks.pop() if len(marks) == 1 else "")
        if cells.has("minutes"):
            read_dispensable(cells, cells.table.schema.columns["minutes"])
        self._time_unit = time_unit(cells.header("minutes")) or "minutes"
        self._time_mark = cells.decimal_mark(self.columns.of("minutes")) or self._mark

    def add(
        self, origins: Any, destinations: Any, km: Floats, rows: Any, times: Floats | None = None
    ) -> None:
        """`km` and `times` are in the file's units."""
        if times is not None and self._time_unit != "minutes":
            times = times * SECONDS_IN[self._time_unit] / 60
        self.legs.add(
            Block(origins, destinations, km if self._factor == 1 else km * self._factor, rows, times)
        )

    def take_square(self, piece: str, first: int, lines: int) -> None:
        (edge,), wanted = self.id_columns, np.array(self.figure_columns, int)
        origins, rows, figures = [], [], []
        for number, cells in enumerate(self._rows(piece, first, lines), first):
            cells += [""] * (self._width - len(cells))
            km = read_figures(pa.array(cells, pa.string()).take(wanted), self._mark, self._unit)
            origin, overlong = clean(cells[edge]), any(cells[self._width :])
            if overlong or UNREAD in km or not _is_id(origin) or np.isnan(km).all() or number in self._named:
                self._keep(number, cells)
            else:
                origins.append(origin)
                rows.append(number)
                figures.append(km)
        if rows:
            self.add(self.legs.coded(origins)[:, None], self.destinations, np.array(figures), np.c_[rows])

    def take_long(self, piece: str, first: int, lines: int) -> None:
        columns = self._columns(piece, first, lines)
        km = read_figures(columns[self.figure_columns[0]], self._mark, self._unit)
        rows = np.arange(first, first + lines, dtype=np.int32)
        plain = (km != UNREAD) & ~np.isin(rows, self._named)
        times = None
        for column in self.columns.of("minutes"):
            times = read_figures(columns[column], self._time_mark, self._time_unit)
            plain &= times != UNREAD
        for extra in columns[self._width :]:
            plain &= pc.binary_length(extra).to_numpy() == 0
        ends = [columns[column].dictionary_encode() for column in self.id_columns]
        names = [np.array([clean(text) for text in end.dictionary.to_pylist()], object) for end in ends]
        for end, ids in zip(ends, names, strict=True):
            plain &= np.array([_is_id(name) for name in ids])[end.indices.to_numpy()]
        codes = []
        for end, ids in zip(ends, names, strict=True):
            indexes = end.indices.to_numpy()[plain]
            used = np.bincount(indexes, minlength=len(ids)) > 0
            codes.append(self.legs.coded(ids[used])[(np.cumsum(used) - 1)[indexes]])
        self.add(codes[0], codes[1], km[plain], rows[plain], None if times is None else times[plain])
        odd = np.flatnonzero(~plain)
        for index, *cells in zip(odd, *(column.take(odd).to_pylist() for column in columns), strict=True):
            self._keep(first + int(index), cells)

    def _columns(self, piece: str, first: int, lines: int) -> list[pa.Array]:
        """Arrow splits a regular piece. Rows of uneven length and quotes after spaces are left to Python."""
        delimiter, width = self.grid.delimiter or ",", max(self._width, self._line_width)
        if delimiter.isascii() and delimiter != " " and f'{delimiter} "' not in piece:
            names = list(map(str, range(width)))
            try:
                table = arrow_csv.read_csv(
                    io.BytesIO(piece.encode()),
                    arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=2**26),
                    arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
                    arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
                )
                if len(table) == lines:
                    return [column.combine_chunks() for column in table.columns]
            except pa.ArrowInvalid:
                pass
        rows = self._rows(piece, first, lines)
        width = min(max(width, *map(len, rows)), width + 20)
        return [
            pa.array([row[at] if at < len(row) else "" for row in rows], pa.string()) for at in range(width)
        ]

    def _rows(self, piece: str, first: int, lines: int) -> list[list[str]]:
        try:
            rows = list(split_rows(piece, self.grid.delimiter or ","))
        except csv.Error:
            rows = []
        if len(rows) != lines:
            line = piece.count("\n", 0, max(piece.find('"'), 0))
            uneven = (at for at, text in enumerate(piece.split("\n")) if text.count('"') % 2)
            raise Irregular(
                f'{self.grid.name}, row {first + next(uneven, line)}: a quotation mark (") is not closed '
                "on its line. Close it or remove it."
            )
        return rows

    def _keep(self, number: int, cells: list[str]) -> None:
        if not any(cells):
            return
        row: list[Cell] = [clean(cell) for cell in cells]
        self.grid.rows.append(row)
        self.grid.numbers.append(number)
        self._odd_cells += len(row)
        if self._odd_cells > _MOST_ODD_CELLS:
            texts = pa.array([cells[column] for column in self.figure_columns], pa.string())
            unread = texts.filter(read_figures(texts, self._mark, self._unit) == UNREAD).to_pylist()
            raise Irregular(
                f"{self.grid.name} has too many bad rows to list, such as row {number}"
                f"{f' with {quoted(unread[0])}' if unread else ''}. Give ids and distances of 0 or more only."
            )
