"""How far a long solve has come, for whoever listens. An exception from the listener stops the solve."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[float | None], object]] = ContextVar("listener", default=lambda _: None)


@contextmanager
def listening(listener: Callable[[float | None], object]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(share: float) -> None:
    _listener.get()(min(max(share, 0.0), 1.0))


def pulse() -> None:
    """Work goes on, with no news of how far."""
    _listener.get()(None)
