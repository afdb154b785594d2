import numpy as np
import pytest
from numpy.testing import assert_allclose

import wli
from benchmarks.trials import observe
from wli import sampling
from wli.lines import cramer_rao
from wli.lines.model import Kind
from wli.lines.record import Record
from wli.lines.refit import refit
from wli.lines.table import tabulate
from wli.lines.uncertainty import covariance
from wli.recovery.validation import leave_one_out
from wli.signals import Mixture


def test_the_bound_for_one_tone_has_its_closed_form():
    bound = cramer_rao(Mixture(0.2, 3.0), np.ones(50, bool), 0.1)
    assert bound.frequency_std[0] == pytest.approx(np.sqrt(6 * 0.1**2 / (9 * 50 * (50**2 - 1))) / (2 * np.pi))
    assert bound.squared_error == pytest.approx(1.5 * 0.1**2)


@pytest.mark.parametrize("real", [False, True])
def test_the_bound_and_the_error_bars_against_finite_differences(real):
    parameters = np.array([0.1, 0.13, 2.0, 1.0, 0.5, -1.0, 0.01, 0.03])
    observed = sampling.uniform(60, 40, 0) & (np.arange(60) > 6)

    def mixture(x):
        return Mixture(*x.reshape(4, 2), real=real)

    slopes = (
        np.array([mixture(parameters + h).sample(60) - mixture(parameters - h).sample(60) for h in 1e-7 * np.eye(8)])
        / 2e-7
    )
    lowest = np.linalg.inv((slopes[:, observed].conj() @ slopes[:, observed].T).real * (1 if real else 2) / 0.2**2)
    bound = cramer_rao(mixture(parameters), observed, 0.2)
    assert bound.squared_error == pytest.approx(np.trace(lowest @ (slopes.conj() @ slopes.T).real), rel=1e-6)
    assert_allclose(bound.frequency_std, np.sqrt(lowest.diagonal()[:2]), rtol=1e-6)

    record = Record.of(sampling.hide(mixture(parameters).sample(60), observed))
    fit = refit(record, 2j * np.pi * parameters[:2] - parameters[6:], Kind(damped=True))
    lines = tabulate(fit, covariance(fit, 0.2))
    assert_allclose(np.r_[lines.frequency, lines.amplitude, lines.phase, lines.damping], parameters, atol=1e-9)
    deviations = np.r_[lines.frequency_std, lines.amplitude_std, lines.phase_std, lines.damping_std]
    assert_allclose(deviations, np.sqrt(lowest.diagonal()), rtol=1e-6)


def test_too_few_samples_have_no_finite_bound():
    assert cramer_rao(Mixture([0.1, 0.2]), sampling.truncated(20, 2), 0.1).squared_error == np.inf
    with pytest.raises(wli.InputError, match="mask"):
        cramer_rao(Mixture(0.1), np.zeros(20, bool), 0.1)


def test_linearised_leave_one_out_matches_refitting():
    mixture = Mixture([0.1, 0.3], real=True)
    record = Record.of(observe(mixture, sampling.uniform(50, 25, 0), 40, 0).samples)
    fit = refit(record, 2j * np.pi * mixture.frequency, Kind())
    refits = [refit(record.subset(np.arange(25) != k), fit.rates, Kind(), tolerance=1e-8) for k in range(25)]
    errors = [record.values[k] - other.at(record.times[[k]])[0] for k, other in enumerate(refits)]
    assert_allclose(leave_one_out(fit, covariance(fit, 1.0)), errors, atol=2e-4)
