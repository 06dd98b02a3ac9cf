"""The rows of today's routes, and what may be wrong with them."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from depotwise.errors import name_some
from depotwise.inputs.fields.ids import resolver
from depotwise.inputs.fields.words import is_one_of
from depotwise.inputs.findings import Fault, quoted
from depotwise.inputs.tables.reading import Reading
from depotwise.model.problem import Problem
from depotwise.model.split import whole_id

# A shift may also be the part of the day in which many vehicles work.
_TIMES_OF_DAY = """am, pm, day, night, morning, afternoon, evening, early, late, mañana, tarde, noche, día,
    manhã, noite, dia, matin, après midi, soir, nuit, jour, früh, spät, nacht, tag, صبح, عصر, شب, mattina,
    pomeriggio, notte, sabah, akşam, gece, gündüz, pagi, siang, malam, утро, день, вечер, ночь, صباح, مساء,
    早班, 晚班, 夜班"""


class Visit(NamedTuple):
    row: int
    route: str
    depot: str
    vehicle: str
    retailer: str
    stop: float | None
    shift: str


def read_visits(reading: Reading, problem: Problem) -> list[Visit]:
    values, blank = reading.values, [""] * len(reading.rows)
    retailers = resolver([(each.id, each.name) for each in problem.retailers])
    depots = resolver([(each.id, each.name) for each in problem.depots])
    vehicles = resolver([(each.id, "") for each in problem.vehicles])
    visits = map(
        Visit,
        reading.rows,
        values["route"],
        map(depots, values.get("depot", blank)),
        map(vehicles, values.get("vehicle", blank)),
        map(retailers, values.get("retailer") or values["id"]),
        values.get("stop", [None] * len(blank)),
        values.get("shift", blank),
    )
    # Some lists start and end each route with its depot.
    return [
        visit
        for visit in visits
        if visit.route
        and (
            visit.retailer in problem.retailer_index
            or (visit.retailer != visit.depot and depots(visit.retailer) not in problem.depot_index)
        )
    ]


def whole_shops(visits: list[Visit], problem: Problem) -> tuple[list[Visit], set[str]]:
    """An exported plan may name the parts of large retailers. Each is a visit to its shop."""
    known = problem.retailer_index
    shops = {each.retailer: whole_id(each.retailer) for each in visits if each.retailer not in known}
    shops = {part: shop for part, shop in shops.items() if shop in known}
    whole = [each._replace(retailer=shops.get(each.retailer, each.retailer)) for each in visits]
    return whole, set(shops.values())


def numbers_its_own(visits: list[Visit], owner: str) -> bool:
    blocks = [key for key, _ in groupby(visits, lambda visit: (getattr(visit, owner), visit.route))]
    firsts, owners = set(dict(reversed(blocks)).values()), {name for name, _ in blocks}
    return len(owners) > 1 and "" not in owners and len(firsts) == 1 and len(set(blocks)) == len(blocks)


def first_given(group: list[Visit], name: str) -> str:
    return next(filter(None, (getattr(visit, name) for visit in group)), "")


def shift_faults(groups: list[list[Visit]], reading: Reading) -> list[Fault]:
    faults, header = [], reading.mapping.get("shift", "shift")
    first: dict[tuple[str, str], str] = {}
    for group in groups:
        shift = first_given(group, "shift")
        for visit in group:
            if visit.shift not in ("", shift):
                message = f"route {visit.route} is in both {shift} and {visit.shift}. Give a route one shift."
                faults.append(Fault(visit.row, header, message))
        for name in ("depot", "vehicle"):
            if (
                shift
                and (own := first_given(group, name))
                and (usual := first.setdefault((shift, name), own)) != own
            ):
                message = (
                    f"shift {shift} has both {usual} and {own}. Give each vehicle's day a shift of its own."
                )
                faults += [Fault(visit.row, header, message) for visit in group]
                break
    return faults


def route_faults(group: list[Visit], reading: Reading, problem: Problem) -> list[Fault]:
    faults = []
    for name, known in (("depot", problem.depot_index), ("vehicle", problem.vehicle_index)):
        given = [(visit.row, text) for visit in group if (text := getattr(visit, name))]
        usual = max(
            Counter(text for _, text in given if text in known).items(),
            key=lambda each: each[1],
            default=("", 0),
        )[0]
        for row, text in given:
            if text not in known:
                remedy = f"Use {name_some(list(known))}, or add it to the {name}s"
                message = f"the {name} {quoted(text)} is unknown. {remedy}."
            elif text != usual:
                message = f"route {group[0].route} has both {usual} and {text}. Give a route one {name}."
            else:
                continue
            faults.append(Fault(row, reading.mapping.get(name, name), message))
    return faults


def is_time_of_day(shift: str) -> bool:
    return is_one_of(shift, _TIMES_OF_DAY) or ":" in shift
