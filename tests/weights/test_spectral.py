"""Weights from a spectrum, and the refit of a solution's lines."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, signal

import wli
from benchmarks.trials import standard_trial
from wli.io.examples import EXAMPLES
from wli.sampling import add_noise, hide, uniform
from wli.signals import relative_error
from wli.weights.spectrum import estimated_spectrum

HANKEL = wli.Lifting("hankel", 59)
GRID = np.arange(-200, 200) / 400


@pytest.mark.parametrize("structure", ["hankel", "toeplitz", "double-hankel"])
def test_the_weights_whiten_the_expected_gram_matrices(structure):
    lifting, power = wli.Lifting(structure, 21), 1.2 + np.sin(2 * np.pi * GRID) * np.cos(4 * np.pi * GRID)
    weights = wli.Weights.from_spectrum(lifting, GRID, power)
    # A random phase is stood for by two, a quarter turn apart.
    tones = [
        np.sqrt(p) * turn * np.exp(2j * np.pi * f * np.arange(21))
        for f, p in zip(GRID, power, strict=True)
        for turn in (1, 1j)
    ]
    lifted = np.array([lifting.lift(tone) for tone in tones])
    for side, gram in zip(weights.sides, (lifted @ lifted.conj().mT, lifted.conj().mT @ lifted), strict=True):
        expected = linalg.fractional_matrix_power(gram.sum(axis=0), -0.2)
        assert_allclose(side, expected / np.linalg.norm(expected, 2), atol=1e-4)


def test_a_flat_spectrum_gives_uniform_weights_in_any_order_and_at_any_scale():
    weights = wli.Weights.from_spectrum(HANKEL, np.fft.fftfreq(64), np.full(64, 1e300))
    assert_allclose(weights.left, np.eye(30), atol=1e-12)


@pytest.mark.parametrize("real", [False, True])
def test_a_spectrum_from_welch_or_an_earlier_record_rescues_too_few_samples(real):
    mixture = wli.Mixture([0.06, 0.17, 0.29, 0.41] if real else np.arange(8) / 8.7, phase=1.0, real=real)
    earlier, truth = np.split(mixture.sample(1059), [1000])
    samples = hide(truth, uniform(59, 18, 0))
    from_welch = wli.Weights.from_spectrum(HANKEL, *signal.welch(earlier, detrend=False, return_onesided=real))
    from_record = wli.Weights.from_record(HANKEL, hide(earlier, uniform(1000, 700, 0)))
    errors = [
        relative_error(wli.complete(samples, weights=w).signal, truth) for w in (from_welch, from_record, "uniform")
    ]
    assert max(errors[:2]) < 1e-3 < 0.1 < errors[2]


@pytest.mark.parametrize(
    ("frequency", "power", "cause"),
    [
        ([], [], "empty"),
        ([0.1, 0.2], [1, -1], "negative, but entry 1"),
        ([0.1, 0.2], [np.inf, 1], "spectrum must be finite"),
        ([0.1, np.nan], [1, 1], "frequencies must be finite"),
        ([0.1, 0.2], [0, 0], "zero everywhere"),
        ([0.1, 0.2], [1j, 1], "complex"),
        ([0.1, 0.2], [1, 1, 1], "equally long"),
        ([0.1], [1], "two or more"),
        ([0, 50], [1, 1], "cycles per sample"),
    ],
)
def test_a_bad_spectrum_is_refused_with_its_cause(frequency, power, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.Weights.from_spectrum(HANKEL, frequency, power)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: wli.Weights.from_record(HANKEL, [1, np.nan, 2]), "Too few samples"),
        (lambda: wli.complete([1, np.nan, np.nan, 3], weights="spectral"), "Too few samples"),
        (lambda: wli.complete(np.ones((6, 6)), weights="spectral", lifting="wrap-around"), "does not wrap around"),
        (lambda: wli.Weights.from_record(wli.Lifting("hankel", (3, 40), pencil=(3, 4)), np.ones((2, 50))), "not fit"),
        (lambda: wli.Weights.from_record(wli.Lifting("hankel", 5000), np.ones(9)), "pencil of at most 512"),
    ],
)
def test_what_spectral_weights_cannot_take_is_refused(call, cause):
    with pytest.raises(wli.InputError, match=cause):
        call()


def test_the_estimate_follows_a_known_spectrum_through_holes():
    values = signal.lfilter([1], [1, -0.8j], np.random.default_rng(0).standard_normal(6000).view(complex))
    found = estimated_spectrum(hide(5 + values, uniform(3000, 2000, 0)))
    assert_allclose(found.covariance(8, real=False) / found.power.sum(), 0.8j ** np.arange(8), atol=0.08)
    assert found.offset / found.power.sum() == pytest.approx(25 / values.var(), rel=0.4)


@pytest.mark.parametrize("size", [30, 300])
@pytest.mark.parametrize("value", [0.0, -3.0, 2e200j])
def test_a_constant_stays_constant(size, value):
    done = wli.complete(hide(np.full(size, value), uniform(size, size // 2, 0)), weights="spectral")
    assert_allclose([done.signal, done.refitted], value, rtol=1e-5)


@pytest.mark.parametrize("name", [name for name, example in EXAMPLES.items() if example.tolerance])
def test_a_whole_bundled_record_is_filled_better_than_by_straight_lines(name):
    truth = wli.example(name).samples
    kept = uniform(truth.size, truth.size // 2, 0) & ~np.isnan(truth)
    done, hidden = wli.complete(hide(truth, kept), weights="spectral"), ~kept & ~np.isnan(truth)
    straight = np.interp(np.arange(truth.size), np.flatnonzero(kept), truth[kept])
    assert done.gap <= 1e-5
    assert np.linalg.norm((done.signal - truth)[hidden]) < np.linalg.norm((straight - truth)[hidden])


def test_in_noise_spectral_weights_gain_and_the_refit_nears_the_bound():
    squares = []
    for trial in (standard_trial(30, 4, seed, snr_db=20) for seed in range(12)):
        plain, ours = (wli.complete(trial.samples, weights=w, noise=trial.noise) for w in ("uniform", "spectral"))
        errors = [np.linalg.norm(own - trial.truth) ** 2 for own in (plain.signal, ours.signal, ours.refitted)]
        squares.append([*errors, wli.lines.cramer_rao(trial.mixture, trial.observed, trial.noise).squared_error])
    plain, spectral, refitted, bound = np.mean(squares, axis=0)
    assert plain / 2 > spectral > 2 * refitted
    assert refitted == pytest.approx(bound, rel=0.3)


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("damping", [0.0, 0.02])
def test_refitted_is_the_record_of_the_lines_and_a_least_squares_fit(real, damping):
    truth = wli.Mixture([0.11, 0.32], [2, 1], [0.3, -1], damping, real).sample(59)
    samples = hide(add_noise(truth, 0.05, 0), kept := uniform(59, 35, 0))
    done = wli.complete(samples, weights="uniform", noise=0.05)
    lines = done.lines
    assert (abs(lines.frequency - [0.11, 0.32]) < 4 * lines.frequency_std).all()
    assert lines.damping.any() == bool(damping)
    made = wli.Mixture(lines.frequency, lines.amplitude, lines.phase, lines.damping, real).sample(59)
    assert_allclose(done.refitted, made, atol=1e-10)
    assert np.linalg.norm((made - samples)[kept]) < np.linalg.norm((truth - samples)[kept])


@pytest.mark.parametrize("pencil", [None, (1, 9)])
def test_planes_and_channels_are_refitted_too(pencil):
    truth = wli.Mixture.random(2, 0, dimensions=2).sample((8, 12))
    samples = hide(add_noise(truth, 0.1, 0), uniform((8, 12), 70, 0))
    done = wli.complete(samples, weights="uniform", lifting=wli.Lifting("hankel", (8, 12), pencil=pencil), noise=0.1)
    assert done.lines.frequency.shape == ((2,) if pencil else (2, 2))
    assert relative_error(done.refitted, truth) < 0.7 * relative_error(done.signal, truth)


def test_a_failed_solve_has_no_lines():
    with pytest.warns(wli.ConvergenceWarning):
        done = wli.complete(standard_trial(30, 12, 0).samples, weights="uniform", max_iterations=1)
    with pytest.raises(wli.InputError, match="did not converge"):
        _ = done.refitted
