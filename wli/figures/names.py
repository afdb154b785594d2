"""One name for each thing, on every page and in every figure."""

import html

LIFTING_NAMES = {
    "hankel": "Hankel",
    "double-hankel": "Double Hankel",
    "toeplitz": "Toeplitz",
    "wrap-around": "Wrap-around",
}
METHOD_NAMES = {
    "uniform": "Uniform weights",
    "mask": "Mask weights",
    "certified": "Certified weights",
    "leverage": "Leverage weights",
    "adaptive": "Adaptive weights",
    "decay": "Decay weights",
    "bands": "Band weights (prior)",
    "known-decay": "Known decay (prior)",
    "oracle": "Oracle weights (see the truth)",
    "profile": "Profile weights",
    "custom": "Your own weights",
    "recover": "Best answer (recover)",
    "pursuit": "Pursuit (told K, decay)",
    "fft": "Zero-filled FFT",
}


MASK_NAMES = {
    "uniform": "Uniform random",
    "thinning": "Thinning out",
    "one-gap": "One gap, anywhere",
    "bernoulli": "Bernoulli",
    "leverage": "By leverage (oracle)",
    "gaps": "Gaps",
    "poisson-gap": "Poisson-gap",
    "truncated": "Truncated",
    "coprime": "Coprime array",
    "nested": "Nested array",
    "explicit": "Chosen positions",
}


def plain_label(text: str) -> str:
    """Text for a chart, where Plotly would read HTML tags, and in a notebook mathematics between dollar signs."""
    return html.escape(text, quote=False).replace("$", "&#36;")
