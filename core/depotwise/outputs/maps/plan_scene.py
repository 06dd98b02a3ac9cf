"""The scene of a plan: chosen DCs, unused sites, routes and what is wrong or risky about them."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from depotwise.model.clock import clock_text
from depotwise.model.fuzzy import fits
from depotwise.model.plan import CostedRoute, Plan
from depotwise.model.problem import Problem
from depotwise.outputs import times, wording
from depotwise.outputs.maps import streets
from depotwise.outputs.maps.extent import Extent
from depotwise.outputs.maps.scene import (
    Scene,
    distinct_colours,
    idle_kind,
    problem_extent,
    retailer_scene,
    site,
    site_legend,
)
from depotwise.outputs.rows import route_nodes
from depotwise.outputs.shops import Shop, carrier_shops, served_counts, shops


def plan_scene(
    problem: Problem,
    plan: Plan | None,
    run_outs: Mapping[str, float] | None = None,
    marked: Collection[str] = (),
    marked_label: str = "Marked",
) -> Scene:
    """`problem` sets the view. A plan of another problem is drawn with its own sites and retailers."""
    extent = problem_extent(problem)
    if plan is not None and plan.problem.fingerprint != problem.fingerprint:
        if plan.problem.retailers != problem.retailers or plan.problem.geographic != problem.geographic:
            extent = problem_extent(plan.problem)
        problem = plan.problem
    listed = shops(problem)
    scene = retailer_scene(problem, extent, listed)
    # The point of each stop and of each shop, by its id. The parts of a large retailer share one.
    points = {problem.retailers[node].id: point for point, shop in enumerate(listed) for node in shop.nodes}
    points |= {shop.id: point for point, shop in enumerate(listed)}
    _describe(scene, problem, listed)
    if plan is None:
        scene["sites"] = [
            site(extent, depot, idle_kind(depot), [], problem.units) for depot in problem.depots
        ]
        scene["legend"] = [("retailer", "Retailer"), *site_legend(scene, {"candidate": "Candidate site"})]
    else:
        _add_plan(scene, plan, extent, points)
    scene["legend"] += [("split", "Several visits")] * bool(scene["points"]["split"])
    _add_run_outs(scene, points, run_outs or {})
    _ring(scene, points, marked, marked_label)
    return scene


def _describe(scene: Scene, problem: Problem, listed: Sequence[Shop]) -> None:
    for point, shop in enumerate(listed):
        retailer, visits = problem.retailers[shop.nodes[0]], len(shop.nodes)
        if problem.has_volume:
            _line(scene, point, f"Volume {wording.quantity(visits * retailer.volume)}")
        if problem.timed and (window := times.window(retailer)):
            _line(scene, point, f"Window {window}")
        if visits > 1:
            scene["points"]["split"].append(point)
            _line(scene, point, f"Split into {visits} equal visits")


def _add_plan(scene: Scene, plan: Plan, extent: Extent, points: Mapping[str, int]) -> None:
    problem, flags = plan.problem, wording.route_flags(plan)
    shifts = times.shift_numbers(plan)
    routes = [
        _route(plan, extent, route, points, shifts.get(index)) | {"flags": flags.get(index, [])}
        for index, route in enumerate(plan.routes)
    ]
    steps = extent.steps(problem.points)
    centres = [steps[route_nodes(problem, route)[1:-1]].mean(axis=0) for route in plan.routes]
    colours = distinct_colours(np.array(centres))
    scene["routes"] = [{**route, "colour": colour} for route, colour in zip(routes, colours, strict=True)]
    scene["sites"] = _sites(plan, extent)
    homes = np.array(sorted({route["site"] for route in routes}), int)
    for home, colour in zip(homes, distinct_colours(steps[len(problem.retailers) + homes]), strict=True):
        scene["sites"][home]["colour"] = colour
    scene["legend"] = [
        *site_legend(scene, {"open": "DC in use", "candidate": "Unused site"}),
        *[("stop", "Stop, in order"), ("route", "Route")] * bool(routes),
        *[("territory", "Territory of a DC")] * (len(homes) > 1),
        *[("carrier", "By carrier")] * bool(plan.carrier),
        *[("flagged", "Breaks a rule")] * bool(flags),
        *[("overfull", "DC too full")] * any("badge" in each for each in scene["sites"]),
    ]
    for shop, stops in carrier_shops(plan):
        price = wording.money(sum(plan.carrier[stop] for stop in stops), problem.units)
        share = f" for {wording.counted(len(stops), 'visit')}" * (len(shop.nodes) > 1)
        scene["points"]["carrier"].append(points[shop.id])
        _line(scene, points[shop.id], f"By carrier{share}, at {price} a round")
    served = {stop for route in plan.routes for stop in route.stops} | plan.carrier.keys()
    _ring(scene, points, [name for name in problem.retailer_index if name not in served], "On no route")
    late = [call.retailer.id for route in plan.routes for call in times.calls(problem, route) if call.late]
    _ring(scene, points, late, "Reached late")


def _route(
    plan: Plan, extent: Extent, route: CostedRoute, points: Mapping[str, int], shift: int | None
) -> dict[str, Any]:
    problem, units, capacity = plan.problem, plan.problem.units, plan.vehicle_of(route).capacity
    length = f"{wording.distance(route.planned_km)} {wording.distance_unit(problem)}"
    when = f" · {times.span(route.times.loads, route.times.returns)}" if route.times else ""
    lines = [
        f"{route.vehicle} from {plan.site(route.depot).label}",
        f"Shift {shift}{when}" if shift else "",
        f"{wording.counted(len(route.stops), 'stop')} · {length}",
        f"Load {wording.triangle(route.load, units)} · capacity {wording.load(capacity, units)}",
        wording.volume_line(plan, route),
        f"Chance of running out {wording.chance(route.run_out_chance)} · Cr {route.credibility:.2f}",
    ]
    drawn = {
        "site": problem.depot_index[route.depot],
        "stops": [points[stop] for stop in route.stops],
        "lines": list(filter(None, lines)),
    }
    if route.times:
        drawn["times"] = [
            ", ".join(filter(None, (clock_text(call.arrives), call.remark)))
            for call in times.calls(problem, route)
        ]
    if problem.distances.streets is not None:
        drawn["path"] = extent.pack(streets.driven_line(problem, route_nodes(problem, route)))
    return drawn


def _sites(plan: Plan, extent: Extent) -> list[dict[str, Any]]:
    opened, sites = {depot.id: depot for depot in plan.depots}, []
    served, units = served_counts(plan), plan.problem.units
    for depot in plan.problem.depots:
        if (used := opened.get(depot.id)) is None:
            sites.append(site(extent, depot, idle_kind(depot), ["Not used"], units))
            continue
        counts = wording.counted(used.route_count, "route"), wording.counted(served[used.id], "retailer")
        lines = [
            " · ".join(counts),
            f"Load {wording.triangle(used.load, units)} · Cr {used.credibility:.2f}",
        ]
        sites.append(site(extent, depot, "open", lines, units))
        if not fits(used.load, depot.capacity, plan.settings.cr_depot):
            sites[-1].update(badge="!", flags=[f"Too full at Cr** {plan.settings.cr_depot:g}"])
    return sites


def _add_run_outs(scene: Scene, points: Mapping[str, int], run_outs: Mapping[str, float]) -> None:
    halos = scene["points"]["halos"]
    for name, share in run_outs.items():
        if share > 0:
            halos[points[name]] = max(round(float(share), 5), halos.get(points[name], 0.0))
            _note(scene, points[name], f"Chance of running out here {wording.chance(share)}")
    if halos:
        scene["legend"].append(("halo", "Runs out here (larger is likelier)"))


def _ring(scene: Scene, points: Mapping[str, int], names: Collection[str], meaning: str) -> None:
    ringed = list(dict.fromkeys(points[name] for name in names if name in points))
    for point in ringed:
        _note(scene, point, meaning)
    if ringed:
        scene["points"]["rings"] += ringed
        scene["legend"].append(("ring", meaning))


def _note(scene: Scene, point: int, text: str) -> None:
    scene["points"]["notes"].setdefault(point, []).append(text)


def _line(scene: Scene, point: int, text: str) -> None:
    scene["points"]["lines"].setdefault(point, []).append(text)
