"""The paper's objects under their public names, against their definitions written out."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from tests.own_designs import by_share
from wli.lifting import STRUCTURES

RECORDS = {
    "1-D": wli.Mixture([0.1, 0.37, -0.2], [1, 2, 0.5], damping=0.03).sample(24),
    "real": wli.Mixture([0.1, 0.37], real=True).sample(24),
    "2-D": wli.Mixture([(0.1, 0.3), (-0.2, 0.05)], [1, 2]).sample((6, 7)),
}


@pytest.mark.parametrize("structure", ["hankel", "double-hankel", "toeplitz"])
@pytest.mark.parametrize("kind", RECORDS)
def test_scores_are_definition_4_written_out(kind, structure):
    signal = RECORDS[kind]
    lifting, observed = wli.Lifting(structure, signal.shape), wli.sampling.uniform(signal.shape, 15, 0)
    weights = by_share(lifting, wli.sampling.hide(signal, observed).ravel())
    left, right = np.diag(weights.left), np.diag(weights.right)
    rank = np.linalg.matrix_rank(lifting.lift(signal))
    u, _, vh = np.linalg.svd(left @ lifting.lift(signal) @ right)
    on_u, on_v = (span @ np.linalg.pinv(span) for span in (left @ u[:, :rank], right @ vh[:rank].conj().T))
    bases = [lifting.basis(n) for n in range(signal.size)]
    expected = [signal.size / rank * max(np.linalg.norm(on_u @ a), np.linalg.norm(a @ on_v)) ** 2 for a in bases]
    for given in (weights, by_share, "mask"):
        scores = wli.leverage_scores(signal.tolist(), structure, given, observed=observed)
        assert_allclose(scores, np.reshape(expected, signal.shape), rtol=1e-8)


def test_a_completion_has_the_scores_of_its_truth_and_noise_asks_for_a_rank():
    truth = RECORDS["1-D"]
    done = wli.complete(wli.sampling.hide(truth, wli.sampling.uniform(24, 18, 0)))
    assert_allclose(wli.leverage_scores(done.signal), wli.leverage_scores(pd.Series(truth)), rtol=1e-5)
    noisy = wli.sampling.add_noise(truth, 1e-3, 0)
    with pytest.warns(UserWarning, match="Give `rank`") as caught:
        wli.leverage_scores(noisy)
    assert caught[0].filename == __file__
    assert_allclose(wli.leverage_scores(noisy, rank=3), wli.leverage_scores(truth), rtol=0.01)


@pytest.mark.parametrize("weights", [None, "adaptive", by_share])
@pytest.mark.parametrize(("shape", "kept"), [((21,), 10), ((5, 6), 12)])
def test_the_certificate_foretells_the_solver(shape, kept, weights):
    verdicts = set()
    for seed in range(12):
        truth = wli.Mixture.random(2 + seed % 5, seed, dimensions=len(shape)).sample(shape)
        observed = wli.sampling.uniform(shape, kept, seed)
        norm, proves = wli.certificate(truth, observed, "hankel", weights)
        done = wli.complete(wli.sampling.hide(truth, observed), weights=weights or "uniform")
        assert proves == (norm < 0.999)
        assert abs(norm - 1) < 0.03 or proves == np.allclose(done.signal, truth, atol=1e-4)
        verdicts.add(proves)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: wli.leverage_scores([1, np.nan, 2]), "must be whole"),
        (lambda: wli.leverage_scores(np.ones(9), rank=99), "The rank"),
        (lambda: wli.leverage_scores(np.ones(10**6)), "at most"),
        (lambda: wli.certificate(np.ones(9), [0, 3, 4]), "a flag for each sample"),
        (lambda: wli.certificate(np.ones(3), [1, np.nan, 1]), "True or False"),
        (lambda: wli.certificate(np.ones(3), [1]), "a flag for each sample"),
        (lambda: wli.sampling.gaps(9, (3, 4)), "a pair"),
        (lambda: wli.certificate(np.ones(3), [False] * 3), "No sample is observed"),
        (lambda: wli.Mixture([0.1, 0.2], [1, 2, 3]), "one for each of the 2"),
        (lambda: wli.Mixture([0.1]).sample((4, 4)), "2 frequencies"),
        (lambda: wli.sampling.uniform(9, 3, "seed"), "The seed"),
        (lambda: wli.sampling.proportional([1, -1], 1), "not negative"),
        (lambda: wli.example("whales"), "one of"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(wli.InputError, match=cause):
        call()


@pytest.mark.parametrize("name", ["uniform", "one_gap"])
def test_a_mask_takes_the_shape_of_a_plane(name):
    mask = getattr(wli.sampling, name)
    assert_array_equal(mask((4, 5), 7, seed=3), mask(20, 7, seed=3).reshape(4, 5))


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("kind", RECORDS)
def test_a_function_stands_wherever_its_name_would(kind, structure):
    samples = wli.sampling.hide(RECORDS[kind], wli.sampling.thinning(RECORDS[kind].shape, 16, 0))
    own, named = (wli.complete(samples, lifting=structure, weights=w, strength=0.6) for w in (by_share, "mask"))
    assert_allclose(own.signal, named.signal, atol=1e-12)
    assert own.objective == pytest.approx(named.objective)


def test_strength_is_a_power_of_any_invertible_matrix():
    rng, samples = np.random.default_rng(0), wli.sampling.hide(RECORDS["1-D"], wli.sampling.uniform(24, 10, 0))
    pair = [np.eye(n) + 0.1 * rng.standard_normal((n, n)) for n in wli.Lifting("hankel", 24).shape]

    def objective(design, strength=1.0):
        return wli.complete(samples, weights=design, strength=strength).objective

    assert objective(lambda *_: wli.Weights(*pair), 0) == pytest.approx(objective("uniform"))
    assert objective(lambda *_: wli.Weights(*pair), 1 - 1e-9) == pytest.approx(objective(wli.Weights(*pair)))
    squared = wli.Weights(*(side.T @ side for side in pair))
    assert objective(lambda *_: wli.Weights(*pair), 2) == pytest.approx(objective(squared))


def test_a_design_sees_only_the_samples_and_can_spoil_nothing():
    truth, seen = RECORDS["2-D"], []
    observed, lifting = wli.sampling.uniform(truth.shape, 25, 0), wli.Lifting("hankel", truth.shape)
    samples = wli.sampling.hide(truth, observed)

    def vandal(lifting, samples):
        seen.append(samples.copy())
        assert samples.base is None
        assert wli.complete(samples, lifting=lifting).converged
        samples[:], lifting.index[:] = 7, 0
        return wli.Weights(*map(np.ones, lifting.shape))

    assert_allclose(wli.complete(samples, lifting=lifting, weights=vandal).signal, truth, atol=1e-6)
    wli.certificate(truth, observed, lifting, vandal)
    for given in seen:
        assert_array_equal(given, wli.sampling.hide(truth, observed).ravel())


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (lambda: 1 / 0, "raised ZeroDivisionError: division by zero"),
        (lambda: None, "returned NoneType"),
        (lambda: (np.ones(3), np.ones(3)), "returned tuple"),
        (lambda: wli.Weights([1, 1], [1, 1, 1]), "not 2 and 3"),
        (lambda: wli.Weights([1, -1, 1], [1, 1, 1]), "entry 1 is negative"),
        (lambda: wli.Weights([1, 0, 1], [1, 1, 1]), "singular"),
    ],
)
def test_an_unfit_design_is_named_with_its_cause(body, cause):
    def my_idea(lifting, samples):
        return body()

    with pytest.raises(wli.InputError, match=f"'my_idea'.*{cause}"):
        wli.complete([1, 2, np.nan, 4, 5], weights=my_idea)
