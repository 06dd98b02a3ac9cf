"""Tables that have been read, put together as one problem."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from depotwise.errors import InputError
from depotwise.inputs.current import NoDepotForRoutes, build_routes
from depotwise.inputs.fields.ids import resolver
from depotwise.inputs.files.source import Upload
from depotwise.inputs.findings import Choice, Note, Question
from depotwise.inputs.matrix import build_matrix
from depotwise.inputs.nights import on_the_depots_day
from depotwise.inputs.places.outliers import depot_warnings
from depotwise.inputs.roads.warnings import STREETS_CREDIT, road_warnings
from depotwise.inputs.shapes.demand_table import joined
from depotwise.inputs.shapes.depot_rows import with_depot_rows
from depotwise.inputs.shapes.own_days import history_of
from depotwise.inputs.tables.reading import Reading
from depotwise.inputs.units import units_of
from depotwise.inputs.usual_times import NO_TIMES, UsualTimes, speed_notes
from depotwise.inputs.volumes import volume_warnings
from depotwise.model.case import RENT_DWARFS_DRIVING, Case
from depotwise.model.distances import Distances
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.studies.suggest import round_cost, suggest_depots, suggest_vehicle
from depotwise.studies.together import together_note


def build_case(
    readings: Mapping[str, Reading],
    *,
    roads: str | Path | Upload | None = None,
    detour: float = 1.0,
    skip_bad_rows: bool = False,
    base: Case | None = None,
    times: UsualTimes = NO_TIMES,
) -> Case:
    """`readings` are keyed by kind. Depots and vehicles that are not among them are suggested.

    `base` is the benchmark, example or scenario that the retailers come from. What it holds beyond its
    tables is kept.
    """
    if roads is not None and "matrix" in readings:
        raise InputError("Both a distance matrix and a road map are given. Use one of them.")
    if detour != 1 and (roads is not None or "matrix" in readings):
        raise InputError("A detour factor is for straight lines only. Leave it at 1 with a matrix or roads.")
    readings = with_demand(readings)
    problem, notes = _problem(readings, times)
    assumed = not {"depots", "vehicles"} <= readings.keys()
    notes += [note for reading in readings.values() for note in reading.notes]
    warnings: list[str] = [*table_warnings(readings)]
    units, of_units = units_of(readings, base.problem.units if base else None)
    problem = replace(problem, units=units)
    warnings += [each for each in of_units if each not in warnings]
    problem, remarks = with_depot_rows(problem, readings["retailers"], readings.get("depots"))
    (warnings if "depots" in readings else notes).extend(remarks)
    problem, moved = on_the_depots_day(problem)
    notes += moved
    if "depots" in readings and _rent_dwarfs_driving(problem):
        notes.insert(0, RENT_DWARFS_DRIVING)
        if "vehicles" not in readings:
            warnings.append(
                "The DCs' costs are yours, but the vehicle's are assumed and far smaller, so the choice of "
                "DCs follows the rent alone. Enter your own cost per km, in the same currency, and set "
                "rounds."
            )
    if "matrix" in readings:
        distances, found = build_matrix(readings["matrix"], problem)
        problem, warnings = replace(problem, distances=distances), warnings + found
    elif roads is not None:
        from depotwise.inputs.roads import with_roads

        problem = with_roads(problem, roads)
    else:
        problem = replace(problem, distances=_distances(base, problem, detour))
    notes += speed_notes(problem)
    if problem.distances.streets is not None:
        notes, warnings = [*notes, STREETS_CREDIT], warnings + road_warnings(problem)
    case = _with_routes(Case(problem, (), tuple(notes), tuple(warnings)), readings, skip_bad_rows)
    case = replace(case, assumed=bool(assumed or (base and base.assumed)))
    if history := history_of(readings["retailers"]):
        case = replace(case, history=history, notes=(*case.notes, *filter(None, [together_note(history)])))
    if base is None:
        return case
    base = replace(base, notes=tuple(each for each in base.notes if each not in speed_notes(base.problem)))
    all_notes = tuple(dict.fromkeys(base.notes + case.notes))
    rounds = base.rounds if base.problem.units.period in (units.period, "") else None
    return replace(case, notes=all_notes, vehicle_cost=base.vehicle_cost, history=base.history, rounds=rounds)


def with_demand(readings: Mapping[str, Reading]) -> dict[str, Reading]:
    """The same tables, with one of demand joined to the retailers."""
    others = dict(readings)
    demand = others.pop("demand", None)
    return others | {"retailers": joined(others["retailers"], demand)} if demand else others


def _distances(base: Case | None, problem: Problem, detour: float) -> Distances:
    if base is None:
        return Distances(detour=detour)
    kept = base.problem.distances
    if kept.matrix is not None and not np.array_equal(problem.points, base.problem.points):
        raise InputError(
            "The saved distances cover the saved sites only. Give the matrix or the road file again, or "
            "choose straight lines as the distances."
        )
    return kept if detour == kept.detour else replace(kept, detour=detour)


def table_warnings(readings: Mapping[str, Reading]) -> list[Note]:
    """Each table's own warnings, and those that show only beside the retailers."""
    retailers, depots = readings["retailers"], readings.get("depots")
    warnings = [warning for reading in readings.values() for warning in reading.warnings]
    if depots and not retailers.geographic and not any(map(_doubts_plane, retailers.warnings)):
        # The retailers, being many, show better whether the plane is one.
        warnings = [each for each in warnings if depots.geographic or not _doubts_plane(each)]
    if vehicles := readings.get("vehicles"):
        warnings += volume_warnings(retailers, vehicles)
    if depots and depots.geographic == retailers.geographic:
        warnings += depot_warnings(retailers, depots)
    for other in (depots, vehicles):
        if other and retailers.unit and other.unit not in ("", retailers.unit):
            text = f"{other.name}: the capacity is in {other.unit} and the demand in {retailers.unit}."
            warnings.append(Note(f"{text} Nothing was converted, so give both in one unit.", other.kind))
    return warnings + units_of(readings)[1]


