"""The exact optimum of a tiny problem, by trying everything. Shares no code with the solvers."""

import math
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations, pairwise, permutations, product

import numpy as np
from scipy.signal import fftconvolve
from scipy.stats import triang

CELLS = 400
RANKS = 20_000


def crisp(triangle, threshold):
    low, likely, high = triangle
    if threshold <= 0.5:
        return (1 - 2 * threshold) * low + 2 * threshold * likely
    return (2 - 2 * threshold) * likely + (2 * threshold - 1) * high


def demand(retailer):
    return retailer.low, retailer.likely, retailer.high


def grid_refills(triangles, capacity):
    """E[refills] of a summed load, by convolution on a fine grid."""
    least = sum(low for low, _, _ in triangles)
    spread = [(likely - low, high - low) for low, likely, high in triangles if high > low]
    if not spread:
        return max(math.ceil(least / capacity - 1e-9) - 1, 0)
    cell = max(width for _, width in spread) / CELLS
    masses = np.ones(1)
    for peak, width in spread:
        masses = fftconvolve(masses, np.diff(triang.cdf(cell * np.arange(CELLS + 1), peak / width, 0, width)))
    edges = least + cell * (np.arange(len(masses) + 1) + (len(spread) - 1) / 2)
    levels = capacity * np.arange(1, edges[-1] // capacity + 1)
    return float((1 - np.interp(levels, edges, np.concatenate([[0], np.cumsum(masses)]))).sum())


def in_step_refills(triangles, capacity):
    """E[refills] of a summed load whose parts all take the same quantile."""
    loads = sum(map(_quantiles, triangles))
    return float(np.maximum(np.ceil(loads / capacity - 1e-9) - 1, 0).mean())


@cache
def _quantiles(triangle):
    low, likely, high = triangle
    ranks = (np.arange(RANKS) + 0.5) / RANKS
    return (
        triang.ppf(ranks, (likely - low) / (high - low), low, high - low) if high > low else low + 0 * ranks
    )


def volume(retailer):
    return tuple(
        retailer.volume * (each / retailer.likely if retailer.likely else 1) for each in demand(retailer)
    )


class Fleet:
    """One vehicle type at one depot. Trips are tuples of retailer indexes, and costs are for one round."""

    def __init__(self, problem, settings, site, kind, refills=None):
        self.problem, self.settings, self.refills = problem, settings, refills
        self.depot, self.vehicle, self.home = (
            problem.depots[site],
            problem.vehicles[kind],
            len(problem.retailers) + site,
        )
        nodes = np.arange(len(problem.points))
        km, given = problem.km(nodes[:, None], nodes), problem.distances.minutes
        self.km = km.tolist()
        self.minutes = (60 * km / (self.vehicle.speed_kmh or 40) if given is None else given).tolist()
        self.measures = [(demand, self.vehicle.capacity), (volume, self.vehicle.max_volume)]

    def holds(self, stops):
        retailers = [self.problem.retailers[stop] for stop in stops]
        return all(
            sum(crisp(measure(each), self.settings.cr_vehicle) for each in retailers) <= limit * (1 + 1e-10)
            for measure, limit in self.measures
        )

    def trip_cost(self, trip):
        """All but the hours and the vehicle's fixed cost."""
        home, vehicle, km, minutes = self.home, self.vehicle, self.km, self.minutes
        planned = sum(km[a][b] for a, b in pairwise((home, *trip, home)))
        if planned > vehicle.max_km * (1 + 1e-10):
            return math.inf
        handling = self.depot.cost_per_unit * sum(
            sum(demand(self.problem.retailers[stop])) / 3 for stop in trip
        )
        failures = [0.0]
        for measure, limit in self.measures if self.refills else ():
            so_far = [self.refills(frozenset(trip[:end]), measure, limit) for end in range(len(trip) + 1)]
            failures.append(0.0)
            for stop, (before, after) in zip(trip, pairwise(so_far), strict=True):
                lost = minutes[stop][home] + self.depot.load_min + minutes[home][stop]
                price = (
                    vehicle.cost_per_km * (km[stop][home] + km[home][stop])
                    + vehicle.cost_per_hour * lost / 60
                )
                failures[-1] += price * (after - before)
        return handling + vehicle.cost_per_km * planned + max(failures)

    def drive(self, trips, now):
        """The start of each service and the last return, or None if the day is late anywhere."""
        starts = []
        for trip in trips:
            now += self.depot.load_min
            for here, stop in pairwise((self.home, *trip)):
                retailer = self.problem.retailers[stop]
                starts.append(max(now + self.minutes[here][stop], retailer.opens))
                if starts[-1] > retailer.closes + 1e-7:
                    return None
                now = starts[-1] + retailer.service_min
            now += self.minutes[trip[-1]][self.home]
        return (starts, now) if now <= self.depot.closes + 1e-7 else None

    def shortest_day(self, trips):
        """Its minutes and its start, or None. It tries each start that meets a window's end with no wait."""
        if self.drive(trips, self.depot.opens) is None:
            return None
        tried, busy = {self.depot.opens}, 0.0
        for trip in trips:
            busy += self.depot.load_min
            for here, stop in pairwise((self.home, *trip)):
                retailer, busy = self.problem.retailers[stop], busy + self.minutes[here][stop]
                tried |= {retailer.opens - busy, retailer.closes - busy}
                busy += retailer.service_min
            busy += self.minutes[trip[-1]][self.home]
        days = [(start, self.drive(trips, start)) for start in tried if self.depot.opens <= start < math.inf]
        return min((round(day[1] - start, 9), start) for start, day in days if day)

    def best_shifts(self, subsets):
        """For each set of retailers, the least cost of one shift that serves just them."""
        orders = (order for subset in subsets if self.holds(subset) for order in permutations(subset))
        trips = [
            (order, frozenset(order), cost) for order in orders if (cost := self.trip_cost(order)) < math.inf
        ]
        best = defaultdict(lambda: math.inf)

        def extend(day, served, cost):
            if self.problem.timed:
                found = self.shortest_day(day)
                if found is None or found[0] > 60 * self.vehicle.shift_hours + 1e-7:
                    return
            wages = self.vehicle.cost_per_hour * found[0] / 60 if self.problem.timed else 0.0
            best[served] = min(best[served], cost + wages)
            for order, stops, own in trips if self.settings.vehicle_cost == "per-shift" else ():
                if served.isdisjoint(stops):
                    extend((*day, order), served | stops, cost + own)

        for order, stops, own in trips:
            extend((order,), stops, own)
        return best


def _shift_options(problem, settings, failures):
    """For each subset of retailers: (cost, depot, vehicle) of its best shift, for each pair that can."""

    @cache
    def refills(stops, measure, limit):
        triangles = [measure(problem.retailers[stop]) for stop in stops]
        if sum(high for _, _, high in triangles) <= limit:
            return 0.0
        in_step = settings.together and settings.together * in_step_refills(triangles, limit)
        return (1 - settings.together) * grid_refills(triangles, limit) + in_step

    count = len(problem.retailers)
    subsets = [frozenset(each) for size in range(1, count + 1) for each in combinations(range(count), size)]
    options = {subset: [] for subset in subsets}
    for site, kind in product(range(len(problem.depots)), range(len(problem.vehicles))):
        if problem.depots[site].status != "closed":
            fleet = Fleet(problem, settings, site, kind, refills if failures else None)
            for subset, cost in fleet.best_shifts(subsets).items():
                options[subset].append((settings.rounds * cost, site, kind))
    return options


def _fixed_cost(problem, settings, chosen, complete):
    """Of shifts given as (subset, depot, vehicle); infinite if they break a limit. More never cost less."""
    opened = {site for _, site, _ in chosen} | {i for i, d in enumerate(problem.depots) if d.status == "open"}
    if len(opened) > (settings.max_depots or math.inf) or (complete and len(opened) < settings.min_depots):
        return math.inf
    for site in opened:
        stops = [stop for subset, home, _ in chosen if home == site for stop in subset]
        stock = sum(crisp(demand(problem.retailers[stop]), settings.cr_depot) for stop in stops)
        if stock > problem.depots[site].capacity * (1 + 1e-10):
            return math.inf
    uses = [(site, kind) for _, site, kind in chosen]
    uses = set(uses) if settings.vehicle_cost == "per-vehicle" else uses
    paid, based = Counter(kind for _, kind in uses), Counter(site for site, _ in uses)
    if any(times > problem.depots[site].max_vehicles for site, times in based.items()):
        return math.inf
    if any(times > problem.vehicles[kind].count for kind, times in paid.items()):
        return math.inf
    fleet = sum(problem.vehicles[kind].fixed_cost * times for kind, times in paid.items())
    return sum(problem.depots[site].fixed_cost for site in opened) + settings.rounds * fleet


def optimal_total(problem, settings, failures=True):
    """The least total of any plan, or infinity if there is none. Fit for six or seven retailers."""
    options, best = _shift_options(problem, settings, failures), math.inf

    def extend(unserved, chosen, driving):
        nonlocal best
        if (
            driving >= best
            or (total := driving + _fixed_cost(problem, settings, chosen, not unserved)) >= best
        ):
            return
        if not unserved:
            best = total
            return
        first = min(unserved)
        for subset in reversed(options):
            if first in subset and subset <= unserved:
                for cost, site, kind in sorted(options[subset]):
                    extend(unserved - subset, [*chosen, (subset, site, kind)], driving + cost)
        own = problem.retailers[first].carrier_cost
        if (price := settings.carrier_cost if own == math.inf else own) is not None:
            extend(unserved - {first}, chosen, driving + settings.rounds * price)

    extend(frozenset(range(len(problem.retailers))), [], 0.0)
    return best
