"""The offline map, and street tiles from a mock server on loopback."""

import base64
import io
import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from playwright.sync_api import expect

from depotwise.outputs.bundle import Results
from depotwise.outputs.maps import plan_map, tiles
from depotwise.outputs.report import report_html
from depotwise.solvers.search.driver import load_kernels
from tests.browser import dashboard
from tests.browser.harness import running_dashboard
from tests.browser.maps import hover_retailer
from tests.builders import small_problem
from tests.outputs.areas import AREAS, problem_at
from tests.outputs.samples import results, swept_plan

LAND, WATER = "land", "water"
# Notes the box of every text that is painted on a plan's canvas.
NOTE_TEXTS = """
const fillText = CanvasRenderingContext2D.prototype.fillText;
window.texts = [];
CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    texts.push({ text, x, y, width: this.measureText(text).width, town: this.font.includes("italic") });
    fillText.call(this, text, x, y);
};"""


@contextmanager
def tile_server(status=200):
    """It sends a picture whatever its `status`, and notes what it was `asked`."""
    picture = io.BytesIO()
    Image.new("RGB", (256, 256), "tan").save(picture, "PNG")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            if server.status:
                self.send_response(server.status)
                self.send_header("Access-Control-Allow-Origin", "*")
                self.end_headers()
                self.wfile.write(picture.getvalue())

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.status = [], status
        server.url = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def show(page, tmp_path):
    def open_saved(html):
        (tmp_path / "saved.html").write_text(html, encoding="utf-8")
        page.goto((tmp_path / "saved.html").as_uri())

    return open_saved


def report_of(points):
    return report_html(Results(swept_plan(problem_at(points))))


def look_at(frame, x, y, zoom):
    script = "(box, [x, y, zoom]) => void box.depotwise.map.setView([y, x], zoom, {reset: true})"
    frame.locator(".dw-map").first.evaluate(script, [x, y, zoom])


def ground_at(page, x, y):
    script = """(box, [x, y]) => {
        const spot = box.depotwise.map.latLngToContainerPoint([y, x]);
        const context = box.querySelector(".dw-ground").getContext("2d");
        const pixel = context.getImageData(spot.x, spot.y, 1, 1).data;
        const hex = "#" + [...pixel.slice(0, 3)].map((part) => part.toString(16).padStart(2, "0")).join("");
        const fits = (name) => getComputedStyle(box).getPropertyValue(`--dw-${name}`) === hex;
        return pixel[3] ? ["land", "water"].find(fits) : "land";
    }"""
    return page.locator(".dw-map").evaluate(script, [x, y])


def texts_at(page, x, y, zoom):
    page.evaluate("texts.length = 0")
    look_at(page, x, y, zoom)
    return page.evaluate("texts")


def overlap(one, other):
    return 2 * abs(one["x"] - other["x"]) < one["width"] + other["width"] and abs(one["y"] - other["y"]) < 10


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_report_shows_sea_and_towns_with_no_network(page, show, scheme):
    page.emulate_media(color_scheme=scheme)
    page.add_init_script(NOTE_TEXTS)
    show(report_of(AREAS["Portugal"]()[:30]))
    assert [ground_at(page, *point) for point in ((-10.5, 39.5), (-5.9, 38.3))] == [WATER, LAND]
    expect(page.locator(".leaflet-control-attribution")).to_contain_text("GeoNames (CC BY) · shores: GSHHG")
    towns = {}
    for zoom in (3, 6, 9):
        texts = texts_at(page, -8, 38.6, zoom)
        towns[zoom] = {each["text"] for each in texts if each["town"]}
        for town in (each for each in texts if each["town"]):
            assert [each for each in texts if overlap(town, each)] == [town]
    assert "Madrid" in towns[6] and "Estremoz" in towns[9] - towns[6] and "London" in towns[3]
    look_at(page, 0, 0, 2)
    assert [ground_at(page, *point) for point in ((134, -25), (80, -25), (-100, 40))] == [LAND, WATER, LAND]
    assert page.refused == []


def test_the_rough_shore_puts_no_shop_in_the_water_at_any_zoom(page, show):
    # A quay that the data has in the Tagus, and an islet that it lacks.
    quay, islet = (-9.1713, 38.6943), (-9.8137, 38.7137)
    show(report_of([(-9.14, 38.73), (-9.15, 38.74), quay, islet]))
    for zoom in (9, 11, 12.5, 14, 17):
        for x, y in (quay, islet):
            look_at(page, x, y, zoom)
            assert ground_at(page, x, y) == LAND
    look_at(page, *quay, 12.5)
    assert ground_at(page, -9.193, 38.689) == WATER


