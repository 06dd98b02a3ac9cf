"""Lists of shops: what each costs to serve, and those left to a carrier. A split shop is one row."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from depotwise.costing.instead_of_carrier import Driving, driving_instead
from depotwise.costing.to_serve import cost_to_serve
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.split import shop_of
from depotwise.outputs import wording

TO_SERVE, PER_UNIT, SHARE = "Cost to serve", "For each unit", "Share of total"
PRICE, DRIVING = "Carrier's price", "Driving instead"
COSTS = (TO_SERVE, PRICE, DRIVING)
COMPARISON = (
    "Prices are for one round. Driving is the cheapest way to add that retailer alone to the plan as it is."
)
# On a page. The workbook has them all.
MOST_CARRIER_ROWS = 200
DEAREST = 10
_STOP_COSTS: WeakKeyDictionary[Plan, list[float]] = WeakKeyDictionary()


class Shop(NamedTuple):
    """`nodes` are its stops: one, or the parts of a large retailer."""

    id: str
    name: str
    nodes: list[int]


def shops(problem: Problem) -> list[Shop]:
    whole, found = shop_of(problem), {}
    for node, retailer in enumerate(problem.retailers):
        name = whole.get(retailer.id, retailer.id)
        if name not in found:
            found[name] = Shop(name, retailer.name, [])
        found[name].nodes.append(node)
    return list(found.values())


def count_shops(problem: Problem, stops: Iterable[str]) -> int:
    whole = shop_of(problem)
    return len({whole.get(stop, stop) for stop in stops})


def served_counts(plan: Plan) -> dict[str, int]:
    """How many shops each DC in use serves."""
    whole = shop_of(plan.problem)
    served: dict[str, set[str]] = {depot.id: set() for depot in plan.depots}
    for route in plan.routes:
        served[route.depot].update(whole.get(stop, stop) for stop in route.stops)
    return {depot: len(names) for depot, names in served.items()}


def stop_costs(plan: Plan) -> list[float]:
    """Worked out once for a plan, since its tables and its map all need them."""
    if plan not in _STOP_COSTS:
        _STOP_COSTS[plan] = cost_to_serve(plan).tolist()
    return _STOP_COSTS[plan]


def shop_costs(plan: Plan, listed: list[Shop]) -> list[float]:
    costs = stop_costs(plan)
    return [sum(costs[node] for node in shop.nodes) for shop in listed]


def to_serve_rows(plan: Plan) -> Iterator[dict[str, Any]]:
    """The dearest first."""
    problem, listed = plan.problem, shops(plan.problem)
    named, split = any(shop.name for shop in listed), len(listed) < len(problem.retailers)
    served = {stop: route.depot for route in plan.routes for stop in route.stops}
    means = problem.demands.mean(axis=1).tolist()
    for cost, shop in sorted(zip(shop_costs(plan, listed), listed, strict=True), key=lambda pair: -pair[0]):
        stops = [problem.retailers[node].id for node in shop.nodes]
        sources = dict.fromkeys(served.get(stop, "Carrier" * (stop in plan.carrier)) for stop in stops)
        units = plan.settings.rounds * sum(means[node] for node in shop.nodes)
        yield {
            "Retailer": shop.id,
            **({"Name": shop.name} if named else {}),
            **({"Visits": len(stops)} if split else {}),
            "Served by": ", ".join(sources),
            TO_SERVE: cost,
            PER_UNIT: cost / units if units else None,
            SHARE: cost / plan.cost.total if plan.cost.total else 0.0,
        }


def carrier_shops(plan: Plan) -> list[tuple[Shop, list[str]]]:
    """Each with those of its stops that a carrier takes, and the highest price first."""
    ids, carrier = list(plan.problem.retailer_index), plan.carrier
    taken = [
        (shop, stops)
        for shop in (shops(plan.problem) if carrier else ())
        if (stops := [ids[node] for node in shop.nodes if ids[node] in carrier])
    ]
    return sorted(taken, key=lambda each: -sum(map(carrier.__getitem__, each[1])))


def carrier_sentence(plan: Plan) -> str:
    if not plan.carrier:
        return ""
    retailers = wording.counted(len(carrier_shops(plan)), "retailer")
    price = wording.money(sum(plan.carrier.values()), plan.problem.units)
    return f"A carrier takes {retailers}, for {price} a round."


def carrier_note(plan: Plan) -> str:
    """For a page's list."""
    cut = len(carrier_shops(plan)) > MOST_CARRIER_ROWS
    return COMPARISON + f" These are the {MOST_CARRIER_ROWS} dearest, and the workbook lists all." * cut


def carrier_rows(plan: Plan, most: int | None = None) -> Iterator[dict[str, Any]]:
    taken = carrier_shops(plan)[:most]
    named, split = any(shop.name for shop, _ in taken), any(len(shop.nodes) > 1 for shop, _ in taken)
    # A shop's parts are alike, so one speaks for all.
    driving = driving_instead(plan, [stops[0] for _, stops in taken])
    for shop, stops in taken:
        way = driving[stops[0]]
        yield {
            "Retailer": shop.id,
            **({"Name": shop.name} if named else {}),
            **({"Visits": f"{len(stops)} of {len(shop.nodes)}"} if split else {}),
            PRICE: sum(plan.carrier[stop] for stop in stops),
            DRIVING: way and way.cost * len(stops),
            "How": _how(plan, way) + ", counted for each visit" * bool(way and stops[1:]),
        }


def _how(plan: Plan, way: Driving | None) -> str:
    if way is None:
        return "No route can take it within the rules"
    if way.route is not None:
        return f"Added to route {way.route + 1}"
    if way.shift is not None:
        return f"A route of its own in shift {way.shift + 1}"
    opening = ", which would have to open" * (way.depot not in plan.depot_ids)
    return f"A route of its own: {way.vehicle} from {way.depot}{opening}"
