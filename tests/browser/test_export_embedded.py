"""Maps inside streamlit-folium, which rewrites their scripts and reloads their page when it can."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.harness import AWKWARD_NAMES, free_port, serving
from tests.browser.maps import hover_retailer, retailer_spot, view_of


@pytest.fixture(scope="module")
def app_url(chromium_path, tmp_path_factory):
    port, app = free_port(), Path(__file__).with_name("map_app.py")
    options = {"server.port": port, "server.address": "127.0.0.1", "server.headless": "true"}
    flags = [f"--{name}={value}" for name, value in options.items()] + ["--browser.gatherUsageStats=false"]
    log = tmp_path_factory.mktemp("maps") / "server.log"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(app.parents[2]))
        with serving(["-m", "streamlit", "run", str(app), *flags], port, log) as url:
            yield url


def map_frame(page):
    page.frame_locator("iframe").locator(".dw-legend").wait_for()
    return page.locator("iframe").element_handle().content_frame()


def test_names_are_literal_and_the_theme_follows_the_page(page, app_url):
    page.goto(app_url)
    frame = map_frame(page)
    assert [hover_retailer(frame, index).split("\n")[0] for index in range(len(AWKWARD_NAMES))] == [
        f"{name} (R{number})" for number, name in enumerate(AWKWARD_NAMES, 1)
    ]
    expect(frame.locator(".dw-dark")).to_have_count(0)
    page.emulate_media(color_scheme="dark")
    expect(frame.locator(".dw-dark")).to_have_count(1)
    assert page.refused == []


def test_clicks_are_heard_and_the_zoom_stays(page, app_url):
    page.goto(app_url)
    frame = map_frame(page)
    frame.locator(".dw-map").click(position=retailer_spot(frame, 2))
    expect(page.get_by_text("Click 1: None at -179.987, -16.686")).to_be_visible()
    for count in (2, 3):
        frame.locator('[data-id="DC4"]').click()
        expect(page.get_by_text(f"Click {count}: DC4 at 179.994, -16.697")).to_be_visible()

    whole = view_of(frame)
    frame.get_by_title("Zoom in").click()
    expect(frame.locator(".dw-scale")).to_have_text(re.compile(r"^\d+ m$"))
    zoomed = view_of(frame)
    assert zoomed["zoom"] == pytest.approx(whole["zoom"] + 1)

    page.get_by_role("button", name="Other plan").click()
    expect(frame.locator(".dw-open")).to_have_attribute("data-id", "DC3")
    expect(frame.locator(".dw-legend")).to_have_count(1)
    assert view_of(frame) == pytest.approx(zoomed, abs=1e-4)

    page.get_by_role("button", name="Other key").click()
    expect(page.get_by_text("Key second")).to_be_visible()
    expect(page.locator("iframe")).to_have_count(1)
    assert view_of(map_frame(page)) == pytest.approx(zoomed, abs=1e-4)
