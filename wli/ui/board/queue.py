"""Visitors' solves run one after another, in the order of their arrival.

Threads that share the interpreter would all finish late. In a queue, only the last one does.
"""

import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import NamedTuple

LEASE_SECONDS = 0.3
"""Work that takes longer than this gives up its place and goes on beside the queue, so it holds nobody up."""


class _Ticket(NamedTuple):
    began: Future[float]
    ended: threading.Event


_lock = threading.Lock()
_last: _Ticket | None = None


@contextmanager
def in_order() -> Iterator[None]:
    global _last
    mine = _Ticket(Future(), threading.Event())
    with _lock:
        before, _last = _last, mine
    if before is not None:
        before.ended.wait(max(0.0, before.began.result() + LEASE_SECONDS - time.monotonic()))
    mine.began.set_result(time.monotonic())
    try:
        yield
    finally:
        mine.ended.set()
