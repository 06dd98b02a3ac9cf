"""Carry a region's routes to other sets of its sites, mostly promising ones, and keep what is cheaper."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.sites.estimate import Estimator
from depotwise.solvers.search.sites.ranking import rank_sets, thriftiest_first
from depotwise.solvers.search.tours import Tours
from depotwise.solvers.search.variations import carry, change_depots


@dataclass(eq=False)
class SiteTrials:
    """A job for a thread. It leaves its `best` plan, and the cheapest feasible one with other depots."""

    encoded: Encoded
    best: Tours
    iterations: int
    seed: int
    runner_up: Tours | None = None

    @property
    def runner_up_extra(self) -> float:
        return self.runner_up.cost - self.best.cost if self.runner_up else math.inf

    def __call__(self, interrupted: Callable[[], bool]) -> Tours:
        encoded, rng, spent = self.encoded, np.random.default_rng(self.seed), 0
        best = Run(encoded, self.best, 0, 1.0, 1.0, 0)(interrupted)
        costs = Estimator(encoded).site_costs(
            thriftiest_first(encoded)[0], rng.uniform(*PARAMS.distance_weights)
        )
        work = self.iterations * PARAMS.trial_work_per_iteration
        listed, tried = rank_sets(costs, work, self.seed, encoded.open_in(best)), [best]
        while spent < self.iterations and not interrupted():
            opened = listed[min(rng.geometric(PARAMS.carry_decay), len(listed)) - 1].opened
            if rng.random() < PARAMS.listed_trial_chance and (opened != encoded.open_in(best)).any():
                trial = carry(encoded, best, opened)
            else:
                trial = change_depots(encoded, rng, best)
            tried.append(trial.run(encoded, self.iterations, int(rng.integers(2**63)))(interrupted))
            best, spent = min(best, tried[-1], key=lambda plan: plan.rank), spent + tried[-1].iterations
        others = [
            plan
            for plan in tried
            if not plan.excess and (encoded.open_in(plan) != encoded.open_in(best)).any()
        ]
        self.best, self.runner_up = best, min(others, key=lambda plan: plan.cost, default=None)
        return replace(best, iterations=spent)
