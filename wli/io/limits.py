"""What the reader takes at most. Each limit is checked before the memory is claimed."""

from wli.base.errors import InputError

MAX_BYTES = 200 * 2**20
"""The size of a file, and of a workbook or a MATLAB file once unpacked."""
MAX_SAMPLES = 2**25
"""Values in an audio or array file, over all its channels or columns."""
MAX_ROWS = 2**21
MAX_LINE = 2**20
MAX_COLUMNS = 2**14
MAX_CELLS = 2**23
"""Rows times columns of a text table or a sheet."""
MAX_GRID = 2**23
"""Points of the grid that a time column or a schedule implies."""


def require_within(count: float, limit: int, what: str, mend: str = "Save a part of it and open that.") -> None:
    if count > limit:
        raise InputError(f"There are too many {what}: the limit is {limit:,}. {mend}")


def require_table_within(rows: int, columns: int) -> None:
    require_within(rows, MAX_ROWS, "rows in the table")
    require_within(columns, MAX_COLUMNS, "columns in the table", "Write one sample on each row.")
    require_within(rows * columns, MAX_CELLS, "cells in the table", "Save only the columns that you need.")
