"""Which columns are the time and the values."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from tests.io.files import LEVEL, WAVE, of_columns


def test_columns_are_numbered_as_in_the_file():
    settings = ["Length,120", "Interval,4e-06", "Source,CH1", *[","] * 117]
    text = "".join(f"{own},,{4e-6 * n:.6f},{LEVEL[n]},\n" for n, own in enumerate(settings))
    for options in ({}, {"values": 5, "time": 4}):
        assert_array_equal(wli.read(text, **options).samples, LEVEL)


def test_a_rising_column_of_values_is_not_taken_for_uneven_times_unasked():
    text = "a,b\n" + "".join(f"{np.sqrt(n):.4f},{n}\n" for n in range(40))
    with pytest.raises(wli.InputError, match="Set `time`"):
        wli.read(text)
    assert_allclose(wli.read(text, time="b").samples ** 2, np.arange(40), atol=1e-2)


@pytest.mark.parametrize(
    "header", ["Current (Amp),Air (Deg C)", "Noise (dB),Wind direction (deg)", "Abs humidity,Solar rad (W/m2)"]
)
def test_unrelated_columns_are_not_paired_by_their_units(header):
    with pytest.raises(wli.InputError, match="Several columns could be the record"):
        wli.read(of_columns(header, 2 + WAVE, WAVE[1:]))


def test_an_unordered_min_is_a_minimum_and_not_minutes():
    assert_array_equal(wli.read(of_columns("n,min", range(480), WAVE)).samples, WAVE)


@pytest.mark.parametrize("spelling", ["({})", "{}-"])
def test_an_imaginary_part_that_cannot_be_read_is_not_dropped(spelling):
    with pytest.raises(wli.InputError, match="column 'im', is not a number"):
        wli.read(of_columns("t,re,im", range(480), WAVE, map(spelling.format, 2 + WAVE)))


def test_the_times_of_two_instruments_alone_are_no_record():
    with pytest.raises(wli.InputError, match="numbers other than times"):
        wli.read(of_columns("BJD", [*range(50), *range(50)]))
