"""Units of time: their spellings, their lengths, and finding one in a column's name."""

import re

SAMPLE = "sample"
UNKNOWN = "time unit"
_DAY = 86400.0
SECONDS = {
    "ns": 1e-9,
    "µs": 1e-6,
    "ms": 1e-3,
    "s": 1.0,
    "min": 60.0,
    "h": 3600.0,
    "day": _DAY,
    "week": 7 * _DAY,
    "month": 365.25 * _DAY / 12,
    "year": 365.25 * _DAY,
}
_SPELLINGS = {
    "ns": "nanosecond nanoseconds",
    "µs": "μs us usec microsecond microseconds",
    "ms": "msec millis millisecond milliseconds",
    "s": "sec secs second seconds",
    "min": "mins minute minutes",
    "h": "hr hrs hour hours",
    "day": "d days mjd jd doy",
    "week": "weeks",
    "month": "months",
    "year": "yr yrs years",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}


def standard(unit: str) -> str:
    """The short spelling of a unit of time; any other unit as it is."""
    return _UNITS.get(unit.strip().lower(), unit.strip()) or UNKNOWN


def words(name: str) -> list[str]:
    """The words of a column's name, in lower case: "TimeStamp_ms" has three."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).lower())


def named_in(name: str) -> str | None:
    """The unit in a name like "time (ms)", "t_s", "mjd" or "position [m]"."""
    if bracketed := re.search(r"[(\[]([^()\[\]\d]{1,16})[)\]]$", name):
        return standard(bracketed[1])
    return next((_UNITS[word] for word in reversed(words(name)) if word in _UNITS), None)


def frequency_unit(unit: str) -> str:
    return {"s": "Hz", "ms": "kHz", "µs": "MHz", "ns": "GHz"}.get(unit, f"cycles/{unit}")


def for_step(seconds: float) -> str:
    """The unit in which people state the periods of a dated record with this step."""
    return "s" if seconds < 60 else "min" if seconds < 300 else "h" if seconds < _DAY else "day"
