"""Every typed number arrives as it was typed, or gets a message."""

import pytest

from wli.base.errors import InputError
from wli.base.parameters import parameters_of
from wli.scenario.tables import as_text, rows_in
from wli.trials.masks import Gap
from wli.trials.trial import Component

COLUMNS = {name: parameters_of(Component)[name] for name in Component.in_use}


@pytest.mark.parametrize(
    "text",
    [
        ".25 .5 -2e-3",
        "0,25 0,5 −0,002",
        "0.25,0.5,-0.002",
        "0.25, 0.5, -0.002,",
        "\n+.25;5E-1\t-,002 \n\n",
        "0,25; 0,5; -2e-3",
    ],
)
def test_numbers_are_read_as_people_write_them(text):
    assert rows_in(text, COLUMNS) == [{"frequency": 0.25, "amplitude": 0.5, "phase": -0.002, "damping": 0.0}]


def test_a_table_comes_back_from_its_text_with_every_digit():
    rows = [{"frequency": 1 / 3, "amplitude": 1e6, "phase": -1e-7, "damping": 0.0}]
    assert rows_in(as_text(rows), COLUMNS) == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0.1 1\n5 1", "On line 2, “Freq.” must be between -1 and 1"),
        ("0.1 x", "“Ampl.” must be a number"),
        ("0.1 nan", "must be a number"),
        ("0.1 1e999", "Ampl"),
        ("0.1 1,000", "decimals or thousands"),
        ("0.1 1 0 0 7", "5 numbers"),
    ],
)
def test_what_cannot_be_taken_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        rows_in(text, COLUMNS)


def test_whole_numbers_are_never_rounded():
    assert rows_in("3,4", parameters_of(Gap)) == rows_in("3 4.0", parameters_of(Gap)) == [{"start": 3, "length": 4}]
    with pytest.raises(InputError, match="Length"):
        rows_in("3 4.5", parameters_of(Gap))
