"""Who gets the cores. BLAS is held to one thread, since on small matrices its threads cost more than they give."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import scipy.fft
import scipy.linalg
from threadpoolctl import ThreadpoolController

LONG_FFT = 2**15
"""An FFT that is shorter than this is over before a second thread has started."""

# The limit is process-wide, so concurrent callers share one: the last to leave restores it.
_lock = threading.Lock()
_solving = threading.Lock()
_holders = 0
_limit: Any = None


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


@contextmanager
def single_threaded() -> Iterator[None]:
    """Context manager and decorator; safe to nest and to enter from several threads."""
    global _holders, _limit
    with _lock:
        if _holders == 0:
            _limit = _controller().limit(limits=1, user_api="blas")
        _holders += 1
    try:
        yield
    finally:
        with _lock:
            _holders -= 1
            if _holders == 0:
                _limit.restore_original_limits()


@contextmanager
def every_core_for_ffts(length: int) -> Iterator[None]:
    """Let long FFTs use every core, if no other solve is under way and this process is not a pool's worker."""
    is_alone = _solving.acquire(blocking=False)
    try:
        with scipy.fft.set_workers(
            -1 if is_alone and length >= LONG_FFT and os.environ.get("OMP_NUM_THREADS") != "1" else 1
        ):
            yield
    finally:
        if is_alone:
            _solving.release()
