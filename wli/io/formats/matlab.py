"""MATLAB's .mat files."""

import io
import math
import os
import re
import struct
import subprocess
import sys
import zlib
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.io import limits
from wli.io.columns import DOUBTFUL_TIMES, names_time
from wli.io.formats import headers, mat_worker
from wli.io.formats.matrices import table_of
from wli.io.options import ChoiceNeeded, ReadOptions, listed
from wli.io.table import Table

_HEADER_BYTES = 128
_COMPRESSED = 15
_KILLED = -9
"""The status of a process that the system has ended for want of memory."""


def load(data: bytes, options: ReadOptions) -> Table:
    arrays, others = _variables(data)
    notes = [f"Left out, as text, dates, tables or other objects: {listed(others)}."] if others else []
    if not (records := {name: array for name, array in arrays.items() if array.size > 1}):
        raise InputError(" ".join(["The file has no numeric array.", *notes, "Save the record as a plain array."]))
    chosen = _named(options.variable or next(iter(options.listed("values")), ""), list(records))
    lengths = {max(records[name].shape) for name in chosen or (() if options.variable else records)}
    if len(lengths) != 1:
        names = list(records)
        raise ChoiceNeeded(f"Set `variable` to the one that holds the record: {listed(names)}.", "variable", names)
    # Variables of one length are the columns of one table, such as t and y.
    homes = {_home(name) for name in (*(chosen or records), *_named(options.time, list(records)))}
    wanted = {name: array for name, array in records.items() if max(array.shape) in lengths and _home(name) in homes}
    if options.variable and options.layout and len(chosen) == 1 and min(records[chosen[0]].shape) > 1:
        wanted = {chosen[0]: records[chosen[0]]}
    if not options.is_matrix:
        clocks = [*_named(options.time, list(records)), *(name for name in records if _is_time_of(chosen, name))]
        wanted |= {name: records[name] for name in clocks if records[name].size in lengths}
    limits.require_within(sum(array.size for array in wanted.values()), limits.MAX_SAMPLES, "values in the file")
    steps, stated = _steps({name: array for name, array in arrays.items() if name not in wanted}, records, homes)
    return replace(
        table := table_of(wanted),
        notes=tuple(notes),
        dt=steps.get(stated),
        stated=stated,
        steps=steps,
        default_values=chosen[0] if options.variable and len(chosen) == 1 and chosen[0] in table.columns else None,
        parts={"variable": tuple(records)},
    )


def _home(name: str) -> str:
    """The struct that a variable lies in."""
    return name.rpartition(".")[0]


def _is_time_of(chosen: list[str], name: str) -> bool:
    """Whether a variable is named like a time, and lies beside the record or in a struct around it, as in Simulink."""
    home, dot, field = name.rpartition(".")
    return names_time(field) and field not in DOUBTFUL_TIMES and any(column.startswith(home + dot) for column in chosen)


def _named(given: object, names: list[str]) -> list[str]:
    """The variables that a name picks out: by their whole name, or else by that of their struct or their field."""
    if given in names:
        return [str(given)]
    return [
        name for name in names if given and (name.startswith((f"{given}.", f"{given}{{")) or name.endswith(f".{given}"))
    ]


def _steps(rest: dict[str, Array], records: Iterable[str], homes: set[str]) -> tuple[dict[str, float | None], str]:
    """The numbers and vectors that may tell the times, as in `Table.steps`, and the one to take the step from.

    That is one beside the record, or else one that is beside no other record, if all of its kind agree.
    """
    stated = {
        f"{name} {array.item():g}": (_home(name), step)
        for name, array in rest.items()
        if array.size == 1
        for step in headers.stated_steps([(name.rpartition(".")[2], repr(array.real.item()))]).values()
        if step
    }
    foreign = set(map(_home, records)) - homes - {""}
    steps = {words: step for words, (home, step) in stated.items() if home not in foreign}
    near = [words for words in steps if stated[words][0] in homes] or list(steps)
    agree = bool(near) and all(math.isclose(steps[words], steps[near[0]], rel_tol=1e-6) for words in near)
    known = {words.rpartition(" ")[0] for words in steps}
    unclear = [name for name, array in rest.items() if name not in known and array.size and array.squeeze().ndim < 2]
    return {**steps, **dict.fromkeys(sorted(unclear, key=names_time, reverse=True))}, near[0] if agree else ""


def _variables(data: bytes) -> tuple[dict[str, Array], list[str]]:
    """The numeric arrays, and the names of the other variables."""
    if data.startswith(b"MATLAB") and not data.startswith(b"MATLAB 7.3"):
        _require_small_unpacked(data)
    command, environment = (
        [sys.executable, "-P", mat_worker.__file__, str(limits.MAX_BYTES)],
        {"OPENBLAS_NUM_THREADS": "1"},
    )
    worker = subprocess.run(command, input=data, capture_output=True, check=False, env=os.environ | environment)
    if worker.returncode == mat_worker.TOO_LARGE:
        limits.require_within(math.inf, limits.MAX_BYTES, "bytes in the file once unpacked")
    if worker.returncode == _KILLED:
        raise MemoryError
    if worker.returncode:
        raise RuntimeError(worker.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "it cannot be parsed")
    with np.load(io.BytesIO(worker.stdout), allow_pickle=False) as found:
        names, others, *arrays = found.values()
    # The first of a list of labels stands for all, so that they do not crowd out the other names.
    firsts = {re.sub(r"[{(]\d+", "", name): name for name in reversed(others.tolist())}
    return dict(zip(names.tolist(), arrays, strict=True)), list(firsts.values())[::-1]


def _require_small_unpacked(data: bytes) -> None:
    """SciPy unpacks a variable whole, whatever shape it declares, so measure each one first."""
    tag = struct.Struct("<II" if data[126:128] == b"IM" else ">II")
    offset, unpacked = _HEADER_BYTES, 0
    while offset + tag.size <= len(data):
        kind, size = tag.unpack_from(data, offset)
        start, offset = offset + tag.size, offset + tag.size + size
        if kind == _COMPRESSED:
            inflater = zlib.decompressobj()
            for piece in range(start, min(offset, len(data)), 2**14):
                unpacked += len(inflater.decompress(data[piece : min(piece + 2**14, offset)]))
                limits.require_within(unpacked, limits.MAX_BYTES, "bytes in the file once unpacked")
