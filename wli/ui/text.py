"""Text for Streamlit's elements, in which what users wrote stays text."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from wli.base.errors import InputError


def plain(text: str) -> str:
    """Text for a Markdown element, such as a label or a message, shown letter for letter."""
    # The word joiner stops Streamlit from making links, emoji and icons of what the escapes leave.
    joined = re.sub(r"(?i)(:|@|www(?=\.))", "\\1\u2060", text)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", joined)


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{max(1, round(1000 * seconds))} ms"
    return f"{seconds:.1f} s" if seconds < 10 else f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"


@contextmanager
def refusals() -> Iterator[None]:
    """Show bad input as a message, and go on with the rest of the page."""
    try:
        yield
    except InputError as error:
        st.error(plain(str(error)))
