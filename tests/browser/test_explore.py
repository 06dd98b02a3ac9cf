import pytest
from playwright.sync_api import expect

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from tests.browser.dashboard import (
    choose,
    click,
    drawn,
    expect_open,
    figure,
    map_frame,
    message,
    open_dashboard,
    redraw,
    show,
    unfold,
    upload,
)
from tests.browser.maps import view_of
from tests.builders import ardakan

# Made up for the test: the table's order, in two routes that are too full for the NISSAN.
DRIVEN = [Route("DC3", "NISSAN", tuple(f"R{n}" for n in range(first, first + 10))) for first in (1, 11)]


def row(page, text):
    return page.locator(".dw-table tr").filter(has_text=text).first


def close_site(page, site):
    with redraw(page):
        map_frame(page, "explore_map").locator(f'.dw-site[data-id="{site}"]').click()
    expect(page.get_by_role("combobox", name="Site")).to_have_value(site)
    choose(page, "Closed")
    expect(message(page, f"{site} closed")).to_be_visible()


def test_upload_todays_routes_close_a_dc_and_compare(page, dashboard_url):
    today = evaluate(ardakan(), DRIVEN, Settings(vehicle_cost="per-vehicle")).cost.total
    lines = [f"{number},DC3,NISSAN,{stop}" for number, route in enumerate(DRIVEN, 1) for stop in route.stops]
    open_dashboard(page, dashboard_url)
    show(page, "Data")
    choose(page, "Today's routes")
    upload(page, "current", "today.csv", "\n".join(["route,depot,vehicle,retailer", *lines]))
    expect(page.get_by_text("2 routes today")).to_be_visible()
    show(page, "Plan")
    expect(row(page, "Total")).to_contain_text(f"{today:,.1f}")
    expect(message(page, "too full for NISSAN")).to_be_visible()
    expect(row(page, "Moving DCs")).to_contain_text("12,601.")
    assert drawn(page, "today")["routes"] == [list(route.stops) for route in DRIVEN]
    click(page, "Pin to compare")

    show(page, "Explore")
    close_site(page, "DC1")
    expect(figure(page, "Total cost")).to_have_text("92,133.2")
    expect(figure(page, "Effect of your changes")).to_contain_text("+2,179.")
    close_site(page, "DC3")

    show(page, "Plan")
    expect(row(page, "Moving DCs")).to_contain_text("10,422.")
    expect(row(page, "Total")).to_contain_text(f"{today:,.1f}")
    expect_open(page, "today", "DC3")
    expect_open(page, "proposed", "DC5")
    click(page, "Pin to compare")
    expect(page.get_by_role("button", name="Pinned")).to_be_visible()
    show(page, "Compare")
    choose(page, "Pinned plans")
    expect(page.get_by_text("The second plan opens DC5 and closes DC1.")).to_be_visible()
    expect(row(page, "Total")).to_contain_text("89,954.192,133.2+2,179.")
    show(page, "Plan")
    click(page, "Undo changes")
    expect(figure(page, "Total cost")).to_have_text("89,954.1")


def test_a_click_adds_a_site_and_the_zoom_stays(page, dashboard_url):
    open_dashboard(page, dashboard_url)
    show(page, "Explore")
    frame = map_frame(page, "explore_map")
    frame.evaluate("document.querySelector('.dw-map').depotwise.map.zoomIn(1, {animate: false}) && 0")
    view = view_of(frame)
    with redraw(page):
        frame.locator(".dw-map").click(position={"x": 150, "y": 120})
    expect(message(page, "New 1 added")).to_be_visible()
    choose(page, "Open")
    expect_open(page, "explore_map", "New 1")
    assert view_of(map_frame(page, "explore_map")) == pytest.approx(view, abs=1e-4)
    expect(map_frame(page, "explore_map").locator(".dw-site")).to_have_count(6)


def test_the_three_studies_answer_for_ardakan(page, dashboard_url):
    open_dashboard(page, dashboard_url)
    unfold(page, "Method and map").get_by_role("combobox", name="Effort").click()
    click(page, "Quick", "option")
    show(page, "Explore")
    click(page, "Runner-up DCs", "tab")
    click(page, "Find the runner-ups")
    expect(row(page, "Runner-up 1")).to_contain_text("DC592,133.2+2,179.")
    expect_open(page, "runner_up", "DC5")
    click(page, "Number of DCs", "tab")
    click(page, "Try each number of DCs")
    expect(row(page, "DC1, DC2, DC3, DC4, DC5")).to_be_visible()
    click(page, "If demand or costs move", "tab")
    click(page, "Test the choice")
    expect(message(page, "DC1 holds in all four cases")).to_be_visible()
