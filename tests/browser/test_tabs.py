from playwright.sync_api import expect

from tests.browser.dashboard import (
    choose,
    click,
    figure,
    message,
    open_dashboard,
    slide,
    type_in,
    unfold,
)


def test_two_tabs_solve_at_once_and_stop_keeps_the_best_plan(page, dashboard_url):
    other = page.context.new_page()
    for tab in (page, other):
        open_dashboard(tab, dashboard_url)
    page.bring_to_front()
    choose(page, "For every trip", unfold(page, "Costs and rules"))
    expect(figure(page, "Total cost")).to_have_text("92,468.4")
    # Long enough to outlast the other tab's solve.
    unfold(page, "Method and map")
    type_in(page, "Or seconds", 600)
    expect(page.get_by_role("progressbar")).to_be_visible()

    other.bring_to_front()
    slide(other, 4)
    expect(figure(other, "Total cost")).to_have_text("90,238.6")

    page.bring_to_front()
    click(page, "Stop and keep the best")
    expect(message(page, "Stopped early")).to_be_visible()
    expect(figure(page, "Total cost")).to_have_text("92,468.4")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    expect(figure(other, "Total cost")).to_have_text("90,238.6")
