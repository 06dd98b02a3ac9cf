"""Places without demand, demand without places, and the two joined."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

from depotwise.errors import name_some
from depotwise.inputs.fields.ids import resolver
from depotwise.inputs.fields.words import mentions
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.findings import MOST_CHOICES, Choice, Note, Question, TableError, count, rows_text
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.shapes.repeats import spare_columns
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.layout import Table
from depotwise.inputs.tables.mapping import Columns
from depotwise.inputs.tables.positions import DEMANDS
from depotwise.inputs.tables.reading import Reading
from depotwise.model import words
from depotwise.model.schema import DEMAND_FORMS, PLACE, TABLES, TRIANGLE, Schema

Known = Sequence[tuple[str, str]]  # The id and the name of each retailer.

DEMAND_FIELDS = tuple(name for form in DEMAND_FORMS for name in form)
NOT_OF_DEMAND = (*PLACE, "address", "name", "route", "stop", "depot", "vehicle", "shift")
_ELSEWHERE = (
    Choice("One unit a stop", "demand_each", "1"),
    Choice("Give the demand's own table", "demand", "FILE", placeholder=True),
)


@dataclass
class DemandTable(Table):
    """It has the retailers' columns without their places, and `known` are the retailers that it is about."""

    known: Known = ()

    @property
    def schema(self) -> Schema:
        return TABLES["retailers"]


def lacks_demand(places: Cells) -> bool:
    return "demand" in places.columns.missing


def settle_places(places: Cells) -> None:
    """Where the demand comes from elsewhere the file's own is not read. Where there is none, offer both."""
    columns, options = places.columns, places.options
    if options.demand_apart or options.demand_each is not None:
        _forget(columns, DEMAND_FIELDS)
    elif columns.missing == ["demand"]:
        asked = columns.questions.pop()
        text = f"{asked} If it has places only, give the demand as a table of its own, or the same for each."
        columns.questions.append(Question(asked.table, text, asked.choices[: MOST_CHOICES - 2] + _ELSEWHERE))
    if options.demand_apart:
        columns.drop("date")
        if not columns.of("id", "name") and "id" not in options.columns:
            columns.fields |= _unknown_labels(places)


def _unknown_labels(places: Cells) -> dict[str, int]:
    """The first column that tells all rows apart is what another table will name them by."""
    distinct = [each for each in spare_columns(places) if len(set(places.column(each)) - {""}) == len(places)]
    worded = [each for each in distinct[1:] if not places.table.is_numeric(each)]
    return dict(zip(("id", "name"), distinct[:1] + worded, strict=False))


def _forget(columns: Columns, fields: Sequence[str]) -> None:
    columns.drop(*fields)
    if "history" in fields:
        columns.history, columns.notes = [], []
    columns.questions = [each for each in columns.questions if _field_asked(each) not in fields]


def _field_asked(question: Question) -> str:
    return question.choices[0].value.partition("=")[0] if question.choices else ""


def known_in(places: Cells) -> Known:
    ids, names = places.texts("id"), places.texts("name")
    if not places.has("id") and not places.has("name"):
        labels = [list(map(text_of, places.column(each))) for each in _unknown_labels(places).values()]
        ids, names = [*labels, ids, names][:2]
    if not any(ids) and all(names) and len(set(names)) == len(names):
        ids = names
    return [(each or f"R{row}", name) for row, (each, name) in enumerate(zip(ids, names, strict=True), 1)]


def retailers_among(texts: Iterable[str], known: Known) -> set[str]:
    return set(map(resolver(known), set(texts) - {""})) & {each for each, _ in known}


def for_demand(own: ReadOptions, retailers: ReadOptions) -> ReadOptions:
    """What was said of the retailers' demand holds for the table that has it."""
    known = TABLES["retailers"].columns
    columns = {
        name: header
        for name, header in retailers.columns.items()
        if name in (*DEMAND_FIELDS, "date") or (not header and name in known and known[name].dispensable)
    }
    return replace(
        own,
        columns={**columns, **own.columns},
        spread=retailers.spread if own.spread is None else own.spread,
        repeats=own.repeats or retailers.repeats,
        day=own.day or retailers.day,
        skip_bad_rows=own.skip_bad_rows or retailers.skip_bad_rows,
        demand_each=None,
    )


def for_places(options: ReadOptions) -> ReadOptions:
    kept = {name: header for name, header in options.columns.items() if name not in (*DEMAND_FIELDS, "date")}
    return replace(options, columns=kept, demand_apart=True, spread=None, day=None)


def as_demand(opened: Cells, known: Known) -> Cells:
    """A table that was opened as the retailers', as their demand."""
    table = DemandTable(**{**vars(opened.table), "kind": "demand"}, known=known)
    cells, columns = Cells(table, opened.columns, opened.options), opened.columns
    unmapped = lacks_demand(cells)
    _forget(columns, [*(name for name in NOT_OF_DEMAND if name != "name"), *["demand"] * unmapped])
    if "id" not in opened.options.columns and (key := _key_column(cells, known)) is not None:
        columns.fields = {name: each for name, each in columns.fields.items() if each != key} | {"id": key}
    columns.drop("name")
    if not cells.has("id"):
        _ask(cells, "id", "the retailer's id or name", spare_columns(cells))
    elif unmapped:
        figures = [column for column in spare_columns(cells) if table.is_numeric(column)]
        if len(figures) == 1 or (not table.headed and len(figures) in DEMANDS):
            columns.fields |= dict(zip(DEMANDS[len(figures)], figures, strict=True))
        else:
            _ask(cells, "demand", "the demand", figures)
    for question in columns.questions:
        question.table = "demand"
    return cells


