"""A plan as GeoJSON (RFC 7946), for QGIS and the like. `kind` tells routes, DCs and retailers apart."""

import json
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from depotwise.costing.fullness import filled_by
from depotwise.model.column import extra_figures
from depotwise.model.fuzzy import Floats
from depotwise.model.plan import Plan
from depotwise.model.problem import Depot, Retailer
from depotwise.model.split import shop_of
from depotwise.outputs import times
from depotwise.outputs.maps.streets import driven_line
from depotwise.outputs.rows import figure, limit, route_nodes, visits
from depotwise.outputs.wording import provisional_sentence, route_flags

Feature = dict[str, Any]
_PLANE = 'LOCAL_CS["Flat plane",UNIT["unknown",1]]'


def plan_geojson(plan: Plan) -> str:
    collection: dict[str, Any] = {"type": "FeatureCollection"}
    if not plan.problem.geographic:
        # The standard knows degrees only. This older member keeps GDAL and QGIS from assuming them.
        collection["crs"] = {"type": "name", "properties": {"name": _PLANE}}
    if plan.problem.distances.kind == "roads":
        collection["attribution"] = "Streets © OpenStreetMap contributors, under the ODbL"
    if plan.provisional:
        collection["description"] = provisional_sentence(plan)
    units = {
        name: text for name in ("currency", "load", "period") if (text := getattr(plan.problem.units, name))
    }
    if units:
        collection["units"] = units
    collection["features"] = [*_routes(plan), *_depots(plan), *_retailers(plan)]
    return json.dumps(collection, ensure_ascii=False, allow_nan=False, default=np.generic.item) + "\n"


def _routes(plan: Plan) -> Iterator[Feature]:
    problem, flags, shifts = plan.problem, route_flags(plan), times.shift_numbers(plan)
    lines = [driven_line(problem, route_nodes(problem, route)) for route in plan.routes]
    pieces = [_cut_at_date_line(line) if problem.geographic else [line.tolist()] for line in lines]
    # One geometry type for all routes, or a GIS would split them over two layers.
    any_cut = any(len(parts) > 1 for parts in pieces)
    for index, (route, parts) in enumerate(zip(plan.routes, pieces, strict=True)):
        properties = {
            "kind": "route",
            "route": index + 1,
            "depot": route.depot,
            "vehicle": route.vehicle,
            "stops": len(route.stops),
            **route.load._asdict(),
            "credibility": route.credibility,
            "run_out_chance": route.run_out_chance,
            "planned_km": route.planned_km,
            "failure_km": route.failure_km,
            "breaks": " ".join(flags.get(index, ())) or None,
        }
        if shifts:
            properties["shift"] = shifts[index]
        if route.times:
            properties |= {
                name: times.time_of_day(getattr(route.times, name)) for name in ("loads", "returns")
            }
        if route.volume:
            properties.update(volume=route.volume.likely, filled_by=filled_by(plan, route))
        shape, coordinates = ("MultiLineString", parts) if any_cut else ("LineString", parts[0])
        yield _feature(shape, coordinates, properties)


def _depots(plan: Plan) -> Iterator[Feature]:
    opened = {depot.id: depot for depot in plan.depots}
    extras = extra_figures(plan.problem.depots)
    for site in plan.problem.depots:
        facts: dict[str, Any] = {
            "open": site.id in opened,
            "capacity": limit(site.capacity),
            "fixed_cost": site.fixed_cost,
        }
        facts |= {column.name: figure(column, site) for column in extras}
        if used := opened.get(site.id):
            facts.update(used.load._asdict(), credibility=used.credibility, routes=used.route_count)
        yield _point(plan, site, "depot", {"depot": site.id, **facts})


def _retailers(plan: Plan) -> Iterator[Feature]:
    visited, whole, extras = dict(visits(plan)), shop_of(plan.problem), extra_figures(plan.problem.retailers)
    for retailer in plan.problem.retailers:
        facts = {name: value for name, value in visited.get(retailer.id, {}).items() if name != "leg_km"}
        facts.update(low=retailer.low, likely=retailer.likely, high=retailer.high)
        facts |= {column.name: figure(column, retailer) for column in extras}
        if whole:
            facts["part_of"] = whole.get(retailer.id)
        if plan.carrier:
            facts.update(carrier=retailer.id in plan.carrier, carrier_price=plan.carrier.get(retailer.id))
        yield _point(plan, retailer, "retailer", {"retailer": retailer.id, **facts})


def _point(plan: Plan, place: Retailer | Depot, kind: str, properties: dict[str, Any]) -> Feature:
    x = _wrapped(place.x) if plan.problem.geographic else place.x
    return _feature("Point", [x, place.y], {"kind": kind, "name": place.label, **properties})


def _feature(shape: str, coordinates: list[Any], properties: dict[str, Any]) -> Feature:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": properties,
    }


def _wrapped(longitude: float) -> float:
    return longitude if abs(longitude) <= 180 else (longitude + 180) % 360 - 180


def _cut_at_date_line(line: Floats) -> list[list[list[float]]]:
    """Uncut, a leg across ±180° would be drawn the long way round the world."""
    points = [[_wrapped(x), y] for x, y in line.tolist()]
    parts = [[points[0]]]
    for (x, y), (next_x, next_y) in pairwise(points):
        if abs(next_x - x) > 180:
            edge = float(np.copysign(180, x))
            across = next_x + 2 * edge - x
            crossing = y + (next_y - y) * ((edge - x) / across if across else 0)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([next_x, next_y])
    return parts
