"""A chart is a list of traces, each drawn in the look of what it means.

Traces are plain dictionaries: Plotly's validation would take longer than the solve.
"""

import base64
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from wli.ui import theme

Trace = dict[str, Any]
Range = tuple[float, float]


def _values(values: Any) -> Any:
    array = np.asarray(values)
    return array if array.size and array.dtype.kind in "fiu" else array.tolist()


def _axis(title: str, is_log: bool, span: Range | None) -> dict[str, Any]:
    axis: dict[str, Any] = {
        "title": {"text": title, "standoff": 10},
        "zeroline": False,
        "exponentformat": "e",
        "minexponent": 3 if is_log else 5,
    }
    if is_log:
        axis |= {"type": "log", "minorloglabels": "complete"}
    if span is not None:
        axis["range"] = [math.log10(end) if is_log else float(end) for end in span]
    return axis


def _packed(value: Any) -> Any:
    """Arrays in the binary form that Plotly's JavaScript reads."""
    if not isinstance(value, np.ndarray):
        return value
    kind = "f4" if value.dtype == np.float32 else "f8"
    data = base64.b64encode(value.astype(f"<{kind}").tobytes()).decode()
    return {"dtype": kind, "bdata": data, "shape": ",".join(map(str, value.shape))}


class _ReadyFigure(go.Figure):
    """Hands Streamlit a finished specification. A real Figure would copy and inspect it several times."""

    def __init__(self, spec: dict[str, Any]) -> None:
        def packed(traces: list[Trace]) -> list[Trace]:
            return [{name: _packed(value) for name, value in trace.items()} for trace in traces]

        frames = [frame | {"data": packed(frame["data"])} for frame in spec["frames"]]
        self._ready = {"data": packed(spec["data"]), "layout": spec["layout"]} | ({"frames": frames} if frames else {})

    def to_dict(self) -> dict[str, Any]:
        return self._ready


class Chart:
    """Titles and names are Plotly text: pass what users wrote through `text.plain_label`."""

    def __init__(
        self,
        title: str,
        x: str,
        y: str,
        *,
        height: int = 300,
        log_x: bool = False,
        log_y: bool = False,
        x_range: Range | None = None,
        y_range: Range | None = None,
    ) -> None:
        self.title, self.height = title, height
        self.traces: list[Trace] = []
        self._legend: dict[str, Any] = {}
        self.frames: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {
            "xaxis": _axis(x, log_x, x_range),
            "yaxis": _axis(y, log_y, y_range),
            "shapes": [],
            "annotations": [],
        }
        if log_x:
            self.layout["xaxis"]["dtick"] = "D2"  # 1, 2 and 5: every digit would crowd.

    def add(self, trace: Trace) -> Trace:
        self.traces.append(trace)
        return trace

    def _scatter(self, x: Any, y: Any, meaning: str, name: str | None, mode: str, size: Any, more: Trace) -> Trace:
        look = theme.LOOKS[meaning]
        return self.add(
            {
                "type": "scatter",
                "mode": mode,
                "x": _values(x),
                "y": _values(y),
                "name": name or "",
                "showlegend": name is not None,
                "line": {"color": look.colour, "dash": more.pop("dash", look.dash), "width": look.width},
                "marker": {"color": look.colour, "symbol": look.symbol, "size": size},
                "unselected": {"marker": {"opacity": 1}},
                **more,
            }
        )

    def line(
        self, x: Any, y: Any, meaning: str, name: str | None = None, *, marked: bool = False, **more: Any
    ) -> Trace:
        """`meaning` is a key of `theme.LOOKS`; a trace with no name stays out of the legend."""
        return self._scatter(x, y, meaning, name, "lines+markers" if marked else "lines", 6, more)

    def markers(self, x: Any, y: Any, meaning: str, name: str | None = None, *, size: Any = 7, **more: Any) -> Trace:
        return self._scatter(x, y, meaning, name, "markers", size, more)

    def stems(self, x: Any, y: Any, meaning: str, name: str | None = None, **more: Any) -> Trace:
        stalks = {"type": "percent", "symmetric": False, "value": 0, "valueminus": 100, "width": 0}
        stalks |= {"thickness": 1.5, "color": theme.LOOKS[meaning].colour}
        return self.markers(x, y, meaning, name, size=6, error_y=stalks, **more)

    def heatmap(self, z: Any, label: str, *, scale: Any = None, span: Range | None = None, **more: Any) -> Trace:
        colourbar = {"title": {"text": label, "side": "right"}, "thickness": 10, "outlinewidth": 0}
        trace: Trace = {"type": "heatmap", "z": np.asarray(z, np.float32), "name": "", "colorbar": colourbar}
        trace |= {"colorscale": scale or theme.MAGNITUDE_SCALE, "hoverongaps": False}
        if span is not None:
            trace |= {"zmin": span[0], "zmax": span[1]}
        for axis in ("xaxis", "yaxis"):
            self.layout[axis]["showgrid"] = False
        return self.add(trace | {name: _values(v) if name in ("x", "y") else v for name, v in more.items()})

    def highlight(self, start: float, stop: float) -> None:
        """Light up a vertical band."""
        band = {"type": "rect", "x0": start, "x1": stop, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
        self.layout["shapes"].append(band | {"fillcolor": theme.HIGHLIGHT, "line": {"width": 0}})

    def note(self, x: float, y: float, text: str, **more: Any) -> None:
        self.layout["annotations"].append({"x": x, "y": y, "text": text, "showarrow": False, **more})

    def legend_below(self) -> None:
        """For legends of several lines, which read better under the plot."""
        self._legend = {"x": 0, "xanchor": "left", "y": 0, "yanchor": "bottom"}

    def figure(self) -> go.Figure:
        return go.Figure(self._spec(1.0), _validate=False)

    def _spec(self, zoom: float) -> dict[str, Any]:
        font = {"size": round(theme.FONT_SIZE * zoom)}
        for trace in self.traces if zoom != 1 else ():
            if "line" in trace and "marker" in trace:
                trace["line"]["width"] *= zoom
                trace["marker"]["size"] = trace["marker"]["size"] * zoom
        for name, axis in self.layout.items():
            if name.startswith(("xaxis", "yaxis")):
                axis["tickfont"] = axis.setdefault("title", {})["font"] = font
        title = {"text": self.title, "x": 0, "y": 1, "yanchor": "top", "pad": {"t": round(6 * zoom), "l": 2}}
        right = 88 if any(trace["type"] == "heatmap" for trace in self.traces) else 14
        has_legend = any(trace.get("showlegend") for trace in self.traces)
        # Hung from the top, under the title, a legend that wraps pushes the plot down and covers nothing.
        legend = {"orientation": "h", "x": 1, "xanchor": "right", "font": font}
        legend |= {"yref": "container", "y": 1 - 20 / self.height, "yanchor": "top"}
        layout: dict[str, Any] = {
            "template": {"layout": {}},
            "height": round(self.height * zoom),
            "font": font,
            "title": title | {"font": {"size": font["size"] + 1}},
            "showlegend": has_legend,
            "legend": legend | {"bgcolor": "rgba(0,0,0,0)"} | self._legend,
            "margin": {
                side: round(n * zoom)
                for side, n in zip(
                    "ltrb", (66, 28 + 22 * has_legend, right, 78 + 48 if "sliders" in self.layout else 48), strict=True
                )
            },
            **self.layout,
        }
        # These margins are wide enough as a rule: each time Plotly has to widen one, it draws again.
        layout["margin"]["pad"] = 2
        return {"data": self.traces, "layout": layout, "frames": self.frames}

    def show(self, key: str, *, on_select: Callable[[list[Any]], None] | None = None, boxes: bool = False) -> None:
        """Draw the chart. `on_select` gets the `customdata` of the points clicked, or boxed if `boxes`."""
        config = {
            "displaylogo": False,
            "toImageButtonOptions": {"format": "svg", "filename": f"wli-{key}"},
            "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d", *(["select2d"] if boxes else [])]],
        }
        if on_select is not None:
            # Streamlit would set these after the first drawing, and so draw twice.
            modes = ("event", "select") if boxes else ("event+select", "pan")
            self.layout |= {"clickmode": modes[0], "dragmode": modes[1], "hovermode": "closest"}
        figure = _ReadyFigure(self._spec(theme.LECTURE_ZOOM if st.session_state.get("lecture") else 1.0))
        if on_select is None:
            st.plotly_chart(figure, key=key, config=config, alt=self.title)
            return

        def selected() -> None:
            points = st.session_state[key]["selection"]["points"]
            if chosen := [point["customdata"] for point in points if "customdata" in point]:
                on_select(chosen)

        mode: Any = "box" if boxes else "points"
        st.plotly_chart(figure, key=key, config=config, alt=self.title, on_select=selected, selection_mode=mode)


