"""Which column holds which field: as the planner says, else by the headers, else by position."""

from collections import defaultdict
from dataclasses import dataclass, field

from depotwise.errors import InputError, name_some
from depotwise.inputs.fields.words import meaning_of, mentions, unit_of, words_of
from depotwise.inputs.files.grid import column_letter, text_of
from depotwise.inputs.findings import Choice, Question, quoted
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.tables.headers import Sureness, field_of, is_period, names_identifier
from depotwise.inputs.tables.layout import Table
from depotwise.inputs.tables.lookalikes import drop_times_of_events, means_something_else
from depotwise.inputs.tables.measures import Rivals, settle_volume
from depotwise.inputs.tables.offers import could_hold
from depotwise.inputs.tables.positions import by_position, holds_points
from depotwise.inputs.tables.vocabulary import DELIVERY_COUNT
from depotwise.model.schema import PLACE, PLACE_FORMS, TRIANGLE

# Where several columns could be one of these, the first is taken without a question.
_LABELS = ("id", "name", "address", "date", "retailer")


@dataclass
class Columns:
    """Column indexes by field. One `history` column means that each row is a delivery."""

    fields: dict[str, int] = field(default_factory=dict)
    history: list[int] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unsettled: set[str] = field(default_factory=set)
    missing: list[str] = field(default_factory=list)

    def of(self, *names: str) -> list[int]:
        return [self.fields[name] for name in names if name in self.fields]

    def drop(self, *names: str) -> None:
        for name in names:
            self.fields.pop(name, None)

    def headers(self, table: Table) -> dict[str, str]:
        """In the form of `ReadOptions.columns`."""
        named = {name: table.headers[index] for name, index in self.fields.items()}
        if self.history:
            named["history"] = "..".join(dict.fromkeys(table.headers[self.history[end]] for end in (0, -1)))
        return named


def map_columns(table: Table, options: ReadOptions) -> Columns:
    """What stays open is listed in `questions`, so that a screen can show the rest."""
    columns = _as_told(table, options)
    told = set(options.columns)
    rivals = _candidates(table, columns)
    if table.kind in ("retailers", "vehicles"):
        elsewhere = (options.demand_apart and rivals["volume"]) or _periods(table)
        given = columns.history or columns.of("demand", "capacity", *TRIANGLE)
        settle_volume(table, rivals, bool(given or (table.kind == "retailers" and elsewhere)))
    for name in told:
        rivals.pop(name, None)
    if rivals.get("date") or "date" in columns.fields:
        drop_times_of_events(table, rivals)
    if table.kind == "retailers":
        _settle_demand(table, columns, rivals, told)
    if table.kind in ("retailers", "depots"):
        _settle_place(table, columns, rivals)
    for name, found in rivals.items():
        _take(table, columns, name, found)
    _ask_for_missing(table, columns)
    return columns


def _as_told(table: Table, options: ReadOptions) -> Columns:
    columns, known = Columns(), [*table.schema.columns, *["history"] * (table.kind == "retailers")]
    for name, header in options.columns.items():
        if name not in known:
            raise InputError(f"The {table.kind} table has no field {name}. Use one of {', '.join(known)}.")
        if name == "history" and header:
            ends = [
                _index_of(table, end) for end in ([header] if header in table.headers else header.split(".."))
            ]
            columns.history = list(range(min(ends), max(ends) + 1))
        elif header:
            columns.fields[name] = _index_of(table, header)
    return columns


def _index_of(table: Table, header: str) -> int:
    positions = range(len(table.headers))
    if header in table.headers:
        return table.headers.index(header)
    alike = [index for index in positions if words_of(table.headers[index]) == words_of(header)]
    placed = [index for index in positions if header.upper() in (column_letter(index), str(index + 1))]
    if len(found := alike or placed) == 1:
        return found[0]
    raise InputError(
        f"{table.name} has no column {quoted(header)}. Use one of {name_some(table.headers, 30)}."
    )


