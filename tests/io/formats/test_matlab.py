"""MATLAB files with structs, long lists of labels, or damage."""

import h5py
import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_array_equal

import wli
from tests.io.files import LEVEL, SAMPLES, hdf5_mat, mat, saved
from wli.io.formats.mat_worker import MOST_ARRAYS

LABELS = np.array([f"bus {n}" for n in range(MOST_ARRAYS + 1)], object)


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


def test_a_cell_that_declares_more_than_it_holds_is_damage():
    content = bytearray(saved(lambda stream: scipy.io.savemat(stream, {"c": LABELS[:2]})))
    content[160:168] = np.int32([10**5, 10**5]).tobytes()
    with pytest.raises(wli.InputError, match="damaged"):
        wli.read(bytes(content))


def test_a_mat_file_that_crashes_scipy_is_only_refused():
    content = bytearray(saved(lambda stream: scipy.io.savemat(stream, {"y": SAMPLES})))
    content[177] = 99  # The type of the variable's data, which SciPy uses unchecked as an index.
    with pytest.raises(wli.InputError, match="damaged"):
        wli.read(bytes(content))


def test_a_struct_is_chosen_by_its_name():
    content = mat(first={"t": np.arange(120) / 2, "y": LEVEL}, second={"t": np.arange(120) / 4, "y": -LEVEL})
    series = wli.read(content, variable="second")
    assert_array_equal(series.samples, -LEVEL)
    assert series.dt == 0.25
