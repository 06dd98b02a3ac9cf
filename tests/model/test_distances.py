from dataclasses import replace

import numpy as np
import pytest
from geopy.distance import great_circle
from hypothesis import example, given
from hypothesis import strategies as st

from depotwise.errors import InputError
from depotwise.model.distances import Distances, from_space, haversine_km, to_space
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle

points = st.tuples(st.floats(-180, 180), st.floats(-90, 90))
FLAT = Problem((Retailer("R", 1, 1, 1, 2, 3),), (Depot("D", 0, 0),), (Vehicle("V", 9),), geographic=False)


@given(points, points)
@example((179.9, 10), (-179.9, 10))
@example((0, 0), (180, 0))
def test_haversine_agrees_with_geopy(origin, destination):
    expected = great_circle(origin[::-1], destination[::-1]).km
    assert haversine_km(np.array(origin), np.array(destination)) == pytest.approx(
        expected, rel=1e-7, abs=1e-6
    )


def test_the_mean_of_points_across_the_date_line_lies_between_them():
    middle = to_space(np.array([[179.0, 0], [-177.0, 0]]), True).mean(axis=0, keepdims=True)
    assert from_space(middle, True)[0] == pytest.approx([-179, 0])


@pytest.mark.parametrize(
    ("distances", "out", "back"),
    [
        (Distances(), 2**0.5, 2**0.5),
        (Distances(detour=1.5), 1.5 * 2**0.5, 1.5 * 2**0.5),
        (Distances("rounded"), 142, 142),
        (Distances("matrix", matrix=np.array([[0.0, 7], [3, 0]])), 3, 7),
    ],
)
def test_each_kind_measures_a_leg(distances, out, back):
    assert replace(FLAT, distances=distances).km([1, 0], [0, 1]) == pytest.approx([out, back])


@pytest.mark.parametrize(
    "arguments",
    [
        {"detour": 0.9},
        {"kind": "matrix"},
        {"kind": "rounded", "detour": 2},
        {"kind": "matrix", "matrix": -np.ones((2, 2))},
    ],
)
def test_senseless_distances_are_refused(arguments):
    with pytest.raises(InputError):
        Distances(**arguments)
