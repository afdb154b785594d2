"""One look per meaning, on every page. The colours are Okabe and Ito's and Paul Tol's colour-blind-safe
sets, at a lightness that reads on both the light and the dark background."""

from typing import NamedTuple


class Look(NamedTuple):
    colour: str
    dash: str = "solid"
    symbol: str = "circle"
    width: float = 1.8


GREY = "#8A9099"
BLUE = "#2B8ACB"
SKY = "#56B4E9"
GREEN = "#00A67A"
VERMILLION = "#E4602A"
ORANGE = "#E09A00"
PURPLE = "#CC79A7"

LOOKS = {
    "truth": Look(GREY, symbol="diamond-open", width=1.4),
    "kept": Look(BLUE),
    "missing": Look(VERMILLION, symbol="x"),
    "spoilt": Look("#CC3311", "dot", "diamond", 1),
    "recovered": Look(GREEN, symbol="square"),
    "first": Look("#B07850", "dash", width=1.4),
    "fourier": Look(PURPLE, "dot", "triangle-up"),
    "backdrop": Look("rgba(204, 121, 167, 0.7)", width=1),
    "beam": Look(GREEN, width=1),
    "ambiguous": Look(VERMILLION, symbol="circle-open"),
    "plain": Look(SKY, "dash", "circle-open"),
    "weighted": Look(ORANGE, symbol="triangle-down"),
    "bound": Look(GREY, "longdash", "line-ew"),
    "guide": Look(GREY, "dot", "cross", width=1.2),
    "between": Look("rgba(138, 144, 153, 0.6)", width=1.2),
    "band": Look(SKY, width=0.8),
    "power": Look(BLUE, width=1.2),
    "success": Look(GREEN, symbol="circle-open"),
    # Methods, where several share a chart. The lifting is told apart by the dash.
    "uniform": Look(SKY, symbol="circle-open"),
    "mask": Look(ORANGE, symbol="triangle-down"),
    "leverage": Look("#999933", symbol="triangle-right"),
    "certified": Look("#44AA99", symbol="triangle-left"),
    "adaptive": Look("#8877DD", symbol="star"),
    "decay": Look("#CC6677", symbol="hexagon"),
    "spectral": Look("#C2527A", symbol="pentagon"),
    "formula": Look("#AA4499", symbol="diamond"),
    "fft": Look(PURPLE, "dot", "triangle-up"),
    "pursuit": Look("#B07850", "dashdot", "cross"),
    "atomic": Look("#AA4499", "dashdot", "hexagon"),
    "recover": Look(GREEN, symbol="square"),
}

SELECTED = "#F0E442"
MARK = "rgba(232, 200, 20, 0.6)"
BAND = "rgba(86, 180, 233, 0.18)"
NOTE = "rgba(255, 246, 200, 0.92)"
MAGNITUDE_SCALE = [[0, "#00224E"], [0.25, "#434E6C"], [0.5, "#7D7C78"], [0.75, "#BCAE6C"], [1, "#FEE838"]]
SIGNED_SCALE = [[0, "#2166AC"], [0.25, "#80B9D9"], [0.5, "#F5F5F5"], [0.75, "#F19E7D"], [1, "#B2182B"]]
HOLE = "#6B7079"
"""Behind a heat map, where a sample is missing: a grey that the signed scale does not hold."""
OUTLINE = {"color": "black", "width": 1}
"""About a marker, so that it shows on any colour."""
BLANK = "rgba(138, 144, 153, 0.08)"

LECTURE_ZOOM = 1.35


def tinted(colour: str) -> str:
    """A colour thin enough to shade an area under data."""
    return f"rgba({', '.join(map(str, bytes.fromhex(colour[1:])))}, 0.25)"
