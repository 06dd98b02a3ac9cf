"""Large retailers as several equal stops: `R7 (1/3)`, `R7 (2/3)`, `R7 (3/3)`.

A case keeps its retailers whole, and plans are made for its split problem. The ids alone say which stops
belong together, so that holds in every file too.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from depotwise.errors import InputError, name_some
from depotwise.model.case import Case
from depotwise.model.fuzzy import SLACK
from depotwise.model.plan import Route
from depotwise.model.problem import MAX_RETAILERS, Problem, Retailer
from depotwise.model.settings import Settings

_PART_ID = re.compile(r"(.+) \((\d{1,5})/(\d{1,5})\)", re.DOTALL)


def split_case(case: Case, settings: Settings) -> Case:
    """The case that plans are made for. It is the same object where nothing is split."""
    problem = split_problem(case.problem, settings)
    if problem is case.problem:
        return case
    return replace(case, problem=problem, current_routes=split_routes(problem, case.current_routes))


def split_problem(problem: Problem, settings: Settings) -> Problem:
    """With `split_large`, a retailer whose high demand or volume fits no vehicle becomes stops that do."""
    if not settings.split_large or (counts := _part_counts(problem)).max() == 1:
        return problem
    prices = problem.carrier_prices(settings.carrier_cost).tolist()
    stops = tuple(
        part
        for each in zip(problem.retailers, counts.tolist(), prices, strict=True)
        for part in _parts(*each)
    )
    if taken := [name for name, times in Counter(stop.id for stop in stops).items() if times > 1]:
        raise InputError(
            f"A part of a large retailer would be called {name_some(taken)}, as another retailer is. "
            "Give that one another id."
        )
    nodes = np.repeat(np.arange(len(problem.points)), [*counts, *[1] * len(problem.depots)])
    return replace(problem, retailers=stops, distances=problem.distances.between(nodes))


def joined_problem(problem: Problem) -> Problem:
    """With the equal parts of each shop as one retailer again."""
    wholes: dict[str, Retailer | None] = {}
    for shop, ids in parts_of(problem).items():
        first = problem.retailer(ids[0])
        if all(replace(problem.retailer(name), id=first.id) == first for name in ids):
            whole = replace(scaled(first, len(ids)), id=shop, carrier_cost=first.carrier_cost * len(ids))
            wholes |= dict.fromkeys(ids) | {first.id: whole}
    if not wholes:
        return problem
    kept = {at: one for at, each in enumerate(problem.retailers) if (one := wholes.get(each.id, each))}
    nodes = np.array([*kept, *map(problem.depot_node, problem.depot_index)])
    return replace(problem, retailers=tuple(kept.values()), distances=problem.distances.between(nodes))


def scaled(retailer: Retailer, times: float, over: int = 1) -> Retailer:
    """With its goods scaled, by weight and by volume alike."""
    goods = {name: getattr(retailer, name) * times / over for name in ("low", "likely", "high", "volume")}
    return replace(retailer, **goods)


def parts_of(problem: Problem) -> dict[str, tuple[str, ...]]:
    """The id of each shop that is split, with the ids of its parts in order."""
    found: dict[tuple[str, int, float, float], set[str]] = defaultdict(set)
    for retailer in problem.retailers:
        if retailer.id.endswith(")") and (match := _PART_ID.fullmatch(retailer.id)):
            found[match[1], int(match[3]), retailer.x, retailer.y].add(retailer.id)
    return {
        shop: _part_ids(shop, count)
        for (shop, count, _, _), ids in found.items()
        if len(ids) == count > 1 and ids == set(_part_ids(shop, count)) and shop not in problem.retailer_index
    }


def shop_of(problem: Problem) -> dict[str, str]:
    """The shop that each part belongs to. Whole retailers are left out: use `.get(stop, stop)`."""
    return {part: shop for shop, parts in parts_of(problem).items() for part in parts}


def whole_id(stop: str) -> str:
    """The shop that an id names, if it is written as a part's."""
    return match[1] if (match := _PART_ID.fullmatch(stop)) else stop


def split_routes(problem: Problem, routes: Sequence[Route]) -> tuple[Route, ...]:
    """Routes that name whole shops, for the split problem. A shop's visits share its parts evenly."""
    parts = parts_of(problem)
    visits = Counter(stop for route in routes for stop in route.stops if stop in parts)
    shares = {shop: iter(_shared(parts[shop], times)) for shop, times in visits.items()}

    def stops(route: Route) -> tuple[str, ...]:
        return tuple(
            part for stop in route.stops for part in (next(shares[stop]) if stop in parts else [stop])
        )

    return tuple(replace(route.bare(), stops=stops(route)) for route in routes)


def _shared(parts: Sequence[str], visits: int) -> list[Sequence[str]]:
    """Visits beyond the number of parts repeat one, and are flagged as any second visit is."""
    starts = [visit * len(parts) // visits for visit in range(visits + 1)]
    return [parts[starts[visit] : max(starts[visit + 1], starts[visit] + 1)] for visit in range(visits)]


def _part_counts(problem: Problem) -> NDArray[np.intp]:
    """The fewest parts that one type holds by weight and by volume alike."""
    limits = [(each.capacity, each.max_volume) for each in problem.usable_vehicles]
    if not limits:
        return np.ones(len(problem.retailers), np.intp)
    highs = np.column_stack([problem.demands[:, 2], problem.volumes[:, 2]])
    loads = (highs[:, None] / np.array(limits)).max(axis=2).min(axis=1)
    # Half the allowance, so that rounding cannot push a part over its limit.
    counts = np.maximum(np.ceil(loads / (1 + SLACK / 2)), 1)
    if counts.sum() > MAX_RETAILERS:
        largest = problem.retailers[counts.argmax()]
        raise InputError(
            f"Splitting the large retailers would make {counts.sum():,.0f} stops, {counts.max():,.0f} of "
            f"them for {largest.id}, and Depotwise takes at most {MAX_RETAILERS:,}. Check that demands and "
            "vehicles have the same unit, or add a larger vehicle."
        )
    return counts.astype(np.intp)


def _parts(whole: Retailer, count: int, price: float) -> list[Retailer]:
    if count == 1:
        return [whole]
    share = replace(scaled(whole, 1, count), carrier_cost=price / count)
    return [replace(share, id=name) for name in _part_ids(whole.id, count)]


def _part_ids(shop: str, count: int) -> tuple[str, ...]:
    return tuple(f"{shop} ({number}/{count})" for number in range(1, count + 1))
