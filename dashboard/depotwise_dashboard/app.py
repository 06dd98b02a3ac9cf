"""The script that Streamlit runs on every interaction."""

from depotwise_dashboard.shell.page import render

render()
