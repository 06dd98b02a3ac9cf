"""Every place in a plan where one more stop could go, and what it would cost there before refill trips."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from depotwise.costing.parts.vehicles import payments
from depotwise.model.clock import TIME_SLACK
from depotwise.model.fuzzy import SLACK, Floats, crisp_demand
from depotwise.model.plan import Plan, Shift

Indexes = NDArray[np.intp]
NEW = -1
_TIMED_FOR_EACH = 100


class Stretch(NamedTuple):
    """Visits in a row: their least duration, the starts that achieve it, and by how much they are late.

    These are the summaries of Vidal, Crainic, Gendreau and Prins (2013). Each is a number, or an array.
    """

    minutes: Any
    earliest: Any
    latest: Any
    late: Any = 0.0

    def then(self, leg: Any, other: "Stretch") -> "Stretch":
        reached = self.minutes + leg
        wait = np.maximum(other.earliest - reached - self.latest, 0.0)
        return Stretch(
            reached + wait + other.minutes,
            np.maximum(other.earliest - reached, self.earliest) - wait,
            np.minimum(other.latest - reached, self.latest),
            self.late + other.late + np.maximum(self.earliest + reached - other.latest, 0.0),
        )


class Gap(NamedTuple):
    """Before stop `place` of a `route`, or a new route, in a `shift` or by itself. All are indexes."""

    route: int
    place: int
    shift: int
    site: int
    vehicle: int
    origin: int
    destination: int
    before: Stretch
    after: Stretch
    shift_minutes: float = 0.0
    fixed_cost: float = 0.0


class Gaps:
    """They are priced all at once, as the evaluator would be far too slow for each."""

    def __init__(self, plan: Plan) -> None:
        problem, settings = plan.problem, plan.settings
        self._plan = plan
        self._all = [gap for index, shift in enumerate(plan.shifts) for gap in _in_shift(plan, index, shift)]
        self._all += _new_shifts(plan)
        columns = {name: np.array([getattr(gap, name) for gap in self._all]) for name in Gap._fields}
        routes, sites, types = (columns[name].astype(np.intp) for name in ("route", "site", "vehicle"))

        def of_vehicle(name: str) -> Floats:
            return np.array([getattr(each, name) for each in problem.vehicles], float)[types]

        def room(limit: str, used: list[Any]) -> Floats:
            # The last entry is that of a new route.
            return of_vehicle(limit) * (1 + SLACK) - np.array([*used, 0.0])[routes]

        loads = [crisp_demand(route.load, settings.cr_vehicle) for route in plan.routes]
        volumes = [crisp_demand(route.volume or (0, 0, 0), settings.cr_vehicle) for route in plan.routes]
        stocked = {depot.id: crisp_demand(depot.load, settings.cr_depot) for depot in plan.depots}
        stock_room = [site.capacity * (1 + SLACK) - stocked.get(site.id, 0.0) for site in problem.depots]
        self._room = room("capacity", loads), room("max_volume", volumes), np.array(stock_room)[sites]
        self._columns = columns | {
            "km": problem.km(columns["origin"], columns["destination"]) * (routes != NEW),
            "km_room": room("max_km", [route.planned_km for route in plan.routes]),
            "cost_per_unit": np.array([site.cost_per_unit for site in problem.depots])[sites],
            **{
                name: of_vehicle(name)
                for name in ("cost_per_km", "cost_per_hour", "shift_hours", "minutes_per_km")
            },
        }

    def cheapest(self, node: int, most: int) -> list[tuple[float, Gap]]:
        """Gaps where a retailer breaks no rule, in order of what it adds to one round there."""
        at, extra = self._without_time(node)
        if self._plan.problem.timed:
            # To save time, gaps that are far off are tried only if no near one keeps the hours.
            near = _lowest(extra, _TIMED_FOR_EACH * most)
            for tried in (near, np.arange(len(at))):
                in_time, wages = self._timed(node, at[tried])
                if in_time.any() or len(tried) == len(at):
                    break
            at, extra = at[tried][in_time], (extra[tried] + wages)[in_time]
        return [(float(extra[each]), self._all[at[each]]) for each in _lowest(extra, most)]

    def _without_time(self, node: int) -> tuple[Indexes, Floats]:
        problem, settings, of = self._plan.problem, self._plan.settings, self._columns
        demand, (weight_room, volume_room, stock_room) = problem.demands[node], self._room
        at = np.flatnonzero(
            (weight_room >= crisp_demand(demand, settings.cr_vehicle))
            & (volume_room >= crisp_demand(problem.volumes[node], settings.cr_vehicle))
            & (stock_room >= crisp_demand(demand, settings.cr_depot))
        )
        detour = problem.km(of["origin"][at], node) + problem.km(node, of["destination"][at]) - of["km"][at]
        extra = (
            of["fixed_cost"][at] + of["cost_per_km"][at] * detour + of["cost_per_unit"][at] * demand.mean()
        )
        in_range = detour <= of["km_room"][at]
        return at[in_range], extra[in_range]

    def _timed(self, node: int, at: Indexes) -> tuple[NDArray[np.bool_], Floats]:
        """Whether each gap keeps the windows and the shift's length, and what the hours cost more."""
        problem, of = self._plan.problem, self._columns
        retailer, pace = problem.retailers[node], of["minutes_per_km"][at]
        visit = Stretch(retailer.service_min, retailer.opens, retailer.closes)
        before, after = (Stretch(*of[name][at].reshape(-1, 4).T) for name in ("before", "after"))
        day = before.then(problem.minutes(of["origin"][at], node, pace), visit)
        day = day.then(problem.minutes(node, of["destination"][at], pace), after)
        in_time = (day.late <= TIME_SLACK) & (day.minutes <= 60 * of["shift_hours"][at] + TIME_SLACK)
        return in_time, of["cost_per_hour"][at] / 60 * (day.minutes - of["shift_minutes"][at])


