"""A DC that is listed among the retailers."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from depotwise.errors import name_some
from depotwise.inputs.fields.ids import resolver
from depotwise.inputs.fields.words import NO, YES, is_one_of, mentions, remainders, word_set, words_of
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.findings import Choice, rows_text
from depotwise.inputs.shapes.repeats import Points, spare_columns, told_apart
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.reading import DepotRow, Reading, Values
from depotwise.model.problem import Depot, Problem
from depotwise.model.schema import PLACE, WINDOW
from depotwise.model.words import RETAILER

AS_DC = Choice("Make it today's DC", "depot_row", "dc")
AS_RETAILER = Choice("Keep it as a retailer", "depot_row", "retailer")

# Narrower than the words of headers: in a row, a site or a facility may well be a customer's.
DEPOT_WORDS = """depot, depots, dc, dcs, cdc, rdc, ndc, warehouse, warehouses, hub, hubs, distribution centre,
    distribution center, distribution centres, distribution centers, fulfilment centre, fulfillment center,
    depósito, depósitos, almacén, almacenes, bodega, cd, cedi, cedis, centro de distribución, armazém,
    centro de distribuição, entrepôt, entrepôts, centre de distribution, lager, zentrallager, hauptlager,
    verteilzentrum, logistikzentrum, distributionszentrum, magazzino, centro di distribuzione, magazijn,
    distributiecentrum, magazyn, depo, dağıtım merkezi, gudang, pusat distribusi, склад, склады, депо, рц,
    распределительный центр, انبار, دپو, مرکز توزیع, مستودع, المستودع, مخزن, 仓库, 配送中心, 物流中心, 倉庫"""
_QUALIFIERS = """main, central, centrale, regional, our, the, current, principal, principale, ana, merkez,
    pusat, utama, главный, центральный, основной, مرکزی, اصلی, الرئيسي"""
_SURE, _POSSIBLE = 2, 1


def without_depot_rows(cells: Cells, points: Points, demands: Sequence[float]) -> list[int]:
    """The indexes of the retailers' rows. A demand that is not given is NaN.

    A row is taken out unasked only if it plainly says that it is a DC, and has no demand.
    """
    answer, rows = cells.options.depot_row, list(range(len(cells)))
    signs = _signs(cells, points, demands)
    if not signs:
        return rows
    cells.shape.offers["depot_row"] = ()
    if answer == "retailer":
        return rows
    sure = [index for index, sign in signs.items() if sign == _SURE and not demands[index] > 0]
    taken = sorted(signs if answer == "dc" else sure)
    names = [name or code for name, code in zip(cells.texts("name"), cells.texts("id"), strict=True)]
    if doubtful := sorted(set(signs) - set(taken)):
        text = f"{_named(names, doubtful)} looks like a depot, but is planned as a retailer."
        cells.warn(text, doubtful, AS_DC, AS_RETAILER)
        if {fault.row for fault in cells.faults} & set(cells.row_numbers(doubtful)):
            cells.choices.append(AS_DC)
    if taken:
        if answer:
            cells.notes.append(f"Taken as today's DC, as you asked: {rows_text(cells.row_numbers(taken))}.")
        else:
            text = f"{_named(names, taken)} looks like a depot, so it is today's DC and not a retailer."
            cells.warn(text, taken, AS_RETAILER)
        _take(cells, taken, points)
    return sorted(set(rows) - set(taken))


def keep_hours(cells: Cells, values: Values) -> None:
    """The window on a DC's row is when the DC is open."""
    cells.shape.depots = [
        row._replace(**{name: values[name][row.position] for name in WINDOW if name in values})
        for row in cells.shape.depots
    ]


