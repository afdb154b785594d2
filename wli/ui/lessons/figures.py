"""The charts of each lesson."""

import numpy as np

from wli.figures import matrices, recovery
from wli.figures import weights as why
from wli.figures.chart import Chart
from wli.scenario import lessons as scenes
from wli.scenario import studies, views
from wli.scenario.landscape import merit_of
from wli.scenario.lessons import Scene
from wli.scenario.model import Method


def fourier(scene: Scene) -> list[Chart]:
    experiment, facts = scene.experiment, scene.facts
    spectrum = recovery.spectrum_chart(experiment, None)
    spectrum.point_out(facts["weak_at"], facts["weak"], "the weak tone")
    spectrum.point_out(facts["false_at"], facts["false_peak"], "highest false peak", left=facts["false_at"] > 0)
    return [recovery.samples_chart(experiment, None), spectrum]


def low_rank(scene: Scene) -> list[Chart]:
    values, rank = scene.facts["values"], scene.facts["rank"]
    lifted = matrices.lifted_chart(scenes.HANKEL, scene.experiment.samples, scene.experiment.source.truth)
    lifted.point_out(8, 16, "one sample, one stripe")
    singular = recovery.singular_chart({"truth": ("true", values)})
    singular.point_out(22, values[0] * views.SINGULAR_FLOOR * 2, "zero, but for rounding", left=True)
    singular.note(rank, np.log10(values[rank - 1]), f"{rank} not zero", xanchor="left", xshift=10)
    return [lifted, singular, recovery.samples_chart(scene.experiment, None)]


def nuclear_norm(scene: Scene) -> list[Chart]:
    norms = scene.facts["norms"]
    path = Chart("The nuclear norm along the way", "Holes filled with this multiple of the truth", "Σ σᵢ")
    path.line(scenes.PATH, norms, "guide", "nuclear norm")
    path.markers([scene.facts["share"]], [scene.facts["norm"]], "recovered", "your fill", size=13)
    path.point_out(1, np.interp(1, scenes.PATH, norms), "the truth", left=True)
    true_values = views.singular_values(scene.experiment.source.truth, scenes.HANKEL)
    spectra = {"truth": ("true", true_values), "recovered": ("your fill", scene.facts["values"])}
    return [path, recovery.singular_chart(spectra)]


def leverage(scene: Scene) -> list[Chart]:
    scored = scene.facts["scored"]
    scores = recovery.scores_chart("Leverage scores", scored, None, scene.experiment.observed)
    scores.point_out(29, scored.scores[29], "higher is harder to infer")
    return [recovery.samples_chart(scene.experiment, None), scores]


def weights(scene: Scene) -> list[Chart]:
    outcome, observed = scene.second, scene.experiment.observed
    assert outcome.weights is not None
    share = outcome.lifting.shares(observed)[0]
    diagonal = matrices.diagonal_chart("left", outcome.weights.left / outcome.weights.left.max(), share)
    worst = int(np.argmin(share))
    diagonal.point_out(worst, share[worst], "least observed row", left=worst > share.size / 2)
    plain, weighted = scene.facts["scored"]
    scores = recovery.scores_chart("Leverage scores of the truth", plain, weighted, observed)
    return [diagonal, scores, recovery.samples_chart(scene.experiment, outcome.signal)]


def uneven(scene: Scene) -> list[Chart]:
    experiment, outcome = scene.experiment, scene.second
    assert outcome.weights is not None
    samples = recovery.samples_chart(experiment, outcome.signal)
    samples.point_out(50, experiment.source.truth[50].real, "few samples here", left=True)
    return [samples, why.sample_price_chart(experiment, outcome.lifting, outcome.weights)]


def price(scene: Scene) -> list[Chart]:
    chart = why.price_chart(scene.experiment, scene.second, scene.scenario.second)
    band = min(scene.scenario.second.bands, key=lambda band: abs(band.low))
    chart.point_out((band.low + band.high) / 2, 0.3 * chart.layout["yaxis"]["range"][1], "cheap in here")
    return [chart, recovery.samples_chart(scene.experiment, scene.second.signal)]


def adaptive(scene: Scene) -> list[Chart]:
    experiment, facts = scene.experiment, scene.facts
    singular = recovery.singular_chart({"recovered": ("recovered", facts["values"])}, floor=1e-4)
    singular.line([0, 31], [facts["smoothing"]] * 2, "bound", "ε")
    singular.note(30, np.log10(facts["smoothing"]), "in use above this level", xanchor="right", yanchor="bottom")
    frequencies, image = studies.prices_by_round(scene.scenario.data, scene.scenario.second)
    so_far = np.where(np.arange(len(image))[:, None] <= facts["number"], image, np.nan)  # The end is the answer.
    return [
        why.price_chart(experiment, facts["outcome"], scene.scenario.second),
        singular,
        why.rounds_chart(experiment, frequencies, so_far, facts["number"]),
    ]


def landscape(scene: Scene) -> list[Chart]:
    chart = why.landscape_chart(scene.facts["landscape"])
    chart.point_out(0, 0, "the truth", left=True)
    across, up = scene.facts["landscape"].floor
    chart.point_out(across, up, "the floor")
    return [chart, why.merit_chart(*(merit_of(scene.scenario.data, m) for m in (scene.scenario.second, Method())))]


def close_tones(scene: Scene) -> list[Chart]:
    chart = Chart("Leading singular values of the truth", "Index i", "σᵢ / σ₁", y_range=(-0.05, 1.3))
    chart.layout["xaxis"]["dtick"] = 1
    for values, name, dash in zip(scene.facts["spectra"], ("Hankel", "double Hankel"), ("solid", "dash"), strict=True):
        chart.line(np.arange(1, 5), values[:4] / values[0], "truth", name, marked=True, dash=dash)
    chart.point_out(2, scene.facts["hankel_ratio"], "the second tone")
    charts = []
    for name, outcome in (("Hankel", scene.first), ("Double Hankel", scene.second)):
        charts.append(recovery.samples_chart(scene.experiment, outcome.signal))
        charts[-1].title = f"{name}, real part"
    return [*charts, chart]


def noise(scene: Scene) -> list[Chart]:
    experiment, outcome = scene.experiment, scene.second
    spectra = {
        "truth": ("true", views.singular_values(experiment.source.truth, scenes.HANKEL)),
        "kept": ("with noise, none missing", scene.facts["noisy_values"]),
        "recovered": ("recovered", views.singular_values(outcome.signal, scenes.HANKEL)),
    }
    singular = recovery.singular_chart(spectra, floor=1e-6)
    singular.point_out(12, scene.facts["noisy_values"][11], "the floor of noise")
    return [recovery.samples_chart(experiment, outcome.signal), singular]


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
    chart.point_out(scene.facts["angles"][0], 1, "a source", left=True)
    return [sensors, chart]
