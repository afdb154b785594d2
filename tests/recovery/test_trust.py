"""The error band, the two verdicts, and records that invite a confident wrong answer."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import lfilter

import wli
from benchmarks import recover_traps as traps
from benchmarks.rivals import miaa, valse
from benchmarks.trials import observe, standard_trial
from wli import sampling
from wli.lines import cramer_rao
from wli.sampling import add_noise
from wli.signals import Mixture, relative_error

TIDE = Mixture([1 / 12.42, 1 / 23.93], [1, 0.4], real=True)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", traps.KINDS)
def test_a_trap_is_right_or_its_cause_is_named(kind, seed):
    assert traps.outcome(kind, seed) in (("right",) if "noiseless" in kind else ("right", "cause named"))


@pytest.mark.parametrize(("size", "real"), [(59, False), (59, True), (6000, True)])
def test_the_band_of_sure_lines_is_the_cramer_rao_bound(size, real):
    mixture = Mixture([0.08, 0.22, 0.39], [3.0, 2.0, 1.0], [1, 2, 3], real=real)
    trial = observe(mixture, sampling.uniform(size, 2 * size // 3, 1), 40, 0)
    found = wli.recover(trial.samples, noise=trial.noise)
    bound = cramer_rao(mixture, trial.observed, trial.noise).squared_error
    assert np.sum(found.signal_std**2) == pytest.approx(bound, rel=0.06)
    table = Mixture(found.lines.frequency, found.lines.amplitude, found.lines.phase, real=real)
    assert_allclose(found.signal, table.sample(size), atol=1e-9)


@pytest.mark.slow
def test_doubtful_lines_are_shrunk_into_the_fill_and_the_band_but_not_listed():
    errors, covered = [], []
    for trial in (standard_trial(30, 10, seed, snr_db=5) for seed in range(6)):
        found = wli.recover(trial.samples)
        assert found.order < 6
        assert not found.reliable
        errors.append(
            [relative_error(x, trial.truth) for x in (found.signal, miaa(trial.samples), valse(trial.samples))]
        )
        covered.append(np.abs(found.signal - trial.truth) <= 1.96 * found.signal_std)
    ours, *rivals = np.mean(errors, axis=0)
    assert ours < 1.06 * min(rivals)
    assert 0.9 < np.mean(covered) < 0.995


@pytest.mark.parametrize("size", [1000, 20_000])
def test_the_band_of_red_noise_is_near_its_closed_form(size):
    record = lfilter([1], [1, -0.9], np.random.default_rng(0).standard_normal(size))
    holes = np.arange(20, size - 20, 19)
    found = wli.recover(sampling.hide(record, ~np.isin(np.arange(size), holes)))
    assert np.median(found.signal_std[holes]) == pytest.approx(1 / np.sqrt(1 + 0.9**2), rel=0.25)
    assert relative_error(found.signal[holes], 0.9 * (record[holes - 1] + record[holes + 1]) / (1 + 0.9**2)) < 0.2


def test_a_long_good_record_does_not_hide_a_bad_fill():
    record = TIDE.sample(3000) + lfilter([0.2], [1, -0.95], np.random.default_rng(0).standard_normal(3000))
    found = wli.recover(sampling.hide(record, sampling.gaps(3000, [(1000, 40)])))
    assert (found.signal_reliable, found.lines_reliable, found.reliable) == (False, True, False)
    assert "filled samples" in found.warnings[0]
    assert not found.damped


def test_tied_aliases_are_named_and_widen_the_band():
    mixture = Mixture(0.1077, real=True)
    trial = observe(mixture, sampling.gaps(3000, [(60, 2880)]), 8, 0)
    found = wli.recover(trial.samples, dt=2, path="lines")
    assert (found.signal_reliable, found.lines_reliable) == (False, False)
    named = [float(word) for word in found.warnings[0].split("(aliasing): ")[1].split(" for ")[0].split(" or ")]
    assert np.abs(np.append(named, found.lines.frequency) - 0.1077 / 2).min() < 2e-5
    assert found.signal_std[1500:1520].max() > 3 * found.signal_std[:20].max()


def test_one_spike_in_silence_is_not_reliable():
    assert not wli.recover(
        sampling.hide(np.eye(287)[100], sampling.bernoulli(287, 0.9, 0) | (np.eye(287)[100] > 0))
    ).reliable


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2023-03-01", periods=120, freq="h"),
        pd.date_range("2023-03-01", periods=120, freq="D", tz="Europe/Paris"),
        pd.date_range("2023-03-24", periods=120, freq="h", tz="Europe/Paris"),
        pd.date_range("2001-01-31", periods=120, freq="ME"),
        pd.date_range("2001-01-01", periods=120, freq="QS")[::-1],
        pd.period_range("2001-01", periods=120, freq="M"),
        pd.timedelta_range("1s", periods=120, freq="5ms"),
    ],
)
def test_absent_rows_of_a_series_are_missing_samples(index):
    values, kept = add_noise(TIDE.sample(120), 0.01, 0), sampling.gaps(120, [(7, 3), (40, 30), (90, 1)])
    assert_array_equal(wli.recover(pd.Series(values, index)).signal, wli.recover(values).signal)
    assert_array_equal(
        wli.recover(pd.Series(values, index)[kept]).signal, wli.recover(sampling.hide(values, kept)).signal
    )


def test_a_line_that_may_be_chance_spoils_the_fill_however_narrow_its_band():
    samples = add_noise(np.linspace(0, 100, 200), 0.1, 0)
    samples[50:55] = np.nan
    assert wli.recover(samples).signal_reliable
    forced = wli.recover(samples, order=1)
    assert "no better than chance" in forced.warnings[0]
    assert (forced.lines_reliable, forced.signal_reliable) == (False, False)
