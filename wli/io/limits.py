"""What the reader takes at most. Each limit is checked before the memory is claimed."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from wli.base.errors import InputError

MAX_BYTES = 200 * 2**20
"""The size of a file, and of a workbook or a MATLAB file once unpacked."""
MAX_SAMPLES = 2**25
"""The most values in an audio or array file, over all its channels or columns."""
MAX_ROWS = 2**21
MAX_LINE = 2**20
MAX_COLUMNS = 2**14
MAX_CELLS = 2**23
"""The most rows times columns in a text table or a sheet."""
MAX_GRID = 2**23
"""The most points in the grid that a time column or a schedule implies."""
_NO_MEMORY = re.compile(
    r"MemoryError|out of memory|allocation (still )?failed|malloc|(not|n't|to) allocate|map (segment|zero-fill)"
    r"|without exception set",
    re.IGNORECASE,
)
"""The messages by which libraries, and the system's loader, say that memory has run out."""


def require_within(count: float, limit: int, what: str, mend: str = "Save a part of it and open that.") -> None:
    if count > limit:
        raise InputError(f"There are too many {what}: the limit is {limit:,}. {mend}")


def require_table_within(rows: int, columns: int) -> None:
    require_within(rows, MAX_ROWS, "rows in the table")
    require_within(columns, MAX_COLUMNS, "columns in the table", "Write one sample on each row.")
    require_within(rows * columns, MAX_CELLS, "cells in the table", "Save only the columns that you need.")


@contextmanager
def enough_memory() -> Iterator[None]:
    """Refuse a file for which memory runs out, in words that do not blame the file."""
    try:
        yield
    except Exception as error:
        if is_out_of_memory(error):
            raise InputError(
                "There is not enough memory to read the file. Free some, raise this program's limit, or save a part."
            ) from error
        raise


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether memory ran out, also where a library has caught that error and raised one of its own."""
    if error is None or isinstance(error, InputError):
        return False
    return bool(_NO_MEMORY.search(f"{type(error).__name__} {error}")) or is_out_of_memory(error.__context__)
