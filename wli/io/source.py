"""From a path, bytes or a stream to a table. The content tells the format, whatever the name says."""

import io
import os
import re
from importlib import import_module
from pathlib import Path
from typing import IO, Any

from wli.base.errors import InputError
from wli.io import limits
from wli.io.options import ReadOptions, quoted
from wli.io.table import Table

Source = str | os.PathLike[str] | bytes | IO[Any]
_SIGNATURES = {
    "workbook": rb"PK\x03\x04|PK\x05\x06|\xd0\xcf\x11\xe0",
    "audio": rb"RIF[FX]|RF64|fLaC",
    "matrices": rb"\x93NUMPY",
    "matlab": rb"(?s)MATLAB.{120}(IM|MI)",
}
"""How a file begins that each module of `wli.io.formats` loads. Any other is text."""
_REFUSED = {
    b"\x1f\x8b": "The file is compressed with gzip. Unpack it first.",
    b"\x80\x04": "The file is a pickle, which is never opened. Save the record as .npy or CSV.",
    b"\x80\x05": "The file is a pickle, which is never opened. Save the record as .npy or CSV.",
    b"\x89HDF": "The file is HDF5 or netCDF-4, a binary format that is not read. Save the record as .npy or CSV.",
    b"CDF\x01": "The file is netCDF, a binary format that is not read. Save the record as .npy or CSV.",
    b"PAR1": "The file is Parquet, a binary format that is not read. Save the record as CSV.",
    b"TDSm": "The file is TDMS, a binary format that is not read. Export the record as text.",
    b"SIMPLE  =": "The file is FITS, a binary format that is not read. Save the record as .npy or CSV.",
    b"%PDF": "The file is a PDF. Copy its table into a CSV file.",
    b"ID3\x03": "The file looks like an MP3. Convert it to WAV or FLAC.",
}


@limits.enough_memory()
def fetch(source: Source) -> tuple[bytes, str]:
    """The content of `source`, and its name."""
    if isinstance(source, bytes | bytearray | memoryview):
        return _content(io.BytesIO(source)), "data"
    if isinstance(source, str) and "\n" in source:
        return _content(io.BytesIO(source.encode(errors="replace"))), "pasted text"
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        try:
            with path.open("rb") as stream:
                return _content(stream), path.name
        except OSError as error:
            raise InputError(f"Cannot open {str(path)[-200:]!r}: {error.strerror}.") from error
    if not hasattr(source, "read"):
        raise InputError(f"Give a path, bytes, text or an open file to read, not {type(source).__name__}.")
    return _content(source), Path(str(getattr(source, "name", "data"))).name


def _content(stream: IO[Any]) -> bytes:
    """Read a stream in pieces, since one read up to the limit would claim that much memory for any file."""
    content = io.BytesIO()
    while piece := stream.read(2**20):
        content.write(piece.encode(errors="replace") if isinstance(piece, str) else piece)
        limits.require_within(content.tell(), limits.MAX_BYTES, "bytes in the file")
    return content.getvalue()


@limits.enough_memory()
def load_table(data: bytes, name: str, options: ReadOptions) -> Table:
    if not data or data.isspace():
        raise InputError(f"{quoted(name)} is empty.")
    for magic, refusal in _REFUSED.items():
        if data.startswith(magic):
            raise InputError(refusal)
    # MATLAB's oldest format has no signature, and "save -ascii" writes text under the same ending.
    unsigned = "matlab" if name.lower().endswith(".mat") and 0 in data[:4] else "text"
    kind = next((kind for kind, signature in _SIGNATURES.items() if re.match(signature, data)), unsigned)
    load = import_module(f"wli.io.formats.{kind}").load
    try:
        return load(data, options)
    except Exception as error:  # Each library has its own, undocumented, ways to fail on a damaged file.
        if kind == "text" or isinstance(error, InputError) or limits.is_out_of_memory(error):
            raise
        reason = getattr(error, "error_string", None) or str(error) or type(error).__name__
        raise InputError(f"{quoted(name)} is damaged ({reason[:120]}). Save or copy it again.") from error
