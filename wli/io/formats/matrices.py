"""NumPy's .npy files, and arrays as tables."""

import io
import math
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.io import limits
from wli.io.options import ReadOptions
from wli.io.table import Table


def load(data: bytes, options: ReadOptions) -> Table:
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
    return table_of(parts)


def table_of(arrays: dict[str, Array]) -> Table:
    columns, is_turned = {}, False
    for name, array in arrays.items():
        matrix: Any = np.atleast_2d(array.squeeze())
        if matrix.ndim > 2 or not matrix.size:
            raise InputError(f"An array of shape {array.shape} is no record. Save a vector, or a few columns.")
        if matrix.dtype.kind not in "biufcMU":
            raise InputError(f"The array holds {matrix.dtype}, not numbers.")
        # The samples run along the longer side.
        matrix = matrix if (is_turned := matrix.shape[0] < matrix.shape[1]) else matrix.T
        limits.require_within(len(matrix), limits.MAX_COLUMNS, "columns in the array")
        if matrix.dtype.kind in "MU":
            import pandas as pd  # Slow to import.

            limits.require_table_within(*matrix.T.shape)
            matrix = [pd.Index(column.astype(str), dtype="str") for column in matrix]
        for number, column in enumerate(matrix, 1):
            columns[f"{name or 'column'} {number}" if len(matrix) > 1 else name or "value"] = column
    return Table(columns, is_turned=is_turned)
