import pytest

from depotwise.inputs.findings import BadRows, Question
from depotwise.inputs.load import load_case
from tests.builders import ardakan
from tests.inputs.files import delimited, on_the_command_line, read, refused, triangles, upload

TOWN = [[f"R{index}", 4.6 + index / 100, -74.1 + index % 3 / 100, 5] for index in range(8)]


def town(*more):
    return delimited([["id", "lat", "lon", "demand"], *TOWN, *more])


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Location", "53.91, -27.60"),
        ("Where", "53.91,-27.60"),
        ("Coordenadas", "53,91; -27,60"),
        ("GPS", "53,91 -27,60"),
        ("lon/lat", "-27.60 53.91"),
        ("geometry", "POINT (-27.60 53.91)"),
        ("Position", "53°54'36\"N 27°36'00\"W"),
        ("Position", "27°36′W, 53°54.6′N"),
        ("Position", "N 53 54 36 W 27 36"),
        ("مختصات", "۵۳٫۹۱، -۲۷٫۶"),
    ],
)
def test_both_coordinates_may_stand_in_one_cell(header, cell):
    reading = read(delimited([["id", header, "demand"], ["A", cell, 5]]))
    assert reading.geographic and reading.points[0] == pytest.approx((-27.6, 53.91))


@pytest.mark.parametrize(
    ("cell", "degrees"),
    [
        ("0°30'S", -0.5),
        ("-0 30 0", -0.5),
        ("12:30:36", 12.51),
        ("12,125", 12.125),
        ("−12.5°", -12.5),
        ("S12.5", -12.5),
    ],
)
def test_an_angle_may_have_minutes_and_a_hemisphere(cell, degrees):
    assert read(f"lat;lon;demand\n{cell};20;5").values["lat"] == [pytest.approx(degrees)]


@pytest.mark.parametrize("cell", ["12°75'N", "-12 N", "12 O", "north", "nan", "4.685.108"])
def test_a_doubtful_angle_is_a_bad_row(cell):
    with pytest.raises(BadRows, match="row 2, column lat"):
        read(f"lat;lon;demand\n{cell};20;5")


def test_the_papers_table_4_reads_as_pasted():
    retailers = ardakan().retailers
    lines = [
        f"{number}\t({each.x}, {each.y})\t({each.low:g},{each.likely:g},{each.high:g})"
        for number, each in enumerate(retailers, 1)
    ]
    header = "No. of retailer\tCoordination of retailer's location as (x,y)\tFuzzy demand of retailer\t\t"
    reading = read("\n".join(["Tab. 4. Data related to the retailers.\t\t\t", header, *lines]))
    assert reading.geographic and reading.points == [(each.x, each.y) for each in retailers]
    assert triangles(reading) == [(each.low, each.likely, each.high) for each in retailers]
    with refused(Question, "--coordinate-order lat-lon or --coordinate-order lon-lat"):
        read("\n".join(lines))
    assert read("\n".join(lines), coordinate_order="lon-lat").values == reading.values


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["X", -74.1, 4.6, 5], "look swapped"),
        (["X", 0, 0, 5], "at 0, 0"),
        (["X", -2.9, -69.7, 5], "far from all others"),
    ],
)
def test_a_stray_point_is_warned_of_by_row(row, words):
    (warning,) = read(town(row)).warnings
    assert warning.rows == (10,) and "row 10 (id X)" in warning and words in warning


def test_two_towns_and_the_date_line_are_no_cause_for_warning():
    assert not read(town(*([f"S{id_}", lat + 2, lon, 5] for id_, lat, lon, _ in TOWN))).warnings
    assert not read("lat,lon,demand\n-16.8,179.9,1\n-16.8,-179.9,1\n-16.9,179.95,1\n-16.7,180.1,1").warnings


def test_a_whole_table_that_is_swapped_comes_with_the_offer_to_swap():
    swapped = town().replace("lat,lon", "lon,lat")
    assert "--coordinate-order swap" in on_the_command_line(read(swapped).warnings[0])
    assert read(swapped, coordinate_order="swap").values == read(town()).values
    with refused(BadRows, "--coordinate-order swap"):
        read("lat,lon,demand\n139.7,35.6,1")


def test_depots_far_from_every_retailer_are_warned_of():
    (far,) = load_case(upload(town()), upload("id,lat,lon\nN,4.6,-74.1\nF,14.6,-74.1")).warnings
    assert "row 3 (id F): far from every retailer" in far
    (swapped,) = load_case(upload("lat,lon,demand\n32.3,54.1,1"), upload("lat,lon\n54.1,32.3")).warnings
    assert "--coordinate-order depots:swap" in on_the_command_line(swapped)


def test_x_and_y_stay_flat_but_are_warned_of_if_they_look_like_degrees():
    text = town().replace("lat,lon", "y,x")
    assert not read(text).geographic and "look like degrees" in read(text).warnings[0]
    assert read(text, coordinate_order="lon-lat").values == read(town()).values
    assert not read("x,y,demand\n10,20,1\n35.5,80,1\n60,5,1").warnings
    with pytest.raises(Question, match="flat plane"):
        load_case(upload(text), upload("lat,lon\n4.6,-74.1"))


@pytest.mark.parametrize(
    ("header", "lat", "lon"),
    [
        ("Depot;long;lat", 53.189, -1.665),
        ("Gudang;Bujur;Lintang", -1.29, 36.82),
        ("id;lng;lat", -23.55, -46.63),
    ],
)
def test_points_at_sea_that_are_on_land_when_swapped_get_a_warning(header, lat, lon):
    text = f"{header}\nAsh;{lat};{lon}\nElm;{lat + 0.04};{lon + 0.02}"
    (warning,) = read(text, "depots").warnings
    assert "open sea" in warning and f"Ash: lat {lat}, lon {lon}" in warning
    assert [choice.value for choice in warning.choices] == ["swap"]
    assert not read(text, "depots", coordinate_order="swap").warnings


# Swapped, most of these would lie inland: Victoria in Scotland, Lampedusa in Sudan.
SEASIDE = {
    "Victoria": (-4.62, 55.45),
    "Lampedusa": (35.50, 12.61),
    "Linosa": (35.86, 12.86),
    "Valletta": (35.90, 14.51),
    "Venice": (45.44, 12.33),
    "Malé": (4.175, 73.51),
    "Heligoland": (54.18, 7.89),
    "Annobón": (-1.41, 5.63),
}


@pytest.mark.parametrize("town", SEASIDE)
def test_a_coastal_or_island_town_is_not_at_sea(town):
    assert not read("id,lat,lon\n{},{},{}".format(town, *SEASIDE[town]), "depots").warnings


@pytest.mark.parametrize("sites", ["D,1.5,2.5", "D,1.5,2.5\nE,2.5,2.5\nF,1.5,3.5"])
def test_a_few_depots_on_a_plane_are_not_taken_for_degrees(sites):
    assert not load_case(upload("id,x,y,demand\nA,0,0,1\nB,9,7,1"), upload(f"id,x,y\n{sites}")).warnings
