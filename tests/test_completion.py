import subprocess
import sys
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest

import wli
from benchmarks.trials import observe, standard_trial
from wli import sampling
from wli.designs.named import DESIGNS
from wli.lifting import STRUCTURES
from wli.signals import Mixture, random_mixture, relative_error
from wli.weights.matrices import as_matrix


def small_trial(count, seed=1, **options):
    return standard_trial(9, count, seed, size=15, **options)


def random_weights(lifting, kind):
    rng = np.random.default_rng(5)
    if kind == "diagonal":
        return wli.Weights(*(rng.uniform(0.5, 2, size) for size in lifting.shape))
    return wli.Weights(
        *(np.eye(n) + 0.15 * (rng.normal(size=(n, n)) + 1j * rng.normal(size=(n, n))) for n in lifting.shape)
    )


def assert_solvers_agree(samples, **options):
    reference = wli.complete(samples, solver="cvxpy", **options)
    for solver in ("newton", "splitting"):
        done = wli.complete(samples, solver=solver, **options)
        assert done.converged
        assert done.objective == pytest.approx(reference.objective, rel=1e-5)
        # The reference is feasible, so no true lower bound may pass it.
        assert done.objective * (1 - done.gap) <= reference.objective * (1 + 1e-9)
    return done


@pytest.mark.parametrize("count", [1, 6])
@pytest.mark.parametrize("lifting", STRUCTURES)
def test_solvers_agree_on_both_sides_of_the_transition(lifting, count):
    mixture = random_mixture(count, 2)
    if lifting == "wrap-around":
        mixture = Mixture(np.arange(1, 2 * count, 2) / 15, mixture.amplitude, mixture.phase)
    trial = observe(mixture, sampling.uniform(15, 8, 1), None, 0)
    done = assert_solvers_agree(trial.samples, lifting=lifting)
    assert (relative_error(done.signal, trial.truth) < 1e-3) == (count == 1)


@pytest.mark.parametrize("kind", ["diagonal", "full"])
@pytest.mark.parametrize("snr_db", [None, 15])
@pytest.mark.parametrize(
    ("name", "pencil"), [("hankel", 5), ("toeplitz", 11), ("double-hankel", None), ("wrap-around", 6)]
)
def test_solvers_agree_with_weights_and_noise(name, pencil, snr_db, kind):
    trial, lifting = small_trial(3, snr_db=snr_db), wli.Lifting(name, 15, pencil=pencil)
    weights = random_weights(lifting, kind)
    done = assert_solvers_agree(trial.samples, lifting=lifting, weights=weights, noise=trial.noise)
    matrix = as_matrix(weights.left) @ lifting.lift(done.signal) @ as_matrix(weights.right).conj().T
    assert done.objective == pytest.approx(np.linalg.norm(matrix, "nuc"))
    assert np.linalg.norm((done.signal - trial.samples)[trial.observed]) == pytest.approx(3 * trial.noise, rel=1e-4)


@pytest.mark.parametrize("lifting", STRUCTURES)
@pytest.mark.parametrize("noise", [0.0, 0.2])
def test_solvers_agree_on_real_and_on_two_dimensional_records(lifting, noise):
    assert assert_solvers_agree(small_trial(2).samples.real, lifting=lifting, noise=noise).signal.dtype == float
    planar = standard_trial(8, 2, 0, size=12).samples.reshape(3, 4)
    assert assert_solvers_agree(planar, lifting=lifting, weights="mask", noise=noise).signal.shape == (3, 4)


def test_one_missing_sample_against_a_closed_form():
    # ‖[[x, b], [b, c]]‖_* is |x + c| once the determinant is positive and √((x − c)² + 4b²) before.
    assert wli.complete([np.nan, 1.0, 2.0], weights="uniform").signal[0] == pytest.approx(0.5, abs=1e-6)
    assert wli.complete([np.nan, 2.0, 1.0], weights="uniform").signal[0] == pytest.approx(1.0, abs=1e-3)


