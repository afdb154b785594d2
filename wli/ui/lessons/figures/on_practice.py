"""Close tones, noise, antennas, and weights of one's own."""

import numpy as np

from wli.arrivals import angles_of
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.figures import curves, matrices, recovery
from wli.figures.chart import Chart
from wli.figures.methods import Style, styles_by_slot
from wli.scenario.lessons import on_practice as scenes
from wli.scenario.lessons.scene import HANKEL, Scene
from wli.scenario.scans import plans
from wli.trials import views
from wli.ui.lessons.figures import pieces


def _styles(scene: Scene) -> dict[str, Style]:
    """A style for each method. Two methods of one design would otherwise share its colour."""
    first, second = styles_by_slot(scene.scenario.methods, ()).values()
    return {"first": first, "second": second._replace(meaning="formula")}


def _rates(scene: Scene, axis: str, plan: Plan | None, placed: Results, present: float) -> Chart:
    """The success rates, at the points that both methods have reached so far."""
    low, high, _ = plans.spelled_out(scene.scenario.scan.across, scene.scenario)
    margin, title = (high - low) / 25, f"{scene.scenario.scan.trials} draws at each point, with 95% intervals"
    chart = Chart(title, axis, "Recovered", x_range=(low - margin, high + margin))
    styles = _styles(scene)
    reached = [
        point for point in sorted(plan.levels if plan else ()) if all(placed.by_number(slot, point) for slot in styles)
    ]
    curves.with_rates(chart, placed, styles, {point: point[0] for point in reached} or {(present,): present})
    chart.mark_across(present, "the slider")
    return chart


def close_tones(scene: Scene) -> list[Chart]:
    facts = scene.facts
    spectrum = Chart(
        "The FFT of all 59 samples", "Frequency (bins)", "Amplitude", x_range=(-2.5, 4.5), y_range=(0, 1.6)
    )
    spectrum.line(facts["bins"], facts["heights"], "fourier", "FFT", dash="solid")
    spectrum.markers([0, facts["separation"]], [1, 1], "truth", "true", size=12)
    singular = Chart("Leading singular values", "Index i", "σᵢ / σ₁", x_range=(0.7, 4.3), y_range=(-0.05, 1.08))
    singular.layout["xaxis"]["dtick"] = 1
    for values, style in zip(facts["spectra"], _styles(scene).values(), strict=True):
        curves.method_line(singular, style, [1, 2, 3, 4], values[:4])
    return [spectrum, singular, _rates(scene, "Separation (bins)", facts["plan"], facts["placed"], facts["separation"])]


def noise(scene: Scene) -> list[Chart]:
    facts, outcome = scene.facts, scene.second
    spectra = {
        "truth": ("true", views.singular_values(scene.experiment.truth, HANKEL)),
        "fourier": ("noisy, with none missing", facts["noisy_values"]),
        "recovered": ("recovered", views.singular_values(outcome.signal, HANKEL)),
    }
    errors = Chart("Error", "SNR (dB)", "", log_y=True, x_range=(-3, 63), y_range=(1e-4, 1.5))
    errors.layout["yaxis"] |= {"tickvals": [1e-3, 1e-2, 0.1, 1], "ticktext": ["0.1%", "1%", "10%", "100%"]}
    errors.line(scenes.SNRS_DB, facts["errors"][0], "recovered", "recovered", marked=True)
    errors.line(scenes.SNRS_DB, facts["errors"][1], "bound", "Cramér-Rao bound")
    errors.mark_across(facts["snr_db"], "the slider")
    tones = recovery.spectrum_chart(scene.experiment, outcome.lines, "The tones").without("zero-filled FFT")
    return [pieces.with_room_for_stems(tones), pieces.singular(spectra, 1e-6), errors]


def antenna(scene: Scene) -> list[Chart]:
    experiment, lines = scene.experiment, scene.second.lines
    sensors = pieces.record(scene, scene.second.signal)
    sensors.title = "The wave along the array, real part"
    sensors.layout["xaxis"]["title"]["text"] = "Position (half wavelengths)"
    chart = Chart("Directions", "Angle from straight ahead (degrees)", "Amplitude", x_range=(0, 30), y_range=(0, 2.1))
    for record, meaning, name in (
        (experiment.samples, "fourier", "sparse"),
        (experiment.truth, "plain", "full"),
    ):
        frequencies, beam = views.fourier_amplitudes(record)
        chart.line(angles_of(frequencies, 0.5), beam, meaning, f"beamformer, {name} array")
    chart.markers(scene.facts["angles"], np.ones(2), "truth", "true", size=12)
    if lines is not None:
        chart.stems(lines.angles(), lines.amplitude, "recovered", "recovered")
    return [sensors, chart]


def design(scene: Scene) -> list[Chart]:
    outcome = scene.second
    assert outcome.weights is not None
    share = outcome.lifting.shares(scene.experiment.observed)[0]
    diagonal = matrices.diagonal_chart("left", outcome.weights.left / outcome.weights.left.max(), share)
    diagonal.title = "The weight of each row"
    placed = scene.trials.get(scenes.SCAN, Results())
    return [
        diagonal,
        pieces.record(scene, outcome.signal if outcome.converged else None),
        _rates(scene, "p", scene.plans.get(scenes.SCAN), placed, scene.facts["p"]),
    ]
