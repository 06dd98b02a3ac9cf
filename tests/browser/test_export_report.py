"""The report and saved maps, opened from disk with no network."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.random_problems import random_problem
from depotwise.outputs.bundle import Results
from depotwise.outputs.maps import MapPoint, groups_map, plan_map, points_map
from depotwise.outputs.report import report_html
from tests.browser.harness import AWKWARD_NAMES
from tests.browser.maps import hover_at, hover_retailer, retailer_spot, scene_of, view_of
from tests.builders import ardakan, small_problem
from tests.outputs import samples
from tests.outputs.samples import renamed, results, swept_plan

TODAY, PROPOSED = "#today-map", "#proposed-map"
WHITE = [255, 255, 255, 255]


@pytest.fixture
def show(page, tmp_path):
    def open_saved(made):
        html = report_html(made) if isinstance(made, Results) else made.get_root().render()
        (tmp_path / "saved.html").write_text(html, encoding="utf-8")
        page.goto((tmp_path / "saved.html").as_uri())

    return open_saved


def paint_at(page, spot, selector=PROPOSED):
    script = """(canvas, {x, y}) => {
        const density = canvas.width / canvas.clientWidth;
        return [...canvas.getContext("2d").getImageData(x * density, y * density, 1, 1).data];
    }"""
    return page.locator(f"{selector} .dw-base").evaluate(script, spot)


def inside_stop(page, index):
    """The colour within a stop's disc, beside its number."""
    spot = retailer_spot(page, index, PROPOSED)
    return paint_at(page, {"x": spot["x"] - 4.5, "y": spot["y"]})


def test_the_report_shows_both_plans_offline(page, show):
    made = results()
    show(made)
    assert page.refused == []
    for selector, plan in ((TODAY, made.today.plan), (PROPOSED, made.plan)):
        assert scene_of(page, selector)["routes"] == [list(route.stops) for route in plan.routes]
        expect(page.locator(f"{selector} .dw-open")).to_have_text(plan.depots[0].id)
        expect(page.locator(f"{selector} .dw-candidate")).to_have_count(4)
    assert view_of(page, TODAY) == view_of(page, PROPOSED)
    assert "Breaks a rule" in page.inner_text(f"{TODAY} .dw-legend")
    assert "Breaks a rule" not in page.inner_text(f"{PROPOSED} .dw-legend")
    assert page.inner_text("#costs .total").split() == ["Total", "102,701.1", "90,720.2", "11,980.8"]
    assert "12,666.1" in page.inner_text("#costs") and "haversine" in page.inner_text("header")
    assert page.locator(".route bdi:not(h3 *, .home *)").all_inner_texts() == [
        stop for route in made.plan.routes for stop in route.stops
    ]


def test_hovering_tells_of_retailers_routes_and_sites(page, show):
    show(results())
    assert hover_retailer(page, 11, PROPOSED).split("\n") == [
        "R12",
        "Demand 30 / 60 / 90 (low / likely / high)",
        "Stop 5 of 12 on route 2",
    ]
    start, end = (retailer_spot(page, index, TODAY) for index in (2, 7))
    card = hover_at(page, {axis: (start[axis] + end[axis]) / 2 for axis in "xy"}, TODAY)
    assert re.search(
        r"Route 1\n.*9 stops · [\d.]+ km.*Load 195 / 285 / 375.*running out.*too full", card, re.S
    )
    page.hover(f"{PROPOSED} .dw-open")
    assert "2 routes · 20 retailers" in page.inner_text(f"{PROPOSED} .dw-card")


@pytest.mark.parametrize("column", ["name", "id"])
def test_awkward_names_show_exactly(page, show, column):
    plan = swept_plan(renamed(ardakan(), AWKWARD_NAMES, column))
    for made in (plan_map(plan.problem, plan), Results(plan, notes=AWKWARD_NAMES)):
        show(made)
        for index, name in enumerate(AWKWARD_NAMES):
            assert hover_retailer(page, index).startswith(name)
        assert page.locator(".dw-open").first.inner_text() == AWKWARD_NAMES[0]
        assert page.locator("b").count() == 0 and page.refused == []
    assert set(AWKWARD_NAMES) <= set(page.locator(".route td bdi").all_inner_texts())


def test_both_maps_zoom_together_and_are_painted_again(page, show):
    show(results())
    whole = view_of(page, PROPOSED)
    page.click(f"{TODAY} [title='Zoom in']")
    expect(page.locator(f"{PROPOSED} .dw-scale")).to_have_text("200 m")
    assert view_of(page, PROPOSED)["zoom"] == pytest.approx(whole["zoom"] + 1)
    assert inside_stop(page, 11) == WHITE
    page.click(f"{PROPOSED} [title='Show everything']")
    assert view_of(page, TODAY) == pytest.approx(whole)


