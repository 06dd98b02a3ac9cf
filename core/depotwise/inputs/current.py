"""Today's routes as the planner drives them, from their own table or from the retailers' columns."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from depotwise.errors import name_some
from depotwise.inputs.findings import BadRows, Choice, TableError, rows_text
from depotwise.inputs.tables.reading import Reading
from depotwise.inputs.visits import (
    Visit,
    first_given,
    is_time_of_day,
    numbers_its_own,
    read_visits,
    route_faults,
    shift_faults,
    whole_shops,
)
from depotwise.model.plan import Route
from depotwise.model.problem import Problem


@dataclass
class CurrentRoutes:
    routes: tuple[Route, ...] = ()
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class NoDepotForRoutes(TableError):
    """Nothing says where today's routes start."""


def build_routes(reading: Reading, problem: Problem, *, skip_bad_rows: bool = False) -> CurrentRoutes:
    today = CurrentRoutes()
    visits, parts = whole_shops(read_visits(reading, problem), problem)
    groups = _with_shifts(_grouped(visits, reading, today), reading, today)
    faults = [fault for group in groups for fault in route_faults(group, reading, problem)]
    ignoring = []
    if not faults and (faults := shift_faults(groups, reading)):
        ignoring = [Choice(f"Ignore {reading.mapping.get('shift', 'shift')}", "column", "shift=")]
    if faults:
        bad = {fault.row for fault in faults}
        groups = [kept for group in groups if (kept := [visit for visit in group if visit.row not in bad])]
        if not (skip_bad_rows and groups):
            raise BadRows(reading.kind, reading.name, faults, ignoring)
        today.warnings.append(
            f"{reading.name}: left out of today's routes: {rows_text(list(bad))}. First, {faults[0]}"
        )
    today.routes = _routes(groups, reading, problem, today)
    if visits and not today.routes:
        raise TableError(
            reading.kind,
            f"{reading.name} names no known retailer, only "
            f"{name_some([visit.retailer for visit in visits])}. "
            f"Use the retailers' ids, such as {problem.retailers[0].id}.",
        )
    _check_coverage([visit for group in groups for visit in group], parts, reading.name, problem, today)
    today.notes, today.warnings = list(dict.fromkeys(today.notes)), list(dict.fromkeys(today.warnings))
    return today


def _grouped(visits: list[Visit], reading: Reading, today: CurrentRoutes) -> list[list[Visit]]:
    owner = next((name for name in ("depot", "shift") if numbers_its_own(visits, name)), "")
    if owner:
        today.notes.append(f"{reading.name}: each {owner} was taken to number its own routes.")
    groups: dict[object, list[Visit]] = defaultdict(list)
    for visit in visits:
        groups[getattr(visit, owner, ""), visit.route].append(visit)
    return list(groups.values())


def _with_shifts(groups: list[list[Visit]], reading: Reading, today: CurrentRoutes) -> list[list[Visit]]:
    """Without the shifts, where their column is about something else."""
    labels = {visit.shift for group in groups for visit in group} - {""}
    if not labels:
        return groups
    header = reading.mapping.get("shift", "shift")
    # Among the retailers, the column may be there for other reasons.
    doubtful = reading.kind == "retailers" or all(map(is_time_of_day, labels))
    if doubtful and (faults := shift_faults(groups, reading)):
        today.warnings.append(
            f"{reading.name}: the column {header} is left out, since it does not tell one vehicle's day. "
            f"In {faults[0]}"
        )
        return [[visit._replace(shift="") for visit in group] for group in groups]
    today.notes.append(f"{reading.name}: {header} joins routes into days where vehicles are paid per shift.")
    return groups


def _routes(
    groups: list[list[Visit]], reading: Reading, problem: Problem, today: CurrentRoutes
) -> tuple[Route, ...]:
    """In the order of their first rows. The routes of a shift share a depot and a vehicle."""
    known = problem.retailer_index
    ordered = [_in_driving_order(group, reading, today) for group in groups]
    stops = [tuple(visit.retailer for visit in group if visit.retailer in known) for group in ordered]
    days: dict[str | int, list[int]] = defaultdict(list)
    for index, group in enumerate(groups):
        if stops[index]:
            days[first_given(group, "shift") or index].append(index)
    routes: dict[int, Route] = {}
    for number, (label, members) in enumerate(days.items(), 1):
        visits = [visit for index in members for visit in groups[index]]
        trips = [[known[stop] for stop in stops[index]] for index in members]
        if not (depot := first_given(visits, "depot")):
            depot = _nearest_depot(reading, problem, [trip[end] for trip in trips for end in (0, -1)])
            today.notes.append(
                f"{reading.name}: a route with no depot was taken to start at the nearest of today's DCs."
            )
        if not (vehicle := first_given(visits, "vehicle")):
            vehicle = _smallest_vehicle(problem, trips)
            today.notes.append(
                f"{reading.name}: a route with no vehicle was given the smallest of today's that holds "
                "its likely load."
            )
        shift = number if isinstance(label, str) else None
        routes |= {index: Route(depot, vehicle, stops[index], shift=shift) for index in members}
    return tuple(routes[index] for index in sorted(routes))


