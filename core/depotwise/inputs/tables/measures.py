"""Which of a table's amounts is the demand or the capacity, and which the volume beside it."""

from depotwise.inputs.fields.words import UNITS, mentions, unit_of
from depotwise.inputs.tables.headers import Sureness
from depotwise.inputs.tables.layout import Table
from depotwise.model.schema import TRIANGLE
from depotwise.model.words import MAX, VOLUME

Match = tuple[Sureness, int]
Rivals = dict[str, list[Match]]

_WEIGHT = f"""weight, payload, peso, poids, gewicht, وزن, الوزن, ağırlık, ağırlığı, berat, вес, масса, 重量,
    {UNITS["kg"]}, {UNITS["t"]}, {UNITS["lb"]}"""
_NO_GOODS = "sales, ventas, amount, order, orders, pedido, commande"


def is_volume(header: str) -> bool:
    """A "volume" in kg is a weight, and one of sales may be anything."""
    other = mentions(header, f"{_WEIGHT}, sales, ventas")
    return mentions(header, f"{VOLUME}, {UNITS['pallets']}, 托盘") and not other


def volume_unit(header: str) -> str:
    return "ft³" if mentions(header, "ft3, cuft, cubic feet") else unit_of(header) or ""


def settle_volume(table: Table, rivals: Rivals, given: bool) -> None:
    """A volume is the second measure where there is a first, and else is the first itself.

    `given` says that the first is settled elsewhere.
    """
    first, second = ("capacity", "max_volume") if table.kind == "vehicles" else ("demand", "volume")

    def bulky(match: Match) -> bool:
        return is_volume(table.headers[match[1]])

    named = rivals.pop(second, [])
    rivals[first] += [(Sureness.HINT, each[1]) for each in named if not bulky(each)]
    volumes = list(filter(bulky, named))
    for corner in TRIANGLE:
        if plain := [each for each in rivals[corner] if not bulky(each)]:
            volumes += filter(bulky, rivals[corner] if corner == "likely" else ())
            rivals[corner] = plain
    corners = [each for corner in TRIANGLE for each in rivals[corner]]
    others = [each for each in rivals[first] if not bulky(each) and table.is_numeric(each[1])]
    ranged = len(corners) > 1 or bool(rivals["likely"])
    stated = any(sureness > Sureness.HINT or table.kind == "vehicles" for sureness, _ in rivals[first])
    if not (
        given or ranged or stated or any(_outranks(table, each, Sureness.LAST_RESORT) for each in others)
    ):
        rivals[first] += [(Sureness.HINT, index) for _, index in volumes]
        return
    for match in list(filter(bulky, rivals[first])):
        # Beside a range in the same unit, it is rather that range's middle.
        apart = ranged and not any(map(bulky, corners)) and (rivals["likely"] or match[0] <= Sureness.HINT)
        if given or apart or any(_outranks(table, each, match[0]) for each in others):
            rivals[first].remove(match)
            volumes.append((min(match[0], Sureness.LOOSE), match[1]))
    rivals[second] = volumes


def _outranks(table: Table, match: Match, volume: Sureness) -> bool:
    """Whether this column is the first measure, beside a volume that could be so with that sureness."""
    sureness, header = match[0], table.headers[match[1]]
    if sureness > Sureness.HINT:
        return True
    if mentions(header, _WEIGHT):
        # A vehicle's plain weight may be its own.
        return table.kind != "vehicles" or volume <= Sureness.HINT or mentions(header, MAX)
    return sureness > volume and not mentions(header, _NO_GOODS)
