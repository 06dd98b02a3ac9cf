"""A stand-in Nominatim on loopback. It fails on any address that starts with "broken".

A place is (lat, lon), perhaps with a dict of more fields. `server.troubles` are served first: each is
a status with its headers, or None to hang up.
"""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit


class _Search(BaseHTTPRequestHandler):
    def do_GET(self):
        (address,) = parse_qs(urlsplit(self.path).query)["q"]
        self.server.log.append(address)
        self.server.agents.append(self.headers["User-Agent"])
        self.server.paths.append(self.path)
        usual = (500 if address.startswith("broken") else 200, {})
        if (reply := self.server.troubles.pop(0) if self.server.troubles else usual) is None:
            return
        found = []
        if place := self.server.places.get(address):
            lat, lon, *more = place
            found = [{"lat": str(lat), "lon": str(lon), "display_name": address, **dict(*more)}]
        self.send_response(reply[0])
        for header in reply[1].items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(json.dumps(found).encode())

    def log_message(self, *_):
        pass


@contextmanager
def stand_in(places):
    with HTTPServer(("127.0.0.1", 0), _Search) as server:
        server.places, server.log, server.agents, server.paths, server.troubles = places, [], [], [], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