def _doubts_plane(warning: Note) -> bool:
    return any(choice.option == "coordinate_order" for choice in warning.choices)


def _problem(readings: Mapping[str, Reading], times: UsualTimes) -> tuple[Problem, list[str]]:
    geographic, notes = readings["retailers"].geographic, []
    stated = readings["retailers"].shape.no_service
    retailers, of_stops = times.fill("retailers", _objects(Retailer, readings["retailers"]), stated)
    if "vehicles" in readings:
        vehicles = _objects(Vehicle, readings["vehicles"])
    else:
        vehicle, note = suggest_vehicle(retailers, geographic)
        vehicles, notes = (vehicle,), [note]
    vehicles, of_vehicles = times.fill("vehicles", vehicles)
    if "depots" in readings:
        _check_same_surface(readings["retailers"], readings["depots"])
        depots = _objects(Depot, readings["depots"])
    else:
        depots, note = suggest_depots(retailers, vehicles, geographic)
        notes.append(note)
    return Problem(retailers, depots, vehicles, geographic), notes + of_stops + of_vehicles


def _objects(kind: Any, reading: Reading) -> tuple[Any, ...]:
    renamed = {{"lon": "x", "lat": "y"}.get(name, name): column for name, column in reading.values.items()}
    columns = {name: column for name, column in renamed.items() if name in kind.__dataclass_fields__}
    return tuple(kind(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True))


def _check_same_surface(retailers: Reading, depots: Reading) -> None:
    if retailers.geographic != depots.geographic:
        flat, round_ = (depots, retailers) if retailers.geographic else (retailers, depots)
        raise Question(
            flat.kind,
            f"{round_.name} has latitudes and longitudes, but {flat.name} has x and y on a flat plane. "
            "Give both the same kind, or say which of x and y is the longitude.",
            [
                Choice("x is the longitude", "coordinate_order", "lon-lat"),
                Choice("x is the latitude", "coordinate_order", "lat-lon"),
            ],
        )


def _rent_dwarfs_driving(problem: Problem) -> bool:
    cheapest = min((depot.fixed_cost for depot in problem.depots if depot.fixed_cost), default=0)
    return 20 * round_cost(problem.retailers, problem.vehicles, problem.geographic) < cheapest < math.inf


def _with_types(routes: Reading, vehicles: Reading) -> Reading:
    """A route may name one vehicle of a fleet list, where the problem knows only its type."""
    types = vehicles.shape.aliases | {name: name for name in vehicles.values["id"]}
    resolve = resolver((name, "") for name in types)
    named = [types.get(resolve(name), name) for name in routes.values["vehicle"]]
    return replace(routes, values=routes.values | {"vehicle": named})


def _with_routes(case: Case, readings: Mapping[str, Reading], skip_bad_rows: bool) -> Case:
    retailers = readings["retailers"]
    reading = readings.get("current", retailers)
    if not any(reading.values.get("route", ())):
        return case
    if reading is retailers:
        # Route columns may be in the file for other reasons, and must not stand in the way of a plan.
        for kind, name in (("depots", "depot"), ("vehicles", "vehicle")):
            if kind not in readings:
                reading = replace(reading, values={k: v for k, v in reading.values.items() if k != name})
    if "vehicles" in readings and "vehicle" in reading.values:
        reading = _with_types(reading, readings["vehicles"])
    try:
        today = build_routes(reading, case.problem, skip_bad_rows=skip_bad_rows)
    except NoDepotForRoutes as error:
        if "current" in readings:
            raise
        reason = (
            error if "depots" in readings else f"{reading.name} has routes, but no depots table is given."
        )
        return replace(case, warnings=(*case.warnings, f"Today's routes are not costed yet. {reason}"))
    return Case(case.problem, today.routes, (*case.notes, *today.notes), (*case.warnings, *today.warnings))
