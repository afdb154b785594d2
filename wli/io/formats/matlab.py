"""MATLAB's .mat files."""

import io
import math
import os
import struct
import subprocess
import sys
import zlib
from dataclasses import replace

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.io import limits
from wli.io.formats import headers, mat_worker
from wli.io.formats.matrices import table_of
from wli.io.options import ChoiceNeeded, ReadOptions, listed
from wli.io.table import Table

_HEADER_BYTES = 128
_COMPRESSED = 15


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
    limits.require_within(sum(array.size for array in wanted.values()), limits.MAX_SAMPLES, "values in the file")
    table, step = table_of(wanted), _step(arrays, homes)
    return replace(
        table,
        notes=tuple(notes),
        dt=step and step[0],
        stated=step and step[1],
        default_values=chosen[0] if options.variable and len(chosen) == 1 and chosen[0] in table.columns else None,
        parts={"variable": tuple(records)},
    )


def _home(name: str) -> str:
    """The struct that a variable lies in."""
    return name.rpartition(".")[0]


def _named(given: object, names: list[str]) -> list[str]:
    """By its whole name, or else by that of its struct or its field."""
    if given in names:
        return [str(given)]
    return [
        name for name in names if given and (name.startswith((f"{given}.", f"{given}{{")) or name.endswith(f".{given}"))
    ]


def _step(arrays: dict[str, Array], homes: set[str]) -> tuple[float, str] | None:
    """From the scalars beside the record, or else from all that are beside no other record, if they agree."""
    scalars = {name: array.real.item() for name, array in arrays.items() if array.size == 1}
    steps = {
        name: step
        for name, value in scalars.items()
        if (step := headers.stated_step([(name.rpartition(".")[2], repr(value))]))
    }
    others = {_home(name) for name, array in arrays.items() if array.size > 1} - {""}
    near = [step for name, step in steps.items() if _home(name) in homes]
    near = near or [step for name, step in steps.items() if _home(name) not in others]
    return near[0] if near and all(math.isclose(step[0], near[0][0], rel_tol=1e-6) for step in near) else None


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
        limits.require_within(math.inf, limits.MAX_BYTES, "variables, or bytes in the file once unpacked")
    if worker.returncode:
        raise InputError("The MATLAB file is damaged. Save or copy it again.")
    with np.load(io.BytesIO(worker.stdout), allow_pickle=False) as found:
        names, others, *arrays = found.values()
    return dict(zip(names.tolist(), arrays, strict=True)), others.tolist()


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