@pytest.mark.parametrize("weights", DESIGNS)
@pytest.mark.parametrize("snr_db", [None, 25])
def test_scale_and_frequency_shift_change_nothing_else(weights, snr_db):
    trial = standard_trial(14, 4, 3, size=25, snr_db=snr_db)
    base = wli.complete(trial.samples, weights=weights, noise=trial.noise)
    # The spectral design has a grid of frequencies, and sets an offset apart, so a shift changes its weights a little.
    shifts = [] if DESIGNS[weights].chooses_pencil else [np.exp(2j * np.pi * 0.37 * np.arange(25))]
    for factor in (1e12, 1e-12, *shifts):
        size = np.abs(factor).max()
        done = wli.complete(trial.samples * factor, weights=weights, noise=trial.noise * size)
        assert relative_error(done.signal / factor, base.signal) < 1e-5
        assert done.objective / size == pytest.approx(base.objective, rel=1e-5)


def test_scaling_the_weights_scales_only_the_objective():
    samples, weights = small_trial(4).samples, random_weights(wli.Lifting("hankel", 15), "full")
    base = wli.complete(samples, weights=weights)
    done = wli.complete(samples, weights=wli.Weights(weights.left * 1e9, weights.right * 1e-3))
    assert relative_error(done.signal, base.signal) < 1e-7
    assert done.objective == pytest.approx(1e6 * base.objective)


def test_strength_zero_is_uniform_and_a_warm_start_changes_no_answer():
    samples = standard_trial(30, 10, 0).samples
    assert wli.complete(samples, weights="adaptive", strength=0).objective == pytest.approx(
        wli.complete(samples, weights="uniform").objective
    )
    for lifting in ("hankel", "double-hankel"):
        start = wli.complete(samples, lifting=lifting, weights="mask")
        warm, cold = (
            wli.complete(samples, lifting=lifting, weights="mask", strength=1.05, start=s) for s in (start, None)
        )
        assert warm.objective == pytest.approx(cold.objective, rel=1e-7)
        assert warm.iterations < cold.iterations


@pytest.mark.parametrize(("asked", "used"), [("auto", "matrix-free"), ("splitting", "splitting")])
def test_a_record_too_long_for_newtons_method(asked, used):
    trial = standard_trial(100, 3, 0, size=301)
    done = wli.complete(trial.samples, weights="uniform", solver=asked)
    assert (done.solver, done.converged) == (used, True)
    assert relative_error(done.signal, trial.truth) < 1e-5


@pytest.mark.parametrize("weights", DESIGNS)
def test_trivial_records(weights):
    np.testing.assert_array_equal(wli.complete([1, 2, 3, 5], weights=weights).signal, [1, 2, 3, 5])
    np.testing.assert_array_equal(wli.complete([0, np.nan, 0, 0], weights=weights).signal, np.zeros(4))
    flat = wli.complete([1, np.nan, -1, 1], weights=weights, noise=5)
    np.testing.assert_array_equal(flat.signal, np.full(4, flat.offset))
    if weights != "spectral":  # It refuses so few samples.
        assert wli.complete([2.0], weights=weights).objective > 0


def test_containers_are_accepted_and_left_alone():
    values = [1, 2, None, 8, 16]
    masked = np.ma.masked_array([1, 2, 99, 8, 16], [0, 0, 1, 0, 0])
    for samples in (values, masked, pd.Series(values, dtype="Int64"), pd.Series(values)):
        assert wli.complete(samples, weights="uniform").signal[2] == pytest.approx(4, abs=1e-5)
    assert values[2] is None
    assert masked.data[2] == 99


def test_noise_can_be_estimated():
    line = standard_trial(45, 2, 0, snr_db=25)
    plane = observe(random_mixture(2, 0, dimensions=2), sampling.uniform(81, 55, 0).reshape(9, 9), 25, 0)
    for trial in (line, plane):
        assert wli.complete(trial.samples, weights="uniform", noise=None).noise == pytest.approx(trial.noise, rel=0.3)


GOOD = [1.0, np.nan, 3.0]


