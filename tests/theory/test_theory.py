import math

import numpy as np
import pytest

import wli
from benchmarks.trials import standard_trial
from wli.leverage import leverage
from wli.lifting import STRUCTURES
from wli.signals import relative_error
from wli.theory import bounds, certificate

HANKEL = wli.Lifting("hankel", 59)


@pytest.mark.parametrize("name", STRUCTURES)
def test_the_lifting_coefficient_against_its_definition(name):
    lifting = wli.Lifting(name, 14, pencil=9)
    expected = sum(np.linalg.norm(lifting.basis(n) ** 2, np.inf) for n in range(14))
    assert bounds.lifting_coefficient(lifting) == pytest.approx(expected)


def test_the_lifting_coefficient_is_logarithmic_or_constant():
    assert bounds.lifting_coefficient(HANKEL) == pytest.approx(2 * sum(1 / n for n in range(1, 30)) + 1 / 30)
    assert bounds.lifting_coefficient(wli.Lifting("double-hankel", 59)) == pytest.approx(4.54774, abs=1e-5)
    assert bounds.lifting_coefficient(wli.Lifting("wrap-around", 101)) == pytest.approx(1)


def test_theorem_1_for_one_tone_by_hand():
    theorem = bounds.theorem_1(leverage(np.ones(59), HANKEL), HANKEL, b1=3)
    np.testing.assert_allclose(theorem.demanded, 7.95664**2 * 147_456 * (59 / 30) * math.log(59) / 59, rtol=1e-5)
    assert (theorem.probabilities.min(), theorem.confidence) == (1, 0)
    assert theorem.incoherence.min() == pytest.approx(1 / 30)
    assert not theorem.is_incoherent


def test_theorem_2_bounds_the_real_error():
    trial = standard_trial(30, 3, 0, snr_db=30)
    done = wli.complete(trial.samples, weights="uniform", noise=trial.noise)
    error = bounds.weighted_error(done.signal, trial.truth, HANKEL, done.weights)
    assert error == pytest.approx(np.linalg.norm(HANKEL.lift(done.signal - trial.truth)) / 30)
    assert bounds.theorem_2(HANKEL, 25, 0.1, 0.5) == pytest.approx(102 * 5 * 0.1 * 30 * 4)
    assert error < bounds.theorem_2(HANKEL, 30, trial.noise, 1)


@pytest.mark.parametrize("name", STRUCTURES)
def test_corollary_2_bounds_the_weighted_scores(name):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        lifting, truth = (
            wli.Lifting(name, 21, pencil=int(rng.integers(5, 18))),
            standard_trial(9, 1 + seed % 4, seed, size=21).truth,
        )
        weights = wli.Weights(*(np.exp(rng.normal(size=size) * rng.random()) for size in lifting.shape))
        assert (
            leverage(truth, lifting, weights).scores <= bounds.corollary_2(truth, lifting, weights) * (1 + 1e-9)
        ).all()


def test_corollary_2_is_tight_for_one_tone():
    bound = bounds.corollary_2(np.ones(59), HANKEL, wli.Weights(np.ones(30), np.ones(30)))
    np.testing.assert_allclose(bound, 59 / 30)


def test_merging_tones_score_like_a_tone_and_its_derivative():
    mean, largest = bounds.approaching_tones(HANKEL, np.array([1e-5, 0.2]))
    limit = leverage(np.arange(59.0), HANKEL).scores
    assert (mean[0], largest[0]) == pytest.approx((limit.mean(), limit.max()), rel=1e-3)
    assert largest[0] / mean[0] > 1.5 * largest[1] / mean[1]


@pytest.mark.parametrize(
    ("lifting", "weights"), [("hankel", "uniform"), ("hankel", "mask"), ("double-hankel", "uniform")]
)
@pytest.mark.parametrize("is_real", [False, True])
def test_the_certificate_agrees_with_the_solver(lifting, weights, is_real):
    verdicts = []
    for seed in range(16):
        trial = standard_trial(16, 1 + seed % 8, seed, size=31)
        truth = trial.truth.real if is_real else trial.truth
        done = wli.complete(np.where(trial.observed, truth, np.nan), lifting=lifting, weights=weights)
        found = certificate.search(truth, trial.observed, done.lifting, done.weights)
        assert found.lower <= found.upper * (1 + 1e-6)
        if found.upper < 0.97 or found.lower > 1.03:
            verdicts.append(found.is_optimal)
            assert found.is_optimal == (relative_error(done.signal, truth) < 1e-5)
    assert len(verdicts) >= 12
    assert set(verdicts) == {True, False}


def test_a_certificate_meets_lemma_1_and_a_refusal_comes_with_a_descent():
    weights, easy, hard = wli.Weights(np.ones(30), np.ones(30)), standard_trial(30, 3, 0), standard_trial(30, 12, 0)
    correction = certificate.search(easy.truth, easy.observed, HANKEL, weights).correction
    u, _, vh = np.linalg.svd(HANKEL.lift(easy.truth))
    assert np.linalg.norm(correction, 2) < 1
    assert np.abs(u[:, :3].conj().T @ correction).max() + np.abs(correction @ vh[:3].conj().T).max() < 1e-9
    assert (
        max(abs(np.sum(HANKEL.basis(n) * (u[:, :3] @ vh[:3] + correction))) for n in np.flatnonzero(~easy.observed))
        < 1e-7
    )
    found = certificate.search(hard.truth, hard.observed, HANKEL, weights)
    assert not found.descent[hard.observed].any()
    assert certificate.objective_along(found, hard.truth, HANKEL, weights)[1].min() < 1


@pytest.mark.parametrize("strength", [1.5, 2])
@pytest.mark.parametrize("kept", [10, 20])
def test_very_uneven_weights_neither_break_the_search_nor_fool_the_solver(kept, strength):
    observed, verdicts = np.arange(59) < kept, []
    for seed in range(4):
        truth = standard_trial(59, 2, seed).truth
        done = wli.complete(np.where(observed, truth, np.nan), weights="mask", strength=strength)
        verdicts.append(certificate.search(truth, observed, HANKEL, done.weights).is_optimal)
        assert not verdicts[-1] or relative_error(done.signal, truth) < 1e-4
    assert True in verdicts
