"""Durations and formulas in workbooks."""

import numpy as np
import pandas as pd
import pytest
import xlwt
from numpy.testing import assert_allclose, assert_array_equal

import wli
from tests.io.files import LEVEL, saved, workbook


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


def test_a_column_of_unsaved_formulas_is_the_named_cause():
    with pytest.raises(wli.InputError, match="no saved value"):
        wli.read(workbook(a=[["time", "v"], *([n, f"=SIN(A{n + 2})"] for n in range(9))]))


def test_negative_durations_in_a_workbook_keep_their_sign():
    seconds = range(-600, 900, 300)
    series = wli.read(
        workbook(a=[["time", "v"], *([pd.Timedelta(seconds=n).to_pytimedelta(), n % 7] for n in seconds)])
    )
    assert (series.times.tolist(), series.dt) == (list(seconds), 300)


def test_a_stray_space_beside_a_plane_makes_no_column():
    assert wli.read(workbook(a=[[1, 2, " "], [3, 5], [2, 7]]), layout="plane").samples.shape == (3, 2)
