"""A real browser that is cut off from the internet, and a real dashboard for it to visit."""

import http.client
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

LAPTOP = {"width": 1440, "height": 900}
AWKWARD_NAMES = ("<b>x</b>", "{{7*7}}", "${1+1}", "a\\", "</script>", "فروشگاه", "{% x", "`'\"&amp;")


def find_chromium():
    names = [os.environ.get("DEPOTWISE_CHROMIUM"), "chromium", "chromium-browser", "google-chrome", "chrome"]
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


def launch(playwright, chromium_path):
    # With no graphics card, drawing directly is far cheaper than emulating one.
    return playwright.chromium.launch(
        executable_path=chromium_path, args=["--disable-gpu", "--disable-software-rasterizer"]
    )


@contextmanager
def offline_page(browser, **options):
    """A page with two lists: `script_errors`, and the `refused` requests that left loopback."""
    context = browser.new_context(**{"viewport": LAPTOP, "accept_downloads": True, **options})
    page = context.new_page()
    page.script_errors, page.refused = [], []

    def refuse(route):
        page.refused.append(route.request.url)
        route.abort()

    context.route(_leaves_the_machine, refuse)
    page.on("pageerror", lambda error: page.script_errors.append(str(error)))
    try:
        yield page
    finally:
        context.close()


def _leaves_the_machine(url):
    parts = urlsplit(url)
    return parts.scheme in ("http", "https") and parts.hostname not in ("127.0.0.1", "localhost", "::1")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(arguments, port, log_path, environment=None):
    """Run `python <arguments>` until the block ends, and give the address of its Streamlit server."""
    # Unless told otherwise it keeps its work beside its log, and looks for no tiles on the internet.
    own = {"DEPOTWISE_DATA": str(log_path.with_name("data")), "DEPOTWISE_TILES": "none"}
    variables = {**os.environ, **own, **(environment or {})}
    with log_path.open("wb") as log:
        command = [sys.executable, *arguments]
        server = subprocess.Popen(command, stdout=log, stderr=subprocess.STDOUT, env=variables)
    try:
        deadline = time.monotonic() + 120
        while not _healthy(port):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start:\n{log_path.read_text(errors='replace')}")
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        try:
            server.wait(10)
        except subprocess.TimeoutExpired:
            server.kill()
            server.wait()


def running_dashboard(log_path, port=None, environment=None):
    port = port or free_port()
    arguments = ["-m", "depotwise", "dashboard", "--no-browser", "--port", str(port)]
    return serving(arguments, port, log_path, environment)


def _healthy(port):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=2)
    try:
        connection.request("GET", "/_stcore/health")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()
