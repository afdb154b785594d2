"""Every kind of source and format is told by its content."""

import io
import pickle
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import wli
from tests.io.files import (
    CLEAN,
    HEADED,
    LEVEL,
    SAMPLES,
    STORED,
    VALUES,
    mat,
    npy,
    sound,
    workbook,
)

CELLS = [None if np.isnan(value) else value for value in SAMPLES]
DATED = [
    ["when", "level"],
    *zip(pd.date_range("2020-01-01 12:00", periods=6, freq="12h"), CELLS, strict=True),
]
FILES = {
    "npy": (npy(SAMPLES), 1),
    "npy column, big-endian single": (npy(SAMPLES[:, None].astype(">f4")), 1),
    "npy with single-precision times": (npy(np.array([np.arange(6) * 0.1, SAMPLES], np.float32)), 0.1),
    "npy with fields": (npy(np.rec.fromarrays([np.arange(6).astype("M8[D]"), SAMPLES], names="t,y")), 1),
    "mat": (mat(y=SAMPLES, note="text"), 1),
    "mat with times": (mat(t=np.arange(6) * 2.0, y=SAMPLES[:, None]), 2),
    "mat with a rate": (mat(y=SAMPLES, Fs=50), 0.02),
    "xlsx after a sheet of notes": (workbook(notes=[["Read me"]], data=[["Gauge"], [], *DATED]), 12),
    "xlsx of one column": (workbook(data=[[None, cell] for cell in CELLS]), 1),
    "wav of floats": (sound(SAMPLES, subtype="FLOAT"), 1 / 8000),
}


@pytest.mark.parametrize(("content", "dt"), FILES.values(), ids=FILES)
def test_formats(content, dt):
    series = wli.read(content)
    assert_array_equal(series.samples, SAMPLES)
    assert series.dt == dt


@pytest.mark.parametrize("content", [content for content, _ in FILES.values()], ids=FILES)
def test_a_truncated_file_is_refused(content):
    with pytest.raises(wli.InputError):
        wli.read(content[: min(len(content) // 2, 140)][:-20])


@pytest.mark.parametrize(
    ("content", "option", "choice"),
    [
        (workbook(a=[[1], [3], [2]], b=DATED), "sheet", "b"),
        (mat(a=np.ones(9), b=SAMPLES), "variable", "b"),
        (mat(a=np.ones(6), b=SAMPLES), "values", "b"),
    ],
    ids=["sheets", "variables", "variables of one length"],
)
def test_several_records_in_a_file_need_a_choice(content, option, choice):
    with pytest.raises(wli.InputError, match=f"`{option}`"):
        wli.read(content)
    assert_array_equal(wli.read(content, **{option: choice}).samples, SAMPLES)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("the file was unpickled",)


@pytest.mark.parametrize("content", [npy(np.array([Trap()])), pickle.dumps(Trap())], ids=["npy", "pickle"])
def test_nothing_is_unpickled(content):
    with pytest.raises(wli.InputError, match="pickle"):
        wli.read(content)


def test_the_reader_is_light_to_import():
    heavy = "{'pandas', 'openpyxl', 'soundfile', 'scipy.signal', 'streamlit', 'plotly'}"
    code = f"import sys, wli.cli.recover; print({heavy} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.parametrize(("content", "dt"), STORED.values(), ids=STORED)
def test_further_formats(content, dt):
    series = wli.read(content)
    assert_array_equal(series.samples, LEVEL)
    assert series.dt == dt
    with pytest.raises(wli.InputError):
        wli.read(content[: len(content) // 3])


def test_reading_from_several_threads_leaves_the_warning_filters_alone():
    contents = [text for text, _, _ in HEADED.values()] + [workbook(a=[["level"], *LEVEL[:, None].tolist()])]
    wli.read(contents[-1])
    filters = list(warnings.filters)
    with ThreadPoolExecutor(8) as pool:
        assert all(series.kept == 120 for series in pool.map(lambda own: wli.read(own, values="level"), 4 * contents))
    assert warnings.filters == filters


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "gauge.CSV"
    path.write_text(CLEAN)
    for source in (path, str(path), CLEAN, CLEAN.encode(), io.StringIO(CLEAN), io.BytesIO(CLEAN.encode())):
        assert_array_equal(wli.read(source).samples, VALUES)
    assert wli.read(path).name == "gauge.CSV"
