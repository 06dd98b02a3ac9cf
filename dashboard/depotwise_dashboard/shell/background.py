"""The choice of a map background."""

import streamlit as st

from depotwise.errors import InputError
from depotwise.outputs.maps.tiles import TILE_CHOICES, default_tiles, tile_source
from depotwise_dashboard import widgets
from depotwise_dashboard.workspace import Workspace


def choose(workspace: Workspace) -> None:
    usual = default_tiles() or "none"
    choice = st.selectbox(
        "Map background",
        list(dict.fromkeys([usual, *TILE_CHOICES])),
        format_func=lambda name: "None (works offline)" if name == "none" else name,
        accept_new_options=True,
        help="A background comes from the internet, so its server sees which area you look at. "
        "You can also type the address of your own tile server.",
    )
    try:
        tile_source(choice)
    except InputError as refusal:
        widgets.error(refusal)
        choice = "none"
    st.session_state["tiles"] = workspace.tiles = choice
