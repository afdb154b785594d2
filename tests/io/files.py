"""Made-up files of each format, and the records in them."""

import csv
import io
import struct

import h5py
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import soundfile
import xlwt

import wli
from wli.report.analysis import Analysis

SAMPLES = np.array([0.25, -0.5, np.nan, 0.75, 0.125, -0.375])


def saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def npy(array):
    return saved(lambda stream: np.save(stream, array))


def mat(**variables):
    return saved(lambda stream: scipy.io.savemat(stream, variables, do_compression=True))


def sound(frames, kind="WAV", subtype=None):
    return saved(lambda stream: soundfile.write(stream, frames, 8000, subtype, format=kind))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


STEPS = np.arange(60)
TRUTH = 2 * np.cos(2 * np.pi * 0.1 * STEPS + 0.3) + np.cos(2 * np.pi * 0.27 * STEPS)
MISSING = np.isin(STEPS, [3, 11, 12, 13, 29, 40, 47, 55])
DAYS = pd.date_range("2020-01-01", periods=60, freq="2D")


def dated(pattern="%Y%m%d", name="level"):
    frame = pd.DataFrame({"date": DAYS.strftime(pattern), name: TRUTH})
    return frame[~MISSING].to_csv(index=False)


def analysed(source, settings=None, **options):
    return Analysis.of(wli.read(source, **options), settings or {})


def rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


LEVEL = np.round(np.cos(0.7 * np.arange(120)) + 2, 4)
HOURS = pd.date_range("2023-06-20", periods=120, freq="h")


def hourly_rows(pattern):
    return "".join(moment.strftime(pattern).format(n=n, v=LEVEL[n]) + "\n" for n, moment in enumerate(HOURS))


HEADED = {
    "names, units and type codes": (
        '"TOA5","site","CR1000","1"\n"TIMESTAMP","RECORD","Level","Batt"\n"TS","RN","m","V"\n"","","Avg","Min"\n'
        + hourly_rows('"%F %T",{n},{v},12'),
        "Level (m)",
        "1 h",
    ),
    "commented names and units": (
        "#YY  MM DD hh mm WSPD Level\n#yr  mo dy hr mn m/s ft\n" + hourly_rows("%Y %m %d %H %M 3.0 {v}"),
        "Level (ft)",
        "1 h",
    ),
    "short names and a short year": ("yr,mo,da,hr,level\n" + hourly_rows("%y,%m,%d,%H,{v}"), "level", "1 h"),
    "a step under its heading": (
        "X,Level,Start,Increment,\nSequence,Volt,-6e-04,4.0e-06,\n" + hourly_rows("{n},{v},"),
        "Level (Volt)",
        "4 µs",
    ),
    "a step in a preamble, and an empty last heading": (
        "Measurement\t\n\t\nChannels\t2\t\t\nDelta_X\t0,002\t0,002\t\nX_Value\tforce\tlevel\tComment\n"
        + hourly_rows("\t{n}\t{v}").replace(".", ","),
        "level",
        "0.002 s",
    ),
    "a rate in a comment": ("# Sample rate: 2.5 kHz\nlevel\n" + hourly_rows("{v}"), "level", "400 µs"),
    "a step with its unit in its name": (
        "Sampling interval (ms),20\nn,level\n" + hourly_rows("{n},{v}"),
        "level",
        "0.02 s",
    ),
    **{
        f"dates like {pattern}": ("when,level\n" + hourly_rows(pattern + " %H:%M,{v}"), "level", "1 h")
        for pattern in ("%y/%m/%d", "%d/%m/%y", "%m/%d/%y", "%y-%m-%d", "%y.%m.%d")
    },
}


def hdf5_mat(build):
    with h5py.File(stream := io.BytesIO(), "w", userblock_size=512) as file:
        build(file)
        file.visititems(
            lambda _, node: (
                node.attrs.setdefault("MATLAB_class", np.bytes_("double" if hasattr(node, "dtype") else "struct"))
                and None
            )
        )
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + stream.getvalue()[128:]


def in_version_7_3(file):
    file["run/level"], file["run/fs"], file["run/site"] = LEVEL[None], [[50.0]], np.uint16([[65], [66]])
    file["run/site"].attrs["MATLAB_class"] = np.bytes_("char")


def opaque(name):
    """A string, date or table, as MATLAB stores an object."""

    def element(kind, content):
        return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)

    texts = b"".join(element(1, text) for text in (name, b"MCOS", b"datetime"))
    return element(14, element(6, struct.pack("<II", 17, 0)) + texts + element(14, b""))


def xls(stream):
    sheet, style = (book := xlwt.Workbook()).add_sheet("a"), xlwt.easyxf(num_format_str="YYYY-MM-DD hh:mm")
    for row, (moment, value) in enumerate(zip(HOURS, LEVEL, strict=True)):
        sheet.write(row, 0, moment, style)
        sheet.write(row, 1, value)
    book.save(stream)


def ods(stream):
    pd.DataFrame({"when": HOURS, "level": LEVEL}).to_excel(stream, index=False, engine="odf")


STORED = {
    "struct": (mat(run={"level": LEVEL, "fs": 50, "site": "pier"}), 0.02),
    "cell": (mat(data=np.array(["pier", LEVEL], object), dt=0.5), 0.5),
    "beside a date": (mat(level=LEVEL) + opaque(b"when"), 1),
    "v7.3": (hdf5_mat(in_version_7_3), 0.02),
    "xls": (saved(xls), 1),
    "ods": (saved(ods), 1),
}
TONE = 0.4 * np.cos(2 * np.pi * 440 * np.arange(8000) / 8000 + 0.3)


def clip(sound, kind="WAV", subtype="PCM_16"):
    soundfile.write(stream := io.BytesIO(), sound, 8000, subtype, format=kind)
    return stream.getvalue()


WAVE = np.round(np.sin(0.7 * np.arange(480)) + 0.1, 4)
DAILY = pd.date_range("2021-03-05", periods=100)
HOURLY = pd.date_range("2021-03-05", periods=100, freq="h")


def of_columns(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=False))])


VALUES = np.array([1.25, -0.5, np.nan, 2.75, 0.125, -3.5, 4.25, 1.5])
ROWS = [(f"{index / 2}", "" if np.isnan(value) else f"{value}") for index, value in enumerate(VALUES)]


def table(delimiter=",", header=("time", "level"), rows=ROWS):
    return "".join(delimiter.join(row) + "\n" for row in ([header] if header else []) + list(rows))


CLEAN = table()


def read_times(times, name="time", **options):
    """Each row's value is its number, so the samples show where the rows went."""
    rows = "".join(f'"{time}",{row}\n' for row, time in enumerate(times))
    return wli.read(f"{name},v\n{rows}", values="v", **options)


def positions(series):
    return np.flatnonzero(~np.isnan(series.samples))


def some_of(size, share, seed=0):
    kept = np.random.default_rng(seed).random(size) < share
    kept[[0, -1]] = True
    return np.flatnonzero(kept)
