import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import (
    figure,
    open_dashboard,
    redraw,
    show,
    slider,
)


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
