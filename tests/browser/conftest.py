import os
import warnings
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from depotwise.solvers.search.driver import load_kernels
from tests.browser.harness import find_chromium, launch, offline_page, running_dashboard

PATIENCE_MS = 45_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker runs them all, with one browser and one server."""
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.xdist_group("browser"))


@pytest.fixture(scope="session")
def chromium_path():
    if path := find_chromium():
        return path
    notice = "BROWSER TESTS DID NOT RUN: no Chromium. Put it on PATH, or set DEPOTWISE_CHROMIUM to it."
    if os.environ.get("CI"):
        pytest.fail(notice)
    warnings.warn(notice, stacklevel=1)
    return pytest.skip(notice)


# Playwright keeps an event loop running on this thread, which must end before other tests need one.
@pytest.fixture(scope="package")
def browser(chromium_path):
    with sync_playwright() as playwright:
        chromium = launch(playwright, chromium_path)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """An offline page. A script error on it fails the test."""
    with offline_page(browser) as offline:
        offline.set_default_timeout(PATIENCE_MS)
        yield offline
        assert offline.script_errors == []


@pytest.fixture(scope="session")
def dashboard_url(chromium_path, tmp_path_factory):
    for extended in (False, True):  # So that no test waits for a compile.
        load_kernels(extended)
    with running_dashboard(tmp_path_factory.mktemp("dashboard") / "server.log") as url:
        yield url
