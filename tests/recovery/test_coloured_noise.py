"""Noise that is not white must not pass for lines, nor hide them."""

import numpy as np
import pytest
from scipy.signal import lfilter

import wli
from benchmarks import recover_arrays
from benchmarks import recover_colour as colour
from benchmarks import recover_records as records
from benchmarks.trials import standard_trial
from wli.recovery.kriging import kriged
from wli.sampling import add_noise


@pytest.mark.parametrize("kind", colour.NOISES)
@pytest.mark.slow(keep_one_in=4)
def test_noise_alone_seldom_has_a_reliable_line(kind):
    cases = [(size, hidden, seed) for size in (60, 120) for hidden in (0.0, 0.3) for seed in range(2)]
    assert sum(colour.has_false_line(kind, *case) for case in cases) <= 1


def test_two_tones_in_red_noise_are_listed_alone_and_within_their_intervals():
    exact, held = zip(*(colour.two_tones("red", 100, 0.0, seed) for seed in range(12)), strict=True)
    assert sum(exact) >= 10
    assert np.mean(np.concatenate(held)) > 0.8


def test_tides_on_a_surge_are_listed_with_no_order_given():
    tides = wli.Mixture(1 / np.array([12.42, 12.0, 12.66, 23.93, 25.82]), [0.5, 0.22, 0.08, 0.13, 0.09], real=True)
    surge = lfilter([0.08], [1, -0.99], np.random.default_rng(0).standard_normal(1700))[200:]
    found = wli.recover(tides.sample(1500) + surge)
    assert np.sort(found.lines.frequency) == pytest.approx(np.sort(tides.frequency), abs=3e-4)
    assert not found.damped


def test_a_random_walk_at_true_times_hides_no_tone_and_adds_none():
    rng = np.random.default_rng(0)
    times = np.sort(rng.uniform(0, 300, 200))
    walk = np.cumsum(np.sqrt(np.diff(times, prepend=0)) * rng.standard_normal(200))
    assert wli.recover(walk + np.cos(2 * np.pi * 0.21 * times), times=times).lines.frequency == pytest.approx(
        [0.21], abs=1e-3
    )


def test_short_channels_that_share_their_noise_hold_only_their_own_lines():
    rng, tones = np.random.default_rng(0), wli.Mixture([0.09, 0.26], real=True).sample(80)
    rows = np.outer(rng.uniform(0.5, 2, 5), tones) + np.outer(rng.uniform(0.2, 0.4, 5), rng.standard_normal(80))
    found = wli.recover(add_noise(rows, 0.02, 1), layout="channels")
    assert np.sort(found.lines.frequency) == pytest.approx([0.09, 0.26], abs=2e-3)


def test_one_source_on_four_uncalibrated_sensors_is_one_or_is_doubted():
    steering = np.exp(1j * np.arange(4)) * add_noise(np.ones(4, complex), 0.03, 0)
    snapshots = add_noise(np.outer(add_noise(np.zeros(300, complex), 1.0, 1), steering), 0.03, 2)
    found = wli.recover(snapshots, layout="channels", trend=False)
    assert found.order == 1 or not found.lines_reliable


@pytest.mark.parametrize("kind", [float, complex])
def test_kriging_is_the_conditional_mean_written_out(kind):
    rng = np.random.default_rng(0)
    times, seen = np.sort(rng.uniform(0, 20, 30)), rng.random(30) < 0.6
    values = add_noise(np.zeros(30, kind), 1.0, 1)
    covariance = 0.7 * 0.8 ** np.abs(np.subtract.outer(times, times)) + 0.3 * np.eye(30)
    inverse, cross = np.linalg.inv(covariance[np.ix_(seen, seen)]), covariance[np.ix_(~seen, seen)]
    scale = np.vdot(values[seen], inverse @ values[seen]).real / seen.sum()
    found = kriged(np.where(seen, values, np.nan), 0.8 ** np.diff(times), 0.7)
    assert found.mean[~seen] == pytest.approx(cross @ inverse @ values[seen])
    assert found.variance[~seen] == pytest.approx(scale * (1 - np.diag(cross @ inverse @ cross.T)))


