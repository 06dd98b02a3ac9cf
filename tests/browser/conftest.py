import os
import warnings

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import find_chromium, offline_page, running_dashboard

# The first solve on a machine compiles the search.
expect.set_options(timeout=60_000)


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
        chromium = playwright.chromium.launch(executable_path=chromium_path)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """An offline page. A script error on it fails the test."""
    with offline_page(browser) as offline:
        offline.set_default_timeout(60_000)
        yield offline
        assert offline.script_errors == []


@pytest.fixture(scope="session")
def dashboard_url(chromium_path, tmp_path_factory):
    with running_dashboard(tmp_path_factory.mktemp("dashboard") / "server.log") as url:
        yield url
