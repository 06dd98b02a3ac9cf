"""A plan as rows of plain values, which the tables, workbook, report and GeoJSON all draw on."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from depotwise.costing.fullness import filled_by, fullness
from depotwise.model.column import Column, extra_figures
from depotwise.model.plan import CostedRoute, Plan, cost_labels
from depotwise.model.problem import Depot, Problem, Retailer
from depotwise.model.split import shop_of
from depotwise.model.units import Units
from depotwise.outputs import shops, times
from depotwise.outputs.wording import amount, compared, distance_unit, money_like, percent, price, route_flags

Row = dict[str, Any]
RUN_OUT = "Chance of running out"
FULL = {"weight": "Full by weight", "volume": "Full by volume"}


def limit(value: float) -> float | None:
    """An empty cell means no limit."""
    return None if value == math.inf else value


def figure(column: Column, record: object) -> float | str | None:
    value = getattr(record, column.name)
    return times.time_of_day(value) if column.kind == "time" else limit(value)


def as_texts(table: Iterable[Row], units: Units) -> list[dict[str, str]]:
    """A list of shops or of the fleet, for a page or a terminal."""
    table = list(table)
    costs = [row[name] for row in table for name in shops.COSTS if row.get(name) is not None]
    # A carrier's price is compared with driving. The shops of a list are not compared to the cent.
    cost = money_like(costs if table and shops.PRICE in table[0] else [max(costs, default=0)], units)

    def text(name: str, value: object) -> str:
        if name in shops.COSTS and isinstance(value, float | int):
            return cost(value)
        if not isinstance(value, float):
            return "–" if value is None else f"{value:,}" if isinstance(value, int) else str(value)
        if name == shops.PER_UNIT:
            return price(value, units) if units.currency or value >= 0.1 else f"{value:.2g}"
        return percent(value) if name == shops.SHARE else amount(value)

    return [{name: text(name, value) for name, value in row.items()} for row in table]


def figure_columns(table: Sequence[Row]) -> list[str]:
    return [name for name, value in table[0].items() if not isinstance(value, str)]


def cost_rows(plan: Plan, today: Plan | None) -> Iterator[Row]:
    for part, label in cost_labels(plan, today).items():
        proposed = getattr(plan.cost, part)
        if today is None:
            yield {"Cost": label, "Proposed": proposed}
        else:
            current = getattr(today.cost, part)
            yield {"Cost": label, "Today": current, "Proposed": proposed, "Saving": current - proposed}


def cost_texts(plan: Plan, today: Plan | None) -> list[dict[str, str]]:
    """The same as text, all with the digits that the totals need."""
    units, totals = plan.problem.units, [each.cost.total for each in (today, plan) if each]

    def texts(row: Row) -> Iterable[str]:
        if today is None:
            return [money_like(totals, units)(row["Proposed"])]
        return compared(row["Today"], row["Proposed"], units, totals)

    return [dict(zip(row, [row["Cost"], *texts(row)], strict=True)) for row in cost_rows(plan, today)]


def route_rows(plan: Plan) -> Iterator[Row]:
    """The columns of rules that a problem may not use come last."""
    flags, unit, shifts = route_flags(plan), distance_unit(plan.problem), times.shift_numbers(plan)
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
        if flags:
            row["Breaks a rule"] = " ".join(flags.get(index, ()))
        if shifts:
            row["Shift"] = shifts[index]
        if route.times:
            row.update(
                Starts=times.time_of_day(route.times.loads), Ends=times.time_of_day(route.times.returns)
            )
        if route.volume:
            row["Filled by"] = filled_by(plan, route)
            row |= {FULL[measure]: share for measure, share in fullness(plan, route).items()}
            row["Likely volume"] = route.volume.likely
        yield row


def depot_rows(plan: Plan) -> Iterator[Row]:
    any_name = any(site.name for site in plan.problem.depots)
    extras, served = extra_figures(plan.problem.depots), shops.served_counts(plan)
    for depot in plan.depots:
        site = plan.site(depot.id)
        yield {
            "DC": depot.id,
            **({"Name": site.name} if any_name else {}),
            "Routes": depot.route_count,
            "Retailers": served[depot.id],
            "Low load": depot.load.low,
            "Likely load": depot.load.likely,
            "High load": depot.load.high,
            "Capacity": limit(site.capacity),
            "Credibility": depot.credibility,
            "Fixed cost": site.fixed_cost,
            **{column.label: figure(column, site) for column in extras},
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
    """In the canonical columns of today's routes, so that the table reads back as such.

    The retailers that a carrier takes come last, with no route.
    """
    problem, extras = plan.problem, extra_figures(plan.problem.retailers)
    whole, costs = shop_of(problem), shops.stop_costs(plan)
    shown = [column for column in extras if column.name in ("opens", "closes", "volume")]
    of_shifts = ["shift"] * times.has_shifts(plan) + ["arrives", "starts", "leaves"] * problem.timed
    by_carrier: list[tuple[str, Row]] = [(stop, {}) for stop in plan.carrier]
    for stop, visit in (*visits(plan), *by_carrier):
        retailer = problem.retailer(stop)
        yield {
            **{name: visit.get(name) for name in ("route", "depot", "vehicle")},
            "retailer": stop,
            "stop": visit.get("stop"),
            "name": retailer.name,
            **coordinates(problem, retailer),
            "low": retailer.low,
            "likely": retailer.likely,
            "high": retailer.high,
            "leg_km": visit.get("leg_km"),
            "cost_to_serve": costs[problem.retailer_index[stop]],
            **{name: visit.get(name) for name in of_shifts},
            **{column.name: figure(column, retailer) for column in shown},
            **({"part_of": whole.get(stop)} if whole else {}),
            **({"carrier_price": plan.carrier.get(stop)} if plan.carrier else {}),
        }


def visits(plan: Plan) -> Iterator[tuple[str, Row]]:
    """Each stop's id with its place in the plan, in driving order."""
    shifts = times.shift_numbers(plan)
    for index, route in enumerate(plan.routes):
        legs, calls = leg_lengths(plan.problem, route), list(times.calls(plan.problem, route))
        for at, stop in enumerate(route.stops):
            visit: Row = {"route": index + 1, "stop": at + 1, "depot": route.depot, "vehicle": route.vehicle}
            visit["leg_km"] = legs[at]
            if shifts:
                visit["shift"] = shifts[index]
            yield stop, visit | calls[at].clock if calls else visit
