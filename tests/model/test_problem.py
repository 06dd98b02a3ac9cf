import math
from dataclasses import replace

import numpy as np
import pytest

from depotwise.errors import InputError
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings

RETAILER, DEPOT, VEHICLE = Retailer("R", 1, 1, 1, 2, 3), Depot("D", 0, 0), Vehicle("V", 9)
PROBLEM = Problem((RETAILER,), (DEPOT,), (VEHICLE,))


@pytest.mark.parametrize(
    ("value", "change", "words"),
    [
        (RETAILER, {"low": 2.5}, "low <= likely"),
        (RETAILER, {"high": math.nan}, "low <= likely"),
        (DEPOT, {"status": "shut"}, "candidate, open or closed"),
        (DEPOT, {"fixed_cost": -1}, "fixed cost"),
        (VEHICLE, {"capacity": 0}, "above 0"),
        (VEHICLE, {"count": 1.5}, "whole number"),
        (PROBLEM, {"retailers": ()}, "no retailers"),
        (PROBLEM, {"retailers": (RETAILER, RETAILER)}, "share an id: R"),
        (PROBLEM, {"retailers": (replace(RETAILER, y=91),)}, "R: the coordinates"),
        (PROBLEM, {"depots": tuple(Depot(str(i), 0, 0) for i in range(501))}, "at most 500"),
        (PROBLEM, {"vehicles": tuple(Vehicle(str(i), 1) for i in range(21))}, "at most 20"),
        (Settings(), {"cr_vehicle": 1.1}, "from 0 to 1"),
        (Settings(), {"cr_depot": math.nan}, "from 0 to 1"),
        (Settings(), {"rounds": 0}, "above 0"),
        (Settings(), {"seed": -1}, "whole number"),
        (Settings(), {"method": "magic"}, "search or gcm or milp"),
        (Settings(), {"min_depots": 3, "max_depots": 2}, "above the most"),
    ],
)
def test_values_check_themselves(value, change, words):
    with pytest.raises(InputError, match=words):
        replace(value, **change)


def test_the_fingerprint_follows_the_content_and_not_the_type_of_its_numbers():
    assert replace(PROBLEM, vehicles=(Vehicle("V", np.float64(9)),)).fingerprint == PROBLEM.fingerprint
    assert replace(PROBLEM, vehicles=(Vehicle("V", 10),)).fingerprint != PROBLEM.fingerprint
    assert replace(PROBLEM, depots=(replace(DEPOT, status="open"),)).fingerprint != PROBLEM.fingerprint
