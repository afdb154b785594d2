"""Sweep results on disk: JSON lines, a header and then one line for each finished run of trials."""

import json
import math
import os
from pathlib import Path
from typing import Any

from wli.arrays import as_choice, as_count, as_number
from wli.errors import InputError
from wli.experiments.methods import METHODS
from wli.experiments.results import Results
from wli.experiments.trials import BOUND, Cell, Task

FORMAT = "wli-sweep"
VERSION = 1
MAX_BYTES = 200_000_000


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
    size = as_count(fields["N"], "N", 1)
    optional = (None if fields[name] is None else as_number(fields[name], name) for name in ("snr_db", "separation"))
    cell = Cell(size, as_count(fields["M"], "M", 1, size), as_count(fields["K"], "K", 1, size), *optional)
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


def append(path: Path, task: Task, errors: list[float]) -> None:
    cell = dict(zip(("N", "M", "K", "snr_db", "separation"), task.cell, strict=True))
    stored = [None if math.isnan(error) else error for error in errors]
    _append(path, {"method": task.method, **cell, "first": task.first, "errors": stored})
