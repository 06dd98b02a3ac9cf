"""What can be offered in one step when there is no plan: a carrier, or to read without a column."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from depotwise.errors import ChangeSetting, IgnoreColumns
from depotwise.model.problem import Problem
from depotwise.model.reach import Obstacle, Reach, limits_time
from depotwise.model.schema import TABLES

SPLIT = ChangeSetting("Split the large retailers", "split_large", True)

_VOLUME = IgnoreColumns("Ignore the volumes", "retailers", ("volume",))
_OF_TIME = (
    IgnoreColumns("Ignore the delivery windows", "retailers", ("opens", "closes")),
    IgnoreColumns("Ignore the minutes a stop", "retailers", ("service_min",)),
    IgnoreColumns("Ignore the DCs' hours", "depots", ("opens", "closes")),
    IgnoreColumns("Ignore the loading minutes", "depots", ("load_min",)),
    IgnoreColumns("Ignore the shift lengths", "vehicles", ("shift_hours",)),
)


def limiting_columns(problem: Problem) -> list[IgnoreColumns]:
    """The columns of time and volume that can stand in the way of a plan here."""
    timed = [
        each
        for each in (_OF_TIME if limits_time(problem) else ())
        if any(
            TABLES[each.table].columns[name].used_by(getattr(problem, each.table)) for name in each.columns
        )
    ]
    return timed + [_VOLUME] * problem.has_volume


def without(problem: Problem, ignored: Iterable[IgnoreColumns]) -> Problem:
    for each in ignored:
        empty = {name: TABLES[each.table].columns[name].default for name in each.columns}
        records = tuple(replace(record, **empty) for record in getattr(problem, each.table))
        problem = replace(problem, **{each.table: records})  # type: ignore[arg-type]
    return problem


def carrier_offer(reach: Reach, stranded: np.ndarray, threshold: float) -> ChangeSetting:
    """The price holds for all retailers. At that of the dearest trip of its own, few others go too."""
    costs = np.full(stranded.sum(), math.inf)
    for trips in reach.trips(np.flatnonzero(stranded), threshold):
        vehicle = trips.vehicle
        own = vehicle.fixed_cost + vehicle.cost_per_km * trips.km + vehicle.cost_per_hour * trips.minutes / 60
        costs = np.where(trips.obstacles > Obstacle.SIZE, np.minimum(costs, own), costs)
    return ChangeSetting("Let a carrier take them", "carrier_cost", float(f"{costs.max():.2g}"))
