"""Accuracy, invariances, the settings and bad input."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from benchmarks.trials import observe, standard_trial
from wli import sampling
from wli.lines import cramer_rao, greedy_pursuit
from wli.recovery import PATHS
from wli.sampling import add_noise
from wli.signals import Mixture, random_mixture, relative_error


@pytest.mark.parametrize(("kept", "count"), [(20, 6), (30, 12), (40, 18)])
@pytest.mark.parametrize("seed", range(3))
def test_noiseless_standard_trials_are_exact(kept, count, seed):
    trial = standard_trial(kept, count, seed)
    found = wli.recover(trial.samples)
    assert relative_error(found.signal, trial.truth) < 1e-6
    assert found.reliable
    assert found.validation_error < 1e-6


def test_it_succeeds_where_pursuit_fails():
    trials = [standard_trial(30, 16, seed) for seed in range(4)]
    ours = sum(relative_error(wli.recover(trial.samples).signal, trial.truth) < 1e-3 for trial in trials)
    greedy = sum(
        relative_error(greedy_pursuit(trial.samples, max_lines=18).signal, trial.truth) < 1e-3 for trial in trials
    )
    assert ours > greedy


def test_past_the_counting_limit_it_is_not_reliable():
    assert not wli.recover(standard_trial(20, 16, 0).samples).reliable


@pytest.mark.parametrize("real", [False, True])
def test_errors_match_the_bound_and_the_error_bars(real):
    mixture = Mixture([0.08, 0.22, 0.39], [3.0, 2.0, 1.0], [1, 2, 3], real=real)
    observed = sampling.uniform(59, 40, 1)
    ratios, scores = [], []
    for seed in range(30):
        trial = observe(mixture, observed, 30, seed)
        found = wli.recover(trial.samples)
        ratios.append(np.sum(np.abs(found.signal - trial.truth) ** 2) / cramer_rao(mixture, observed, trial.noise)[0])
        scores.append(
            [
                (getattr(found.lines, name)[:3] - getattr(mixture, name)) / getattr(found.lines, f"{name}_std")[:3]
                for name in ("frequency", "amplitude", "phase")
            ]
        )
    assert 0.75 < np.mean(ratios) < 1.3
    assert_allclose(np.sqrt(np.mean(np.square(scores), axis=(0, 2))), 1, atol=0.25)


@pytest.mark.parametrize("seed", range(3))
def test_damping_is_found_only_where_there_is_some(seed):
    observed = sampling.uniform(59, 35, seed)
    for damping in (0.0, 0.03):
        found = wli.recover(observe(Mixture([0.1, 0.25, -0.3], damping=damping), observed, 40, seed).samples)
        assert found.damped == bool(damping)
        assert_allclose(found.lines.damping, [damping] * 3, atol=2e-3)


@pytest.mark.parametrize("factor", [1e-200, 1e-12, 1e12, 1e200])
def test_the_scale_of_the_samples_changes_nothing_else(factor):
    samples = standard_trial(30, 4, 2, snr_db=30).samples
    plain, scaled = wli.recover(samples), wli.recover(factor * samples)
    assert_allclose(scaled.signal / factor, plain.signal, atol=1e-6)
    assert_allclose(scaled.lines.frequency_std, plain.lines.frequency_std, rtol=1e-4)
    assert scaled.noise / factor == pytest.approx(plain.noise)


def test_shifting_all_frequencies_changes_nothing_else():
    samples, shift = standard_trial(30, 4, 2, snr_db=30).samples, np.exp(2j * np.pi * 0.237 * np.arange(59))
    assert_allclose(wli.recover(samples * shift).signal / shift, wli.recover(samples).signal, atol=1e-3)


@pytest.mark.parametrize("order", [0, 2, 4, 7])
@pytest.mark.parametrize("kept", [30, 59])
def test_a_fixed_order_is_kept(order, kept):
    found = wli.recover(standard_trial(kept, 4, 2, snr_db=30).samples, order=order)
    assert found.order == len(found.lines) == order


def test_a_fixed_order_may_count_a_complex_offset_as_a_line():
    found = wli.recover(Mixture([0.0, 0.2], [2.0, 1.0]).sample(40), order=2)
    assert_allclose(found.lines.frequency, [0.0, 0.2], atol=1e-9)


def test_a_fixed_order_does_not_count_a_real_trend():
    tones = Mixture([0.1, 0.3], [2.0, 1.0], real=True)
    found = wli.recover(add_noise(tones.sample(400) + 1e3 + np.arange(400), 0.05, 0), order=2)
    assert_allclose(found.lines.frequency, tones.frequency, atol=1e-4)


@pytest.mark.parametrize("path", PATHS)
def test_fixed_choices_are_kept_and_reported(path):
    trial = standard_trial(35, 3, 2, snr_db=40)
    found = wli.recover(trial.samples, path=path, noise=trial.noise)
    assert (found.path, found.noise, found.order) == (path, trial.noise, 3)
    assert relative_error(found.signal, trial.truth) < 0.02
    if path == "lines":
        assert_array_equal(found.signal, found.fitted)
    else:
        assert_array_equal(found.signal[trial.observed], trial.samples[trial.observed])


def test_a_stated_noise_level_hides_weaker_lines():
    samples = Mixture([0.1, 0.3], [1.0, 0.01]).sample(59)
    assert wli.recover(add_noise(samples, 1e-4, 0), noise=0.1).order == 1
    assert wli.recover(add_noise(samples, 1e-4, 0)).order == 2


def test_a_long_sparse_record_is_exact():
    trial = observe(random_mixture(20, 0), sampling.uniform(65_536, 6_554, 0), None, 0)
    found = wli.recover(trial.samples)
    assert relative_error(found.signal, trial.truth) < 1e-6
    assert found.order == 20


def test_a_record_too_long_to_search_whole_is_refitted_on_all_of_it():
    mixture = Mixture([0.123, 0.31], [1.0, 0.03], real=True)
    trial = observe(mixture, sampling.uniform(120_000, 100_000, 0), 0, 0)
    lines = wli.recover(trial.samples).lines
    assert_allclose(lines.frequency, mixture.frequency, atol=2e-6)
    assert_allclose(lines.frequency_std, cramer_rao(mixture, trial.observed, trial.noise)[1], rtol=0.3)


def test_a_short_decay_is_found_in_a_long_record():
    mixture = Mixture([0.2, -0.1], [5.0, 3.0], damping=[0.05, 0.1])
    samples = sampling.hide(add_noise(mixture.sample(8000), 0.5, 0), sampling.uniform(8000, 6000, 0))
    assert_allclose(wli.recover(samples).lines.frequency, mixture.frequency, atol=0.01)


def test_a_short_decay_is_found_beside_steady_tones():
    mixture = Mixture([0.2, 0.1, 0.3], [2.5, 1.2, 1.0], damping=[0.05, 0, 0])
    assert_allclose(wli.recover(add_noise(mixture.sample(8000), 0.5, 0)).lines.frequency, mixture.frequency, atol=0.01)


def test_progress_rises_to_one_and_can_stop_the_work():
    samples, fractions = standard_trial(30, 5, 0, snr_db=20).samples, []
    wli.recover(samples, outliers=True, progress=lambda fraction, text: fractions.append(fraction))
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)

    def stop(fraction, text):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        wli.recover(samples, progress=stop)


@pytest.mark.parametrize(
    ("samples", "settings", "cause"),
    [
        ([np.nan] * 5, {}, "No sample"),
        ([], {}, "No sample"),
        (3.0, {}, "1-D"),
        ([1, np.inf, 2], {}, "infinite"),
        (np.ones((4, 4)), {}, "1-D"),
        (["a", "b"], {}, "numbers"),
        (np.broadcast_to(1.0, 10**9), {}, "Crop or decimate"),
        (np.ones(20), {"dt": 0}, "positive"),
        (np.ones(20), {"order": 7}, "at most 6 lines"),
        (np.ones(20), {"order": 1.5}, "whole number"),
        (np.ones(20), {"noise": -1}, "noise"),
        (np.ones(20), {"path": "best"}, "completion"),
        (np.ones(20), {"outliers": "yes"}, "True or False"),
        (np.ones(20), {"progress": 1}, "function"),
    ],
)
def test_bad_input_names_its_cause(samples, settings, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.recover(samples, **settings)
