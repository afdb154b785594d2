"""A chart is a list of traces, each drawn in the look of what it means.

Traces are plain dictionaries: Plotly's validation would take longer than the solve.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array, Floats, Indices, Mask
from wli.figures import theme

Trace = dict[str, Any]
Range = tuple[float, float]
Curve = tuple[str, str | None, Any]
"""A meaning, a name, and a value at each sample."""
Changes = Callable[[Any], dict[str, Any]]
"""From what a control or a gesture reports to the changes for `state.update`."""

SAMPLE_AXIS = "Sample n"
MAX_POINTS, SMALL_CHART_POINTS, MOST_MARKERS = 4000, 1700, 256
"""The most points of a line across a page, the most of one in a small chart, and the most markers of one kind."""


class Gesture(NamedTuple):
    kind: str
    """The module in `board/js/gestures` that handles the pointer."""
    hint: str
    changes: Changes
    facts: dict[str, Any]
    """What that module needs to know of the chart."""


def steady(low: float, high: float) -> Range:
    """A range rounded outwards. An axis that stands still during a drag is easier to read, and quicker to draw."""
    step = 2.0 ** np.floor(np.log2((high - low) / 6))
    return float(step * np.floor(low / step)), float(step * np.ceil(high / step))


def thinned(values: Floats, most: int = MAX_POINTS) -> Indices:
    """The positions to draw: the lowest and the highest of each stretch, or a NaN where it has none."""
    if len(values) <= most:
        return np.arange(len(values))
    width = -(-len(values) // (most // 2))
    stretches = np.append(values, np.full(-len(values) % width, np.nan)).reshape(-1, width)
    holes = np.isnan(stretches)
    extremes = [np.where(holes, np.inf, sign * stretches).argmin(axis=1) for sign in (1, -1)]
    return np.unique(width * np.arange(len(stretches)) + extremes)


def thin(x: Array, y: Floats, most: int = SMALL_CHART_POINTS) -> tuple[Array, Floats]:
    shown = thinned(y, most)
    return x[shown], y[shown]


def some_of(positions: Indices) -> Indices:
    """An evenly spaced choice of the positions, so that their markers do not run together."""
    return positions[:: -(-positions.size // MOST_MARKERS) or 1]


def _values(values: Any) -> Any:
    array = np.asarray(values)
    return array if array.size and array.dtype.kind in "fiu" else array.tolist()


def _axis(title: str, is_log: bool, span: Range | None) -> dict[str, Any]:
    axis: dict[str, Any] = {
        "title": {"text": title, "standoff": 4},
        "zeroline": False,
        "ticks": "",
        "exponentformat": "e",
        "minexponent": 3 if is_log else 5,
    }
    if is_log:
        axis |= {"type": "log", "minorloglabels": "complete"}
    if span is not None:
        axis["range"] = [math.log10(end) if is_log else float(end) for end in span]
    return axis


class Chart:
    """Titles and names are Plotly text: pass what users wrote through `names.plain_label`."""

    def __init__(
        self,
        title: str,
        x: str,
        y: str,
        *,
        log_x: bool = False,
        log_y: bool = False,
        x_range: Range | None = None,
        y_range: Range | None = None,
    ) -> None:
        self.title = title
        self.traces: list[Trace] = []
        self.layout: dict[str, Any] = {
            "xaxis": _axis(x, log_x, x_range),
            "yaxis": _axis(y, log_y, y_range),
            "annotations": [],
        }
        self.aspect: float | None = None
        """The plot's width over its height, where that has a meaning."""
        self.hidden_titles: dict[str, str] = {}
        self.yields = False
        """Whether it may skip steps of a quick drag, so that the other charts keep up."""
        self.samples: dict[str, Any] | None = None
        self.gesture: Gesture | None = None
        if log_x:
            # Label only 1, 2 and 5 in each decade, since every digit would crowd the axis.
            self.layout["xaxis"]["dtick"] = "D2"

    def add(self, trace: Trace) -> Trace:
        self.traces.append(trace)
        return trace

    def _scatter(self, x: Any, y: Any, meaning: str, name: str | None, mode: str, size: Any, more: Trace) -> Trace:
        look = theme.LOOKS[meaning]._replace(**{key: more.pop(key) for key in theme.Look._fields if key in more})
        return self.add(
            {
                "type": "scatter",
                "mode": mode,
                "x": _values(x),
                "y": _values(y),
                "name": name or "",
                "showlegend": name is not None,
                "line": {"color": look.colour, "dash": look.dash, "width": look.width},
                "marker": {"color": look.colour, "symbol": look.symbol, "size": size, "line": more.pop("outline", {})},
                **more,
            }
        )

    def line(
        self, x: Any, y: Any, meaning: str, name: str | None = None, *, marked: bool = False, **more: Any
    ) -> Trace:
        """`meaning` is a key of `theme.LOOKS`, and `more` may change that look. With no name it is in no legend."""
        return self._scatter(x, y, meaning, name, "lines+markers" if marked else "lines", 6, more)

    def markers(self, x: Any, y: Any, meaning: str, name: str | None = None, *, size: Any = 7, **more: Any) -> Trace:
        return self._scatter(x, y, meaning, name, "markers", size, more)

    def area(self, x: Any, y: Any, meaning: str, name: str, shade: str, **more: Any) -> Trace:
        return self.line(x, y, meaning, name, fill="toself", fillcolor=shade, hoverinfo="skip", **more)

    def stems(self, x: Any, y: Any, meaning: str, name: str | None = None, **more: Any) -> Trace:
        stalks = np.column_stack([np.zeros(len(y)), y, np.full(len(y), np.nan)]).ravel()
        self.line(np.repeat(x, 3), stalks, meaning, name, dash="solid", width=1.5, showlegend=False, hoverinfo="skip")
        return self.markers(x, y, meaning, name, size=6, **more)

    def heatmap(self, z: Any, label: str, *, signed: bool = False, span: Range | None = None, **more: Any) -> Trace:
        """Signed values get a diverging scale with zero at its middle. An empty `label` leaves the bar unnamed."""
        bar = {"title": {"text": label, "side": "right"}, "thickness": 8, "outlinewidth": 0, "nticks": 5}
        trace: Trace = {"type": "heatmap", "z": np.asarray(z, np.float32), "name": "", "hoverongaps": False}
        trace["colorbar"] = bar | {"x": 1, "xpad": 5, "ypad": 0, "ticklabeloverflow": "allow"}
        trace |= {"colorscale": theme.SIGNED_SCALE, "zmid": 0} if signed else {"colorscale": theme.MAGNITUDE_SCALE}
        if span is not None:
            trace |= {"zmin": span[0], "zmax": span[1]}
        for axis in ("xaxis", "yaxis"):
            self.layout[axis]["showgrid"] = False
        return self.add(trace | {name: _values(v) if name in ("x", "y") else v for name, v in more.items()})

    def add_right_axis(self, title: str, span: Range) -> None:
        """Add a logarithmic axis on the right, for traces with yaxis="y2"."""
        over = {"overlaying": "y", "side": "right", "showgrid": False, "fixedrange": True, "dtick": 1}
        self.layout["yaxis2"] = _axis(title, True, span) | over | {"color": theme.ORANGE}

    def point_out(self, x: float, y: float, text: str, left: bool = False) -> None:
        """A note above the plot, where it covers nothing, with an arrow down to the point. It needs a `y_range`."""
        axis = self.layout["yaxis"]
        y = math.log10(y) if axis.get("type") == "log" else y
        arrow = {"showarrow": True, "arrowwidth": 1, "arrowcolor": theme.GREY, "standoff": 6, "ax": 0}
        place = {"ayref": "y", "ay": axis["range"][1], "yanchor": "bottom", "xanchor": "right" if left else "left"}
        self.note(float(x), float(y), text, bgcolor=theme.NOTE, font={"color": "#222222"}, **arrow, **place)

    def titled(self, title: str) -> "Chart":
        self.title = title
        return self

    def ticks(self, axis: str, labels: Mapping[Any, str], **more: Any) -> "Chart":
        self.layout[axis] |= {"tickvals": list(labels), "ticktext": list(labels.values()), **more}
        return self

    def without(self, *names: str) -> "Chart":
        self.traces = [trace for trace in self.traces if trace["name"] not in names]
        return self

    def mark_chosen(self, x: float, y: float, name: str | None = None) -> None:
        """A dot that shows on any colour of a map."""
        self.markers([x], [y], "kept", name, size=9, colour="white", outline=theme.OUTLINE, hoverinfo="skip")

    def mark_across(self, x: float, name: str) -> None:
        """An upright line through the whole plot."""
        line = {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "y domain", "layer": "below"}
        self.layout["shapes"] = [line | {"line": {"color": theme.MARK, "width": 5}}]
        self.line([None], [None], "guide", name, colour=theme.MARK, dash="solid", width=5)

    def hide_axis_title(self, axis: str) -> None:
        """Hide an axis title to save room on a page. A downloaded chart still has it."""
        title = self.layout[axis]["title"]
        self.hidden_titles[axis], title["text"] = title["text"], ""

    def shorten_y_title(self) -> None:
        """The chart's title says what the height of a curve is. It does not say that of a map, which keeps its name."""
        self.hide_axis_title("yaxis")
        if any("z" in trace for trace in self.traces):
            self.layout["yaxis"]["title"]["text"] = self.hidden_titles["yaxis"].partition(" (")[0]

    def hide_colour_titles(self) -> None:
        """To save room, where the chart's title says what its colours are."""
        for trace in (trace for trace in self.traces if "colorbar" in trace):
            trace["colorbar"]["title"]["text"] = ""

    def note(self, x: float, y: float, text: str, **more: Any) -> None:
        self.layout["annotations"].append({"x": x, "y": y, "text": text, "showarrow": False, **more})

    def holds_samples(self, count: int, step: float = 1.0) -> None:
        """Sample n stands at x = n·step. Pointing at a sample lights it in every chart that holds it."""
        self.samples = {"count": count, "step": step}

    def holds_entries(self, index: Indices) -> None:
        """Entry (i, j) of this heat map stands for the sample `index[i, j]`."""
        self.samples = {"count": int(index.max()) + 1, "index": index.tolist()}


