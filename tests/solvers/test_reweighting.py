"""The reweighting engine, and the variance of a small window's fill, against explicit matrices."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import fractional_matrix_power

from benchmarks.trials import observe
from wli import Lifting, sampling
from wli.constraint import Constraint
from wli.sampling import add_noise
from wli.signals import random_mixture, relative_error
from wli.sliding.windows import SlidingWindows
from wli.solvers.reweighting import Reweighting

WINDOWS = [
    ("hankel", (23,), (1,)),
    ("hankel", (23,), (12,)),
    ("double-hankel", (23,), (5,)),
    ("hankel", (3, 14), (1, 9)),
    ("double-hankel", (3, 14), (1, 9)),
    ("hankel", (3, 14), (3, 1)),
    ("hankel", (3, 14), (3, 4)),
    ("hankel", (7, 8), (2, 3)),
]


def holed(shape, dtype):
    record = add_noise(np.zeros(shape, dtype), 1.0, 0)
    return sampling.hide(record, sampling.uniform(record.size, 2 * record.size // 3, 1).reshape(shape))


def changes_of(lifting, constraint, weigh):
    """The real directions in which the holes can move, and what each does to the weighted matrix."""
    units = [1, 1j] if constraint.is_complex else [1]
    identity = np.eye(lifting.size, dtype=constraint.zero_filled.dtype)
    directions = np.array([unit * identity[n] for n in constraint.free for unit in units])
    return directions, np.array([weigh(lifting.lift(direction)).ravel().view(float) for direction in directions])


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize(("structure", "shape", "pencil"), WINDOWS)
def test_a_step_solves_the_weighted_least_squares_problem(dtype, structure, shape, pencil):
    lifting, constraint = Lifting(structure, shape, pencil=pencil), Constraint(holed(shape, dtype))
    lifted = lifting.lift(constraint.zero_filled)
    left, right = (
        fractional_matrix_power(side @ side.conj().T + 0.49 * np.eye(len(side)), -0.25)
        for side in (lifted, lifted.conj().T)
    )
    directions, design = changes_of(lifting, constraint, lambda matrix: left @ matrix @ right + 0j)
    step = np.linalg.lstsq(design.T, -(left @ lifted @ right + 0j).ravel().view(float))[0]
    (reweighting := Reweighting(lifting, constraint)).step(0.7)
    assert_allclose(reweighting.estimate.signal, constraint.zero_filled + step @ directions, atol=1e-9)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize(("shape", "pencil"), [own[1:] for own in WINDOWS if own[0] == "hankel"])
def test_the_variance_is_the_diagonal_of_the_inverse_normal_matrix(dtype, shape, pencil):
    lifting, constraint = Lifting("hankel", shape, pencil=pencil), Constraint(holed(shape, dtype))
    lifted, columns = lifting.lift(constraint.zero_filled), lifting.shape[1]
    covariance = lifted @ lifted.conj().T / columns
    floor = 0.01 * np.linalg.norm(covariance, 2) * np.eye(len(covariance))
    design = changes_of(lifting, constraint, np.linalg.inv(np.linalg.cholesky(covariance + floor)).__matmul__)[1]
    expected = np.linalg.inv(design @ design.T).diagonal()[:: 1 + constraint.is_complex] * lifting.counts.max()
    windows = SlidingWindows(lifting, np.ones(columns), constraint)
    variance = windows.variance(windows.precision(constraint.zero_filled, 0.01))
    assert_allclose(variance[constraint.free], expected)
    assert not variance[constraint.observed].any()


@pytest.mark.parametrize(("shape", "truncated"), [((59,), False), ((300,), True), ((24, 24), True)])
def test_a_run_completes_a_mixture_as_the_smoothing_falls(shape, truncated):
    size = np.prod(shape)
    trial = observe(
        random_mixture(4, 0, dimensions=len(shape)), sampling.uniform(size, size // 2, 0).reshape(shape), None, 0
    )
    reweighting = Reweighting(Lifting("hankel", shape), Constraint(trial.samples), truncated)
    assert (np.diff(list(reweighting.run(0.0))) <= 0).all()
    assert relative_error(reweighting.estimate.signal, trial.truth.ravel()) < 1e-4
