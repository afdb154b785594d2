import numpy as np
import pytest
from scipy.linalg import fractional_matrix_power
from scipy.optimize import approx_fprime

import wli
from benchmarks.trials import standard_trial
from wli.constraint import Constraint
from wli.designs import adaptive, certified, diagonal
from wli.leverage import leverage, subspaces
from wli.lifting import STRUCTURES
from wli.signals import relative_error
from wli.solvers.normal_matrix import NormalMatrix
from wli.theory import certificate


def scores_by_definition(signal, lifting, left, right):
    u, values, vh = np.linalg.svd(left @ lifting.lift(signal) @ right.conj().T)
    rank = int(np.sum(values > 1e-9 * values[0]))
    a, b = left.conj().T @ u[:, :rank], right.conj().T @ vh[:rank].conj().T
    on_u, on_v = (x @ np.linalg.inv(x.conj().T @ x) @ x.conj().T for x in (a, b))
    bases = [lifting.basis(n) for n in range(lifting.size)]
    return [lifting.size / rank * max(np.linalg.norm(on_u @ A), np.linalg.norm(A @ on_v)) ** 2 for A in bases]


def full_weights(lifting, seed=0):
    rng = np.random.default_rng(seed)
    return [np.eye(n) + 0.2 * (rng.normal(size=(n, n)) + 1j * rng.normal(size=(n, n))) for n in lifting.shape]


@pytest.mark.parametrize("name", STRUCTURES)
@pytest.mark.parametrize(("shape", "pencil"), [(16, None), (16, 5), ((4, 4), None)])
def test_scores_against_definitions_3_and_4(name, shape, pencil):
    lifting, signal = wli.Lifting(name, shape, pencil=pencil), standard_trial(16, 2, 0, size=16).truth
    plain = scores_by_definition(signal, lifting, *map(np.eye, lifting.shape))
    np.testing.assert_allclose(leverage(signal, lifting).scores, plain, rtol=1e-8)
    pair = full_weights(lifting)
    weighted = leverage(signal, lifting, wli.Weights(*pair)).scores
    np.testing.assert_allclose(weighted, scores_by_definition(signal, lifting, *pair), rtol=1e-7)


def test_one_undamped_tone_has_flat_scores():
    np.testing.assert_allclose(leverage(np.exp(0.7j * np.arange(59)), wli.Lifting("hankel", 59)).scores, 59 / 30)


@pytest.mark.parametrize("name", STRUCTURES)
@pytest.mark.parametrize("shape", [12, (3, 4)])
def test_the_normal_matrix_by_convolution_against_explicit_columns(name, shape):
    lifting, constraint = wli.Lifting(name, shape), Constraint(standard_trial(5, 2, 0, size=12).samples)
    left, right = full_weights(lifting)
    changes = [constraint.moved(np.zeros(12, complex), step) for step in np.eye(14)]
    columns = np.array([(left @ lifting.lift(change) @ right.conj().T).ravel() for change in changes])
    normal = NormalMatrix(lifting, constraint)(left.conj().T @ left, right.conj().T @ right)
    np.testing.assert_allclose(normal, (columns.conj() @ columns.T).real, atol=1e-10)


def test_adaptive_weights_against_a_matrix_power():
    lifting, truth = wli.Lifting("hankel", 15, pencil=9), standard_trial(15, 2, 0, size=15).truth
    matrix, weights = lifting.lift(truth), adaptive.oracle(truth, lifting, noise=0.1)
    for weight, gram in ((weights.left, matrix @ matrix.conj().T), (weights.right, matrix.conj().T @ matrix)):
        expected = fractional_matrix_power(np.eye(len(gram)) + gram / (0.1**2 * 15), -0.25)
        np.testing.assert_allclose(weight, expected, atol=1e-9)


def test_mask_weights_prefer_observed_rows():
    samples = np.r_[np.ones(9), np.full(6, np.nan)]
    assert (np.diff(wli.complete(samples, weights="mask").weights.left)[1:] < 0).all()


@pytest.mark.parametrize("name", ["hankel", "double-hankel"])
def test_the_leverage_design_has_the_right_gradient_and_meets_its_aim(name):
    trial, lifting = standard_trial(10, 2, 1, size=19), wli.Lifting(name, 19)
    arguments = lifting, ~trial.observed, subspaces(trial.truth, lifting)
    point = 0.3 * np.random.default_rng(0).normal(size=sum(lifting.shape))
    numeric = approx_fprime(point, lambda x: diagonal.missing_leverage(x, *arguments)[0])
    np.testing.assert_allclose(diagonal.missing_leverage(point, *arguments)[1], numeric, atol=1e-5)
    weights = wli.complete(trial.samples, lifting=lifting, weights="leverage").weights
    plain, weighted = (leverage(trial.truth, lifting, w).scores[~trial.observed].sum() for w in (None, weights))
    assert weighted < plain


def test_the_certified_design_has_the_right_gradient():
    trial, lifting = standard_trial(10, 2, 1, size=17), wli.Lifting("hankel", 17)

    def found(left):
        return certificate.search(
            trial.truth, trial.observed, lifting, wli.Weights(left, np.ones(9)), rounds=300, width=0
        )

    at = found(np.ones(9))
    slope = certified.row_sensitivity(lifting.lift(trial.truth), lifting.lift(at.descent), at.correction, 2)
    numeric = approx_fprime(np.zeros(9), lambda x: np.log(found(np.exp(x)).lower), 1e-3)
    np.testing.assert_allclose(slope, numeric, atol=0.03 * np.abs(numeric).max())


def test_weights_rank_as_measured_on_paired_trials():
    trials = [standard_trial(16, 4, seed, size=31) for seed in range(10)]
    successes = {
        design: sum(relative_error(wli.complete(t.samples, weights=design).signal, t.truth) <= 1e-3 for t in trials)
        for design in ("uniform", "certified", "adaptive")
    }
    assert successes["uniform"] < successes["certified"] <= successes["adaptive"] == 10


def test_the_leverage_design_lowers_the_scores_of_the_holes_and_not_of_the_kept_samples():
    truth, lifting, observed = wli.Mixture([0.1, 0.3]).sample(31), wli.Lifting("hankel", 31), np.arange(31) < 20
    weights = wli.Weights(*diagonal.by_leverage(lifting, observed, truth))
    change = leverage(truth, lifting, weights).scores - leverage(truth, lifting).scores
    assert change[~observed].mean() < -0.05 < 0 < change[observed].mean()
