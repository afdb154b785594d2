"""The recipe of docs/hosting.md, run as it stands but for its ports and its certificate. It needs nginx and openssl."""

import re
import shlex
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from urllib.parse import urlparse

import numpy as np
import pytest

from benchmarks.harness import along, serve, settle
from tests.browser.charts import SMALL, SMALL_LINK, Mouse, linked, press, shared_link
from tests.browser.test_your_data import download, upload
from wli.scenario.codec import MAX_LINK_CHARACTERS

AROUND_THE_RECIPE = """
daemon off; master_process off; pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    include wli.conf;
}
"""
SELF_SIGNED = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out certificate.pem"


@contextmanager
def nginx(recipe, upstream, folder):
    """Run the recipe on a free port, and give that port."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    ours = {"listen 443": f"listen 127.0.0.1:{port}", "http://127.0.0.1:8501": upstream, "/etc/ssl/wli": str(folder)}
    for theirs, own in ours.items():
        assert theirs in recipe
        recipe = recipe.replace(theirs, own)
    (folder / "wli.conf").write_text(recipe)
    (folder / "nginx.conf").write_text(AROUND_THE_RECIPE)
    subprocess.run(SELF_SIGNED.split(), cwd=folder, check=True, capture_output=True)
    with subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            while not (folder / "nginx.pid").exists():  # It is written once nginx listens.
                assert process.poll() is None
                time.sleep(0.02)
            yield port
        finally:
            process.terminate()


def arrived(page, name):
    page.locator("h1", has_text=f"{name} · ").wait_for()
    settle(page)
    return urlparse(page.url).path


@pytest.mark.slow
@pytest.mark.skipif(not all(map(shutil.which, ("nginx", "openssl"))), reason="nginx or openssl is not on PATH")
def test_the_recipe_for_nginx_serves_a_whole_visit_under_its_path(browser, root, tmp_path):
    text = (root / "docs/hosting.md").read_text(encoding="utf-8")
    command = shlex.split(re.search(r"^(wli --base-path .* --port) 8501$", text, re.MULTILINE)[1])
    recipe, requested = re.search(r"```nginx\n(.*?)```", text, re.DOTALL)[1], []
    with (
        serve(("-m", *command)) as server,
        nginx(recipe, server.url, tmp_path) as port,
        browser.new_context(ignore_https_errors=True, viewport={"width": 1366, "height": 768}) as context,
    ):
        home, page = f"https://127.0.0.1:{port}/wli", context.new_page()
        page.set_default_timeout(60_000)
        page.on("request", lambda request: requested.append(request.url))
        page.on("websocket", lambda socket: requested.append(socket.url.replace("wss", "https", 1)))

        # The longest link, on a cold server, and through the redirect that takes the last slash away.
        assert page.goto(f"{home}/Weights/{SMALL_LINK}&padding={'x' * MAX_LINK_CHARACTERS}").status == 200
        assert (arrived(page, "Weights"), linked(page)) == ("/wli/Weights", SMALL)
        page.get_by_role("link", name="Workbench").click()
        assert arrived(page, "Workbench") == "/wli/"
        page.go_back()
        assert arrived(page, "Weights") == "/wli/Weights"

        page.goto(home + SMALL_LINK)
        assert arrived(page, "Workbench") == "/wli/"
        hand, slider = Mouse(page), page.get_by_role("slider", name="Samples kept M")
        slider.scroll_into_view_if_needed()
        hand.press(along(slider.bounding_box(), 0.64))
        hand.move(along(slider.bounding_box(), 0.2))
        hand.lift()
        settle(page)
        assert (dragged := linked(page)).trial.sampling.kept < SMALL.trial.sampling.kept
        page.goto(shared_link(page))
        assert (arrived(page, "Workbench"), linked(page)) == ("/wli/", dragged)

        page.get_by_role("link", name="Your data").click()
        arrived(page, "Your data")
        values = np.where(np.arange(24) % 5 == 3, np.nan, np.cos(0.7 * np.arange(24)))
        # The comments take the file past the megabyte that nginx allows by default.
        upload(page, "gauge.csv", (f"# {'x' * 1000}\n" * 2000 + "level\n" + "\n".join(map(str, values))).encode())
        filled = np.loadtxt(download(page, "Filled record (CSV)", tmp_path), delimiter=",", skiprows=1, usecols=1)
        assert filled == pytest.approx(np.cos(0.7 * np.arange(24)), abs=1e-6)
        press(page, "Open in the workbench")
        assert arrived(page, "Workbench") == "/wli/"
    assert [url for url in requested if url.startswith("http") and not re.match(f"{home}[/?]", url)] == []
