"""`complete` with no options, and spectral weights on echoes, planes and channels."""

import numpy as np
import pytest

import wli
from benchmarks.trials import standard_trial
from wli.sampling import add_noise, gaps, hide, nested, uniform
from wli.signals import relative_error

pytestmark = pytest.mark.filterwarnings("error")


def noisy(shape, seed, real=True, share=0.6):
    truth = wli.Mixture.random(2, seed, real=real, dimensions=np.size(shape)).sample(shape)
    return truth, hide(add_noise(truth, 0.1, seed), uniform(shape, round(share * truth.size), seed))


def channels(seed, size=160):
    """Four noisy mixes of one red source, each with a gap of its own."""
    rng = np.random.default_rng(seed)
    source = np.convolve(rng.standard_normal(size + 4), np.ones(5), "valid")
    truth = np.outer(rng.uniform(0.5, 2, 4), source) + 0.05 * rng.standard_normal((4, size))
    return truth, hide(truth, np.array([gaps(size, [(15 + 35 * row, 20)]) for row in range(4)]))


def echo(seed):
    rng, n = np.random.default_rng(seed), np.arange(200) - 100
    truth = add_noise(np.sinc(rng.uniform(0.25, 0.45) * n) ** 2 * np.exp(1j * rng.uniform(-1, 1) * n), 0.001, rng)
    return truth, hide(truth, (rng.random(200) < 0.5) | (abs(n) <= 8))


def in_holes(signal, truth, samples):
    return relative_error(signal[np.isnan(samples)], truth[np.isnan(samples)])


@pytest.mark.parametrize(("size", "kept"), [(59, 30), (2048, 150)])
def test_where_uniform_weights_are_exact_it_gives_their_answer(size, kept):
    samples = standard_trial(kept, 4, 1, size=size).samples
    done, plain = wli.complete(samples), wli.complete(samples, weights="uniform")
    np.testing.assert_array_equal(done.signal, plain.signal)
    assert (done.design, done.lifting, done.validation_error) == ("auto: uniform", plain.lifting, None)


@pytest.mark.filterwarnings("ignore::wli.ConvergenceWarning")
@pytest.mark.parametrize(("size", "kept", "tones"), [(59, 30, 11), (400, 34, 8)])
def test_it_recovers_more_tones_than_uniform_weights(size, kept, tones):
    trial = standard_trial(kept, tones, 2, size=size)
    assert relative_error(wli.complete(trial.samples).signal, trial.truth) < 1e-5
    assert relative_error(wli.complete(trial.samples, weights="uniform", tolerance=0.01).signal, trial.truth) > 0.1


def test_snapshots_of_a_sparse_array_are_exact():
    rng = np.random.default_rng(0)
    truth = rng.standard_normal((20, 6)).view(complex) @ np.exp(1j * np.outer([-2.4, -1.1, 2.0], np.arange(10)))
    samples = np.where(np.isin(np.arange(10), [0, 1, 4, 7, 9]), truth, np.nan)
    assert (
        relative_error(wli.complete(samples, lifting=wli.Lifting("hankel", (20, 10), pencil=(1, 6))).signal, truth)
        < 1e-4
    )


@pytest.mark.parametrize(("shape", "real"), [(48, True), (48, False), (300, True), ((14, 15), True)])
@pytest.mark.parametrize("seed", [0, 1])
def test_the_fill_and_the_lines_follow_an_offset_and_a_scale(shape, real, seed):
    samples, rng = noisy(shape, seed, real)[1], np.random.default_rng(seed)
    scale, offset = 10 ** rng.uniform(-9, 9), 10 ** rng.uniform(2, 7) * (1 if real else np.exp(2j))
    base, moved = wli.complete(samples), wli.complete(scale * (samples + offset))
    assert moved.design == base.design
    assert moved.validation_error == pytest.approx(base.validation_error, rel=1e-3)
    assert moved.signal / scale - offset == pytest.approx(base.signal, abs=1e-3)
    assert moved.refitted / scale - offset == pytest.approx(base.refitted, abs=0.1)
    assert (abs(moved.lines.frequency[0]).max(), moved.lines.amplitude[0]) == pytest.approx(
        (0, scale * abs(offset)), 1e-3
    )
    assert np.sort(moved.lines.frequency[1:], 0) == pytest.approx(np.sort(base.lines.frequency, 0), abs=5e-3)


