"""A real server on loopback and a real Chromium. Without Chromium these tests skip; in CI they fail."""

import os

import pytest

from benchmarks.harness import find_chromium, launch_chromium, serve, settle

V8_FLAGS = (
    # A large heap from the start saves a fifth of the work of opening a page.
    "--min-semi-space-size=64",
    "--initial-old-space-size=512",
    # Tests end before optimised code pays.
    "--no-turbofan",
    "--no-maglev",
    # Most of Plotly's functions are never called, so none is compiled ahead, and none is compiled twice.
    "--max-lazy",
    "--no-flush-bytecode",
    # Playwright asks for stack traces, for which V8 would parse all of Plotly three more times on every page.
    "--no-enable-lazy-source-positions",
)


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        reason = "Chromium is not on PATH (or named by WLI_CHROMIUM)"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    with launch_chromium(f"--js-flags={' '.join(V8_FLAGS)}") as chromium:
        yield chromium


@pytest.fixture(scope="session")
def server(browser):
    with serve() as running:
        yield running.url


@pytest.fixture(scope="session")
def spare_tabs():
    """Tabs without and with a touch screen. A tab that has run the dashboard's scripts opens it a third quicker."""
    return {False: [], True: []}


def _forget_the_visit(page, server):
    page.mouse.up()
    page.mouse.move(0, 0)
    page.goto(f"{server}/_stcore/health")
    page.evaluate("localStorage.clear(); sessionStorage.clear()")
    page.context.clear_cookies()
    page.context.new_cdp_session(page).send("Page.resetNavigationHistory")


@pytest.fixture
def visit(browser, server, spare_tabs):
    """Open a path, or a whole address, as a new visitor, and wait until the page has been drawn."""
    opened, requested, errors = [], [], []
    listeners = {"request": lambda request: requested.append(request.url), "pageerror": lambda e: errors.append(e)}

    def open_page(path="", width=1366, height=768, has_touch=False):
        spare = spare_tabs[has_touch]
        page = spare.pop() if spare else browser.new_page(has_touch=has_touch)
        opened.append((page, spare))
        page.set_viewport_size({"width": width, "height": height})
        page.set_default_timeout(60_000)
        for event, listener in listeners.items():
            page.on(event, listener)
        page.goto(path if path.startswith("http") else f"{server}/{path}")
        settle(page)
        return page

    yield open_page
    for page, spare in reversed(opened):
        if not page.is_closed():
            for event, listener in listeners.items():
                page.remove_listener(event, listener)
            _forget_the_visit(page, server)
            spare.append(page)
    assert errors == []
    assert [url for url in requested if url.startswith("http") and not url.startswith("http://127.0.0.1")] == []
