"""Improve one large plan in sweeps over its regions: they anneal routes, evolve them or try other sites."""

from collections.abc import Sequence

import numpy as np

from depotwise.solvers.search.budget import Budget, Job
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.evolve import Evolution
from depotwise.solvers.search.params import PARAMS, Stage
from depotwise.solvers.search.regions import Region, cut_by_depots, cut_by_routes, joined
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.sites.trials import SiteTrials
from depotwise.solvers.search.tours import Tours


def improve_by_regions(encoded: Encoded, budget: Budget) -> None:
    """Spend the rest of the budget on its best plan. Sites are compared on routes that have cooled."""
    choosing = (~encoded.sites["paid"] & ~encoded.cheap_sites).any() and len(encoded.sites) > 1
    begun = budget.fraction
    for stage in PARAMS.stages if choosing else PARAMS.routing_stages:
        until = begun + (1 - begun) * stage.until
        if stage.first_temperature:
            _anneal(encoded, budget, until, stage)
            if stage.evolved_share:
                _evolve(encoded, budget, until)
        else:
            _try_sites(encoded, budget, until)


def _left(budget: Budget, until: float) -> float:
    """The iterations until that fraction of the budget is spent."""
    fraction = budget.fraction
    return budget.left * (until - fraction) / (1 - fraction) if fraction < until else 0.0


def _anneal(encoded: Encoded, budget: Budget, end: float, stage: Stage) -> None:
    """Cool once from the first sweep to the last: each goes on from the last, not from the best plan."""
    hottest, coldest = stage.first_temperature, PARAMS.sweep_last_temperature
    plan, share_left, temperature, begun = budget.best, 1.0, hottest, budget.fraction
    while share_left > 0 and len(plan.routes):
        # Worked out anew each time, since a clock's pace is known only once regions have run.
        evolves = budget.left > PARAMS.evolve_from * encoded.size * (1 - budget.fraction)
        until = end - (end - begun) * stage.evolved_share * evolves
        if not (left := _left(budget, until)):
            break
        wanted = left / (PARAMS.sweep_per_retailer * encoded.size)
        sweeps = max(round(np.clip(wanted, *np.multiply(PARAMS.sweeps, share_left * (until - begun)))), 1)
        share_left *= 1 - 1 / sweeps
        first, temperature = temperature, coldest * (hottest / coldest) ** share_left
        regions = cut_by_routes(encoded, plan, budget.rng)
        each = left / sweeps / encoded.size
        runs = [
            Run(
                r.encoded,
                r.start,
                int(each * r.encoded.size) + 1,
                first,
                temperature,
                budget.seed(),
                goes_on=True,
            )
            for r in regions
        ]
        plan = _sweep(encoded, plan, regions, runs, budget, temperature)


def _evolve(encoded: Encoded, budget: Budget, until: float) -> None:
    """A sweep that is too short to gain anything is left out."""
    enough = PARAMS.evolved_per_retailer * encoded.size
    while (left := _left(budget, until)) > enough / 10 and len(budget.best.routes):
        plan, each = budget.best, left / max(round(left / enough), 1) / encoded.size
        regions = cut_by_routes(encoded, plan, budget.rng, PARAMS.evolved_region_size)
        jobs = [Evolution(r.encoded, r.start, int(each * r.encoded.size), budget.seed()) for r in regions]
        _sweep(encoded, plan, regions, jobs, budget, PARAMS.sweep_last_temperature)


def _try_sites(encoded: Encoded, budget: Budget, until: float) -> None:
    """Unless this is the last stage, a sweep that changes no depot ends it."""
    most = min(_left(budget, until) / encoded.size / (3 if until < 1 else 1), PARAMS.trials_per_retailer)
    while (left := _left(budget, until)) > encoded.size and len(budget.best.routes):
        plan, each = budget.best, min(left / encoded.size, most)
        regions = cut_by_depots(encoded, plan, budget.rng)
        trials = [
            SiteTrials(region.encoded, region.start, int(each * region.encoded.size), budget.seed())
            for region in regions
        ]
        swept = _sweep(encoded, plan, regions, trials, budget, PARAMS.sweep_last_temperature)
        # The nearest miss of any region, beside the best of the others, is the plan's runner-up.
        closest = min(trials, key=lambda each: each.runner_up_extra)
        if closest.runner_up:
            parts = [closest.runner_up if each is closest else each.best for each in trials]
            (rival,) = budget.run_all(
                [Run(encoded, joined(plan, regions, parts), 0, 1.0, 1.0, 0)], whole=False
            )
            budget.standings.note_as_equal(rival, swept)
        if swept.depot_set == plan.depot_set and until < 1:
            break


def _sweep(
    encoded: Encoded,
    plan: Tours,
    regions: list[Region],
    jobs: Sequence[Job],
    budget: Budget,
    temperature: float,
) -> Tours:
    parts = budget.run_all(jobs, whole=False)
    # A short run on the whole plan costs it, and lets load move between regions if a limit is broken.
    repair = sum(part.iterations for part in parts) // 4 if any(part.excess for part in parts) else 0
    whole = Run(encoded, joined(plan, regions, parts), repair, temperature, temperature, budget.seed())
    return budget.run_all([whole])[0]
