"""The trials of a plan, which fill in on the page, with progress, time left and a Stop.

They run in the shared pool, and no script waits for them. Meanwhile the browser asks now and then for the fragment that
shows them, but never during a drag.
"""

import itertools
import time
import zlib
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.experiments.runners import PoolJob
from wli.ui import address, solving, state
from wli.ui.board.component import mount
from wli.ui.text import duration

REDRAW_SECONDS = 2.0
POLL_MILLISECONDS = 200
BATCH = 2
"""The trials in one task. They are few, so that Stop and other visitors never wait long."""
MOST_KEPT = 5000
"""Pairs of a method and a cell that a visitor keeps of earlier plans."""
_polls = itertools.count()


@dataclass
class _Job:
    plan: Plan
    pool: PoolJob | None = None
    pace: list[tuple[float, int]] = field(default_factory=list)
    """The time and the count of solves when the first result came, and when the latest did."""
    trouble: str = ""

    def cancel(self) -> None:
        if self.pool is not None:
            self.pool.cancel()
        self.pool, self.pace = None, []


def _jobs() -> dict[str, _Job]:
    return st.session_state.setdefault("jobs", {})


def drop(*names: str) -> None:
    """End these jobs, or all of the visitor's. What they have done is kept."""
    for name in names or list(_jobs()):
        if job := _jobs().pop(name, None):
            job.cancel()


def _kept_results(plan: Plan) -> Results:
    """The visitor's results from all plans, so that a return to earlier settings solves nothing again."""
    results = st.session_state.setdefault("scan_results", Results())
    if len(results) > MOST_KEPT + len(plan.pairs):
        st.session_state["scan_results"] = results = results.renamed({pair: pair for pair in plan.pairs})
    return results


class Live:
    """A visitor's running job. It is dropped when a job of the same name is started with another plan.

    It runs if it `runs_unasked`, or once its button has been pressed for this very plan. That press is in the link.
    """

    def __init__(self, name: str, plan: Plan, *, runs_unasked: bool = False) -> None:
        if name in _jobs() and _jobs()[name].plan != plan:
            drop(name)
        self.plan, self.results, self.is_new = plan, _kept_results(plan), name not in _jobs()
        self.runs_unasked, self._setting, self._job = runs_unasked, f"run-{name}", _jobs().setdefault(name, _Job(plan))
        self.collect()
        self._drawn = time.monotonic(), self.done, self.is_running

    @property
    def _checksum(self) -> int:
        return zlib.crc32(repr(self.plan).encode())

    @property
    def is_running(self) -> bool:
        asked = state.view_value(self._setting, -1, 2**32, -1)
        is_wanted = self.runs_unasked or (asked >= 0 and asked == self._checksum)
        return is_wanted and not (self.is_finished or self._job.trouble or solving.is_stopped())

    @property
    def is_finished(self) -> bool:
        return self.done >= self.plan.solves

    def collect(self) -> None:
        job = self._job
        try:
            arrivals = job.pool.collect() if job.pool else []
        except BrokenExecutor:
            arrivals, job.trouble = [], "A worker process died, so the run stopped. What was done is kept."
        for finished in arrivals:
            self.results.add(*finished)
        self.done = self.plan.done(self.results)
        if arrivals:
            job.pace[1:] = [(time.monotonic(), self.done)]

    def feed(self) -> None:
        """Have the pool work on what is missing, or stop it."""
        if not self.is_running:
            self._job.cancel()
        elif self._job.pool is None or self._job.pool.is_finished:
            self._job.pool = PoolJob(list(self.plan.tasks(self.results, BATCH)))

    def _start(self) -> None:
        self._job.trouble = ""
        state.set_view({self._setting: self._checksum})

    def _stop(self) -> None:
        """What the visitor asked for is called off. Anything else would only begin again, so all solving stops."""
        self._job.cancel()
        state.set_view({self._setting: None})
        if self.runs_unasked:
            solving.stop()

    def button(self, label: str, *, help: str, **options: Any) -> None:
        if self.is_running:
            stop: dict[str, Any] = {"icon": ":material/stop:", "type": "primary", "help": "What is done is kept."}
            st.button("Stop", on_click=self._stop, **options | stop)
        else:
            is_idle = self.is_finished or solving.is_stopped()
            st.button(label, on_click=self._start, icon=":material/play_arrow:", disabled=is_idle, help=help, **options)

    def progress(self) -> None:
        total, left = self.plan.solves, ""
        if len(self._job.pace) == 2:
            (began, first), (now, latest) = self._job.pace
            left = f", about {duration(max(1, (total - latest) * (now - began) / (latest - first or 1)))} left"
        if self.is_running:
            st.progress(self.done / total, f"{self.done:,} of {total:,} solves{left}")
        elif self._job.trouble:
            st.warning(self._job.trouble)

    @property
    def is_due(self) -> bool:
        """Whether there are results that the page has not drawn yet."""
        drawn_at, done, was_running = self._drawn
        return was_running != self.is_running or (self.done > done and time.monotonic() > drawn_at + REDRAW_SECONDS)


def poll(name: str, is_running: bool) -> None:
    """While `is_running`, have the browser run the enclosing fragment again."""
    address.rerun_if_stale()  # A click can leave in one request with a poll, and Streamlit then runs only the fragment.
    mount("poll", f"channel-poll-{name}", {"after": POLL_MILLISECONDS, "run": is_running and next(_polls) + 1}, "tick")


@st.fragment
def watch(*jobs: Live) -> None:
    """Show progress here, and run the whole page again from time to time, to draw what has come."""
    for job in jobs:
        job.collect()
        job.feed()
        job.progress()
    if any(job.is_due for job in jobs):
        st.rerun()
    poll("watch", any(job.is_running for job in jobs))
