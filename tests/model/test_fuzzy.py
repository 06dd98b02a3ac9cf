import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import triang

from depotwise.model.fuzzy import Triangle, credibility, crisp_demand, fits, moments

triangles = st.lists(st.integers(0, 100), min_size=3, max_size=3).map(lambda three: Triangle(*sorted(three)))


@pytest.mark.parametrize(
    ("capacity", "expected"), [(5, 0), (10, 0), (15, 0.25), (20, 0.5), (30, 0.75), (40, 1), (np.inf, 1)]
)
def test_credibility_is_the_mean_of_possibility_and_necessity(capacity, expected):
    assert credibility(Triangle(10, 20, 40), capacity) == pytest.approx(expected)


@given(triangles, st.integers(0, 110), st.integers(1, 20))
def test_a_threshold_is_a_plain_limit_on_the_crisp_demand(load, capacity, twentieths):
    threshold = twentieths / 20
    assert fits(load, capacity, threshold) == (credibility(load, capacity) >= threshold - 1e-12)


def test_at_threshold_zero_the_low_demand_must_fit():
    assert fits(Triangle(10, 20, 40), 10, 0)
    assert not fits(Triangle(10, 20, 40), 9.99, 0)


def test_rounding_does_not_overfill_a_vehicle():
    assert fits(Triangle(*[0.1 + 0.2] * 3), 0.3, 1)


def test_crisp_demands_run_from_low_through_likely_to_high():
    assert [crisp_demand((10, 20, 40), at) for at in (0, 0.25, 0.5, 0.75, 1)] == [10, 15, 20, 30, 40]


@given(triangles.filter(lambda load: load.high > load.low))
def test_moments_agree_with_scipy(load):
    width = load.high - load.low
    mean, variance, skew = triang.stats((load.likely - load.low) / width, load.low, width, moments="mvs")
    expected = [mean, variance, skew * variance**1.5]
    assert np.ravel(moments(np.array([load], float))) == pytest.approx(expected, abs=1e-8)
