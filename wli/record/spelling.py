"""Dates as text, written as the rest of their file writes them."""

import itertools
import re

import numpy as np
import pandas as pd

from wli.base.arrays import Array, Indices

OFFSET = re.compile(r"(?<=\d) ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)$")
_HABITS: list[list[tuple[str, str]]] = [
    [(r"%H(.*%[MSf])", r"%I\1 %p")],
    [(r"(:%M)(?!:)", r"\1:%S")],
    [(r"(?<=[^:.]) (?=%[HI])", "T"), (r"(?<=[^:.]) (?=%[HI])", ", ")],
    [(r"(%[dm])", r"¬\1")],
    [(r"(%[HI])", r"¬\1")],
    [(r"\.%f", ",%f")],
]
"""Ways in which a file may depart from a pattern that reads it. A zero after "¬" is left out."""
_EXAMPLES = 12


def spell(moments: Array, pattern: str | None) -> list[str]:
    """Dates as text, in ISO 8601 with no more digits than they need unless `pattern` says otherwise."""
    if pattern is not None:
        texts = list(pd.DatetimeIndex(moments).strftime(pattern.replace("¬", "~")))
        return [re.sub("~0?", "", text) for text in texts] if "¬" in pattern else texts
    unit = next((unit for unit in ("D", "s", "ms") if (moments.astype(f"M8[{unit}]") == moments).all()), "us")
    return [text.replace("T", " ") for text in np.datetime_as_string(moments.astype(f"M8[{unit}]"))]


def _zone_of(text: str) -> tuple[str, np.timedelta64]:
    """The offset from UTC at the end of a date, as written and as a duration."""
    zone = found[0] if ":" in text and (found := OFFSET.search(text)) else ""
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return zone, np.timedelta64((-1 if "-" in zone else 1) * (60 * int(digits[:2]) + int(digits[2:])), "m")


def _like(moments: Array, pattern: str, neighbours: Array, in_utc: bool) -> list[str]:
    """Each date in its neighbour's zone, and with as many decimals where that loses none."""
    zones, offsets = zip(*map(_zone_of, neighbours), strict=True)
    texts = spell(moments + np.array(offsets) * in_utc, pattern)
    if pattern.endswith("%f"):
        decimals = (len(found[1]) if (found := re.search(r":\d\d[.,](\d+)", text)) else 0 for text in neighbours)
        parts = (
            (text[:-6], text[-6:].rstrip("0").ljust(count, "0")) for text, count in zip(texts, decimals, strict=True)
        )
        texts = [whole + part if part else whole[:-1] for whole, part in parts]
    return [text + zone if in_utc else text for text, zone in zip(texts, zones, strict=True)]


def among(moments: Array, pattern: str, in_utc: bool, positions: Indices, written: Array) -> Array:
    """Every date as text, where those at `positions` are `written` already. An absent one follows the one before it."""
    labels = np.full(moments.size, "", object)
    labels[positions] = written
    if not (absent := np.flatnonzero(labels == "")).size:
        return labels
    present = np.flatnonzero(labels != "")
    some = np.random.default_rng(0).choice(present, _EXAMPLES)
    patterns = [pattern]
    for habit in _HABITS:
        patterns += [re.sub(*change, pattern) for change, pattern in itertools.product(habit, patterns)]
    best = max(
        dict.fromkeys(patterns),
        key=lambda pattern: sum(labels[some] == _like(moments[some], pattern, labels[some], in_utc)),
    )
    labels[absent] = _like(moments[absent], best, labels[present[np.searchsorted(present, absent) - 1]], in_utc)
    return labels
