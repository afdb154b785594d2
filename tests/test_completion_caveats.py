"""`complete` names what it cannot know, estimates the noise, and gives one answer whichever solver runs."""

import numpy as np
import pytest
from scipy.signal import lfilter

import wli
from benchmarks.trials import standard_trial
from wli.constraint import Constraint
from wli.designs.task import unweighted
from wli.sampling import add_noise, coprime, hide, thinning, uniform
from wli.scenario.presets import PRESETS
from wli.signals import relative_error
from wli.solvers import dispatch, matrix_free
from wli.solvers.problem import Problem
from wli.trials.experiment import experiment_of
from wli.trials.grading import grading_of
from wli.trials.outcome import outcome_of

TWO_TONES = wli.Mixture([0.05, 0.12], amplitude=[1, 0.6], phase=[0, 1])
PLANE = wli.Mixture.random(2, 0, dimensions=2).sample((8, 8))
ROWS, COLUMNS = np.indices(PLANE.shape)
CHANNELS = wli.Lifting("hankel", PLANE.shape, pencil=(1, 4))


@pytest.mark.parametrize("weights", ["uniform", "mask", "adaptive", "spectral"])
@pytest.mark.parametrize(("size", "stride", "noise"), [(40, 2, 0), (40, 3, 0.05), (130, 2, 0)])
def test_samples_on_a_coarser_grid_are_named_as_aliasing(weights, size, stride, noise):
    with pytest.warns(UserWarning, match=f"not determined.* one sample in every {stride} is kept, so"):
        done = wli.complete(hide(TWO_TONES.sample(size), np.arange(size) % stride == 1), weights=weights, noise=noise)
    assert "not determined" in str(done)


@pytest.mark.parametrize(
    ("kept", "lifting", "cause"),
    [
        (ROWS != 2, CHANNELS, "Channel 2 has no kept sample"),
        (ROWS != 2, wli.Lifting("hankel", (8, 8), pencil=(8, 3)), "Channel 2 has no kept sample"),
        (COLUMNS != 5, wli.Lifting("hankel", (8, 8), pencil=(4, 1)), "Channel 5 has no kept sample"),
        ((ROWS + COLUMNS) % 2 == 0, CHANNELS, "every 2 is kept, so"),
        ((ROWS + COLUMNS) % 2 == 0, "hankel", "every 2 is kept diagonally"),
        (ROWS % 3 == 0, "hankel", "every 3 is kept down the rows"),
        (COLUMNS == 5, "hankel", "one place along an axis"),
        (uniform((8, 8), 40, 0), wli.Lifting("hankel", (8, 8), pencil=(1, 1)), "Change the pencil"),
    ],
)
def test_holes_of_planes_and_channels_that_nothing_determines_are_named(kept, lifting, cause):
    with pytest.warns(UserWarning, match=cause):
        wli.complete(hide(PLANE, kept), weights="uniform", lifting=lifting)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kept", [ROWS != 2, uniform((8, 8), 40, 0)])
def test_holes_that_are_determined_get_no_warning(kept):
    assert relative_error(wli.complete(hide(PLANE, kept), weights="uniform").signal, PLANE) < 1e-6
    assert (
        abs(wli.complete(hide(np.cos(np.pi * np.arange(21) / 2), np.arange(21) != 7), weights="uniform").signal[7])
        < 1e-6
    )


@pytest.mark.filterwarnings("error")
def test_band_weights_settle_the_aliases_and_another_solver_follows_where_newton_fails():
    truth, weights = TWO_TONES.sample(64), wli.Weights.from_bands(wli.Lifting("hankel", 64), [(0, 0.2)])
    assert relative_error(wli.complete(hide(truth, np.arange(64) % 2 == 0), weights=weights).signal, truth) < 1e-4


def test_the_dashboard_names_them_too():
    scenario = PRESETS["Failure: every second sample"].scenario
    verdict = grading_of(outcome_of(scenario.trial, scenario.second), experiment_of(scenario.trial))
    assert (verdict.headline, "aliasing" in verdict.detail) == ("Not determined", True)


@pytest.mark.parametrize("size", [86, 1000])
@pytest.mark.parametrize("offset", [0, 1])
def test_the_estimated_noise_is_the_white_floor(size, offset):
    truth, kept = offset + TWO_TONES.sample(size), coprime(size, 7, 9)
    found = [
        wli.complete(hide(add_noise(truth, 0.03, seed), kept), weights="uniform", noise=None, tolerance=0.3).noise
        for seed in range(5)
    ]
    assert np.median(found) == pytest.approx(0.03, rel=0.2)


