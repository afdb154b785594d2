"""Sweep results on disk: JSON lines, a header and then one line for each finished run of trials."""

import json
import math
import os
import re
from pathlib import Path
from typing import Any

from wli.base.checks import as_choice, as_count, as_number
from wli.base.errors import InputError
from wli.experiments.methods import METHODS
from wli.experiments.results import LATER_FIELDS, Results
from wli.experiments.trials import BOUND, Cell, Task, checked

BUNDLED = Path(__file__).with_name("data")
FORMAT = "wli-sweep"
VERSION = 2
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


def _run_of(fields: Any, seed: int) -> tuple[Task, list[float]]:
    errors = [math.nan if error is None else as_number(error, "An error", 0) for error in fields["errors"]]
    later = {name: fields[name] for name in LATER_FIELDS if name in fields}
    cell = checked(Cell(*(fields[name] for name in _FIRST_NAMES), **later))
    method, first = as_choice(fields["method"], "The method", (*METHODS, BOUND)), as_count(fields["first"], "first", 0)
    return Task(method, cell, seed, first, first + len(errors)), errors


def parse(content: bytes) -> Results:
    """A last line that a kill cut short is left out; any other damage is an error."""
    header, *lines = content.removeprefix(b"\xef\xbb\xbf").split(b"\n")
    results = Results(_seed_of(header))
    for number, line in enumerate(lines, 2):
        try:
            if line.strip():
                results.add(*_run_of(json.loads(line), results.seed))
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
        _append(path, {"format": FORMAT, "version": VERSION, "seed": seed})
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


def _upgrade(path: Path) -> None:
    """An older wli would take the new kinds of cell for standard ones. One byte changes, so a kill does no harm."""
    with path.open("r+b") as file:
        if old := re.search(rb'"version"\s*:\s*(1)\b', file.readline()):
            file.seek(old.start(1))
            file.write(str(VERSION).encode())


def append(path: Path, task: Task, errors: list[float]) -> None:
    """Fields at their defaults are left out, so a file of version 1 stays one while it holds standard trials."""
    cell, usual = dict(zip(_FIRST_NAMES, task.cell, strict=False)), Cell._field_defaults
    if later := {name: value for name in LATER_FIELDS if (value := getattr(task.cell, name)) != usual[name]}:
        _upgrade(path)
    stored = [None if math.isnan(error) else error for error in errors]
    _append(path, {"method": task.method, **cell, **later, "first": task.first, "errors": stored})
