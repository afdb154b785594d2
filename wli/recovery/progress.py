"""Progress reports: frequent, never going backwards, and cheap enough for inner loops."""

import time
from collections.abc import Callable

Callback = Callable[[float, str], object]


class Progress:
    """Whatever the callback raises passes through, which is how a caller stops the work."""

    def __init__(self, callback: Callback | None = None) -> None:
        self._callback = callback
        self._fraction, self._goal, self._text, self._last = 0.0, 0.0, "", 0.0

    def stage(self, text: str, start: float, end: float) -> None:
        self._fraction = max(self._fraction, start)
        self._goal, self._text = max(self._fraction, end), text
        self._report()

    def pulse(self) -> None:
        """Show that the stage is alive. Its length is unknown, so the fraction creeps to its end."""
        if self._callback and time.monotonic() - self._last > 0.1:
            self._fraction += 0.03 * (self._goal - self._fraction)
            self._report()

    def _report(self) -> None:
        if self._callback:
            self._callback(self._fraction, self._text)
            self._last = time.monotonic()
