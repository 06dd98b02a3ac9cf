"""The choice of a map background. A no holds for all work on this machine, until another is chosen."""

import streamlit as st

from depotwise.errors import InputError
from depotwise.outputs.maps.tiles import NO_TILES, TILE_CHOICES, default_tiles, tile_source
from depotwise.storage.preferences import Preferences, read_preferences, write_preferences
from depotwise_dashboard import widgets
from depotwise_dashboard.workspace import Workspace

_HELP = (
    "Tiles come from the internet, so their server sees which area you look at. Where it cannot be reached, "
    "the offline map shows. You can also type the address of your own tile server. MapTiler, Mapbox, Stadia "
    "and Thunderforest need an account: type their address with your key in it."
)


def choose(workspace: Workspace) -> None:
    preferences, trouble = read_preferences()
    offered = list(dict.fromkeys([default_tiles(), *TILE_CHOICES, *preferences.tile_servers]))
    wanted = NO_TILES if preferences.no_tiles else workspace.tiles or default_tiles()
    # A scenario may come from someone else, and name any address.
    shown = wanted if wanted in offered else NO_TILES
    if st.session_state.get("background") != shown:
        st.session_state["background"] = shown
    st.selectbox(
        "Map background",
        offered,
        format_func=lambda name: TILE_CHOICES.get(name, name),
        accept_new_options=True,
        help=_HELP,
        key="background",
        on_change=lambda: _take(workspace, st.session_state["background"]),
    )
    refusal = st.session_state.pop("background_refused", "") or _fault(shown)
    st.session_state["tiles"] = NO_TILES if _fault(shown) else shown
    if refusal:
        widgets.error(refusal)
    # The notice on the map presses this, since only the browser knows whether tiles arrive.
    st.html("<style>.st-key-refuse_tiles { display: none }</style>")
    st.button("Turn street tiles off", "refuse_tiles", on_click=_take, args=(workspace, NO_TILES))
    with st.sidebar:
        if trouble:
            widgets.warning(trouble)
        if wanted != shown and not _fault(wanted) and (source := tile_source(wanted, live=True)):
            widgets.info(f"This work names map tiles from {source['host']}. Nothing was asked of it.")
            st.button("Use those tiles", on_click=_take, args=(workspace, wanted))


def _take(workspace: Workspace, choice: str | None) -> None:
    """The planner's own choice."""
    choice = (choice or NO_TILES).strip()
    if fault := _fault(choice):
        st.session_state["background_refused"] = fault
        return
    refused = tile_source(choice) is None
    workspace.tiles = NO_TILES if refused else choice
    servers = [*read_preferences()[0].tile_servers, workspace.tiles]
    own = dict.fromkeys(server for server in servers if server not in TILE_CHOICES)
    write_preferences(Preferences(refused, tuple(own)))


def _fault(tiles: str) -> str:
    try:
        tile_source(tiles)
    except InputError as error:
        return str(error)
    return ""
