import numpy as np
import pytest

from depotwise.outputs.bundle import Results
from depotwise.outputs.maps import MapPoint, scene
from depotwise.outputs.maps.basemap import SIDE, basemap, douglas_peucker
from depotwise.outputs.maps.plan_scene import plan_scene
from depotwise.outputs.maps.points_scene import points_scene
from depotwise.outputs.report import report_html
from depotwise.studies.today import Today
from tests.builders import ardakan, small_problem
from tests.outputs.areas import AREAS, problem_at
from tests.outputs.samples import results, swept_plan

# What the scripts of the background may take of the 500 kB.
SCRIPT_BYTES = 25_000


def numbers(text):
    found, digits = [], []
    for letter in text:
        digits.append(ord(letter) - ord("]" if letter >= "]" else "0"))
        if letter < "]":
            folded = sum(digit * 32**place for place, digit in enumerate(digits))
            found.append(-(folded + 1) // 2 if folded % 2 else folded // 2)
            digits = []
    return found


def degrees(text):
    east, south = (np.cumsum(np.reshape(numbers(text), (-1, 2)), axis=0) / SIDE - 0.5).T
    return np.column_stack([360 * east, np.degrees(np.arctan(np.sinh(-2 * np.pi * south)))])


def encloses(layer, x, y):
    """By the number of edges that a ray to the east crosses."""
    points = degrees(layer["xy"])
    edges = np.delete(np.arange(len(points)), np.cumsum(numbers(layer["lengths"])) - 1)
    edges = edges[(points[edges, 1] > y) != (points[edges + 1, 1] > y)]
    (x1, y1), (x2, y2) = points[edges].T, points[edges + 1].T
    return bool((x1 + (y - y1) * (x2 - x1) / (y2 - y1) > x).sum() % 2)


@pytest.mark.parametrize("area", AREAS)
def test_the_background_adds_under_500_kb_to_a_report_with_two_maps(area, monkeypatch):
    plan = swept_plan(problem_at(AREAS[area]()))
    both = Results(plan, Today(swept_plan(plan.problem, depots=1), "Today"))
    size = len(report_html(both).encode())
    monkeypatch.setattr(scene, "basemap", lambda points: None)
    assert 50_000 < size - len(report_html(both).encode()) <= 500_000 - SCRIPT_BYTES


@pytest.mark.parametrize(
    ("shop", "land", "sea"),
    [
        (
            (-9.14, 38.72),
            [(-9.2, 38.78), (-3.7, 40.4), (134, -25)],
            [(-9.6, 38.6), (-9.03, 38.75), (80, -20)],
        ),
        ((179.9, -16.6), [(179.3, -16.6), (-179.95, -16.85), (178, -17.8)], [(179.5, -17.1), (-179, -16)]),
        ((15.6, 78.2), [(17, 78.7), (-40, 75), (10, -84), (-100, -84)], [(15, 78.28), (0, 84)]),
        ((14.5, 35.9), [(14.43, 35.87), (14.24, 36.05)], [(14.6, 36.2)]),
    ],
)
def test_land_and_sea_are_where_an_atlas_has_them(shop, land, sea):
    layer = basemap(np.array([shop]))["land"]
    assert [encloses(layer, *point) for point in land + sea] == [True] * len(land) + [False] * len(sea)


def test_an_inland_area_has_its_lake_and_its_towns():
    made = basemap(np.array([[6.63, 46.52]]))
    assert encloses(made["lakes"], 6.55, 46.45) and not encloses(made["lakes"], 6.63, 46.6)
    places = dict(zip(made["towns"]["names"], degrees(made["towns"]["xy"]).tolist(), strict=True))
    assert places["Lausanne"] == pytest.approx([6.633, 46.516], abs=0.01)
    assert {"Morges", "Paris", "Tokyo"} <= places.keys() and "Ardakān" not in places


def test_an_area_is_cut_once_and_a_flat_plane_never():
    first, second = (plan_scene(ardakan(), plan)["basemap"] for plan in (results().plan, None))
    assert first is second and first["id"] != basemap(np.array([[0.0, 0.0]]))["id"]
    assert plan_scene(small_problem(0), None)["basemap"] is None
    assert points_scene([MapPoint(54, 32, "A")], geographic=False)["basemap"] is None


@pytest.mark.parametrize("seed", range(5))
def test_a_simplified_line_stays_within_its_tolerance(seed):
    line = np.cumsum(np.random.default_rng(seed).integers(-20, 21, (300, 2)), axis=0)
    importance = douglas_peucker(line, np.isin(np.arange(300), (0, 149, 150, 299)))
    for tolerance in (5, 20, 60):
        kept = np.flatnonzero(importance >= tolerance)
        assert 4 <= len(kept) < 3000 / tolerance
        for start, end in zip(kept, kept[1:], strict=False):
            chord = np.linspace(line[start], line[end], 500)
            assert np.linalg.norm(line[start:end, None] - chord, axis=2).min(axis=1).max() < tolerance + 1
