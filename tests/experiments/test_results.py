"""Rates and paired gains with their intervals, which count each draw once."""

import math

import numpy as np
import pytest

from wli.experiments import transition
from wli.experiments.cells import Result, judged
from wli.experiments.results import Results, paired_difference, rate_interval
from wli.experiments.standard import Point
from wli.scenario.model import Axis, Scan, Scenario
from wli.scenario.scans import plans


def test_intervals_cover_and_k50_interpolates():
    assert rate_interval(0, 10) == pytest.approx((0, 1 - 0.025**0.1))
    draws = np.random.default_rng(0).multinomial(40, [0.2, 0.05, 0.75], 2000)
    covered = [(gain := paired_difference(wins, losses, 40)).low <= 0.15 <= gain.high for wins, losses, _ in draws]
    assert 0.93 < np.mean(covered) < 0.98
    results = Results()
    for count, successes in ((2, 4), (4, 3), (6, 0)):
        cell = Point(59, 20, count)
        results.add(("uniform", cell, 0), [judged(1.0 * (n >= successes), 1e-3) for n in range(4)])
        results.add(("mask", cell, 0), [judged(error, 1e-3) for error in (0.0, 0.0, 0.0, math.nan)])
    tallies = {cell[1:3]: results.tally("uniform", cell) for cell in results.cells("uniform")}
    assert transition.half_success(tallies) == {20: pytest.approx(4 + 2 / 3)}
    assert results.tally("mask", Point(59, 20, 2)).rate == 1
    gain = results.difference("mask", "uniform", {cell: cell for cell in results.cells("mask")})
    assert (gain.estimate, gain.pairs) == (pytest.approx(3 / 9), 9)


def gain_over(points, rng):
    """The second method is as good as the first. A draw's luck is the same at every point."""
    plan = plans.scan_plan(
        Scenario(scan=Scan(Axis("kept", 10, 50, points), Axis("tones", 2, 8, 3), draws="many", trials=30))
    )
    placed = Results()
    for slot in ("first", "second"):
        luck = rng.random(30) < 0.5
        for point in plan.levels:
            placed.add((slot, point, 0), [Result(0.0, bool(won)) for won in luck])
    return placed.difference("second", "first", plan.draws_keys)


def test_more_points_on_the_same_draws_do_not_narrow_the_interval():
    few, many = (gain_over(points, np.random.default_rng(0)) for points in (2, 20))
    assert few[:3] == pytest.approx(many[:3])


def test_the_interval_holds_the_true_gain_95_times_in_100():
    rng = np.random.default_rng(1)
    assert np.mean([(gain := gain_over(5, rng)).low <= 0 <= gain.high for _ in range(300)]) > 0.92