def test_red_noise_above_the_floor_does_not_count():
    red = lfilter([1], [1, -0.98], 0.1 * np.random.default_rng(0).standard_normal(1000))
    done = wli.complete(hide(add_noise(red, 0.2, 1), uniform(1000, 700, 0)), weights="spectral", noise=None)
    assert red.std() > 0.35
    assert done.noise == pytest.approx(0.2, rel=0.25)


@pytest.mark.parametrize("name", ["polar-motion", "co2", "mr-spectroscopy", "guitar"])
def test_the_estimated_noise_spoils_no_fill_of_a_measured_record(name):
    truth = wli.example(name).samples[:100]
    kept = uniform(100, 60, 0)
    ours, plain = (
        wli.complete(hide(truth, kept), weights="uniform", noise=noise).signal - truth for noise in (None, 0)
    )
    assert np.linalg.norm(ours[~kept]) < 1.25 * np.linalg.norm(plain[~kept])


@pytest.mark.parametrize(("weights", "strength"), [("uniform", 1), ("mask", 1), ("mask", 2), ("adaptive", 1)])
def test_in_noise_the_matrix_free_signal_is_within_a_tenth_of_its_error_of_the_optimum(weights, strength):
    truth = wli.Mixture.random(3, 2, real=True).sample(140)
    samples = hide(add_noise(truth, 0.2, 2), thinning(140, 50, 2))
    ours = wli.complete(samples, weights=weights, strength=strength, noise=0.2)
    exact = wli.complete(
        samples, weights=wli.Weights(ours.weights.left, ours.weights.right), noise=0.2, solver="newton"
    )
    assert ours.solver == "matrix-free"
    assert np.linalg.norm(ours.signal - exact.signal) < 0.1 * np.linalg.norm(exact.signal - truth)


def test_a_signal_that_could_not_settle_says_so(monkeypatch):
    monkeypatch.setattr(matrix_free, "SETTLING_WORK", 1e5)
    trial = standard_trial(200, 3, 0, size=600, snr_db=20)
    with pytest.warns(UserWarning, match="still moving"):
        assert wli.complete(trial.samples, weights="uniform", noise=trial.noise).converged


def test_a_noisy_record_with_no_noise_allowed_is_solved_or_gets_advice_that_works(monkeypatch):
    samples = hide(add_noise(TWO_TONES.sample(300).real, 0.1, 0), uniform(300, 204, 0))
    assert wli.complete(samples, weights="uniform").gap <= 1e-5
    monkeypatch.setattr(dispatch, "FALLBACK_WORK", 1e7)
    monkeypatch.setattr(dispatch, "MAX_NEWTON_WORK", 0)
    with pytest.warns(wli.ConvergenceWarning, match='cause is more noise .* 68% .* `noise`.* or "spectral"'):
        wli.complete(samples, weights="uniform")
    for advice in ({"noise": 0.1}, {"noise": None}, {"weights": "spectral"}):
        assert wli.complete(samples, **{"weights": "uniform"} | advice).converged


@pytest.mark.parametrize(
    ("size", "pencil", "solvers"),
    [
        (119, None, "newton splitting"),
        (120, None, "matrix-free banded newton splitting"),
        (251, None, "matrix-free banded newton splitting"),
        (252, None, "matrix-free banded splitting"),
        (1024, None, "matrix-free banded splitting"),
        (1025, None, "matrix-free"),
        (4000, 512, "banded matrix-free"),
    ],
)
def test_the_solvers_change_where_the_docs_say(size, pencil, solvers):
    lifting, constraint = wli.Lifting("hankel", size, pencil=pencil), Constraint(np.ones(size), 0.1)
    assert dispatch.choose("auto", Problem(lifting, unweighted(lifting).weights, constraint)) == solvers.split()


@pytest.mark.parametrize("share", [1 - 1e-15, 1, 1 + 1e-15])
def test_noise_as_large_as_the_samples_gives_zero_whichever_way_it_is_rounded(share):
    samples = standard_trial(30, 3, 14, snr_db=0).samples
    done = wli.complete(samples, weights="uniform", noise=share * np.sqrt(np.nanmean(abs(samples) ** 2)))
    assert done.converged
    assert not done.signal.any()