def _in_driving_order(group: list[Visit], reading: Reading, today: CurrentRoutes) -> list[Visit]:
    numbers = [visit.stop for visit in group if visit.stop is not None]
    where = f"{reading.name}, route {group[0].route}"
    if not numbers:
        if reading.kind == "retailers":
            today.notes.append(
                f"{reading.name}: a route with no stop numbers is driven in the order of its rows."
            )
        return group
    if len(numbers) < len(group):
        today.warnings.append(
            f"{where}: some stops have no number, so the order of the rows was used. Number all or none."
        )
        return group
    if len(set(numbers)) < len(numbers):
        today.warnings.append(
            f"{where}: some stops share a number, and keep the order of their rows. Renumber them."
        )
    elif numbers != sorted(numbers) and reading.kind == "current":
        today.notes.append(
            f"{reading.name}: the stop numbers give the driving order, not the order of the rows."
        )
    return sorted(group, key=lambda visit: visit.stop or 0)


def _nearest_depot(reading: Reading, problem: Problem, ends: list[int]) -> str:
    depots = [depot.id for depot in problem.depots if depot.current or len(problem.depots) == 1]
    if not depots:
        raise NoDepotForRoutes(
            reading.kind,
            f"{reading.name} does not say where today's routes start. Add a depot column, or mark today's "
            "DCs as current in the depots table.",
        )
    return min(depots, key=lambda depot: problem.km(problem.depot_node(depot), ends).sum())


def _smallest_vehicle(problem: Problem, trips: list[list[int]]) -> str:
    fleet = sorted(
        [each for each in problem.vehicles if each.current] or problem.vehicles,
        key=lambda each: each.capacity,
    )
    load, volume = (max(each[trip, 1].sum() for trip in trips) for each in (problem.demands, problem.volumes))
    return next(
        (each.id for each in fleet if each.capacity >= load and each.max_volume >= volume), fleet[-1].id
    )


def _check_coverage(
    visits: list[Visit], parts: set[str], name: str, problem: Problem, today: CurrentRoutes
) -> None:
    """`parts` are the shops that were named by their parts."""
    rows: dict[str, list[int]] = defaultdict(list)
    for visit in visits:
        rows[visit.retailer].append(visit.row)
    known, warnings = problem.retailer_index, today.warnings
    undriven = [each for each in problem.retailers if each.id not in rows]
    if priced := [each.id for each in undriven if each.carrier_cost < math.inf]:
        today.notes.append(f"{name}: on no route, and so with the carrier today: {name_some(priced, 20)}.")
    if parts:
        today.notes.append(
            f"{name} has parts of {name_some(sorted(parts))}. Unless large retailers are split, each visit "
            "is costed with the whole demand."
        )
    if missing := [each.id for each in undriven if each.carrier_cost == math.inf]:
        warnings.append(
            f"{name}: missing from today's routes: {name_some(missing, 20)}. "
            "Today's cost leaves them out, so the saving is understated, unless a carrier's price is set. "
            "Add them to a route."
        )
    if unknown := [f"{each} ({rows_text(at)})" for each, at in rows.items() if each not in known]:
        warnings.append(
            f"{name}: unknown retailers, left out of today's routes: {name_some(unknown, 20)}. "
            "Check their ids."
        )
    repeated = [each for each, at in rows.items() if each in known and each not in parts and len(at) > 1]
    if twice := [f"{each} ({rows_text(rows[each])})" for each in repeated]:
        warnings.append(
            f"{name}: visited twice or more: {name_some(twice, 20)}. "
            "Each visit is costed with the whole demand, unless large retailers are split and it is one. "
            "Otherwise keep one."
        )
