"""Race the short-listed depot sets: many short runs, then fewer and longer ones from the leaders."""

from dataclasses import replace
from itertools import chain, product

import numpy as np

from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoding import Encoded
from depotwise.solvers.search.kernel.records import NONE
from depotwise.solvers.search.params import PARAMS, RaceRound
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.savings import by_savings, suits_savings
from depotwise.solvers.search.sites.ranking import DepotSet
from depotwise.solvers.search.tours import Tours


def _divide(race_round: RaceRound, encoded: Encoded, budget: Budget) -> tuple[int, int]:
    """The number of runs, even so that two threads share them, and the iterations of each."""
    iterations = int(budget.left * race_round.share)
    runs = min(max(iterations // (race_round.per_retailer * encoded.size), 2), race_round.most_runs) // 2 * 2
    return runs, iterations // runs


def first_plan(encoded: Encoded, sites: DepotSet, budget: Budget) -> None:
    """A plan to show at once: built in one pass, with overloading all but forbidden."""
    forbidding = np.full(len(encoded.sites), 1e4 * encoded.step_cost * encoded.rules["per_depot_load"])
    start = replace(Tours.empty(), penalties=forbidding)
    budget.run_all(
        [
            Run(
                encoded,
                start,
                0,
                PARAMS.race_temperature,
                PARAMS.race_temperature,
                budget.seed(),
                sites.opened,
                sites.prices,
            )
        ]
    )


def race_sets(
    encoded: Encoded, depot_sets: list[DepotSet], budget: Budget, race_round: RaceRound
) -> list[Tours]:
    """Build and improve a plan for each of the first sets. Returns the leaders first."""
    count, iterations = _divide(race_round, encoded, budget)
    runs = [
        Run(
            encoded,
            _start(encoded, sites, vehicle),
            iterations,
            PARAMS.race_temperature,
            race_round.last_temperature,
            budget.seed(),
            sites.opened,
            sites.prices,
            vehicle,
        )
        for sites, vehicle in _entries(encoded, depot_sets, count)
    ]
    return _ranked(encoded, budget.run_all(runs))


def race_plans(encoded: Encoded, leaders: list[Tours], budget: Budget, race_round: RaceRound) -> list[Tours]:
    """Anneal the first plans anew, hot enough for runs from the same one to part ways."""
    count, iterations = _divide(race_round, encoded, budget)
    if not iterations:
        return leaders
    starts = (leaders[: max(count // race_round.runs_per_leader, 2)] * count)[:count]
    runs = [
        Run(encoded, plan, iterations, PARAMS.race_temperature, race_round.last_temperature, budget.seed())
        for plan in starts
    ]
    return _ranked(encoded, budget.run_all(runs))


def _start(encoded: Encoded, sites: DepotSet, favoured: int) -> Tours:
    vehicle = 0 if favoured == NONE else favoured
    return by_savings(encoded, sites, vehicle) if suits_savings(encoded, sites, vehicle) else Tours.empty()


def _entries(encoded: Encoded, depot_sets: list[DepotSet], count: int) -> list[tuple[DepotSet, int]]:
    """Pairs of a set and a vehicle type to start with. Better sets get to try more types."""
    thriftiest_first = (encoded.vehicles["rate"] / encoded.vehicles["capacity"]).argsort(kind="stable")
    types = [NONE] if len(thriftiest_first) == 1 else thriftiest_first.tolist()
    pairs = product(range(len(depot_sets)), range(len(types)))
    ordered = sorted(pairs, key=lambda pair: (pair[0] + 1) * (pair[1] + 1) ** 2)
    return [(depot_sets[rank], types[kind]) for rank, kind in (ordered * count)[:count]]


def _ranked(encoded: Encoded, plans: list[Tours]) -> list[Tours]:
    """By turns the best plan and the most promising one, which may need a longer run to become feasible."""
    strictly = sorted(plans, key=lambda plan: plan.rank)
    hopefully = sorted(
        plans, key=lambda plan: plan.cost + PARAMS.excess_steps * encoded.step_cost * plan.excess
    )
    return list(dict.fromkeys(chain(*zip(strictly, hopefully, strict=True))))
