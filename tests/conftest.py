"""Settings for every test."""

import os
import sys

import pytest
from hypothesis import HealthCheck, settings

# The same examples on every run, and no clock: a busy machine or a first compile is no failure.
settings.register_profile(
    "depotwise", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("depotwise")


@pytest.fixture(scope="session", autouse=True)
def _files_outside_the_home_folder(tmp_path_factory):
    os.environ["DEPOTWISE_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["DEPOTWISE_DATA"] = str(tmp_path_factory.mktemp("data"))


@pytest.fixture(autouse=True)
def _own_main_module(monkeypatch):
    """Streamlit's AppTest leaves its script as `__main__`, which later child processes would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
