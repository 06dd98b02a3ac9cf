"""The scene of a plan: chosen DCs, unused sites, routes and what is wrong or risky about them."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from depotwise.model.fuzzy import fits
from depotwise.model.plan import CostedRoute, Plan
from depotwise.model.problem import Problem
from depotwise.outputs import wording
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
    scene = retailer_scene(problem, extent)
    if plan is None:
        scene["sites"] = [site(extent, depot, idle_kind(depot), []) for depot in problem.depots]
        scene["legend"] = [("retailer", "Retailer"), *site_legend(scene, {"candidate": "Candidate site"})]
    else:
        _add_plan(scene, plan, extent)
    _add_run_outs(scene, problem, run_outs or {})
    _ring(scene, problem, marked, marked_label)
    return scene


def _add_plan(scene: Scene, plan: Plan, extent: Extent) -> None:
    problem, flags = plan.problem, wording.route_flags(plan)
    routes = [_route(problem, extent, route, flags.get(index, [])) for index, route in enumerate(plan.routes)]
    steps = extent.steps(problem.points)
    colours = distinct_colours(np.array([steps[route["stops"]].mean(axis=0) for route in routes]))
    scene["routes"] = [{**route, "colour": colour} for route, colour in zip(routes, colours, strict=True)]
    scene["sites"] = _sites(plan, extent)
    homes = np.array(sorted({route["site"] for route in routes}), int)
    for home, colour in zip(homes, distinct_colours(steps[len(problem.retailers) + homes]), strict=True):
        scene["sites"][home]["colour"] = colour
    scene["legend"] = [
        *site_legend(scene, {"open": "DC in use", "candidate": "Unused site"}),
        ("stop", "Stop, in order"),
        ("route", "Route"),
        *[("flagged", "Breaks a rule")] * bool(flags),
        *[("overfull", "DC too full")] * any("badge" in each for each in scene["sites"]),
    ]
    visited = {stop for route in plan.routes for stop in route.stops}
    _ring(scene, problem, [name for name in problem.retailer_index if name not in visited], "On no route")


def _route(problem: Problem, extent: Extent, route: CostedRoute, flags: list[str]) -> dict[str, Any]:
    nodes, depot = route_nodes(problem, route), problem.depot_index[route.depot]
    capacity = problem.vehicle(route.vehicle).capacity
    length = f"{wording.distance(route.planned_km)} {wording.distance_unit(problem)}"
    drawn = {
        "site": depot,
        "stops": nodes[1:-1],
        "flags": flags,
        "lines": [
            f"{route.vehicle} from {problem.depots[depot].label}",
            f"{wording.counted(len(route.stops), 'stop')} · {length}",
            f"Load {wording.triangle(route.load)} · capacity {wording.quantity(capacity)}",
            f"Chance of running out {wording.chance(route.run_out_chance)} · Cr {route.credibility:.2f}",
        ],
    }
    if problem.distances.streets is not None:
        drawn["path"] = extent.pack(streets.driven_line(problem, nodes))
    return drawn


def _sites(plan: Plan, extent: Extent) -> list[dict[str, Any]]:
    opened, sites = {depot.id: depot for depot in plan.depots}, []
    for depot in plan.problem.depots:
        if (used := opened.get(depot.id)) is None:
            sites.append(site(extent, depot, idle_kind(depot), ["Not used"]))
            continue
        counts = wording.counted(used.route_count, "route"), wording.counted(used.retailer_count, "retailer")
        lines = [
            " · ".join(counts),
            f"Load {wording.triangle(used.load)} · Cr {used.credibility:.2f}",
        ]
        sites.append(site(extent, depot, "open", lines))
        if not fits(used.load, depot.capacity, plan.settings.cr_depot):
            sites[-1].update(badge="!", flags=[f"Too full at Cr** {plan.settings.cr_depot:g}"])
    return sites


def _add_run_outs(scene: Scene, problem: Problem, run_outs: Mapping[str, float]) -> None:
    for name, share in run_outs.items():
        if share > 0:
            index = problem.retailer_index[name]
            scene["points"]["halos"][index] = round(float(share), 5)
            _note(scene, index, f"Chance of running out here {wording.chance(share)}")
    if scene["points"]["halos"]:
        scene["legend"].append(("halo", "Runs out here (larger is likelier)"))


def _ring(scene: Scene, problem: Problem, names: Collection[str], meaning: str) -> None:
    indices = [problem.retailer_index[name] for name in names if name in problem.retailer_index]
    for index in indices:
        _note(scene, index, meaning)
    if indices:
        scene["points"]["rings"] += indices
        scene["legend"].append(("ring", meaning))


def _note(scene: Scene, index: int, text: str) -> None:
    scene["points"]["notes"].setdefault(index, []).append(text)
