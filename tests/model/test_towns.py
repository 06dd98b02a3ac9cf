import pytest

from depotwise.model.towns import town_at, towns_in


@pytest.mark.parametrize(
    ("point", "name"),
    [
        ((54.017, 32.31), "Ardakān"),
        ((-9.13, 38.712), "Lisbon"),  # Nearer to the quarter of Alfama than to the centre.
        ((-74.05, 4.70), "Bogotá"),
        ((-74.22, 4.58), "Soacha"),  # It adjoins Bogotá, which is 25 times its size.
        ((178.44 - 360, -18.14), "Suva"),
    ],
)
def test_a_point_lies_in_its_town(point, name):
    assert town_at(*point).name == name


@pytest.mark.parametrize("point", [(-30, 30), (0, 90), (0, -90), (10, 24)])
def test_no_town_is_claimed_far_from_all(point):
    assert town_at(*point) is None


def test_a_box_gives_its_largest_towns_first():
    found = towns_in(-9.6, 37, -7.6, 42, most=2)
    assert [(town.name, town.country) for town in found] == [("Lisbon", "PT"), ("Porto", "PT")]


def test_a_box_may_cross_the_date_line():
    found = towns_in(177, -22, -171, -13)
    assert {"FJ", "TO", "WS"} <= {town.country for town in found} and found == towns_in(177, -22, 189, -13)
