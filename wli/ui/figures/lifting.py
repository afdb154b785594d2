"""What a structure is like, whatever the signal."""

import numpy as np

from wli.arrays import Array
from wli.lifting import Lifting
from wli.scenario import studies
from wli.ui.charts import Chart, scrubbed
from wli.ui.figures.recovery import singular_chart

DASHES = {"hankel": "solid", "double-hankel": "dash", "wrap-around": "dot"}
COEFFICIENT_NAMES = {"hankel": "Hankel, Toeplitz", "double-hankel": "double Hankel", "wrap-around": "wrap-around"}


def counts_chart(lifting: Lifting, selected: int) -> Chart:
    chart = Chart("Entries per sample, ωₙ", "Sample n", "Entries", height=300, y_range=(0, 1.1 * lifting.counts.max()))
    chart.line(np.arange(lifting.size), lifting.counts, "truth")
    chart.highlight(selected - 0.5, selected + 0.5)
    return chart


def pencil_chart(signal: Array, lifting: Lifting) -> Chart:
    spectra = studies.by_pencil(signal, lifting.structure, lifting.pencil[0])
    steps = [
        singular_chart({"truth": ("true", values)}, "Singular values as the pencil changes", 280)
        for values in spectra.values()
    ]
    active = list(spectra).index(lifting.pencil[0])
    steps[active].layout["xaxis"]["range"] = [0, max(values.size for values in spectra.values()) + 1]
    return scrubbed(steps, [str(pencil) for pencil in spectra], "Pencil d = ", active)


def coefficient_chart() -> Chart:
    sizes, coefficients = studies.coefficients_by_size(*DASHES)
    chart = Chart("R<sub>L</sub> against the length", "Length N (log scale)", "R<sub>L</sub>", log_x=True)
    for (structure, dash), values in zip(DASHES.items(), coefficients, strict=True):
        chart.line(sizes, values, "truth", COEFFICIENT_NAMES[structure], marked=True, dash=dash)
    return chart
