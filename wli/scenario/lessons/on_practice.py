"""Close tones, noise, antennas, and weights of one's own."""

import math
from functools import cache

import numpy as np

from wli.base.arrays import Floats
from wli.lines import Lines
from wli.scenario import views
from wli.scenario.experiment import experiment_of
from wli.scenario.lessons.scene import HANKEL, Scene, of_tones
from wli.scenario.model import Axis, Component, Data, Method, Sampling, Scan, Scenario, Signal, changed
from wli.scenario.scans import axes, bundled, plans
from wli.signals import STANDARD_SIZE

FIRST_FREQUENCY = 0.1
SNRS_DB = np.arange(0.0, 61.0, 5.0)
FIRST_ANGLE, SAME_ANGLE = 10.0, 0.1
OWN_DESIGN = Scenario(
    Data(Signal(count=7), Sampling("thinning", 30), seed=2),
    second=Method("formula"),
    scan=Scan(Axis("p", 0.0, 8.0, 9), draws="many", trials=30),
)
SCAN, TEST = "Scan p", "Test on new draws"


def close_tones(separation: float) -> Scene:
    """Two tones `separation` FFT bins apart, a quarter turn out of phase in the middle of the record."""
    gap, many = separation / STANDARD_SIZE, bundled.CLOSE_TONES
    phase = math.remainder(90 - 360 * gap * (STANDARD_SIZE - 1) / 2, 360)
    pair = Component(FIRST_FREQUENCY), Component(FIRST_FREQUENCY + gap, 1.0, phase)
    scene = Scene(changed(many, {"data": of_tones(pair, many.data.sampling).scenario.data}))
    truth = scene.experiment.source.truth
    hankel, double = (views.singular_values(truth, own.lifting) for own in (scene.first, scene.second))
    frequencies, heights = views.fourier_amplitudes(truth)
    plan = plans.scan_plan(many)
    placed = plan.by_place(bundled.results())
    return scene.showing(
        separation=separation,
        bins=(frequencies - FIRST_FREQUENCY) * STANDARD_SIZE,
        heights=heights,
        spectra=(hankel / hankel[0], double / double[0]),
        hankel_ratio=hankel[1] / hankel[0],
        double_ratio=double[1] / double[0],
        plan=plan,
        placed=placed,
        rates=[[placed.tally(slot, values).rate for values in plan.levels] for slot in ("first", "second")],
    )


def _noisy(snr_db: float) -> Scene:
    return Scene(Scenario(Data(Signal(count=3, noisy=True, snr_db=snr_db), seed=1)))


@cache
def _errors_by_snr() -> Floats:
    return np.transpose([(scene.first.error, scene.second.error) for scene in map(_noisy, SNRS_DB.tolist())])


def noise(snr_db: float) -> Scene:
    scene, so_far = _noisy(snr_db), snr_db >= SNRS_DB
    whole = experiment_of(changed(scene.scenario.data, {"sampling.kept": STANDARD_SIZE})).samples
    return scene.showing(
        noisy_values=views.singular_values(whole, HANKEL),
        error=scene.second.error,
        uniform_error=scene.first.error,
        snrs_db=SNRS_DB[so_far],
        errors=_errors_by_snr()[:, so_far],
        noise_shares=10 ** (-SNRS_DB[so_far] / 20),
    )


def arrival_angles(frequencies: Floats) -> Floats:
    """Degrees from broadside, for sensors half a wavelength apart."""
    return np.degrees(np.arcsin(np.clip(2 * frequencies, -1, 1)))


def _strong_angles(lines: Lines | None) -> Floats:
    if lines is None or not len(lines):
        return np.empty(0)
    return np.sort(arrival_angles(lines.frequency[lines.amplitude > 0.05 * lines.amplitude.max()]))


def antenna(separation: float) -> Scene:
    """A nested array, and two sources `separation` degrees apart."""
    angles = np.array([FIRST_ANGLE, FIRST_ANGLE + separation])
    sines = np.sin(np.radians(angles))
    scene = of_tones((Component(float(sine / 2), 1.0, -40.0 * n) for n, sine in enumerate(sines)), Sampling("nested"))
    found = _strong_angles(scene.second.lines)
    return scene.showing(
        angles=angles,
        found=found,
        is_found=found.shape == angles.shape and np.allclose(found, angles, atol=SAME_ANGLE),
        sensors=int(scene.experiment.observed.sum()),
        spacing=scene.scenario.data.sampling.inner + 1,
        beam=math.degrees(2 / STANDARD_SIZE / math.cos(math.radians(FIRST_ANGLE))),
    )


def design(p: float, formula: str = OWN_DESIGN.second.formula) -> Scene:
    scenario = changed(OWN_DESIGN, {"second.p": p, "second.formula": formula})
    scene = Scene(scenario)
    scene = scene.showing(p=p, error=scene.second.error if scene.second.converged else math.nan)
    scan = {SCAN: plans.scan_plan(scenario)} if axes.uses(scenario.second, "p") else {}
    return scene._replace(plans=scan | {TEST: plans.fresh_plan(scenario)})