def empty_chart(title: str, why: str) -> Chart:
    chart = Chart(title, "", "", x_range=(-1, 1), y_range=(-1, 1))
    chart.note(0, 0, why)
    chart.layout["xaxis"]["visible"] = chart.layout["yaxis"]["visible"] = False
    return chart


def unanswered_chart() -> Chart:
    """It keeps the place of a chart for which a method has no answer."""
    chart = empty_chart("", "No answer")
    chart.layout["plot_bgcolor"] = theme.BLANK
    return chart


def sample_chart(title: str, y: str, curves: Sequence[Curve], observed: Mask | None = None, **axes: Any) -> Chart:
    """Curves with a value at each sample, counted row by row if it is 2-D. The first has crosses at the holes."""
    numbers = np.arange(len(curves[0][2]))
    chart = Chart(title, SAMPLE_AXIS, y, x_range=(-1, numbers.size), **axes)
    for meaning, name, values in curves:
        chart.line(*thin(numbers, values), meaning, name, hovertemplate="n = %{x}: %{y:.3g}")
    if observed is not None:
        missing = some_of(numbers[~observed.ravel()])
        chart.markers(missing, curves[0][2][missing], "missing", "missing", size=5, hoverinfo="skip")
    chart.holds_samples(numbers.size)
    return chart
