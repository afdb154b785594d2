"""How far a long solve has come, for whoever listens. An exception from the listener stops the solve."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[float | None, str], object]
"""It is given the share that is done, or None if that is not known, and the name of a stage that begins, if any."""
_listener: ContextVar[Listener] = ContextVar("listener", default=lambda *_: None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(share: float, stage: str = "") -> None:
    _listener.get()(float(min(max(share, 0), 1)), stage)


def pulse() -> None:
    """Work goes on, and it is not known how far it has come."""
    _listener.get()(None, "")
