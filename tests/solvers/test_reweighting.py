"""The reweighting engine against explicit matrices."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks.trials import observe
from wli import Lifting, sampling
from wli.constraint import Constraint
from wli.sampling import add_noise
from wli.signals import random_mixture, relative_error
from wli.solvers.reweighting import one_sided, two_sided

WINDOWS = [
    ("hankel", (23,), (1,)),
    ("hankel", (23,), (12,)),
    ("double-hankel", (23,), (5,)),
    ("hankel", (3, 14), (1, 9)),
    ("double-hankel", (3, 14), (1, 9)),
    ("hankel", (3, 14), (3, 1)),
    ("hankel", (3, 14), (3, 4)),
]


def holed(shape, dtype):
    record = add_noise(np.zeros(shape, dtype), 1.0, 0)
    return sampling.hide(record, sampling.uniform(record.size, 2 * record.size // 3, 1).reshape(shape))


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize(("structure", "shape", "pencil"), WINDOWS)
def test_a_one_sided_step_solves_the_weighted_least_squares_problem(dtype, structure, shape, pencil):
    lifting, constraint = Lifting(structure, shape, pencil=pencil), Constraint(holed(shape, dtype))
    reweighting, lifted = one_sided(lifting, constraint), lifting.lift(constraint.zero_filled)
    values = np.linalg.svd(lifted, compute_uv=False)
    assert_allclose(reweighting.estimate.values[: values.size], values, atol=1e-7)

    weight = np.linalg.inv(np.linalg.cholesky(lifted @ lifted.conj().T + 0.49 * np.eye(len(lifted))))
    units = [1, 1j] if dtype is complex else [1]
    directions = [unit * np.eye(lifting.size, dtype=dtype)[n] for n in constraint.free for unit in units]
    design = np.array([(weight @ lifting.lift(direction)).ravel().view(float) for direction in directions])
    step = np.linalg.lstsq(design.T, -(weight @ lifted).ravel().view(float))[0]
    reweighting.step(0.7)
    assert_allclose(reweighting.estimate.signal, constraint.zero_filled + step @ directions, atol=1e-9)
    if structure == "hankel":
        shape_of_band = np.linalg.inv(design @ design.T).diagonal()[:: len(units)]
        expected = shape_of_band * pencil[-1] / lifting.shape[1]
        assert_allclose(reweighting.estimate.variance()[constraint.free], expected)


@pytest.mark.parametrize("dtype", [float, complex])
def test_a_plane_is_lifted_on_a_torus_with_a_free_margin(dtype):
    samples = holed((7, 8), dtype)
    reweighting = one_sided(Lifting("hankel", (7, 8), pencil=(2, 3)), Constraint(samples))
    torus, lifting = (
        np.pad(samples, [(0, 1), (0, 2)], constant_values=np.nan),
        Lifting("wrap-around", (8, 10), pencil=(2, 3)),
    )
    start, free = np.nan_to_num(torus).ravel(), np.isnan(torus).ravel()
    lifted = lifting.lift(start)
    weight = np.linalg.inv(np.linalg.cholesky(lifted @ lifted.conj().T + 0.49 * np.eye(6)))
    design = np.array([(weight @ lifting.lift(direction)).ravel() for direction in np.eye(80)[free]])
    start[free] = np.linalg.lstsq(design.T, -(weight @ lifted).ravel())[0]
    reweighting.step(0.7)
    assert_allclose(reweighting.estimate.signal, start.reshape(8, 10)[:7, :8].ravel(), atol=1e-6)


@pytest.mark.parametrize(
    ("engine", "shape", "limit"), [(two_sided, (59,), 1e-5), (one_sided, (59,), 1e-4), (one_sided, (24, 24), 0.1)]
)
def test_a_run_completes_a_mixture_as_the_smoothing_falls(engine, shape, limit):
    size = np.prod(shape)
    trial = observe(
        random_mixture(4, 0, dimensions=len(shape)), sampling.uniform(size, size // 2, 0).reshape(shape), None, 0
    )
    reweighting = engine(Lifting("hankel", shape), Constraint(trial.samples))
    assert (np.diff(list(reweighting.run(0.0))) <= 0).all()
    assert relative_error(reweighting.estimate.signal, trial.truth.ravel()) < limit
