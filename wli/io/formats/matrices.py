"""NumPy's .npy files and MATLAB's .mat files."""

import io
import math
import struct
import subprocess
import sys
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from wli.arrays import Array
from wli.errors import InputError
from wli.io import limits
from wli.io.options import ChoiceNeeded, ReadOptions, listed
from wli.io.table import Table

_NUMERIC_CLASSES = ("double", "single", "int", "uint", "logical")
_RATE_NAMES = ("fs", "sr", "samplerate", "sample_rate", "sampling_rate")
_MAT_HEADER_BYTES = 128
_MAT_COMPRESSED = 15


def load_npy(data: bytes, options: ReadOptions) -> Table:
    stream, npy = io.BytesIO(data), np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError("The array holds Python objects, which are never unpickled. Save it as numbers.")
    limits.require_within(math.prod(shape), limits.MAX_SAMPLES, "values in the array")
    if math.prod(shape) * dtype.itemsize > len(data):
        raise InputError("The .npy file is cut short. Save or copy it again.")
    array = np.load(io.BytesIO(data), allow_pickle=False)
    parts = {name: array[name] for name in dtype.names} if dtype.names else {"": array}
    return _table(parts)


def load_mat(data: bytes, options: ReadOptions) -> Table:
    from scipy.io import whosmat

    if data.startswith(b"MATLAB 7.3"):
        raise InputError("MATLAB's -v7.3 files are not read. Save it again with save(..., '-v7').")
    if data.startswith(b"MATLAB"):
        _require_small_unpacked(data)
    shapes = {name: shape for name, shape, kind in whosmat(io.BytesIO(data)) if kind.startswith(_NUMERIC_CLASSES)}
    records = {name: shape for name, shape in shapes.items() if math.prod(shape) > 1}
    if not records:
        raise InputError("The file has no numeric array. Save the record on its own, outside any struct or cell.")
    chosen = options.variable or (options.values if options.values in records else None)
    lengths = {max(shape) for name, shape in records.items() if chosen in (None, name)}
    if len(lengths) != 1:
        names = list(records)
        raise ChoiceNeeded(f"Set `variable` to the one that holds the record: {listed(names)}.", "variable", names)
    # Variables of one length are the columns of one table, such as t and y.
    wanted = [name for name, shape in records.items() if max(shape) in lengths]
    rates = [name for name, shape in shapes.items() if name.lower() in _RATE_NAMES and math.prod(shape) == 1]
    limits.require_within(sum(math.prod(shapes[name]) for name in wanted), limits.MAX_SAMPLES, "values in the file")
    variables = _variables(data, wanted + rates)
    table = _table({name: variables[name] for name in wanted})
    rate = float(variables[rates[0]].real.item()) if rates else math.nan
    has_rate = 0 < rate < math.inf
    return replace(
        table,
        notes=(f"The variable {rates[0]!r} gives the rate, {rate:g} Hz.",) if has_rate else (),
        dt=1 / rate if has_rate else None,
        default_values=options.variable if options.variable in table.columns else None,
        parts={"variable": tuple(records)},
    )


def _variables(data: bytes, names: list[str]) -> dict[str, Array]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("mat_worker.py")), *names]
    worker = subprocess.run(command, input=data, capture_output=True, check=False)
    if worker.returncode:
        raise InputError("The MATLAB file is damaged. Save or copy it again.")
    with np.load(io.BytesIO(worker.stdout), allow_pickle=False) as arrays:
        return dict(zip(names, arrays.values(), strict=True))


def _require_small_unpacked(data: bytes) -> None:
    """SciPy unpacks a variable whole, whatever shape it declares, so measure each one first."""
    tag = struct.Struct("<II" if data[126:128] == b"IM" else ">II")
    offset, unpacked = _MAT_HEADER_BYTES, 0
    while offset + tag.size <= len(data):
        kind, size = tag.unpack_from(data, offset)
        start, offset = offset + tag.size, offset + tag.size + size
        if kind == _MAT_COMPRESSED:
            inflater = zlib.decompressobj()
            for piece in range(start, min(offset, len(data)), 2**14):
                unpacked += len(inflater.decompress(data[piece : min(piece + 2**14, offset)]))
                limits.require_within(unpacked, limits.MAX_BYTES, "bytes in the file once unpacked")


def _table(arrays: dict[str, Array]) -> Table:
    columns, is_turned = {}, False
    for name, array in arrays.items():
        matrix = np.atleast_2d(array.squeeze())
        if matrix.ndim > 2 or not matrix.size:
            raise InputError(f"An array of shape {array.shape} is no record. Save a vector, or a few columns.")
        if matrix.dtype.kind not in "biufcMU":
            raise InputError(f"The array holds {matrix.dtype}, not numbers.")
        # The samples run along the longer side.
        matrix = matrix if (is_turned := matrix.shape[0] < matrix.shape[1]) else matrix.T
        limits.require_within(len(matrix), limits.MAX_COLUMNS, "columns in the array")
        if matrix.dtype.kind in "MU":
            limits.require_table_within(*matrix.T.shape)
            matrix = matrix.astype(str).astype(object)
        for number, column in enumerate(matrix, 1):
            columns[f"{name or 'column'} {number}" if len(matrix) > 1 else name or "value"] = column
    return Table(columns, is_turned=is_turned)
