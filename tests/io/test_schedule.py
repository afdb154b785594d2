"""A separate list of the kept positions."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import wli


@pytest.mark.parametrize(("schedule", "base"), [([4, 0, 1], None), ([5, 1, 2], 1), ("4 0 1", None), (b"4\n0\n1\n", 0)])
def test_a_schedule_places_the_values_in_its_own_order(schedule, base):
    series = wli.read("re,im\n1,2\n3,4\n5,6\n", schedule=schedule, schedule_base=base, length=6)
    assert_array_equal(series.samples, [3 + 4j, 5 + 6j, np.nan, np.nan, 1 + 2j, np.nan])


def test_a_schedule_masks_a_zero_filled_record():
    series = wli.read("7\n0\n8\n0\n9\n", schedule=np.array([5, 1, 3]))
    assert_array_equal(series.samples, [7, np.nan, 8, np.nan, 9])


@pytest.mark.parametrize(
    ("schedule", "complaint"),
    [
        ([1, 2, 5], "`schedule_base`"),
        ([0, 7], "2 positions"),
        ([0, 1.5, 2], "whole"),
        ([0, 1, 10**12], "too many"),
    ],
)
def test_a_doubtful_schedule_is_refused(schedule, complaint):
    with pytest.raises(wli.InputError, match=complaint):
        wli.read("7\n8\n6\n", schedule=schedule)
