"""Improve a small population of plans by very many short runs on variations of them."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, replace

import numpy as np

from depotwise.solvers.search import variations
from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.sites.ranking import DepotSet
from depotwise.solvers.search.tours import Tours
from depotwise.solvers.search.variations import Variation


def evolve(
    encoded: Encoded, population: list[Tours], depot_sets: list[DepotSet], budget: Budget
) -> list[Tours]:
    """Spend the rest of the budget. Returns the last population and its offspring."""
    begun, longest = budget.fraction, budget.left // 30
    offspring: list[Tours] = []
    under_way: list[Future[Tours]] = []
    while budget.left:
        population = _survivors(encoded, population + offspring, (1 - budget.fraction) / max(1 - begun, 1e-9))
        starts = [_vary(encoded, population, depot_sets, budget.rng) for _ in range(budget.width)]
        runs = [start.run(encoded, longest, budget.seed()) for start in starts]
        # The next batch starts before the last one is in, so that no thread waits for the slowest run.
        earlier, under_way = under_way, budget.start(runs)
        offspring = budget.finish(earlier)
    return population + offspring + budget.finish(under_way)


@dataclass(frozen=True)
class Evolution:
    """The same as a job for one thread. The population is `start` and a few annealed copies of it."""

    encoded: Encoded
    start: Tours
    iterations: int
    seed: int

    def __call__(self, interrupted: Callable[[], bool]) -> Tours:
        encoded, rng = self.encoded, np.random.default_rng(self.seed)
        each = int(self.iterations * PARAMS.copies_share / PARAMS.copies)
        copies = [
            Run(encoded, self.start, iterations, *PARAMS.copy_temperatures, int(rng.integers(2**63)))
            for iterations in [0, *[each] * PARAMS.copies]
        ]
        plans = [run(interrupted) for run in copies]
        begun = spent = each * PARAMS.copies
        while spent < self.iterations and not interrupted():
            plans = _survivors(encoded, plans, (self.iterations - spent) / (self.iterations - begun))
            for start in [_vary(encoded, plans, [], rng) for _ in range(PARAMS.offspring)]:
                plans.append(start.run(encoded, each, int(rng.integers(2**63)))(interrupted))
                spent += plans[-1].iterations
        return replace(min(plans, key=lambda plan: plan.rank), iterations=spent)


def _survivors(encoded: Encoded, plans: list[Tours], left: float) -> list[Tours]:
    """The best plans that differ enough from better ones. Without that, clones of one would take over."""
    ranked = sorted(plans, key=lambda plan: plan.rank)
    links = np.array([plan.links for plan in ranked])
    shapes = np.array([hash((plan.depot_set, plan.shift_count)) for plan in ranked])
    dearest = ranked[0].cost + PARAMS.extra_steps * (0.2 + left) * encoded.step_cost * max(encoded.size, 200)
    cheap = np.array([plan.rank <= (ranked[0].excess, dearest) for plan in ranked])
    enough = PARAMS.first_difference * left * encoded.size
    difference = np.full(len(ranked), np.inf)  # from the most similar survivor
    survivors: list[Tours] = []
    while len(survivors) < PARAMS.most_plans:
        distinct = difference > enough
        eligible = distinct & cheap
        if not eligible.any() and len(survivors) < PARAMS.fewest_plans:
            eligible = distinct if distinct.any() else difference > enough / 4
        chosen = eligible.argmax()
        if not eligible[chosen]:
            break
        survivors.append(ranked[chosen])
        from_chosen = (links != links[chosen]).sum(axis=1) + PARAMS.shape_links * (shapes != shapes[chosen])
        difference = np.minimum(difference, from_chosen)
    return survivors


def _vary(
    encoded: Encoded, population: list[Tours], depot_sets: list[DepotSet], rng: np.random.Generator
) -> Variation:
    """Mostly a crossover of two plans. Of two drawn, the better one is the base."""
    index = int(rng.integers(len(population), size=2).min())
    base, others = population[index], population[:index] + population[index + 1 :]
    if rng.random() < PARAMS.squeeze_chance and (squeezed := variations.squeeze(encoded, rng, base)):
        return squeezed
    changes = [variations.rebuild, variations.reheat]
    if len(encoded.sites) > 1 and not encoded.sites["paid"].all():
        if depot_sets and rng.random() < PARAMS.carry_chance:
            listed = depot_sets[min(rng.geometric(PARAMS.carry_decay), len(depot_sets)) - 1]
            return variations.carry(encoded, base, listed.opened)
        changes.append(variations.change_depots)
    if len(encoded.vehicles) > 1:
        changes.append(variations.change_vehicle)
    # The plans of a small problem have little to give each other.
    mutation_chance = np.clip(PARAMS.mutation_retailers / encoded.size, *PARAMS.mutation_chances)
    if not others or rng.random() < mutation_chance * len(changes):
        return changes[rng.integers(len(changes))](encoded, rng, base)
    return variations.crossover(encoded, rng, base, others[rng.integers(len(others))])
