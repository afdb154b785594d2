"""The charts of a table from `wli.sweep`. Which ones follows from the axes that vary in it."""

from collections import defaultdict
from typing import Any

from wli.base.checks import as_choice
from wli.base.errors import InputError
from wli.experiments.axes import variables
from wli.experiments.cells import size_in_words
from wli.experiments.standard import Point
from wli.experiments.tables import results_of
from wli.figures import curves, transition
from wli.figures.chart import Chart
from wli.figures.methods import styles_by_label
from wli.figures.names import plain_label

TITLES = {
    axis: variables()[axis].parameter.label if axis in variables() else axis.capitalize()
    for axis in ("kept", "spoilt", *Point._fields[2:], "size")
}
"""In the order in which the columns are taken as a chart's axes."""
SYMBOLS = {"size": "N", "kept": "M", "tones": "K"}
MOST_PANELS = 24
FEWEST_FOR_A_MAP = 3
"""With fewer values along an axis, curves say more."""


def _value(cell: Point, axis: str) -> Any:
    return size_in_words(value) if isinstance(value := getattr(cell, axis), tuple) else value


def _places(cells: list[Point], axis: str) -> list[Any]:
    values = [_value(cell, axis) for cell in cells]
    are_numbers = not any(value is None or isinstance(value, bool | str) for value in values)
    return values if are_numbers else [f"{value} " if value is not None else "none" for value in values]


def _described(cell: Point, axes: list[str]) -> str:
    return plain_label(", ".join(f"{SYMBOLS.get(axis, axis)} = {_value(cell, axis)}" for axis in axes))


def sweep_charts(table: Any, x: str | None, y: str | None) -> tuple[list[Chart], str]:
    """The charts, and a title with what they share. Each value of a further axis gets its own, so none is pooled."""
    results = results_of(table)
    styles = styles_by_label(results.methods)
    cells = list(dict.fromkeys(cell for method in styles for cell in results.cells(method)))
    counts = {axis: len({getattr(cell, axis) for cell in cells}) for axis in TITLES}
    # A layout that follows from the size is no axis of its own.
    is_by_size = len({(cell.size, cell.layout) for cell in cells}) == counts["size"] > 1
    varied = [axis for axis in TITLES if counts[axis] > 1 and not (axis == "layout" and is_by_size)]
    wide = [axis for axis in varied if counts[axis] >= FEWEST_FOR_A_MAP]
    in_noise = all(cell.snr is not None and cell.measure == "signal" for cell in cells)
    if x is None and y is None and len(wide) > 1 and not in_noise:
        x, y = wide[:2]
    x = as_choice(x or max((a for a in varied if a != y), key=counts.__getitem__, default="tones"), "`x`", TITLES)
    y = as_choice(
        y or ("error" if in_noise else "success"), "`y`", ["success", "error", *(a for a in TITLES if a != x)]
    )
    further, panels = [axis for axis in varied if axis not in (x, y)], defaultdict(list)
    for cell in cells:
        panels[_described(cell, further)].append(cell)
    if (count := len(panels) * (len(styles) if y in TITLES else 1)) > MOST_PANELS:
        raise InputError(f"This table makes {count} charts, and a figure takes {MOST_PANELS}. Select some of its rows.")

    charts = []
    for panel, shown in panels.items():
        across = dict(zip(shown, _places(shown, x), strict=True))
        if y == "success":
            chart = Chart(panel or "Success rate, with 95% intervals", TITLES[x], "Success rate")
            charts.append(curves.with_rates(chart, results, styles, across))
        elif y == "error":
            chart = Chart(panel or "Median error", TITLES[x], "Median relative error", log_y=True)
            charts.append(curves.with_errors(chart, results, styles, across))
        for method, style in styles.items() if y in TITLES else ():
            name = ", ".join(filter(None, (style.name, panel)))
            places = dict(zip(shown, zip(across.values(), _places(shown, y), strict=True), strict=True))
            charts.append(
                chart := curves.with_map(
                    Chart(name, TITLES[x], TITLES[y]), results, method, places, of_errors=in_noise, style=style
                )
            )
            if (x, y) in transition.HALVED and not in_noise:
                for axis, values in zip(("xaxis", "yaxis"), zip(*places.values(), strict=True), strict=True):
                    chart.layout[axis]["range"] = curves.edges(values)
                transition.add_half_success(
                    chart, {place: results.tally(method, cell) for cell, place in places.items()}
                )
            if (x, y) == ("kept", "tones") and not in_noise:
                transition.add_references(chart, shown[0].cell().trial.signal, [])
    for chart in charts if counts[x] <= 8 and x in (*SYMBOLS, "spoilt", "strength") else ():
        chart.layout["xaxis"]["tickvals"] = sorted(set(_places(cells, x)))
    usual = Point(0, 0, 0)
    return charts, _described(
        cells[0], [a for a in Point._fields if counts[a] == 1 and getattr(cells[0], a) != getattr(usual, a)]
    )