@pytest.mark.parametrize("noise", [0.0, 0.1])
@pytest.mark.parametrize("size", [80, 1000])
def test_a_noisy_record_keeps_its_level_in_a_long_gap_and_the_result_names_its_programme(size, noise):
    truth = 1013 + np.cos(0.5 * np.arange(size))
    samples = hide(add_noise(truth, 0.1, 0), gaps(size, [(30, 30)]))
    done = wli.complete(samples, noise=noise)
    assert abs(done.signal - truth).max() < 0.5
    assert 0.1 < done.validation_error < 0.3
    assert done.design in str(done)
    again = wli.complete(samples - done.offset, lifting=done.lifting, weights=done.weights, noise=noise)
    assert again.signal + done.offset == pytest.approx(done.signal, abs=1e-2)
    lifted = done.weights.apply(done.lifting.lift(done.signal - done.offset))
    assert done.objective == pytest.approx(np.linalg.norm(lifted, "nuc"), rel=1e-6)


def test_a_given_pencil_and_a_given_solver_are_kept():
    lifting = wli.Lifting("toeplitz", 60, pencil=14)
    done = wli.complete(noisy(60, 0)[1], lifting=lifting, solver="splitting", tolerance=1e-3)
    assert (done.lifting, done.solver, done.design) == (lifting, "splitting", "auto: spectral")


def test_a_period_beyond_the_usual_pencil_gets_a_longer_one():
    truth = np.tile(np.random.default_rng(0).standard_normal(130), 8)
    samples = hide(add_noise(truth, 0.05, 0), uniform(truth.size, 900, 0))
    done = wli.complete(samples)
    assert done.lifting.pencil[0] > 130
    assert in_holes(done.signal, truth, samples) < 0.2


def test_a_record_too_short_to_hold_samples_out_says_so():
    done = wli.complete([1001, 1005, np.nan, 1002, np.nan, 1007, 1003])
    assert ("too few samples" in done.design, done.validation_error) == (True, None)
    assert done.signal == pytest.approx(np.full(7, 1004), abs=5)


@pytest.mark.parametrize("shape", [(40,), (3, 40), (1, 40), (40, 1)])
@pytest.mark.parametrize("value", [0.0, 3.0])
def test_a_constant_stays_a_constant(shape, value):
    samples = hide(np.full(shape, value), np.arange(np.prod(shape)).reshape(shape) % 7 != 3)
    for options in ({}, {"weights": "spectral"}, {"noise": 0.1}):
        assert wli.complete(samples, **options).signal == pytest.approx(np.full(shape, value), abs=0.11)


@pytest.mark.parametrize("weights", ["auto", "spectral"])
@pytest.mark.parametrize("seed", range(3))
def test_an_echo_is_filled_no_worse_than_by_zeros(weights, seed):
    truth, samples = echo(seed)
    done = wli.complete(samples, weights=weights)
    assert in_holes(done.signal, truth, samples) < 1.2
    assert "envelope" in done.design


def test_spectral_weights_beat_uniform_ones_on_a_noisy_plane_and_price_its_tones():
    mixture = wli.Mixture.random(4, 0, dimensions=2)
    truth = mixture.sample((24, 24))
    samples = hide(add_noise(truth, 0.2, 0), uniform(truth.shape, 170, 0))
    done = wli.complete(samples, weights="spectral")
    plain = wli.complete(samples, weights="uniform", lifting=done.lifting)
    assert in_holes(done.signal, truth, samples) < 0.7 * in_holes(plain.signal, truth, samples)
    for weights in (done.weights, wli.Weights.from_record(done.lifting, mixture.sample((15, 30)))):
        assert weights.price(done.lifting, mixture.frequency).max() < weights.price(done.lifting, [0.5, 0.5]) / 3


@pytest.mark.parametrize("structure", ["hankel", "toeplitz", "double-hankel", "wrap-around"])
def test_the_price_on_a_plane_is_the_objective_of_that_tone(structure):
    rng, lifting = np.random.default_rng(0), wli.Lifting(structure, (5, 6), pencil=(2, 3))
    weights = wli.Weights(*(np.eye(n) + 0.1 * rng.standard_normal((n, 2 * n)).view(complex) for n in lifting.shape))
    tone = np.exp(2j * np.pi * np.add.outer(0.13 * np.arange(5), -0.31 * np.arange(6)))
    expected = np.linalg.norm(weights.apply(lifting.lift(tone)), "nuc")
    assert weights.price(lifting, [[0.13, -0.31]]) == pytest.approx([expected])


