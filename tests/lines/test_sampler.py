"""The chains against the posterior, enumerated."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks.trials import observe
from wli import sampling
from wli.lines import constants
from wli.lines.record import Record
from wli.lines.sampler import Chains
from wli.signals import Mixture


@pytest.mark.parametrize("real", [False, True])
def test_two_slots_are_drawn_from_their_posterior(real, monkeypatch):
    monkeypatch.setattr(constants, "CHAINS", 400)
    record = Record.of(observe(Mixture([0.13, 0.3], real=real), sampling.uniform(12, 9, 1), 6, 0).samples + 2)
    chains, ratio = Chains(record, np.ones((1, 9)), 2, np.empty(0, complex), 2), 1.5
    waves = np.exp(chains.grid[:, None] * record.times)

    weights, fits, counts = [], [], []
    for slots in itertools.product([None, *range(len(waves))], repeat=2):
        lines = waves[[slot for slot in slots if slot is not None]]
        signal = ratio * lines.T @ lines.conj()
        signal = signal.real if real else signal
        covariance = np.eye(9) + signal + 1e7
        weighted = np.linalg.solve(covariance, record.values)
        evidence = np.linalg.det(covariance).real * np.vdot(record.values, weighted).real ** 8
        prior = (constants.ONE_MORE_LINE / len(waves)) ** len(lines) / (1 + (len(lines) == 1))
        weights.append(prior * evidence ** (-record.parts / 2))
        fits.append(signal @ weighted)
        counts.append(len(lines))

    chains.ratio[:], drawn_fits, drawn_counts = ratio, [], []
    for _ in range(25):
        chains.sweep()
        drawn_fits.append(np.mean(chains.amplitudes()[0][:, None] @ chains.columns(waves), axis=(0, 1)))
        drawn_counts.append(chains.active.sum(axis=1).mean())
    assert np.mean(drawn_counts[5:]) == pytest.approx(np.average(counts, weights=weights), abs=0.03)
    assert_allclose(np.mean(drawn_fits[5:], axis=0), np.average(fits, axis=0, weights=weights), atol=0.04)