def _key_column(cells: Cells, known: Known) -> int | None:
    """The column that names the retailers. Line numbers may fit their ids by chance, so its header counts."""
    table, labels, ranks = cells.table, cells.columns.of("id", "name"), {}
    spare = spare_columns(cells)
    for column in labels + spare:
        texts = set(map(text_of, cells.column(column))) - {""}
        of_retailers = mentions(table.headers[column], words.RETAILER)
        worded = not table.is_numeric(column)
        if not (column in labels or of_retailers or worded or column == spare[0]):
            continue
        if found := len(retailers_among(texts, known)):
            most = 2 * found >= min(len(texts), len(known))
            ranks[column] = most, of_retailers, found, worded, column in labels
    return max(ranks, key=ranks.__getitem__, default=next(iter(labels), None))


def _ask(cells: Cells, field: str, meaning: str, columns: list[int]) -> None:
    table = cells.table
    headers = [table.headers[column] for column in columns]
    choices = [Choice(header, "column", f"{field}={header}") for header in headers]
    any_header = Choice("Name the column", "column", f"{field}=HEADER", placeholder=True)
    text = f"{table.name}: which column is {meaning}? Its columns are {name_some(table.headers, 20)}."
    cells.columns.questions.append(Question("demand", text, choices or [any_header]))


def joined(places: Reading, demand: Reading) -> Reading:
    """The retailers that have both. Every row of either table that finds no partner is named."""
    ids = places.values["id"]
    resolve = resolver(zip(ids, places.values.get("name") or [""] * len(ids), strict=True))
    found = {resolve(text): index for index, text in enumerate(demand.values["id"])}
    if not found.keys() & set(ids):
        raise TableError(
            "demand",
            f"{demand.name} names no retailer of {places.name}, only {name_some(demand.values['id'])}. "
            f"Use the retailers' ids or names, such as {ids[0]}.",
        )
    each, notes, warnings = places.shape.demand_each, [], []
    if lacking := [index for index, name in enumerate(ids) if name not in found]:
        who = f"{_listed(places, lacking)}: {demand.name} has no demand for {count(len(lacking), 'retailer')}"
        if each is not None:
            notes.append(f"{who}. Each is given {each:g}.")
        elif demand.shape.day:
            notes.append(f"{who} on {demand.shape.day}. Left out.")
        else:
            text = f"{who}. Left out of the plan. To have one visited, give it a demand."
            warnings.append(Note(text, "retailers"))
    depots = {label for depot in places.shape.depots for label in (depot.id, depot.name)}
    idle = {name for name in depots & found.keys() if not demand.values["high"][found[name]]}
    placed = {*ids, *idle}
    if strangers := [index for name, index in found.items() if name not in placed]:
        lost = sum(demand.values["likely"][index] for index in strangers)
        text = (
            f"{_listed(demand, strangers)}: no single retailer in {places.name} has this id or name, so a "
            f"demand of {lost:,.10g} is not planned. Correct the id, or add the place."
        )
        warnings.append(Note(text, "demand"))
    kept = [name in found or each is not None for name in ids]
    values = {name: list(compress(column, kept)) for name, column in places.values.items()}
    for name, column in demand.values.items():
        if name not in values or name == "volume":
            empty = each if name in TRIANGLE else TABLES["retailers"].columns[name].default
            values[name] = [column[found[code]] if code in found else empty for code in values["id"]]
    rows = {
        row: demand.rows[found[name]] for row, name in zip(places.rows, ids, strict=True) if name in found
    }
    orders = {row: demand.shape.orders.get(other, {}) for row, other in rows.items()}
    if each is not None:
        orders |= {places.rows[index]: dict.fromkeys(demand.shape.days, float(each)) for index in lacking}
    shape = replace(
        places.shape,
        orders=orders,
        days=demand.shape.days,
        no_service=(places if "service_min" in places.values else demand).shape.no_service,
        volume_unit=(demand if "volume" in demand.values else places).shape.volume_unit,
    )
    return replace(
        places,
        shape=shape,
        values={name: values[name] for name in (*list(values)[:3], *TRIANGLE, *values)},
        rows=tuple(compress(places.rows, kept)),
        notes=(
            *places.notes,
            f"The demand is from {demand.name}, joined by id or name.",
            *demand.notes,
            *notes,
        ),
        warnings=(*places.warnings, *demand.warnings, *warnings),
        unit=demand.unit,
        stated=(*places.stated, *demand.stated),
    )


def _listed(reading: Reading, indexes: list[int]) -> str:
    rows, ids = ([column[index] for index in indexes] for column in (reading.rows, reading.values["id"]))
    return f"{reading.name}, {rows_text(rows)} ({name_some(ids, 20)})"
