"""Units of time."""

import pytest

from wli.io import units


@pytest.mark.parametrize(
    ("dt", "unit", "text"),
    [
        (7 / 365.25, "year", "7 days"),
        (1 / 44100, "s", "22.6757 µs"),
        (1 / 12, "year", "1 month"),
        (2, "sample", "2 samples"),
    ],
)
def test_steps_read_as_people_say_them(dt, unit, text):
    assert units.spoken(dt, unit) == text
