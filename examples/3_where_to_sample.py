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
# We draw 20 masks of 20 samples in each of two ways, and ask the certificate whether the programme would recover the
# record. Both the scores and the certificate use the true record, so this explains a sampling plan, and cannot make one
# for a record that you do not know.
masks = {
    "By score": [
        wli.sampling.proportional(scores, 20, seed) for seed in range(20)
    ],
    "Uniformly": [wli.sampling.uniform(59, 20, seed) for seed in range(20)],
}
recovered = {
    name: sum(wli.certificate(truth, mask).proves_recovery for mask in own)
    for name, own in masks.items()
}
print(recovered)
