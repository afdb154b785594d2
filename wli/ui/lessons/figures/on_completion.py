"""From the FFT to the solver."""

import numpy as np

from wli.base.arrays import Array
from wli.figures import matrices, theme
from wli.figures.chart import Chart
from wli.figures.frequencies import frequency_title
from wli.scenario.lessons import on_completion as scenes
from wli.scenario.lessons.scene import HANKEL, Scene
from wli.trials import views
from wli.ui.lessons.figures import pieces

MOST_ABREAST, GAP = 6, 9
"""Pictures in a row, and the entries between two of them."""


def fourier(scene: Scene) -> list[Chart]:
    facts, mixture, band = scene.facts, scene.experiment.mixture, (-0.51, 0.51)
    assert mixture is not None
    axis = frequency_title(scene.experiment)
    mask = Chart("The DFT of the mask", axis, "Magnitude", x_range=band, y_range=(-0.06, 1.1))
    mask.stems(facts["frequencies"], facts["of_mask"], "kept")
    title = "The DFT of the record, with zeros in its holes"
    spectrum = Chart(title, axis, "Magnitude", x_range=band, y_range=(-0.08, max(1.5, 1.1 * facts["spectrum"].max())))
    spectrum.stems(facts["frequencies"], facts["spectrum"], "fourier", "zero-filled")
    spectrum.traces[0]["line"]["dash"] = "solid"
    spectrum.markers(mixture.frequency, mixture.amplitude, "truth", "true tones", size=12)
    spectrum.line(band, [facts["false_peak"]] * 2, "bound", "highest false peak", hoverinfo="skip")
    spectrum.point_out(mixture.frequency[-1], max(facts["weak"], mixture.amplitude[-1]), "the weak tone", left=True)
    return [pieces.record(scene), mask, spectrum]


def _only(chart: Chart, shown: Array) -> None:
    """Leave the other entries blank, and the holes among these grey."""
    values, hole = chart.traces[0], [[0, theme.HOLE], [1, theme.HOLE]]
    holes = np.where(shown & np.isnan(values["z"]), 0, np.nan).astype(np.float32)
    chart.add({"type": "heatmap", "z": holes, "name": "", "colorscale": hole, "showscale": False, "hoverinfo": "skip"})
    values["z"] = np.where(shown, values["z"], np.float32(np.nan))
    chart.layout["plot_bgcolor"] = theme.BLANK


def lifting(scene: Scene) -> list[Chart]:
    matrix = pieces.matrix(scene, "The Hankel matrix, 30 × 30")
    _only(matrix, HANKEL.index < scene.facts["written"])
    return [pieces.record(scene), matrix]


def _pictures(pictures: list[Array]) -> Chart:
    """Side by side in one heat map, with a plus between each two."""
    pitch, abreast = HANKEL.shape[0] + GAP, min(len(pictures), MOST_ABREAST)
    sheet = np.full((pitch * -(-len(pictures) // abreast) - GAP, pitch * abreast - GAP), np.nan)
    corners = [pitch * np.array(divmod(number, abreast)) for number in range(len(pictures))]
    for (top, left), picture in zip(corners, pictures, strict=True):
        sheet[top : top + pitch - GAP, left : left + pitch - GAP] = picture.real
    title = "The matrix of each tone has rank 1"
    chart = matrices.matrix_chart(title, sheet, "", ("", ""), signed=True, span=(-1, 1), showscale=False)
    for top, left in corners[1:]:
        chart.note(left - GAP / 2 - 0.5, top + (pitch - GAP) / 2, "<b>+</b>")
    chart.layout["xaxis"]["range"][0] -= GAP
    chart.aspect, chart.traces[0]["hovertemplate"] = (sheet.shape[1] + GAP) / sheet.shape[0], "%{z:.3g}"
    del chart.layout["plot_bgcolor"]
    for axis in ("xaxis", "yaxis"):
        chart.layout[axis]["visible"] = False
    return chart


def low_rank(scene: Scene) -> list[Chart]:
    singular = pieces.singular({"truth": ("true", scene.facts["values"])}, 1e-5)
    singular.traces[0]["showlegend"] = False
    return [_pictures(scene.facts["pictures"]), pieces.matrix(scene, "Their sum"), singular, pieces.record(scene)]


def nuclear_norm(scene: Scene) -> list[Chart]:
    facts, solvers = scene.facts, pieces.FILL
    low, high = facts["solver_norm"], facts["norms"].max()
    span = (low - 0.08 * (high - low), high + 0.05 * (high - low))
    path = Chart("The nuclear norm", "Fill, as a multiple of the truth", "Σ σᵢ", y_range=span)
    path.line(scenes.PATH, facts["norms"], "guide", hoverinfo="skip")
    path.line(scenes.PATH[[0, -1]], [facts["solver_norm"]] * 2, "recovered", solvers)
    path.markers([1], [facts["true_norm"]], "truth", "true", size=14)
    path.markers([facts["share"]], [facts["norm"]], "fourier", "your fill", size=12)
    spectra = {
        "truth": ("true", views.singular_values(scene.experiment.truth, HANKEL)),
        "recovered": (solvers, facts["solver_values"]),
        "fourier": ("your fill", facts["values"]),
    }
    record, holes = pieces.record(scene, scene.first.signal), np.flatnonzero(~scene.experiment.observed)
    record.markers(holes, facts["share"] * scene.experiment.truth.real[holes], "fourier", "your fill")
    record.layout["yaxis"]["range"] = np.multiply(record.layout["yaxis"]["range"], max(1, facts["share"])).tolist()
    return [path, pieces.singular(spectra, 1e-4), record]


def completion(scene: Scene) -> list[Chart]:
    facts, numbers = scene.facts, 1 + np.arange(scene.facts["values"].size)
    top = facts["true_values"][0]
    singular = Chart("Singular values", "Index i", "σᵢ", x_range=(0, numbers.size + 1), y_range=(-top / 25, 1.2 * top))
    singular.markers(numbers, facts["true_values"], "truth", "true", size=9)
    singular.stems(numbers, facts["values"], "recovered", pieces.FILL)
    return [
        pieces.matrix(scene, "What is known; holes are grey"),
        pieces.matrix(scene, f"The fill at step {facts['step']}", facts["fill"]),
        pieces.record(scene, facts["fill"]),
        singular,
    ]
