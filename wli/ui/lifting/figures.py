"""The charts of the Lifting page."""

from wli.base.arrays import Array
from wli.figures.chart import Chart, sample_chart
from wli.figures.matrices import matrix_chart
from wli.figures.recovery import singular_chart
from wli.lifting import Lifting
from wli.scenario import studies
from wli.trials import views

DASHES = {"hankel": "solid", "double-hankel": "dash", "wrap-around": "dot"}
COEFFICIENT_NAMES = {"hankel": "Hankel, Toeplitz", "double-hankel": "double Hankel", "wrap-around": "wrap-around"}


def basis_chart(lifting: Lifting, sample: int) -> Chart:
    return matrix_chart(f"Basis matrix A<sub>{sample}</sub>", lifting.basis(sample), "Entry")


def counts_chart(lifting: Lifting) -> Chart:
    span = 0, 1.1 * lifting.counts.max()
    return sample_chart("Entries per sample, ωₙ", "Entries", [("truth", None, lifting.counts)], y_range=span)


def pencil_chart(signal: Array, lifting: Lifting) -> Chart:
    """The axis has room for the squarest matrix, so that it stands still while the pencil moves."""
    chart = singular_chart({"truth": ("true", views.singular_values(signal, lifting))}, "True singular values")
    chart.layout["xaxis"]["range"] = [0, min(Lifting(lifting.structure, lifting.record_shape).shape) + 2]
    return chart


def coefficient_chart() -> Chart:
    sizes, coefficients = studies.coefficients_by_size(*DASHES)
    chart = Chart("R<sub>L</sub> against the length", "Length N (log scale)", "R<sub>L</sub>", log_x=True)
    for (structure, dash), values in zip(DASHES.items(), coefficients, strict=True):
        chart.line(sizes, values, "truth", COEFFICIENT_NAMES[structure], marked=True, dash=dash)
    return chart
