"""A real server on loopback and a real Chromium. Without Chromium these tests skip; in CI they fail."""

import os

import pytest

from benchmarks.harness import find_chromium, launch_chromium, serve, settle


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        reason = "Chromium is not on PATH (or named by WLI_CHROMIUM)"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    # A large heap from the start saves a fifth of the work of opening a page.
    with launch_chromium("--js-flags=--min-semi-space-size=64 --initial-old-space-size=512") as chromium:
        yield chromium


@pytest.fixture(scope="session")
def server(browser):
    with serve() as running:
        yield running.url


@pytest.fixture
def visit(browser, server):
    """Open a path, or a whole address, as a new visitor, and wait until the page has been drawn."""
    contexts, outside, errors = [], [], []

    def open_page(path="", width=1366, height=768, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": height}, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.on("request", lambda request: outside.append(request.url))
        page.on("pageerror", errors.append)
        page.goto(path if path.startswith("http") else f"{server}/{path}")
        settle(page)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []
    assert [url for url in outside if url.startswith("http") and not url.startswith("http://127.0.0.1")] == []
