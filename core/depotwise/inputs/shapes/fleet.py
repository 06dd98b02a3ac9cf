"""A fleet list with a row for each vehicle, turned into types with counts."""

import math
import re
from collections import Counter

from depotwise.errors import name_some
from depotwise.inputs.fields.words import mentions, words_of
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.findings import Choice, Note, count
from depotwise.inputs.shapes.repeats import Groups, grouped, spare_columns, told_apart
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.reading import ROW, Values
from depotwise.model.problem import LIMITS

_AS_VEHICLES = Choice("Count each row as one vehicle", "repeats", "add")
_AS_TYPES = Choice("Keep each row as a type", "repeats", "separate")
_PLATE = """plate, registration, reg, rego, vin, fleet no, fleet number, matrícula, placa, patente,
    immatriculation, kennzeichen, targa, kenteken, plaka, plat, nopol, госномер, гос номер,
    پلاک, 车牌, 车牌号"""
_TYPE = """type, model, class, category, tipo, modelo, modèle, typ, fahrzeugtyp, modell, modello, tip, jenis,
    тип, модель, марка, نوع, 车型"""


def is_fleet_list(cells: Cells, figures: Values) -> bool:
    """Whether each row is one vehicle. Two named types may happen to have the same figures."""
    if cells.options.repeats:
        cells.shape.offers["repeats"] = ()
        return cells.options.repeats == "add"
    rows, ids = len(cells), cells.texts("id")
    repeated = len(set(map(words_of, ids))) < rows
    alike = rows - len(set(_figures_by_row(figures)))
    if rows > LIMITS["vehicles"][0]:
        return True
    if cells.has("count"):
        return alike > 0 and repeated and all(ids)
    if _plates(cells):
        return True
    numbered = all(re.search(r"\d", name) for name in ids)
    if alike and (numbered or repeated):
        return True
    if rows > 1:
        cells.shape.offers["repeats"] = ()
        text = "There is no count column, so each row is a type with no limit on its count."
        cells.notes.append(Note(text, "vehicles", (), _AS_VEHICLES))
    return False


def as_types(cells: Cells, figures: Values) -> Values:
    """Rows of one type with the same figures become one. Today's routes may still name a vehicle."""
    faulty = {fault.row for fault in cells.faults}
    rows = [index for index, row in enumerate(cells.table.rows) if row.number not in faulty]
    keys, plates = _figures_by_row(figures), _plates(cells)
    ids = cells.texts("id") if cells.has("id") else plates or [""] * len(cells)
    column = _type_column(cells, keys)
    types = [""] * len(cells) if column is None else list(map(text_of, cells.column(column)))
    groups = grouped(rows, list(zip(map(words_of, types), keys, strict=True)))
    if len(groups) > LIMITS["vehicles"][0]:
        groups = grouped(rows, keys)
    values: Values = {name: [each[group[0]] for group in groups] for name, each in figures.items()}
    counts = figures["count"] if cells.has("count") else [1.0] * len(cells)
    values["count"] = [sum(counts[index] for index in group) for group in groups]
    names = _names(groups, ids, types, values["capacity"])
    for name, group in zip(names, groups, strict=True):
        cells.shape.aliases |= {ids[index] or f"V{index + 1}": name for index in group}
        cells.shape.aliases |= {plates[index]: name for index in group if plates and plates[index]}
    if column is not None:
        cells.columns.fields["id"] = column
    listed = [
        f"{number:g} × {name}" if math.isfinite(number) else name
        for name, number in zip(names, values["count"], strict=True)
    ]
    text = (
        f"The rows were read as single vehicles, and make {count(len(groups), 'type')}: "
        f"{name_some(listed, 20)}. Paid per trip, each vehicle drives one route."
    )
    cells.notes.append(Note(text, "vehicles", (), _AS_TYPES))
    cells.shape.offers["repeats"] = ()
    return {"id": names, **values, ROW: list(cells.row_numbers([group[0] for group in groups]))}


def _plates(cells: Cells) -> list[str]:
    table = cells.table
    columns = [column for column in table.filled() if mentions(table.headers[column], _PLATE)]
    return list(map(text_of, cells.column(columns[0]))) if columns else []


def _figures_by_row(figures: Values) -> list[tuple[object, ...]]:
    return list(zip(*(column for name, column in figures.items() if name != "count"), strict=True))


def _type_column(cells: Cells, keys: list[tuple[object, ...]]) -> int | None:
    """The one headed so, else one whose words recur as the figures do."""
    table, columns = cells.table, cells.columns.of("id") + spare_columns(cells)
    headed = [column for column in columns if mentions(table.headers[column], _TYPE)]
    for column in headed + columns:
        words = cells.column(column)
        follows = len(set(zip(words, keys, strict=True))) == len(set(keys)) < len(keys)
        telling = len(set(words)) > 1 or column in cells.columns.of("id")
        if column in headed or (follows and telling and not table.is_numeric(column)):
            return column
    return None


def _names(groups: Groups, ids: list[str], types: list[str], capacities: list[float]) -> list[str]:
    """The type's name, else a lone vehicle's own, else what its vehicles' names share and the capacity."""
    times = Counter(types[group[0]] for group in groups)
    names = []
    for group, capacity in zip(groups, capacities, strict=True):
        name = types[group[0]]
        if not name and len(group) == 1:
            names.append(ids[group[0]] or f"V{group[0] + 1}")
        elif name and times[name] == 1:
            names.append(name)
        else:
            stems = {re.sub(r"[\d\W_]+$", "", ids[index]) for index in group}
            stem = stems.pop() if len(stems) == 1 else ""
            names.append(f"{name or stem or 'Vehicle'} ({capacity:.10g})")
    return told_apart(names)
