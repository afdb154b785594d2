"""Close tones, noise, antennas, and weights of one's own."""

import math
from functools import cache

import numpy as np

from wli.base.arrays import Floats
from wli.base.parameters import changed
from wli.lines import Lines
from wli.scenario.lessons.scene import HANKEL, Scene, of_tones
from wli.scenario.model import Axis, Scan, Scenario
from wli.scenario.presets import TWO_SOURCES, sources_at
from wli.scenario.scans import bundled, plans
from wli.signals import STANDARD_SIZE
from wli.trials import views
from wli.trials.experiment import experiment_of
from wli.trials.grading import error_bound
from wli.trials.method import Method
from wli.trials.trial import Component, Sampling, Signal, Trial

FIRST_FREQUENCY = 0.1
SNRS_DB = np.arange(0.0, 61.0, 10.0)
FIRST_ANGLE, SAME_ANGLE = 10.0, 0.1
OWN_DESIGN = Scenario(
    Trial(Signal(count=7), Sampling("thinning", 30), seed=2),
    second=Method("formula"),
    scan=Scan(Axis("p", 0.0, 8.0, 9), draws="many", trials=30),
)
SCAN, TEST = "Scan p", "Test on new draws"


def close_tones(separation: float) -> Scene:
    """Two tones `separation` FFT bins apart, a quarter turn out of phase in the middle of the record."""
    gap, many = separation / STANDARD_SIZE, bundled.CLOSE_TONES
    phase = math.remainder(90 - 360 * gap * (STANDARD_SIZE - 1) / 2, 360)
    pair = Component(FIRST_FREQUENCY), Component(FIRST_FREQUENCY + gap, 1.0, phase)
    scene = Scene(changed(many, {"trial": of_tones(pair, many.trial.sampling).scenario.trial}))
    truth = scene.experiment.truth
    hankel, double = (views.singular_values(truth, outcome.lifting) for outcome in (scene.first, scene.second))
    frequencies, heights = views.fourier_amplitudes(truth)
    plan = plans.scan_plan(many)
    placed = plan.by_place(bundled.results(plan))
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


def _noisy(snr_db: float, allowance: float = 100.0, refit: bool = False) -> Scene:
    signal = Signal(count=3, noisy=True, snr_db=snr_db, allowance=allowance)
    return Scene(Scenario(Trial(signal, seed=1), second=Method(refit=refit)))


@cache
def _errors_by_snr(allowance: float, refit: bool) -> Floats:
    """A row for the second method, and one for the bound."""
    scenes = (_noisy(snr_db, allowance, refit) for snr_db in SNRS_DB.tolist())
    return np.transpose([(scene.second.error, error_bound(scene.experiment)) for scene in scenes])


def noise(snr_db: float, allowance: float, refit: int) -> Scene:
    scene = _noisy(snr_db, allowance, bool(refit))
    truth, whole = scene.experiment.truth, changed(scene.scenario.trial, {"sampling.kept": STANDARD_SIZE})
    return scene.showing(
        noisy_values=views.singular_values(experiment_of(whole).samples, HANKEL),
        error=scene.second.error,
        bound=error_bound(scene.experiment),
        height=np.vdot(truth, scene.second.signal).real / np.vdot(truth, truth).real,
        errors=_errors_by_snr(allowance, bool(refit)),
        snr_db=snr_db,
    )


def _strong_angles(lines: Lines | None) -> Floats:
    if lines is None or not len(lines):
        return np.empty(0)
    return np.sort(lines.angles()[lines.amplitude > 0.05 * lines.amplitude.max()])


def antenna(separation: float) -> Scene:
    """A nested array, and two sources `separation` degrees apart."""
    angles = np.array([FIRST_ANGLE, FIRST_ANGLE + separation])
    scene = Scene(changed(TWO_SOURCES, {"trial.signal.components": sources_at(*angles)}))
    found = _strong_angles(scene.second.lines)
    return scene.showing(
        angles=angles,
        found=found,
        is_found=found.shape == angles.shape and np.allclose(found, angles, atol=SAME_ANGLE),
        sensors=int(scene.experiment.observed.sum()),
        spacing=scene.scenario.trial.sampling["inner"] + 1,
        beam=math.degrees(2 / STANDARD_SIZE / math.cos(math.radians(FIRST_ANGLE))),
    )


def design(p: float, formula: str = OWN_DESIGN.second["formula"]) -> Scene:
    scenario = changed(OWN_DESIGN, {"second.p": p, "second.formula": formula})
    scene = Scene(scenario)
    error = scene.second.error if scene.second.converged else math.nan
    scene = scene.showing(p=p, error=error, formula=formula, has_p="p" in scenario.second.in_use)
    scan = {SCAN: plans.scan_plan(scenario)} if "p" in scenario.second.in_use else {}
    return scene._replace(plans=scan | {TEST: plans.repeat_plan(scenario, plans.FRESH_SEEDS, ())})
