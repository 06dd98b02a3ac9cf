"""Today's routes as the planner drives them, from their own table or from the retailers' columns."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from depotwise.errors import name_some
from depotwise.inputs.fields.ids import resolver
from depotwise.inputs.findings import BadRows, Fault, TableError, quoted, rows_text
from depotwise.inputs.tables.reading import Reading
from depotwise.model.plan import Route
from depotwise.model.problem import Problem


class Visit(NamedTuple):
    row: int
    route: str
    depot: str
    vehicle: str
    retailer: str
    stop: float | None


@dataclass
class CurrentRoutes:
    routes: tuple[Route, ...] = ()
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class NoDepotForRoutes(TableError):
    """Nothing says where today's routes start."""


def build_routes(reading: Reading, problem: Problem, *, skip_bad_rows: bool = False) -> CurrentRoutes:
    today = CurrentRoutes()
    visits = _visits(reading, problem)
    groups = _grouped(visits, reading, today)
    if faults := [fault for group in groups for fault in _faults(group, reading, problem)]:
        bad = {fault.row for fault in faults}
        groups = [kept for group in groups if (kept := [visit for visit in group if visit.row not in bad])]
        if not (skip_bad_rows and groups):
            raise BadRows(reading.kind, reading.name, faults)
        today.warnings.append(
            f"{reading.name}: left out of today's routes: {rows_text(list(bad))}. First, {faults[0]}"
        )
    routes = [_route(group, reading, problem, today) for group in groups]
    today.routes = tuple(route for route in routes if route.stops)
    if visits and not today.routes:
        raise TableError(
            reading.kind,
            f"{reading.name} names no known retailer, only "
            f"{name_some([visit.retailer for visit in visits])}. "
            f"Use the retailers' ids, such as {problem.retailers[0].id}.",
        )
    today.warnings += _coverage([visit for group in groups for visit in group], reading.name, problem)
    today.notes, today.warnings = list(dict.fromkeys(today.notes)), list(dict.fromkeys(today.warnings))
    return today


def _visits(reading: Reading, problem: Problem) -> list[Visit]:
    values, blank = reading.values, [""] * len(reading.rows)
    retailers = resolver([(each.id, each.name) for each in problem.retailers])
    depots = resolver([(each.id, each.name) for each in problem.depots])
    vehicles = resolver([(each.id, "") for each in problem.vehicles])
    visits = map(
        Visit,
        reading.rows,
        values["route"],
        map(depots, values.get("depot", blank)),
        map(vehicles, values.get("vehicle", blank)),
        map(retailers, values.get("retailer") or values["id"]),
        values.get("stop", [None] * len(blank)),
    )
    # Some lists start and end each route with its depot.
    return [
        visit
        for visit in visits
        if visit.route
        and (
            visit.retailer in problem.retailer_index
            or (visit.retailer != visit.depot and depots(visit.retailer) not in problem.depot_index)
        )
    ]


def _grouped(visits: list[Visit], reading: Reading, today: CurrentRoutes) -> list[list[Visit]]:
    blocks = [key for key, _ in groupby(visits, lambda visit: (visit.depot, visit.route))]
    firsts = {route for _, route in dict(reversed(blocks)).items()}
    depots = {depot for depot, _ in blocks}
    per_depot = len(depots) > 1 and "" not in depots and len(firsts) == 1 and len(set(blocks)) == len(blocks)
    if per_depot:
        today.notes.append(f"{reading.name}: each depot was taken to number its own routes.")
    groups: dict[object, list[Visit]] = defaultdict(list)
    for visit in visits:
        groups[(visit.depot, visit.route) if per_depot else visit.route].append(visit)
    return list(groups.values())


def _faults(group: list[Visit], reading: Reading, problem: Problem) -> list[Fault]:
    faults = []
    for name, known in (("depot", problem.depot_index), ("vehicle", problem.vehicle_index)):
        given = [(visit.row, text) for visit in group if (text := getattr(visit, name))]
        usual = max(
            Counter(text for _, text in given if text in known).items(),
            key=lambda each: each[1],
            default=("", 0),
        )[0]
        for row, text in given:
            if text not in known:
                remedy = f"Use {name_some(list(known))}, or add it to the {name}s"
                message = f"the {name} {quoted(text)} is unknown. {remedy}."
            elif text != usual:
                message = f"route {group[0].route} has both {usual} and {text}. Give a route one {name}."
            else:
                continue
            faults.append(Fault(row, reading.mapping.get(name, name), message))
    return faults


def _route(group: list[Visit], reading: Reading, problem: Problem, today: CurrentRoutes) -> Route:
    ordered = _in_driving_order(group, reading, today)
    stops = tuple(visit.retailer for visit in ordered if visit.retailer in problem.retailer_index)
    nodes = [problem.retailer_index[stop] for stop in stops]
    depot = next((visit.depot for visit in group if visit.depot), "")
    vehicle = next((visit.vehicle for visit in group if visit.vehicle), "")
    if stops and not depot:
        depot = _nearest_depot(reading, problem, nodes)
        today.notes.append(
            f"{reading.name}: a route with no depot was taken to start at the nearest of today's DCs."
        )
    if stops and not vehicle:
        vehicle = _smallest_vehicle(problem, nodes)
        today.notes.append(
            f"{reading.name}: a route with no vehicle was given the smallest of today's that holds "
            "its likely load."
        )
    return Route(depot, vehicle, stops)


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


def _nearest_depot(reading: Reading, problem: Problem, nodes: list[int]) -> str:
    depots = [depot.id for depot in problem.depots if depot.current or len(problem.depots) == 1]
    if not depots:
        raise NoDepotForRoutes(
            reading.kind,
            f"{reading.name} does not say where today's routes start. Add a depot column, or mark today's "
            "DCs as current in the depots table.",
        )
    return min(depots, key=lambda depot: problem.km(problem.depot_node(depot), [nodes[0], nodes[-1]]).sum())


def _smallest_vehicle(problem: Problem, nodes: list[int]) -> str:
    fleet = sorted(
        [each for each in problem.vehicles if each.current] or problem.vehicles,
        key=lambda each: each.capacity,
    )
    load = problem.demands[nodes, 1].sum()
    return next((each.id for each in fleet if each.capacity >= load), fleet[-1].id)


def _coverage(visits: list[Visit], name: str, problem: Problem) -> list[str]:
    rows: dict[str, list[int]] = defaultdict(list)
    for visit in visits:
        rows[visit.retailer].append(visit.row)
    known, warnings = problem.retailer_index, []
    if missing := [each for each in known if each not in rows]:
        warnings.append(
            f"{name}: missing from today's routes: {name_some(missing, 20)}. "
            "Today's cost leaves them out, so "
            "the saving is understated. Add them to a route."
        )
    if unknown := [f"{each} ({rows_text(at)})" for each, at in rows.items() if each not in known]:
        warnings.append(
            f"{name}: unknown retailers, left out of today's routes: {name_some(unknown, 20)}. "
            "Check their ids."
        )
    if twice := [f"{each} ({rows_text(at)})" for each, at in rows.items() if each in known and len(at) > 1]:
        warnings.append(
            f"{name}: visited twice or more: {name_some(twice, 20)}. "
            "Each visit is costed with the whole demand. Keep one."
        )
    return warnings
