"""Keep what users wrote as text, and name things the same way on every page."""

import html
import re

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
OUR_WEIGHTS = "WLi-EMaC and WLi-DEMaC here use our own mask weights, since the paper gives no algorithm for its own."


def plain(text: str) -> str:
    """Text for a Markdown element, such as a label or a message, shown letter for letter."""
    # The word joiner stops Streamlit from making links, emoji and icons of what the escapes leave.
    joined = re.sub(r"(?i)(:|@|www(?=\.))", "\\1\u2060", text)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", joined)


def plain_label(text: str) -> str:
    """Text for a chart, where Plotly would read HTML tags."""
    return html.escape(text, quote=False)


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{max(1, round(1000 * seconds))} ms"
    return f"{seconds:.1f} s" if seconds < 10 else f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"
