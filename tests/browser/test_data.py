from playwright.sync_api import expect

from tests.browser.dashboard import (
    choose,
    click,
    figure,
    message,
    open_dashboard,
    redraw,
    show,
    upload,
)
from tests.inputs.nominatim import stand_in

# Two possible demands, a bad cell in row 3, and row 6 swapped.
MESSY = """Our shops
Shop;Latitude;Longitude;Weight;Quantity
<b>x</b>;4,60;-74,10;lots;1
B;4,61;-74,11;20;1
C;4,62;-74,10;30;1
D;-74,12;4,63;40;1
"""


def type_into_first_row(page, column, text):
    """The grid is a canvas, so it is driven by keyboard and read through its table for screen readers."""
    grid = page.get_by_test_id("stDataFrame").first
    selected = grid.locator("td[aria-selected=true]")
    expect(grid.locator("td").first).to_be_attached()
    grid.click(position={"x": 60, "y": 52})
    expect(selected).to_be_attached()
    for number, key in enumerate(["Home"] + ["ArrowRight"] * column, 1):
        page.keyboard.press(key)
        expect(selected).to_have_attribute("aria-colindex", str(number))
    page.keyboard.press("Enter")
    field = page.locator(".gdg-clip-region").locator("input, textarea")
    field.fill(text)
    with redraw(page):
        field.press("Enter")


def test_a_messy_file_is_settled_in_place_while_the_last_plan_stays(page, dashboard_url):
    open_dashboard(page, dashboard_url)
    upload(page, "sidebar", "messy.csv", MESSY)
    expect(message(page, "which column is the demand")).to_be_visible()
    expect(figure(page, "Total cost")).to_have_text("89,954.1")

    click(page, "Review data")
    click(page, "Weight", exact=True)
    expect(page.get_by_text('Row 3, Weight: "lots" is not a number')).to_be_visible()
    type_into_first_row(page, 4, "10")
    expect(message(page, "row 6 (id D): latitude and longitude look swapped")).to_be_visible()
    click(page, "Swap them")
    expect(page.get_by_text("Mended here, and not in your file: rows 3, 6")).to_be_visible()

    choose(page, "Vehicles", page.locator(".st-key-data_tab"))
    expect(message(page, "These vehicles are assumed")).to_be_visible()
    type_into_first_row(page, 1, "40")
    expect(page.get_by_role("button", name="Assume the vehicles again")).to_be_visible()
    click(page, "See the plan")
    expect(figure(page, "Routes")).to_have_text("3")

    show(page, "Data")
    click(page, "Assume the vehicles again")
    expect(message(page, "These vehicles are assumed")).to_be_visible()
    expect(page.get_by_text("Mended here, and not in your file: rows 3, 6")).to_be_visible()


def test_addresses_are_sent_only_when_the_planner_asks(page, dashboard_url):
    street = "1 High St"
    with stand_in({street: (52.4, 0.26, {"type": "town"})}) as service:
        open_dashboard(page, dashboard_url)
        upload(page, "sidebar", "a.csv", f"id,address,lat,lon,demand\nA,{street},,,5\nB,,52.5,0.3,5\nC,,,,5")
        click(page, "Review data")
        field = page.get_by_label("URL of a Nominatim server")
        field.fill(service.url)
        with redraw(page):
            field.press("Enter")
        expect(message(page, "Addresses will leave this machine")).to_be_visible()
        assert service.log == []

        click(page, "Send the addresses")
        click(page, "Go on without 1 row")
        expect(page.get_by_text("2 retailers, 2 sites")).to_be_visible()
        expect(message(page, "row 2: the address matched only a whole town")).to_be_visible()
        expect(page.get_by_text("© OpenStreetMap contributors")).to_be_visible()
        assert service.log == [street]
