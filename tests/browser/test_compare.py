from playwright.sync_api import expect

from depotwise.model.case import Case
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.solve import solve_problem
from depotwise.storage.scenarios import Scenario, scenario_to_json
from tests.browser.dashboard import (
    choose,
    click,
    figure,
    message,
    open_dashboard,
    open_scenario,
    show,
    slide,
)


def table_row(page, first_cell):
    return page.locator(".dw-table tr").filter(has=page.locator(f"td:first-child:text-is('{first_cell}')"))


def test_one_click_sweeps_and_the_curve_agrees_with_the_headline(page, dashboard_url):
    open_dashboard(page, dashboard_url)
    show(page, "Compare")
    click(page, "from 0.1 to 1")
    expect(page.locator(".dw-table tbody tr")).to_have_count(10)
    expect(table_row(page, "0.1")).to_contain_text("89,596.7")
    expect(table_row(page, "0.6")).to_contain_text("89,954.1")
    expect(message(page, "Cr* 0.6 costs 0.4% more than the cheapest plan and cuts the days")).to_be_visible()
    charts = page.locator(".st-key-sweep_charts")
    expect(charts.get_by_text("Slider 0.6")).to_have_count(3)
    expect(charts.get_by_text("Today 102,555.2")).to_have_count(1)
    expect(charts).to_contain_text("(Cr* 0.1, 89,596.7). A diamond is their sum.")

    choose(page, "Overlay the paper's method")
    expect(charts.get_by_text("The paper's method")).to_be_visible()
    expect(table_row(page, "0.6").nth(1)).to_contain_text("DC3")

    slide(page, 1)
    expect(message(page, "Cr* 0.65 costs")).to_be_visible()
    total = table_row(page, "0.65").locator("td").nth(6).inner_text()
    show(page, "Plan")
    expect(figure(page, "Total cost")).to_have_text(total)


def test_the_heat_map_shows_each_cells_depots_and_marks_the_impossible(page, dashboard_url, tmp_path):
    # Together the two need 10 / 20 / 30, so Small holds them up to Cr** 0.5 and Large up to 0.8.
    problem = Problem(
        (Retailer("A", 1, 0, 5, 10, 15), Retailer("B", 2, 0, 5, 10, 15)),
        (Depot("<b>Small</b>", 0, 0, 20, 100), Depot("Large", 0, 0, 26, 300)),
        (Vehicle("van", 40),),
        geographic=False,
    )
    settings = Settings(cr_depot=0.5, max_depots=1, effort="quick")
    scenario = Scenario(Case(problem), settings, solve_problem(problem, settings))
    (tmp_path / "tight.json").write_text(scenario_to_json(scenario), encoding="utf-8")
    open_dashboard(page, dashboard_url)
    open_scenario(page, tmp_path / "tight.json")
    expect(figure(page, "Total cost")).to_have_text("104.0")
    show(page, "Compare")
    choose(page, "Both thresholds")
    click(page, "Sweep Cr* and Cr**")
    expect(page.locator(".dw-heat td span")).to_have_text(
        ["Impossible"] * 20 + ["Large"] * 30 + ["<b>Small</b>"] * 50
    )
    expect(page.locator(".dw-heat .dw-here b")).to_have_text("104.0")
    assert "highest Cr** that would work is 0.8" in page.locator(".dw-empty").first.get_attribute("title")


def test_the_papers_phases_end_in_a_plan_that_can_be_pinned_and_compared(page, dashboard_url):
    open_dashboard(page, dashboard_url)
    click(page, "Pin to compare")
    show(page, "Paper's method")
    expect(page.frame_locator(".st-key-map_phase iframe").locator(".dw-legend")).to_contain_text("Cluster")
    choose(page, "2. Rank the DCs")
    expect(table_row(page, "1")).to_contain_text("DC3")
    choose(page, "3. Allocate the clusters")
    expect(table_row(page, "DC3")).to_be_visible()
    expect(page.frame_locator(".st-key-map_phase iframe").get_by_text("Served from")).to_be_visible()
    choose(page, "4. Route with ants")
    expect(table_row(page, "DCs").locator("td")).to_have_text(["DCs", "84,000.0", "70,000.0"])
    click(page, "Pin to compare")
    expect(page.get_by_role("button", name="Pinned")).to_be_visible()

    show(page, "Compare")
    choose(page, "Pinned plans")
    expect(page.get_by_text("Retailers that change DC: 20")).to_be_visible()
    expect(page.get_by_text("The second plan opens DC3 and closes DC1.")).to_be_visible()
    expect(table_row(page, "DCs")).to_contain_text("+14,000.0")
    for side, depot in enumerate(("DC1", "DC3")):
        drawn = page.frame_locator(f".st-key-map_pinned_map_{side} iframe")
        expect(drawn.locator(".dw-site.dw-open")).to_have_attribute("data-id", depot)
