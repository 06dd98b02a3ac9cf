"""Improve a small population of plans by very many short runs on variations of them."""

from concurrent.futures import Future

import numpy as np

from depotwise.solvers.search import variations
from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoding import Encoded
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.tours import Tours
from depotwise.solvers.search.variations import Variation

FEWEST_PLANS, MOST_PLANS = 5, 12
# At first, survivors differ in this share of their retailers' links, and cost at most this many steps a
# retailer more than the best. Both shrink as the budget runs out.
_DIFFERENCE, _EXTRA_STEPS = 0.4, 0.03
# Other depots or another number of routes count as this many different links: such plans take long to ripen.
_SHAPE_LINKS = 50
_CHANGE_CHANCE = 0.1
_COLD = 0.04


def evolve(encoded: Encoded, population: list[Tours], budget: Budget) -> list[Tours]:
    """Spend the rest of the budget. Returns the last population and its offspring."""
    begun, longest = budget.fraction, budget.left // 30
    offspring: list[Tours] = []
    under_way: list[Future[Tours]] = []
    while budget.left:
        population = _survivors(encoded, population + offspring, (1 - budget.fraction) / (1 - begun))
        starts = [_vary(encoded, population, budget.random) for _ in range(budget.width)]
        runs = [_mending_run(encoded, start, longest, budget.seed()) for start in starts]
        # The next batch starts before the last one is in, so that no thread waits for the slowest run.
        earlier, under_way = under_way, budget.start(runs)
        offspring = budget.finish(earlier)
    return population + offspring + budget.finish(under_way)


def _survivors(encoded: Encoded, plans: list[Tours], left: float) -> list[Tours]:
    """The best plans that differ enough from better ones. Without that, clones of one would take over."""
    ranked = sorted(plans, key=lambda plan: plan.rank)
    links = np.array([plan.links for plan in ranked])
    shapes = np.array([hash((plan.depot_set, len(plan.routes))) for plan in ranked])
    dearest = ranked[0].cost + _EXTRA_STEPS * (0.2 + left) * encoded.step_cost * max(encoded.size, 200)
    cheap = np.array([plan.rank <= (ranked[0].excess, dearest) for plan in ranked])
    enough = _DIFFERENCE * left * encoded.size
    difference = np.full(len(ranked), np.inf)  # from the most similar survivor
    survivors: list[Tours] = []
    while len(survivors) < MOST_PLANS:
        distinct = difference > enough
        eligible = distinct & cheap
        if not eligible.any() and len(survivors) < FEWEST_PLANS:
            eligible = distinct if distinct.any() else difference > enough / 4
        chosen = eligible.argmax()
        if not eligible[chosen]:
            break
        survivors.append(ranked[chosen])
        from_chosen = (links != links[chosen]).sum(axis=1) + _SHAPE_LINKS * (shapes != shapes[chosen])
        difference = np.minimum(difference, from_chosen)
    return survivors


def _vary(encoded: Encoded, population: list[Tours], random: np.random.Generator) -> Variation:
    """Mostly a mix of two plans. Of two drawn, the better one is the base."""
    index = int(random.integers(len(population), size=2).min())
    base, others = population[index], population[:index] + population[index + 1 :]
    changes = [variations.rebuild, variations.reheat]
    if len(encoded.sites) > 1 and not encoded.sites["paid"].all():
        changes.append(variations.change_depots)
    if len(encoded.vehicles) > 1:
        changes.append(variations.change_vehicle)
    if not others or random.random() < _CHANGE_CHANCE * len(changes):
        return changes[random.integers(len(changes))](encoded, random, base)
    return variations.mix(encoded, random, base, others[random.integers(len(others))])


def _mending_run(encoded: Encoded, variation: Variation, most_iterations: int, seed: int) -> Run:
    focus = np.unique(encoded.legs.neighbours[variation.disturbed, :4])
    return Run(
        encoded,
        variation.start,
        iterations=100 + min(variation.mending.per_retailer * len(focus), most_iterations),
        hot=variation.mending.hot,
        cold=_COLD,
        seed=seed,
        opened=variation.opened,
        favoured=variation.favoured,
        focus=focus,
    )
