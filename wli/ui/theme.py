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
    "recovered": Look(GREEN, symbol="square"),
    "fourier": Look(PURPLE, "dot", "triangle-up"),
    "plain": Look(SKY, "dash", "circle-open"),
    "weighted": Look(ORANGE, symbol="triangle-down"),
    "bound": Look(GREY, "longdash", "line-ew"),
    "guide": Look(GREY, "dot", "cross", width=1.2),
    # Methods, where several share a chart. The lifting is told apart by the dash.
    "uniform": Look(SKY, symbol="circle-open"),
    "mask": Look(ORANGE, symbol="triangle-down"),
    "leverage": Look("#999933", symbol="triangle-right"),
    "certified": Look("#44AA99", symbol="triangle-left"),
    "adaptive": Look("#8877DD", symbol="star"),
    "pursuit": Look("#B07850", "dashdot", "cross"),
    "atomic": Look("#AA4499", "dashdot", "hexagon"),
    "recover": Look(GREEN, symbol="square"),
}

SELECTED = "#F0E442"
HIGHLIGHT = "rgba(240, 228, 66, 0.45)"
MAGNITUDE_SCALE = [[0, "#00224E"], [0.25, "#434E6C"], [0.5, "#7D7C78"], [0.75, "#BCAE6C"], [1, "#FEE838"]]
VALUE_SCALE = [[0, "#173F6B"], [0.5, "#3F88C5"], [1, "#B5DCF5"]]
DIFFERENCE_SCALE = [[0, "#8C510A"], [0.5, "#E8E8E8"], [1, "#01665E"]]

FONT_SIZE = 13
LECTURE_ZOOM = 1.45

PAGE_STYLE = """
[data-testid="stMainBlockContainer"] { padding: 0.8rem 2rem 3rem; }
[data-testid="stHeader"] { background: transparent; position: absolute; }
[data-testid="stHeader"], [data-testid="stHeader"] div { pointer-events: none; }
[data-testid="stHeader"] button, [data-testid="stHeader"] a { pointer-events: auto; }
[data-testid="stStatusWidget"] { display: none; }
[data-testid="stSidebarHeader"] { height: 2.2rem; margin-bottom: 0; }
[data-testid="stSidebarUserContent"] [data-testid="stVerticalBlock"] { gap: 0.6rem; }
[data-testid="stMain"] [data-testid="stVerticalBlock"] { gap: 0.55rem; }
[data-testid="stMain"] h1 { font-size: 1.6rem; padding: 0.1rem 0 0.8rem; }
[data-testid="stMain"] h2 { font-size: 1.3rem; padding: 1rem 0 0.9rem; }
[data-testid="stSidebar"] h2 { font-size: 1.05rem; padding: 0.3rem 0 0.8rem; }
[data-testid="stCaptionContainer"] { opacity: 0.8; }
.st-key-navigation { padding: 0 2rem 0.5rem 1rem; border-bottom: 1px solid rgba(138, 144, 153, 0.3); }
[data-testid="stMain"] [data-testid="stColumn"] { min-width: min(100%, 15rem); }
.st-key-method-first > .stElementContainer, .st-key-method-second > .stElementContainer {
  flex: 1 1 5.2rem; min-width: 0;
}
.st-key-first-design, .st-key-second-design { flex: 1.4 1 9.6rem !important; }
.st-key-first-lifting, .st-key-second-lifting { flex: 1 1 8.4rem !important; }
[data-stale="true"] { opacity: 0.75 !important; }
@media (max-width: 640px) {
  [data-testid="stMainBlockContainer"] { padding: 3rem 0.7rem 3rem; }
  .st-key-navigation { padding: 0 0 0.5rem; }
  .katex-display { font-size: 0.66em; }
}
"""
_OPEN_SIDEBAR = '.stApp:not(:has([data-testid="stExpandSidebarButton"])) [data-testid="stSidebar"]'
LECTURE_STYLE = f"html {{ font-size: 21px !important; }} {_OPEN_SIDEBAR} {{ min-width: min(100vw, 17.5rem); }}"
WIDE_SIDEBAR_STYLE = f"{_OPEN_SIDEBAR} {{ min-width: min(100vw, 26rem) !important; }}"