def test_the_map_goes_on_across_the_date_line(page, show):
    show(report_of([(179.3, -16.6), (178, -17.8)]))
    look_at(page, 180, -16.8, 9)
    assert [ground_at(page, *point) for point in ((180.06, -16.82), (180.6, -16.5))] == [LAND, WATER]


def test_a_new_plan_reuses_the_painted_background(page, show):
    show(report_of(AREAS["Portugal"]()[:30]))
    script = """(box) => {
        const { map, scene } = box.depotwise;
        const context = box.querySelector(".dw-ground").getContext("2d");
        context.clearRect(0, 0, 1, 1);
        map.eachLayer((layer) => layer.scene && layer.remove());
        Depotwise.layer({ ...scene, routes: [], basemap: { id: scene.basemap.id } }).addTo(map);
        return context.getImageData(0, 0, 1, 1).data[3];
    }"""
    assert page.locator(".dw-map").evaluate(script) == 0
    expect(page.locator(".dw-ground")).to_be_visible()
    look_at(page, -10, 39, 7)
    assert ground_at(page, -10.5, 39.5) == WATER


def test_a_flat_plane_has_no_background(page, show):
    with tile_server() as server:
        show(report_html(Results(swept_plan(small_problem(0))), tiles=server.url))
        assert hover_retailer(page, 0) and "GeoNames" not in page.inner_text(".dw-map") and not server.asked


@pytest.mark.parametrize("status", [403, None])
def test_a_server_that_refuses_or_is_silent_is_left_alone(page, show, status):
    with tile_server(status) as server:
        show(report_html(Results(results().plan), tiles=server.url))
        page.wait_for_function("Object.values(depotwiseSilentServers).some(Boolean)")
        before = len(server.asked)
        for zoom in (8, 10, 12):
            look_at(page, 54, 32.3, zoom)
        assert "GeoNames" in page.inner_text(".dw-map") and page.locator(".leaflet-tile").count() == 0
        assert 1 <= len(server.asked) == before <= 4


def test_the_offline_map_returns_when_the_tiles_stop(page, show):
    with tile_server() as server:
        show(report_html(Results(results().plan), tiles=server.url))
        credit = page.locator(".leaflet-control-attribution")
        expect(credit).to_have_text("Tiles: 127.0.0.1")
        server.status = None
        look_at(page, 54, 32.3, 8)
        expect(credit).to_contain_text("GeoNames")


def test_a_saved_map_asks_nothing_of_a_server_that_is_for_live_pages(page, show, monkeypatch):
    monkeypatch.setattr(tiles, "_LIVE_ONLY_DOMAINS", (".127.0.0.1",))
    made = results()
    with tile_server() as server:
        saved_map = plan_map(made.plan.problem, made.plan, tiles=server.url).get_root().render()
        for html in (saved_map, report_html(made, tiles=server.url)):
            show(html)
            expect(page.get_by_text("does not serve saved pages").first).to_be_visible()
        assert not server.asked


def test_the_dashboard_shows_tiles_says_so_and_remembers_a_no(page, tmp_path):
    def exported_tiles():
        html = dashboard.download(page, "Route map and report", tmp_path).read_text(encoding="utf-8")
        return server.url.encode() in base64.b64decode(re.search(r'scenes = [\w.]+\("(.*?)"', html)[1])

    load_kernels(False)
    with (
        tile_server() as server,
        running_dashboard(tmp_path / "server.log", environment={"DEPOTWISE_TILES": server.url}) as url,
    ):
        dashboard.open_dashboard(page, url)
        frame = dashboard.map_frame(page, "proposed")
        expect(frame.locator(".dw-notice")).to_contain_text("from outside")
        expect(frame.locator(".leaflet-tile-loaded").first).to_be_visible()
        assert not exported_tiles()
        page.get_by_role("button", name="Export").click()
        dashboard.choose(page, "Street tiles in the report")
        page.keyboard.press("Escape")
        expect(page.get_by_text("Street tiles in the report")).to_be_hidden()
        assert exported_tiles()

        with dashboard.redraw(page):
            frame.get_by_role("button", name="Turn off").click()
        server.asked.clear()
        look_at(frame, 54, 32.3, 9)
        # With no id in its address, this is new work, which has not chosen yet.
        dashboard.open_dashboard(page, url)
        frame = dashboard.map_frame(page, "proposed")
        expect(frame.locator(".leaflet-control-attribution")).to_contain_text("GeoNames")
        look_at(frame, 54, 32.3, 10)
        assert not server.asked and page.refused == [] and frame.locator(".dw-notice").count() == 0
        assert '"no_tiles":true' in (tmp_path / "data" / "preferences.json").read_text()
