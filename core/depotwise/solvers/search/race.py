"""Race the short-listed depot sets: many short runs, then fewer and longer ones from the leaders."""

from dataclasses import replace
from itertools import chain

from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.kernel.records import NONE
from depotwise.solvers.search.params import PARAMS, RaceRound
from depotwise.solvers.search.run import Run, first_penalties
from depotwise.solvers.search.savings import by_savings, suits_savings
from depotwise.solvers.search.sites.ranking import DepotSet
from depotwise.solvers.search.tours import Tours
from depotwise.solvers.search.variations import carry, squeeze


def _divide(race_round: RaceRound, encoded: Encoded, budget: Budget) -> tuple[int, int]:
    """The number of runs, even so that two threads share them, and the iterations of each."""
    iterations = int(budget.left * race_round.share)
    runs = min(max(iterations // (race_round.per_retailer * encoded.size), 2), race_round.most_runs) // 2 * 2
    return runs, iterations // runs


def first_plans(encoded: Encoded, sites: DepotSet, known: list[Tours], budget: Budget) -> list[Tours]:
    """The `known` plans, costed, and one built in a single pass with overloading all but forbidden."""
    start = replace(Tours.empty(), penalties=first_penalties(encoded, factor=5000))
    built = Run(encoded, start, 0, 1.0, 1.0, budget.seed(), sites.opened, sites.prices)
    return budget.run_all([*(Run(encoded, plan, 0, 1.0, 1.0, 0) for plan in known), built])[:-1]


def race_sets(
    encoded: Encoded, depot_sets: list[DepotSet], budget: Budget, race_round: RaceRound
) -> list[Tours]:
    """A plan for each of the first sets, the leaders first. The first two pass their routes on."""
    count, iterations = _divide(race_round, encoded, budget)
    entries = (depot_sets * count)[:count]

    def run(sites: DepotSet, donors: list[Tours], iterations: int) -> Run:
        if donors:
            start = replace(
                carry(encoded, min(donors, key=lambda plan: plan.rank), sites.opened).start, penalties=None
            )
            temperature = PARAMS.carry_temperature
        else:
            start, temperature = _start(encoded, sites), _hottest(encoded)
        temperatures = temperature, race_round.last_temperature
        return Run(
            encoded,
            start,
            iterations,
            *temperatures,
            budget.seed(),
            sites.opened,
            sites.prices,
            sites.vehicle,
        )

    plans = budget.run_all([run(sites, [], int(iterations * PARAMS.donor_effort)) for sites in entries[:2]])
    # Where there are runs to spare, a set starts afresh.
    donors = [
        [
            plan
            for plan, own in zip(plans, entries[:2], strict=True)
            if own.vehicle == sites.vehicle and at < len(depot_sets)
        ]
        for at, sites in enumerate(entries)
    ]
    plans += budget.run_all(
        [run(sites, own, iterations) for sites, own in zip(entries[2:], donors[2:], strict=True)]
    )
    # Short runs are noisy, so the estimate still has a say.
    return _ranked(
        encoded,
        {plan: PARAMS.estimate_weight * sites.estimate for plan, sites in zip(plans, entries, strict=True)},
    )


def race_plans(encoded: Encoded, leaders: list[Tours], budget: Budget, race_round: RaceRound) -> list[Tours]:
    """Anneal the first plans anew, hot enough for runs from the same one to part ways."""
    count, iterations = _divide(race_round, encoded, budget)
    if not iterations:
        return leaders
    starts = (leaders[: max(count // race_round.runs_per_leader, 2)] * count)[:count]
    runs, temperatures = [], (_hottest(encoded), race_round.last_temperature)
    for place, plan in enumerate(starts):
        run = Run(encoded, plan, iterations, *temperatures, budget.seed())
        # A leader's second run has a vehicle less.
        if (
            plan in starts[:place]
            and plan in leaders[: PARAMS.squeezed_leaders]
            and (squeezed := squeeze(encoded, budget.rng, plan))
        ):
            run = replace(
                run,
                encoded=squeezed.within(encoded),
                start=squeezed.start,
                opened=squeezed.opened,
            )
        runs.append(run)
    return _ranked(encoded, dict.fromkeys(budget.run_all(runs), 0.0))


def _hottest(encoded: Encoded) -> float:
    return PARAMS.timed_race_temperature if encoded.rules["timed"] else PARAMS.race_temperature


def _start(encoded: Encoded, sites: DepotSet) -> Tours:
    vehicle = 0 if sites.vehicle == NONE else sites.vehicle
    return by_savings(encoded, sites, vehicle) if suits_savings(encoded, sites, vehicle) else Tours.empty()


def _ranked(encoded: Encoded, handicaps: dict[Tours, float]) -> list[Tours]:
    """By turns the best plan and the most promising one, which may need a longer run to become feasible."""
    per_excess = PARAMS.excess_steps * encoded.step_cost
    strictly = sorted(handicaps, key=lambda plan: (plan.excess, plan.cost + handicaps[plan]))
    hopefully = sorted(handicaps, key=lambda plan: plan.cost + handicaps[plan] + per_excess * plan.excess)
    return list(dict.fromkeys(chain(*zip(strictly, hopefully, strict=True))))
