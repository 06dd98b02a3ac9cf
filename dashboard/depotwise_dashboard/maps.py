"""A map on the page."""

from functools import lru_cache

import folium
import streamlit as st
from streamlit import runtime
from streamlit_folium import st_folium

from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.outputs.maps import plan_map
from depotwise.outputs.maps.clicks import Click, read_click, st_folium_arguments

MAP_HEIGHT = 490


def tiles() -> str | None:
    """The background that this tab chose, for the `tiles` of every map."""
    return st.session_state.get("tiles")


def show_map(map: folium.Map, key: str, *, height: int = MAP_HEIGHT, clickable: bool = False) -> Click | None:
    """Draw a map, in place if the key was drawn before. Gives the latest click on a clickable one."""
    arguments = st_folium_arguments(map, clickable=clickable, url_of=_served)
    with st.container(key=f"map_{key}"):
        return read_click(st_folium(**arguments, key=key, height=height, use_container_width=True))


def _served(script: str) -> str:
    """An address on this server, so that a redrawn map does not carry half a megabyte that is unchanged."""
    # Streamlit keeps one file for each place on the page.
    place = f"map script {hash(script)}"
    return runtime.get_instance().media_file_mgr.add(script.encode(), "text/javascript", place)


def show_plan(problem: Problem, plan: Plan | None, key: str, *, height: int = MAP_HEIGHT) -> None:
    show_map(_plan_map(problem, plan, tiles=tiles()), key, height=height)


# Most runs of the page show the same plans as the last, or as the last but one.
_plan_map = lru_cache(8)(plan_map)
