import numpy as np
import pytest

from wli import sampling


def test_one_sample_of_a_thinning_mask_follows_its_odds():
    odds = np.exp(-3 * np.arange(6) / 6)
    shares = np.mean([sampling.thinning(6, 1, seed) for seed in range(3000)], axis=0)
    np.testing.assert_allclose(shares, odds / odds.sum(), atol=0.025)


@pytest.mark.parametrize("mask", [sampling.thinning, sampling.poisson_gap])
def test_a_plane_thins_out_alike_along_both_axes(mask):
    masks = np.array([mask((12, 24), 70, seed) for seed in range(200)])
    assert set(masks.sum(axis=(1, 2))) == {70}
    down, across = (masks.sum(axis=(0, axis)).reshape(4, -1).sum(axis=1) for axis in (2, 1))
    assert (np.diff(down) < 0).all()
    assert down[0] > 1.8 * down[-1]
    np.testing.assert_allclose(down, across, rtol=0.1)
