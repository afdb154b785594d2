"""Sweep results on disk: JSON lines, a header and then one line for each finished run of trials."""

import csv
import io
import itertools
import json
import math
import os
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from wli.base.checks import as_choice, as_count, as_number
from wli.base.errors import InputError
from wli.experiments.cells import Result, judged
from wli.experiments.results import Results
from wli.experiments.standard import MIXTURE, Point, checked, checked_size, named_masks, named_methods
from wli.trials.grading import FIXED_LIMITS
from wli.trials.rivals import BOUND

BUNDLED = Path(__file__).with_name("data")
FORMAT = "wli-sweep"
VERSION = 6
MAX_BYTES = 200_000_000
OWN = "own"
"""What a file calls any mask or signal that has no name. Such solves are stored by their digests."""
_FIRST_NAMES = ("N", "M", "K", "snr_db", "separation")
"""What a file calls the first fields of a point. Files of version 1 have no others."""
_LATER_NAMES = Point._fields[len(_FIRST_NAMES) :]
_COUNTS = ("trials", "recovered", "not_recovered", "failed_solves", "median_error")


def _opened(header: bytes) -> Results:
    try:
        fields = json.loads(header.decode())
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise InputError("This is not a wli sweep file in UTF-8. Name a new file, or one as `wli sweep` wrote it.")
    if as_count(fields.get("version"), "The format version", 1) > VERSION:
        raise InputError("This sweep was written by a newer wli. Upgrade to open it.")
    return Results(as_count(fields.get("seed"), "The seed", 0), fields.get("study"))


def holds_a_sweep(path: Path) -> bool:
    """Of any version, and also if it is damaged further on."""
    with path.open("rb") as file:
        return bool(re.search(rb'"format"\s*:\s*"%b"' % FORMAT.encode(), file.read(200)))


@lru_cache(maxsize=4096, typed=True)
def _point(*first: Any, **later: Any) -> Point:
    as_choice((point := checked(Point(*first, **later))).mask, "The mask", [*named_masks(), OWN])
    as_choice(point.signal, "The signal", (MIXTURE, OWN))
    return point


def _numbers(listed: Any) -> list[float]:
    return [math.nan if number is None else as_number(number, "An error or a time", 0) for number in listed]


def _add_run(fields: Any, results: Results, methods: Mapping[str, Any]) -> None:
    size, *others = (fields[name] for name in _FIRST_NAMES)
    later = {name: fields[name] for name in _LATER_NAMES if name in fields}
    point, first = _point(checked_size(size), *others, **later), as_count(fields["first"], "first", 0)
    timed = zip(
        errors := _numbers(fields["errors"]), _numbers(fields.get("seconds", [None] * len(errors))), strict=True
    )
    run = [judged(error, FIXED_LIMITS[point.measure], seconds) for error, seconds in timed]
    if "digests" in fields:
        for number, (digest, result) in enumerate(zip(fields["digests"], run, strict=True), first):
            results.by_digest.setdefault((point, number), {})[digest] = result._replace(digest=digest)
    else:
        results.add((as_choice(fields["method"], "The method", methods), point, first), run)


def parse(content: bytes) -> Results:
    """A last line that a kill cut short is left out; any other damage is an error."""
    header, *lines = content.removeprefix(b"\xef\xbb\xbf").split(b"\n")
    results, methods = _opened(header), named_methods()
    for number, line in enumerate(lines, 2):
        try:
            if line.strip():
                _add_run(json.loads(line), results, methods)
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            if number <= len(lines):
                raise InputError(f"Line {number} of the sweep file is damaged. Delete that line to go on.") from error
    return results


def load(path: Path) -> Results:
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"A sweep file takes at most {MAX_BYTES:,} bytes.")
    return parse(path.read_bytes())


@cache
def bundled(name: str) -> Results:
    """docs/results.md has the commands that made these."""
    return load(BUNDLED / f"{name}.jsonl")


def _line(fields: dict[str, Any]) -> bytes:
    return json.dumps(fields, separators=(",", ":")).encode() + b"\n"


def _header(seed: int, **more: Any) -> bytes:
    return _line({"format": FORMAT, "version": VERSION, "seed": seed} | more)


def append(path: Path, line: bytes) -> None:
    with path.open("ab") as file:
        file.write(line)
        file.flush()
        os.fsync(file.fileno())


def open_to_resume(path: Path, seed: int) -> Results:
    """What the file holds, leaving it ready to be appended to. A new file gets its header."""
    if not path.exists() or not path.stat().st_size:
        append(path, _header(seed))
    results = load(path)
    if results.seed != seed:
        raise InputError(f"{path.name} holds trials of seed {results.seed}. Pass that seed, or name another file.")
    content = path.read_bytes()
    if (rest := content.rpartition(b"\n")[2]).rstrip().endswith(b"}"):
        append(path, b"\n")
    elif rest:
        os.truncate(path, len(content) - len(rest))
    return results


def line_of(method: str | None, point: Point, first: int, results: list[Result]) -> bytes:
    """A run of trials, without the fields that are at their defaults.

    A method that has no name is stored under its digests alone. So no label can come to stand for a function
    that has since changed.
    """
    fields: dict[str, Any] = {"method": method} if method else {"digests": [result.digest for result in results]}
    fields |= dict(zip(_FIRST_NAMES, point, strict=False))
    fields |= {name: value for name in _LATER_NAMES if (value := getattr(point, name)) != Point._field_defaults[name]}
    errors = [None if result.success is None else result.error for result in results]
    seconds = [None if math.isnan(result.seconds) else result.seconds for result in results]
    return _line(fields | {"first": first, "errors": errors} | ({"seconds": seconds} if any(seconds) else {}))


def to_file(results: Results, seed: int, study: Any = None) -> bytes:
    """A whole file, from results by the names of methods and by points."""
    lines = [_header(seed, study=study)]
    for method in results.methods:
        for point in results.cells(method):
            # Numbers that follow one another lie equally far from their places in the list.
            numbered = enumerate(sorted(results.by_number(method, point).items()))
            for _, group in itertools.groupby(numbered, lambda entry: entry[1][0] - entry[0]):
                run = dict(entry for _, entry in group)
                lines.append(line_of(method, point, min(run), list(run.values())))
    return b"".join(lines)


def stored_point(point: Point) -> Point:
    """Where the digests of its solves stand. They tell the strengths apart themselves."""
    mask, signal = point.mask if point.mask in named_masks() else OWN, MIXTURE if point.signal == MIXTURE else OWN
    return point._replace(mask=mask, signal=signal, strength=1.0)


def to_csv(results: Results) -> str:
    """A row for each method and point."""
    text, count = io.StringIO(), len(_FIRST_NAMES)
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["method", *_FIRST_NAMES[:-1], "separation_bins", *_COUNTS, *_LATER_NAMES])
    for method in sorted(results.methods):
        for point in results.cells(method):
            counts, median = results.tally(method, point), results.median_error(method, point)
            # A bound that does not exist is no failed solve.
            failed = 0 if method == BOUND else counts.failed
            figures = counts.trials, *counts[:2], failed, "" if math.isnan(median) else f"{median:.4g}"
            writer.writerow([method, "x".join(map(str, point.shape)), *point[1:count], *figures, *point[count:]])
    return text.getvalue()
