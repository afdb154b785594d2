"""A cache of results. All visitors share it, except for results that come from a visitor's own record."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

from wli.base import progress
from wli.trials.trial import Signal, Trial

Function = TypeVar("Function", bound=Callable[..., Any])
Caches = dict[Callable[..., Any], OrderedDict[Hashable, "_Entry"]]

PRIVATE_ENTRIES = 8
"""The results kept for each visitor and function, which is enough for two methods and a few steps of undo."""

_shared: Caches = {}
_lock = threading.Lock()
_private: Callable[[], Caches] = dict


class _Entry:
    """One cached result.

    Callers who ask at once wait for the first, so a class that opens one link causes one solve.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._result: tuple[Any] | None = None

    def result(self, work: Callable[[], Any]) -> Any:
        while not self._lock.acquire(timeout=0.2):
            progress.pulse()  # So that a caller who waits can be stopped too.
        try:
            self._result = self._result or (work(),)
            return self._result[0]
        finally:
            self._lock.release()


def keep_private_results_in(caches: Callable[[], Caches]) -> None:
    """Name the function that gives the present visitor's own caches. Without it, private results are never kept."""
    global _private
    _private = caches


def remembered(most: int) -> Callable[[Function], Function]:
    """Keep the `most` latest results of a function whose first argument is a `Trial` or a `Signal`."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def recall(subject: Trial | Signal, *more: Hashable) -> Any:
            is_private = (subject.signal if isinstance(subject, Trial) else subject).record is not None
            caches, room = (_private(), PRIVATE_ENTRIES) if is_private else (_shared, most)
            key = subject, more
            with _lock:
                entries = caches.setdefault(function, OrderedDict())
                entry = entries[key] = entries.pop(key, _Entry())
                if len(entries) > room:
                    entries.popitem(last=False)
            return entry.result(lambda: function(subject, *more))

        return cast(Function, recall)

    return decorate
