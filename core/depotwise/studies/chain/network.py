"""The chain's shops, orders, sites and vehicles. Loads are in kg, money in euros, and times in minutes.

All draws go through `Random.random`, whose sequence Python keeps the same in every release.
"""

import heapq
from dataclasses import replace
from datetime import date, timedelta
from random import Random

import numpy as np

from depotwise.model.fuzzy import quantiles
from depotwise.model.history import History
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.towns import Town, towns_in

SEED = 1
SHOPS, SITES, DAYS, DAYS_IN_STEP = 150, 12, 60, 12
FIRST_MONDAY = date(2026, 3, 2)

# The north of France. Its coast bulges outward, so that straight routes stay on land.
_COUNTRY, _BOX = "FR", (1.3, 49.75, 4.25, 51.1)
_SMALLEST_TOWN = 2500
_PEOPLE_PER_SHOP = 40_000
_KM_BETWEEN_SITES = 27

# A shop's format: (its share of the shops, least and greatest usual order, first and last hour of delivery).
_FORMATS = ((0.15, 700, 1100, 6, 10), (0.35, 350, 650, 7, 12), (0.5, 180, 400, 7, 16))
# A day's order against the usual one.
_LOW_LIKELY_HIGH = np.array([[0.55, 1.0, 1.65]])

# By the size of the site's town, largest first: (kg a day, rent a year).
_LEASES = (
    (60_000, 390_000), (24_000, 240_000), (28_000, 225_000), (30_000, 285_000),
    (26_000, 250_000), (40_000, 345_000), (28_000, 275_000), (40_000, 235_000),
    (34_000, 290_000), (26_000, 240_000), (42_000, 245_000), (26_000, 265_000),
)  # fmt: skip
_TODAYS_SITES = 3

VEHICLES = (
    Vehicle("Van", 1200, 45, 0.28, speed_kmh=48, shift_hours=9, cost_per_hour=24),
    Vehicle("7.5 t truck", 3000, 80, 0.44, speed_kmh=45, shift_hours=9, cost_per_hour=27),
    Vehicle("12 t truck", 5200, 135, 0.62, speed_kmh=42, shift_hours=9, cost_per_hour=29),
)


def chain_network() -> tuple[Problem, History]:
    """Each shop's triangle is the smallest, the median and the largest of its orders."""
    rng = Random(SEED)
    towns = [town for town in towns_in(*_BOX) if town.country == _COUNTRY]
    shops, columns = [], []
    # On these days every shop's order has the same rank, from the quietest day to the busiest.
    special = heapq.nsmallest(DAYS_IN_STEP, range(DAYS), lambda _: rng.random())
    in_step = {day: (place + 0.5) / DAYS_IN_STEP for place, day in enumerate(special)}
    for number, (name, town) in enumerate(_shop_towns(rng, towns).items(), 1):
        usual, opens, closes = _format(rng)
        ranks = np.array([in_step[day] if day in in_step else rng.random() for day in range(DAYS)])
        orders = (usual * quantiles(_LOW_LIKELY_HIGH, ranks)[0]).round()
        demand = np.quantile(orders, [0, 0.5, 1]).tolist()
        times = {"service_min": 8 + round(usual / 80), "opens": opens * 60, "closes": closes * 60}
        shops.append(Retailer(f"S{number:03}", *_place(rng, town, towns), *demand, name=name, **times))
        columns.append(orders.tolist())
    ids = [shop.id for shop in shops]
    days = {
        _weekday(day): dict(zip(ids, row, strict=True)) for day, row in enumerate(zip(*columns, strict=True))
    }
    return Problem(tuple(shops), _sites(rng, towns), VEHICLES, geographic=True), History(days)


def _shop_towns(rng: Random, towns: list[Town]) -> dict[str, Town]:
    """Each shop's name and town. A larger town is likelier to have one, and a city may have several."""
    openings = [
        town
        for town in towns
        if town.population >= _SMALLEST_TOWN
        for _ in range(1 + town.population // _PEOPLE_PER_SHOP)
    ]
    chosen = heapq.nsmallest(SHOPS, openings, lambda town: rng.random() / town.radius_km**3)
    chosen.sort(key=lambda town: town.name)
    named = {}
    for index, town in enumerate(chosen):
        number = [other.name for other in chosen[: index + 1]].count(town.name)
        named[town.name if number == 1 else f"{town.name} {number}"] = town
    return named


def _format(rng: Random) -> tuple[float, int, int]:
    draw = rng.random()
    for share, least, greatest, opens, closes in _FORMATS:  # noqa: B007
        if (draw := draw - share) < 0:
            break
    return least + (greatest - least) * rng.random(), opens, closes


def _place(rng: Random, town: Town, towns: list[Town]) -> tuple[float, float]:
    """Part of the way to a neighbouring town, and so never out at sea."""
    neighbours = heapq.nsmallest(
        6, towns, lambda other: (0.64 * (other.x - town.x)) ** 2 + (other.y - town.y) ** 2
    )[1:]
    neighbour, part = neighbours[int(rng.random() * len(neighbours))], 0.1 + 0.3 * rng.random()
    return round(town.x + part * (neighbour.x - town.x), 4), round(town.y + part * (neighbour.y - town.y), 4)


def _sites(rng: Random, towns: list[Town]) -> tuple[Depot, ...]:
    """In the largest towns that are not close together. Today's DCs are in the very largest."""
    chosen: list[Town] = []
    for town in towns:
        if len(chosen) < SITES and all(town.km_to(other.x, other.y) > _KM_BETWEEN_SITES for other in chosen):
            chosen.append(town)
    sites = [
        Depot(town.name, *_place(rng, town, towns), *lease, load_min=30, opens=5 * 60, closes=18 * 60)
        for town, lease in zip(chosen, _LEASES, strict=True)
    ]
    return tuple(replace(site, current=rank < _TODAYS_SITES) for rank, site in enumerate(sites))


def _weekday(number: int) -> str:
    weeks, days = divmod(number, 5)
    return (FIRST_MONDAY + timedelta(weeks=weeks, days=days)).isoformat()
