"""The dashboard as a planner handles it.

While Streamlit redraws, an element can be stale or on the page twice. So an action that makes it
redraw goes in `with redraw(page)`, as in these helpers, and the test goes on once the page is at rest.
"""

from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.maps import scene_of
from tests.browser.runs import Runs

_BUSY = """.stApp:not([data-test-script-state=notRunning]), [data-stale=true], .dw-progress,
    [data-testid=stSkeleton]"""
IMPROVING = ".dw-improving"


def open_dashboard(page, url):
    page.once("websocket", lambda socket: setattr(page, "runs", Runs(socket)))
    with page.expect_websocket():
        page.goto(url)
    settle(page)
    expect(figure(page, "Total cost")).to_have_text("89,954.1")


def settle(page):
    """Wait until no run, solve or study is under way, and the final plan and all else is drawn."""
    page.runs.wait()
    page.wait_for_function("(busy) => !document.querySelector(busy)", arg=f"{_BUSY}, {IMPROVING}", polling=30)


@contextmanager
def redraw(page):
    asked_before = page.runs.asked
    yield
    page.runs.wait(more_than=asked_before)
    settle(page)


def click(page, name, role="button", **matching):
    with redraw(page):
        page.get_by_role(role, name=name, **matching).click()


def choose(page, option, within=None):
    with redraw(page):
        (within or page).get_by_text(option, exact=True).click()


def figure(page, label):
    return page.get_by_role("group", name=label, exact=True).locator("strong")


def message(page, text):
    return page.locator(".dw-message").filter(has_text=text)


def show(page, view):
    choose(page, view, page.locator(".st-key-view"))


def slider(page, setting="cr_vehicle"):
    return page.locator(f".st-key-setting_{setting}").get_by_role("slider")


def slide(page, steps, setting="cr_vehicle"):
    """Move a slider by steps of 0.05."""
    for _ in range(abs(steps)):
        with redraw(page):
            slider(page, setting).press("ArrowRight" if steps > 0 else "ArrowLeft")


def unfold(page, title):
    section = page.locator("details").filter(has=page.locator("summary", has_text=title))
    if section.get_attribute("open") is None:
        section.locator("summary").click()
    # While it slides open its content is clipped and shifts, so a click can miss.
    expect(section).to_have_attribute("open", "")
    expect(section).to_have_css("overflow", "visible")
    section.scroll_into_view_if_needed()
    return section


def type_in(page, label, value):
    field = page.get_by_role("spinbutton", name=label)
    field.fill(str(value))
    field.press("Enter")


def enter(page, label, value):
    with redraw(page):
        type_in(page, label, value)


def map_frame(page, key):
    """The frame of the map drawn with this key: today, proposed or explore_map."""
    selector = f".st-key-map_{key} iframe"
    page.frame_locator(selector).locator(".dw-legend").wait_for(state="attached")
    return page.locator(selector).element_handle().content_frame()


def drawn(page, key):
    return scene_of(map_frame(page, key))


def expect_open(page, key, depot):
    expect(map_frame(page, key).locator(f'.dw-site.dw-open[data-id="{depot}"]')).to_be_visible()


def download(page, label, folder):
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name=label)).to_be_hidden()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def open_scenario(page, path):
    with redraw(page):
        send_scenario(page, path)


def send_scenario(page, path):
    unfold(page, "Open a saved scenario").locator("input[type=file]").set_input_files(path)


def upload(page, place, name, text):
    field = page.locator(f'[class*="st-key-upload_{place}_"] input[type=file]')
    with redraw(page):
        field.set_input_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})
