"""Workbooks, arrays and audio, and the limits that hold for them."""

import io
import pickle
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import soundfile
from numpy.testing import assert_array_equal

import wli
from wli.io import limits

VALUES = np.array([0.25, -0.5, np.nan, 0.75, 0.125, -0.375])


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


CELLS = [None if np.isnan(value) else value for value in VALUES]
DATED = [
    ["when", "level"],
    *zip(pd.date_range("2020-01-01 12:00", periods=6, freq="12h"), CELLS, strict=True),
]
FILES = {
    "npy": (npy(VALUES), 1),
    "npy column, big-endian single": (npy(VALUES[:, None].astype(">f4")), 1),
    "npy with single-precision times": (npy(np.array([np.arange(6) * 0.1, VALUES], np.float32)), 0.1),
    "npy with fields": (npy(np.rec.fromarrays([np.arange(6).astype("M8[D]"), VALUES], names="t,y")), 1),
    "mat": (mat(y=VALUES, note="text"), 1),
    "mat with times": (mat(t=np.arange(6) * 2.0, y=VALUES[:, None]), 2),
    "mat with a rate": (mat(y=VALUES, Fs=50), 0.02),
    "xlsx after a sheet of notes": (workbook(notes=[["Read me"]], data=[["Gauge"], [], *DATED]), 12),
    "xlsx of one column": (workbook(data=[[None, cell] for cell in CELLS]), 1),
    "wav of floats": (sound(VALUES, subtype="FLOAT"), 1 / 8000),
}


@pytest.mark.parametrize(("content", "dt"), FILES.values(), ids=FILES)
def test_formats(content, dt):
    series = wli.read(content)
    assert_array_equal(series.samples, VALUES)
    assert series.dt == dt


@pytest.mark.parametrize("content", [content for content, _ in FILES.values()], ids=FILES)
def test_a_truncated_file_is_refused(content):
    with pytest.raises(wli.InputError):
        wli.read(content[: min(len(content) // 2, 140)][:-20])


def test_a_mat_file_that_crashes_scipy_is_only_refused():
    content = bytearray(saved(lambda stream: scipy.io.savemat(stream, {"y": VALUES})))
    content[177] = 99  # The type of the variable's data, which SciPy uses unchecked as an index.
    with pytest.raises(wli.InputError, match="damaged"):
        wli.read(bytes(content))


def test_complex_and_single_precision_arrays():
    assert_array_equal(wli.read(npy(VALUES * 1j), conjugate=True).samples, VALUES * -1j)
    assert wli.read(npy(np.float32([1, 9.99, 2])), missing=9.99).kept == 2


@pytest.mark.parametrize(
    ("content", "option", "choice"),
    [
        (workbook(a=[[1], [3], [2]], b=DATED), "sheet", "b"),
        (mat(a=np.ones(9), b=VALUES), "variable", "b"),
        (mat(a=np.ones(6), b=VALUES), "values", "b"),
    ],
    ids=["sheets", "variables", "variables of one length"],
)
def test_several_records_in_a_file_need_a_choice(content, option, choice):
    with pytest.raises(wli.InputError, match=f"`{option}`"):
        wli.read(content)
    assert_array_equal(wli.read(content, **{option: choice}).samples, VALUES)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("the file was unpickled",)


@pytest.mark.parametrize("content", [npy(np.array([Trap()])), pickle.dumps(Trap())], ids=["npy", "pickle"])
def test_nothing_is_unpickled(content):
    with pytest.raises(wli.InputError, match="pickle"):
        wli.read(content)


def test_declared_sizes_are_refused_before_reading():
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**12,)}
    with pytest.raises(wli.InputError, match="too many values"):
        wli.read(saved(lambda stream: np.lib.format.write_array_header_1_0(stream, header)))
    with pytest.raises(wli.InputError, match=r"too many points.*line 5"):
        wli.read("t,v\n0,1\n1,3\n2,2\n1000000000000,1\n")
    with pytest.raises(wli.InputError, match="too many samples"):
        wli.read("1\n3\n2\n", length=10**12)


def test_a_far_cell_does_not_make_a_huge_sheet():
    book = openpyxl.Workbook()
    book.active["XFD1"] = book.active["A1000000"] = 1
    with pytest.raises(wli.InputError, match="too many cells"):
        wli.read(saved(book.save))


def zip_bomb(stream):
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(10**6))


@pytest.mark.parametrize(
    ("limit", "content", "complaint"),
    [
        ("MAX_BYTES", b"1\n" * 10**5, "bytes in the file"),
        ("MAX_BYTES", saved(zip_bomb), "once unpacked"),
        ("MAX_BYTES", mat(y=VALUES, hidden={"zeros": np.zeros(10**5)}), "once unpacked"),
        ("MAX_SAMPLES", sound(np.zeros(10**5), "FLAC"), "samples in the clip"),
        ("MAX_ROWS", b"1\n" * 10**5, "lines"),
        ("MAX_CELLS", b"1 2 3 4 5\n" * 10**4, "cells"),
    ],
    ids=["bytes", "zip bomb", "mat bomb", "flac bomb", "rows", "cells"],
)
def test_limits(monkeypatch, limit, content, complaint):
    monkeypatch.setattr(limits, limit, 20_000)
    with pytest.raises(wli.InputError, match=f"{complaint}.*20,000"):
        wli.read(content)


def test_the_reader_is_light_to_import():
    heavy = "{'pandas', 'openpyxl', 'soundfile', 'scipy.signal', 'streamlit', 'plotly'}"
    code = f"import sys, wli.cli.recover; print({heavy} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
