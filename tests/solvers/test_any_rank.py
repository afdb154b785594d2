"""The banded solver, against Newton's method, CVXPY and the lifted matrix itself."""

import numpy as np
import pytest

import wli
from wli.constraint import Constraint
from wli.designs.task import unweighted
from wli.sampling import add_noise, hide, one_gap, uniform
from wli.signals import relative_error
from wli.sliding import bands
from wli.solvers import dispatch
from wli.solvers.problem import Problem, Solution

STRUCTURES = ("hankel", "toeplitz", "double-hankel", "wrap-around")


def record(size, tones=3, real=False, noise=0.0, share=0.5, seed=1):
    truth = wli.Mixture.random(tones, seed, real=real).sample(size)
    return truth, hide(add_noise(truth, noise, seed), uniform(size, int(share * size), seed))


def nuclear_norm(done):
    return np.linalg.svd(done.weights.apply(done.lifting.lift(done.signal)), compute_uv=False).sum()


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("noise", [0.0, 0.2])
def test_it_finds_newtons_optimum_and_its_bound_is_true(structure, real, noise):
    rng, lifting = np.random.default_rng(0), wli.Lifting(structure, 50, pencil=11)
    left = np.eye(11) + 0.15 * rng.standard_normal((11, 22)).view(complex)
    options = {"lifting": lifting, "weights": wli.Weights(left, rng.uniform(0.2, 1, lifting.shape[1])), "noise": noise}
    samples = record(50, real=real, noise=noise)[1]
    ours, exact = (wli.complete(samples, solver=name, **options) for name in ("banded", "newton"))
    assert ours.solver == "banded"
    assert ours.objective == pytest.approx(nuclear_norm(ours), rel=1e-9)
    assert ours.objective * (1 - ours.gap) <= exact.objective * (1 + 1e-9) <= ours.objective * (1 + 1e-7)
    assert relative_error(ours.signal, exact.signal) < 1e-3
    assert np.sqrt(np.nanmean(abs(ours.signal - samples) ** 2)) <= noise * (1 + 1e-12)


@pytest.mark.parametrize("steps", [1, 2, 4, 8])
@pytest.mark.parametrize("noise", [0.0, 0.3])
def test_the_gap_is_true_long_before_it_is_small(steps, noise):
    samples, options = record(40, 6, noise=0.3)[1], {"lifting": wli.Lifting("hankel", 40, pencil=12), "noise": noise}
    options["weights"] = "uniform"
    with pytest.warns(wli.ConvergenceWarning):
        early = wli.complete(samples, solver="banded", max_iterations=steps, **options)
    assert early.objective * (1 - early.gap) <= wli.complete(samples, **options).objective <= early.objective


def test_it_agrees_with_cvxpy_on_channels():
    samples = np.array([record(16, 2, noise=0.1, share=0.7, seed=seed)[1] for seed in range(2)])
    options = {"lifting": wli.Lifting("hankel", (2, 16), pencil=(1, 4)), "weights": "mask", "noise": 0.1}
    ours, theirs = (wli.complete(samples, solver=name, **options) for name in ("banded", "cvxpy"))
    assert ours.objective == pytest.approx(theirs.objective, rel=2e-5)


def field(shape, real, seed=0):
    """Noise with a third missing, whose solution has full rank."""
    rng = np.random.default_rng(seed)
    values = rng.standard_normal(shape) + (0 if real else 1j * rng.standard_normal(shape))
    return np.where(rng.random(shape) < 0.35, np.nan, values)


@pytest.mark.parametrize("structure", STRUCTURES[:3])
@pytest.mark.parametrize(
    ("shape", "pencil"), [((7, 9), (3, 2)), ((9, 6), (2, 3)), ((3, 16), (3, 3)), ((4, 12), (1, 5))]
)
@pytest.mark.parametrize(("real", "noise"), [(False, 0.0), (True, 0.3), (False, 0.3)])
def test_it_finds_newtons_optimum_in_any_layout(structure, shape, pencil, real, noise):
    rng, lifting = np.random.default_rng(0), wli.Lifting(structure, shape, pencil=pencil)
    rows, columns = lifting.shape
    left = np.eye(rows) + 0.15 * rng.standard_normal((rows, 2 * rows)).view(complex)
    options = {"lifting": lifting, "weights": wli.Weights(left, rng.uniform(0.2, 1, columns)), "noise": noise}
    ours, exact = (wli.complete(field(shape, real), solver=name, **options) for name in ("banded", "newton"))
    assert ours.objective == pytest.approx(nuclear_norm(ours), rel=1e-9)
    assert ours.objective * (1 - ours.gap) <= exact.objective * (1 + 1e-9) <= ours.objective * (1 + 1e-7)


