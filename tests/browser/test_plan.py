import csv
import io
import json
import zipfile
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from depotwise.model.case import Case
from depotwise.model.settings import Settings
from depotwise.storage.scenarios import Scenario, scenario_to_json
from tests.browser.dashboard import (
    IMPROVING,
    choose,
    click,
    download,
    drawn,
    enter,
    expect_open,
    figure,
    map_frame,
    message,
    open_dashboard,
    open_scenario,
    redraw,
    slide,
    slider,
    type_in,
    unfold,
    upload,
)
from tests.browser.harness import AWKWARD_NAMES, offline_page
from tests.browser.maps import hover_retailer, scene_of, view_of
from tests.brute_force import optimal_total
from tests.builders import small_problem


def retailer_file():
    """Wide triangles, so that Cr* decides how many stops fit on a route."""
    names = [*AWKWARD_NAMES, *(f"Shop {number}" for number in range(16))]
    rows = [
        (f"S{at}", name, 48.1 + 0.02 * (at // 6), 11.5 + 0.03 * (at % 6), 10, 20 + at % 3, 60)
        for at, name in enumerate(names)
    ]
    text = io.StringIO()
    csv.writer(text).writerows([("id", "name", "lat", "lon", "low", "likely", "high"), *rows])
    return text.getvalue()


def test_the_first_screen_is_ardakan_solved_and_fits_a_laptop(page, dashboard_url):
    page.set_viewport_size({"width": 1366, "height": 768})
    open_dashboard(page, dashboard_url)
    expect(figure(page, "Saving against today")).to_contain_text("12,601.")
    expect_open(page, "today", "DC3")
    expect_open(page, "proposed", "DC1")
    maps = [page.locator(f".st-key-map_{key} iframe") for key in ("today", "proposed")]
    sliders = [page.locator(f".st-key-setting_{name}") for name in ("cr_vehicle", "cr_depot")]
    for part in (*maps, *sliders, page.get_by_role("button", name="Export")):
        expect(part).to_be_in_viewport(ratio=0.99)
    page.get_by_role("cell", name="107,829.4").scroll_into_view_if_needed()
    expect(page.get_by_text("Distances: straight lines (haversine)").first).to_be_in_viewport()
    assert page.refused == []

    unfold(page, "Costs and rules")
    enter(page, "Least DCs", 9)
    expect(message(page, "The least number of DCs is 9")).to_be_visible()
    expect(message(page, "last plan that worked")).to_be_visible()
    expect(figure(page, "Total cost")).to_have_text("89,954.1")
    enter(page, "Least DCs", 2)
    expect(figure(page, "DCs")).to_have_text("2")
    enter(page, "Most DCs", 1)
    expect(message(page, "The setting stays as it was")).to_be_visible()
    expect(page.get_by_role("spinbutton", name="Most DCs")).to_have_value("")


def test_upload_move_the_slider_and_open_the_exported_map_offline(page, browser, dashboard_url, tmp_path):
    open_dashboard(page, dashboard_url)
    upload(page, "sidebar", "shops.csv", retailer_file())
    expect(figure(page, "Saving against today")).to_have_text("–")
    frame = map_frame(page, "proposed")
    frame.wait_for_function("document.querySelector('.dw-map').depotwise.scene.points.label.length === 24")
    cost, routes = figure(page, "Total cost").inner_text(), drawn(page, "proposed")["routes"]
    for index, name in enumerate(AWKWARD_NAMES):
        assert name in hover_retailer(frame, index)

    with redraw(page):
        slider(page).press("End")
    expect(figure(page, "Total cost")).not_to_have_text(cost)
    frame.wait_for_function(
        f"document.querySelector('.dw-map').depotwise.scene.routes.length > {len(routes)}"
    )
    cost, routes = figure(page, "Total cost").inner_text(), drawn(page, "proposed")["routes"]

    assert page.locator(".st-key-map_proposed iframe").bounding_box()["width"] > 1000
    page.get_by_role("button", name="Compare with today's DCs").click()
    page.get_by_role("combobox", name="DCs in use today").click()
    page.get_by_role("option", name="1").first.click()
    page.get_by_text("No DC is marked as current").click()
    click(page, "Compare with these")
    expect(figure(page, "Saving against today")).not_to_have_text("–")

    report = download(page, "Route map and report", tmp_path)
    with offline_page(browser, offline=True) as saved:
        saved.goto(report.as_uri())
        expect(saved.get_by_text(cost).first).to_be_visible()
        expect(saved.locator(".dw-legend")).to_have_count(2)
        assert scene_of(saved)["retailers"][: len(AWKWARD_NAMES)] == list(AWKWARD_NAMES)
        for name in AWKWARD_NAMES:
            assert name in saved.locator("body").text_content()
        assert (saved.script_errors, saved.refused) == ([], [])


def test_downloads_hold_the_plan_and_a_scenario_reopens_without_solving(page, dashboard_url, tmp_path):
    open_dashboard(page, dashboard_url)
    click(page, "Pin to compare")
    slide(page, 4)
    expect(figure(page, "Total cost")).to_have_text("90,238.6")
    assert (
        round(json.loads(download(page, "Plan (JSON)", tmp_path).read_text())["cost"]["total"], 1) == 90_238.6
    )
    assert len(download(page, "Stops in driving order", tmp_path).read_text().splitlines()) == 21
    assert json.loads(download(page, "GeoJSON", tmp_path).read_text())["type"] == "FeatureCollection"
    assert zipfile.is_zipfile(download(page, "Excel workbook", tmp_path))
    screen = page.locator(".dw-figures, .dw-table").all_inner_texts()

    # With an hour on the clock, any solve would still be running when the test ends.
    path = download(page, "Scenario", tmp_path)
    slow = (
        path.read_text()
        .replace('"seconds": null', '"seconds": 3600')
        .replace('"seconds":null', '"seconds":3600')
    )
    assert "3600" in slow
    path.write_text(slow)
    open_dashboard(page, dashboard_url)
    open_scenario(page, path)
    expect(figure(page, "Total cost")).to_have_text("90,238.6")
    assert page.locator(".dw-figures, .dw-table").all_inner_texts() == screen
    expect(page.locator(".st-key-setting_cr_vehicle")).to_contain_text("0.80")

    path.write_text("not a scenario")
    open_scenario(page, path)
    expect(message(page, path.name)).to_be_visible()
    expect(figure(page, "Total cost")).to_have_text("90,238.6")


def test_the_milp_shows_its_bound_and_a_dcs_name_stays_text(page, dashboard_url, tmp_path):
    problem = small_problem(1, retailers=4, depots=1)
    name = "<b>x</b> $a$ :smile: *b*"
    problem = replace(problem, depots=(replace(problem.depots[0], name=name),))
    path = tmp_path / "small.json"
    path.write_text(scenario_to_json(Scenario(Case(problem), Settings(), None)))
    open_dashboard(page, dashboard_url)
    open_scenario(page, path)
    expect(figure(page, "Saving against today")).to_have_text("–")
    choose(page, "Exact (MILP), small problems only", unfold(page, "Method and map"))
    bound = optimal_total(problem, Settings(), failures=False)
    expect(message(page, "Proven cheapest")).to_contain_text(f"less than {bound:,.1f}")
    expect(page.get_by_role("group", name="DCs", exact=True).locator("small")).to_have_text(name)


def test_a_plan_that_is_still_improving_is_marked_exported_and_replaced_in_place(
    page, dashboard_url, tmp_path
):
    open_dashboard(page, dashboard_url)
    frame = map_frame(page, "proposed")
    frame.locator(".dw-map").hover()
    frame.get_by_title("Zoom in").click()
    # With ten minutes on the clock, the plan is provisional until it is stopped.
    unfold(page, "Method and map")
    type_in(page, "Or seconds", 600)
    expect(page.locator(IMPROVING)).to_contain_text("The saving is provisional")
    slider(page).press("End")
    expect(page.locator(".dw-list li", has_text="(Cr*): 1")).to_be_attached()
    stop = page.get_by_role("button", name="Stop and keep the best")
    expect(stop).to_be_visible()
    zoomed = view_of(frame)

    exported = json.loads(download(page, "Plan (JSON)", tmp_path).read_text())
    assert exported["provisional"] and exported["settings"]["cr_vehicle"] == 1
    expect(figure(page, "Total cost")).to_have_text(f"{exported['cost']['total']:,.1f}")
    assert len(drawn(page, "proposed")["routes"]) == len(exported["routes"])

    click(page, "Stop and keep the best")
    expect(page.get_by_text("still improving")).to_have_count(0)
    assert view_of(frame) == pytest.approx(zoomed, abs=1e-4)