def stacked(title: str, panels: Sequence[Chart]) -> Chart:
    """Panels one above the other in one chart, so that one slider can drive them all."""
    whole = Chart(title, "", "", height=sum(panel.height for panel in panels))
    share, gap, named = 1 / len(panels), 85 / whole.height, set()
    for number, panel in enumerate(panels):
        suffix, top = str(number + 1) if number else "", 1 - number * (share + gap / len(panels))
        bottom = max(0.0, top - share + gap * (1 - 1 / len(panels)))
        whole.layout[f"xaxis{suffix}"] = panel.layout["xaxis"] | {"anchor": f"y{suffix}"}
        whole.layout[f"yaxis{suffix}"] = panel.layout["yaxis"] | {"anchor": f"x{suffix}", "domain": [bottom, top]}
        whole.note(0, top, panel.title, xref="paper", yref="paper", xanchor="left", yanchor="bottom")
        for trace in panel.traces:
            look = trace["name"], trace["mode"]
            placed = {
                "xaxis": f"x{suffix}",
                "yaxis": f"y{suffix}",
                "showlegend": trace["showlegend"] and look not in named,
            }
            whole.add(trace | placed)
            named.add(look)
    return whole


def scrubbed(steps: Sequence[Chart], labels: Sequence[str], prefix: str, active: int = 0) -> Chart:
    """Charts with the same traces as one, under a slider that redraws in the browser as it is dragged."""
    chart = steps[active]
    chart.frames = [
        {"name": str(number), "data": step.traces, "layout": {"title": {"text": step.title}}}
        for number, step in enumerate(steps)
    ]
    at_once = {"mode": "immediate", "frame": {"duration": 0, "redraw": True}, "transition": {"duration": 0}}
    stops = [{"label": label, "method": "animate", "args": [[str(n)], at_once]} for n, label in enumerate(labels)]
    slider = {"active": active, "steps": stops, "currentvalue": {"prefix": prefix}, "pad": {"t": 42}}
    chart.layout["sliders"] = [slider | {"bgcolor": theme.GREY, "activebgcolor": theme.BLUE, "borderwidth": 0}]
    chart.height += 100
    return chart
