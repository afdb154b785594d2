"""One name for each thing, on every page and in every figure."""

import html
from collections.abc import Collection

from wli.experiments.methods import DOUBLE, PAPER_NAMES
from wli.scenario.model import WEIGHTINGS, Method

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
    "spectral": "Spectral weights",
    "bands": "Band weights (prior)",
    "known-decay": "Known decay (prior)",
    "earlier": "Earlier record (prior)",
    "oracle": "Oracle weights",
    "profile": "Profile weights",
    "custom": "Your own weights",
    "formula": "Formula weights",
    "recover": "Best answer (recover)",
    "pursuit": "Pursuit (told K, decay)",
    "fft": "Zero-filled FFT",
}


MASK_NAMES = {
    "uniform": "Uniform random",
    "thinning": "Thinning out",
    "one-gap": "One gap, anywhere",
    "bernoulli": "Bernoulli",
    "leverage": "High leverage (oracle)",
    "low-leverage": "Low leverage (oracle)",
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


def paper_name(method: Method) -> str | None:
    """What the paper calls a method, if it has it."""
    suffix = {"hankel": "", "double-hankel": DOUBLE}.get(method.lifting)
    return None if suffix is None or method.refit else PAPER_NAMES.get(method.design + suffix)


def method_words(method: Method, *, varied: Collection[str] = ()) -> str:
    """A method's name, with the settings that are neither the usual ones nor `varied`, and the paper's name."""
    words = [METHOD_NAMES[method.design]]
    if method.design in WEIGHTINGS:
        words += (
            [LIFTING_NAMES[method.lifting].replace("Double", "double").replace("Wrap", "wrap")]
            if method.lifting != "hankel"
            else []
        )
        words += [f"pencil {method.pencil}"] if method.pencil is not None and "pencil" not in varied else []
        is_usual = method.strength == 1 or method.design == "uniform" or "strength" in varied
        words += [] if is_usual else [f"strength {method.strength:g}"]
        words += ["refitted"] if method.refit else []
    return ", ".join(words) + (f" ({name})" if (name := paper_name(method)) else "")
