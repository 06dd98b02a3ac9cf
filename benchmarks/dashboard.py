"""Time from a move of the Cr* slider to both maps redrawn, in the real dashboard and a real browser.

python -m benchmarks.dashboard [--retailers 200 10000] [--moves 5]
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.random_problems import random_problem
from depotwise.model.case import Case
from depotwise.model.settings import Settings
from depotwise.storage.scenarios import Scenario, scenario_to_json
from depotwise.studies.what_if_sites import with_current
from tests.browser import dashboard
from tests.browser.harness import find_chromium, launch, offline_page, running_dashboard

TARGET_SECONDS = {"Ardakan": 1.5, "200 retailers": 3.0}
PATIENCE_MS = 600_000
MAPS = ("today", "proposed")

# The list of assumptions comes after both maps, and names the position that they show.
_ARRIVED = """(ending) => document.querySelector('[data-test-script-state="notRunning"]')
    && [...document.querySelectorAll('.dw-list li')].some((item) => item.textContent.endsWith(ending))"""
_PAINTED = "() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def scenario_file(retailers: int, folder: Path) -> Path:
    """An unsolved scenario with a current status, so that every move solves today and the proposal."""
    problem = random_problem(retailers, min(100, max(10, retailers // 20)), geographic=True)
    problem = with_current(problem, [depot.id for depot in problem.depots[::2]], [])
    path = folder / f"{retailers}.json"
    path.write_text(scenario_to_json(Scenario(Case(problem), Settings(), None)), encoding="utf-8")
    return path


def time_move(page: Page, steps: int, position: float) -> float:
    started = time.perf_counter()
    dashboard.slide(page, steps)
    await_position(page, position)
    return time.perf_counter() - started


def await_position(page: Page, position: float) -> None:
    page.wait_for_function(_ARRIVED, arg=f"(Cr*): {position:g}", polling=30)
    for key in MAPS:
        dashboard.map_frame(page, key).evaluate(_PAINTED)


def measure(page: Page, name: str, moves: int) -> None:
    """Upward, so that no plan seen earlier can serve a new position; then back over the visited ones."""
    positions = [round(0.6 + 0.05 * move, 2) for move in range(moves + 1)]
    new = [time_move(page, 1, position) for position in positions[1:]]
    visited = [time_move(page, -1, position) for position in positions[-2::-1]]
    target = f" (target {TARGET_SECONDS[name]:g} s)" if name in TARGET_SECONDS else ""
    print(
        f"{name}: new position median {statistics.median(new):.2f} s, worst {max(new):.2f} s{target}; "
        f"visited position median {statistics.median(visited):.2f} s",
        flush=True,
    )


def load(page: Page, path: Path, retailers: int) -> None:
    started = time.perf_counter()
    dashboard.open_scenario(page, path)
    expect(dashboard.figure(page, "Total cost")).not_to_have_text("89,954.1")
    await_position(page, 0.6)
    for key in MAPS:
        count = "document.querySelector('.dw-map').depotwise.scene.points.label.length"
        dashboard.map_frame(page, key).wait_for_function(f"() => {count} === {retailers}")
    print(f"{retailers:,} retailers: upload to both maps {time.perf_counter() - started:.1f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--retailers", type=int, nargs="*", default=[200], help="sizes besides Ardakan")
    parser.add_argument("--moves", type=int, choices=range(1, 9), default=5)
    arguments = parser.parse_args()
    if not (chromium := find_chromium()):
        parser.error("no Chromium. Put it on PATH, or set DEPOTWISE_CHROMIUM to it")
    expect.set_options(timeout=PATIENCE_MS)
    with (
        tempfile.TemporaryDirectory() as folder,
        running_dashboard(Path(folder) / "server.log") as url,
        sync_playwright() as playwright,
        launch(playwright, chromium) as browser,
        offline_page(browser) as page,
    ):
        page.set_default_timeout(PATIENCE_MS)
        dashboard.open_dashboard(page, url)
        await_position(page, 0.6)
        measure(page, "Ardakan", arguments.moves)
        for retailers in arguments.retailers:
            load(page, scenario_file(retailers, Path(folder)), retailers)
            measure(page, f"{retailers:,} retailers", arguments.moves)


if __name__ == "__main__":
    main()
