"""Prices, and the weights that come of prior knowledge."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wli
from wli.designs.decay import decay_of
from wli.experiments.standard import Point
from wli.lifting import STRUCTURES
from wli.scenario import prices
from wli.signals import Mixture, relative_error

HANKEL = wli.Lifting("hankel", 59)


def objective(weights, matrix):
    left, right = (np.diag(side) if side.ndim == 1 else side for side in (weights.left, weights.right))
    return np.linalg.norm(left @ matrix @ right.conj().T, "nuc")


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("full", [False, True])
def test_the_price_is_the_objective_of_a_unit_tone(structure, full):
    rng, lifting = np.random.default_rng(1), wli.Lifting(structure, 17, pencil=6)
    sides = (
        rng.normal(size=(n, n)) + 1j * rng.normal(size=(n, n)) if full else 0.1 + rng.random(n) for n in lifting.shape
    )
    weights, frequencies = wli.Weights(*sides), rng.uniform(-1, 1, (2, 3))
    written_out = [objective(weights, lifting.lift(np.exp(2j * np.pi * f * np.arange(17)))) for f in frequencies.flat]
    assert_allclose(weights.price(lifting, frequencies), np.reshape(written_out, (2, 3)))
    assert weights.price(lifting, frequencies[0, 0]) == pytest.approx(written_out[0])


@pytest.mark.parametrize("structure", STRUCTURES)
def test_the_price_of_a_sample_is_the_objective_of_its_basis_matrix(structure):
    rng, lifting = np.random.default_rng(2), wli.Lifting(structure, 12)
    weights, uniform = (wli.Weights(*map(make, lifting.shape)) for make in (lambda n: 0.1 + rng.random(n), np.ones))
    ratios = np.array([objective(weights, lifting.basis(n)) / objective(uniform, lifting.basis(n)) for n in range(12)])
    assert_allclose(prices.of_samples(lifting, weights), ratios / ratios.max())


@pytest.mark.parametrize("structure", STRUCTURES)
def test_bands_are_cheap_inside_and_not_at_their_mirror_image(structure):
    lifting = wli.Lifting(structure, 60)
    inside, wrapped, mirror, outside = wli.Weights.from_bands(lifting, [(0.08, 0.12), (0.49, 0.53)]).price(
        lifting, np.array([6, -29, -6, 18]) / 60
    )
    assert max(inside, wrapped) < 0.03 * min(mirror, outside)


@pytest.mark.parametrize("structure", ["hankel", "toeplitz", "double-hankel"])
@pytest.mark.parametrize("real", [False, True])
def test_the_right_bands_recover_what_uniform_weights_and_wrong_bands_do_not(structure, real):
    trial, lifting = Point(59, 18, 4 if real else 7, real=real).cell(0).experiment(1), wli.Lifting(structure, 59)
    bands = trial.mixture.frequency[:, None] + [-0.006, 0.01]
    right, wrong, plain = (
        wli.complete(trial.samples, lifting=lifting, weights=weights).signal
        for weights in (
            wli.Weights.from_bands(lifting, bands),
            wli.Weights.from_bands(lifting, bands + 0.07),
            "uniform",
        )
    )
    assert np.iscomplexobj(right) != real
    assert (
        relative_error(right, trial.truth) < 1e-4 < 0.02 < min(relative_error(s, trial.truth) for s in (wrong, plain))
    )


@pytest.mark.parametrize(("structure", "shape"), [("hankel", (21,)), ("toeplitz", (21,)), ("hankel", (6, 7))])
def test_decay_weights_undo_the_decay_exactly(structure, shape):
    lifting, frequency = wli.Lifting(structure, shape), np.random.default_rng(0).random((3, len(shape)))
    steady, decaying = (lifting.lift(Mixture(frequency, damping=rate).sample(shape)) for rate in (0, 0.1))
    ratio = wli.Weights.from_decay(lifting, 0.1).apply(decaying) / steady
    assert_allclose(ratio, ratio[0, 0])


@pytest.mark.parametrize(("damping", "snr_db"), [(0.0, None), (0.08, None), (0.08, 20.0)])
def test_the_rate_is_estimated_from_the_samples(damping, snr_db):
    trials = [Point(59, 30, 7, snr_db, damping=damping).cell(0).experiment(number) for number in range(20)]
    rates = [decay_of(t.samples[t.observed], np.flatnonzero(t.observed) * 1.0, t.noise, 0.28) for t in trials]
    assert np.mean(np.abs(np.subtract(rates, damping))) < 0.015


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: wli.Weights.from_bands(HANKEL, []), "pairs"),
        (lambda: wli.Weights.from_bands(HANKEL, (0.1, 0.2)), "pairs"),
        (lambda: wli.Weights.from_bands(HANKEL, [(0.2, 0.1)]), "lower to a higher"),
        (lambda: wli.Weights.from_bands(HANKEL, [(0.1, np.nan)]), "lower to a higher"),
        (lambda: wli.Weights.from_bands(HANKEL, [(49, 51)]), "cycles per sample"),
        (lambda: wli.Weights.from_bands(HANKEL, [("a", "b")]), "numbers"),
        (lambda: wli.Weights.from_bands("hankel", [(0.1, 0.2)]), "wli.Lifting"),
        (lambda: wli.Weights.from_bands(wli.Lifting("hankel", (5, 5)), [(0.1, 0.2)]), "1-D"),
        (lambda: wli.Weights.from_decay(HANKEL, -0.1), "at least 0"),
        (lambda: wli.Weights.from_decay(HANKEL, np.inf), "finite"),
        (lambda: wli.Weights.from_decay(HANKEL, 2), "0.556 at most"),
        (lambda: wli.Weights.from_decay(HANKEL, 0.1).price(HANKEL, [np.nan]), "finite"),
        (lambda: wli.Weights.from_decay(HANKEL, 0.1).price(wli.Lifting("hankel", 9), 0.1), "need those sizes"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(wli.InputError, match=cause):
        call()