def with_depot_rows(problem: Problem, retailers: Reading, sites: Reading | None) -> tuple[Problem, list[str]]:
    """Beside assumed sites, such a DC costs what they do. A table of sites is the planner's to add it to."""
    rows, depots = retailers.shape.depots, list(problem.depots)
    if not rows:
        return problem, []
    if sites is None:
        names = told_apart([*problem.depot_index, *(row.id for row in rows)])[len(depots) :]
        cost = depots[0].fixed_cost
        todays = [
            Depot(
                name,
                row.x,
                row.y,
                fixed_cost=cost,
                name=row.name,
                current=True,
                opens=row.opens,
                closes=row.closes,
            )
            for name, row in zip(names, rows, strict=True)
        ]
        note = f"Today's DC is {name_some(names)}, with the capacity and the cost of the assumed sites."
        return replace(problem, depots=(*todays, *depots)), [note]
    resolve, absent = resolver((each.id, each.name) for each in depots), []
    for row in rows:
        labels = {resolve(row.id), resolve(row.name)}
        twins = [each for each in problem.depots if (each.x, each.y) == (row.x, row.y) or each.id in labels]
        if not twins:
            absent.append(row.id)
        elif "current" not in sites.mapping and not any(each.current for each in problem.depots):
            depots[problem.depot_index[twins[0].id]] = replace(twins[0], current=True)
    text = f"{sites.name} lacks {name_some(absent)} of {retailers.name}. Add it there, as current."
    return replace(problem, depots=tuple(depots)), [text] * bool(absent)


def _named(names: list[str], rows: list[int]) -> str:
    distinct = list(dict.fromkeys(names[index] for index in rows if names[index]))
    return f"{'each of ' * (len(distinct) > 1)}{name_some(distinct)}" or "this row"


def _take(cells: Cells, taken: list[int], points: Points) -> None:
    """Of such a row only the place has to be sound."""
    numbers = set(cells.row_numbers(taken))
    place = {cells.header(name) for name in (*PLACE, "address")}
    cells.faults = [fault for fault in cells.faults if fault.row not in numbers or fault.column in place]
    numbers -= {fault.row for fault in cells.faults}
    ids, names = cells.texts("id"), cells.texts("name")
    found: dict[tuple[float, float], DepotRow] = {}
    for index in taken:
        if cells.table.rows[index].number in numbers:
            code = ids[index] or names[index] or f"DC{len(found) + 1}"
            found.setdefault(points[index], DepotRow(code, names[index], *points[index], index))
    cells.shape.depots += found.values()


def _signs(cells: Cells, points: Points, demands: Sequence[float]) -> dict[int, int]:
    """How surely each row that may be a depot's says so."""
    signs: dict[int, int] = defaultdict(int)
    labels, places = cells.columns.of("id", "name"), len(set(points))
    for column in labels + cells.columns.of("depot") + spare_columns(cells):
        texts = list(map(text_of, cells.column(column)))
        if column in labels:
            verdicts = {text: _in_name(text) for text in set(texts)} if _has_depot_word(texts) else {}
        else:
            verdicts = _in_type_column(cells.table.headers[column], set(texts))
        for sign in (_POSSIBLE, _SURE):
            marked = [index for index, text in enumerate(texts) if verdicts.get(text) == sign]
            stocked = {points[index] for index in marked if demands[index] > 0}
            # What many rows say is a kind of customer, or the DC that serves them.
            if 2 * len({points[index] for index in marked}) > places or len(stocked) > max(1, places / 4):
                continue
            for index in marked:
                if sign == _SURE or not demands[index] > 0:
                    signs[index] = max(signs[index], sign)
    # Lists made for routing software start with the depot, as number 0 or 1.
    numbered = cells.texts("id")[0] in ("0", "1") and len(cells) > 3
    if not signs and numbered and demands[0] == 0 and all(each > 0 for each in demands[1:]):
        signs[0] = _POSSIBLE
    return signs if len(signs) < len(cells) else {}


def _has_depot_word(texts: list[str]) -> bool:
    """One look at a whole column, which spares most files a look at each name."""
    words = words_of(re.sub(r"[0-9]+", " ", " ".join(texts)))
    return not word_set(DEPOT_WORDS).isdisjoint(words)


def _in_name(text: str) -> int:
    words = words_of(text[:80].rstrip("0123456789"))
    rests = remainders(words, DEPOT_WORDS)
    if any(word_set(_QUALIFIERS).issuperset(rest) for rest in rests):
        return _SURE
    return _POSSIBLE if rests else 0


def _in_type_column(header: str, texts: set[str]) -> dict[str, int]:
    if len(texts) > 30:
        return {}
    if mentions(header, DEPOT_WORDS) and not mentions(header, RETAILER):
        flags = all(not text or is_one_of(text, f"{YES}, {NO}") for text in texts)
        return {text: _SURE for text in texts if flags and is_one_of(text, YES)}
    return {text: _SURE for text in texts if not text[-1:].isdigit() and _in_name(text) == _SURE}
