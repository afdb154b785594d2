"""Long work that fills in on the page, with progress, time left and a Stop.

The work runs in the shared pool. The page waits on it briefly and then runs again, so it is drawn in
one way only, and a visitor who leaves stops asking for more.
"""

import time
from collections.abc import Callable, Hashable, Iterable
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass
from typing import Any

import streamlit as st

from wli.experiments.engine import run_task
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.experiments.runners import PoolJob
from wli.ui import state
from wli.ui.text import duration

REDRAW_SECONDS = 2.0
HEARTBEAT_SECONDS = 0.25
BATCH = 2
"""Trials in a task: few, so that Stop and other visitors never wait long."""


@dataclass
class _Job:
    name: str
    work: Hashable
    pool: PoolJob
    done: int
    seconds: float = 0.0
    timed: int = 0


def _stop() -> None:
    if job := st.session_state.pop("job", None):
        job.pool.cancel()


@dataclass
class Live:
    """A visitor has one job at a time. It ends when its `name` comes to stand for other `work`."""

    name: str
    work: Hashable
    function: Callable[[Any], Any]
    arguments: Callable[[], Iterable[Any]]
    record: Callable[[Any], int]
    """Stores one result, and says how many units of `total` it was."""
    done: int
    total: int

    @property
    def _job(self) -> _Job | None:
        job = st.session_state.get("job")
        if job is None or job.name != self.name:
            return None
        if job.work != self.work:
            _stop()
            return None
        return job

    @property
    def is_running(self) -> bool:
        return self._job is not None

    def start(self) -> None:
        _stop()
        st.session_state["job"] = _Job(self.name, self.work, PoolJob(self.function, list(self.arguments())), self.done)

    def button(self, label: str, *, help: str, **options: Any) -> None:
        if self.is_running:
            st.button("Stop", icon=":material/stop:", type="primary", on_click=_stop, help="What is done is kept.")
        else:
            finished = self.done >= self.total
            st.button(label, icon=":material/play_arrow:", on_click=self.start, disabled=finished, help=help, **options)

    def follow(self, slot: Any) -> None:
        """Call last on the page: show progress in `slot`, an `st.empty`, and rerun to redraw."""
        if (job := self._job) is None:
            return
        deadline = time.monotonic() + REDRAW_SECONDS
        while not job.pool.is_finished and (began := time.monotonic()) < deadline:
            job.pool.wait(HEARTBEAT_SECONDS)
            left = (
                f", about {duration(max(1, (self.total - job.done) * job.seconds / job.timed))} left"
                if job.timed
                else ""
            )
            slot.progress(min(1.0, job.done / self.total), f"{job.done:,} of {self.total:,}{left}")
            try:
                units = sum(self.record(result) for result in job.pool.collect())
            except BrokenExecutor:
                state.notify("A worker process died, so the run stopped. What was done is kept: run it again.")
                job.pool.cancel()
                break
            # The wait for the first result is mostly the workers starting, and says nothing of the pace.
            if job.done > self.done or job.timed:
                job.seconds, job.timed = job.seconds + time.monotonic() - began, job.timed + units
            job.done += units
        if job.pool.is_finished:
            _stop()
        st.rerun()


def sweep(name: str, plan: Plan, results: Results) -> Live:
    def record(finished: Any) -> int:
        results.add(*finished)
        return len(finished[1])

    return Live(name, plan, run_task, lambda: plan.tasks(results, BATCH), record, plan.done(results), plan.solves)
