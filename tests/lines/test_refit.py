import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import least_squares

from benchmarks.trials import observe, standard_trial
from wli import sampling
from wli.lines import greedy_pursuit
from wli.lines.model import Kind
from wli.lines.record import Record, exponentials
from wli.lines.refit import line_gains, refit
from wli.lines.spectrum import sidelobes, strongest_peaks
from wli.signals import Mixture, relative_error


def noisy_record(real, damping):
    mixture = Mixture([0.1, 0.125, 0.33], [1, 2, 1.5], [0, 1, 2], damping, real=real)
    record = Record.of(observe(mixture, sampling.uniform(70, 45, 0), 25, 0).samples + 0.5)
    return record, 2j * np.pi * mixture.frequency - damping


def test_exponentials_by_table_equal_the_definition():
    times = np.flatnonzero(sampling.uniform(5000, 900, 0)) - 100
    rates = np.array([0.3j, -1e-3 + 2j, 1e-4 - 1j])
    assert_allclose(exponentials(rates, times), np.exp(np.outer(rates, times)), rtol=1e-11)


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("damping", [0.0, 0.02])
def test_the_refit_finds_the_optimum_of_a_general_solver(real, damping):
    record, rates = noisy_record(real, damping)

    def residual(x):
        lines = (x[6:9] + 1j * x[9:12]) @ np.exp(np.outer(1j * x[:3] + bool(damping) * x[3:6], record.times))
        misfit = lines + x[12] + 1j * x[13] - record.values
        return misfit.real if real else misfit.view(float)

    start = np.r_[rates.imag, rates.real, 1, 1, -0.6, 0, 1.7, 1.4, 0.5, 0]
    general = least_squares(residual, start, xtol=1e-14, ftol=1e-14)
    fit = refit(record, rates + 0.01j, Kind(1, bool(damping)), tolerance=1e-9, shrink=0)
    assert fit.misfit == pytest.approx(2 * general.cost, rel=1e-7)
    assert_allclose(fit.rates.imag, general.x[:3], atol=1e-6)
    assert_allclose(fit.at(record.times) + fit.residual, record.values, atol=1e-12)


@pytest.mark.parametrize("real", [False, True])
def test_a_gain_is_the_rise_in_misfit_without_that_line(real):
    record, rates = noisy_record(real, 0.0)
    fit = refit(record, rates, Kind(1), steps=0, shrink=0)
    rises = [refit(record, np.delete(rates, k), Kind(1), steps=0, shrink=0).misfit - fit.misfit for k in range(3)]
    assert_allclose(line_gains(fit), rises, rtol=1e-8)


@pytest.mark.parametrize("real", [False, True])
def test_a_peak_gives_the_frequency_and_energy_of_a_tone(real):
    record = Record.of(Mixture(0.2137, 3.0, real=real).sample(400))
    rates, gains = strongest_peaks(record, record.values)
    assert rates[0].imag / (2 * np.pi) == pytest.approx(0.2137, abs=1e-4)
    assert gains[0] == pytest.approx(np.sum(np.abs(record.values) ** 2), rel=0.06)


def test_the_sidelobe_of_a_regular_mask_is_an_alias():
    distances, correlations = sidelobes(Record.of(sampling.hide(np.ones(99), np.arange(99) % 2 == 0)))
    assert (distances[0], correlations[0]) == pytest.approx((np.pi, 1))
    assert sidelobes(Record.of(np.ones(99)))[1][0] == pytest.approx(0.047, abs=0.003)


def test_pursuit_stops_when_exact_or_at_its_limits():
    trial = standard_trial(40, 4, 1)
    found = greedy_pursuit(trial.samples, max_lines=10)
    assert len(found.lines) == 4
    assert relative_error(found.signal, trial.truth) < 1e-8
    assert len(greedy_pursuit(trial.samples, max_lines=2).lines) == 2
    assert len(greedy_pursuit(trial.samples, max_lines=10, noise=100.0).lines) == 0
