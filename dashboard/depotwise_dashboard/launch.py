"""Start the dashboard on this machine only, with nothing sent anywhere."""

import errno
import gc
import http.client
import os
import socket
import threading
import time
import webbrowser
from pathlib import Path

from depotwise.errors import InputError
from depotwise.inputs.files.source import MAX_MATRIX_MB
from depotwise.inputs.roads import MAX_ROADS_MB
from depotwise_dashboard.compiling import prepare_kernels

HOST = "127.0.0.1"
USUAL_PORTS = range(8501, 8601)
_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000


def launch(port: int | None = None, *, browser: bool = True) -> None:
    """Serve until interrupted. Without a port, the first free one from 8501 is taken."""
    port = choose_port(port)
    from streamlit.web.cli import main as streamlit

    disable_address_lookups()
    # At the default, the collector walks every remembered plan several times while a large one is drawn.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    threading.Thread(target=_announce, args=(port, browser), daemon=True).start()
    flags = [f"--{name}={value}" for name, value in _options(port)]
    streamlit(["run", str(Path(__file__).with_name("app.py")), *flags], standalone_mode=False)


def choose_port(asked: int | None) -> int:
    port = asked or next((port for port in USUAL_PORTS if _refusal(port) is None), USUAL_PORTS[0])
    if (refusal := _refusal(port)) is None:
        return port
    state = "is in use" if refusal.errno == errno.EADDRINUSE else f"cannot be used ({refusal.strerror})"
    raise InputError(f"Port {port} {state}. Choose another with --port, or leave --port out for a free one.")


def disable_address_lookups() -> None:
    """Streamlit asks an outside service for this machine's address to judge an unknown origin.

    No option turns that off, and a server on loopback has no use for the answer.
    """
    from streamlit import net_util

    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _refusal(port: int) -> OSError | None:
    with socket.socket() as probe:
        # As the server does, so that it can restart at once. On Windows this would hide a busy port.
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, os.name != "nt")
        try:
            probe.bind((HOST, port))
        except OSError as error:
            return error
    return None


def _options(port: int) -> list[tuple[str, object]]:
    return [
        ("server.address", HOST),
        ("server.port", port),
        ("server.baseUrlPath", ""),
        ("server.allowedHosts", HOST),
        ("server.allowedHosts", "localhost"),
        # Headless also drops the email prompt and Streamlit's edits to the user's home folder.
        ("server.headless", True),
        ("server.showEmailPrompt", False),
        ("server.fileWatcherType", "none"),
        ("server.maxUploadSize", max(MAX_ROADS_MB, MAX_MATRIX_MB)),
        ("browser.gatherUsageStats", False),
        ("client.toolbarMode", "viewer"),
        ("client.showErrorLinks", "false"),
        ("runner.magicEnabled", False),
        # A full collection after every rerun would stall the page that is being sent.
        ("runner.postScriptGC", False),
        ("logger.hideWelcomeMessage", True),
        ("logger.level", "warning"),
    ]


def _announce(port: int, browser: bool) -> None:
    """Open the page once the server answers. The solver gets ready meanwhile."""
    prepare_kernels()
    while not _is_serving(port):
        time.sleep(0.1)
    url = f"http://{HOST}:{port}"
    print(f"Depotwise is running at {url} (press Ctrl-C to stop it)", flush=True)
    if browser:
        webbrowser.open(url)


def _is_serving(port: int) -> bool:
    # Unlike urllib, http.client never goes through a proxy.
    connection = http.client.HTTPConnection(HOST, port, timeout=2)
    try:
        connection.request("GET", "/_stcore/health")
        return connection.getresponse().status == http.client.OK
    except (OSError, http.client.HTTPException):
        return False
    finally:
        connection.close()
