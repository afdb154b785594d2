"""The programme with outliers: against its definition in CVXPY, and on spoilt records of every kind."""

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from benchmarks import recover_records
from benchmarks.trials import random_channels, spoilt, standard_trial
from wli.designs.named import DESIGNS
from wli.sampling import add_noise, hide, uniform
from wli.signals import relative_error


def optimum(samples, done):
    """The programme as the manual writes it, for the weights and prices of a result."""
    kept, is_complex = np.flatnonzero(~np.isnan(samples)), np.iscomplexobj(samples)
    signal, shifts = cp.Variable(samples.size, complex=is_complex), cp.Variable(kept.size, complex=is_complex)
    left, right = (np.diag(side) if side.ndim == 1 else side for side in (done.weights.left, done.weights.right))
    lifted, backwards = signal[done.lifting.index], np.broadcast_to(done.lifting.conjugated, done.lifting.shape)
    lifted = cp.multiply(1.0 * ~backwards, lifted) + cp.multiply(1.0 * backwards, cp.conj(lifted))
    cost = cp.normNuc(left @ lifted @ right.conj().T) + done.prices.ravel()[kept] @ cp.abs(shifts)
    fit = cp.norm(signal[kept] + shifts - samples.ravel()[kept]) <= np.sqrt(kept.size) * done.noise
    return cp.Problem(cp.Minimize(cost), [fit]).solve(cp.SCS, eps=1e-7)


@pytest.mark.parametrize("noise", [0.0, 0.2])
@pytest.mark.parametrize(
    ("lifting", "weights", "solver", "real"),
    [
        (wli.Lifting("hankel", 16), "uniform", "auto", False),
        (wli.Lifting("double-hankel", 16), "adaptive", "auto", False),
        (wli.Lifting("toeplitz", 16, pencil=11), "spectral", "auto", True),
        (wli.Lifting("hankel", 16, pencil=5), "mask", "banded", False),
        (wli.Lifting("wrap-around", 16, pencil=4), "uniform", "banded", True),
        (wli.Lifting("hankel", (4, 4), pencil=(2, 2)), "uniform", "banded", False),
        (wli.Lifting("hankel", 16), "mask", "cvxpy", True),
    ],
)
def test_the_proved_gap_holds_the_optimum_of_cvxpy(lifting, weights, solver, real, noise):
    samples = spoilt(standard_trial(13, 2, 0, size=16).samples, 2, 0)[0].reshape(lifting.record_shape)
    samples = samples.real.copy() if real else samples
    done = wli.complete(samples, lifting=lifting, weights=weights, noise=noise, solver=solver, outliers=0.9)
    least = optimum(samples, done)
    assert done.converged
    assert done.objective * (1 - np.nan_to_num(done.gap) - 1e-5) <= least <= done.objective * (1 + 1e-5)


def test_the_objective_is_the_nuclear_norm_plus_the_priced_misfit():
    samples = 50 * spoilt(standard_trial(45, 9, 0).samples, 9, 0)[0]
    done = wli.complete(samples, weights=wli.Weights(np.full(30, 2.0), np.ones(30)), outliers=True)
    assert_allclose(done.prices, 2 * 1.3 * done.lifting.counts / np.sqrt(45), rtol=0.01)
    misfit = np.nansum(done.prices * np.abs(done.signal - samples))
    assert done.objective == pytest.approx(2 * np.linalg.norm(done.lifting.lift(done.signal), "nuc") + misfit)


def test_at_a_high_price_nothing_is_rejected():
    samples = spoilt(standard_trial(30, 3, 0).samples, 3, 0)[0]
    plain, dear = (wli.complete(samples, weights="uniform", outliers=own) for own in (False, 20))
    assert dear.objective == pytest.approx(plain.objective, rel=2e-4)
    assert (dear.outliers.size, plain.outliers.size, plain.prices) == (0, 0, None)


