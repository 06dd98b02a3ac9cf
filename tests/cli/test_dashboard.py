import socket

import pytest
from streamlit import net_util
from streamlit.web import cli as streamlit_cli

from depotwise.inputs.files.source import MAX_MATRIX_MB
from depotwise_dashboard import launch


@pytest.fixture
def started(monkeypatch):
    """What Streamlit would be run with. The browser tests run the real server."""
    arguments = []
    monkeypatch.setattr(streamlit_cli, "main", lambda given, **_: arguments.extend(given))
    monkeypatch.setattr(launch, "_announce", lambda port, browser: None)
    monkeypatch.setattr(net_util, "get_external_ip", lambda: "looked up")
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: "looked up")
    return arguments


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server.getsockname()[1]


def test_plain_depotwise_serves_this_machine_only_and_sends_nothing(depotwise, started):
    assert depotwise("").code == 0
    assert set(started) >= {
        "--server.address=127.0.0.1",
        "--browser.gatherUsageStats=False",
        "--server.showEmailPrompt=False",
        f"--server.maxUploadSize={MAX_MATRIX_MB}",
    }
    assert net_util.get_external_ip() is net_util.get_internal_ip() is None


@pytest.mark.parametrize("line", ["--port {}", "dashboard --port {} --no-browser", "--port {} dashboard"])
def test_a_busy_port_gets_a_clear_message(depotwise, started, busy_port, line):
    run = depotwise(line.format(busy_port))
    assert (run.code, started) == (2, [])
    assert f"Port {busy_port} is in use" in run.err


def test_without_a_port_a_busy_one_is_passed_over(monkeypatch, busy_port):
    monkeypatch.setattr(launch, "USUAL_PORTS", range(busy_port, busy_port + 20))
    assert launch.choose_port(None) > busy_port
