"""Dates and times of day, however they are spelled."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

from wli.base.arrays import Array, Floats
from wli.base.errors import ChoiceNeeded, quoted
from wli.record.spelling import OFFSET

_DIGITS_ONLY = {6: "%Y%m", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_YEAR_LAST = re.compile(r"\d\d?([-/.])\d\d?\1(\d{4}|\d\d)(?!\d)")
_NAMED_MONTH = re.compile(r"^(\d\d)([- /]?[A-Za-z]{3,9}[- /]?)(\d\d?)(?!\d)")
_MONTHS_ONLY = {r"[A-Za-z]{3}-\d\d": "%b-%y", r"\d{4}M\d\d?": "%YM%m", r"\d\d?/\d{4}": "%m/%Y"}
_QUARTER = re.compile(r"^(\d{4})[- ]?[Qq]([1-4])$")
_ZONE_NAME = re.compile(r" [A-Z]{1,3}[SDE]T$")
_END_OF_DAY = re.compile(r"(?<=[ T])24:00")
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


@dataclass(frozen=True, eq=False)
class Dates:
    moments: Array
    """As datetime64, in UTC where the file gives offsets. NaT marks text that is no date."""
    pattern: str | None = None
    """How to write a date that the file lacks, for `strftime`; None is ISO 8601."""
    note: str | None = None
    in_utc: bool = False
    """Whether the file gives offsets. They are no part of the pattern."""


def from_digits(numbers: Floats) -> Dates | None:
    """Dates written like 19580329, if every number is one."""
    low, high = numbers.min(), numbers.max()
    digits = len(f"{high:.0f}")
    scale = 10.0 ** (digits - 4)
    if digits not in _DIGITS_ONLY or low < 1600 * scale or high >= 2200 * scale or (numbers % 1).any():
        return None
    # Seconds since 1970 have ten digits too, and until 2027 they start below 1800.
    if digits == 10 and low < 1800 * scale:
        return None
    moments = _parse(pd.Series(numbers.astype(np.int64).astype(str)), _DIGITS_ONLY[digits])
    return None if np.isnat(moments).any() else Dates(moments, _DIGITS_ONLY[digits])


def from_six_digits(numbers: Floats, order: str | None) -> Dates | None:
    """Dates written like 210305, in whichever order, if every number is one."""
    if not 0 < numbers.min() <= numbers.max() < 1e6 or (numbers % 1).any():
        return None
    found = _year_last(pd.Series(["-".join(re.findall("..", f"{number:06.0f}")) for number in numbers]), order)
    return None if np.isnat(found.moments).any() else Dates(found.moments, note=found.note)


def _last_year(years: Array) -> float:
    """The last year of a record whose two-digit years wrap round: the one before the longest run of absent years."""
    distinct = np.unique(years)
    return distinct[np.diff(distinct, append=distinct[0] + 100).argmax()]


def _in_one_stretch(years: Floats) -> Floats:
    """Two-digit years as a stretch of time that ends between 1950 and 2049."""
    last = _last_year(years[~np.isnan(years)])
    return years - 100 * (years > last) + (2000 if last < 50 else 1900)


def from_parts(parts: list[Floats]) -> Dates:
    """Dates from columns of years, months and perhaps days."""
    if np.nanmax(parts[0]) < 100:
        parts = [_in_one_stretch(parts[0]), *parts[1:]]
    frame = pd.DataFrame({"day": 1} | dict(zip(("year", "month", "day"), parts, strict=False)))
    return Dates(pd.to_datetime(frame, errors="coerce").to_numpy())


def from_text(cells: Array, order: str | None) -> Dates:
    # One look at all the text saves a pass over the cells for each rare spelling.
    texts, whole = pd.Series(cells, dtype=object), "\n".join(cells.tolist())
    texts = texts.str.replace(r"(:\d\d),(\d)", r"\1.\2", regex=True) if "," in whole else texts
    # A zone's name is no help, but is harmless if it never changes.
    if (zone := _ZONE_NAME.search(texts[0])) and texts.str.endswith(zone[0]).all():
        texts = texts.str.removesuffix(zone[0])
    day_ends = np.zeros(len(texts), bool)
    if " 24:00" in whole or "T24:00" in whole:
        day_ends = texts.str.contains(_END_OF_DAY).to_numpy()
        texts = texts.str.replace(_END_OF_DAY, "00:00", regex=True)
    has_offset = ":" in texts[0] and bool(OFFSET.search(texts[0]))
    if has_offset and len({re.sub(r"^[^:]*\D(?=\d+:)", "", OFFSET.sub("", text)) for text in texts[:50]}) == 1:
        local = texts.str.replace(OFFSET, "", regex=True)
        # A daily record keeps to the local clock across a change to summer time.
        if local.str.extract(r"(\d+:.*)")[0].nunique() == 1:
            texts, has_offset = local, False
    dates = _year_last(texts, order) if _YEAR_LAST.match(texts[0]) else _unambiguous(texts)
    if _NAMED_MONTH.match(texts[0]) and order in (None, "ymd"):
        turned = _unambiguous(texts.str.replace(_NAMED_MONTH, r"\3\2\1", regex=True)).moments
        if order or (_is_regular(turned) and not _is_regular(dates.moments)):
            dates = Dates(turned, note="Dates are read year first.")
        elif _is_regular(turned):
            dates = replace(dates, note="Dates are read day first. If the year is first, set `date_order` to ymd.")
    pattern = dates.pattern
    if has_offset:
        pattern = re.sub(" ?(%z|%Z|Z)$", "", pattern or "%Y-%m-%d %H:%M:%S.%f")
    elif pattern and (ending := zone or (":" in cells[0] and OFFSET.search(cells[0]))):
        pattern += ending[0]
    return Dates(dates.moments + day_ends * np.timedelta64(1, "D"), pattern, dates.note, has_offset)


def clock_seconds(cells: Array) -> Floats:
    """Seconds from times like 13:05, 1:05:30 PM or 05:30.2, counting on past midnight."""
    texts = pd.Series(cells, dtype=object).str.replace(r",(?=\d)", ".", regex=True).str.replace(OFFSET, "", regex=True)
    if texts.str.contains("[ap]m$", case=False).any():
        moments = _parse("2000-01-01 " + texts, "mixed")
        seconds = (moments - np.datetime64("2000-01-01")) / np.timedelta64(1, "s")
    else:
        texts = texts.str.replace(r"^(-?\d+:\d+)$", r"\1:00", regex=True)
        texts = texts.str.replace(r"^(-?)(\d+:\d+\.\d+)$", r"\g<1>0:\2", regex=True)
        seconds = pd.to_timedelta(texts, errors="coerce").dt.total_seconds().to_numpy()
    within_a_day = not np.isnan(seconds).any() and seconds.min() >= 0 and seconds.max() < 86400
    return np.unwrap(seconds, period=86400) if within_a_day else seconds


def _parse(texts: pd.Series, pattern: str) -> Array:
    moments = pd.to_datetime(texts, format=pattern, errors="coerce", utc=True).dt.tz_localize(None)
    if "%y" in pattern and moments.notna().all():
        # Two-digit years wrap at 1969. A record is one stretch of time, so undo a wrap that splits it.
        years = moments.dt.year.to_numpy()
        moments = moments.where(years <= _last_year(years), moments - pd.DateOffset(years=100))
    return moments.to_numpy()


def _day_leads(text: str) -> bool:
    return bool(re.match(r"\D*\d\d?\D", text)) and not re.search(r"[A-Za-z]{3}", text)


def _unambiguous(texts: pd.Series) -> Dates:
    if _QUARTER.fullmatch(texts[0]):
        year, quarter = texts.str.extract(_QUARTER).astype(float).to_numpy().T
        return from_parts([year, 3 * quarter - 2])
    known = (pattern for shape, pattern in _MONTHS_ONLY.items() if re.fullmatch(shape, texts[0]))
    # pandas warns when it has to guess between day and month, and no warning can be caught safely among threads.
    is_doubtful = re.search(r"(?<![\d./-])" + _YEAR_LAST.pattern, texts[0])
    pattern = next(known, None) or (
        None if is_doubtful else guess_datetime_format(texts[0], dayfirst=_day_leads(texts[0]))
    )
    if pattern is not None and not np.isnat(moments := _parse(texts, pattern)).any():
        return Dates(moments, pattern)
    if np.isnat(moments := _parse(texts, "ISO8601")).any():
        # Cell by cell, a date with no year would be put in this one, and 01/02/2024 in January.
        texts = texts.str.replace(r"[年月]", "-", regex=True).str.replace("日", "")
        has_year = texts.str.contains(r"\d{4}|\d[- ]?[A-Za-z]{3,}[- ]?\d\d") & ~texts.str.match(_YEAR_LAST)
        moments = _parse(texts.where(has_year & ~texts.str.contains(_ZONE_NAME)), "mixed")
    return Dates(moments)


def _year_last(texts: pd.Series, order: str | None) -> Dates:
    """Dates like 01/02/2024, in the one order that makes every one of them a date."""
    shape = _YEAR_LAST.match(texts[0])
    assert shape is not None
    mark, year = shape[1], "%Y" if len(shape[2]) == 4 else "%y"
    # Days and times of day repeat, so each is parsed once.
    parts = re.sub(r"(?m)^([\d./-]*)[T, ]*", "\\1\n", "\n".join(texts)).split("\n")
    (day_of, days), (clock_of, clocks) = (pd.Series(parts[half::2], dtype=object).factorize() for half in (0, 1))
    days, clocks = pd.Series(days), pd.Series(clocks)
    times = _parse(("2000-01-01 " + clocks).str.strip(), _clock_pattern(clocks)) - np.datetime64("2000")
    readings = {}
    for name in [order] if order else ["dmy", "mdy"] if year == "%Y" else list(_ORDERS):
        pattern = mark.join(year if letter == "y" else f"%{letter}" for letter in name)
        moments = _parse(days, pattern)[day_of] + times[clock_of]
        readings[name] = Dates(
            moments, pattern + _written_clock(times + np.datetime64("2000")), f"Dates are read {_ORDERS[name]}."
        )
    valid = {name: dates for name, dates in readings.items() if not np.isnat(dates.moments).any()}
    if not valid:
        return min(readings.values(), key=lambda dates: np.isnat(dates.moments).sum())
    if year == "%y":
        valid = {name: dates for name, dates in valid.items() if _is_regular(dates.moments)} or valid
    if len(valid) > 1 and mark != "-" and "ymd" in valid:
        # That order is common only with hyphens, so another order is preferred if it makes the record no longer.
        spans = {name: np.ptp(dates.moments) for name, dates in valid.items()}
        valid = valid if spans.pop("ymd") < min(spans.values()) else {name: valid[name] for name in spans}
    first = next(iter(valid.values()))
    if all((dates.moments == first.moments).all() for dates in valid.values()):
        return first
    raise ChoiceNeeded(
        f"Dates like {quoted(texts.iloc[-1])} can be read {' or '.join(_ORDERS[name] for name in valid)}. "
        f"Set `date_order` to {' or '.join(valid)}.",
        "date_order",
        list(valid),
    )


def _is_regular(moments: Array) -> bool:
    """Whether most of the steps from the first date to the last have a row."""
    if np.isnat(moments).any():
        return False
    steps = np.diff(np.sort(moments)) / np.timedelta64(1, "s")
    return not (steps := steps[steps > 0]).size or bool(steps.sum() < 2 * steps.size * np.median(steps))


def _clock_pattern(clocks: pd.Series) -> str:
    return "ISO8601" if clocks.str.fullmatch(r"(\d\d:[\d:.]+)?").all() else "mixed"


def _written_clock(moments: Array) -> str:
    patterns = {"D": "", "m": " %H:%M", "s": " %H:%M:%S"}
    fitting = (text for unit, text in patterns.items() if (moments.astype(f"M8[{unit}]") == moments).all())
    return next(fitting, " %H:%M:%S.%f")


def is_monthly(moments: Array) -> bool:
    """Whether distinct dates fall at about the same place in different months."""
    if len(moments) < 2 or np.diff(moments).min() < np.timedelta64(20, "D"):
        return False
    if len(np.unique(months := moments.astype("M8[M]"))) < len(moments):
        return False
    day = np.timedelta64(1, "D")
    spread = min(np.ptp((moments - months) / day), np.ptp(((months + 1) - moments) / day))
    return bool(spread == 0 or (spread <= 3 and np.ptp(np.diff(moments) / day) > 0))
