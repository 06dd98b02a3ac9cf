import numpy as np
import pandas as pd
import pytest

from depotwise.errors import InputError
from depotwise.inputs.load import load_case
from tests.inputs.files import delimited, upload, xlsx

IDS = ["1", "2", "D"]
KM = [[0, 1.5, 2], [3, 0, 4], [5, 6, 0]]
LONG = [[a, b, KM[i][j]] for i, a in enumerate(IDS) for j, b in enumerate(IDS) if i != j]
SQUARE = [[name, *row] for name, row in zip(IDS, KM, strict=True)]


def load(matrix, depots="id,x,y\nD,0,9"):
    matrix = upload(delimited(matrix)) if isinstance(matrix, list) else matrix
    return load_case(upload("id,x,y,demand\n1,0,0,1\n2,5,5,1"), depots and upload(depots), matrix=matrix)


@pytest.mark.parametrize(
    "matrix",
    [
        [["from", "to", "km"], *reversed(LONG)],
        [["Origin", "Destination", "Distance (m)"], *([a, b, 1000 * km] for a, b, km in LONG)],
        [["", *IDS], *SQUARE],
        [["Distances"], [], ["from/to", *IDS], *reversed(SQUARE)],
        [IDS, *SQUARE],
        [["1", "2", "d", "id", "Remarks"], *([*row[1:], row[0], "checked"] for row in SQUARE)],
        [["id", *IDS], *([cell or "-" for cell in row] for row in SQUARE)],
        xlsx(km=[["", "", 1, 2, "D"], *(["", *row] for row in SQUARE)]),
        pd.DataFrame(KM, index=IDS, columns=IDS),
    ],
)
def test_every_form_gives_the_same_asymmetric_distances(matrix):
    case = load(matrix)
    assert case.problem.distances.matrix.tolist() == KM and not case.warnings


def test_missing_pairs_are_named():
    with pytest.raises(InputError, match="missing 2 pairs: 1 to 2, D to 2"):
        load([["from", "to", "km"], *LONG[1:-1]])


def test_half_a_matrix_is_mirrored_with_a_warning():
    case = load([["", *IDS], ["1", 0], ["2", 3, 0], ["D", 5, 6, 0]])
    assert np.array_equal(case.problem.distances.matrix, np.tril(KM) + np.tril(KM).T)
    assert "one way only" in case.warnings[0]


def test_unknown_ids_are_named():
    assert (
        "unknown, neither retailer nor depot: Z"
        in load([["from", "to", "km"], *LONG, ["Z", "1", 3]]).warnings[0]
    )
    with pytest.raises(InputError, match="no distances for E.*unknown.*: D"):
        load([["", *IDS], *SQUARE], "id,x,y\nE,0,9")


def test_an_id_of_both_a_depot_and_a_retailer_is_named():
    with pytest.raises(InputError, match="both use the id 2"):
        load([["", *IDS], *SQUARE], "id,x,y\n2,0,9")


def test_a_pair_with_two_distances_is_named():
    with pytest.raises(InputError, match="row 2.*1 to 2"):
        load([["from", "to", "km"], *LONG, ["1", "2", 9]])


def test_a_negative_distance_is_named_by_row_and_column():
    with pytest.raises(InputError, match="row 4, column 2: -6 is negative"):
        load([["", *IDS], *SQUARE[:2], ["D", 5, -6, 0]])


def test_suggested_sites_take_the_distances_of_their_retailers():
    problem = load([["", "1", "2"], ["1", 0, 7], ["2", 8, 0]], None).problem
    site = problem.depot_node(next(depot.id for depot in problem.depots if depot.x == 5))
    assert problem.km([site, 0, site], [0, site, 1]).tolist() == [8, 7, 0]


def test_metres_given_as_km_are_warned_of():
    retailers, depots = upload("id,lat,lon,demand\nA,10,20,1"), upload("id,lat,lon\nD,10.01,20")
    (warning,) = load_case(retailers, depots, matrix=upload("from,to,km\nA,D,1400\nD,A,1500")).warnings
    assert "Check that they are km" in warning


def around_the_clyde(to_isle, header="km", scale=1, place="lat,lon", odd=None):
    places = {"A": "55.90,-4.90", "B": "55.92,-4.85", "C": "55.88,-4.82", "Isle": "55.84,-5.05"}
    ids = [*places, "Hub"]
    legs = {(a, b): to_isle if "Isle" in (a, b) else 6 * scale for a in ids for b in ids if a != b}
    rows = [[*pair, km] for pair, km in (legs | (odd or {})).items()]
    retailers = f"id,{place},demand\n" + "".join(f"{name},{at},5\n" for name, at in places.items())
    matrix = upload(delimited([["from", "to", header], *rows]))
    return load_case(upload(retailers), upload(f"id,{place}\nHub,55.91,-4.87"), matrix=matrix).warnings


@pytest.mark.parametrize("marker", [999, 9999, 99999.9, 1000000, 2147483647, 4294967295])
@pytest.mark.parametrize("place", ["lat,lon", "x,y"])
def test_a_mark_for_no_road_is_named_with_its_place(marker, place):
    warning = around_the_clyde(marker, place=place)[-1]
    assert f'gives {marker}, which looks like a mark for "no road", for 8 legs: to or from Isle.' in warning


def test_a_mark_is_known_after_conversion_and_9999_metres_is_none():
    (warning,) = around_the_clyde(2147483647, "Entfernung (m)", 1000)
    assert "gives 2147483647" in warning and "Isle" in warning
    assert not around_the_clyde(9999, "Entfernung (m)", 1000)


def test_a_leg_wildly_beyond_the_straight_line_is_named_but_a_way_round_the_firth_is_not():
    assert not around_the_clyde(60)
    (warning,) = around_the_clyde(20, odd={("B", "Hub"): 640})
    assert "far beyond the straight line for 1 leg: B to Hub" in warning and "640 km" in warning


@pytest.mark.parametrize(
    ("header", "spell", "warning"),
    [
        ("minutes", lambda km: 2 * km, ""),
        ("Travel time (s)", lambda km: 120 * km, ""),
        ("Fahrzeit", lambda km: f"0:{2 * km:02.0f}:00", ""),
        ("duration", lambda km: 120 * km, "was read as seconds"),
    ],
)
def test_minutes_are_read_in_any_unit(header, spell, warning):
    case = load([["from", "to", "km", header], *([*row, spell(row[2])] for row in LONG)])
    assert case.problem.distances.minutes.tolist() == (2 * np.array(KM)).tolist()
    assert [warning in each for each in case.warnings] == [True] * bool(warning)


def test_a_pair_without_minutes_is_driven_at_the_speed_and_named():
    case = load([["from", "to", "km", "minutes"], [*LONG[0], ""], *([*row, 9] for row in LONG[1:])])
    assert case.problem.distances.minutes[0].tolist() == [0, 2.25, 9] and "1 to 2" in case.warnings[0]


def test_unreadable_minutes_leave_the_distances():
    case = load([["from", "to", "km", "minutes"], *([*row, "slow"] for row in LONG)])
    assert not case.problem.timed and "minutes is left out" in case.warnings[0]
