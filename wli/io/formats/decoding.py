"""From bytes to text, whichever encoding they were saved in."""

import codecs
import re

from wli.base.errors import InputError
from wli.io.options import quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


_BINARY = (
    "The file is not a text table, but in a binary format that is not read. "
    "Save the record as text, a workbook, .npy, .mat, WAV or FLAC."
)


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    notes = []
    head = data[:4096]
    encoding = encoding or next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) // 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        guess = head.decode(encoding, errors="replace")
        if len(re.findall(r"[ -~\t\n\r]", guess)) < 0.8 * len(guess):
            raise InputError(_BINARY)
    if encoding is None and len(re.findall(rb"[\x00-\x08\x0e-\x19]", head)) > max(2, len(head) / 200):
        raise InputError(_BINARY)
    if encoding is None:
        try:
            data.decode(encoding := "utf-8")
        except UnicodeDecodeError:
            encoding = _code_page(data)
            notes.append(f"The text was read as {encoding}. If names look wrong, set `encoding`.")
    try:
        text = data.decode(encoding, errors="replace" if notes else "strict")
    except (LookupError, ValueError):
        raise InputError(f"The file is not text in {quoted(encoding)}. Set `encoding` to its own.") from None
    if control := re.search(r"[\x00-\x08]", text[:65536]):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"Line {line} has a control byte, so the file is damaged, or binary and not a text table. Remove the byte."
        )
    return text.replace("\ufeff", "").rstrip("\x1a"), notes


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits tell a detector nothing, and a few accents mislead it: only whole words in another script count.
    words = b" ".join(line for line in data[:65536].splitlines() if not line.isascii())
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x80-\xff].){3}", words):
        return "cp1252"
    common = ["cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "cp1250", "cp1252"]
    best = from_bytes(words, cp_isolation=common).best()
    return "cp1252" if best is None else best.encoding
