"""Text for Streamlit's elements, in which what users wrote stays text."""

import re

from wli.base.moved import forwarding

__getattr__ = forwarding(__name__)

OUR_WEIGHTS = "WLi-EMaC and WLi-DEMaC here use our own mask weights, since the paper gives no algorithm for its own."


def plain(text: str) -> str:
    """Text for a Markdown element, such as a label or a message, shown letter for letter."""
    # The word joiner stops Streamlit from making links, emoji and icons of what the escapes leave.
    joined = re.sub(r"(?i)(:|@|www(?=\.))", "\\1\u2060", text)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", joined)


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{max(1, round(1000 * seconds))} ms"
    return f"{seconds:.1f} s" if seconds < 10 else f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"
