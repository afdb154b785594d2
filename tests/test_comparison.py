"""`wli.compare`, and the samples that it holds out."""

import numpy as np
import pandas as pd
import pytest

import wli
from wli.holdout import folds, hold_out
from wli.sampling import add_noise, gaps, hide, runs, uniform

TRUTH = 50 + np.cos(1.1 * np.arange(48))
SAMPLES = hide(add_noise(TRUTH, 0.05, 0), uniform(48, 36, 0))


def test_it_ranks_every_method_with_the_least_error_first():
    table = wli.compare(SAMPLES).set_index("method")
    assert {"auto", "uniform", "adaptive", "spectral", "recover"} < set(table.index)
    assert table.error.is_monotonic_increasing
    assert table.index[-1] == "straight lines"
    assert table.error.iloc[-2] < 0.3


def test_the_error_is_that_at_the_held_out_samples_which_no_method_sees():
    seen = []

    def spy(lifting, samples):
        seen.append(np.isnan(samples))
        return wli.Weights(*map(np.ones, lifting.shape))

    table = wli.compare(SAMPLES, {"mine": spy, "plain": "uniform", "lines": "straight lines"}, seed=3).set_index(
        "method"
    )
    steps, squares = np.arange(48), []
    for missing in seen:
        fill = np.interp(steps, steps[~missing], SAMPLES[~missing])
        squares += [*((fill - SAMPLES)[missing & ~np.isnan(SAMPLES)] ** 2)]
    assert table.error["lines"] == pytest.approx(np.sqrt(np.mean(squares)) / np.nanstd(SAMPLES), rel=0.05)
    assert table.error["mine"] == pytest.approx(table.error["plain"])


def test_the_seed_alone_decides_the_gaps():
    first, again, other = (wli.compare(SAMPLES, "straight lines", seed=seed).error[0] for seed in (1, 1, 2))
    assert first == again != other


def test_channels_count_alike_whatever_their_units():
    frame = pd.DataFrame({"a": SAMPLES, "b": SAMPLES[::-1]})
    plain, scaled = (wli.compare(own, ["spectral", "straight lines"], "channels") for own in (frame, frame * [1, 1e4]))
    assert scaled.error.tolist() == pytest.approx(plain.error.tolist(), rel=1e-3)


def test_a_method_that_fails_comes_last_with_its_reason():
    table = wli.compare(SAMPLES, [lambda *_: 1 / 0, "straight lines"])
    assert table.failure.tolist()[0] == ""
    assert "ZeroDivisionError" in table.failure[1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([1, 2, np.nan, 4],), "samples to spare"),
        ((SAMPLES, ["best"]), "A method"),
        ((SAMPLES, []), "one method or more"),
        ((SAMPLES, None, "plane"), "needs a 2-D record"),
        ((SAMPLES, None, None, -1), "The seed"),
        ((np.ones(300_000),), "at most 262,144"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.compare(*arguments)


@pytest.mark.parametrize("seed", range(5))
def test_held_out_gaps_are_as_long_as_the_real_ones_and_near_them(seed):
    observed = gaps(600, [(100, 30), (200, 30)])
    starts, stops = runs(hold_out(observed, seed))
    assert set(stops - starts) == {30}
    assert stops.max() < 420


@pytest.mark.parametrize("shape", [(10,), (57,), (3, 40), (20, 20)])
@pytest.mark.parametrize("seed", range(10))
def test_every_fold_hides_kept_samples_alone_and_leaves_most(shape, seed):
    rng = np.random.default_rng(seed)
    samples = np.where(rng.random(shape) < rng.uniform(0.3, 1.1), 1.0, np.nan)
    held = folds(samples, seed, is_plane=shape == (20, 20))
    assert bool(held) == (np.nansum(samples) >= 10)
    assert all(0 < samples[hidden].sum() <= np.nansum(samples) / 2 for hidden in held)


def test_a_plane_that_lacks_whole_rows_loses_whole_rows():
    held = hold_out(np.repeat(uniform(40, 20, 0)[:, None], 30, axis=1), is_plane=True)
    assert held.all(axis=1).sum() * 30 > 0.9 * held.sum() > 0
