"""The matrix-free solver and its parts, against the lifted matrix itself, the dense solver and CVXPY."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wli
from benchmarks.trials import observe, standard_trial
from wli.base import progress
from wli.base.krylov import norm_bound
from wli.constraint import Constraint
from wli.leverage import leverage
from wli.lifting import STRUCTURES
from wli.signals import relative_error
from wli.solvers import dispatch, matrix_free
from wli.solvers.problem import Problem
from wli.solvers.products import LEFT, RIGHT, Products
from wli.theory.bounds import lifting_coefficient
from wli.weights.factored import LowRank
from wli.weights.matrices import trusted, with_unit_peak

KINDS = ("uniform", "diagonal", "factored", "whole")


def gaussian(rng, shape, real):
    return rng.standard_normal(shape) + (0 if real else 1j * rng.standard_normal(shape))


def weights_of(kind, lifting, real, seed=0):
    rng = np.random.default_rng(seed)
    sides = {
        "uniform": np.ones,
        "diagonal": lambda n: rng.uniform(0.6, 1, n),
        "factored": lambda n: LowRank(np.linalg.qr(gaussian(rng, (n, 2), real))[0], rng.uniform(0.3, 0.8, 2)),
        "whole": lambda n: np.eye(n) + 0.15 * gaussian(rng, (n, n), real) / np.sqrt(n),
    }
    return trusted(*map(sides[kind], lifting.shape))


def trial_of(shape, count, kept, *, real=False, snr_db=None, seed=0):
    """Its tones lie on the FFT's grid, so that every lifting has low rank."""
    mixture = wli.Mixture.random(count, seed, real=real, dimensions=len(shape))
    frequency = np.round(mixture.frequency * np.array(shape)) / np.array(shape)
    mixture = wli.Mixture(frequency, mixture.amplitude, mixture.phase, real=real)
    return observe(mixture, wli.sampling.uniform(shape, kept, seed), snr_db, seed)


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("shape", [(14,), (5, 6)])
@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("kind", KINDS[:3])
def test_products_are_those_of_the_matrix(structure, shape, real, kind):
    rng, lifting = np.random.default_rng(0), wli.Lifting(structure, shape)
    signal, weights = gaussian(rng, lifting.size, real), weights_of(kind, lifting, real)
    products, matrix = Products(lifting, weights, not real), weights.apply(lifting.lift(signal))
    space = products.subspace(*(gaussian(rng, (3, n), real) for n in lifting.shape))
    record = products.of_record(signal)
    assert_allclose(products.times(LEFT, record, space.right_spectra), space.right.conj() @ matrix.T, atol=1e-10)
    assert_allclose(products.times(RIGHT, record, space.left_spectra), space.left.conj() @ matrix, atol=1e-10)
    expected = lifting.adjoint(weights.apply_adjoint(space.left.T @ space.right))
    assert_allclose(products.adjoint(space, np.ones(3)), expected, atol=1e-10)
    assert_allclose(products.normal(signal), lifting.adjoint(weights.apply_adjoint(matrix)), atol=1e-10)


def alone(trial, lifting, weights, tolerance):
    """With no dense solver to take over."""
    problem = Problem(lifting, with_unit_peak(weights), Constraint(trial.samples, trial.noise))
    return problem, matrix_free.solve(problem, 300, None, tolerance, min(lifting.shape))


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("shape", [(40,), (7, 6)])
@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("snr_db", "tolerance"), [(None, 1e-5), (20, 1e-2)])
@pytest.mark.slow(keep_one_in=3)
def test_the_optimum_is_the_dense_solvers_and_the_gap_is_true(structure, shape, real, kind, snr_db, tolerance):
    lifting, trial = wli.Lifting(structure, shape), trial_of(shape, 2 - real, 28, real=real, snr_db=snr_db)
    problem, found = alone(trial, lifting, weights_of(kind, lifting, real), tolerance)
    dense = dispatch.solve(problem, "newton")
    assert found.converged
    assert dense.gap < 1e-6
    assert found.objective * (1 - found.gap) <= dense.objective * (1 + 1e-12)
    assert problem.objective(found.signal) <= found.objective * (1 + 1e-12)
    assert (
        np.linalg.norm((found.signal - trial.samples.ravel())[trial.observed.ravel()])
        <= 28**0.5 * trial.noise * 1.000001
    )
    assert relative_error(found.signal, dense.signal) < (0.03 if snr_db else 1e-5)
    assert np.iscomplexobj(found.signal) != real


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("snr_db", "tolerance"), [(None, 1e-5), (20, 1e-2)])
def test_the_optimum_is_cvxpys(structure, kind, snr_db, tolerance):
    lifting, trial = wli.Lifting(structure, 11), trial_of((11,), 1, 8, snr_db=snr_db)
    problem, found = alone(trial, lifting, weights_of(kind, lifting, False), tolerance)
    assert found.converged
    assert found.objective == pytest.approx(dispatch.solve(problem, "cvxpy").objective, rel=1.1 * tolerance)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow(keep_one_in=5)
