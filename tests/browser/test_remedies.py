from playwright.sync_api import expect

from tests.browser.dashboard import choose, click, enter, figure, message, open_dashboard, show, upload

SHOPS = "id,x,y,low,likely,high,volume\nNear,10,0,9,9,9,1\nFar,200,0,9,9,9,1\nMall,0,5,250,250,250,1\n"
TABLES = {
    "depots": "id,x,y,fixed_cost\nDC,0,0,100\n",
    "vehicles": "id,capacity,fixed_cost,cost_per_km,shift_hours,max_volume\nvan,100,20,1,8,0.9\n",
}


def test_each_obstacle_to_a_plan_is_cleared_in_one_click(page, dashboard_url):
    open_dashboard(page, dashboard_url)
    upload(page, "sidebar", "shops.csv", SHOPS)
    show(page, "Data")
    for kind, text in TABLES.items():
        choose(page, kind.capitalize(), page.locator(".st-key-data_tab"))
        upload(page, kind, f"{kind}.csv", text)
    show(page, "Plan")
    expect(message(page, "too big for every vehicle")).to_contain_text("Near, Far, Mall")
    click(page, "Ignore the volumes")
    click(page, "Split the large retailers")
    expect(message(page, "No DC can reach Far")).to_contain_text("A shift of 10 hours would do")
    enter(page, "Carrier's price", 300)
    click(page, "Let a carrier take them")
    # The DC, the carrier, three trips to the mall, and on one of them the way past Near.
    expect(figure(page, "Total cost")).to_have_text("506.2")
    show(page, "Paper's method")
    expect(message(page, "cannot plan for the length of a shift")).to_be_visible()