@pytest.mark.parametrize("weights", DESIGNS)
@pytest.mark.parametrize("size", [59, 300])
@pytest.mark.slow(keep_one_in=3)
def test_every_design_mends_a_few_spoilt_samples(weights, size):
    truth = wli.Mixture([0.11, 0.32], [1, 0.7]).sample(size)
    samples, wrong = spoilt(hide(truth, uniform(size, 4 * size // 5, 1)), size // 20, 1)
    done = wli.complete(samples, weights=weights, outliers=True)
    assert_array_equal(done.outliers, wrong)
    assert relative_error(done.signal, truth) < 1e-3


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("tones", "kept", "count"), [(7, 45, 5), (5, 45, 10), (5, 59, 15), (8, 45, 0)])
def test_adaptive_weights_find_the_tones_and_make_the_spoilt_samples_cheap(tones, kept, count, seed):
    trial = standard_trial(kept, tones, seed)
    samples, wrong = spoilt(trial.samples, count, seed)
    done = wli.complete(samples, weights="adaptive", outliers=True)
    assert_array_equal(done.outliers, wrong)
    assert relative_error(done.signal, trial.truth) < 1e-3
    shares = done.prices / done.lifting.counts
    assert shares[wrong].max(initial=0) < 0.5 * np.median(shares)


@pytest.mark.parametrize("weights", ["uniform", "spectral", "auto"])
@pytest.mark.parametrize(("layout", "shape"), [("plane", (10, 11)), ("plane", (18, 20)), ("channels", (4, 80))])
@pytest.mark.slow(keep_one_in=2)
def test_planes_and_channels_give_two_indices(layout, shape, weights):
    plane, channels = wli.Mixture([[0.1, 0.3], [0.35, -0.2]]), random_channels(2, shape, np.random.SeedSequence(0))
    truth = plane.sample(shape) if layout == "plane" else channels[1]
    samples, wrong = spoilt(hide(truth, uniform(shape, 4 * truth.size // 5, 0)), 4, 0)
    done = wli.complete(samples, layout=layout, weights=weights, outliers=True)
    assert_array_equal(done.outliers, np.transpose(np.unravel_index(wrong, shape)))
    assert relative_error(done.signal, truth) < 1e-3


def test_the_positions_and_prices_of_a_frame_are_by_its_own_rows_and_columns():
    frame = pd.DataFrame(np.cos(0.7 * np.arange(40)[:, None] + np.arange(3)))
    frame.iloc[17, 2] += 3
    done = wli.complete(frame, layout="channels", outliers=True)
    assert (done.outliers.tolist(), done.prices.shape) == ([[17, 2]], (40, 3))


@pytest.mark.parametrize("stated", [True, False])
def test_in_noise_the_refit_leaves_the_outliers_out(stated):
    trial = standard_trial(45, 3, 2, snr_db=25)
    samples, wrong = spoilt(trial.samples, 4, 2)
    done = wli.complete(samples, weights="adaptive", noise=trial.noise if stated else None, outliers=True)
    assert set(wrong) <= set(done.outliers)
    assert relative_error(done.refitted, trial.truth) < 0.04


def test_spikes_do_not_spoil_the_spectrum_of_a_measured_record():
    truth = recover_records.co2()[-700:]
    cell = recover_records.Cell("CO₂", "", truth, uniform(700, 350, 0))
    samples, wrong = spoilt(cell.samples, 7, 0)
    done = wli.complete(samples, weights="spectral", outliers=True)
    assert set(wrong) <= set(done.outliers)
    assert cell.error(done.signal) < 1.1 * cell.error(wli.complete(cell.samples, weights="spectral").signal)


@pytest.mark.parametrize("weights", ["uniform", "adaptive", "spectral", "auto"])
@pytest.mark.parametrize("level", [0.0, 1e-150, 5.0, 1e150])
def test_a_constant_has_no_outliers(level, weights):
    done = wli.complete(hide(np.full(30, level), uniform(30, 24, 0)), weights=weights, outliers=True)
    assert done.outliers.size == 0
    assert_allclose(done.signal, level, rtol=1e-3)


@pytest.mark.parametrize("spike", [3.0, 1e6])
@pytest.mark.parametrize("weights", ["auto", "spectral"])
def test_a_spike_may_have_any_size_on_a_high_level(weights, spike):
    truth = 1000 + np.cos(0.7 * np.arange(100))
    samples = hide(add_noise(truth, 0.02, 0), uniform(100, 80, 0))
    samples[place := np.flatnonzero(~np.isnan(samples))[30]] += spike
    done = wli.complete(samples, weights=weights, outliers=True)
    assert done.outliers.tolist() == [place]
    assert np.abs(done.signal - truth).max() < 0.15


@pytest.mark.parametrize("price", [0, -1.0, np.nan, np.inf, "yes", [1, 2], 1j])
def test_a_price_must_be_a_positive_number(price):
    with pytest.raises(wli.InputError, match=r"`outliers`.* positive"):
        wli.complete(np.ones(9), outliers=price)


@pytest.mark.parametrize("solver", ["newton", "splitting", "matrix-free"])
def test_a_solver_that_takes_no_outliers_says_so(solver):
    with pytest.raises(wli.InputError, match=f"'{solver}' takes no outliers"):
        wli.complete(np.ones(9), solver=solver, outliers=True)


def test_a_long_square_matrix_is_refused_with_the_pencil_that_would_do():
    with pytest.raises(wli.InputError, match=r"with outliers takes at most 1,024 samples.* at most 512 rows"):
        wli.complete(np.ones(3000), lifting=wli.Lifting("hankel", 3000), weights="uniform", outliers=True)


@pytest.mark.parametrize("weights", ["uniform", "adaptive", "auto"])
def test_at_a_very_low_price_every_sample_is_rejected(weights):
    with pytest.warns(UserWarning, match="Most of the kept samples were rejected"):
        done = wli.complete(standard_trial(30, 3, 0).samples, weights=weights, outliers=0.001)
    assert (done.converged, len(done.outliers)) == (True, 30)
    with pytest.raises(wli.InputError, match="Every sample was rejected"):
        _ = done.lines


@pytest.mark.parametrize("fill", [wli.complete, wli.recover])
def test_coarse_rounding_makes_no_outliers(fill):
    samples = np.round(2 * np.cos(0.1 * np.arange(80)))
    samples[40] += 5
    assert fill(samples, outliers=True).outliers.tolist() == [40]


@pytest.mark.parametrize(("low", "spikes"), [(1, {22: 6, 41: 11}), (-1, {22: 3.5}), (-1, {22: 0})])
def test_the_levels_of_a_constant_or_a_square_wave_are_not_taken_for_rounding(low, spikes):
    samples = np.where(np.arange(80) % 10 < 5, 1.0, low)
    samples[list(spikes)] = list(spikes.values())
    assert wli.recover(samples, outliers=True).outliers.tolist() == list(spikes)


def test_a_tone_that_is_rounded_to_two_levels_loses_only_its_spike():
    samples = np.round(0.5 + 0.6 * np.cos(0.73 * np.arange(80)))
    samples[63] = 5
    assert wli.recover(samples, outliers=True).outliers.tolist() == [63]


def test_a_lone_spike_in_silence_is_rejected():
    assert wli.complete(np.eye(60)[20], weights="adaptive", outliers=True).outliers.tolist() == [20]
