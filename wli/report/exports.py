"""The files that a user takes away, as bytes."""

import csv
import io
import json
import math
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.comparison import RECOVER
from wli.io.series import Series
from wli.io.table import unique_names
from wli.report import summary
from wli.report.analysis import Analysis

_WHOLE_NUMBER_SUBTYPES = ("PCM_U8", "PCM_16", "PCM_24", "PCM_32")


def record_csv(analysis: Analysis) -> bytes:
    """Times, values, a 1 where a value was filled in, the original of each repaired outlier, and each fill's error.

    Channels have each of these in turn. A table that was one array comes back as that array alone.
    """
    series = analysis.series
    if series.is_matrix:
        filled = analysis.filled.conj() if series.conjugated else analysis.filled
        rows = ([repr(value).strip("()") if value == value else "" for value in row] for row in filled.tolist())
        # Numbers for names would be read back as a row of samples.
        is_named = len(series.value_columns) == filled.shape[1] and not series.value_columns[-1].split()[-1].isdecimal()
        return _csv(series.value_columns if is_named else (), rows)
    channels = {f" {name}": analysis.channel(row) for row, name in enumerate(series.channel_names)} or {"": analysis}
    time = series.time_column or ("sample" if series.time_unit == "sample" else f"time ({series.time_unit})")
    columns: list[tuple[str, Any]] = [(time, _times(series))]
    columns += [column for channel in channels.values() for column in _as_in_file(channel.filled, channel.series)]
    columns += [(f"filled{name}", channel.is_filled.astype(int).tolist()) for name, channel in channels.items()]
    for channel in channels.values() if (analysis.is_outlier & analysis.is_filled).any() else ():
        originals = np.where(channel.is_outlier, channel.series.samples, np.nan * channel.series.samples)
        columns += [(f"outlier {name}", cells) for name, cells in _as_in_file(originals, channel.series)]
    columns += [(f"signal_std{name}", _cells(channel.filled_std)) for name, channel in channels.items()]
    names, cells = zip(*columns, strict=True)
    return _csv(unique_names(names), zip(*cells, strict=True))


def record_npz(analysis: Analysis) -> bytes:
    """The `values`, which of them were `filled`, and their `signal_std`, each in the shape of the samples."""
    stream, values = io.BytesIO(), analysis.filled.conj() if analysis.series.conjugated else analysis.filled
    np.savez(stream, values=values, filled=analysis.is_filled, signal_std=analysis.filled_std)
    return stream.getvalue()


def lines_csv(analysis: Analysis) -> bytes:
    """One row for each line. The verdict on the lines is on every row, so that it stays with the numbers."""
    values = summary.line_values(analysis)
    verdict = [analysis.series.time_unit, str(analysis.recovery.lines_reliable).lower()]
    rows = zip(*map(_cells, values.values()), strict=True)
    return _csv([*values, "time_unit", "reliable"], ([*row, *map(_as_text, verdict)] for row in rows))


def result_json(analysis: Analysis) -> bytes:
    """The lines, the verdict and what was read, in strict JSON: null stands for no value."""
    series, found, values = analysis.series, analysis.recovery, summary.line_values(analysis)
    rows = zip(*map(_cells, values.values()), strict=True)
    result = {
        "file": series.name,
        "value_columns": series.value_columns,
        "time_column": series.time_column,
        **({"layout": series.layout, "shape": series.samples.shape} if series.layout else {}),
        "samples": series.samples.size,
        "missing": series.samples.size - series.kept,
        "dt": _finite(series.dt),
        "time_unit": series.time_unit,
        "notes": series.notes,
        "reliable": bool(found.reliable),
        "signal_reliable": found.signal_reliable,
        "lines_reliable": found.lines_reliable,
        "warnings": summary.warnings(analysis),
        "signal_std": summary.band_sizes(analysis),
        "validation_error": _finite(found.validation_error),
        "order": int(found.order),
        "noise": _cells(found.noise) if series.layout == "channels" else _finite(found.noise),
        "white_residual": found.white_residual,
        "path": found.path,
        "filled_by": analysis.filled_by,
        "outliers": found.outliers.tolist(),
        "units": {
            name: unit
            for name, unit in summary.line_units(series).items()
            if any(column.split()[0] == name for column in values)
        },
        "lines": [dict(zip(values, row, strict=True)) for row in rows],
    }
    return (json.dumps(result, indent=2, allow_nan=False) + "\n").encode()


