"""A stand-in Nominatim on loopback. It fails on any address that starts with "broken"."""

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
        point = self.server.places.get(address)
        found = [{"lat": str(point[0]), "lon": str(point[1]), "display_name": address}] if point else []
        self.send_response(500 if address.startswith("broken") else 200)
        self.end_headers()
        self.wfile.write(json.dumps(found).encode())

    def log_message(self, *_):
        pass


@contextmanager
def stand_in(places):
    with HTTPServer(("127.0.0.1", 0), _Search) as server:
        server.places, server.log, server.agents = places, [], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
