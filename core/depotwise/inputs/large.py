"""Tables too large to be read cell by cell: a matrix is read in bulk, and any other is refused early."""

from typing import Any

from depotwise.errors import InputError
from depotwise.inputs.files.delimited import read_delimited
from depotwise.inputs.files.geojson import is_geojson
from depotwise.inputs.files.grid import Grid
from depotwise.inputs.files.kml import is_kml
from depotwise.inputs.files.source import MAX_FILE_MB, Source, Upload, check_file_size, is_file, opened
from depotwise.inputs.files.workbook import SAMPLED_ROWS, Workbook, is_workbook, open_file
from depotwise.inputs.findings import TableError
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.shapes.repeats import ADD, may_be_lines
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.layout import find_table
from depotwise.inputs.tables.mapping import map_columns
from depotwise.inputs.tables.sheets import open_grid
from depotwise.model.problem import LIMITS, MAX_RETAILERS
from depotwise.model.schema import PLACE

BULK_FROM_BYTES = 2**20
BULK_FROM_CELLS = 200_000


def open_any_size(source: "Source | Workbook", kind: str, options: ReadOptions) -> Grid:
    if kind == "matrix" and (grid := _large_matrix(source, options)):
        return grid
    source = open_file(source) if is_file(source) else source
    _refuse_too_many(source, kind, options)
    return open_grid(source, kind, options)


def _large_matrix(source: Any, options: ReadOptions) -> Grid | None:
    """A grid with most of its rows in `bulk`, or None where the ordinary way is to be taken."""
    if not is_file(source):
        return _large_frame(source, options) if getattr(source, "ndim", 0) == 2 else None
    with opened(source) as file:
        # A pipe can be read only once.
        if not file.seekable() or is_workbook(file.read(8)) or (size := file.seek(0, 2)) < BULK_FROM_BYTES:
            return None
    check_file_size(source, size, "matrix")
    from depotwise.inputs.tables.bulk import Irregular, sieve_text

    try:
        return sieve_text(source, options)
    except Irregular:
        if size > MAX_FILE_MB * 2**20:
            raise
        return None


def _large_frame(frame: Any, options: ReadOptions) -> Grid | None:
    if frame.size < BULK_FROM_CELLS or not hasattr(frame, "iloc"):
        return None
    from depotwise.inputs.tables.bulk import HEAD_ROWS, sieve_frame

    if len(frame) == frame.shape[1] and set(map(str, frame.index)) == set(map(str, frame.columns)):
        frame = frame.rename(columns=str).rename_axis(frame.index.name or "id")
    frame = frame.copy()  # In one block, or pandas warns of its thousands of columns.
    head = open_grid(
        frame.head(min(HEAD_ROWS, max(10, BULK_FROM_CELLS // 4 // frame.shape[1]))), "matrix", options
    )
    if len(head.rows[-1]) > frame.shape[1]:
        frame = frame.reset_index(allow_duplicates=True)
    return sieve_frame(head, frame, options)


def _refuse_too_many(source: object, kind: str, options: ReadOptions) -> None:
    """Refuse a long table whose first rows alone are too many. Rows for one retailer count once."""
    if kind not in LIMITS or options.day or options.repeats == "add":
        return
    try:
        if not (grid := _first_rows(source, kind, options)):
            return
        table = find_table(grid, kind, options)
        cells = Cells(table, map_columns(table, options), options)
    except InputError:
        return  # What else is wrong with the table is for the ordinary reader to say.
    records, places = len(cells), cells.columns.of(*PLACE, "address")
    if kind == "retailers":
        if not places:
            return  # It may be a table of demand, whose ids number its lines.
        keys = cells.columns.of("id") or cells.columns.of("name") + places
        records = len(set(zip(*map(cells.column, keys), strict=True)))
    if records > MAX_RETAILERS:
        most, what = LIMITS[kind]
        raise TableError(
            kind,
            f"{table.name} has over {MAX_RETAILERS:,} {what}, and Depotwise takes at most {most:,}. "
            "Remove or merge some.",
            [ADD] * (kind == "retailers" and not options.repeats and may_be_lines(cells)),
        )


def _first_rows(source: Any, kind: str, options: ReadOptions) -> Grid | None:
    if isinstance(source, Workbook):
        return open_grid(source.sample, kind, options) if source.sample else None
    if isinstance(source, Upload):
        long = max(source.data.count(b"\n"), source.data.count(b"\r")) > 2 * SAMPLED_ROWS
        long = long and not (is_geojson(source) or is_kml(source))
        return read_delimited(source, kind, options.encoding, SAMPLED_ROWS) if long else None
    long = hasattr(source, "iloc") and len(source) > 2 * SAMPLED_ROWS
    return open_grid(source.head(SAMPLED_ROWS), kind, options) if long else None
