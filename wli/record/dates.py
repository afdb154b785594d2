"""Dates and times of day, however they are spelled. pandas parses them once their year has been put first."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from wli.base.arrays import Array, Floats
from wli.base.errors import ChoiceNeeded, quoted

_DIGITS_ONLY = {6: "%Y%m", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_ANY_ORDER = r"^(?:[A-Za-z]+,? )?(\d\d?)(?:[-/.](\d\d?)[-/.]|[- /]?([A-Za-z]{3,9})[- /]?)(\d{4}|\d\d?)([T ].*)?$"
"""Three numbers, or two about a month's name, after any weekday."""
_ORDERS = {
    "dmy": ("day first", r"\4-\2\3-\1\5"),
    "mdy": ("month first", r"\4-\1-\2\3\5"),
    "ymd": ("year first", r"\1-\2\3-\4\5"),
}
"""The words for each order, and how it puts the parts of `_ANY_ORDER` year first."""
_RESPELLINGS = {
    r"^(\d{4})[Mm](\d\d?)$": r"\1-\2",
    r"^([A-Za-z]{3}-\d\d)$": r"1-\1",
    r"^([A-Za-z]{3,9}) (\d\d?),? (\d\d)$": r"\2-\1-\3",
    r"^(\d\d)(\d\d)(\d\d)$": r"\1-\2-\3",
    r"(\d+)年(\d+)月(\d+)日?": r"\1-\2-\3",
    **{rf"^(\d{{4}})[- ]?[Qq]{quarter}$": rf"\1-{3 * quarter - 2}" for quarter in (1, 2, 3, 4)},
}
"""Spellings of a day that pandas does not know, or would guess at."""
_TIME, _ZONE = r"\d+:[\d:.,]*\d(?: ?[AaPp][Mm])?", r" ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)"
_CLOCK = rf"(?:^|[T, ]+)({_TIME}(?:{_ZONE})?)"
_ZONE_NAME = r" [A-Z]{1,3}[SDE]T$"
_GUESSWORK = rf"^\d{{4}}[-/.](?:1[3-9]|[2-9]\d)|(?:^| )\d\d?[-/.]\d\d?[-/.]|{_ZONE_NAME}"
"""pandas would swap a month past 12 with the day, choose an order, or drop a zone's name."""
_MIDNIGHT = np.datetime64("2000-01-01T00:00")


class Dates(NamedTuple):
    moments: Array
    """As datetime64. NaT marks text that is no date."""
    notes: tuple[str, ...] = ()
    in_utc: bool = False
    """Whether they were moved by the offsets that the file gives."""


def from_digits(numbers: Floats) -> Dates | None:
    """Dates written like 19580329, if every number is one."""
    low, high = numbers.min(), numbers.max()
    digits = len(f"{high:.0f}")
    # Seconds since 1970 have ten digits too, and until 2027 they start below 1800.
    earliest, scale = 1800 if digits == 10 else 1600, 10.0 ** (digits - 4)
    if digits not in _DIGITS_ONLY or low < earliest * scale or high >= 2200 * scale or (numbers % 1).any():
        return None
    moments = _by_pattern(pd.Index(numbers.astype(np.int64).astype(str)), _DIGITS_ONLY[digits])
    return None if np.isnat(moments).any() else Dates(moments)


def from_six_digits(numbers: Floats, order: str | None) -> Dates | None:
    """Dates written like 210305, in whichever order, if every number is one."""
    if not 0 < numbers.min() <= numbers.max() < 1e6 or (numbers % 1).any():
        return None
    found = from_text(pd.Index([f"{number:06.0f}" for number in numbers]), order)
    return None if np.isnat(found.moments).any() else found


def from_parts(years: Floats, months: Floats, days: Floats | int = 1) -> Dates:
    is_short = np.nanmax(years) < 100
    frame = pd.DataFrame({"year": years + 2000 * is_short, "month": months, "day": days})
    moments = pd.to_datetime(frame, errors="coerce").to_numpy()
    return Dates(_in_one_stretch(moments) if is_short else moments)


