"""The chain's shops, orders, sites and vehicles. Loads are in kg, money in euros, and times in minutes.

All draws go through `Random.random`, whose sequence Python keeps the same in every release.
"""

import heapq
import math
from dataclasses import replace
from datetime import date, timedelta
from random import Random

import numpy as np

from depotwise.model.fuzzy import quantiles
from depotwise.model.history import History
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.towns import Town, towns_in

SEED = 1
SHOPS, DAYS, DAYS_IN_STEP = 150, 60, 12
FIRST_MONDAY = date(2026, 3, 2)

# The north of France. Its coast bulges outward, so that straight routes stay on land.
_COUNTRY, _BOX = "FR", (1.55, 49.75, 4.25, 51.1)
_KM_BETWEEN_SHOPS, _KM_BETWEEN_SITES = 4.5, 27

# A shop's format: (its share of the shops, least and greatest usual order, first and last hour of delivery).
_FORMATS = ((0.15, 700, 1100, 6, 10), (0.35, 350, 650, 7, 12), (0.5, 180, 400, 7, 16))
# A day's order against the usual one.
_LOW_LIKELY_HIGH = np.array([[0.55, 1.0, 1.65]])

# By the size of the site's town, largest first: (kg a day, rent a year).
_LEASES = (
    (60_000, 390_000), (24_000, 255_000), (28_000, 225_000), (30_000, 285_000),
    (26_000, 250_000), (40_000, 345_000), (34_000, 325_000), (40_000, 235_000),
    (34_000, 290_000), (26_000, 240_000), (40_000, 240_000), (26_000, 265_000),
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
    for number, town in enumerate(_shop_towns(rng, towns), 1):
        usual, opens, closes = _format(rng)
        ranks = np.array([in_step[day] if day in in_step else rng.random() for day in range(DAYS)])
        orders = (usual * quantiles(_LOW_LIKELY_HIGH, ranks)[0]).round()
        (x, y), (low, likely, high) = _place(rng, town), np.quantile(orders, [0, 0.5, 1]).tolist()
        shop = Retailer(f"S{number:03}", x, y, low, likely, high, town.name)
        shops.append(replace(shop, service_min=8 + round(usual / 80), opens=opens * 60, closes=closes * 60))
        columns.append(orders.tolist())
    ids = [shop.id for shop in shops]
    days = {
        _weekday(day): dict(zip(ids, row, strict=True)) for day, row in enumerate(zip(*columns, strict=True))
    }
    return Problem(tuple(shops), _sites(rng, towns), VEHICLES, geographic=True), History(days)


def _shop_towns(rng: Random, towns: list[Town]) -> list[Town]:
    """A larger town is likelier to have a shop."""
    drawn = sorted(towns, key=lambda town: (0.3 + rng.random()) / town.population)
    return sorted(_apart(drawn, SHOPS, _KM_BETWEEN_SHOPS), key=lambda town: town.name)


def _apart(towns: list[Town], count: int, km: float) -> list[Town]:
    """The first towns that lie over `km` from each other."""
    chosen: list[Town] = []
    for town in towns:
        if len(chosen) < count and all(_km(town, other) > km for other in chosen):
            chosen.append(town)
    return chosen


def _km(one: Town, other: Town) -> float:
    """On a plane that fits this region."""
    return math.hypot(71 * (one.x - other.x), 111 * (one.y - other.y))


def _format(rng: Random) -> tuple[float, int, int]:
    draw = rng.random()
    for share, least, greatest, opens, closes in _FORMATS:  # noqa: B007
        if (draw := draw - share) < 0:
            break
    return least + (greatest - least) * rng.random(), opens, closes


def _place(rng: Random, town: Town) -> tuple[float, float]:
    """About a kilometre south-east of its centre, since the sea lies to the north and the west."""
    east, south = 0.003 + 0.015 * rng.random(), 0.004 + 0.008 * rng.random()
    return round(town.x + east, 4), round(town.y - south, 4)


def _sites(rng: Random, towns: list[Town]) -> tuple[Depot, ...]:
    """In the largest towns that are not close together. Today's DCs are in the very largest."""
    sites = [
        Depot(town.name, *_place(rng, town), *lease, load_min=30, opens=5 * 60, closes=18 * 60)
        for town, lease in zip(_apart(towns, len(_LEASES), _KM_BETWEEN_SITES), _LEASES, strict=True)
    ]
    return tuple(replace(site, current=rank < _TODAYS_SITES) for rank, site in enumerate(sites))


def _weekday(number: int) -> str:
    weeks, days = divmod(number, 5)
    return (FIRST_MONDAY + timedelta(weeks=weeks, days=days)).isoformat()
