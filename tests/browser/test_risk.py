import pytest
from playwright.sync_api import expect

from depotwise.costing.replay import replay
from depotwise.costing.simulation import punctuality
from depotwise.storage.scenarios import scenario_to_json
from tests.browser.dashboard import (
    choose,
    click,
    figure,
    open_dashboard,
    open_scenario,
    redraw,
    show,
    slider,
    upload,
)
from tests.studies.timed_sweep import timed_scenario


def summary(page, label):
    return page.locator(".dw-table tr").filter(has_text=label).locator("td.dw-number")


def numbers(cells):
    expect(cells).to_have_count(2)
    return [float(text.replace(",", "").rstrip("%")) for text in cells.all_inner_texts()]


def test_simulated_days_agree_with_the_headline_and_follow_the_slider(page, dashboard_url):
    open_dashboard(page, dashboard_url)
    chance = float(figure(page, "Chance a route runs out").inner_text().rstrip("%"))
    show(page, "Risk")
    means = numbers(summary(page, "Mean"))
    assert means == pytest.approx([102_555.2, 89_954.1], rel=5e-4)
    assert numbers(summary(page, "Days with a refill"))[1] == pytest.approx(chance, abs=2)
    assert numbers(summary(page, "95th percentile"))[0] > means[0]
    expect(page.get_by_text("Share of days")).to_be_visible()
    for title in ("Chance of a refill", "Chance of running short"):
        expect(page.get_by_role("columnheader", name=title)).to_have_count(2)
    expect(page.frame_locator(".st-key-map_risk_Today iframe").get_by_text("Runs out here")).to_be_visible()
    expect(page.get_by_text("Most often at").first).to_be_visible()

    with redraw(page):
        slider(page).press("End")
    expect(summary(page, "Days with a refill")).to_have_text(["0%", "0%"])
    expect(page.get_by_text("No vehicle ran out on any day.")).to_have_count(2)


def test_a_timed_history_shows_punctuality_real_days_and_peak_weeks(page, dashboard_url, tmp_path):
    scenario = timed_scenario()
    (tmp_path / "timed.json").write_text(scenario_to_json(scenario), encoding="utf-8")
    open_dashboard(page, dashboard_url)
    open_scenario(page, tmp_path / "timed.json")
    late = [punctuality(plan).late_stops for plan in (scenario.today.plan, scenario.plan)]
    expect(page.get_by_text(f"an average day has {late[1]:.2f} late stops")).to_be_visible()
    show(page, "Risk")
    assert numbers(summary(page, "Late stops a day")) == pytest.approx(late, abs=0.005)
    choose(page, "Your own days")
    real = replay(scenario.plan, scenario.case.history).cost.mean()
    expect(summary(page, "Cost").last).to_have_text(f"{real:,.1f}")
    show(page, "Compare")
    charts = page.locator(".st-key-sweep_charts")
    for text in ("Peak weeks", "Late stops a day", "Overtime minutes a day"):
        expect(charts.get_by_text(text)).to_be_visible()
    choose(page, "Calm and peak weeks")
    expect(charts.get_by_text("Peak weeks")).to_have_count(0)


def test_one_click_takes_the_days_in_step_that_a_history_suggests(page, dashboard_url):
    open_dashboard(page, dashboard_url)
    shops = "id,x,y,day1,day2,day3,day4,day5\nA,1,1,4,6,8,5,9\nB,2,5,14,16,18,15,19\nC,4,2,1,3,5,2,6\n"
    upload(page, "sidebar", "shops.csv", shops)
    expect(slider(page, "together")).to_have_attribute("aria-valuetext", "0%")
    click(page, "Use 100%, as in your history")
    expect(slider(page, "together")).to_have_attribute("aria-valuetext", "100%")
