from contextlib import ExitStack, contextmanager

from playwright.sync_api import expect

from tests.browser.dashboard import click, figure, open_dashboard, redraw, settle, show, slide, slider, upload
from tests.browser.harness import free_port, running_dashboard
from tests.browser.runs import Runs

SHOPS = "id,lat,lon,low,likely,high\n" + "".join(f"S{n},4.6{n},-74.1{n * 7 % 10},5,9,20\n" for n in range(8))


@contextmanager
def connecting(page):
    page.once("websocket", lambda socket: setattr(page, "runs", Runs(socket)))
    with page.expect_websocket(timeout=180_000):
        yield
    settle(page)


def visit(page, url):
    with connecting(page):
        page.goto(url)


def address(page):
    page.wait_for_function("() => location.search.includes('work=')")
    return page.evaluate("location.href")


def recent_work(page):
    with redraw(page):
        page.locator("summary", has_text="Recent work").click()
    return page.locator(".st-key-recent_work")


def notice(page, text):
    return page.get_by_test_id("stToast").filter(has_text=text)


def test_work_outlasts_a_reload_and_a_second_tab_and_is_renamed_and_deleted(page, dashboard_url):
    open_dashboard(page, f"{dashboard_url}/?work=../../etc")
    expect(notice(page, "no saved work")).to_have_count(1)
    assert "work=" not in page.evaluate("location.search")
    upload(page, "sidebar", "kept.csv", SHOPS)
    slide(page, 1)
    total, first = figure(page, "Total cost").inner_text(), address(page)

    visit(page, first)
    expect(figure(page, "Total cost")).to_have_text(total)
    slide(page, 1)
    assert address(page) == first

    other = page.context.new_page()
    visit(other, first)
    expect(slider(other)).to_have_value("0.7")
    slide(other, -2)
    expect(notice(other, "kept.csv (copy)")).to_be_visible()
    copy = address(other)
    other.close()
    for url, value in ((first, "0.7"), (copy, "0.6")):
        visit(page, url)
        expect(slider(page)).to_have_value(value)

    work = recent_work(page)
    expect(work.get_by_role("button", name="kept.csv")).to_have_count(2)
    with redraw(page):
        work.locator(f".st-key-work_edit_{first[-16:]} button:visible").click()
    work.get_by_role("textbox", name="Name").fill("*North* <b>")
    click(page, "Save name")
    with redraw(page):
        work.locator(f".st-key-work_delete_{copy[-16:]} button:visible").click()
    click(page, "Delete it")
    expect(work.get_by_role("button", name="kept.csv")).to_have_count(0)
    click(page, "*North* <b>")
    expect(slider(page)).to_have_value("0.7")
    assert address(page) == first


def test_an_upload_under_review_outlasts_a_restart(page, tmp_path):
    port = free_port()
    with running_dashboard(tmp_path / "first.log", port) as url:
        visit(page, url)
        assert not (tmp_path / "data" / "work").exists()
        upload(page, "sidebar", "unsure.csv", "Shop,Latitude,Longitude,Weight,Quantity\nA,4.6,-74.1,20,1\n")
        # The server is stopped at once, while this change still waits to be written.
        show(page, "Data")
    with ExitStack() as server:
        # The page that was left open finds the new server by itself.
        with connecting(page):
            server.enter_context(running_dashboard(tmp_path / "second.log", port))
        click(page, "Weight", exact=True)
        expect(page.get_by_role("heading", name="unsure.csv", exact=True)).to_be_visible()
