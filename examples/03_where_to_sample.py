"""
Leverage, and where to sample
=============================

The leverage score of a sample says how much it tells about the record that other samples do not. The paper's theorem
asks that each sample be kept with a chance in proportion to its score.
"""

# %%
# Steady tones give nearly equal scores. When tones decay, the first samples have the highest scores by far.
import plotly.express as px

import wli

truth = wli.Mixture([-0.31, -0.08, 0.12, 0.37], damping=0.1).sample(59)
scores = wli.leverage_scores(truth)
px.bar(y=scores, labels={"x": "Sample n", "y": "Leverage score"}).show()

# %%
# The scores depend on the decay, and hardly on the frequencies. So they can plan a schedule before anything is
# measured: take them from made-up tones with the decay that you expect. We draw 20 masks of 20 samples in each of two
# ways, and ask the certificate whether the programme would recover the true record.
made_up = wli.Mixture([0, 0.25, 0.5, 0.75], damping=0.1).sample(59)
expected = wli.leverage_scores(made_up)
masks = {
    "By expected score": [
        wli.sampling.proportional(expected, 20, seed) for seed in range(20)
    ],
    "Uniformly": [wli.sampling.uniform(59, 20, seed) for seed in range(20)],
}
recovered = {
    name: sum(wli.certificate(truth, mask).proves_recovery for mask in drawn)
    for name, drawn in masks.items()
}
print(recovered)

# %%
# Once some samples are in, ``next_samples`` says which to add. It sees only those that were kept.
samples = wli.sampling.hide(truth, masks["Uniformly"][0])
for _ in range(8):
    position = wli.next_samples(samples)
    samples[position] = truth[position]
error = abs(wli.complete(samples, weights="uniform").signal - truth).max()
print(f"The largest error is now {error:.1e}")
