"""The paired gain in a sweep's table."""

import math

import numpy as np
import pandas as pd
import pytest

import wli
from wli.experiments.standard import Point


def made_up(ours, theirs, **axes):
    cell = Point._field_defaults | dict.fromkeys(("snr", "separation"), math.nan) | {"size": 59, "kept": 30, "tones": 7}
    rows = [
        {"method": label, **cell, **axes, "seed": 0, "trial": n, "error": error, "success": error <= 1e-3}
        for label, own in (("a", ours), ("b", theirs))
        for n, error in enumerate(own)
    ]
    return pd.DataFrame(rows)


def test_the_gain_is_paired_and_a_shared_draw_counts_once():
    ours, theirs = [0, 0, 0, 1, 0, math.nan], [1, 1, 0, 0, 0, 0]
    gain = wli.paired_gain(made_up(ours, theirs), "a", "b")
    margin = 1.96 * math.sqrt((3 / 7 + 2 / 7 - (1 / 7) ** 2) / 7)
    assert gain == pytest.approx((1 / 5, 1 / 7 - margin, 1 / 7 + margin, 5))
    twice = pd.concat([made_up(ours, theirs, damping=damping) for damping in (0, 1e-9)])
    assert wli.paired_gain(twice, "a", "b") == pytest.approx(gain._replace(pairs=10))
    with pytest.raises(wli.InputError, match="twice"):
        wli.paired_gain(pd.concat([twice, twice]), "a", "b")


def test_the_gain_in_error_has_students_interval():
    from scipy import stats

    ours, theirs = np.random.default_rng(0).uniform(0.01, 1, (2, 9))
    expected = stats.ttest_rel(20 * np.log10(theirs), 20 * np.log10(ours)).confidence_interval()
    assert wli.paired_gain(made_up(ours, theirs), "a", "b", of="error")[1:3] == pytest.approx(expected)
