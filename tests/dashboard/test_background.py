"""The picker of the map background. No browser runs here, so no address is ever contacted."""

import pytest
from streamlit.testing.v1 import AppTest

from depotwise.storage import preferences

DEFAULT, OTHER = (f"http://127.0.0.1/{name}/{{z}}/{{x}}/{{y}}.png" for name in ("default", "other"))


@pytest.fixture(autouse=True)
def file(tmp_path, monkeypatch):
    monkeypatch.setenv("DEPOTWISE_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("DEPOTWISE_TILES", DEFAULT)
    return tmp_path / "data" / "preferences.json"


def page():
    from types import SimpleNamespace

    import streamlit as st

    from depotwise_dashboard.shell import background

    background.choose(st.session_state.setdefault("workspace", SimpleNamespace(tiles=None)))


def tab(tiles=None):
    """A new tab, whose workspace is then given this choice, as by a scenario."""
    app = AppTest.from_function(page, default_timeout=60).run()
    app.session_state["workspace"].tiles = tiles
    assert not app.run().exception
    return app


def shown(app):
    assert app.selectbox[0].value == app.session_state["tiles"]
    return app.session_state["tiles"]


def notices(app):
    return " ".join(each.proto.body for each in app.sidebar.get("html"))


def test_the_picker_follows_the_workspace_and_leaves_it_unchosen():
    assert shown(app := tab()) == DEFAULT and app.session_state["workspace"].tiles is None
    assert [shown(tab(name)) for name in ("OpenTopoMap", "none")] == ["OpenTopoMap", "none"]
    assert shown(tab()) == DEFAULT and not notices(app)


def test_a_no_holds_for_every_tab_and_scenario_until_tiles_are_chosen(file):
    first, second = tab(), tab("OpenTopoMap")
    first.button("refuse_tiles").click().run()
    assert [shown(app) for app in (first, second.run(), tab(), tab(DEFAULT))] == [
        "none"
    ] * 4 and file.exists()
    second.selectbox[0].set_value(DEFAULT).run()
    assert shown(second) == shown(tab()) == DEFAULT


def test_a_scenarios_own_server_waits_for_a_yes():
    app = tab(OTHER)
    assert shown(app) == "none" and "127.0.0.1" in notices(app)
    app.sidebar.button[0].click().run()
    assert shown(app) == shown(tab(OTHER)) == OTHER and not notices(app)
    assert shown(tab("Atlantis")) == "none"


@pytest.mark.parametrize("content", [b"", b"\xff{", b"[]", b'{"no_tiles": "yes"}'])
def test_damaged_preferences_cost_a_notice_and_never_a_no(file, content):
    file.parent.mkdir()
    file.write_bytes(content)
    app = tab()
    assert shown(app) == "none" and "cannot be read" in notices(app)
    app.selectbox[0].set_value(DEFAULT).run()
    assert shown(tab()) == DEFAULT and not notices(app)


def test_a_no_that_cannot_be_written_holds_while_the_program_runs(file, monkeypatch):
    monkeypatch.setattr(preferences, "_unsaved", {})
    file.parent.write_text("A file lies where the folder should be.")
    app = tab().button("refuse_tiles").click().run()
    assert "Cannot write" in notices(app) and shown(app) == shown(tab()) == "none"