def _lowest(values: Floats, most: int) -> Indexes:
    some = np.argpartition(values, most)[:most] if len(values) > most else np.arange(len(values))
    return some[np.argsort(values[some], kind="stable")]


def _in_shift(plan: Plan, number: int, shift: Shift) -> Iterator[Gap]:
    problem = plan.problem
    site, home = problem.depot(shift.depot), problem.depot_node(shift.depot)
    loading = Stretch(site.load_min, site.opens, site.closes)
    nodes, visits, places = [], [], []
    for index in shift.routes:
        stops = plan.routes[index].stops
        nodes += [home, *(problem.retailer_index[stop] for stop in stops)]
        visits += [
            loading,
            *(Stretch(r.service_min, r.opens, r.closes) for r in map(problem.retailer, stops)),
        ]
        places += [(index, place) for place in range(len(stops) + 1)]
    nodes.append(home)
    visits.append(loading._replace(minutes=0.0))
    heads = tails = visits
    if problem.timed:
        legs = problem.minutes(nodes[:-1], nodes[1:], problem.vehicle(shift.vehicle).minutes_per_km).tolist()
        onward, back = zip(legs, visits[1:], strict=True), zip(visits[-2::-1], legs[::-1], strict=True)
        heads = list(accumulate(onward, lambda head, step: head.then(*step), initial=visits[0]))
        tails = list(accumulate(back, lambda tail, step: step[0].then(step[1], tail), initial=visits[-1]))[
            ::-1
        ]

    who = number, problem.depot_index[shift.depot], problem.vehicle_index[shift.vehicle]
    minutes = shift.end - shift.start
    for at, (index, place) in enumerate(places):
        yield Gap(index, place, *who, nodes[at], nodes[at + 1], heads[at], tails[at + 1], minutes)
    if plan.settings.vehicle_cost == "per-shift":
        heads = [*heads[:-1], heads[-1].then(0.0, loading)]
        for at in (at for at, node in enumerate(nodes) if node == home):
            yield Gap(NEW, 0, *who, home, home, heads[at], tails[at], minutes)


def _new_shifts(plan: Plan) -> Iterator[Gap]:
    problem, settings = plan.problem, plan.settings
    paid = payments(plan.routes, settings)
    at_depot, of_type = Counter(depot for depot, _ in paid), Counter(vehicle for _, vehicle in paid)
    at_hand = set(paid) if settings.vehicle_cost == "per-vehicle" else set()
    opened, may_open = set(plan.depot_ids), len(plan.depots) < (settings.max_depots or np.inf)
    for number, site in enumerate(problem.depots):
        if site.status == "closed" or not (site.id in opened or may_open):
            continue
        home, rent = problem.depot_node(site.id), site.fixed_cost / settings.rounds * (site.id not in opened)
        ends = Stretch(site.load_min, site.opens, site.closes), Stretch(0.0, site.opens, site.closes)
        for kind, vehicle in enumerate(problem.vehicles):
            free = (site.id, vehicle.id) in at_hand
            if free or (at_depot[site.id] < site.max_vehicles and of_type[vehicle.id] < vehicle.count):
                cost = rent + vehicle.fixed_cost * (not free)
                yield Gap(NEW, 0, NEW, number, kind, home, home, *ends, fixed_cost=cost)
