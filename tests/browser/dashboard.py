"""The dashboard as a planner handles it."""

from playwright.sync_api import expect

from tests.browser.maps import scene_of


def open_dashboard(page, url):
    page.goto(url)
    expect(figure(page, "Total cost")).to_have_text("89,954.1")
    settle(page)


def settle(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def figure(page, label):
    return page.get_by_role("group", name=label, exact=True).locator("strong")


def message(page, text):
    return page.locator(".dw-message").filter(has_text=text)


def show(page, view):
    page.locator(".st-key-view").get_by_text(view, exact=True).click()


def slider(page, setting="cr_vehicle"):
    return page.locator(f".st-key-setting_{setting}").get_by_role("slider")


def slide(page, steps, setting="cr_vehicle"):
    """Move a slider by steps of 0.05."""
    for _ in range(abs(steps)):
        slider(page, setting).press("ArrowRight" if steps > 0 else "ArrowLeft")


def unfold(page, title):
    section = page.locator("details").filter(has=page.locator("summary", has_text=title))
    if section.get_attribute("open") is None:
        section.locator("summary").click()
    return section


def enter(page, label, value):
    field = page.get_by_role("spinbutton", name=label)
    field.fill(str(value))
    field.press("Enter")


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
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def open_scenario(page, path):
    unfold(page, "Open a saved scenario").locator("input[type=file]").set_input_files(path)


def upload(page, place, name, text):
    field = page.locator(f'[class*="st-key-upload_{place}_"] input[type=file]')
    field.set_input_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})
