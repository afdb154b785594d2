"""
Super-resolution on a plane
===========================

The Fourier transform of a few point sources is a mixture of tones on a plane, and a lens passes only its centre. Chen
and Chi extrapolate the rest with EMaC. Here six sources are seen in 9 × 9 frequencies, and extrapolated to 17 × 17.
"""

# %%
import numpy as np
import plotly.express as px

import wli


def sources(size, seed):
    places = np.random.default_rng(seed).uniform(0.1, 0.9, (6, 2))
    return wli.Mixture(places).sample(size)


methods = {"EMaC": "uniform", "The lens alone": {"fill": np.nan_to_num}}
table = wli.sweep(
    methods,
    signal=sources,
    size=(17, 17),
    mask="centre",
    kept=9 * 9,
    trials=3,
    progress=False,
)
errors = table.groupby("method").error.median()
print(errors.round(4))

# %%
# Through the lens, two sources of this image merge. After the extrapolation they stand apart.
truth = sources((17, 17), seed=23)
samples = np.pad(truth[4:-4, 4:-4], 4, constant_values=np.nan)
done = wli.complete(samples, weights="uniform")

records = np.array([np.nan_to_num(samples), done.signal])
images = np.abs(np.fft.fft2(records, (128, 128)))
figure = px.imshow(images / images.max((1, 2), keepdims=True), facet_col=0)
left, right = figure.layout.annotations
left.text, right.text = "The lens alone", "EMaC"
figure.show()