@pytest.mark.parametrize("weights", ["auto", "spectral"])
def test_channels_fill_each_others_gaps_whatever_their_units(weights):
    (truth, samples), units = channels(0), np.array([[1e-4], [1], [30], [1e5]])
    together = wli.complete(samples, layout="channels", weights=weights).signal
    alone = np.array([wli.complete(row, weights="spectral").signal for row in samples])
    assert in_holes(together, truth, samples) < 0.2 * in_holes(alone, truth, samples)
    in_units = wli.complete(units * samples, layout="channels", weights=weights).signal
    assert in_units / units == pytest.approx(together, abs=0.01)


@pytest.mark.parametrize("pencil", [(3, 12), (1, 20)])
def test_an_earlier_record_of_channels_makes_their_tone_cheap(pencil):
    earlier = np.outer([1, 1e3, -5], np.exp(0.6j * np.pi * np.arange(150)))
    lifting = wli.Lifting("hankel", (3, 90), pencil=pencil)
    seen, unseen = wli.Weights.from_record(lifting, earlier).price(lifting, [0.3, -0.1])
    assert seen < unseen / 10


@pytest.mark.parametrize(
    ("shape", "options", "cause"),
    [
        (20, {"layout": "channels"}, "needs a 2-D record"),
        ((4, 20), {"layout": "rows"}, "The layout"),
        ((1, 20), {"layout": "plane"}, "at least 2 × 2"),
        ((4, 20), {"layout": "channels", "lifting": wli.Lifting("hankel", (4, 20))}, "slides across the channels"),
    ],
)
def test_a_bad_layout_is_named(shape, options, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.complete(np.ones(shape), **options)


@pytest.mark.parametrize("weights", ["auto", "uniform", "mask", "adaptive", "spectral"])
def test_holes_that_nothing_determines_stay_empty_and_the_lines_are_the_lowest_aliases(weights):
    kept = np.arange(60) % 2 == 1
    with pytest.warns(UserWarning, match="stay NaN"):
        done = wli.complete(hide(add_noise(3 + np.cos(0.4 * np.arange(60)), 0.05, 0), kept), weights=weights)
    assert (np.isnan(done.signal) == ~kept).all()
    assert np.isnan(done.refitted[~kept]).all()
    assert done.lines.frequency == pytest.approx([0, 0.4 / 2 / np.pi], abs=1e-3)


@pytest.mark.parametrize("weights", ["uniform", "adaptive"])
@pytest.mark.parametrize("seed", range(4))
def test_an_estimated_noise_never_flattens_the_record(weights, seed):
    samples = standard_trial(20, 8, seed).samples
    assert wli.complete(samples, weights=weights, noise=None).signal.std() > 0.2 * np.nanstd(samples)


@pytest.mark.parametrize("seed", range(3))
def test_too_low_a_noise_leaves_the_refit_as_it_is(seed):
    trial = standard_trial(30, 3, seed, snr_db=20)
    for share in (0.1, 0.2, 0.3, 0.4):
        refitted = wli.complete(trial.samples, weights="uniform", noise=share * trial.noise).refitted
        assert relative_error(refitted, trial.truth) < 0.08


def test_a_source_near_broadside_is_not_taken_for_an_offset():
    snapshot = wli.Mixture([0.002, 0.2], [3, 1]).sample(40)
    done = wli.complete(hide(add_noise(snapshot, 0.02, 0), nested(40, 5)), weights="spectral", noise=0.02)
    assert done.lines.frequency == pytest.approx([0.002, 0.2], abs=3e-4)


def test_a_solve_that_stops_early_hands_back_its_best_record(monkeypatch):
    monkeypatch.setattr(wli.solvers.dispatch, "FALLBACK_WORK", 2e7)
    monkeypatch.setattr(wli.solvers.dispatch, "MAX_NEWTON_WORK", 0)
    tried, by_products = [], wli.solvers.matrix_free.solve
    monkeypatch.setattr(wli.solvers.matrix_free, "solve", lambda *a: tried.append(by_products(*a)) or tried[-1])
    samples = noisy(400, 0, share=0.3)[1]
    with pytest.warns(wli.ConvergenceWarning):
        done = wli.complete(samples, weights="uniform")
    first = np.linalg.norm(done.lifting.lift(tried[0].signal * np.nanmax(abs(samples))), "nuc")
    assert np.linalg.norm(done.lifting.lift(done.signal), "nuc") <= first * (1 + 1e-9)


@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_an_empty_channel_stays_empty_and_spoils_no_other(scale):
    truth, samples = channels(1)
    with pytest.warns(UserWarning, match="Channel 4 has no kept sample"):
        done = wli.complete(scale * np.vstack([samples, np.full(160, np.nan)]), layout="channels", weights="spectral")
    assert np.isnan(done.signal[4]).all()
    assert in_holes(done.signal[:4] / scale, truth, samples) < 0.1
