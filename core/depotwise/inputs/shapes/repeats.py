"""Which rows are one retailer: the lines of an order are, and the shops of a chain are not."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from depotwise.inputs.fields.words import mentions
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.findings import Choice, count, quoted
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.headers import Sureness, field_of
from depotwise.model.problem import LIMITS
from depotwise.model.schema import PLACE
from depotwise.model.words import RETAILER

Points = Sequence[tuple[float, float]]
Groups = list[list[int]]  # The indexes of each retailer's rows.

ADD = Choice("Add up each retailer's rows", "repeats", "add")
SEPARATE = Choice("Keep them as different shops", "repeats", "separate")
# In degrees about 200 m, which allows for the scatter of a driver's GPS.
_SAME_PLACE = 0.002
_CODE = re.compile(r"[^\W\d]*[\W_]*[\d\W]+[A-Za-z]?|[A-Za-z]?")
_LINE_WORDS = """product, products, item, sku, article, invoice, order no, order id, order number, line,
    producto, artículo, factura, produto, nota fiscal, produit, facture, artikel, produkt, rechnung,
    auftrag, prodotto, articolo, fattura, ürün, produk, товар, продукт, کالا, محصول, فاکتور, 产品, 商品"""


def may_be_lines(cells: Cells) -> bool:
    """Whether the rows repeat so much that their retailers may be within the limit."""
    return fewest_retailers(cells) <= LIMITS["retailers"][0]


def fewest_retailers(cells: Cells) -> int:
    """As many as there are ids or places, before any cell is judged."""
    keys = (cells.columns.of("id"), cells.columns.of(*PLACE) or cells.columns.of("address"))
    sizes = [len(set(zip(*map(cells.column, columns), strict=True))) for columns in keys if columns]
    return min(sizes, default=len(cells))


def name_chains(cells: Cells, rows: list[int], points: Points) -> None:
    """A column that was only guessed to hold ids holds names, if a word in it recurs at another place."""
    if not cells.has("id") or "id" in cells.options.columns:
        return
    match = field_of(cells.header("id"), cells.table.kind) if cells.table.headed else None
    if match and match[1] > Sureness.HINT:
        return
    first: dict[str, tuple[float, float]] = {}
    names = cells.texts("id")
    for name, point in ((names[index], points[index]) for index in rows):
        if _apart(first.setdefault(name, point), point) and not _CODE.fullmatch(name):
            cells.notes.append(
                f"{quoted(name)} is at several places, so {cells.header('id')} holds names and not ids."
            )
            cells.columns.fields.setdefault("name", cells.columns.fields.pop("id"))
            return


def _apart(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return any(abs(a - b) > _SAME_PLACE for a, b in zip(one, other, strict=True))


def notice_order_lines(cells: Cells, rows: list[int], points: Points) -> None:
    """Rows that share no id may still share a place and a name. They are added up only when asked."""
    ids = cells.texts("id")
    rows = [index for index in rows if not math.isnan(sum(points[index]))]
    given = [ids[index] for index in rows if ids[index]]
    places = {points[index] for index in rows}
    if len(set(given)) < len(given) or len(places) == len(rows):
        return
    itemised = cells.has("date") or any(mentions(header, _LINE_WORDS) for header in cells.table.headers)
    code = _customer_code(cells, rows, points)
    name = cells.columns.fields.get("name") if code is None else code
    if name is None and (itemised or not given):
        name = _naming_column(cells, rows, points)
    if name is None and not itemised and (given or len(places) > 0.8 * len(rows)):
        return
    names = [""] * len(cells) if name is None else list(map(text_of, cells.column(name)))
    groups = grouped(rows, list(zip(map(str.casefold, names), points, strict=True)))
    if not (shared := [index for group in groups if len(group) > 1 for index in group]):
        return
    cells.shape.offers["repeats"] = ()
    if cells.options.repeats == "add" or (
        cells.options.day and not cells.options.repeats and name is not None
    ):
        cells.columns.drop("id")  # It numbers the lines.
        if name is not None:
            cells.columns.fields["name" if code is None else "id"] = name
    elif not (cells.options.repeats or cells.options.day):
        alike = "a point" if name is None else "a point and a name"
        cells.warn(
            f"these rows share {alike}, as orders or products of one retailer do. Each is planned as a "
            f"stop of its own, so there are {count(len(rows), 'stop')} on {count(len(places), 'point')}.",
            shared,
            ADD,
            SEPARATE,
        )


def _customer_code(cells: Cells, rows: list[int], points: Points) -> int | None:
    """A second column of ids, with one point for each."""
    for column in spare_columns(cells):
        match = field_of(header := cells.table.headers[column], "retailers")
        if match and match[0] == "id" and mentions(header, RETAILER):
            codes = cells.column(column)
            pairs = {(codes[index], points[index]) for index in rows}
            if len(pairs) == len({code for code, _ in pairs} - {""}):
                return column
    return None


def _naming_column(cells: Cells, rows: list[int], points: Points) -> int | None:
    """A column of words, under a header that says nothing, which go with the points."""
    places = len({points[index] for index in rows})
    for column in [*cells.columns.of("address"), *spare_columns(cells)]:
        names = cells.column(column)
        pairs = {(names[index], points[index]) for index in rows}
        varied = 2 * len({name for name, _ in pairs}) > places
        if varied and len(pairs) - places < (len(rows) - places) / 2 and not cells.table.is_numeric(column):
            return column
    return None


def spare_columns(cells: Cells) -> list[int]:
    """Those that hold something, and no field."""
    used = {*cells.columns.fields.values(), *cells.columns.history}
    return [column for column in cells.table.filled() if column not in used]


def identities(cells: Cells, points: Points) -> Sequence[Hashable]:
    """For each row, a key that it shares with the other rows of its retailer."""
    if cells.has("id") and cells.options.repeats != "separate":
        return cells.texts("id")
    names = cells.texts("id") if cells.has("id") else map(str.casefold, cells.texts("name"))
    return list(zip(names, points, strict=True))


def by_retailer(cells: Cells, rows: list[int], keys: Sequence[Hashable], points: Points = ()) -> Groups:
    """The sound rows of each retailer. Its first row says where it is."""
    ids, header = cells.texts("id"), cells.header("id")
    for index in rows:
        if cells.has("id") and not ids[index]:
            cells.fault(index, header, "is empty. Give the row an id.")
    faulty = {fault.row for fault in cells.faults}
    groups = grouped([index for index in rows if cells.table.rows[index].number not in faulty], keys)
    for group in groups if points else ():
        if moved := [index for index in group if _apart(points[group[0]], points[index])]:
            place = f"the same retailer is at another place in row {cells.table.rows[group[0]].number}"
            for index in moved:
                cells.fault(index, header, f"{place}. Correct one of them.")
                group.remove(index)
            cells.shape.offers["repeats"] = ()
            cells.choices += [SEPARATE] * (SEPARATE not in cells.choices)
    return groups


def grouped(rows: list[int], keys: Sequence[Hashable]) -> Groups:
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for index in rows:
        groups[keys[index]].append(index)
    return list(groups.values())


def refuse_repeats(cells: Cells, rows: list[int], ids: list[str], points: Points = ()) -> None:
    """Each repeated id is a bad row, beside the answers that would settle them all."""
    first: dict[str, int] = {}
    header, twins, strangers = cells.header("id"), 0, 0
    of_retailers = cells.table.kind in ("retailers", "demand")
    for index in rows:
        if not (name := ids[index]):
            cells.fault(index, header, "is empty. Give the row an id.")
        elif (other := first.setdefault(name, index)) != index:
            twin = of_retailers and not (points and _apart(points[other], points[index]))
            twins, strangers = twins + twin, strangers + (not twin)
            remedy = "Add up the orders, or give each its own id" if twin else "Give each its own"
            earlier = cells.table.rows[other].number
            cells.fault(index, header, f"the id {quoted(name)} is repeated from row {earlier}. {remedy}.")
    if of_retailers and twins + strangers:
        cells.shape.offers["repeats"] = ()
        cells.choices += [ADD] * bool(twins) + [SEPARATE] * bool(points)
    if twins and cells.has("demand"):
        history = f"history={cells.header('demand')}"
        cells.choices.append(Choice("Read each row as another day's delivery", "column", history))
    elif 2 * len(first) < len(rows) and cells.table.kind != "demand":
        cells.choices.append(Choice("Number the rows instead", "column", "id="))


def told_apart(names: list[str]) -> list[str]:
    """The second A becomes "A (2)"."""
    taken, distinct = set(names), []
    times: Counter[str] = Counter()
    for name in names:
        times[name] += 1
        while times[name] > 1 and f"{name} ({times[name]})" in taken:
            times[name] += 1
        distinct.append(name if times[name] == 1 else f"{name} ({times[name]})")
    return distinct
