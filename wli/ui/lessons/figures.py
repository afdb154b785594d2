"""The charts of each lesson."""

import numpy as np

from wli.scenario import lessons as scenes
from wli.scenario import views
from wli.scenario.lessons import Scene
from wli.ui.charts import Chart
from wli.ui.figures import matrices, recovery


def fourier(scene: Scene) -> list[Chart]:
    experiment = scene.experiment
    return [
        recovery.samples_chart(experiment, None),
        recovery.spectrum_chart(experiment, None),
    ]


def low_rank(scene: Scene) -> list[Chart]:
    lifted = matrices.lifted_chart(scenes.HANKEL, scene.experiment.samples, scene.experiment.source.truth)
    return [lifted, recovery.singular_chart({"truth": ("true", scene.facts["values"])})]


def nuclear_norm(scene: Scene) -> list[Chart]:
    path = Chart("The nuclear norm along the way", "Holes filled with this multiple of the truth", "Σ σᵢ")
    path.line(scenes.PATH, scene.facts["norms"], "guide", "nuclear norm")
    path.markers([scene.facts["share"]], [scene.facts["norm"]], "recovered", "your fill", size=13)
    true_values = views.singular_values(scene.experiment.source.truth, scenes.HANKEL)
    spectra = {"truth": ("true", true_values), "recovered": ("your fill", scene.facts["values"])}
    return [path, recovery.singular_chart(spectra)]


def leverage(scene: Scene) -> list[Chart]:
    scores = recovery.scores_chart("Leverage scores", scene.facts["scored"], None, scene.experiment.observed)
    return [recovery.samples_chart(scene.experiment, None), scores]


def weights(scene: Scene) -> list[Chart]:
    outcome, observed = scene.second, scene.experiment.observed
    assert outcome.weights is not None
    share = views.observed_shares(outcome.lifting, observed)[0]
    return [
        matrices.diagonal_chart("left", outcome.weights.left / outcome.weights.left.max(), share),
        recovery.scores_chart(
            "Leverage scores of the truth", scene.facts["scored"][0], scene.facts["scored"][1], observed
        ),
        recovery.samples_chart(scene.experiment, outcome.signal),
    ]


def adaptive(scene: Scene) -> list[Chart]:
    views_of = (recovery.sharpening_chart, recovery.recovery_singular_chart)
    return [view(scene.experiment, scene.facts["outcome"]) for view in views_of]


def close_tones(scene: Scene) -> list[Chart]:
    chart = Chart("Leading singular values of the truth", "Index i", "σᵢ / σ₁", y_range=(-0.05, 1.05))
    chart.layout["xaxis"]["dtick"] = 1
    for values, name, dash in zip(scene.facts["spectra"], ("Hankel", "double Hankel"), ("solid", "dash"), strict=True):
        chart.line(np.arange(1, 5), values[:4] / values[0], "truth", name, marked=True, dash=dash)
    charts = [chart]
    for name, outcome in (("Hankel", scene.first), ("Double Hankel", scene.second)):
        charts.append(recovery.samples_chart(scene.experiment, outcome.signal))
        charts[-1].title = f"{name}, real part"
    return charts


def noise(scene: Scene) -> list[Chart]:
    experiment, outcome = scene.experiment, scene.second
    return [
        recovery.samples_chart(experiment, outcome.signal),
        recovery.recovery_singular_chart(experiment, outcome),
    ]


def antenna(scene: Scene) -> list[Chart]:
    experiment, lines = scene.experiment, scene.second.lines
    sensors = recovery.samples_chart(experiment, scene.second.signal)
    sensors.title = "The wave along the array, real part"
    sensors.layout["xaxis"]["title"]["text"] = "Position (half wavelengths)"
    chart = Chart("Directions", "Angle from broadside (degrees)", "Amplitude", x_range=(-10, 30), y_range=(0, 2.1))
    frequencies, beam = views.fourier_amplitudes(experiment.samples)
    chart.line(scenes.arrival_angles(frequencies), beam, "fourier", "beamformer (FFT)")
    chart.markers(scene.facts["angles"], [1, 1], "truth", "true", size=12)
    if lines is not None:
        chart.stems(scenes.arrival_angles(lines.frequency), lines.amplitude, "recovered", "recovered")
    return [sensors, chart]
