"""`wli recover FILE`: print a record's lines, and write the filled record and other results."""

import argparse
import os
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

from wli.base.checks import as_number
from wli.base.display import printable, printed
from wli.base.errors import InputError
from wli.cli.files import require_replaceable, write_whole
from wli.io.options import LISTS_OF_COLUMNS, OPTIONS, ReadOptions, respell
from wli.io.reader import read
from wli.io.series import understood
from wli.recovery import PATHS
from wli.report import exports, summary
from wli.report.analysis import Analysis, for_sensors

_ENDINGS = (".csv", ".wav", ".npz", ".json", ".html", ".py")
_SETTINGS = ("order", "noise", "path", "damped", "outliers")
_GROUPS = {
    "values": "columns (by name, or by number from 1)",
    "dt": "time",
    "missing": "missing samples",
    "start": "long records",
    "sheet": "file layout (found automatically unless given)",
}
_METAVARS: dict[Any, str] = dict.fromkeys((*LISTS_OF_COLUMNS, "time", "flag"), "COLUMN") | {
    "missing": "CODE",
    "bad_flags": "FLAG",
    "gaps": "START:STOP",
    "schedule": "FILE",
    "time_unit": "UNIT",
    int: "N",
    float: "STEP",
    str: "NAME",
}
_EXAMPLES = """\
examples:
  wli recover co2.csv --time-unit year --output filled.csv
  wli recover gauge.txt --values 3 --missing -999 --json
  wli recover clip.wav --stop 20000 --gaps 9000:9400 --output repaired.wav
  wli recover pole.csv --values x --values y --output filled.csv
  wli recover antenna.npy --layout snapshots --spacing 0.5

The exit status is 0 after a recovery, reliable or not, and 2 for bad input."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [--json] [--output PATH] [options]"
    parser.epilog, parser.formatter_class = _EXAMPLES, argparse.RawDescriptionHelpFormatter
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="a text table, xlsx, xls, ods, .npy, .mat, WAV or FLAC file; - reads standard input",
    )
    add("--json", action="store_true", help="Print the result as JSON instead of a table.")
    add(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="PATH",
        help="Write the filled record (.csv, .wav, .npz), the result (.json), a report (.html) or a script that "
        "repeats the work (.py). May be repeated.",
    )
    add("--lines", type=Path, metavar="PATH", help="Write the lines as CSV.")
    add("--spacing", type=float, help="Give arrival angles for sensors this many wavelengths apart.")

    add = parser.add_argument_group("recovery (chosen from the samples unless given)").add_argument
    add("--order", type=int, metavar="N", help="The number of lines.")
    add("--noise", type=float, help="The root-mean-square error of a sample.")
    add("--path", choices=PATHS, help="Fill the holes from the fitted lines, or from the spectrum about them.")
    add("--damped", action=argparse.BooleanOptionalAction, help="Whether the lines decay.")
    add("--outliers", action="store_true", default=None, help="Find and repair grossly wrong samples.")

    for name, option in OPTIONS.items():
        if name in _GROUPS:
            add = parser.add_argument_group(_GROUPS[name]).add_argument
        add(_flag(name), help=option.metadata["help"], **_how_to_parse(name))


def run(arguments: argparse.Namespace) -> int:
    try:
        return _run(arguments)
    except InputError as error:
        raise InputError(_printable(respell(str(error), _flag))) from error


def _run(arguments: argparse.Namespace) -> int:
    options = ReadOptions.of(**{name: getattr(arguments, name) for name in OPTIONS}).changed()
    settings = {name: value for name in _SETTINGS if (value := getattr(arguments, name)) is not None}
    if arguments.spacing is not None:
        as_number(arguments.spacing, "--spacing", 1e-6)
    _check_targets(arguments)
    series = read(sys.stdin.buffer if arguments.file == "-" else Path(arguments.file), **options)
    if any(path.suffix.lower() == ".wav" for path in arguments.output):
        exports.audio_rate(series)
    with tqdm(total=1, bar_format="{percentage:3.0f}% {desc}", disable=None, leave=False) as bar:
        analysis = replace(
            Analysis.of(series, for_sensors(settings, series, arguments.spacing), partial(_show, bar)),
            spacing=arguments.spacing,
        )

    snippet = exports.python_snippet(analysis, repr(arguments.file), options)
    files = {path: _export(path.suffix.lower(), analysis, snippet) for path in arguments.output}
    write_whole(files | ({arguments.lines: exports.lines_csv(analysis)} if arguments.lines else {}))
    print(exports.result_json(analysis).decode().rstrip() if arguments.json else _text(analysis))
    return 0


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _how_to_parse(name: str) -> dict[str, Any]:
    kind, choices = OPTIONS[name].metadata["kind"], OPTIONS[name].metadata["choices"]
    if kind is bool:
        return {"action": "store_true"}
    # Choices are left to the reader to check, which also takes ";" for semicolon.
    metavar = "{" + ",".join(map(str, choices)) + "}" if choices else _METAVARS.get(name) or _METAVARS[kind]
    return {"metavar": metavar} | ({"action": "append"} if kind is list or name in LISTS_OF_COLUMNS else {"type": kind})


def _check_targets(arguments: argparse.Namespace) -> None:
    """Refuse a bad output before the work rather than after it."""
    targets = [*arguments.output, *filter(None, [arguments.lines])]
    names = [arguments.file, *filter(None, [arguments.schedule])]
    inputs = [os.stat(path) for name in names if os.path.exists(path := os.path.expanduser(name))]
    if arguments.file == "-":
        inputs.append(os.fstat(0))
    for path in targets:
        require_replaceable(path)
        if path.exists() and any(os.path.samestat(path.stat(), source) for source in inputs):
            raise InputError(f"{path} is an input, which is never overwritten. Choose another name.")
        if not path.parent.is_dir() or (path.exists() and not path.is_file()):
            raise InputError(f"Cannot write {path}. Name a file in a folder that exists.")
        if path in arguments.output and path.suffix.lower() not in _ENDINGS:
            raise InputError(f"Cannot tell what to write to {path}. End its name with {', '.join(_ENDINGS)}.")
    if len({path.resolve() for path in targets}) < len(targets):
        raise InputError("Two outputs have the same name. Give each its own.")


def _export(ending: str, analysis: Analysis, snippet: str) -> bytes:
    if ending == ".html":
        from wli.figures.html_report import html_report

        return html_report(analysis, snippet)
    writers = {
        ".csv": exports.record_csv,
        ".wav": exports.record_wav,
        ".npz": exports.record_npz,
        ".json": exports.result_json,
    }
    return writers[ending](analysis) if ending in writers else snippet.encode()


def _show(bar: tqdm, share: float, stage: str) -> None:
    bar.n = share
    bar.set_description_str(stage)


def _text(analysis: Analysis) -> str:
    series, table = analysis.series, summary.line_table(analysis)
    notes = [("Note", respell(note, _flag)) for note in series.notes]
    lines = [
        *(f"{label + ':':9}{fact}" for label, fact in [("File", series.name), *understood(series).items(), *notes]),
        "",
        *(text for _, text in summary.verdicts(analysis)),
        summary.method(analysis),
        *(f"Warning: {warning}" for warning in summary.warnings(analysis)),
    ]
    if len(analysis.recovery.lines):
        shown = {_printable(heading): list(map(_printable, cells)) for heading, cells in table.items()}
        lines += ["", *printed(shown), "", summary.TABLE_KEY]
    return "\n".join(map(_printable, lines))


def _printable(line: str) -> str:
    """Text that any terminal can show, with no control codes from a file's names."""
    encoding = sys.stdout.encoding or "ascii"
    if "utf" not in encoding.lower():
        line = line.replace("±", "+/-").replace("−", "-").replace("·", "*")
    return printable(line).encode(encoding, "backslashreplace").decode(encoding)