@pytest.mark.parametrize("channels", [1, 3])
def test_a_random_walk_at_true_times_is_filled_from_its_neighbours_and_within_the_band(channels):
    rng = np.random.default_rng(1)
    times, hidden = np.sort(rng.uniform(0, 400, 400)), rng.random((channels, 400)) < 0.3
    walks = np.cumsum(np.sqrt(np.diff(times, prepend=0)) * rng.standard_normal(hidden.shape), axis=1)
    truth = walks + 2 * np.cos(1.3 * times)
    samples = np.where(hidden, np.nan, truth).squeeze()
    found = wli.recover(samples, times=times, layout="channels" if channels > 1 else None)
    errors = np.abs(found.signal - truth)[hidden]
    assert np.sqrt(np.mean(errors**2)) < 0.9  # A bridge over a usual gap errs by about 0.7, and the lines alone by 5.
    assert 0.9 < np.mean(errors < 1.96 * found.signal_std[hidden.squeeze()]) < 0.99


@pytest.mark.slow
def test_dead_rows_of_a_plane_whose_rows_differ_in_gain_lie_within_the_band():
    covered, (down, across) = [], np.indices((36, 40))
    for rng in map(np.random.default_rng, range(6)):
        truth = np.cos(0.4 * down + 0.9 * across) * (1 + 0.3 * rng.standard_normal((36, 1)))
        dead = rng.random(36) < 0.3
        found = wli.recover(np.where(dead[:, None], np.nan, add_noise(truth, 0.02, rng)), layout="plane")
        assert found.order == 1
        covered.extend((np.abs(found.signal - truth) < 1.96 * found.signal_std)[dead])
    assert np.mean(covered) > 0.85


def test_a_tide_whose_strength_wavers_is_one_steady_line():
    hours, rng = np.arange(4000), np.random.default_rng(3)
    wavering = lfilter([0.1 / np.sqrt(400)], [1, -np.exp(-1 / 800)], add_noise(np.zeros(8000, complex), 1, rng))[4000:]
    level = ((1 + wavering) * np.exp(2j * np.pi * hours / 12.42)).real + np.cos(2 * np.pi * hours / 23.93)
    found = wli.recover(level + lfilter([0.03], [1, -0.99], rng.standard_normal(4000)))
    assert not found.damped
    assert found.lines.amplitude[:2] == pytest.approx([1, 1], abs=0.15)


def test_the_lines_of_the_carbon_dioxide_record_are_harmonics_of_the_year():
    assert wli.recover(records.co2(), dt=7 / 365.25).lines.frequency == pytest.approx([1, 2, 3], abs=0.01)


def test_sparse_samples_of_tones_in_red_noise_are_filled_better_than_by_the_true_tones():
    tones, ratios = wli.Mixture([0.07, 0.19, 0.33, 0.41], real=True).sample(300), []
    for rng in map(np.random.default_rng, range(4)):
        noise, hidden = lfilter([0.1], [1, -0.9], rng.standard_normal(300)), rng.random(300) < 0.75
        errors = wli.recover(np.where(hidden, np.nan, tones + noise)).signal - tones - noise
        ratios.append(np.linalg.norm(errors[hidden]) / np.linalg.norm(noise[hidden]))
    assert np.mean(ratios) < 0.85


@pytest.mark.parametrize("seed", [246, 360])
def test_a_colour_that_is_chance_does_not_hand_clear_lines_to_the_spectrum(seed):
    samples, truth = recover_arrays.draw("channels", (8, 64), 8, 0.3, 20, seed)
    assert np.linalg.norm(wli.recover(samples, layout="channels").signal - truth) < 0.13 * np.linalg.norm(truth)


@pytest.mark.parametrize(("tones", "seed"), [(13, 45), (18, 5)])
def test_a_crowd_of_noiseless_tones_is_not_left_as_a_colour(tones, seed):
    trial = standard_trial(40, tones, seed)
    assert wli.recover(trial.samples).signal == pytest.approx(trial.truth, abs=1e-6)


def test_close_lines_that_a_noiseless_record_needs_are_not_merged():
    trial = standard_trial(40, 25, 20)
    assert wli.recover(trial.samples).signal == pytest.approx(trial.truth, abs=1e-2)


def test_the_noise_that_is_reported_is_a_sample_s_whole_error():
    noise = lfilter([0.3], [1, -0.9], np.random.default_rng(0).standard_normal(1000))
    found = wli.recover(3 * np.cos(1.1 * np.arange(1000)) + noise)
    assert found.noise == pytest.approx(noise.std(), rel=0.05)
