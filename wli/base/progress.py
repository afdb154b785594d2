"""How far long work has come, for whoever listens. An exception from the listener stops the work."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

Listener = Callable[[Any, str], object]
"""It is given the share that is done, or None if that is not known, and the name of a stage that begins, if any."""
_listener: ContextVar[Listener] = ContextVar("listener", default=lambda *_: None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[Listener]:
    """It yields the listener that was there before, which stays if no other is given."""
    outer = _listener.get()
    token = _listener.set(listener or outer)
    try:
        yield outer
    finally:
        _listener.reset(token)


@contextmanager
def stage(name: str, start: float, end: float) -> Iterator[None]:
    """Work of unknown length. Whatever it reports only shows that it goes on, and the share creeps towards `end`."""
    share, heard_at = start, time.monotonic()

    def creep(*_: object) -> None:
        nonlocal share, heard_at
        if time.monotonic() > heard_at + 0.1:
            share, heard_at = share + 0.03 * (end - share), time.monotonic()
            outer(share, name)

    report(start, name)
    with listening(creep) as outer:
        yield


def report(share: float, stage: str = "") -> None:
    _listener.get()(float(min(max(share, 0), 1)), stage)


def pulse() -> None:
    """Work goes on, and it is not known how far it has come."""
    _listener.get()(None, "")
