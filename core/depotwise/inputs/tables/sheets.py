"""Opens any source as a grid, and finds each table's sheet in a workbook."""

from dataclasses import replace
from typing import Any

from depotwise.errors import InputError, name_some
from depotwise.inputs.fields.words import mentions
from depotwise.inputs.files.delimited import read_delimited
from depotwise.inputs.files.features import LAYER
from depotwise.inputs.files.geojson import is_geojson, read_geojson
from depotwise.inputs.files.grid import Cell, Grid, text_of, to_cell
from depotwise.inputs.files.kml import is_kml, read_kml
from depotwise.inputs.files.source import Source, Upload, is_file
from depotwise.inputs.files.workbook import Workbook, open_file
from depotwise.inputs.findings import Choice, Question, quoted
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.tables.layout import find_table
from depotwise.inputs.tables.mapping import Columns, map_columns
from depotwise.inputs.tables.square import find_square
from depotwise.model.schema import PLACE, TABLES, TRIANGLE


def open_grid(source: "Source | Workbook", kind: str, options: ReadOptions) -> Grid:
    opened = open_file(source) if is_file(source) else source
    if isinstance(opened, Workbook):
        return opened.grid(_sheet_for(opened, kind, options.sheet))
    if isinstance(opened, Upload):
        read = read_geojson if is_geojson(opened) else read_kml if is_kml(opened) else read_delimited
        grid = read(opened, kind, options.encoding)
        return _depot_layers(grid) if kind == "depots" and read is read_kml else grid
    return _from_frame(opened, kind)


def _depot_layers(grid: Grid) -> Grid:
    """One map often holds the retailers too. Their rows are blanked, so that none is renumbered."""
    header, *rows = grid.rows
    layers = [text_of(row[header.index(LAYER)]) for row in rows] if LAYER in header else []
    others = [name for name in dict.fromkeys(layers) if "depots" not in kinds_named(name)]
    if not 0 < len(others) < len(set(layers)):
        return grid
    kept = [[] if layer in others else row for layer, row in zip(layers, rows, strict=True)]
    note = f"These layers are not named as depots, and were not used: {name_some(others)}."
    return replace(grid, rows=[header, *kept], notes=[*grid.notes, note])


def _from_frame(frame: Any, kind: str) -> Grid:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"The {kind} are given as a {type(frame).__name__}. Give a path or a DataFrame.")
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index) or _is_square(frame, kind):
        named = frame.index.nlevels > 1 or frame.index.name or "id" in frame.columns
        frame = (frame if named else frame.rename_axis("id")).reset_index(allow_duplicates=True)
    values = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    header: list[Cell] = [text_of(to_cell(name)) for name in frame.columns]
    if isinstance(frame.columns, pd.RangeIndex):
        header = []
    return Grid(f"The {kind} table", [header, *([to_cell(value) for value in row] for row in values)])


def _is_square(frame: Any, kind: str) -> bool:
    return kind == "matrix" and set(map(str, frame.index)) == set(map(str, frame.columns))


def _sheet_for(book: Workbook, kind: str, asked: str | None) -> str:
    if asked is not None:
        for name in book.all_names:
            if name.strip().casefold() == asked.strip().casefold():
                return name
        if asked.isdecimal() and 1 <= int(asked) <= len(book.names):
            return book.names[int(asked) - 1]
        raise InputError(
            f"{book.name} has no sheet {quoted(asked)}. Use one of {name_some(book.all_names, 30)}."
        )
    filled = [name for name in book.names if is_filled(book, name)]
    if not filled:
        raise InputError(f"{book.name} is empty. Fill in the template, with a header and one row each.")
    found = filled if len(filled) == 1 else sheets_of(book, kind) or filled
    if len(found) > 1:
        choices = [Choice(name, "sheet", name) for name in found]
        raise Question(
            kind, f"{book.name}: which sheet holds the {kind} table, {' or '.join(found)}?", choices
        )
    return found[0]


def is_filled(book: Workbook, sheet: str) -> bool:
    return any(cell != "" for row in book.grid(sheet).rows for cell in row)


def sheets_of(book: Workbook, kind: str) -> list[str]:
    """The sheets that may hold this table: by name and content, else by content, else by name."""
    named = [name for name in book.names if kind in kinds_named(name) and book.grid(name).rows]
    unnamed = [name for name in book.names if not kinds_named(name)]
    for names, strict in ((named, False), (unnamed, True)):
        if fitting := [name for name in names if fits(book.grid(name), kind, strict)]:
            # Orders may have addresses, where the list of retailers has their coordinates.
            if kind == "retailers" and not any(_columns(book, name).of(*PLACE) for name in fitting):
                return [
                    name for name in _places_alone(book, named) if _columns(book, name).of(*PLACE)
                ] or fitting
            return fitting
    if kind == "retailers":
        sites = [name for name in book.names if mentions(name, "sites, standorte")]
        for names in (named, unnamed, sites):
            if places := _places_alone(book, names):
                return places
    return [name for name in named if kinds_named(name) == [kind]]


def kinds_named(sheet: str) -> list[str]:
    return [kind for kind, schema in TABLES.items() if mentions(sheet, schema.sheet_words)]


def _places_alone(book: Workbook, names: list[str]) -> list[str]:
    """The sheets that lack only the demand, which may be on another, and are not plainly the depots."""
    return [
        name
        for name in names
        if _columns(book, name).missing == ["demand"]
        and ("retailers" in kinds_named(name) or not fits(book.grid(name), "depots", True))
    ]


def _columns(book: Workbook, sheet: str) -> Columns:
    """As they would be for the retailers."""
    try:
        return map_columns(find_table(book.grid(sheet), "retailers", ReadOptions()), ReadOptions())
    except InputError:
        return Columns()


def fits(grid: Grid, kind: str, strict: bool) -> bool:
    """A sheet whose name says nothing must have headers that suit this table and no other."""
    try:
        if kind == "matrix" and find_square(grid, ReadOptions()):
            return True
        table = find_table(grid, kind, ReadOptions())
    except InputError:
        return False
    columns = map_columns(table, ReadOptions())
    complete = not columns.missing
    if not (strict and complete):
        return complete
    if kind == "depots":
        return (
            table.headed and bool(columns.of("capacity", "fixed_cost")) and not fits(grid, "retailers", True)
        )
    if kind == "vehicles":
        # A column of kilos alone could be anything's.
        telling = f"{table.schema.columns['capacity'].words}, {table.schema.sheet_words}, load, carga"
        of_vehicles = len(columns.of(*table.schema.quantities)) > 1 or any(
            mentions(header, telling) for header in table.headers
        )
        return table.headed and of_vehicles and not fits(grid, "depots", False)
    if kind == "retailers":
        return table.headed or bool(columns.of(*TRIANGLE, "demand"))
    return table.headed and not fits(grid, "retailers", True)
