"""The methods of a sweep, by name and as curves."""

from typing import Any

from wli.experiments.methods import DOUBLE, PAPER_NAMES, parts
from wli.experiments.trials import BOUND
from wli.figures.chart import Chart
from wli.figures.names import METHOD_NAMES


def method_name(method: str) -> str:
    if method in PAPER_NAMES:
        return PAPER_NAMES[method]
    name = {"atomic": "Atomic norm", BOUND: "Cramér-Rao bound"}.get(method) or METHOD_NAMES[parts(method).design]
    return f"{name.removesuffix(' weights')}, double Hankel" if method.endswith(DOUBLE) else name


def method_line(chart: Chart, method: str, x: list, y: list, **more: Any) -> None:
    dash = {"dash": "dash"} if method.endswith(DOUBLE) else {}
    meaning = "bound" if method == BOUND else parts(method).design
    chart.line(x, y, meaning, method_name(method), marked=method != BOUND, **dash, **more)