def test_a_dark_page_prints_light_with_the_whole_plan_in_sight(page, show):
    page.emulate_media(color_scheme="dark")
    show(results())
    assert max(inside_stop(page, 11)[:3]) < 60
    page.evaluate("window.dispatchEvent(new Event('beforeprint'))")
    assert inside_stop(page, 11) == WHITE
    height = page.locator(PROPOSED).bounding_box()["height"]
    assert all(0 < retailer_spot(page, index, PROPOSED)["y"] < height for index in (0, 19))


def test_each_route_can_be_printed_on_its_own_page(page, show):
    def pages():
        return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4")))

    show(Results(swept_plan(ardakan(), stops_per_route=6, depots=1)))
    together = pages()
    page.check("#page-each")
    assert pages() == together + 3


@pytest.mark.parametrize(
    "make, scale",
    [
        (samples.across_the_date_line, r"\d+ k?m"),
        (lambda: small_problem(0), r"\d+ units"),
        (
            lambda: samples.moved(small_problem(0), lambda x, y: (5e5 + 100 * x, 4e6 + 100 * y)),
            r"[\d,]+ units",
        ),
    ],
)
def test_any_coordinates_fill_the_map(page, show, make, scale):
    problem = make()
    show(Results(swept_plan(problem)))
    heights = [retailer_spot(page, index)["y"] for index in range(len(problem.retailers))]
    assert 0 < min(heights) < max(heights) - 250 and max(heights) < 620
    assert re.fullmatch(scale, page.inner_text(".dw-scale"))


@pytest.mark.parametrize("make", [ardakan, lambda: small_problem(0)])
def test_retailers_under_a_dc_can_still_be_found(page, show, make):
    show(Results(swept_plan(samples.moved(make(), lambda x, y: (0, 0)), depots=1)))
    page.hover(".dw-open")
    assert re.search(r"^DC1\n.*\nR1\n.*more here$", page.inner_text(".dw-card"), re.S)


def test_a_large_map_gains_detail_as_it_is_zoomed(page, show):
    problem = random_problem(3000, 40, geographic=True)
    show(plan_map(problem, swept_plan(problem, depots=10)))
    assert page.locator(".dw-map *").count() < 300
    expect(page.get_by_text("zoom in for order")).to_be_visible()
    page.evaluate("document.querySelector('.dw-map').depotwise.map.zoomIn(5) && 0")
    expect(page.get_by_text("Stop, in order")).to_be_visible()


def test_a_far_off_retailer_is_named_and_does_not_shrink_the_town(page, show):
    def town_height():
        return retailer_spot(page, 19)["y"] - retailer_spot(page, 0)["y"]

    problem = ardakan()
    far = replace(problem.retailers[0], id="Far", x=51.4, y=35.7)
    show(Results(swept_plan(replace(problem, retailers=(*problem.retailers, far)))))
    assert town_height() > 300
    page.get_by_role("button", name="1 point lies far off: show all").click()
    assert town_height() < 10 and hover_retailer(page, 20).startswith("Far")
    page.get_by_role("button", name="Zoom to the main area").click()
    assert town_height() > 300


def test_routes_follow_embedded_and_credited_streets(page, show):
    plan = swept_plan(samples.helsinki_problem(), 4, 1)
    show(Results(plan))
    assert "OpenStreetMap contributors" in page.inner_text(".leaflet-control-attribution")
    counts = page.evaluate(
        """() => {
            const {scene} = document.querySelector(".dw-map").depotwise;
            return [scene.streetLines.length, scene.routes[0].line.length / 2];
        }"""
    )
    assert counts[0] > 100 and counts[1] > 50 and page.refused == []


def test_risk_phase_and_preview_maps_explain_their_marks(page, show):
    problem = ardakan()
    show(plan_map(problem, results().plan, run_outs={"R15": 0.125}))
    assert "running out here 12.5%" in hover_retailer(page, 14)
    groups, centres = [["R1"], ["R2", "R3"]], [(54.0, 32.32), (54.02, 32.29)]
    show(groups_map(problem, groups, centres=centres, depot_ranks={"DC5": 1}, links=[(1, "DC5")]))
    assert hover_retailer(page, 2).endswith("Cluster 2")
    expect(page.locator(".dw-open .dw-badge")).to_have_text("1")
    show(points_map([MapPoint(0, 0, "Null Island", "flagged"), MapPoint(5, 5, "DC", "depot")], True))
    assert hover_retailer(page, 0) == "Null Island\nCheck this row"
    show(points_map([], True))
    assert scene_of(page)["retailers"] == []
