"""A visitor's open record and their choices about it.

All of it lives in the visitor's own session: nothing is written to disk or to a cache that others share.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from wli.base.errors import InputError
from wli.io.options import LISTS_OF_COLUMNS, OPTIONS, ReadOptions
from wli.io.reader import whole_series
from wli.io.series import Series
from wli.io.source import load_table
from wli.io.table import Table
from wli.ui import privacy
from wli.ui.solving import Stopped

Result = TypeVar("Result")
LAYOUT_OPTIONS = ("sheet", "variable", "header_line", "delimiter", "decimal", "encoding")
_OF_THE_DISPLAY = ("channel", "log", "whole_band")
_OF_THE_TEST = ("tests", "fill")
_KEY = "your-data"


@dataclass
class Document:
    name: str
    content: bytes
    expression: str
    """How a Python script would name the same content."""
    choices: dict[str, Any] = field(default_factory=dict)
    """The reader's options, the recovery's settings and the display's. Widgets only mirror them."""
    example: str = ""
    """Its name, if it is a bundled example."""
    credit: str = ""
    _results: dict[str, tuple[Any, Any]] = field(default_factory=dict)

    def copy(self) -> "Document":
        """With the results so far, and choices of its own."""
        return replace(self, choices=dict(self.choices), _results=dict(self._results))

    def options(self) -> ReadOptions:
        return ReadOptions.of(**{name: value for name, value in self.choices.items() if name in OPTIONS})

    def choose(self, name: str, value: Any) -> None:
        for stale in _OF_THE_TEST if name not in (*_OF_THE_DISPLAY, *_OF_THE_TEST) else ():
            self.choices.pop(stale, None)
        self.choices[name] = value
        if name in ("sheet", "variable"):
            for column in (*LISTS_OF_COLUMNS, "time", "flag"):
                self.choices.pop(column, None)

    def has(self, step: str, inputs: Any) -> bool:
        return step in self._results and self._results[step][0] == inputs

    def remembered(self, step: str, inputs: Any, work: Callable[[], Result]) -> Result:
        """The result or the refusal of `work`, which is done again only when its `inputs` change."""
        if not self.has(step, inputs):
            self._results.pop(step, None)
            try:
                self._results[step] = inputs, work()
            except Stopped:
                raise
            except InputError as refusal:
                self._results[step] = inputs, refusal
        result = self._results[step][1]
        if isinstance(result, InputError):
            raise result.with_traceback(None)
        return result

    def table(self) -> Table:
        layout = ReadOptions.of(**{name: self.choices.get(name) for name in (*LAYOUT_OPTIONS, "missing", "layout")})
        return self.remembered("table", layout, lambda: load_table(self.content, self.name, layout))

    def whole(self) -> Series:
        options = ReadOptions.of(**self.options().changed() | {"start": 0, "stop": None, "decimate": 1})
        return self.remembered("whole", options, lambda: whole_series(self.table(), self.name, options))

    def series(self) -> Series:
        options = self.options()
        return self.remembered(
            "series", options, lambda: self.whole().crop(options.start, options.stop).decimate(options.decimate)
        )


def current() -> Document | None:
    if (document := st.session_state.get(_KEY)) is not None and not document.example:
        privacy.mark_private()
    return document


def show(document: Document | None) -> None:
    st.session_state[_KEY] = document
