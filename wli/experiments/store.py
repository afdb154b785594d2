"""Sweep results on disk: JSON lines, a header and then one line for each finished run of trials."""

import json
import math
import os
import re
from pathlib import Path
from typing import Any

from wli.base.checks import as_choice, as_count, as_number
from wli.base.errors import InputError
from wli.experiments.engine import Result, Task
from wli.experiments.methods import METHODS
from wli.experiments.results import LATER_FIELDS, Results
from wli.experiments.trials import BOUND, Cell, checked
from wli.experiments.variants import Variant

BUNDLED = Path(__file__).with_name("data")
FORMAT = "wli-sweep"
VERSION = 3
FIRST_VERSION = 2
"""The version of a new file. It is raised only when the file comes to hold what an older wli would misread."""
MAX_BYTES = 200_000_000
_FIRST_NAMES = ("N", "M", "K", "snr_db", "separation")


def _seed_of(header: bytes) -> int:
    try:
        fields = json.loads(header.decode())
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise InputError("This is not a wli sweep file in UTF-8. Name a new file, or one as `wli sweep` wrote it.")
    if as_count(fields.get("version"), "The format version", 1) > VERSION:
        raise InputError("This sweep was written by a newer wli. Upgrade to open it.")
    return as_count(fields.get("seed"), "The seed", 0)


def _add_run(fields: Any, results: Results) -> None:
    errors = [math.nan if error is None else as_number(error, "An error", 0) for error in fields["errors"]]
    later = {name: fields[name] for name in LATER_FIELDS if name in fields}
    cell, first = (
        checked(Cell(*(fields[name] for name in _FIRST_NAMES), **later)),
        as_count(fields["first"], "first", 0),
    )
    if "digests" in fields:
        for number, (digest, error) in enumerate(zip(fields["digests"], errors, strict=True), first):
            results.by_digest.setdefault((cell, number), {})[digest] = error
    else:
        method = as_choice(fields["method"], "The method", (*METHODS, BOUND))
        results.add(Task(method, cell, results.seed, first, first + len(errors)), list(map(cell.marked, errors)))


def parse(content: bytes) -> Results:
    """A last line that a kill cut short is left out; any other damage is an error."""
    header, *lines = content.removeprefix(b"\xef\xbb\xbf").split(b"\n")
    results = Results(_seed_of(header))
    for number, line in enumerate(lines, 2):
        try:
            if line.strip():
                _add_run(json.loads(line), results)
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            if number <= len(lines):
                raise InputError(f"Line {number} of the sweep file is damaged. Delete that line to go on.") from error
    return results


def load(path: Path) -> Results:
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"A sweep file takes at most {MAX_BYTES:,} bytes.")
    return parse(path.read_bytes())


def _append(path: Path, fields: dict[str, Any]) -> None:
    with path.open("ab") as file:
        file.write(json.dumps(fields, separators=(",", ":")).encode() + b"\n")
        file.flush()
        os.fsync(file.fileno())


def open_to_resume(path: Path, seed: int) -> Results:
    """What the file holds, leaving it ready to be appended to. A new file gets its header."""
    if not path.exists() or not path.stat().st_size:
        _append(path, {"format": FORMAT, "version": FIRST_VERSION, "seed": seed})
    results = load(path)
    if results.seed != seed:
        raise InputError(f"{path.name} holds trials of seed {results.seed}. Pass that seed, or name another file.")
    whole, newline, rest = path.read_bytes().rpartition(b"\n")
    if rest:
        with path.open("r+b") as file:
            if rest.rstrip().endswith(b"}"):
                file.seek(0, os.SEEK_END)
                file.write(b"\n")
            else:
                file.truncate(len(whole + newline))
    return results


def _upgrade(path: Path, version: int) -> None:
    """Raise the version in the file's header. Only one byte changes, so an interruption does no harm."""
    with path.open("r+b") as file:
        if (old := re.search(rb'"version"\s*:\s*(\d)\b', file.readline())) and int(old[1]) < version:
            file.seek(old.start(1))
            file.write(str(version).encode())


def append(path: Path, task: Task, marks: list[Result]) -> None:
    """Fields at their defaults are left out, so a file of version 1 stays one while it holds standard trials.

    A method that has no name is stored under its digests alone. So no label can come to stand for a function
    that has since changed.
    """
    assert isinstance(task.cell, Cell)
    cell, usual = dict(zip(_FIRST_NAMES, task.cell, strict=False)), Cell._field_defaults
    if later := {name: value for name in LATER_FIELDS if (value := getattr(task.cell, name)) != usual[name]}:
        _upgrade(path, 2)
    method: dict[str, Any] = {"method": task.method}
    if isinstance(task.method, Variant):
        if all(mark.digest in task.method.known for mark in marks):
            return
        method = {"digests": [mark.digest for mark in marks]}
        _upgrade(path, 3)
    errors = [None if mark.success is None else mark.error for mark in marks]
    _append(path, {**method, **cell, **later, "first": task.first, "errors": errors})