def test_the_bounds_hold_on_both_sides_of_the_transition_and_after_any_step(seed):
    trial, lifting = standard_trial(30, 5 + seed % 6, seed), wli.Lifting("hankel", 59)
    problem = Problem(lifting, weights_of("uniform", lifting, False), Constraint(trial.samples))
    optimum = dispatch.solve(problem, "newton").objective
    for steps, tolerance in ((15, 0.3), (60, 0.02), (60, 1e-5)):
        found = matrix_free.solve(problem, steps, None, tolerance, 30, settling=np.inf)
        assert found.gap >= 1 - optimum / problem.objective(found.signal) - 1e-9
        assert found.converged == (found.gap <= tolerance)


def test_the_norm_bound_is_above_the_norm_and_near_it():
    rng = np.random.default_rng(0)
    for squares in (rng.random(3000), np.r_[1.0, 0.97 * rng.random(2999)], np.ones(50)):
        bound = norm_bound(
            lambda vector, squares=squares: squares * vector, rng.standard_normal(squares.size), 1.01, 240
        )
        assert np.sqrt(squares.max()) <= bound * (1 + 1e-12) <= 1.0101


@pytest.mark.parametrize("weights", ["uniform", "mask", "decay", "adaptive", "bands"])
def test_a_long_record_is_recovered_with_nothing_of_the_matrixs_size(weights):
    trial, lifting = standard_trial(300, 3, 1, size=4096), wli.Lifting("hankel", 4096)
    tracemalloc.start()
    if weights == "bands":
        weights = wli.Weights.from_bands(
            lifting, [(trial.mixture.frequency[0] - 1e-3, trial.mixture.frequency[0] + 1e-3)]
        )
    done = wli.complete(trial.samples, lifting=lifting, weights=weights, strength=0.8 if weights == "adaptive" else 1)
    wli.leverage_scores(done.signal, lifting, done.weights)
    done.weights.price(lifting, np.linspace(0, 1, 50))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (done.solver, done.converged, done.tolerance) == ("matrix-free", True, 1e-5)
    assert relative_error(done.signal, trial.truth) < 1e-6
    assert peak < 8 * 2048**2
    assert not {"index", "_positions"} & vars(lifting).keys()


def test_in_noise_the_tolerance_is_looser_and_the_signal_has_settled():
    trial = standard_trial(130, 3, 0, size=260, snr_db=20)
    quick = wli.complete(trial.samples, weights="uniform", noise=trial.noise)
    tight = wli.complete(trial.samples, weights="uniform", noise=trial.noise, solver="splitting", tolerance=1e-3)
    assert (quick.solver, quick.converged, tight.tolerance) == ("matrix-free", True, 1e-3)
    assert quick.tolerance == pytest.approx(0.05 + 0.1 * 260 / 6000, abs=1e-3)
    assert np.linalg.norm(quick.signal - tight.signal) < 0.1 * np.linalg.norm(tight.signal - trial.truth)


def test_a_high_rank_goes_to_another_solver_or_is_named():
    handed_over = wli.complete(standard_trial(40, 25, 0, size=128).samples, weights="uniform")
    assert (handed_over.solver, handed_over.converged) == ("banded", True)
    with pytest.warns(wli.ConvergenceWarning, match="likely cause is too few samples"):
        assert not wli.complete(standard_trial(40, 25, 0, size=2048).samples, weights="uniform").converged


def test_a_listener_can_stop_a_solve():
    def stop(*_):
        raise KeyboardInterrupt

    with progress.listening(stop), pytest.raises(KeyboardInterrupt):
        wli.complete(standard_trial(100, 3, 0, size=2048).samples, weights="uniform")


