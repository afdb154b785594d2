"""Units of time: their spellings, their lengths, and finding one in a column's name."""

import math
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
JULIAN_DATES = {"jd", "mjd", "bjd", "hjd", "rjd", "tjd", "btjd", "bkjd", "bmjd", "hmjd"}
_TIME_SCALES = {"utc", "ut", "ut1", "tai", "tt", "tdb", "tcb"}
_SPELLINGS = {
    "ns": "nanosecond nanoseconds",
    "µs": "μs us usec microsecond microseconds",
    "ms": "msec millis millisecond milliseconds",
    "s": "sec secs second seconds",
    "min": "mins minute minutes mn",
    "h": "hr hrs hour hours",
    "day": " ".join(["d dy days doy", *JULIAN_DATES]),
    "week": "weeks",
    "month": "months mo",
    "year": "yr yrs years",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}


def standard(unit: str) -> str:
    """The short spelling of a unit of time; any other unit as it is."""
    return _UNITS.get(unit.strip().lower(), unit.strip()) or UNKNOWN


def words(name: str) -> list[str]:
    """The words of a column's name, in lower case: "TimeStamp_ms" has three."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).lower())


def without_unit(name: str) -> str:
    return re.sub(r"\s*[(\[].*", "", name)


def named_in(name: str) -> str | None:
    """The unit in a name like "time (ms)", "t_s", "mjd" or "position [m]"."""
    bracketed = re.search(r"[(\[]([^()\[\]\d]{1,16})[)\]]$", name)
    if bracketed and bracketed[1].lower() not in _TIME_SCALES:
        return standard(bracketed[1])
    return next((_UNITS[word] for word in reversed(words(name)) if word in _UNITS), None)


def ratio(unit: str, other: str) -> float:
    return SECONDS[unit] / SECONDS[other] if unit != other else 1.0


def frequency_unit(unit: str) -> str:
    return {"s": "Hz", "ms": "kHz", "µs": "MHz", "ns": "GHz"}.get(unit, f"cycles/{unit}")


def spoken(step: float, unit: str) -> str:
    """A step as people say it: "7 days" and not "0.019165 year"."""
    if unit in SECONDS and not (step >= 1e-3 and math.isclose(step, float(f"{step:.3g}"), rel_tol=1e-9)):
        counts = {name: step * SECONDS[unit] / size for name, size in reversed(SECONDS.items()) if name != "week"}
        whole = [
            name
            for name, count in counts.items()
            if 1 <= round(count) < 1000 and abs(count - round(count)) < 1e-6 * count
        ]
        unit = next(iter(whole), None) or next(
            (name for name, count in counts.items() if count >= 1 and name != "month"), "ns"
        )
        step = counts[unit]
    return f"{step:.6g} {unit}" + (
        "s" if f"{step:.6g}" != "1" and unit in (SAMPLE, "day", "week", "month", "year") else ""
    )


def for_step(seconds: float) -> str:
    """The unit in which people state the periods of a dated record with this step."""
    return "s" if seconds < 60 else "min" if seconds < 300 else "h" if seconds < _DAY else "day"
