"""The names that scripts use check what a person has typed."""

import numpy as np
import pytest

import wli
from wli.workbench import Method, Sampling, Signal, Trial, draw, scan, solve

SMALL = Trial(Signal(size=15, count=2), Sampling(kept=9))


def test_a_solve_is_that_of_complete_on_the_drawn_samples():
    expected = wli.complete(draw(SMALL).samples, weights="mask", strength=0.5)
    np.testing.assert_array_equal(solve(SMALL, Method("mask", 0.5)).signal, expected.signal)


def test_lists_and_arrays_serve_as_tuples_do():
    listed = Trial(SMALL.signal, Sampling("explicit").using(positions=[0, 3, 4]))
    assert np.flatnonzero(draw(listed).observed).tolist() == [0, 3, 4]
    assert scan(SMALL, {"mine": Method()}, {"kept": np.arange(8, 10)})["kept"].tolist() == [8, 9]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: draw(Trial(Signal(count=0))), "trial.signal.count"),
        (lambda: solve(SMALL, Method("magic")), "method.design"),
        (lambda: scan(SMALL, {"mine": Method()}, {"colour": [1]}), "An axis"),
        (lambda: scan(SMALL, {"mine": Method()}, {"kept": [-1]}), "kept"),
        (lambda: scan(SMALL, {"mine": Method()}, {"kept": []}), "nothing to solve"),
        (lambda: scan(SMALL, {"mine": Method()}, {"kept": [9]}, draws="some"), "scan.draws"),
    ],
)
def test_a_bad_setting_is_named(call, cause):
    with pytest.raises(wli.InputError, match=cause):
        call()
