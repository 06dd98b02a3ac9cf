"""What a table's headers and cells say that its figures are counted in."""

from collections.abc import Iterator

from depotwise.inputs.fields.labels import Label, currencies_in, goods_label, period_in
from depotwise.inputs.fields.words import mentions
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.reading import Stated
from depotwise.inputs.tables.vocabulary import MULTIPLES
from depotwise.model.column import GOODS, MONEY


def stated_units(cells: Cells) -> tuple[Stated, ...]:
    table = cells.table
    columns = [*cells.columns.fields.items(), *(("demand", index) for index in cells.columns.history)]
    return tuple(
        Stated(what, label, f"{table.name} ({table.headers[index][:60]})")
        for name, index in columns
        if name in table.schema.columns
        for what, label in _labels(cells, name, index)
    )


def _labels(cells: Cells, name: str, index: int) -> Iterator[tuple[str, Label]]:
    header, unit = cells.table.headers[index][:200], cells.table.schema.columns[name].unit
    # Figures in thousands are not in the unit that stands beside them.
    scaled = mentions(header, MULTIPLES)
    if unit.startswith(MONEY) and not scaled:
        for label in currencies_in(f"{header} ({cells.signs.get(index, '')})"):
            yield "currency", label
    if unit == GOODS and not scaled and (goods := goods_label(header, cells.units.get(index, ""))):
        yield "load", goods
    if (cells.table.kind, name) == ("depots", "fixed_cost") and (period := period_in(header)):
        yield "period", Label.of(period)
