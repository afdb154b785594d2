"""Files that are past a limit, and files for which memory runs out."""

import io
import subprocess
import sys
import zipfile
import zlib

import numpy as np
import openpyxl
import pyarrow as pa
import pytest

import wli
from tests.io.files import LEVEL, SAMPLES, STORED, hdf5_mat, mat, npy, saved, sound, workbook
from wli.io import limits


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
        ("MAX_BYTES", mat(y=SAMPLES, hidden={"zeros": np.zeros(10**5)}), "once unpacked"),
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


def test_declared_sizes_of_the_further_formats_are_refused():
    huge = hdf5_mat(lambda file: file.create_dataset("y", (limits.MAX_BYTES,), "f8", compression="gzip"))
    with zipfile.ZipFile(io.BytesIO(STORED["ods"][0])) as small, zipfile.ZipFile(wide := io.BytesIO(), "w") as large:
        for name in small.namelist():
            repeated = b'<table:table-row table:number-rows-repeated="900000">'
            large.writestr(name, small.read(name).replace(b"<table:table-row>", repeated))
    for content in (huge, wide.getvalue()):
        with pytest.raises(wli.InputError, match="too many"):
            wli.read(content)
