"""From bytes to text, whichever encoding they were saved in."""

import re

import chardet

from wli.base.errors import InputError
from wli.io.options import quoted

_WESTERN = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
_OTHER_SCRIPTS = ("cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253")
_HEAD = 2**16


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    # Rows of digits tell a detector nothing, and it reads "µs" as Chinese: only a whole word counts as another script.
    words = re.sub(rb"(?m)^[ -~\t\r\x1a]*$\n?", b"", data[:_HEAD])
    usual = _WESTERN + _OTHER_SCRIPTS if re.search(rb"[\x80-\xff]{3}|(?:[\x80-\xff].){3}", words) else _WESTERN
    sample = words or (data[:_HEAD] if data.isascii() else data).rstrip(b"\x1a")  # DOS ends a file with that byte.
    found = (
        encoding or chardet.detect(sample, max_bytes=len(data), compat_names=False, include_encodings=usual)["encoding"]
    )
    if found is None:
        raise InputError(
            "The file is not a text table, but damaged or in a binary format that is not read. "
            "Save the record as text, a workbook, .npy, .mat, WAV or FLAC."
        )
    try:
        text = data.decode(found, errors="strict" if encoding else "replace")
    except (LookupError, ValueError):
        raise InputError(f"The file is not text in {quoted(found)}. Set `encoding` to its own.") from None
    is_sure = encoding or text.isascii() or found.startswith("utf")
    notes = [] if is_sure else [f"The text was read as {found}. If names look wrong, set `encoding`."]
    return text.replace("\ufeff", "").rstrip("\x1a"), notes
