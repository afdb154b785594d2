"""Dates that are spread over several columns."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import wli
from tests.io.files import DAILY, HOURLY, WAVE, of_columns


@pytest.mark.parametrize("first", [1930, 1950, 1985])
def test_two_digit_years_stay_one_stretch(first):
    months = pd.date_range(f"{first}-01", periods=480, freq="MS")
    series = wli.read(of_columns("yy,mm,v", months.strftime("%y,%m"), WAVE))
    assert_array_equal(series.times, months)


@pytest.mark.parametrize(
    ("header", "pattern", "moments"),
    [
        ("year,month,day,HR", "%Y,%m,%d", DAILY),
        ("year,month,day,hour,mm", "%Y,%m,%d,%H", HOURLY),
        ("year,month,d", "%Y,%m", pd.date_range("2000", periods=100, freq="MS")),
        ("date,h", "%Y-%m-%d", DAILY),
    ],
)
def test_values_named_like_parts_of_a_date_stay_values(header, pattern, moments):
    series = wli.read(
        of_columns(f"{header},v", moments.strftime(pattern), 1 + np.arange(100) * 7 % 23, WAVE), values="v"
    )
    assert_array_equal(series.times, moments)


@pytest.mark.parametrize("hour", ["2300", "-999", ""])
def test_one_impossible_hour_in_a_long_table_is_named(hour):
    rows = list(pd.date_range("2021-03-05", periods=3000, freq="h").strftime("%Y,%m,%d,%H"))
    rows[2501] = rows[2501][:11] + hour
    with pytest.raises(wli.InputError, match="line 2503, column 'hour'"):
        wli.read(of_columns("year,month,day,hour,v", rows, np.resize(WAVE, 3000)))


def test_a_time_of_day_beside_the_day_keeps_its_offset_and_a_duration_is_left_alone():
    local = pd.date_range("2021-03-27", periods=100, freq="h", tz="Europe/Oslo")
    assert_array_equal(
        wli.read(of_columns("year,month,day,time,v", local.strftime("%Y,%m,%d,%H:%M%z"), WAVE)).samples, WAVE[:100]
    )
    series = wli.read(
        of_columns("year,month,day,v,sunshine", DAILY.strftime("%Y,%m,%d"), WAVE, HOURLY.strftime("%H:17"))
    )
    assert_array_equal(series.times, DAILY)


def test_dates_in_several_columns():
    series = wli.read("year,month,day,v\n2020,2,28,1\n2020,2,29,5\n2020,3,2,3\n")
    assert_array_equal(series.samples, [1, 5, np.nan, 3])
    spaced = wli.read("time level (m)\n2020-01-01 00:00 1\n2020-01-01 01:00 5\n2020-01-01 03:00 3\n")
    assert_array_equal(spaced.samples, [1, 5, np.nan, 3])
    assert spaced.value_columns == ("level (m)",)
