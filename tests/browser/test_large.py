from dataclasses import replace

from playwright.sync_api import expect

from benchmarks.random_problems import random_problem
from depotwise.model.case import Case
from depotwise.model.settings import Settings
from depotwise.model.units import Units
from depotwise.storage.scenarios import Scenario, scenario_to_json
from tests.browser import dashboard

COLOURS_BY_SITE = """() => {
    const { routes } = document.querySelector(".dw-map").depotwise.scene;
    return new Set(routes.filter((route) => route.site === routes[0].site).map((route) => route.colour)).size;
}"""


def test_large_data_is_shown_while_it_is_solved_then_by_dc_until_zoomed_in(page, dashboard_url, tmp_path):
    problem = random_problem(1000, 12, stops_per_route=4, geographic=True)
    path = tmp_path / "large.json"
    path.write_text(scenario_to_json(Scenario(Case(problem), Settings(seconds=600), None)), encoding="utf-8")
    dashboard.open_dashboard(page, dashboard_url)
    dashboard.send_scenario(page, path)
    assert len(dashboard.drawn(page, "waiting")["retailers"]) == 1000

    expect(page.get_by_text("best so far")).to_be_visible()
    dashboard.click(page, "Stop and keep the best")
    routes_running_out = dashboard.figure(page, "Routes running out a day")
    assert 1 < float(routes_running_out.inner_text()) < 300
    expect(page.locator(".st-key-map_waiting")).to_have_count(0)

    frame = dashboard.map_frame(page, "proposed")
    expect(frame.get_by_text("Territory of a DC")).to_be_visible()
    assert frame.evaluate(COLOURS_BY_SITE) == 1
    frame.evaluate("() => void document.querySelector('.dw-map').depotwise.map.setZoom(11)")
    expect(frame.get_by_text("Territory of a DC")).to_be_hidden()
    assert frame.evaluate(COLOURS_BY_SITE) > 1


def test_a_long_first_wait_shows_the_points_and_asks_for_the_rounds(page, dashboard_url, tmp_path):
    problem = replace(random_problem(40, 4), units=Units(period="year"))
    path = tmp_path / "yearly.json"
    path.write_text(scenario_to_json(Scenario(Case(problem), Settings(seconds=600), None)), encoding="utf-8")
    dashboard.open_dashboard(page, dashboard_url)
    dashboard.send_scenario(page, path)
    assert len(dashboard.drawn(page, "waiting")["retailers"]) == 40
    expect(page.get_by_role("button", name="Set rounds")).to_be_visible()
    expect(page.get_by_text("best so far")).to_be_visible()
    dashboard.click(page, "Stop and keep the best")
