import numpy as np

from wli import sampling


def test_one_sample_of_a_thinning_mask_follows_its_odds():
    odds = np.exp(-3 * np.arange(6) / 6)
    shares = np.mean([sampling.thinning(6, 1, seed) for seed in range(3000)], axis=0)
    np.testing.assert_allclose(shares, odds / odds.sum(), atol=0.025)