def from_text(texts: pd.Index, order: str | None) -> Dates:
    # The usual spelling is quickest as a whole.
    with suppress(pa.ArrowInvalid):
        return Dates(np.array(pa.array(texts.str.removesuffix("Z")).cast("timestamp[us]")))
    # A zone's name is no help, but is harmless if it never changes.
    if (name := re.search(_ZONE_NAME, texts[0])) and texts.str.endswith(name[0]).all():
        texts = texts.str.removesuffix(name[0])
    # Days and times of day repeat, so each is parsed once.
    day_of, days = texts.str.replace(_CLOCK, "", regex=True).factorize()
    clock_of, clocks = texts.str.replace(f"^.*?{_CLOCK}.*|^.*", r"\1", regex=True).factorize()
    clocks, _, offsets = zoned(clocks)
    times = _since_midnight(clocks)
    # A daily record keeps to the local clock across a change to summer time.
    in_utc = bool(offsets.any() and np.ptp(times))
    times, days = (times - offsets * in_utc)[clock_of], days.str.strip(", ")
    for spelling, known in _RESPELLINGS.items():
        days = days.str.replace(spelling, known, regex=True)
    if not re.match(_ANY_ORDER, days[0]):
        return Dates(_parse(days)[day_of] + times, in_utc=in_utc)
    return _in_any_order(days, order, lambda moments: moments[day_of] + times)._replace(in_utc=in_utc)


def zoned(texts: pd.Index) -> tuple[pd.Index, pd.Index, Array]:
    """Times without their offsets from UTC, and those offsets as written and as durations."""
    if not texts[:1].str.contains(f"{_TIME}{_ZONE}$").any():
        return texts, texts.str[:0], np.zeros(len(texts), "m8[m]")
    zones = texts.str.replace(f"^.*{_TIME}({_ZONE})$|^.*", r"\1", regex=True)
    offsets = _MIDNIGHT - _by_pattern("2000-01-01 00:00" + zones, "mixed")
    return texts.str.replace(f"({_TIME}){_ZONE}$", r"\1", regex=True), zones, offsets


def _since_midnight(clocks: pd.Index) -> Array:
    texts = ("2000-01-01 " + clocks.str.replace(",", ".")).str.replace(" 24:00", " 00:00").str.strip()
    return _parse(texts) - _MIDNIGHT + clocks.str.startswith("24:00") * np.timedelta64(1, "D")


def clock_seconds(texts: pd.Index) -> Floats:
    """Seconds from times like 13:05, 1:05:30 PM or 05:30.2, counting on past midnight."""
    texts = zoned(texts)[0].str.replace(r",(\d)", r".\1", regex=True)
    if texts.str.contains("[ap]m$", case=False).any():
        seconds = _since_midnight(texts) / np.timedelta64(1, "s")
    else:
        texts = texts.str.replace(r"^(-?\d+:\d+)$", r"\1:00", regex=True)
        texts = texts.str.replace(r"^(-?)(\d+:\d+\.\d+)$", r"\g<1>0:\2", regex=True)
        seconds = pd.to_timedelta(texts, errors="coerce").total_seconds().to_numpy()
    within_a_day = seconds.min() >= 0 and seconds.max() < 86400
    return np.unwrap(seconds, period=86400) if within_a_day else seconds


def _by_pattern(texts: pd.Index, pattern: str) -> Array:
    return (
        pd.to_datetime(texts, format=pattern, errors="coerce", utc=True).tz_localize(None).to_numpy("M8[us]", copy=True)
    )


def _parse(texts: pd.Index) -> Array:
    """Dates that can be read in only one order. Those that are not ISO 8601 are read one by one."""
    moments = _by_pattern(texts, "ISO8601")
    is_left = np.isnat(moments) & texts.str.contains(r"\d{4}") & ~texts.str.contains(_GUESSWORK)
    found = _by_pattern(texts[is_left], "mixed")
    # pandas puts a date with no year in the year 1.
    moments[is_left] = np.where(found < np.datetime64("0002"), np.datetime64("NaT", "us"), found)
    return moments


