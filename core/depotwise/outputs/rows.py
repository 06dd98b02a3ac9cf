"""A plan as rows of plain values, which the tables, workbook, report and GeoJSON all draw on."""

import math
from collections.abc import Iterator
from typing import Any

from depotwise.model.column import extra_figures
from depotwise.model.plan import CostedRoute, Plan, cost_labels
from depotwise.model.problem import Depot, Problem, Retailer
from depotwise.outputs.wording import distance_unit, route_flags

Row = dict[str, Any]
RUN_OUT = "Chance of running out"


def limit(value: float) -> float | None:
    """An empty cell means no limit."""
    return None if value == math.inf else value


def cost_rows(plan: Plan, today: Plan | None) -> Iterator[Row]:
    for part, label in cost_labels(plan, today).items():
        proposed = getattr(plan.cost, part)
        if today is None:
            yield {"Cost": label, "Proposed": proposed}
        else:
            current = getattr(today.cost, part)
            yield {"Cost": label, "Today": current, "Proposed": proposed, "Saving": current - proposed}


def route_rows(plan: Plan) -> Iterator[Row]:
    flags, unit = route_flags(plan), distance_unit(plan.problem)
    for index, route in enumerate(plan.routes):
        row = {
            "Route": index + 1,
            "DC": route.depot,
            "Vehicle": route.vehicle,
            "Stops": len(route.stops),
            "Low load": route.load.low,
            "Likely load": route.load.likely,
            "High load": route.load.high,
            "Capacity": limit(plan.vehicle_of(route).capacity),
            "Credibility": route.credibility,
            RUN_OUT: route.run_out_chance,
            f"Length ({unit})": route.planned_km,
            f"Expected refills ({unit})": route.failure_km,
            "Driving order": " → ".join(route.stops),
        }
        yield row | ({"Breaks a rule": " ".join(flags.get(index, ()))} if flags else {})


def depot_rows(plan: Plan) -> Iterator[Row]:
    any_name = any(site.name for site in plan.problem.depots)
    extras = extra_figures(plan.problem.depots)
    for depot in plan.depots:
        site = plan.site(depot.id)
        yield {
            "DC": depot.id,
            **({"Name": site.name} if any_name else {}),
            "Routes": depot.route_count,
            "Retailers": depot.retailer_count,
            "Low load": depot.load.low,
            "Likely load": depot.load.likely,
            "High load": depot.load.high,
            "Capacity": limit(site.capacity),
            "Credibility": depot.credibility,
            "Fixed cost": site.fixed_cost,
            **{column.label: limit(getattr(site, column.name)) for column in extras},
        }


def route_nodes(problem: Problem, route: CostedRoute) -> list[int]:
    """The nodes driven through, from the depot and back to it."""
    depot = problem.depot_node(route.depot)
    return [depot, *(problem.retailer_index[stop] for stop in route.stops), depot]


def leg_lengths(problem: Problem, route: CostedRoute) -> list[float]:
    """The way to each stop, and last the way home."""
    nodes = route_nodes(problem, route)
    return problem.km(nodes[:-1], nodes[1:]).tolist()


def coordinates(problem: Problem, place: Retailer | Depot) -> Row:
    return {"lat": place.y, "lon": place.x} if problem.geographic else {"x": place.x, "y": place.y}


def stop_rows(plan: Plan) -> Iterator[Row]:
    """In the canonical columns of today's routes, so that the table reads back as such."""
    problem = plan.problem
    for number, route in enumerate(plan.routes, 1):
        legs = leg_lengths(problem, route)
        for position, stop in enumerate(route.stops):
            retailer = problem.retailers[problem.retailer_index[stop]]
            yield {
                "route": number,
                "depot": route.depot,
                "vehicle": route.vehicle,
                "retailer": stop,
                "stop": position + 1,
                "name": retailer.name,
                **coordinates(problem, retailer),
                "low": retailer.low,
                "likely": retailer.likely,
                "high": retailer.high,
                "leg_km": legs[position],
            }
