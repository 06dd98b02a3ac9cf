import csv
import json
import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path


def figures(run, *columns):
    assert run.code == 0, run.err
    return [[float(row[column]) for column in columns] for row in csv.DictReader(run.out.splitlines())]


def test_a_planners_sheet_comes_out_in_canonical_columns(depotwise):
    Path("s.csv").write_text("Stores\n\nID;Latitude;lng;min;most likely;max\n007;4,5;-74,1;1;2,5;3\n")
    run = depotwise("read s.csv")
    assert run.out.startswith("id,lat,lon,low,likely,high")
    assert run.out.splitlines()[1].startswith("007,")
    assert figures(run, "lat", "lon", "likely") == [[4.5, -74.1, 2.5]]
    assert "Note:" in run.err


def test_flags_settle_what_the_file_leaves_open(depotwise):
    Path("s.csv").write_bytes("id;lat;lon;a;b\nМир;10;20;1,250;7\nX;;;oops;1\n".encode("cp1251"))
    flags = "--column demand=a --decimal comma --encoding cp1251 --spread 20 --coordinate-order swap"
    assert depotwise(f"read s.csv {flags}").code == 2
    run = depotwise(f"read s.csv {flags} --skip-bad-rows")
    assert figures(run, "lat", "lon", "low", "likely", "high") == [[20, 10, 1, 1.25, 1.5]]
    assert "Мир" in run.out


def test_other_tables_are_read_too_and_take_their_own_flags(depotwise):
    Path("d.csv").write_text("id,lat,lon,AREA\nD,32.3,54,1\n")
    assert figures(depotwise("read d.csv --table depots --column capacity=AREA"), "capacity") == [[1]]
    run = depotwise("solve retailers.csv --depots d.csv --column depots:capacity=AREA")
    assert run.code == 2
    assert "too small" in run.err


def test_addresses_leave_the_machine_only_on_request_and_after_a_notice(depotwise):
    asked = []

    class Nominatim(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps([{"lat": "60.1", "lon": "24.9", "display_name": "x"}]).encode())

    Path("s.csv").write_text("id,address,demand\nA,1 Harbour Street,5\n")
    with HTTPServer(("127.0.0.1", 0), Nominatim) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        refused = depotwise("read s.csv")
        run = depotwise(f"read s.csv --geocode http://127.0.0.1:{server.server_port}")
        server.shutdown()
    assert refused.code == 2
    assert "--geocode" in refused.err
    assert figures(run, "lat", "lon") == [[60.1, 24.9]]
    assert len(asked) == 1
    assert "policy" in run.err


def test_piped_output_is_utf_8_in_any_locale(tmp_path):
    (tmp_path / "s.csv").write_text("id,lat,lon,demand\nفروشگاه,1,2,3\n", encoding="utf-8")
    command = [sys.executable, "-m", "depotwise", "read", tmp_path / "s.csv"]
    run = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert "فروشگاه".encode() in run.stdout