def _in_one_stretch(moments: Array) -> Array:
    """Dates with two-digit years, read as from 2000 on, as a stretch of time that ends between 1950 and 2049."""
    years = pd.DatetimeIndex(moments).year.fillna(2000).to_numpy(int)
    distinct = np.unique(years)
    # The last year is the one before the longest run of absent years.
    last = distinct[np.diff(distinct, append=distinct[0] + 100).argmax()]
    months = moments.astype("M8[M]")
    return months - 1200 * (years > last) - 1200 * (last >= 2050) + (moments - months)


def _in_any_order(days: pd.Index, order: str | None, of_rows: Callable[[Array], Array]) -> Dates:
    """Days like 01/02/2024 or 01-Feb-24, in the one order that makes every one of them a date."""
    first, _, month_name, last, _ = re.findall(_ANY_ORDER, days[0])[0]
    is_short, alike = len(last) < 4, days.where(days.str.match(_ANY_ORDER))
    orders = ["dmy", *([] if month_name else ["mdy"]), *(["ymd"] if is_short and len(first) == 2 else [])]
    readings = {}
    for name in [order] if order and (order in orders or not month_name) else orders:
        moments = _parse(alike.str.replace(_ANY_ORDER, "20" * is_short + _ORDERS[name][1], regex=True))
        readings[name] = of_rows(_in_one_stretch(moments) if is_short else moments)
    names = _likeliest(readings, is_short, may_lead_with_year=bool(month_name) or "-" in days[0])
    note = f"Dates are read {_ORDERS[names[0]][0]}."
    if all(np.array_equal(readings[name], readings[names[0]]) for name in names[1:]):
        return Dates(readings[names[0]], () if month_name and names[0] == "dmy" else (note,))
    if month_name:
        return Dates(readings["dmy"], (f"{note} If the year is first, set `date_order` to ymd.",))
    raise ChoiceNeeded(
        f"Dates like {quoted(days[-1])} can be read {' or '.join(_ORDERS[name][0] for name in names)}. "
        f"Set `date_order` to {' or '.join(names)}.",
        "date_order",
        names,
    )


def _likeliest(readings: dict[str, Array], is_short: bool, may_lead_with_year: bool) -> list[str]:
    """The orders that stay in question. If none reads every date, it is the one that reads the most."""
    names = [name for name, moments in readings.items() if not np.isnat(moments).any()]
    if is_short:
        names = [name for name in names if _is_regular(readings[name])] or names
    # The year leads mostly with hyphens, so without them another order is preferred if it makes the record no longer.
    if not may_lead_with_year and min(names, key=lambda name: np.ptp(readings[name]), default="") != "ymd":
        names = [name for name in names if name != "ymd"]
    return names or [min(readings, key=lambda name: np.isnat(readings[name]).sum())]


def _is_regular(moments: Array) -> bool:
    """Whether most of the steps from the first date to the last have a row."""
    steps = np.diff(np.sort(moments)) / np.timedelta64(1, "s")
    return not (steps := steps[steps > 0]).size or bool(steps.sum() < 2 * steps.size * np.median(steps))


def is_monthly(moments: Array) -> bool:
    """Whether distinct dates fall at about the same place in different months."""
    if len(moments) < 2 or np.diff(moments).min() < np.timedelta64(20, "D"):
        return False
    if len(np.unique(months := moments.astype("M8[M]"))) < len(moments):
        return False
    day = np.timedelta64(1, "D")
    spread = min(np.ptp((moments - months) / day), np.ptp(((months + 1) - moments) / day))
    return bool(spread == 0 or (spread <= 3 and np.ptp(np.diff(moments) / day) > 0))