def audio_rate(series: Series) -> int:
    """The rate for a WAV file of this record."""
    rate = series.sample_rate
    if np.iscomplexobj(series.samples) or series.is_matrix or rate is None or not 1 <= rate < 2**31:
        raise InputError("A WAV file needs real samples at 1 Hz or more: set `dt` and `time_unit`, or write CSV.")
    return round(rate)


def record_wav(analysis: Analysis) -> bytes:
    """The filled record in the clip's own sample format, or as floats where that would clip it."""
    series, samples = analysis.series, np.nan_to_num(np.tile(analysis.filled, (analysis.series.audio_copies, 1)))
    rate, subtype = audio_rate(series), series.audio_subtype
    if subtype not in _WHOLE_NUMBER_SUBTYPES or np.abs(samples).max() > 1:
        subtype = "DOUBLE" if subtype in (None, "DOUBLE") else "FLOAT"
    return wav(samples, rate, subtype)


def wav(samples: Array, rate: int, subtype: str) -> bytes:
    """Channels are the rows."""
    import soundfile

    stream = io.BytesIO()
    soundfile.write(stream, samples.T, rate, subtype, format="WAV")
    return stream.getvalue()


def python_snippet(analysis: Analysis, source: str, options: dict[str, Any]) -> str:
    """A script that repeats the analysis. `source` is the Python expression of what `wli.read` takes."""

    def keywords(given: dict[str, Any]) -> str:
        return "".join(f", {name}={value!r}" for name, value in given.items())

    imports = "import wli\n" + ("from wli.io.examples import DATA\n" if source.startswith("DATA") else "")
    shown = (
        '    print(frequency, "+/-", std, f"cycles/{series.time_unit}, amplitude", amplitude)'
        if analysis.series.layout
        else '    print(f"{frequency:.10g} +/- {std:.2g} cycles/{series.time_unit}, amplitude {amplitude:.6g}")'
    )
    return (
        f"{imports}\n"
        f"series = wli.read({source}{keywords(options)})\n"
        f"found = wli.recover(series{keywords(analysis.settings)})\n\n"
        'print("reliable:", found.reliable, *found.warnings)\n'
        "lines = found.lines\n"
        "for frequency, std, amplitude in zip(lines.frequency, lines.frequency_std, lines.amplitude):\n"
        f"{shown}\n{_fill_lines(analysis)}"
    )


def _fill_lines(analysis: Analysis) -> str:
    """The lines of a script that make a fill which was chosen in place of that of `recover`."""
    if (method := analysis.filled_by) == RECOVER:
        return ""
    series, lines = analysis.series, "\nsamples = series.samples.copy()\n"
    if len(analysis.recovery.outliers):
        lines += f"samples[{'tuple(found.outliers.T)' if series.layout else 'found.outliers'}] = float('nan')\n"
    times = "" if series.elapsed is None else ", times=series.elapsed"
    return f"{lines}filled = wli.comparison.fill(samples, {method!r}, layout={series.layout!r}{times})\n"


def _finite(number: float | None) -> float | None:
    return float(number) if number is not None and math.isfinite(number) else None


def _cells(numbers: Array) -> list[float | None]:
    return [_finite(number) for number in numbers.tolist()]


def _as_in_file(samples: Array, series: Series) -> list[tuple[str, list[float | None]]]:
    """One channel's named columns."""
    names, samples = series.value_columns, samples.conj() if series.conjugated else samples
    if not np.iscomplexobj(samples):
        return [(names[0], _cells(samples))]
    names = names if len(names) > 1 else (f"{names[0]} real", f"{names[0]} imaginary")
    parts = series.polar.parted(samples) if series.polar else (samples.real, samples.imag)
    return list(zip(names, map(_cells, parts), strict=True))


def _times(series: Series) -> list[str]:
    if series.time_labels is not None:
        return [_as_text(label) for label in series.time_labels]
    if series.times.dtype.kind == "M":
        from wli.record import spelling

        return spelling.in_iso(series.times)
    # Fifteen digits hide the last-bit error of first + n·dt, unless the times need more to differ.
    digits = 15 if np.abs(series.times).max() < 1e11 * np.ptp(series.times) / len(series.times) else 17
    return [f"{time:.{digits}g}" for time in series.times.tolist()]


def _as_text(cell: str) -> str:
    """A cell that no spreadsheet will take for a formula."""
    # Where Excel splits at semicolons, one in a name would start a new cell.
    cell = cell.replace(";", ",")
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _csv(header: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(chain(([map(_as_text, header)] if header else []), rows))
    text = stream.getvalue()
    # Excel reads UTF-8 only after a byte-order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")
