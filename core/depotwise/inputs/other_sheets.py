"""The tables that come with the retailers in their workbook. A sheet counts only if its ids fit theirs."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace

from depotwise.errors import InputError, name_some
from depotwise.inputs.fields.words import mentions
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.files.source import Source, is_file
from depotwise.inputs.files.workbook import Workbook, open_file
from depotwise.inputs.findings import Choice, Note, Question, TableError
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.reader import open_table
from depotwise.inputs.shapes.demand_table import Known, as_demand, known_in, lacks_demand, retailers_among
from depotwise.inputs.shapes.repeats import fewest_retailers
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.reading import Reading
from depotwise.inputs.tables.sheets import fits, is_filled, kinds_named, sheets_of
from depotwise.model import words
from depotwise.model.case import Case
from depotwise.model.schema import KINDS

_ID_FIELDS = {"current": "retailer", "matrix": "from"}
_TITLES = {"current": "today's routes", "matrix": "the distances"}


@dataclass
class OtherSheets:
    """`found` has each table's sheet, or None where it has yet to be asked for."""

    book: Workbook | None = None
    found: dict[str, str | None] = field(default_factory=dict)
    misfits: dict[str, Note] = field(default_factory=dict)  # Why each of these sheets does not count.

    def take(self, kind: str, names: list[str]) -> None:
        if names:
            self.found[kind] = names[0] if len(names) == 1 else None

    def options_for(self, kind: str, given: ReadOptions) -> ReadOptions:
        return replace(given, sheet=given.sheet or self.found.get(kind))

    def remarks(self, readings: Iterable[Reading]) -> tuple[list[str], list[str]]:
        """Notes and warnings that name every sheet that was not read."""
        if (book := self.book) is None:
            return [], []
        read = {reading.name for reading in readings}
        unused = [name for name in book.names if book.grid(name).name not in read and is_filled(book, name)]
        misfits = [self.misfits[name] for name in unused if name in self.misfits]
        notes: list[str] = [each for each in misfits if not each.choices]
        warnings: list[str] = [each for each in misfits if each.choices]
        if others := [name for name in unused if name not in self.misfits]:
            these = "this sheet was" if len(others) == 1 else "these sheets were"
            notes.append(f"{book.name}: {these} not used: {name_some(others, 30)}.")
        return notes, warnings

    def noted_in(self, case: Case, readings: Iterable[Reading]) -> Case:
        notes, warnings = self.remarks(readings)
        return replace(case, notes=(*case.notes, *notes), warnings=(*case.warnings, *warnings))


def find_other_sheets(
    book: object, places: Cells | None, options: Mapping[str, ReadOptions], given: Container[str] = ()
) -> OtherSheets:
    """`places` are the retailers, unless they cannot be opened yet. The `given` tables are not looked for."""
    if not isinstance(book, Workbook) or len(book.all_names) == 1 or places is None:
        return OtherSheets()
    sheets, known = OtherSheets(book), known_in(places)
    told = {kind: each.sheet for kind, each in options.items() if each.sheet and kind != "retailers"}
    sheets.found |= {kind: sheet for kind, sheet in told.items() if kind not in given}
    free = [name for name in book.names if book.grid(name).name != places.table.name]
    wanted = lacks_demand(places) and places.options.demand_each is None
    if wanted and "demand" not in given and "demand" not in told:
        best = _demand_sheets(book, [name for name in free if name not in told.values()], known)
        sheets.take("demand", best)
    free = [name for name in free if name != sheets.found.get("demand")]
    for kind in (kind for kind in KINDS[1:] if kind not in given and kind not in told):
        names = [name for name in sheets_of(book, kind) if name in free]
        if kind in _ID_FIELDS:
            misfits = {name: why for name in names if (why := _misfit(book, name, kind, places))}
            sheets.misfits |= misfits
            names = [name for name in names if name not in misfits]
        sheets.take(kind, names)
    return sheets


def open_demand(source: "Source | Workbook", options: ReadOptions, known: Known) -> Cells:
    """The table that holds the demand of the `known` retailers."""
    opened = open_file(source) if is_file(source) else source
    if isinstance(opened, Workbook) and options.sheet is None and len(opened.names) > 1:
        names = _demand_sheets(opened, opened.names, known)
        names = names or [name for name in opened.names if is_filled(opened, name)]
        if len(names) > 1:
            text = f"{opened.name}: which sheet holds the demand, {' or '.join(names)}?"
            raise Question("demand", text, [Choice(name, "sheet", name) for name in names])
        options = replace(options, sheet=next(iter(names), None))
    try:
        return as_demand(open_table(opened, "retailers", options), known)
    except TableError as error:
        error.table = "demand"
        raise


def _demand_sheets(book: Workbook, names: list[str], known: Known) -> list[str]:
    ranks = {name: rank for name in names if (rank := _rank_as_demand(book, name, known))}
    return [name for name, rank in ranks.items() if rank == max(ranks.values())]


def _rank_as_demand(book: Workbook, name: str, known: Known) -> int:
    """0 for a sheet that cannot hold these retailers' demand."""
    named = mentions(name, f"{words.DEMAND}, {words.AMOUNT}")
    others = ("depots", "vehicles", "current", "matrix")
    if not named and set(kinds_named(name)) & set(others):
        return 0
    try:
        cells = open_demand(book, ReadOptions(sheet=name), known)
    except InputError:
        return 0
    ids, headers = set(cells.texts("id")) - {""}, " ".join(cells.table.headers)
    if not ids or 2 * len(retailers_among(ids, known)) < min(len(ids), len(known)):
        return 0
    if not named and (
        mentions(headers, words.CAPACITY) or any(fits(book.grid(name), kind, True) for kind in others[2:])
    ):
        return 0
    headed = not lacks_demand(cells)
    return 1 + named + 2 * headed if named or headed or cells.has("demand") else 0


def _misfit(book: Workbook, name: str, kind: str, places: Cells) -> Note | None:
    """One retailer's id will do, but for distances on a sheet whose name says nothing."""
    named = kind in kinds_named(name)
    try:
        cells = open_table(book, kind, ReadOptions(sheet=name))
    except InputError:
        # Its own error will say more, unless it is a template that was never filled in.
        blank = len(book.grid(name).rows) < 2
        return Note(f"{book.name}: sheet {name} was not used, since it has no rows.", kind) if blank else None
    columns = cells.columns.of(_ID_FIELDS[kind], "to") or cells.table.filled()
    ids = {text_of(cell) for column in columns for cell in set(cells.column(column))}
    found, retailers = len(retailers_among(ids, known_in(places))), fewest_retailers(places)
    if found and (named or kind != "matrix" or found >= 0.9 * retailers):
        return None
    why = (
        f"it has only {found:,} of the {retailers:,} retailers" if found else "none of its ids is a retailer"
    )
    text = f"{book.name}: sheet {name} was not used as {_TITLES[kind]}, since {why}."
    return Note(text, kind, (), *[Choice("Read it all the same", "sheet", name)] * bool(found or named))
