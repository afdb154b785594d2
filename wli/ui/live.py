"""Long work that fills in on the page, with progress, time left and a Stop.

The work runs in the shared pool, and no script waits for it. While it lasts, the browser asks now and then for the
fragment that shows it, but only when the hand is at rest.
"""

import itertools
import time
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from wli.experiments.plan import Schedule
from wli.experiments.results import Results
from wli.experiments.runners import PoolJob
from wli.ui.board.component import mount
from wli.ui.text import duration

REDRAW_SECONDS = 2.0
POLL_MILLISECONDS = 200
BATCH = 2
"""The trials in one task. They are few, so that Stop and other visitors never wait long."""
MOST_KEPT = 5000
"""Pairs of a method and a setting that a visitor keeps of earlier scans."""
_polls = itertools.count()


@dataclass
class _Job:
    plan: Schedule
    is_wanted: bool
    pool: PoolJob | None = None
    pace: list[tuple[float, int]] = field(default_factory=list)
    """The time and the count of solves when the first result came, and when the latest did."""
    trouble: str = ""

    def stop(self) -> None:
        if self.pool is not None:
            self.pool.cancel()
        self.is_wanted, self.pool, self.pace = False, None, []


def _jobs() -> dict[str, _Job]:
    return st.session_state.setdefault("jobs", {})


def drop(*names: str) -> None:
    """End these jobs, or all of the visitor's. What they have done is kept."""
    for name in names or list(_jobs()):
        if job := _jobs().pop(name, None):
            job.stop()


def kept_results(plan: Schedule) -> Results:
    """The visitor's results from all scans and repeats, so that a return to earlier settings solves nothing again."""
    results = st.session_state.setdefault("scan_results", Results())
    if len(results) > MOST_KEPT + len(plan.pairs):
        st.session_state["scan_results"] = results = results.renamed({pair: pair for pair in plan.pairs})
    return results


class Live:
    """A visitor's running job. It is dropped when a job of the same name is started with another plan."""

    def __init__(self, name: str, plan: Schedule, results: Results, *, runs_unasked: bool = False) -> None:
        if name in _jobs() and _jobs()[name].plan != plan:
            drop(name)
        self.plan, self.results, self.is_new = plan, results, name not in _jobs()
        self._job = _jobs().setdefault(name, _Job(plan, runs_unasked))
        self.collect()
        self._drawn = time.monotonic(), self.done, self.is_running

    @property
    def is_running(self) -> bool:
        return self._job.is_wanted and self.done < self.plan.solves

    @property
    def is_finished(self) -> bool:
        return self.done >= self.plan.solves

    def collect(self) -> None:
        job = self._job
        try:
            arrivals = job.pool.collect() if job.pool else []
        except BrokenExecutor:
            job.stop()
            arrivals, job.trouble = [], "A worker process died, so the run stopped. What was done is kept."
        for finished in arrivals:
            self.results.add(*finished)
        self.done = self.plan.done(self.results)
        if arrivals:
            job.pace[1:] = [(time.monotonic(), self.done)]

    def feed(self) -> None:
        """Have the pool work on what is missing."""
        if self.is_running and (self._job.pool is None or self._job.pool.is_finished):
            self._job.pool = PoolJob(list(self.plan.tasks(self.results, BATCH)))

    def start(self) -> None:
        self._job.is_wanted, self._job.trouble = True, ""

    def button(self, label: str, *, help: str, **options: Any) -> None:
        if self.is_running:
            stop: dict[str, Any] = {"icon": ":material/stop:", "type": "primary", "help": "What is done is kept."}
            st.button("Stop", on_click=self._job.stop, **options | stop)
        else:
            options |= {"icon": ":material/play_arrow:", "disabled": self.is_finished, "help": help}
            st.button(label, on_click=self.start, **options)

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
        """Whether there is news that the page has not drawn yet."""
        drawn_at, done, was_running = self._drawn
        return was_running != self.is_running or (self.done > done and time.monotonic() > drawn_at + REDRAW_SECONDS)


def poll(name: str, is_running: bool) -> None:
    """While `is_running`, have the browser run the enclosing fragment again."""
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
