"""CSV, TSV and tables set out with spaces."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import median_high

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wli.io import cells, limits
from wli.io.formats import headers, layout
from wli.io.formats.decoding import decode
from wli.io.formats.rows import SEPARATOR, Rows, split, split_all
from wli.io.options import DELIMITERS, ChoiceNeeded, ReadOptions, quoted
from wli.io.table import Table

# A spreadsheet's #N/A is a missing sample, not a comment.
_COMMENT = r"\s*(?:#(?!N/?A\b|NV\b|[A-Z/0]+[!?])|%|//|!|```|[-=_|:+ ]*[-=]{3}[-=_|:+ ]*$|sep=.\s*$)"
_ODD_QUOTES = re.compile(r'^(?:[^"\n]*+"[^"\n]*+")*+[^"\n]*+"', re.MULTILINE)
_REMARK = re.compile(r'^([^\S\n]*[-+.\d][^"\n]*?) # [^"\n]*$', re.MULTILINE)
_QUOTED_ROW = re.compile(
    r'^(?:[^"\n]*+(?<![^,;\t\n])"[^"\n]*+(?:\n[^"\n]*+){0,5}+"(?![^,;\t\n]))++[^"\n]*+$', re.MULTILINE
)
_OPTION_LINE = re.compile(r"^[ \t]*#([^!\n]{,80})", re.MULTILINE)
_TOUCHSTONE_REMARK = re.compile(r"^([ \t]*+[^!\n]++)!.*", re.MULTILINE)
_LONGEST_HEAD = 2**16
_MOST_COMMENTS = 200


def load(data: bytes, options: ReadOptions) -> Table:
    text, notes = decode(data, options.encoding)
    # Python's csv module ends lines with \r\r\n on Windows unless told not to.
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    if options.delimiter is None and headers.touchstone_codes(_OPTION_LINE.findall(text[:_LONGEST_HEAD])):
        # In that format any run of spaces and tabs parts the numbers, and a remark may end any line.
        text = _TOUCHSTONE_REMARK.sub(r"\1", text).replace("\t", " ")
    lines, comments = _without_comments(text)
    is_blank = ((lines == "") | lines.str.isspace()).to_numpy()
    filled = np.flatnonzero(~is_blank)
    some = lines.iloc[np.append(filled[:1000], filled[1000 :: 1 + len(filled) // 1000])].str.strip(" ").tolist()
    if len(some) == 1:
        # One line is a pasted list, which may be longer than a table is wide.
        entries = some[0].strip("[] ")
        delimiter = _delimiter([entries], options)
        limits.require_within(entries.count(delimiter), limits.MAX_ROWS, "values on the line")
        column = [[cell] for cell in split(entries, delimiter)]
        rows = Rows(column, lines.index[filled].repeat(len(column)))
    else:
        limits.require_within(lines.str.len().max(), limits.MAX_LINE, "characters on one line")
        delimiter = _delimiter(some, options)
        rows = Rows(split_all(lines, delimiter, text), lines.index, is_blank)
    remarks = [split(comment, delimiter) for comment in comments]
    table = layout.to_table(rows, options, comments=remarks, spaced=delimiter == " ")
    return replace(table, notes=(*notes, *table.notes), semicolons=delimiter == ";")


def _without_comments(text: str) -> tuple[pd.Series, list[str]]:
    """The other lines under their numbers, and the comments above them, where many programs put a header."""
    limits.require_within(text.count("\n", 0, -1), limits.MAX_ROWS, "lines in the file")
    if '"' in text and _ODD_QUOTES.search(text):
        # A quoted cell may run over a few lines. They are joined, and padded with comments to keep the line numbers.
        text = _QUOTED_ROW.sub(lambda row: row[0].replace("\n", " ") + "\n!" * row[0].count("\n"), text)
    text = _REMARK.sub(r"\1", text) if "#" in text and " # " in text else text
    whole = pa.array([text.removesuffix("\n").encode(errors="replace")], pa.large_string())
    lines = pd.Series(pc.split_pattern(whole, "\n").values, dtype="str")
    lines.index += 1
    # A line that starts with a digit needs no closer look.
    doubtful = lines[((lines < "0") | (lines > ":")) & ~lines.between("-0", "-:")]
    comments = doubtful[doubtful.str.match(_COMMENT, case=False)]
    lines = lines.drop(comments.index) if len(comments) else lines
    begun = next((number for number, line in lines.items() if line.strip()), 0)
    return lines, comments.loc[:begun].tail(_MOST_COMMENTS).str.lstrip("#%! \t").str[:100_000].tolist()


def _delimiter(lines: list[str], options: ReadOptions) -> str:
    if options.delimiter:
        return DELIMITERS[options.delimiter]
    start = layout.preamble_length(lines)
    sample = [line[:2000] for line in lines[start :: max(1, (len(lines) - start) // 60)]]

    def share_read(delimiter: str) -> float:
        """How much of the text the delimiter leaves as numbers and dates."""
        shares = []
        for row in (split(line, delimiter) for line in sample):
            read = [cell for cell in row if cells.is_datum(cell) or cells.is_missing(cell, options.missing)]
            shares.append((sum(map(len, read)) + 1) / (sum(map(len, row)) + 1) if read else 0.0)
        return round(sum(shares) / max(len(shares), 1), 6)

    def usual_width(delimiter: str) -> int:
        widths = [len(row) for line in sample if any(map(cells.is_datum, row := split(line, delimiter)))]
        return median_high(widths or [0])

    for delimiter in ";\t|":
        if usual_width(delimiter) > 1:
            return delimiter
    if start and 1 < len(split(lines[start - 1], ",")) == usual_width(","):
        return ","
    # Commas and spaces also occur within numbers and dates.
    candidates = [delimiter for delimiter in ", " if usual_width(delimiter) > 1]
    best = max([*candidates, SEPARATOR], key=share_read)
    if best == " " and share_read(SEPARATOR) >= share_read(" ") and any(map(cells.DATE.fullmatch, sample)):
        return SEPARATOR
    return SEPARATOR if best == "," and _has_decimal_commas(lines, options) else best


def _has_decimal_commas(lines: list[str], options: ReadOptions) -> bool:
    """Whether lines like 12,5 are one column rather than two of whole numbers."""
    lines = lines[:2000]
    rows = [line for line in lines if re.match(r"[-+−]?\d", line)]
    pairs = [row.split(",") for row in rows if "," in row]
    if not pairs or not all(re.fullmatch(r"[-+−]?\d+(,\d+([eE][-+]?\d+)?)?", row) for row in rows):
        return False
    if options.decimal is not None:
        return options.decimal == "comma"
    above = [line for line in lines[: lines.index(rows[0])] if not cells.is_missing(line)]
    if above and above[-1].count(",") == 1:
        return False
    if any(left in ("-0", "−0") or re.match(r"0\d", right) for left, right in pairs):
        return True
    wholes = [cells.to_number(left, "point") for left, _ in pairs]
    counts_up = all(a is not None and b is not None and a.real < b.real for a, b in pairwise(wholes))
    if bool(above) != counts_up:
        return not counts_up
    raise ChoiceNeeded(
        f"A line like {quoted(rows[0])} may be one number or two. Set `decimal` to comma for one, or to point for two.",
        "decimal",
        ("point", "comma"),
    )
