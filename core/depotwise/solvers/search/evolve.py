"""Improve a small population of plans by short runs on variations of them."""

import numpy as np

from depotwise.solvers.search import variations
from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoding import Encoded
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.tours import Tours
from depotwise.solvers.search.variations import Variation


def evolve(encoded: Encoded, population: list[Tours], budget: Budget) -> list[Tours]:
    """Spend the rest of the budget. Returns the last population and its offspring, best first."""
    whole, offspring = budget.left, []
    while (left := budget.left) > 0:
        population = _survivors(encoded, population + offspring, min(left / whole, 1.0))
        starts = [_vary(encoded, population, budget.random) for _ in range(budget.width)]
        runs = [
            _mending_run(encoded, start, min(left, whole // 6) // len(starts) + 1, budget.seed())
            for start in starts
        ]
        order = sorted(range(len(runs)), key=lambda i: -runs[i].iterations)
        offspring = budget.run_all([runs[i] for i in order])
        budget.found(min(offspring, key=lambda plan: plan.rank))
    return sorted(population + offspring, key=lambda plan: plan.rank)


def _survivors(encoded: Encoded, plans: list[Tours], left: float) -> list[Tours]:
    """The best plans that differ enough from better ones. Towards the end, less difference is enough."""
    ranked = sorted(plans, key=lambda plan: plan.rank)
    dearest = ranked[0].cost + 0.02 * (0.2 + left) * encoded.step_cost * max(encoded.size, 200)
    survivors = ranked[:1]
    for plan in ranked[1:]:
        if len(survivors) == 8 or plan.cost > dearest or plan.excess > ranked[0].excess:
            break
        if all(plan.differs_from(other).mean() > 0.1 * left for other in survivors):
            survivors.append(plan)
    return survivors


def _vary(encoded: Encoded, population: list[Tours], random: np.random.Generator) -> Variation:
    index = int(random.integers(len(population), size=2).min())
    base, others = population[index], population[:index] + population[index + 1 :]
    if random.random() < 0.25 and not encoded.sites["paid"].all() and len(encoded.sites) > 1:
        return variations.change_depots(encoded, base, variations.neighbouring_set(encoded, random, base))
    if random.random() < 0.25 and len(encoded.vehicles) > 1:
        return variations.change_vehicle(encoded, random, base)
    if random.random() < 0.15 or not others:
        return variations.reheat(encoded, random, base)
    return variations.mix(encoded, random, base, others[random.integers(len(others))])


def _mending_run(encoded: Encoded, variation: Variation, most_iterations: int, seed: int) -> Run:
    focus = np.unique(encoded.legs.neighbours[variation.disturbed, :4])
    iterations = min(100 * len(focus), most_iterations)
    return Run(
        encoded,
        variation.start,
        iterations,
        variation.hot,
        0.02,
        seed,
        variation.opened,
        None,
        variation.favoured,
        focus,
    )
