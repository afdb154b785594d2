"""Valid files with padding, long lists of labels or durations, and files for which memory runs out."""

import subprocess
import sys
import zlib

import h5py
import numpy as np
import pyarrow as pa
import pytest
import scipy.io
import xlwt
from numpy.testing import assert_allclose, assert_array_equal

import wli
from tests.io.test_binary_files import mat, npy, saved, sound, workbook
from tests.io.test_instruments import LEVEL, hdf5_mat
from wli.io.formats.mat_worker import MOST_ARRAYS

Z = np.exp(-0.3j * np.arange(2100))
LABELS = np.array([f"bus {n}" for n in range(MOST_ARRAYS + 1)], object)


@pytest.mark.parametrize("size", [40, 2100])
@pytest.mark.parametrize(
    ("codes", "row"),
    [
        ("# GHz S RI R 50", "{}\t{}\t{}\t"),
        ("# GHz S RI R 50", "{}\t{}\t{}\t\t \n! Port Impedance\t50\t0"),
        ("#\tghz\ts\tri\tr\t50\t", "\t{}\t\t{}\t{}"),
        ("# GHz S RI R 50 ! options\n!freq\tReS11\tImS11", "{}\t{} {}\t! measured"),
        ("# GHz S RI R 50", "{},{},{},"),
    ],
)
def test_touchstone_however_it_is_padded(codes, row, size):
    rows = (row.format(1 + n / 4, z.real, z.imag) for n, z in enumerate(Z[:size]))
    series = wli.read("\n".join(["! by a field solver", codes, *rows]))
    assert_array_equal(series.samples, Z[:size])
    assert (series.dt, series.time_unit.lower()) == (0.25, "ghz")


def test_a_closing_delimiter_keeps_the_names_in_a_comment():
    series = wli.read("# time (s)\tlevel\n" + "".join(f"{n}\t{value}\t\n" for n, value in enumerate(LEVEL)))
    assert (series.time_column, series.value_columns) == ("time (s)", ("level",))


def labelled_7_3(file):
    file["run/level"], file["#refs#/a"] = LEVEL[None], np.uint16([[65], [66]])
    file["#refs#/a"].attrs["MATLAB_class"] = np.bytes_("char")
    file.create_dataset("run/stamps", data=[file["#refs#/a"].ref] * len(LABELS), dtype=h5py.ref_dtype)


LABELLED = {
    "cell": lambda: mat(stamps=LABELS, level=LEVEL),
    "in the record's struct": lambda: mat(run={"stamps": LABELS, "level": LEVEL}),
    "several shorter": lambda: mat(names=LABELS[:9000], stamps=LABELS[:9000], run={"a": {"level": LEVEL}}),
    "numbers": lambda: mat(stamps=np.arange(len(LABELS)).astype(object), level=LEVEL),
    "struct array": lambda: mat(stamps=np.rec.fromarrays([LABELS[:9000], range(9000)], names="a,b"), level=LEVEL),
    "v7.3": lambda: hdf5_mat(labelled_7_3),
}


@pytest.mark.parametrize("content", LABELLED.values(), ids=LABELLED)
@pytest.mark.slow(keep_one_in=5)
def test_a_long_list_in_a_mat_file_is_left_out_by_name(content):
    series = wli.read(content())
    assert_array_equal(series.samples, LEVEL)
    assert "stamps" in series.notes[0]
    assert len(series.notes[0]) < 200


def test_a_struct_that_holds_itself_is_not_followed_for_ever():
    def build(file):
        file["level"] = LEVEL[None]
        file["loop/again"] = file.create_group("loop")

    assert_array_equal(wli.read(hdf5_mat(build)).samples, LEVEL)


@pytest.mark.parametrize("since_1904", [False, True])
@pytest.mark.parametrize("form", ["[h]:mm", "[h]:mm:ss", "[HH]:MM:SS.000", "[mm]:ss", "[h]"])
def test_durations_in_an_xls_file_run_past_a_day(form, since_1904):
    sheet, style = (book := xlwt.Workbook()).add_sheet("a"), xlwt.easyxf(num_format_str=form)
    book.dates_1904 = since_1904
    sheet.write(0, 0, "elapsed")
    sheet.write(0, 1, "level")
    sheet.write(40_000, 255, None, style)
    for row, value in enumerate(LEVEL):
        sheet.write(row + 1, 0, row * 50 / 1440, style)
        sheet.write(row + 1, 1, value)
    series = wli.read(saved(book.save))
    assert_array_equal(series.samples, LEVEL)
    assert_allclose(series.times, 3000 * np.arange(120))


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux limits all of a process's data.")
@pytest.mark.parametrize(("samples", "outcome"), [(300, "300"), (24_000_000, "not enough memory")])
def test_a_mat_file_under_a_memory_limit(tmp_path, samples, outcome):
    (path := tmp_path / "a.mat").write_bytes(mat(y=np.zeros(samples)))
    script = """import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import wli
read = wli.read
resource.setrlimit(resource.RLIMIT_DATA, (2**28, 2**28))
try:
    print(read(sys.argv[1]).kept)
except wli.InputError as error:
    print(error)"""
    assert outcome in subprocess.check_output([sys.executable, "-c", script, path], text=True)


@pytest.mark.parametrize(
    ("content", "library", "error"),
    [
        (npy(LEVEL), "numpy.load", MemoryError()),
        (sound(LEVEL / 4), "soundfile.SoundFile.read", RuntimeError("Internal malloc () failed.")),
        (workbook(a=[[1], [3]]), "zipfile.ZipFile.read", ImportError("failed to map segment from shared object")),
        (mat(y=LEVEL), "zlib.decompressobj", zlib.error("Can't allocate memory for decompression object")),
        ("t,v\n0,1\n1,3\n", "pyarrow.compute.split_pattern", pa.ArrowMemoryError("realloc of size 64 failed")),
        ("t,v\n0,1\n1,3\n", "wli.io.reader.placed", MemoryError()),
    ],
    ids=["npy", "wav", "xlsx", "mat", "text", "on the grid"],
)
def test_lack_of_memory_is_not_called_damage(monkeypatch, content, library, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(library, fail)
    with pytest.raises(wli.InputError, match="not enough memory"):
        wli.read(content)


def test_a_cell_that_declares_more_than_it_holds_is_damage():
    content = bytearray(saved(lambda stream: scipy.io.savemat(stream, {"c": LABELS[:2]})))
    content[160:168] = np.int32([10**5, 10**5]).tobytes()
    with pytest.raises(wli.InputError, match="damaged"):
        wli.read(bytes(content))
