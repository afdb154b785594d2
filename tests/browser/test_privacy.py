"""On a real server: a visitor's record is never on disk, and is gone after their visit."""

import time

import numpy as np

from benchmarks.harness import serve, settle
from tests.browser.test_your_data import upload

# The dashboard, with a thread that answers the test: what does this process hold, and has it written to a file?
WATCHED = """
import gc, os, pathlib, sys, threading, time
from wli.cli import main

folder, spooled = pathlib.Path(os.environ["WATCH"]), []

def audit(event, details):
    # An unnamed temporary file shows in no folder, but it is opened for writing like any other.
    if event == "open" and isinstance(details[0], str) and details[2] & (os.O_WRONLY | os.O_RDWR):
        if not details[0].startswith((str(folder / "answer"), "/dev/")) and (folder / "watching").exists():
            spooled.append("disk")

sys.dont_write_bytecode = True
sys.addaudithook(audit)

def is_a_visitors(thing):
    # The page opens on an example that all visitors share.
    if type(thing).__name__ in ("Document", "Series", "Analysis"):
        return getattr(getattr(thing, "series", None), "name", None) != "co2.csv" != getattr(thing, "name", None)
    return str(type(thing).__module__).startswith("wli")

def answer():
    while not time.sleep(0.1):
        if (folder / "question").exists():
            held = {type(thing).__name__ for thing in gc.get_objects() if is_a_visitors(thing)}
            held |= {"upload" for thing in gc.get_objects() if type(thing).__name__ == "UploadedFileRec"}
            (folder / "answer").write_text(" ".join([*held, *spooled]))
            (folder / "question").unlink()

threading.Thread(target=answer, daemon=True).start()
main(sys.argv[1:])
"""
PRIVATE = {"OwnRecord", "Document", "Series", "Analysis", "Experiment", "Outcome", "upload"}


def test_a_record_sent_to_the_workbench_ends_with_its_visit(visit, tmp_path, monkeypatch):
    def held():
        (tmp_path / "question").touch()
        while (tmp_path / "question").exists():
            time.sleep(0.1)
        return set((tmp_path / "answer").read_text().split())

    monkeypatch.setenv("WATCH", str(tmp_path))
    monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "1")
    rows = "".join(f"{value:.4f}\n" for value in np.cos(0.7 * np.arange(24)))
    with serve(("-c", WATCHED, "--no-browser", "--port")) as server:
        page = visit(f"{server.url}/Your_data")
        (tmp_path / "watching").touch()
        upload(page, "mine.csv", (("#" * 999 + "\n") * 1500 + rows).encode())
        page.get_by_role("button", name="Open in the workbench").first.click()
        page.get_by_text("The record at ").wait_for()
        settle(page)
        assert held() & (PRIVATE | {"disk"}) == PRIVATE - {"upload"}
        page.close()
        deadline = time.monotonic() + 30
        while (left := held() & PRIVATE) and time.monotonic() < deadline:
            time.sleep(1)
        assert left == set()
