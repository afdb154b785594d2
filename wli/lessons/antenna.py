"""A nested array, and two sources that its beam cannot tell apart."""

import math
from typing import Any

import numpy as np

from wli.arrivals import angles_of
from wli.base.parameters import Parameter, changed
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import Facts, Scene, taught
from wli.lines.periodogram import fourier_amplitudes
from wli.scenario.presets import TWO_SOURCES, sources_at
from wli.signals import STANDARD_SIZE

FIRST_ANGLE, SAME_ANGLE = 10.0, 0.1


def _degrees(angles: Any) -> str:
    return " and ".join(f"{angle:.2f}°" for angle in angles) or "nothing"


def _sources(facts: Facts) -> str:
    if not facts["is_found"]:
        return (
            f"The sources are **missed**. Past the first few, the sensors stand {facts['spacing']} positions apart, "
            "and at this angle the two waves look alike at all of those."
        )
    return f"From {facts['sensors']} sensors on 59 positions, the sources are found at **{_degrees(facts['found'])}**."


@taught(
    title="A sparse antenna array",
    paragraphs=(
        "A wave from far away reaches each sensor in a row a little later than the one before. Read along the "
        "row, the sensors see a tone, and its frequency gives the direction.",
        "Sensors are costly, so a sparse array leaves most positions empty. Each is a missing sample, and "
        "completion with adaptive weights builds the full array from the sparse one.",
        "The usual tool, the *beamformer*, is the FFT along the row. Its peaks have a width, the *beam*, that "
        "the array's length sets.",
    ),
    equation=r"y_n = \sum_k b_k\, e^{\,i \pi n \sin\theta_k}",
    symbols=(
        "$y_n$ is the reading at position $n$, in half wavelengths. Source $k$ has the complex amplitude $b_k$, "
        r"and arrives at the angle $\theta_k$ from straight ahead."
    ),
    controls=(
        Parameter(12.0, "Angle between the sources (degrees)", "The first source is at 10°.", (0.5, 15.0), step=0.5),
    ),
    rows=("0", "1"),
    answering=1,
    reading=_sources,
    question=(
        "Move the sources to 1° apart, inside the beam of even the full array. How many does completion find, "
        "without noise?"
    ),
    choices=("One, between them", "Both", "Many false ones"),
    right=1,
    probe=(1.0,),
    answer=lambda start, probe: (
        f"It finds {_degrees(probe['found'])}, though the full array's beam is {probe['beam']:.1f}° wide. "
        "The limit is noise, not the beam. **Open in the workbench** gives this array, with every control."
    ),
)
def lesson(separation: float) -> Scene:
    angles = np.array([FIRST_ANGLE, FIRST_ANGLE + separation])
    scene = Scene(changed(TWO_SOURCES, {"trial.signal.components": sources_at(*angles)}))
    experiment, lines = scene.experiment, scene.second.lines
    directions, sizes = (lines.angles(), lines.amplitude) if lines else np.empty((2, 0))
    found = np.sort(directions[sizes > 0.05 * sizes.max(initial=0)])

    sensors = charts.record(scene, scene.second.signal).titled("The wave along the array, real part")
    sensors.layout["xaxis"]["title"]["text"] = "Position (half wavelengths)"
    chart = Chart("Directions", "Angle from straight ahead (degrees)", "Amplitude", x_range=(0, 30), y_range=(0, 2.1))
    for record, meaning, name in ((experiment.samples, "fourier", "sparse"), (experiment.truth, "plain", "full")):
        frequencies, beam = fourier_amplitudes(record)
        chart.line(angles_of(frequencies, 0.5), beam, meaning, f"beamformer, {name} array")
    chart.markers(angles, np.ones(2), "truth", "true", size=12)
    chart.stems(directions, sizes, "recovered", "recovered")
    return scene.showing(
        sensors,
        chart,
        angles=angles,
        found=found,
        is_found=found.shape == angles.shape and np.allclose(found, angles, atol=SAME_ANGLE),
        sensors=int(experiment.observed.sum()),
        spacing=scene.scenario.trial.sampling["inner"] + 1,
        beam=math.degrees(2 / STANDARD_SIZE / math.cos(math.radians(FIRST_ANGLE))),
    )
