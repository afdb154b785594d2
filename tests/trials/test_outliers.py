"""Trials with spoilt samples, and methods that may reject them."""

import numpy as np
import pytest

import wli
from wli.base.parameters import changed
from wli.trials.experiment import experiment_of, keeping
from wli.trials.grading import error_bound
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import Sampling, Signal, Spike, Trial

SPOILT = Trial(Signal(count=3), Sampling(kept=45, spoilt=4))


@pytest.mark.parametrize(
    "signal",
    [Signal(noisy=True), Signal(real=True), Signal("example"), Signal(layout="plane"), Signal(layout="channels")],
)
def test_a_larger_number_spoils_more_and_changes_nothing_else(signal):
    clean, few, many, every = (experiment_of(Trial(signal, Sampling(spoilt=count))) for count in (0, 3, 8, 99))
    assert [draw.spoilt.sum() for draw in (clean, few, many, every)] == [0, 3, 8, 30]
    np.testing.assert_array_equal(many.samples[few.spoilt], few.samples[few.spoilt])
    np.testing.assert_array_equal(many.samples[~many.spoilt], clean.samples[~many.spoilt])
    moved = (np.abs(every.samples - clean.samples) / clean.source.spread)[clean.observed]
    assert 0.5 <= moved.min() < 1 < 2.5 < moved.max() <= 3
    assert every.samples.dtype == clean.samples.dtype


def test_a_spike_counts_only_at_a_kept_sample():
    spikes = (Spike(2, -2.0), Spike(50), Spike(900))
    draw = experiment_of(Trial(sampling=Sampling("truncated", spikes=spikes)))
    assert np.flatnonzero(draw.spoilt).tolist() == [2]
    assert draw.samples[2] - draw.truth[2] == pytest.approx(-2 * draw.truth.std(), rel=0.05)


@pytest.mark.parametrize("design", ["uniform", "adaptive", "oracle", "recover"])
def test_a_method_with_outliers_rejects_the_spoilt_samples(design):
    outcome = outcome_of(SPOILT, Method(design, outliers=True))
    assert outcome.error < 1e-3
    np.testing.assert_array_equal(outcome.rejected, experiment_of(SPOILT).spoilt)


@pytest.mark.parametrize("size", [59, 300])
def test_the_outcome_is_that_of_complete(size):
    trial = Trial(Signal(size=size, count=2), Sampling(kept=size - 14, spoilt=4))
    done = wli.complete(experiment_of(trial).samples, weights="adaptive", outliers=0.8)
    outcome = outcome_of(trial, Method("adaptive", outliers=True, price=0.8))
    assert outcome.lifting == done.lifting
    np.testing.assert_allclose(outcome.completion.prices, done.prices, rtol=1e-6)


def test_in_noise_the_bound_and_the_refit_leave_the_spoilt_samples_out():
    trial = changed(SPOILT, {"signal.noisy": True})
    hidden = changed(trial, keeping(experiment_of(trial).sound) | {"sampling.spoilt": 0})
    assert (bound := error_bound(experiment_of(trial))) == error_bound(experiment_of(hidden))
    assert error_bound(experiment_of(changed(trial, {"sampling.spoilt": 45}))) == np.inf
    assert outcome_of(trial, Method("adaptive", refit=True, outliers=True)).error < 2 * bound
