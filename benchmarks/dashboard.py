"""Time from a key press on the Cr* slider to both maps redrawn, in the real dashboard and a real browser.

python -m benchmarks.dashboard [--retailers 200 10000] [--moves 3] [--other CHECKOUT]
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from playwright.sync_api import Browser, Page, expect, sync_playwright

from benchmarks.random_problems import random_problem
from depotwise.model.case import Case
from depotwise.model.settings import Settings
from depotwise.storage.scenarios import Scenario, scenario_to_json
from depotwise.studies.what_if_sites import with_current
from depotwise_dashboard.jobs import IDLE_SECONDS
from tests.browser import dashboard
from tests.browser.harness import find_chromium, launch, offline_page, running_dashboard

HERE = Path(__file__).parents[1]
PATIENCE_MS = 600_000
MAPS = ("today", "proposed")
# From this size on there is one move of each kind, since each takes many seconds.
LARGE = 2000
NEW, FINAL, AFTER_PAUSE, VISITED = "New position", "Until final", "After a pause", "Visited"

# Timed in the page, since the calls that drive the browser take time of their own. The list of assumptions
# comes after both maps and names their position. A frame hears our message after the one with its new map.
_STOPWATCH = """([ending, improving]) => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const heard = ({contentWindow: frame}) => new Promise((done) => {
    frame.addEventListener("message", ({data}) => data === ending && done());
    frame.postMessage(ending, "*");
  });
  const drawn = async (ready) => {
    while (!ready()) await new Promise((done) => setTimeout(done, 15));
    await Promise.all(all('[class*="st-key-map_"] iframe').map(heard));
    await painted();
    return performance.now();
  };
  const listed = () => all(".dw-list li").some((e) => e.textContent.endsWith(ending));
  window.timed = (async () => {
    const key = await new Promise((done) => addEventListener("keydown", done, {once: true, capture: true}));
    const first = await drawn(listed);
    const final = all(improving).length ? await drawn(() => !all(improving).length) : first;
    return [first, final].map((time) => (time - key.timeStamp) / 1000);
  })();
}"""

Times = dict[str, list[float]]


def scenario_file(retailers: int, folder: Path) -> Path:
    """An unsolved scenario with a current status, so that every move solves today and the proposal."""
    problem = random_problem(retailers, min(100, max(10, retailers // 20)), geographic=True)
    problem = with_current(problem, [depot.id for depot in problem.depots[::2]], [])
    path = folder / f"{retailers}.json"
    path.write_text(scenario_to_json(Scenario(Case(problem), Settings(), None)), encoding="utf-8")
    return path


def scenario_by(checkout: Path, retailers: int, folder: Path) -> Path:
    """An earlier release cannot open this one's scenarios, so it writes the one that both open."""
    call = f"from benchmarks.dashboard import *; scenario_file({retailers}, Path({str(folder)!r}))"
    subprocess.run([sys.executable, "-P", "-c", call], env=os.environ | _paths(checkout), check=True)
    return folder / f"{retailers}.json"


def _paths(checkout: Path) -> dict[str, str]:
    return {
        "PYTHONPATH": os.pathsep.join(str(checkout.resolve() / part) for part in ("core", "dashboard", ""))
    }


class Slider:
    def __init__(self, page: Page) -> None:
        self.page, self.position = page, Settings().cr_vehicle

    def move(self, step: int) -> tuple[float, float]:
        """The seconds until the maps show a plan for the next position, and until they show its final one."""
        self.position = round(self.position + 0.05 * step, 2)
        dashboard.slider(self.page).focus()
        self.page.evaluate(_STOPWATCH, [f"(Cr*): {self.position:g}", dashboard.IMPROVING])
        self.page.keyboard.press("ArrowRight" if step > 0 else "ArrowLeft")
        first, final = self.page.evaluate("window.timed")
        dashboard.settle(self.page)
        return first, final


