"""Routes as whole tours: a variable for each fleet and each set of retailers that it can serve in one trip.

The bound is far tighter than with arcs, but the sets can be listed only while they are few.
"""

from collections import defaultdict
from collections.abc import Sequence

from depotwise.model.fuzzy import SLACK, Floats
from depotwise.model.plan import Route
from depotwise.solvers.milp.fleets import CrispProblem, Fleet
from depotwise.solvers.milp.programme import Programme

MOST_TOURS = 30_000
Stops = tuple[int, ...]


def list_loads(crisp: CrispProblem) -> list[Stops] | None:
    """Every set of retailers that the largest vehicle holds, smallest first; None if too many."""
    demands, room = crisp.on_vehicle.tolist(), crisp.largest_vehicle * (1 + SLACK)
    loads: list[Stops] = [()]
    for members in loads:  # The list grows as it is walked.
        left = room - sum(demands[member] for member in members)
        later = crisp.retailers[members[-1] + 1 if members else 0 :]
        loads += [(*members, retailer) for retailer in later if demands[retailer] <= left]
        if len(loads) * len(crisp.fleets) > MOST_TOURS:
            return None
    return loads[1:]


def shortest_tours(km: list[list[float]], loads: Sequence[Stops]) -> list[tuple[float, Stops]]:
    """Held and Karp's dynamic programme, from the last node of `km` and back."""
    paths: dict[Stops, list[tuple[float, Stops]]] = {(): [(0.0, (-1,))]}

    def extended(members: Stops, end: int) -> tuple[float, Stops]:
        length, path = min((length + km[path[-1]][end], path) for length, path in paths[members])
        return length, (*path, end)

    for members in loads:
        paths[members] = [extended(members[:at] + members[at + 1 :], end) for at, end in enumerate(members)]
    return [(length, tour[1:-1]) for length, tour in (extended(members, -1) for members in loads)]


class Tours:
    def __init__(self, programme: Programme, crisp: CrispProblem, loads: Sequence[Stops]) -> None:
        self.trips: dict[Fleet, list[int]] = defaultdict(list)
        self.visits: dict[tuple[Fleet, int], list[int]] = defaultdict(list)
        self._routes: dict[int, Route] = {}
        tours = {depot: shortest_tours(crisp.km_from(depot), loads) for depot in crisp.depots}
        sizes = [crisp.sizes.take(load, axis=0).sum(axis=0).tolist() for load in loads]
        for fleet in crisp.fleets:
            visits = [self.visits[fleet, retailer] for retailer in crisp.retailers]
            for (km, stops), size in zip(tours[fleet.depot], sizes, strict=True):
                if fleet.holds(*size) and fleet.reaches(km):
                    variable = programme.variable(crisp.cost(fleet, km, trips=1))
                    self._routes[variable] = crisp.route(fleet, stops)
                    self.trips[fleet].append(variable)
                    for stop in stops:
                        visits[stop].append(variable)

    def routes(self, values: Floats) -> list[Route]:
        return [route for variable, route in self._routes.items() if values[variable] > 0.5]

    def values(self, routes: Sequence[Route]) -> dict[int, float]:
        driven = {(route.depot, route.vehicle, frozenset(route.stops)) for route in routes}
        return {
            variable: float((route.depot, route.vehicle, frozenset(route.stops)) in driven)
            for variable, route in self._routes.items()
        }

    def cut_off(self, values: Floats) -> bool:
        """Tours have no subtours to cut off."""
        return False
