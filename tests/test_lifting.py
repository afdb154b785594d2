import numpy as np
import pytest
import scipy.linalg

import wli
from wli.lifting import STRUCTURES
from wli.signals import Mixture, random_mixture

CASES = [
    (name, *case) for name in STRUCTURES for case in [(12, None), (9, 2), (9, 8), ((4, 5), None), ((3, 6), (1, 4))]
]


def noise(shape, seed=0):
    rng = np.random.default_rng(seed)
    return rng.standard_normal(shape) + 1j * rng.standard_normal(shape)


@pytest.fixture(params=CASES, ids=str)
def lifting(request):
    name, shape, pencil = request.param
    return wli.Lifting(name, shape, pencil=pencil)


def test_the_basis_meets_definition_1(lifting):
    basis = np.array([lifting.basis(n) for n in range(lifting.size)])
    np.testing.assert_allclose(np.einsum("mij,nij->mn", basis, basis), np.eye(lifting.size), atol=1e-12)
    for matrix in basis:
        assert np.unique(matrix[matrix != 0]).tolist() == [matrix.max()]
    assert np.count_nonzero(basis, axis=1).max() == 1


def test_the_lifting_is_the_sum_of_its_basis(lifting):
    signal = noise(lifting.size).real
    total = sum(np.sqrt(lifting.counts[n]) * signal[n] * lifting.basis(n) for n in range(lifting.size))
    np.testing.assert_allclose(lifting.lift(signal), total)


def test_adjoint_and_left_inverse(lifting):
    signal, matrix = noise(lifting.size), noise(lifting.shape, 1)
    assert np.vdot(lifting.lift(signal), matrix).real == pytest.approx(np.vdot(signal, lifting.adjoint(matrix)).real)
    np.testing.assert_allclose(lifting.left_inverse(lifting.lift(signal)), signal)


def test_entries_against_their_definitions():
    y = noise(9)
    hankel = scipy.linalg.hankel(y[:4], y[3:])
    expected = {
        "hankel": hankel,
        "toeplitz": scipy.linalg.toeplitz(y[5:], y[5::-1]),
        "double-hankel": np.hstack([hankel, [[y[8 - i - j].conj() for j in range(6)] for i in range(4)]]),
        "wrap-around": [[y[(i + j) % 9] for j in range(9)] for i in range(4)],
    }
    for name, matrix in expected.items():
        np.testing.assert_array_equal(wli.Lifting(name, 9, pencil=4).lift(y), matrix)


def test_two_levels_are_hankel_blocks_of_hankel_matrices():
    y = noise((4, 5))
    blocks = [[scipy.linalg.hankel(y[i + j, :2], y[i + j, 1:]) for j in range(2)] for i in range(3)]
    np.testing.assert_array_equal(wli.Lifting("hankel", (4, 5), pencil=(3, 2)).lift(y), np.block(blocks))


@pytest.mark.parametrize(
    ("name", "shape", "expected"),
    [
        ("hankel", 59, (30, 30)),
        ("double-hankel", 59, (40, 40)),
        ("wrap-around", 59, (59, 59)),
        ("hankel", (11, 11), (36, 36)),
        ("toeplitz", (10, 10), (30, 30)),
    ],
)
def test_the_default_pencil_is_squarest(name, shape, expected):
    assert wli.Lifting(name, shape).shape == expected


@pytest.mark.parametrize(
    ("name", "on_grid", "damping", "rank"),
    [
        ("hankel", False, 0.05, 3),
        ("toeplitz", False, 0.05, 3),
        ("double-hankel", False, 0.0, 3),
        ("double-hankel", False, 0.05, 6),
        ("wrap-around", True, 0.0, 3),
        ("wrap-around", False, 0.0, 25),
    ],
)
def test_rank(name, on_grid, damping, rank):
    signal = Mixture((np.array([2, 9, 17]) + 0.3 * (not on_grid)) / 25, damping=damping).sample(25)
    assert np.linalg.matrix_rank(wli.Lifting(name, 25).lift(signal), 1e-8) == rank


@pytest.mark.parametrize("name", ["hankel", "toeplitz", "double-hankel"])
def test_rank_in_two_dimensions(name):
    signal = random_mixture(4, 0, dimensions=2).sample((7, 8))
    assert np.linalg.matrix_rank(wli.Lifting(name, (7, 8)).lift(signal), 1e-8) == 4


@pytest.mark.parametrize("pencil", [0, 10, -1, 2.5, (2, 2), "3", True])
def test_a_bad_pencil_is_refused(pencil):
    with pytest.raises(wli.InputError, match="pencil"):
        wli.Lifting("hankel", 9, pencil=pencil)


def test_a_matrix_too_large_to_form_is_refused_and_its_shares_are_not():
    lifting, record = wli.Lifting("hankel", 2**17), np.ones(2**17)
    for form in (lambda: lifting.index, lambda: lifting.lift(record), lambda: lifting.basis(0)):
        with pytest.raises(wli.InputError, match=r"65,536 × 65,537, and at most 268,435,456 entries.*`shares`"):
            form()
    assert lifting.shares(record > 0)[0].min() == 1
