"""Changes to the sites that a planner tries out. Each gives a new problem."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count
from statistics import median_low

from depotwise.errors import InputError
from depotwise.model.column import columns_of
from depotwise.model.distances import Distances
from depotwise.model.problem import Depot, DepotStatus, Problem


def with_edited(problem: Problem, site: Depot) -> Problem:
    """The site in place of the one with its id, which must lie at the same point."""
    return replace(problem, depots=tuple(site if depot.id == site.id else depot for depot in problem.depots))


def with_status(problem: Problem, depot_id: str, status: DepotStatus) -> Problem:
    return with_edited(problem, replace(problem.depot(depot_id), status=status))


def with_only(problem: Problem, depot_ids: Collection[str]) -> Problem:
    """These DCs open, and every other site closed."""
    depots = (replace(each, status="open" if each.id in depot_ids else "closed") for each in problem.depots)
    return replace(problem, depots=tuple(depots))


def with_current(problem: Problem, depot_ids: Collection[str], vehicle_ids: Collection[str]) -> Problem:
    """These DCs and vehicle types marked as today's, and no others."""
    return replace(
        problem,
        depots=tuple(replace(depot, current=depot.id in depot_ids) for depot in problem.depots),
        vehicles=tuple(replace(vehicle, current=vehicle.id in vehicle_ids) for vehicle in problem.vehicles),
    )


def typical_site(problem: Problem, x: float, y: float) -> Depot:
    """A candidate at this point, with the median of each figure of the others and an id of its own."""
    taken = problem.depot_index.keys() | problem.retailer_index.keys()
    figures = [column.name for column in columns_of(Depot) if column.numeric]
    return Depot(
        next(name for number in count(1) if (name := f"New {number}") not in taken),
        (x + 180) % 360 - 180 if problem.geographic and abs(x) > 180 else x,
        y,
        **{name: median_low(getattr(depot, name) for depot in problem.depots) for name in figures},
    )


def with_site(problem: Problem, site: Depot) -> Problem:
    depots = (*problem.depots, site)
    if problem.distances.kind == "roads":
        if (streets := problem.distances.streets) is None or streets.remeasure is None:
            raise InputError(
                "A saved scenario has road distances for its own sites only. Upload the road file again."
            )
        return streets.remeasure(replace(problem, depots=depots, distances=Distances()))
    if problem.distances.kind == "matrix":
        raise InputError(
            "Your distance matrix has no distances for a new site. Add the site to the depots table and "
            "to the matrix, and upload both again."
        )
    return replace(problem, depots=depots)


def site_changes(before: Problem, after: Problem) -> list[str]:
    """What was added, forced open, closed or freed, in a planner's words."""
    words = {"open": "forced open", "closed": "closed", "candidate": "made a candidate"}
    earlier = {depot.id: depot for depot in before.depots}
    changes = []
    for depot in after.depots:
        old = earlier.get(depot.id) or replace(depot, status="candidate")
        done = ["added"] * (depot.id not in earlier)
        done += [words[depot.status]] * (depot.status != old.status)
        done += ["given another cost"] * (depot.fixed_cost != old.fixed_cost)
        done += ["given another capacity"] * (depot.capacity != old.capacity)
        if done:
            changes.append(f"{depot.label} {' and '.join(done)}")
    return changes
