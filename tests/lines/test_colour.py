"""The whitening filter against the Gaussian likelihood written out."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from wli import sampling
from wli.lines.colour import Section, Whitener, likeliest
from wli.lines.layouts import Channels, Plane
from wli.lines.model import Kind
from wli.lines.record import Record
from wli.lines.refit import refit
from wli.lines.uncertainty import covariance, jacobian

KEPT = sampling.uniform(40, 25, 0)


def autocovariance(section, lags):
    response = lfilter([1, -section.zero], [1, -section.pole], np.eye(1, 3000)[0])
    return np.correlate(response, response, "full")[response.size - 1 + np.abs(lags)]


def precision_of(record, colour):
    rows = Whitener(record, colour)(np.eye(record.times.size))
    return rows @ rows.T


def inverse_of_unit_determinant(matrix):
    return np.linalg.inv(matrix) * np.exp(np.linalg.slogdet(matrix)[1] / len(matrix))


@pytest.mark.parametrize("section", [Section(0.8, 0.0), Section(0.97, 0.7), Section(-0.5, 0.0), Section(0.1, 0.8)])
def test_a_section_whitens_its_process_through_holes(section):
    record = Record.of(sampling.hide(np.ones(40), KEPT))
    written_out = autocovariance(section, np.subtract.outer(record.times, record.times))
    assert_allclose(precision_of(record, (section,)), inverse_of_unit_determinant(written_out), atol=1e-8)


def test_at_true_times_it_whitens_the_ornstein_uhlenbeck_process():
    times = np.sort(np.random.default_rng(0).uniform(0, 90, 30))
    record = Record.of(np.ones(30)).timed(times)
    written_out = 0.7 ** (np.abs(np.subtract.outer(times, times)) * record.size / record.span)
    assert_allclose(precision_of(record, (Section(0.7, 0.0),)), inverse_of_unit_determinant(written_out), atol=1e-7)


def test_channels_are_independent_and_a_plane_has_a_section_for_each_axis():
    one, other = Section(0.8, 0.2), Section(0.5, 0.0, axis=1)
    down, across = (precision_of(Record.of(np.ones(n)), (own._replace(axis=0),)) for n, own in ((5, one), (7, other)))
    assert_allclose(precision_of(Channels.of(np.ones((3, 5))), (one,)), np.kron(np.eye(3), down), atol=1e-10)
    assert_allclose(precision_of(Plane.of(np.ones((5, 7))), (one, other)), np.kron(down, across), atol=1e-10)


def test_the_likeliest_section_is_the_one_that_made_the_noise():
    noise = lfilter([1, -0.5], [1, -0.95], np.random.default_rng(0).standard_normal(6000))
    record = Record.of(sampling.hide(noise, sampling.uniform(6000, 4000, 0)))
    assert likeliest(record, record.values, (Section(0.6, 0.0),))[0][:2] == pytest.approx((0.95, 0.5), abs=0.04)


def test_a_refit_in_colour_is_generalised_least_squares():
    samples = np.cos(0.9 * np.arange(40)) + 0.1 * np.random.default_rng(0).standard_normal(40)
    record, colour = Record.of(sampling.hide(samples, KEPT)), (Section(0.8, 0.0),)
    fit = refit(record, np.array([0.9j]), Kind(1, colour=colour), tolerance=1e-9, shrink=0)
    slopes, precision = jacobian(fit, record.times), precision_of(record, colour)
    assert_allclose(slopes @ precision @ fit.deviations, 0, atol=1e-4)
    assert fit.misfit == pytest.approx(fit.deviations @ precision @ fit.deviations)
    assert_allclose(covariance(fit, 1.0), np.linalg.inv(slopes @ precision @ slopes.T), rtol=1e-6)
