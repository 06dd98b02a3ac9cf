from dataclasses import replace

import numpy as np
import pytest

from depotwise.errors import InputError
from depotwise.inputs.roads import with_roads
from depotwise.model.distances import Distances
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.model.split import parts_of, shop_of, split_problem, split_routes
from depotwise.studies.what_if_sites import typical_site, with_site
from tests.streets import drawn_map, problem_at

SPLIT = Settings(split_large=True)
LARGE = Retailer("R7", 3, 4, 150, 210, 270, name="Mall", service_min=10, volume=7)
SMALL = Retailer("R8", 6, 8, 1, 2, 3)
PARTS = ("R7 (1/3)", "R7 (2/3)", "R7 (3/3)")


def problem_of(*retailers, vehicles=None):
    return Problem(retailers, (Depot("DC", 0, 0),), vehicles or (Vehicle("van", 100),), geographic=False)


def test_a_large_retailer_becomes_the_fewest_equal_stops_which_share_its_carrier_price():
    split = split_problem(problem_of(LARGE, SMALL), replace(SPLIT, carrier_cost=60))
    part = replace(LARGE, low=50, likely=70, high=90, volume=7 / 3, carrier_cost=20)
    assert split.retailers == (*(replace(part, id=name) for name in PARTS), SMALL)
    assert parts_of(split) == {"R7": PARTS}
    assert shop_of(split) == dict.fromkeys(PARTS, "R7")
    assert split_problem(split, SPLIT) is split


def test_nothing_is_split_unasked_or_where_it_just_fits():
    large, exact = problem_of(LARGE), problem_of(replace(SMALL, high=100))
    assert split_problem(large, Settings()) is large
    assert split_problem(exact, SPLIT) is exact


def test_one_usable_type_must_hold_a_part_by_weight_and_by_volume():
    fleet = (
        Vehicle("flatbed", 300, max_volume=2),
        Vehicle("box", 70, max_volume=50),
        Vehicle("sold", 999, count=0),
    )
    assert len(split_problem(problem_of(LARGE, vehicles=fleet), SPLIT).retailers) == 4


def test_parts_keep_their_shop_s_distances_and_minutes():
    km = np.array([[0.0, 1, 2], [3, 0, 4], [5, 6, 0]])
    whole = replace(problem_of(LARGE, SMALL), distances=Distances("matrix", matrix=km, minutes=7 * km))
    split = split_problem(whole, SPLIT)
    assert split.km([0, 2, 3, 4, 1], [2, 3, 1, 2, 4]).tolist() == [0, 1, 3, 5, 2]
    assert (split.distances.minutes == 7 * split.distances.matrix).all()


def test_parts_follow_their_shop_s_streets_also_to_an_added_site(tmp_path, monkeypatch):
    monkeypatch.setenv("DEPOTWISE_CACHE", str(tmp_path))
    corners = {"a": (0, 0), "b": (0.01, 0), "c": (0.01, 0.01), "d": (0.02, 0.01)}
    plain = problem_at([corners[name] for name in "cda"])
    shops = (replace(plain.retailers[0], high=15, service_min=5), plain.retailers[1])
    whole = with_roads(replace(plain, retailers=shops), drawn_map(corners, [("abcd", {})]))
    whole = with_site(whole, typical_site(whole, *corners["b"]))
    split = split_problem(whole, SPLIT)
    assert split.distances.minutes[4, 1] == whole.distances.minutes[3, 0] > 0
    assert (split.distances.streets.path(3, 1) == whole.distances.streets.path(2, 0)).all()
    assert (split.distances.streets.path(0, 1) == corners["c"]).all()


@pytest.mark.parametrize(
    ("visits", "shares"),
    [(1, [PARTS]), (2, [PARTS[:1], PARTS[1:]]), (3, [(each,) for each in PARTS])],
)
def test_today_s_visits_share_the_parts(visits, shares):
    split = split_problem(problem_of(LARGE, SMALL), SPLIT)
    routes = split_routes(split, [Route("DC", "van", ("R7",), shift=2)] * visits)
    assert routes == tuple(Route("DC", "van", stops, shift=2) for stops in shares)


def test_an_id_that_is_taken_and_too_many_stops_are_refused():
    with pytest.raises(InputError, match=r"R7 \(2/3\), as another retailer is"):
        split_problem(problem_of(LARGE, replace(SMALL, id="R7 (2/3)")), SPLIT)
    with pytest.raises(InputError, match="same unit"):
        split_problem(problem_of(replace(LARGE, high=1e15)), SPLIT)


def test_ids_that_only_look_like_parts_are_whole_shops():
    apart = problem_of(replace(LARGE, id="Mall (1/2)"), replace(SMALL, id="Mall (2/2)"))
    assert parts_of(apart) == {}
