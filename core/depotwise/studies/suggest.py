"""Sites, a vehicle and costs for a planner who has only a list of retailers. Each comes with its reason."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from depotwise.model.distances import to_space
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Depot, Retailer, Vehicle
from depotwise.model.towns import Town, town_at

MOST_SITES = 24
MOST_STOPS = 15
# At this share of a round's cost from one central site, a second DC pays mainly where demand lies apart.
SITE_COST_SHARE = 0.25
# Of the straight line that a vehicle could drive, so that roads and other stops still fit.
REACH_SHARE = 0.7
_COMPASS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")


def suggest_vehicle(retailers: Sequence[Retailer], geographic: bool) -> tuple[Vehicle, str]:
    stops = min(max(round(math.sqrt(len(retailers)) * 1.5), 1), MOST_STOPS)
    typical = float(np.mean([retailer.likely for retailer in retailers]))
    capacity = _round_up(max(stops * typical, *(retailer.high for retailer in retailers)) or 1)
    fixed_cost = _round_up(float(np.median(_km_from_centre(_space(retailers, geographic)))))
    highs = [each.volume * (each.high / each.likely if each.likely else 1) for each in retailers]
    volume = _round_up(max(stops * float(np.mean([each.volume for each in retailers])), *highs))
    holds = f"{capacity:,.10g}" + (f" and a volume of {volume:,.10g}" if volume else "")
    note = (
        f"No vehicles were given. Assumed: one type that holds {holds}, "
        "enough for the largest retailer "
        f"and for {stops} average ones, at 1 per km and {fixed_cost:,.10g} a trip. "
        "Enter your own for real money."
    )
    return Vehicle("Assumed vehicle", capacity, fixed_cost, max_volume=volume or math.inf), note


def suggest_depots(
    retailers: Sequence[Retailer], vehicles: Sequence[Vehicle], geographic: bool
) -> tuple[tuple[Depot, ...], str]:
    """Each site lies at a retailer, whose place is surely on land, on a road and in the matrix."""
    space = _space(retailers, geographic)
    demands = np.array([retailer.likely for retailer in retailers])
    weights = demands + (demands.mean() or 1) / 100
    most = min(math.ceil(math.sqrt(len(retailers))) + 2, MOST_SITES)
    # Centres of one, two and a few large areas suit a small network, and those of many areas a large one.
    hosts: dict[tuple[float, float], Retailer] = {}
    for areas in (1, 2, 3, most // 3, most):
        for index in _area_centres(space, weights, max(areas, 1)):
            if len(hosts) < most:
                hosts.setdefault((retailers[index].x, retailers[index].y), retailers[index])
    for index in _outposts(space, _space(list(hosts.values()), geographic), _radius(retailers, vehicles)):
        hosts.setdefault((retailers[index].x, retailers[index].y), retailers[index])
    cost = _round_up(SITE_COST_SHARE * round_cost(retailers, vehicles, geographic))
    taken = {retailer.id for retailer in retailers}
    ids = (
        name for number in range(1, len(taken) + len(hosts) + 1) if (name := f"Site {number}") not in taken
    )
    names = site_names(list(hosts)) if geographic else [""] * len(hosts)
    # A matrix may call its retailers by name, which then must not fit a site too.
    used = {text.casefold() for retailer in retailers for text in (retailer.id, retailer.name) if text}
    names = [f"{name} site" if name.casefold() in used else name for name in names]
    sites = tuple(
        Depot(next(ids), x, y, fixed_cost=cost, name=name) for (x, y), name in zip(hosts, names, strict=True)
    )
    note = (
        f"No depots were given. Assumed: {len(sites)} candidate "
        f"{'site' if len(sites) == 1 else 'sites'} where the "
        f"demand lies, with no capacity limit and a fixed cost of {cost:,.10g} each, about a quarter of one "
        "round's deliveries from a central site. Enter your own sites and rents before you decide."
    )
    return sites, note


def site_names(points: Sequence[tuple[float, float]]) -> list[str]:
    """Distinct names from the towns, such as "Porto" and "Bogotá north". Empty far from any town."""
    towns = [town_at(*point) for point in points]
    sites_in = Counter(town.name for town in towns if town)
    names = [
        _site_name(town, *point, shared=sites_in[town.name] > 1) if town else ""
        for town, point in zip(towns, points, strict=True)
    ]
    return [
        f"{name} {names[: index + 1].count(name)}" if name and names.count(name) > 1 else name
        for index, name in enumerate(names)
    ]


def _site_name(town: Town, x: float, y: float, *, shared: bool) -> str:
    km = town.km_to(x, y)
    east = ((x - town.x + 180) % 360 - 180) * math.cos(math.radians(y))
    side = _COMPASS[round(math.atan2(y - town.y, east) / (math.pi / 4)) % 8]
    if km > max(2 * town.radius_km, 5):
        return f"{km:.0f} km {side} of {town.name}"
    if not shared:
        return town.name
    return f"{town.name} {side if km > town.radius_km / 5 else 'centre'}"


def round_cost(retailers: Sequence[Retailer], vehicles: Sequence[Vehicle], geographic: bool) -> float:
    """A rough cost of serving everyone once from the centre: out and back, plus the way between stops."""
    km = _km_from_centre(_space(retailers, geographic))
    # A few stray points must not set the scale.
    km = np.minimum(km, np.quantile(km, 0.9))
    vehicle = max(vehicles, key=lambda each: each.capacity)
    loads = np.array([retailer.likely for retailer in retailers]) / max(vehicle.capacity, 1e-9)
    loads = max(loads, np.array([retailer.volume for retailer in retailers]) / vehicle.max_volume, key=np.sum)
    driven = 2 * float(km @ loads) + 1.5 * float(km.mean()) * math.sqrt(len(km))
    minutes = driven * vehicle.minutes_per_km + sum(retailer.service_min for retailer in retailers)
    wages = vehicle.cost_per_hour * minutes / 60
    return vehicle.cost_per_km * driven + wages + vehicle.fixed_cost * max(float(loads.sum()), 1)


def _radius(retailers: Sequence[Retailer], vehicles: Sequence[Vehicle]) -> float:
    """How far from its site a retailer may lie, to be served within a shift and within max_km."""
    service = max(retailer.service_min for retailer in retailers)
    trips = (min(each.max_km, (60 * each.shift_hours - service) / each.minutes_per_km) for each in vehicles)
    return REACH_SHARE * max(*trips, 0) / 2


def _outposts(space: Floats, sites: Floats, radius: float) -> list[int]:
    """Further hosts for retailers that no site reaches, the farthest first."""
    gaps, hosts = _gaps(space, sites).min(axis=1), list[int]()
    while gaps.max() > radius and len(hosts) < MOST_SITES:
        hosts.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, _gaps(space, space[hosts[-1:]])[:, 0])
    return hosts


def _space(retailers: Sequence[Retailer], geographic: bool) -> Floats:
    return to_space(np.array([(retailer.x, retailer.y) for retailer in retailers], dtype=float), geographic)


def _km_from_centre(space: Floats) -> Floats:
    return np.linalg.norm(space - np.median(space, axis=0), axis=1)


def _area_centres(space: Floats, weights: Floats, areas: int) -> list[int]:
    """Weighted k-medians, heaviest area first. Means would be dragged off by a few far points."""
    rng = np.random.default_rng(0)
    if len(space) > 2000:
        drawn = rng.choice(len(space), 2000, replace=False)
        return drawn[_area_centres(space[drawn], weights[drawn], areas)].tolist()
    centres = space[[_km_from_centre(space).argmin()]]
    while len(centres) < areas and (pull := weights * _gaps(space, centres).min(axis=1)).sum() > 0:
        centres = np.vstack([centres, space[rng.choice(len(space), p=pull / pull.sum())]])
    for _ in range(15):
        gaps = _gaps(space, centres)
        members = gaps.argmin(axis=1)[:, None] == np.arange(len(centres))
        pulls = members * weights[:, None] / (gaps + gaps.min(axis=1).mean() / 10 + 1e-9)
        filled = members.any(axis=0)
        centres[filled] = (pulls.T @ space)[filled] / pulls.sum(axis=0)[filled, None]
    return _gaps(space, centres).argmin(axis=0)[np.argsort(-(weights @ members), kind="stable")].tolist()


def _gaps(space: Floats, centres: Floats) -> Floats:
    return np.linalg.norm(space[:, None] - centres, axis=2)


def _round_up(value: float) -> float:
    """To two digits, so that nobody takes an assumption for a measurement."""
    if value < 1e-9:
        return 0.0 if value <= 0 else 1e-9
    exponent = math.floor(math.log10(value)) - 1
    return min(float(f"{math.ceil(value / 10**exponent)}e{exponent}"), 1e15)