def test_it_agrees_with_cvxpy_on_a_plane():
    options = {"lifting": wli.Lifting("hankel", (6, 7), pencil=(2, 3)), "weights": "mask"}
    ours, theirs = (wli.complete(field((6, 7), False), solver=name, **options) for name in ("banded", "cvxpy"))
    assert ours.objective == pytest.approx(theirs.objective, rel=2e-5)


@pytest.mark.parametrize("steps", [1, 3, 1000])
@pytest.mark.parametrize("noise", [0.0, 0.3])
@pytest.mark.filterwarnings("ignore::wli.ConvergenceWarning")
def test_strips_give_the_optimum_of_the_whole_plane_and_a_true_gap(monkeypatch, steps, noise):
    samples, lifting = field((26, 30), False), wli.Lifting("hankel", (26, 30), pencil=(3, 3))
    options = {"lifting": lifting, "weights": "uniform", "noise": noise, "solver": "banded"}
    whole = wli.complete(samples, tolerance=1e-7, **options)
    monkeypatch.setattr(bands, "MOST_WHOLE", 8)
    monkeypatch.setattr(bands, "STRIP", 8)
    cut = wli.complete(samples, max_iterations=steps, **options)
    assert cut.objective * (1 - cut.gap) <= whole.objective <= cut.objective * (1 + 1e-7)
    assert cut.converged or steps < 1000


@pytest.mark.parametrize("weights", ["uniform", "mask", "decay", "spectral"])
@pytest.mark.parametrize("noise", [0.0, 0.3])
def test_auto_takes_it_for_a_short_pencil_past_the_dense_limit(weights, noise):
    samples = record(1500, noise=0.3)[1]
    done = wli.complete(samples, lifting=wli.Lifting("hankel", 1500, pencil=24), weights=weights, noise=noise)
    assert (done.solver, done.gap <= 1e-5) == ("banded", True)
    assert done.objective == pytest.approx(nuclear_norm(done), rel=1e-8)


@pytest.mark.parametrize("offset", [0.0, 1e4])
def test_exact_tones_come_back_also_on_a_large_offset(offset):
    truth, samples = record(400, real=True)
    assert relative_error(wli.complete(samples + offset, weights="spectral").signal - offset, truth) < 1e-5


def test_a_record_with_no_holes_has_its_objective():
    done = wli.complete(record(1200, noise=0.1, share=1)[1], weights="spectral")
    assert done.objective == pytest.approx(nuclear_norm(done), rel=1e-8)


def test_another_solver_takes_over_if_it_fails(monkeypatch):
    def failing(problem, request):
        return Solution(problem.constraint.zero_filled, False, 1, 1)

    monkeypatch.setitem(dispatch.SOLVERS, "banded", dispatch.SOLVERS["banded"]._replace(run=failing))
    truth, samples = record(1100)
    done = wli.complete(samples, weights="uniform", lifting=wli.Lifting("hankel", 1100, pencil=100))
    assert (done.solver, relative_error(done.signal, truth) < 1e-6) == ("matrix-free", True)


@pytest.mark.parametrize(
    ("lifting", "weights"),
    [(wli.Lifting("hankel", 2000), "uniform"), (wli.Lifting("hankel", 2000, pencil=20), "adaptive")],
)
def test_it_refuses_what_is_not_banded(lifting, weights):
    with pytest.raises(wli.InputError, match="matrix of at most 512 rows, and right weights that are diag"):
        wli.complete(record(2000)[1], lifting=lifting, weights=weights, solver="banded")


def test_the_chosen_pencil_spans_the_gap_or_says_that_it_cannot():
    truth = record(600)[0]
    done = wli.complete(hide(truth, one_gap(600, 520, 0)), weights="spectral")
    assert (done.lifting.pencil, relative_error(done.signal, truth) < 1e-4) == ((120,), True)
    assert "120 × 481" in str(done)
    with pytest.warns(UserWarning, match="longest gap has 140 samples"):
        wli.complete(hide(truth.real[:260], wli.sampling.gaps(260, [(60, 140)])), weights="spectral", tolerance=0.1)


@pytest.mark.parametrize("size", [120, 4096, dispatch.MAX_SAMPLES])
@pytest.mark.parametrize("structure", STRUCTURES)
def test_the_chosen_pencil_suits_the_solver_at_any_length(size, structure):
    for kept in (2, size - 1):
        samples = hide(np.ones(size), np.arange(size) < kept)
        lifting = wli.designs.choice.task_for("spectral", samples, structure).lifting
        assert dispatch.choose("banded", Problem(lifting, unweighted(lifting).weights, Constraint(samples))) == [
            "banded"
        ]