@pytest.mark.parametrize(
    ("samples", "options", "cause"),
    [
        ([np.nan, np.nan], {}, "No sample is observed"),
        ([], {}, "No sample is observed"),
        ([1, np.inf, np.nan], {}, "infinite"),
        (np.ones((2, 2, 2)), {}, "shape"),
        (3.0, {}, "shape"),
        ([[1, 2], [3]], {}, "rectangular"),
        (["1", "2"], {}, "numbers"),
        (GOOD, {"lifting": "circulant"}, "one of"),
        (GOOD, {"lifting": wli.Lifting("hankel", 5)}, "shape"),
        (GOOD, {"weights": "oracle"}, "one of"),
        (GOOD, {"weights": np.ones(2)}, "wli.Weights"),
        (GOOD, {"weights": wli.Weights([1, 1, 1], [1, 1])}, "2 × 2"),
        (GOOD, {"noise": -1}, "at least 0"),
        (GOOD, {"noise": np.nan}, "finite"),
        (GOOD, {"strength": 9}, "between"),
        (GOOD, {"solver": "mosek"}, "one of"),
        (GOOD, {"start": np.ones(3)}, "start"),
        (np.ones(300_000), {}, "at most 262,144"),
        (np.ones(400), {"solver": "cvxpy"}, "at most 160"),
        (np.ones(600), {"solver": "newton", "noise": 0.1}, "at most"),
    ],
)
def test_bad_input_names_its_cause(samples, options, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.complete(samples, **options)


@pytest.mark.parametrize(
    ("left", "cause"),
    [
        ([1, -1], "negative"),
        (np.diag([1, -1]), "negative"),
        ([1, 0], "singular"),
        (np.ones((2, 2)), "singular"),
        ([1, np.inf], "finite"),
        (np.ones((2, 3)), "square"),
        (1.0, "square"),
        ([1j, 1], "real"),
    ],
)
def test_bad_weights_name_their_cause(left, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.Weights(left, [1, 1])


def test_the_package_loads_no_heavy_library():
    code = (
        "import sys, wli; wli.complete([1, None, 1]); print({'streamlit', 'plotly', 'cvxpy', 'pandas'} & "
        "set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"


@pytest.mark.parametrize("solver", ["newton", "splitting", "cvxpy"])
def test_a_solve_that_stops_short_warns_at_the_callers_line(solver):
    with pytest.warns(wli.ConvergenceWarning, match=f"{solver} solver did not converge") as caught:
        done = wli.complete(
            standard_trial(10, 4, 0, size=21).samples, weights="uniform", solver=solver, max_iterations=1
        )
    assert not done.converged
    assert [warning.filename for warning in caught] == [__file__]


def test_a_failure_of_cvxpy_keeps_its_cause(monkeypatch):
    import cvxpy

    error = cvxpy.SolverError("SCS is not installed.")
    monkeypatch.setattr(cvxpy.Problem, "get_problem_data", Mock(side_effect=error))
    with pytest.warns(wli.ConvergenceWarning, match="SCS is not installed") as caught:
        done = wli.complete([1, None, 1, 1], weights="uniform", solver="cvxpy")
    assert caught[0].message.__cause__ is error
    assert np.isnan(done.signal[1])


def test_samples_of_very_small_weight_are_pinned_down_by_a_smaller_gap():
    rng = np.random.default_rng(0)
    samples = np.exp(2j * np.pi * np.outer(np.arange(41), rng.random(8))).sum(1)
    samples[rng.random(41) > 0.55] = np.nan
    weights = wli.Weights(10 ** (-5 * rng.random(21)), 10 ** (-5 * rng.random(21)))
    assert wli.complete(samples, weights=weights).gap < 1e-9


@pytest.mark.parametrize(("weights", "name"), [("uniform", "uniform"), ("mask", "mask at strength 2")])
def test_a_result_names_a_strength_only_if_its_design_has_one(weights, name):
    samples = np.where(np.arange(15) % 4 == 1, np.nan, np.exp(0.7j * np.arange(15)))
    assert wli.complete(samples, weights=weights, strength=2).design == name
