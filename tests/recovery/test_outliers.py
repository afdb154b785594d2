import numpy as np
import pytest
from numpy.testing import assert_array_equal

import wli
from benchmarks.trials import spoilt, standard_trial
from wli import sampling
from wli.io.examples import DATA
from wli.sampling import add_noise
from wli.signals import Mixture, relative_error


def record(size, real, noise, damping=0.0):
    truth = Mixture([0.06, 0.21, 0.37], [2.0, 1.0, 0.7], [0, 1, 2], damping, real=real).sample(size)
    return truth, sampling.hide(add_noise(truth, noise, 0), sampling.uniform(size, int(0.7 * size), 0))


@pytest.mark.parametrize("error", [4.0, 1e4])
@pytest.mark.parametrize("noise", [0.0, 0.03])
@pytest.mark.parametrize(("size", "real"), [(59, False), (100, True), (600, True)])
def test_gross_errors_are_listed_and_repaired(size, real, noise, error):
    truth, samples = record(size, real, noise)
    rng, observed = np.random.default_rng(size), np.flatnonzero(~np.isnan(samples))
    wrong = np.sort(np.r_[observed[0], rng.choice(observed[1:], round(0.05 * observed.size) - 1, replace=False)])
    samples[wrong] += error * rng.choice([-1, 1], wrong.size) * rng.uniform(1, 2, wrong.size)
    before = samples.copy()
    found = wli.recover(samples, outliers=True)
    assert_array_equal(found.outliers, wrong)
    assert found.order == 3
    assert relative_error(found.signal, truth) < 1e-8 + noise
    assert_array_equal(samples, before)


@pytest.mark.parametrize(("noise", "damping"), [(0.0, 0.0), (0.1, 0.0), (0.01, 0.08)])
def test_a_clean_record_has_none(noise, damping):
    assert wli.recover(record(200, False, noise, damping)[1], outliers=True).outliers.size == 0


def test_none_is_rejected_if_all_are_to_be_fitted():
    samples = record(100, True, 0.01)[1]
    samples[10] = 50
    assert wli.recover(samples, outliers=False).outliers.size == 0


@pytest.mark.parametrize(("size", "kept", "tones", "count"), [(59, 45, 7, 5), (59, 45, 5, 10), (300, 300, 5, 84)])
def test_many_outliers_among_many_tones_are_all_found(size, kept, tones, count):
    trial = standard_trial(kept, tones, 0, size=size)
    samples, wrong = spoilt(trial.samples, count, 0)
    found = wli.recover(samples, outliers=True)
    assert_array_equal(found.outliers, wrong)
    assert (found.reliable, relative_error(found.signal, trial.truth) < 1e-8) == (True, True)


@pytest.mark.parametrize("outliers", [None, False])
@pytest.mark.parametrize("seed", range(3))
def test_a_fit_that_still_holds_many_outliers_is_not_reliable(outliers, seed):
    samples = add_noise(Mixture([0.07, 0.21], [3, 2]).sample(400), 0.01, seed)
    samples[np.random.default_rng(seed).choice(400, 100, replace=False)] += add_noise(np.zeros(100, complex), 1, seed)
    found = wli.recover(samples, outliers=outliers)
    assert (found.signal_reliable, found.lines_reliable) == (False, False)
    assert "may be outliers" in found.warnings[0]


def test_a_click_is_judged_by_its_neighbours_and_a_loud_attack_is_left_alone():
    truth = wli.read(DATA / "guit_harmonics.flac").samples[16_300:17_600]
    samples = truth.copy()
    for start, size in ((200, 0.03), (500, -0.02)):
        samples[start : start + 5] += size * 0.7 ** np.arange(5)
    found = wli.recover(samples, outliers=True, path="completion")
    assert np.linalg.norm(found.signal - truth) < 0.3 * np.linalg.norm(samples - truth)
