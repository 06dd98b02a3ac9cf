"""A problem and its routes as canonical tables again, so that any part of them can be replaced."""

from collections.abc import Container, Sequence

from depotwise.inputs.tables.reading import Reading, Values
from depotwise.model.plan import Route
from depotwise.model.problem import Problem
from depotwise.model.schema import TABLES


def readings_of(problem: Problem, routes: Sequence[Route] = ()) -> dict[str, Reading]:
    readings = {kind: reading_of(problem, kind) for kind in ("retailers", "depots", "vehicles")}
    stops = [
        (str(number), each.depot, each.vehicle, stop, "" if each.shift is None else str(each.shift))
        for number, each in enumerate(routes, 1)
        for stop in each.stops
    ]
    if stops:
        columns = zip(
            ("route", "depot", "vehicle", "retailer", "shift"), zip(*stops, strict=True), strict=True
        )
        values = {name: list(cells) for name, cells in columns if any(cells)}
        readings["current"] = _reading("current", values, len(stops))
    return readings


def reading_of(problem: Problem, kind: str, asked: Container[str] = ()) -> Reading:
    """An optional column is there only if some row uses it, or it is `asked` for."""
    records, values = getattr(problem, kind), {}
    for column in TABLES[kind].stored:
        if column.shown or column.name in asked or column.used_by(records):
            values[column.name] = [getattr(record, column.name) for record in records]
    if problem.geographic and "x" in values:
        values = {"id": values.pop("id"), "lat": values.pop("y"), "lon": values.pop("x"), **values}
    return _reading(kind, values, len(records))


def _reading(kind: str, values: Values, size: int) -> Reading:
    return Reading(kind, f"The {kind} table", values, tuple(range(2, size + 2)))
