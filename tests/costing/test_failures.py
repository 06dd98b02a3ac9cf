import numpy as np
import pytest
from scipy.stats import triang

from depotwise.costing.failures import expected_refills, subset_refills
from tests.brute_force import grid_refills


def random_route(seed, most_stops):
    rng = np.random.default_rng(seed)
    demands = np.sort(rng.integers(0, 60, (rng.integers(1, most_stops), 3)), axis=1).astype(float)
    demands[rng.random(len(demands)) < 0.15] = 20
    return demands, max(rng.uniform(0.3, 1.1) * demands[:, 1].sum(), 5)


@pytest.mark.parametrize("seed", range(12))
def test_the_formula_agrees_with_simulation(seed):
    demands, capacity = random_route(seed, 25)
    rng, days = np.random.default_rng(seed), 60_000
    draws = [rng.triangular(*each, days) if each[2] > each[0] else np.full(days, each[0]) for each in demands]
    needed = np.maximum(np.ceil(np.cumsum(draws, axis=0) / capacity) - 1, 0)
    refills, chance = expected_refills(demands, capacity)
    assert (np.abs(refills - needed.mean(axis=1)) <= 5 * needed.std(axis=1) / days**0.5 + 1e-4).all()
    assert chance == pytest.approx((needed[-1] > 0).mean(), abs=0.01)


@pytest.mark.parametrize("seed", range(25))
def test_the_formula_is_within_a_thousandth_of_a_fine_convolution(seed):
    demands, capacity = random_route(seed, 8)
    expected = [grid_refills(demands[: stop + 1], capacity) for stop in range(len(demands))]
    assert expected_refills(demands, capacity)[0] == pytest.approx(expected, rel=1e-3, abs=1e-5)


@pytest.mark.parametrize("likely", [0, 3, 10])
@pytest.mark.parametrize("capacity", [5.5, 9, 9.8])
def test_one_stop_follows_the_triangular_law(likely, capacity):
    refills, chance = expected_refills(np.array([[0.0, likely, 10]]), capacity)
    assert [refills[0], chance] == pytest.approx([triang.sf(capacity, likely / 10, 0, 10)] * 2, rel=1e-3)


def test_a_narrow_demand_is_resolved_beside_a_wide_one():
    refills, _ = expected_refills(np.array([[99.99, 100, 100.01], [0, 40, 90]]), 100)
    assert refills == pytest.approx([0.5, 1], abs=1e-4)


def test_arriving_exactly_empty_is_no_failure():
    refills, chance = expected_refills(np.array([[0.1] * 3, [0.2] * 3, [0.3] * 3, [0.1] * 3]), 0.3)
    assert (refills.tolist(), chance) == ([0, 0, 1, 2], 1)


def test_a_demand_of_a_million_loads_is_costed_without_listing_them():
    assert expected_refills(np.array([[0, 1e6, 2e6]]), 1)[0] == pytest.approx([1e6 - 0.5])


def test_the_table_of_subsets_agrees_with_a_fine_convolution():
    demands = np.array([[0, 10, 50], [20, 20, 20], [5, 30, 30], [10, 11, 25]], float)
    for capacity, row in zip((28, 60), subset_refills(demands, [28, 60]), strict=True):
        expected = [
            grid_refills([demands[i] for i in range(4) if bits >> i & 1], capacity) for bits in range(16)
        ]
        assert row == pytest.approx(expected, abs=2e-4)
