"""Running a recovery from the page: within limits, with progress, and until the visitor stops it."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.io.series import Series
from wli.recovery.progress import Callback
from wli.report.analysis import Analysis, for_sensors, require_few_channels
from wli.ui.text import plain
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
    """The recovery under the current choices, or None while it waits to be started. Buttons go in `area`."""
    job = job_of(document)
    if not document.has("analysis", job):
        was_stopped = document.choices.get("stopped") == job
        if was_stopped or (series.samples.size > AT_ONCE and document.choices.get("started") != job):
            with area.container(horizontal=True, vertical_alignment="center"):
                help = f"Fill the record and find its lines. The page allows {MAX_SECONDS // 60} minutes."
                start = {"started": job, "stopped": None}
                st.button("Recover", type="primary", help=help, on_click=lambda: document.choices.update(start))
                st.markdown(
                    "Stopped. There is no result."
                    if was_stopped
                    else "This record is long, so check how it was read first. Cropping makes the work shorter."
                )
            return None
    task, stop = (
        partial(Analysis.of, series, for_sensors(job[1], series, document.choices.get("spacing"))),
        partial(document.choose, "stopped", job),
    )
    return document.remembered("analysis", job, lambda: watched(task, series, area, stop))


def watched(task: Callable[[Callback], Result], series: Series, area: Any, stop: Callable[[], None]) -> Result:
    """Run a recovery of `series` with a bar and a Stop button in `area`."""
    with area.container(horizontal=True, vertical_alignment="center"):
        st.button("Stop", help="Give up this recovery.", on_click=stop)
        bar = st.progress(0.0, "Starting")
    is_long, shown_at = series.samples.size > AT_ONCE, 0.0
    while is_long and not _long_jobs.acquire(timeout=0.3):
        bar.progress(0.0, "Waiting for other visitors' long records")
    deadline = time.monotonic() + MAX_SECONDS

    # Streamlit can end a run, after Stop or any other change, only during a call such as this one.
    def report(fraction: float, text: str) -> None:
        nonlocal shown_at
        if (now := time.monotonic()) > deadline:
            raise InputError(
                f"The recovery was given up after {MAX_SECONDS} s. Set `stop` or `decimate` to shorten the "
                "record, or use the command wli recover, which has no time limit."
            )
        if now > shown_at + 0.3:
            shown_at = now
            bar.progress(min(max(float(fraction), 0.0), 1.0), plain(text))

    try:
        return task(report)
    finally:
        if is_long:
            _long_jobs.release()
