"""Dates as text, written as the rest of their file writes them."""

import numpy as np
import pandas as pd

from wli.base.arrays import Array, Indices
from wli.record.dates import zoned

_FIELDS = (
    *("%Y", "%m", "%d", "%y", "%B", "%b", "%A", "%a", "%H", "%I", "«%m", "«%d", "«%H", "«%I", "%M", "%S", "%p"),
    *("%f", "%f⁵", "%f⁴", "%f³", "%f²", "%f»"),
)
"""The codes of `strftime`. "«" drops a leading zero, "»" drops trailing ones, and "³" keeps three decimals."""
_DROPPED = r"«0?|0{0,5}»|\d⁵|\d\d⁴|\d{3}³|\d{4}²"
_EXAMPLES = 100


def in_iso(moments: Array) -> list[str]:
    """Dates in ISO 8601, with no more digits than they need."""
    unit = next((unit for unit in ("D", "s", "ms") if (moments.astype(f"M8[{unit}]") == moments).all()), "us")
    return [text.replace("T", " ") for text in np.datetime_as_string(moments.astype(f"M8[{unit}]"))]


def among(moments: Array, in_utc: bool, positions: Indices, written: pd.Index) -> pd.Index | None:
    """Every date as text, where those at `positions` are `written` already, or None if they follow no pattern.

    An absent date takes the zone of the one before it.
    """
    present, rows = np.unique(positions, return_index=True)
    before = np.searchsorted(present, np.arange(moments.size), side="right") - 1
    labels = written[rows[before]]
    # Some files leave out a time of day or a fraction where it is 0. Such dates are no examples, and are written out.
    some = np.random.default_rng(0).choice(present, _EXAMPLES)
    parts = labels[some].str.count(r"\d+")
    examples = some[parts == parts.max()]
    texts, _, offsets = zoned(labels[examples])
    if (pattern := _pattern(moments[examples] + offsets * in_utc, texts.tolist())) is None:
        return None
    is_new = (present[before] != np.arange(moments.size)) | (labels.str.len() < labels[examples].str.len().min())
    _, zones, offsets = zoned(labels[is_new])
    restored = pd.Series(_spelled(moments[is_new] + offsets * in_utc, pattern) + zones, np.flatnonzero(is_new))
    return pd.Index(pd.Series(labels).mask(is_new, restored))


def _spelled(moments: Array, pattern: str) -> pd.Index:
    return pd.DatetimeIndex(moments).strftime(pattern).str.replace(_DROPPED, "", regex=True)


def _pattern(moments: Array, texts: list[str]) -> str | None:
    """The pattern that writes `moments` as `texts`. Each piece is the first field that fits them all, or a letter."""
    each = (text.lower().split("|") for text in _spelled(moments, "|".join(_FIELDS)))
    fields, pattern = dict(zip(_FIELDS, zip(*each, strict=True), strict=True)), ""
    while any(texts):
        letter = {texts[0][:1].replace("%", "%%"): (texts[0][:1].lower(),) * len(texts)} if texts[0] else {}
        pieces = {code: own for code, own in fields.items() if code.strip("«")[:2] not in pattern} | letter
        fitting = (code for code, own in pieces.items() if all(map(str.startswith, map(str.lower, texts), own)))
        if (code := next(fitting, None)) is None:
            return None
        pattern, texts = pattern + code, [text[len(piece) :] for text, piece in zip(texts, pieces[code], strict=True)]
    return pattern
