"""Running a recovery from the page: when it is asked for, and within limits."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from wli.base import progress
from wli.base.errors import InputError
from wli.io.series import Series
from wli.report.analysis import Analysis, for_sensors, require_few_channels
from wli.ui.your_data.controls import settings
from wli.ui.your_data.session import Document, Result

MAX_SAMPLES = 2**19
MAX_SECONDS = 300
AT_ONCE = 3000
"""Records up to this length are recovered without being asked."""
_long_jobs = threading.BoundedSemaphore(2)
"""Shared by all visitors, so that long records leave the processor to the other pages."""


def require_workable(series: Series) -> None:
    require_few_channels(series)
    if series.samples.size > MAX_SAMPLES:
        raise InputError(
            f"The page recovers up to {MAX_SAMPLES:,} samples, and this record has {series.samples.size:,}. "
            "Crop it with `start` and `stop`, or set `decimate`. The command wli recover takes longer ones."
        )


def job_of(document: Document) -> tuple[Any, dict[str, Any], bool]:
    """All that a recovery depends on."""
    return document.options(), settings(document), document.choices.get("spacing") is not None


def analysis_of(document: Document, series: Series, area: Any) -> Analysis | None:
    """The recovery under the current choices, or None while it waits to be started. Its button goes in `area`."""
    job = job_of(document)
    if not document.has("analysis", job) and series.samples.size > AT_ONCE and document.choices.get("started") != job:
        with area.container(horizontal=True, vertical_alignment="center"):
            help = f"Fill the record and find its lines. The page allows {MAX_SECONDS // 60} minutes."
            st.button("Recover", type="primary", help=help, on_click=document.choose, args=("started", job))
            st.markdown("This record is long, so check how it was read first. Cropping makes the work shorter.")
        return None
    task = partial(Analysis.of, series, for_sensors(job[1], series, document.choices.get("spacing")))
    return document.remembered("analysis", job, partial(within_limits, task, series))


def within_limits(task: Callable[[], Result], series: Series) -> Result:
    """Run a recovery of `series`, in its turn if it is long, and for a limited time."""
    progress.report(0, "Starting")
    while (is_long := series.samples.size > AT_ONCE) and not _long_jobs.acquire(timeout=0.3):
        progress.report(0, "Waiting for other visitors' long records")
    deadline = time.monotonic() + MAX_SECONDS

    def in_time(share: float | None, stage: str) -> None:
        if time.monotonic() > deadline:
            raise InputError(
                f"The recovery was given up after {MAX_SECONDS} s. Set `stop` or `decimate` to shorten the "
                "record, or use the command wli recover, which has no time limit."
            )
        outer(share, stage)

    try:
        with progress.listening(in_time) as outer:
            return task()
    finally:
        if is_long:
            _long_jobs.release()