def _candidates(table: Table, columns: Columns) -> Rivals:
    if table.headed:
        matches = {index: field_of(header, table.kind) for index, header in enumerate(_bare(table))}
    else:
        matches = {index: (name, Sureness.USUAL) for name, index in by_position(table).items()}
    rivals: Rivals = defaultdict(list)
    taken = {*columns.fields.values(), *columns.history}
    for index, match in matches.items():
        if match and index not in taken and _plausible(table, index, *match):
            rivals[match[0]].append((match[1], index))
    return rivals


def _bare(table: Table) -> list[str]:
    """The headers without the letters that tell namesakes apart."""
    return [header.removesuffix(f"[{column_letter(index)}]") for index, header in enumerate(table.headers)]


def _plausible(table: Table, index: int, name: str, sureness: Sureness) -> bool:
    if name == "point":
        return holds_points(table, index)
    column = table.schema.columns[name]
    if column.kind in ("flag", "choice") and sureness < Sureness.CANONICAL:
        # "Estado" is also a state, and "Actual" also a figure.
        cells = table.sample(index)
        return not cells or any(meaning_of(text_of(cell), column) is not None for cell in cells)
    if (
        column.dispensable
        and sureness < Sureness.CANONICAL
        and means_something_else(table, index, column, sureness)
    ):
        return False
    if column.kind == "time":
        return True
    if sureness <= Sureness.LOOSE and column.kind != "text" and name != "stop":
        # "Demand point ID" is no demand.
        return table.is_numeric(index) and words_of(table.headers[index])[-1:] not in (("id",), ("code",))
    if sureness == Sureness.LAST_RESORT:
        # A destination may also be a town, which many rows share.
        cells = [row.cells[index] for row in table.rows]
        return "" not in cells and (len(set(cells)) == len(cells) or names_identifier(table.headers[index]))
    return True


def _take(table: Table, columns: Columns, name: str, found: list[tuple[Sureness, int]]) -> None:
    if not found:
        return
    best = [index for sureness, index in found if sureness == max(found)[0]]
    best = [index for index in best if table.sample(index)] or best
    if name == "id":
        best.sort(
            key=lambda index: (-len(set(table.sample(index))), "id" not in words_of(table.headers[index]))
        )
    contents = {tuple(text_of(row.cells[index]) for row in table.rows) for index in best} if best[1:] else ()
    if name in _LABELS or len(contents) <= 1:
        columns.fields[name] = best[0]
    elif table.schema.columns[name].dispensable or name == "shift":
        # Cubic metres come before pallets, so that all tables choose alike.
        best.sort(key=lambda index: unit_of(table.headers[index]) == "pallets")
        columns.fields[name], others = best[0], [table.headers[index] for index in best[1:]]
        columns.notes.append(f"{table.headers[best[0]]} is used, and not {name_some(others)}.")
    else:
        columns.unsettled.add(name)
        which = " or ".join(table.headers[index] for index in best)
        _ask(
            table,
            columns,
            name,
            best,
            f"several columns could be the {_meaning(table, name)}. Is it {which}?",
        )
    spare = [index for sureness, index in found if sureness == Sureness.HINT and index != best[0]]
    if name == "id" and spare and "name" in table.schema.columns and not table.is_numeric(spare[0]):
        columns.fields.setdefault("name", spare[0])


def _settle_place(table: Table, columns: Columns, rivals: Rivals) -> None:
    """Keep one way of giving the place: the one the planner named, else the surest that is complete."""
    told = [form for form in PLACE_FORMS if columns.of(*form)]
    whole = [form for form in PLACE_FORMS if all(rivals.get(name) for name in form)]
    begun = [form for form in PLACE_FORMS if any(rivals.get(name) for name in form)]
    points = (
        [] if told or whole else [each for each in table.filled() if holds_points(table, each, surely=True)]
    )
    kept = ("point",) if points else next(iter(told + whole + begun), ())
    for name in set(PLACE) - set(kept):
        rivals.pop(name, None)
    if points:
        rivals["point"] = [(Sureness.HINT, index) for index in points]


