import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import hankel, svdvals

import wli
from benchmarks.trials import standard_trial
from wli.lines import lines_of
from wli.sampling import add_noise
from wli.signals import Mixture
from wli.solvers.partial_svd import leading


def test_subspace_iteration_finds_the_leading_singular_values():
    signal = add_noise(Mixture([0.1, 0.2, 0.7], [3, 2, 1]).sample(400), 0.1, 0)
    assert_allclose(
        leading(signal, wli.Lifting("hankel", 400, pencil=200), 8).values[:3],
        svdvals(hankel(signal[:200], signal[199:]))[:3],
    )


@pytest.mark.parametrize("size", [59, 700])
@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("order", [None, 3])
def test_lines_of_returns_the_mixture(size, real, order):
    mixture = Mixture([0.3, 0.1, 0.11], [3, 2, 1], [0.5, -1, 2], [0, 0.01, 0.002], real=real)
    lines = lines_of(mixture.sample(size), dt=0.5, order=order)
    assert_allclose(lines.frequency, 2 * mixture.frequency, atol=1e-8)
    assert_allclose(lines.damping, 2 * mixture.damping, atol=1e-8)
    assert_allclose(lines.amplitude, mixture.amplitude, atol=1e-6)
    assert_allclose(lines.phase, mixture.phase, atol=1e-6)


def test_lines_of_counts_lines_in_noise():
    assert len(lines_of(add_noise(Mixture([0.1, 0.2, 0.7]).sample(59), 0.1, 0))) == 3


@pytest.mark.parametrize("order", [None, 5, 100])
def test_lines_of_survives_a_failed_completion(order):
    zero_filled = np.nan_to_num(standard_trial(10, 12, 0).samples)
    for signal in (zero_filled, zero_filled.real, np.eye(59)[0], np.eye(59)[58], [1.0], [1.0, 2.0]):
        lines = lines_of(signal, order=order)
        assert np.isfinite([lines.frequency, lines.amplitude, lines.damping]).all()
    assert len(lines_of(np.zeros(59), order=order)) == 0


def test_lines_of_refuses_missing_samples():
    with pytest.raises(wli.InputError, match="complete record"):
        lines_of([1.0, np.nan, 2.0])