def measure(page: Page, moves: int, solves_ahead: bool) -> Times:
    """Upward, so that no plan seen earlier is valid at a new position; then back over the visited ones.

    Each move follows the last at once. One that still finds its position solved counts as after a pause.
    """
    times: Times = defaultdict(list)
    slider = Slider(page)
    while len(times[NEW]) < moves and slider.position < 0.95:
        first, final = slider.move(1)
        if solves_ahead and first == final:
            times[AFTER_PAUSE].append(first)
        else:
            times[NEW].append(first)
            times[FINAL].append(final)
    if solves_ahead:
        page.wait_for_timeout(1000 * (IDLE_SECONDS + 1.2 * max(times[FINAL], default=0)))
        times[AFTER_PAUSE].append(slider.move(1)[0])
    times[VISITED] = [slider.move(-1)[0] for _ in range(moves)]
    return times


def load(page: Page, path: Path, retailers: int) -> None:
    dashboard.open_scenario(page, path)
    count = "document.querySelector('.dw-map').depotwise.scene.points.label.length"
    for key in MAPS:
        dashboard.map_frame(page, key).wait_for_function(f"() => {count} === {retailers}")


@contextmanager
def server_of(checkout: Path, folder: Path) -> Iterator[str]:
    """With a data folder of its own, so that the benchmark leaves nothing among the recent work."""
    with (
        patch.dict(os.environ, _paths(checkout), DEPOTWISE_DATA=str(folder / "data")),
        running_dashboard(folder / "server.log") as url,
    ):
        yield url


def run(browser: Browser, checkout: Path, retailers: int, scenario: Path | None, moves: int) -> Times:
    """A server for each run, so that no other's idle work competes with it."""
    with (
        tempfile.TemporaryDirectory() as folder,
        server_of(checkout, Path(folder)) as url,
        offline_page(browser) as page,
    ):
        page.set_default_timeout(PATIENCE_MS)
        dashboard.open_dashboard(page, url)
        for key in MAPS:
            dashboard.map_frame(page, key)
        if scenario:
            load(page, scenario, retailers)
        solves_ahead = (checkout / "dashboard/depotwise_dashboard/neighbours.py").exists()
        return measure(page, 1 if retailers >= LARGE else moves, solves_ahead)


def report(name: str, times: Times, other: Times | None) -> None:
    for kind in filter(times.get, (NEW, FINAL, AFTER_PAUSE, VISITED)):
        seconds = times[kind]
        median = statistics.median(seconds)
        line = f"{name:>17}  {kind:<14} median of {len(seconds)} {median:6.2f} s, worst {max(seconds):6.2f} s"
        if other:
            theirs = statistics.median(other[kind] or other[NEW])
            line += f"; other {theirs:6.2f} s, ratio {median / theirs:.2f}"
        print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--retailers", type=int, nargs="*", default=[200], help="sizes besides Ardakan")
    parser.add_argument("--moves", type=int, choices=range(1, 7), default=3)
    parser.add_argument("--other", type=Path, metavar="CHECKOUT", help="another checkout to time beside this")
    arguments = parser.parse_args()
    if not (chromium := find_chromium()):
        parser.error("no Chromium. Put it on PATH, or set DEPOTWISE_CHROMIUM to it")
    if arguments.other and not (arguments.other / "dashboard").is_dir():
        parser.error(f"{arguments.other} is no checkout of Depotwise")
    expect.set_options(timeout=PATIENCE_MS)
    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        launch(playwright, chromium) as browser,
    ):
        for retailers in (0, *arguments.retailers):
            scenario = scenario_by(arguments.other or HERE, retailers, Path(folder)) if retailers else None
            case = retailers, scenario, arguments.moves
            other = run(browser, arguments.other, *case) if arguments.other else None
            report(f"{retailers:,} retailers" if retailers else "Ardakan", run(browser, HERE, *case), other)


if __name__ == "__main__":
    main()
