"""The least Streamlit page that shows a map as the dashboard does."""

import streamlit as st
from streamlit_folium import st_folium

from depotwise.outputs.maps import plan_map
from depotwise.outputs.maps.clicks import read_click, st_folium_arguments
from tests.browser.harness import AWKWARD_NAMES
from tests.outputs.samples import across_the_date_line, renamed, results

made = results(renamed(across_the_date_line(), AWKWARD_NAMES))
plan = made.today.plan if st.button("Other plan") else made.plan
if st.button("Other key"):
    st.session_state.key = "second"
arguments = st_folium_arguments(plan_map(plan.problem, plan), clickable=True)
key = st.session_state.get("key", "first")
if click := read_click(st_folium(**arguments, key=key, height=450, use_container_width=True)):
    st.session_state.clicks = {**st.session_state.get("clicks", {}), click.serial: click}
    st.text(f"Click {len(st.session_state.clicks)}: {click.site} at {click.x:.3f}, {click.y:.3f}")
st.text(f"Key {key}")
