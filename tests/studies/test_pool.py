from dataclasses import replace

import numpy as np
import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.errors import NoPlanFoundError
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from depotwise.studies import pool
from depotwise.studies.pool import PlanPool
from depotwise.studies.what_if_sites import with_status
from tests.builders import ardakan, small_problem
from tests.outputs.samples import PROPOSED, REROUTED, SETTINGS


def random_routes(problem, rng):
    groups = np.array_split(rng.permutation(list(problem.retailer_index)), rng.integers(2, 7))
    depots, vehicles = list(problem.depot_index), list(problem.vehicle_index)
    return [Route(rng.choice(depots), rng.choice(vehicles), tuple(group)) for group in groups]


def random_settings(rng):
    return Settings(
        cr_vehicle=rng.choice([0, 0.3, 0.8]),
        cr_depot=rng.choice([0.2, 1]),
        max_depots=rng.choice([2, None]),
        rounds=rng.choice([1, 9]),
        vehicle_cost=rng.choice(["per-trip", "per-vehicle"]),
    )


@pytest.mark.parametrize("seed", range(4))
def test_it_allows_what_a_fresh_evaluation_of_every_plan_would(seed):
    rng, problem = np.random.default_rng(seed), small_problem(seed)
    variants = [problem, with_status(problem, "DC1", "closed"), with_status(problem, "DC2", "open")]
    known = [evaluate(variants[n % 3], random_routes(problem, rng), random_settings(rng)) for n in range(40)]
    found = 0
    for variant in variants * 2:
        settings = random_settings(rng)
        fresh = [evaluate(variant, plan.routes, settings) for plan in known]
        allowed = list(PlanPool(known).allowed(variant, settings))
        assert [plan.cost.total for plan in allowed] == sorted(p.cost.total for p in fresh if p.feasible)
        assert all(plan.problem is variant and plan.settings == settings for plan in allowed)
        found += len(allowed)
    assert found


def test_only_the_search_borrows_and_a_proof_is_left_behind():
    cheap = replace(evaluate(ardakan(), PROPOSED, SETTINGS), bound=1.0, proven=True, notes=("Exact.",))
    dear = evaluate(ardakan(), REROUTED, replace(SETTINGS, cr_vehicle=0.1))
    better = PlanPool([cheap]).improve(dear)
    assert (better.routes, better.bound, better.proven, better.notes) == (cheap.routes, None, False, ())
    assert PlanPool([better]).improve(cheap) is cheap
    papers = replace(dear, settings=replace(dear.settings, method="gcm"))
    assert PlanPool([cheap]).improve(papers) is papers


def test_a_search_that_finds_nothing_falls_back_on_a_known_plan_that_it_could_drive(monkeypatch):
    def luckless(*_):
        raise NoPlanFoundError("None found.")

    monkeypatch.setattr(pool, "solve_problem", luckless)
    problem = ardakan()
    known = PlanPool([evaluate(problem, PROPOSED, SETTINGS)])
    assert known.solve(problem, SETTINGS).routes == known.plans[0].routes
    with pytest.raises(NoPlanFoundError):
        known.solve(replace(problem, depots=problem.depots[1:]), SETTINGS)
