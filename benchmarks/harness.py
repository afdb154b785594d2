"""A dashboard on loopback and a headless Chromium, for the browser tests and the page benchmarks."""

import base64
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

CHECKOUT = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
RELEASE = "f5a9336"
"""The release that the pages are compared with."""
QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
]
PENDING = """() => {
  const all = selector => [...document.querySelectorAll(selector)];
  const raised = document.querySelector('[data-testid="stException"]');
  if (raised) throw new Error(raised.textContent);
  const isShown = component => component.closest('[class*="st-key-channel-"], [class*="st-key-hand-"]')
    || component.querySelector('[class^="wli-"]');
  const pending = {
    'the script': all('[data-testid="stApp"]')[0]?.dataset.testScriptState !== 'notRunning',
    'the navigation': !all('.st-key-navigation a').length,
    'an element': all('[data-testid="stSkeleton"], [data-stale="true"]').length,
    'the answer to a gesture': all('.wli-waiting').length,
    'a component': !all('[data-testid="stBidiComponentRegular"]').every(isShown),
    'a chart': all('[aria-busy="true"]').length || all('.wli-chart').some(chart => !chart.querySelector('.main-svg')),
  };
  return Object.keys(pending).filter(name => pending[name]);
}"""
SETTLED = f"() => !({PENDING})().length"


class Server(NamedTuple):
    url: str
    pid: int


def find_chromium() -> str | None:
    names = (os.environ.get("WLI_CHROMIUM", "chromium-headless-shell"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def launch_chromium(*flags: str) -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=[*QUIET_FLAGS, *flags])
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def serve(
    command: Sequence[str] = ("-m", "wli", "--no-browser", "--port"), checkout: str = CHECKOUT
) -> Iterator[Server]:
    """Run Python with `command` and a free port, from an empty folder."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    environment = os.environ | {"PYTHONPATH": checkout}
    with tempfile.TemporaryDirectory() as folder:
        process = subprocess.Popen(
            [sys.executable, *command, str(port)], cwd=folder, env=environment, stdout=subprocess.DEVNULL
        )
        try:
            for _ in range(2400):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                if process.poll() is not None:
                    raise RuntimeError("The dashboard exited before it listened.")
                time.sleep(0.025)
            yield Server(f"http://127.0.0.1:{port}", process.pid)
        finally:
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def release(commit: str) -> Iterator[str]:
    """A folder with the project as it was at that commit."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit], cwd=CHECKOUT, check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield folder


def links_of(folder: str) -> Callable[..., str]:
    """Gives queries for that release's opening scenario with another seed, which later releases open too."""
    script = "from wli.scenario import codec, presets; print(codec.to_json(presets.DEFAULT))"
    text = subprocess.run([sys.executable, "-c", script], cwd=folder, check=True, capture_output=True).stdout

    def query(seed: int, **scan: Any) -> str:
        document = json.loads(text)
        document["scenario"]["trial"]["seed"] = seed
        document["scenario"]["scan"] |= scan
        return "s=" + base64.urlsafe_b64encode(zlib.compress(json.dumps(document).encode())).decode().rstrip("=")

    return query


def settle(page: Any) -> None:
    """Wait until the script has run and every chart is drawn, twice in a row. An exception on the page is raised."""
    from playwright.sync_api import TimeoutError as TimedOut

    for _ in range(2):
        page.wait_for_timeout(250)
        try:
            page.wait_for_function(SETTLED, polling=50)
        except TimedOut as error:
            error.add_note(f"The page still waits for: {page.evaluate(PENDING)}")
            raise


def along(box: dict[str, float], share: float) -> tuple[float, float]:
    return box["x"] + share * box["width"], box["y"] + box["height"] / 2


def finish(page: Any) -> None:
    """Wait until no long work is left either."""
    for _ in range(2):
        settle(page)
        page.wait_for_function("!document.querySelector('.wli-polling')")
