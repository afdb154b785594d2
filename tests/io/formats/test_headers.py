"""Names, units and steps, as instruments write them above a table."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import wli
from tests.io.files import HEADED, HOURS, LEVEL, WAVE, of_columns
from wli.io import units

S11 = np.exp(-0.3j * np.arange(2100))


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
    rows = (row.format(1 + n / 4, z.real, z.imag) for n, z in enumerate(S11[:size]))
    series = wli.read("\n".join(["! by a field solver", codes, *rows]))
    assert_array_equal(series.samples, S11[:size])
    assert (series.dt, series.time_unit.lower()) == (0.25, "ghz")


def test_a_closing_delimiter_keeps_the_names_in_a_comment():
    series = wli.read("# time (s)\tlevel\n" + "".join(f"{n}\t{value}\t\n" for n, value in enumerate(LEVEL)))
    assert (series.time_column, series.value_columns) == ("time (s)", ("level",))


@pytest.mark.parametrize(("text", "name", "step"), HEADED.values(), ids=HEADED)
def test_names_units_and_steps_are_kept(text, name, step):
    series = wli.read(text, values="level")
    assert_array_equal(series.samples, LEVEL)
    assert (series.value_columns, units.spoken(series.dt, series.time_unit)) == ((name,), step)
    assert step != "1 h" or series.times[0] == HOURS[0]


@pytest.mark.parametrize(
    ("line", "dt", "unit"),
    [
        ("Scan rate,50,mV/s", 1, "sample"),
        ("Increment,0.5,nm", 1, "sample"),
        ("Sample interval,2,ms", 0.002, "s"),
        ("XInc:,2.5E-11", 2.5e-11, "s"),
        ("Sample Rate (kHz),10", 1e-4, "s"),
    ],
)
def test_a_stated_step_counts_only_in_a_unit_of_time(line, dt, unit):
    series = wli.read(of_columns(f"{line}\n\nA,B,C", WAVE, WAVE[1:], WAVE[2:]), values="A")
    assert (series.dt, series.time_unit) == (pytest.approx(dt, abs=0), unit)


def test_a_title_above_the_names_stays_a_title():
    series = wli.read(of_columns("Operator,Smith\ntime,volts", range(50), WAVE))
    assert (series.time_column, series.value_columns) == ("time", ("volts",))


def test_header_line_overrules_the_search():
    series = wli.read("400,500\n1.5,7\n2.5,3\n0.5,4\n", header_line=1, values="500")
    assert_array_equal(series.samples, [7, 3, 4])
