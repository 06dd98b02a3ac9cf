"""Shifts, carriers and the cost to serve, in the report, on paper and in the dashboard."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.random_problems import random_problem
from depotwise.model.case import Case
from depotwise.outputs.bundle import Results
from depotwise.outputs.report import report_html
from depotwise.outputs.stop_lists import drivers_html
from depotwise.storage.scenarios import Scenario, scenario_to_json
from tests.browser import dashboard
from tests.browser.harness import AWKWARD_NAMES
from tests.browser.maps import hover_retailer
from tests.outputs import ruled
from tests.outputs.samples import renamed, swept_plan


@pytest.fixture
def show(page, tmp_path):
    def open_saved(html):
        (tmp_path / "saved.html").write_text(html, encoding="utf-8")
        page.goto((tmp_path / "saved.html").as_uri())

    return open_saved


def timed_plan(retailers, stops_per_route):
    problem = renamed(random_problem(retailers, 2), AWKWARD_NAMES)
    shops = tuple(replace(each, service_min=5, closes=900) for each in problem.retailers)
    return swept_plan(replace(problem, retailers=shops), stops_per_route)


def test_the_report_draws_a_shift_to_scale_and_tells_times_and_costs(page, show):
    show(report_html(ruled.results()))
    shift = page.locator("#proposed-timeline .shift").first
    loading, waiting = (shift.locator(kind).first.bounding_box() for kind in (".load", ".wait"))
    # Loading is from 7:20 to 7:40, and the wait from 9:00 to 9:20.
    assert (waiting["x"] - loading["x"]) / loading["width"] == pytest.approx(5, rel=0.01)
    assert waiting["width"] == pytest.approx(loading["width"], abs=0.1)
    expect(shift.locator(".window")).to_have_count(2)
    page.locator("#today-timeline .flagged summary").first.click()
    expect(page.locator("#today-timeline")).to_contain_text("arrives 10:05, late")
    assert "arrives 9:00, waits 20 min" in hover_retailer(page, 1, "#proposed-map")
    page.check("#by-cost")
    card = hover_retailer(page, 4, "#proposed-map")
    assert "Cost to serve 500.0" in card and "By carrier, at 500.0 a round" in card
    assert page.refused == []


def test_many_shifts_come_in_pages_that_can_be_searched(page, show):
    plan = timed_plan(90, 2)
    show(report_html(Results(plan)))
    expect(page.locator(".shift")).to_have_count(20)
    page.get_by_role("button", name="Later shifts").click()
    expect(page.locator(".pager")).to_contain_text(f"21–40 of {len(plan.shifts)}")
    page.get_by_role("searchbox").fill(AWKWARD_NAMES[4])
    page.locator(".shift summary").click()
    expect(page.locator(".shift")).to_contain_text(AWKWARD_NAMES[4])
    assert page.locator("b").count() == 0


@pytest.mark.parametrize("stops", [25, 60])
def test_each_shift_prints_on_one_page(page, show, stops):
    plan = timed_plan(130, stops)
    show(drivers_html(plan))
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="Letter"))) == len(plan.shifts)
    assert set(AWKWARD_NAMES) <= set(page.locator("td bdi").all_text_contents())


def test_the_dashboard_shows_the_fleet_both_timelines_and_the_cost_to_serve(page, dashboard_url, tmp_path):
    made, path = ruled.results(), tmp_path / "scenario.json"
    scenario = Scenario(Case(ruled.shops_on_a_cross()), made.plan.settings, made.plan, made.today)
    path.write_text(scenario_to_json(scenario), encoding="utf-8")
    dashboard.open_dashboard(page, dashboard_url)
    expect(page.locator(".dw-timeline")).to_have_count(0)
    dashboard.open_scenario(page, path)
    expect(dashboard.figure(page, "Fleet to own")).to_have_text("2")
    expect(page.locator(".shift")).to_have_count(2)
    dashboard.click(page, "Today", "radio")
    expect(page.locator(".shift")).to_have_count(4)
    dashboard.choose(page, "Cost to serve each retailer")
    expect(dashboard.map_frame(page, "cost").locator(".dw-legend")).to_contain_text("Cost to serve")
    assert "Shift 2" in dashboard.download(page, "A sheet for each driver", tmp_path).read_text("utf-8")