def _settle_demand(table: Table, columns: Columns, rivals: Rivals, told: set[str]) -> None:
    """Keep one way of giving the demand: a triangle, one column or a history."""
    periods = [] if "history" in told else _periods(table)
    for name in (*TRIANGLE, "demand"):
        rivals[name] = [each for each in rivals[name] if each[1] not in periods]
    single = rivals.pop("demand")
    if columns.history or "demand" in columns.fields:
        for name in TRIANGLE:
            del rivals[name]
    elif columns.of(*TRIANGLE) or (rivals["low"] and rivals["high"]):
        if not rivals["likely"] and "likely" not in told:
            rivals["likely"] = [each for each in single if each[0] > Sureness.HINT]
    elif not (rivals["likely"] and (rivals["low"] or rivals["high"])):
        single += rivals.pop("likely")
        if single or periods:
            del rivals["low"], rivals["high"]
            _one_demand(table, columns, single, periods)


def _periods(table: Table) -> list[int]:
    found = [index for index, header in enumerate(table.headers) if is_period(header) and table.headed]
    found = [index for index in found if table.is_numeric(index) or not table.sample(index)]
    triangle = {words_of(table.headers[index])[-1] for index in found} <= {"d1", "d2", "d3"}
    return [] if len(found) < 2 or triangle else found


def _one_demand(
    table: Table, columns: Columns, found: list[tuple[Sureness, int]], periods: list[int]
) -> None:
    found = [each for each in found if table.is_numeric(each[1])] or found
    named = [index for sureness, index in found if sureness > Sureness.HINT]
    outright = periods or any(sureness == Sureness.CANONICAL for sureness, _ in found)
    hinted = [index for sureness, index in found if sureness >= Sureness.HINT]
    possible = named if outright else hinted or [index for _, index in found]
    if not possible:
        columns.history = periods
    elif len(possible) == 1 and not periods:
        columns.fields["demand"] = possible[0]
        counts = [index for index, header in enumerate(table.headers) if mentions(header, DELIVERY_COUNT)]
        rivals = {*counts, *(index for _, index in found)} - set(possible)
        if others := [table.headers[index] for index in sorted(rivals) if table.is_numeric(index)]:
            columns.notes.append(f"The demand is {table.headers[possible[0]]}, and not {name_some(others)}.")
    else:
        names = [table.headers[index] for index in sorted(possible)]
        choices = [Choice(name, "column", f"demand={name}") for name in names]
        if periods:
            span = f"{table.headers[periods[0]]}..{table.headers[periods[-1]]}"
            choices.append(Choice(f"the history {span}", "column", f"history={span}"))
        asked = f"{table.name}: which column is the demand, {' or '.join(each.label for each in choices)}?"
        columns.questions.append(Question(table.kind, asked, choices))
        columns.unsettled.add("demand")


def _ask_for_missing(table: Table, columns: Columns) -> None:
    needed = [column.name for column in table.schema.plain if column.required]
    if table.kind in ("retailers", "depots"):
        fallback = () if columns.of("address") else PLACE_FORMS[0]
        needed += next((form for form in PLACE_FORMS if columns.of(*form)), fallback)
    if table.kind == "retailers" and not columns.history:
        needed += ["low", "high"] if columns.of(*TRIANGLE) else ["demand"]
    columns.missing = missing = [name for name in needed if name not in {*columns.fields, *columns.unsettled}]
    lacking = ", nor the ".join(_meaning(table, name) for name in missing)
    for name in missing:
        free = [index for index in table.filled() if index not in columns.fields.values()]
        fitting = [index for index in free if could_hold(table, index, name)]
        asked = (
            f"no column was found for the {lacking}. Its columns are {name_some(table.headers, 20)}. "
            f"Add a column headed {name}, or say which is the {_meaning(table, name)}."
        )
        _ask(table, columns, name, fitting, asked)


def _meaning(table: Table, name: str) -> str:
    return table.schema.columns[name].label.lower()


def _ask(table: Table, columns: Columns, name: str, indexes: list[int], asked: str) -> None:
    headers = [table.headers[index] for index in indexes]
    choices = [Choice(header, "column", f"{name}={header}") for header in headers]
    any_header = Choice("Name the column", "column", f"{name}=HEADER", placeholder=True)
    columns.questions.append(Question(table.kind, f"{table.name}: {asked}", choices or [any_header]))
