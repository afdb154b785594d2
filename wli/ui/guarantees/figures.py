"""The charts of the Guarantees page."""

import numpy as np

from wli.base.arrays import Floats, Indices, Mask
from wli.experiments import advice_rates, scaling
from wli.figures import curves, theme
from wli.figures.chart import Chart, sample_chart
from wli.figures.methods import Style
from wli.figures.names import method_words
from wli.figures.recovery import samples_chart
from wli.scenario import studies
from wli.theory.bounds import Theorem1, demand_growth
from wli.trials.experiment import Experiment
from wli.trials.method import Method
from wli.trials.outcome import Outcome
from wli.weights.profiles import PROFILES


def demand_chart(theorem: Theorem1, observed: Mask, subject: str) -> Chart:
    curves = [
        ("bound", "demanded", theorem.demanded),
        ("guide", "capped at 1", theorem.probabilities),
        ("kept", "share kept", np.full(observed.size, observed.mean())),
    ]
    return sample_chart(f"Demand on pₙ, from {subject}", "Probability", curves, log_y=True)


def incoherence_chart(theorem: Theorem1) -> Chart:
    curves = [
        ("weighted", "this instance", theorem.incoherence),
        ("bound", "needed", np.full(theorem.incoherence.size, theorem.incoherence_needed)),
    ]
    chart = sample_chart("Incoherence", "Left side", curves, log_y=True)
    chart.layout["yaxis"]["dtick"] = 1  # Over so few decades, Plotly would label the digits between them too.
    return chart


def descent_chart(changes: Floats, objectives: Floats) -> Chart:
    title = "Objective along the most promising change"
    chart = Chart(title, "Change, relative to the truth", "Over its value at the truth")
    chart.line(changes, objectives, "weighted", "objective")
    chart.markers([0], [1], "truth", "truth", size=12)
    return chart


def correction_chart(values: Floats) -> Chart:
    chart = Chart("Singular values of the best Z", "Index i", "σᵢ")
    chart.line(np.arange(1, values.size + 1), values, "weighted", "Z", marked=True)
    chart.line([1, values.size], [1, 1], "bound", "must stay below")
    return chart


def noise_bound_chart(error: Floats, if_all: Floats, if_share: Floats) -> Chart:
    chart = Chart("Bound and real error, weights of unit Frobenius norm", "SNR (dB)", "Weighted error", log_y=True)
    chart.line(studies.SNRS_DB, if_share, "guide", "bound, pₙ = M/N")
    chart.line(studies.SNRS_DB, if_all, "bound", "bound, pₙ = 1")
    chart.line(studies.SNRS_DB, error, "recovered", "real error", marked=True)
    return chart


def close_tones_chart(bins: Floats, mean: Floats, largest: Floats) -> Chart:
    chart = Chart("Hankel scores of two tones", "Separation (FFT bins, 1/N; log scale)", "Score μ", log_x=True)
    chart.layout["xaxis"]["dtick"] = 1
    chart.line(bins, largest, "plain", "largest", marked=True)
    chart.line(bins, mean, "plain", "mean", dash="solid")
    return chart


def next_chart(experiment: Experiment, outcome: Outcome, advised: Indices) -> Chart:
    chart, times = samples_chart(experiment, outcome.signal), experiment.source.times
    chart.markers(
        times[advised],
        outcome.signal.real[advised],
        "weighted",
        "measure next",
        size=17,
        symbol="star",
        outline=theme.OUTLINE,
    )
    return chart


def advice_chart(method: Method) -> Chart:
    """For the method's design if that was measured, and otherwise for uniform weights."""
    design = {formula: name for name, formula in PROFILES.items()}.get(
        method.arguments.get("formula", ""), method.design
    )
    if (design, "steady") not in advice_rates.measured().cells("advice"):
        design = (method := Method("uniform")).design
    kinds = {(design, kind): kind for kind in ("steady", "decaying")}
    styles = {"advice": Style("with advice", "weighted"), "chance": Style("by chance", "plain")}
    return curves.rates_by_kind(
        f"Measured with {method.label.lower()}", "Tones", advice_rates.measured(), styles, kinds
    )


def scaling_chart(tones: int) -> Chart:
    chart = Chart(f"K = {tones}: the M that recovers half the trials", "Length N (log scale)", "Samples kept M")
    chart.layout["xaxis"] |= {"type": "log", "tickvals": scaling.SIZES, "tickformat": ","}
    chart.layout["yaxis"]["rangemode"] = "tozero"
    for design in scaling.DESIGNS:
        kept, low, high = np.transpose(scaling.half_success(design, tones))
        bars = {"array": high - kept, "arrayminus": kept - low, "thickness": 0.8, "width": 0}
        chart.line(scaling.SIZES, kept, design, method_words(Method(design)), marked=True, error_y=bars)
    first = scaling.half_success("uniform", tones)[0].kept
    chart.line(scaling.SIZES, first * demand_growth(scaling.SIZES), "bound", "Theorem 1's growth")
    return chart
