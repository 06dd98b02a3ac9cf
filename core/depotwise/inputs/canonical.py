"""A problem and its routes as canonical tables again, so that any part of them can be replaced."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from depotwise.inputs.reader import Reading
from depotwise.inputs.tables.records import Values
from depotwise.model.plan import Route
from depotwise.model.problem import Problem


def readings_of(problem: Problem, routes: Sequence[Route] = ()) -> dict[str, Reading]:
    tables = {
        kind: _values(getattr(problem, kind), problem.geographic)
        for kind in ("retailers", "depots", "vehicles")
    }
    if routes:
        stops = [
            (str(n), each.depot, each.vehicle, stop)
            for n, each in enumerate(routes, 1)
            for stop in each.stops
        ]
        columns = map(list, zip(*stops, strict=True))
        tables["current"] = dict(zip(("route", "depot", "vehicle", "retailer"), columns, strict=True))
    return {
        kind: Reading(
            kind, f"The {kind} table", values, tuple(range(2, len(next(iter(values.values()))) + 2))
        )
        for kind, values in tables.items()
    }


def _values(records: Sequence[Any], geographic: bool) -> Values:
    values = {field.name: [getattr(record, field.name) for record in records] for field in fields(records[0])}
    if geographic and "x" in values:
        return {"id": values.pop("id"), "lat": values.pop("y"), "lon": values.pop("x"), **values}
    return values