@pytest.mark.parametrize(
    ("size", "options", "cause"),
    [
        (2**18 + 1, {}, "at most 262,144"),
        (4096, {"weights": "leverage"}, "leverage weights takes at most 1,024"),
        (4096, {"weights": "certified"}, "certified weights takes at most 1,024"),
        (4096, {"solver": "splitting"}, "at most 1,024"),
        (60_000, {"weights": lambda lifting, _: wli.Weights.from_bands(lifting, [(0, 0.1)])}, "at most about [0-9,]+ "),
        (50, {"tolerance": 0}, "The tolerance"),
    ],
)
def test_what_cannot_scale_is_refused_with_its_limit(size, options, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.complete(np.r_[np.nan, np.ones(size - 1)], **options)


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("real", [False, True])
def test_factored_bands_are_the_whole_ones(structure, real, monkeypatch):
    lifting, samples = wli.Lifting(structure, 300), np.ones(300, float if real else complex)
    factored = wli.complete(samples, lifting=lifting, weights=wli.Weights.from_bands(lifting, [(0.1, 0.15)])).weights
    monkeypatch.setattr("wli.weights.factored.LONG_SAMPLES", 301)
    whole = wli.complete(samples, lifting=lifting, weights=wli.Weights.from_bands(lifting, [(0.1, 0.15)])).weights
    assert (factored.are_whole_matrices, whole.are_whole_matrices) == (False, True)
    assert_allclose(factored.price(lifting, [0.12, 0.3]), whole.price(lifting, [0.12, 0.3]), rtol=1e-5)
    assert_allclose(factored.right, whole.right, atol=1e-5)


@pytest.mark.parametrize(
    ("structure", "shape", "pencil"),
    [(name, shape, None) for name in STRUCTURES for shape in ((300,), (17, 18))]
    + [("double-hankel", (300,), 60), ("double-hankel", (17, 18), (12, 4))],
)
def test_scores_by_fft_are_the_definitions(structure, shape, pencil):
    lifting, signal = wli.Lifting(structure, shape, pencil=pencil), trial_of(shape, 3, 9).truth
    left, _, right = np.linalg.svd(lifting.lift(signal), full_matrices=False)
    scored, bases = leverage(signal, lifting), [lifting.basis(n) for n in range(lifting.size)]
    assert_allclose(scored.left, [np.linalg.norm(left[:, :3].conj().T @ basis) ** 2 for basis in bases], atol=1e-10)
    assert_allclose(scored.right, [np.linalg.norm(basis @ right[:3].conj().T) ** 2 for basis in bases], atol=1e-10)
    assert lifting_coefficient(lifting) == pytest.approx(sum((basis**2).sum(axis=1).max() for basis in bases))


def three_tones(size, share=0.4):
    truth = wli.Mixture([0.1, 0.23, 0.37]).sample(size)
    return truth, wli.sampling.hide(truth, wli.sampling.bernoulli(size, share, 0))


@pytest.mark.parametrize("strength", [0.3, 1.5, 2])
def test_adaptive_weights_are_proved_at_any_strength(strength):
    truth, samples = three_tones(1100)
    done = wli.complete(samples, weights="adaptive", strength=strength)
    true_objective = np.linalg.svd(done.weights.apply(done.lifting.lift(truth)), compute_uv=False).sum()
    assert 0 < done.gap <= 1e-5
    assert done.objective == pytest.approx(true_objective, rel=1e-5)


def test_bounds_that_cross_prove_nothing():
    assert matrix_free.Bounds(2.0, 1.0, np.ones(3)).gap == 1


@pytest.mark.parametrize("pencil", [1, 2, 6, 400])
def test_a_narrow_matrix_has_the_dense_solvers_optimum(pencil):
    trial = standard_trial(300, 2, 0, size=400, snr_db=20)
    lifting = wli.Lifting("hankel", 400, pencil=pencil)
    problem = Problem(lifting, weights_of("uniform", lifting, False), Constraint(trial.samples, trial.noise))
    found, dense = dispatch.solve(problem, "matrix-free"), dispatch.solve(problem, "splitting")
    assert found.converged
    assert np.linalg.norm(found.signal - dense.signal) < 0.2 * np.linalg.norm(dense.signal - trial.truth)


@pytest.mark.parametrize("factor", [1, 1e25])
def test_a_start_of_another_kind_changes_no_answer(factor):
    truth, samples = three_tones(200, 0.8)
    done = wli.complete(samples.real, weights="uniform", start=wli.complete(factor * samples, weights="uniform"))
    assert_allclose(done.signal, truth.real, atol=1e-6)


def test_rounded_samples_converge_once_their_noise_is_given():
    truth, samples = three_tones(1100)
    assert relative_error(wli.complete(samples.round(5), weights="uniform", noise=4e-6).signal, truth) < 1e-5


@pytest.mark.slow
def test_a_noisy_plane_is_proved_although_it_settles_at_the_limit_of_the_rank():
    truth = wli.Mixture.random(9, 1, dimensions=2).sample((64, 64))
    noise = wli.signals.noise_level(truth, 30)
    samples = wli.sampling.hide(wli.sampling.add_noise(truth, noise, 1), wli.sampling.uniform((64, 64), 400, 1))
    done = wli.completion.complete_quietly(samples, "hankel", "uniform", noise)
    assert (done.converged, relative_error(done.signal, truth) < 0.04) == (True, True)
