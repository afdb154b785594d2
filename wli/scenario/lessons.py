"""One function for each lesson, from its controls to what it shows."""

import math
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Floats
from wli.leverage import leverage as leverage_of
from wli.lifting import Lifting
from wli.lines import Lines
from wli.sampling import zero_filled
from wli.scenario import prices, studies, views
from wli.scenario.experiment import Experiment, experiment_of
from wli.scenario.landscape import landscape_of, merit_of
from wli.scenario.model import Band, Component, Data, Method, Sampling, Scenario, Signal, changed
from wli.scenario.outcome import Outcome, outcome_of
from wli.scenario.presets import DEFAULT, PRESETS
from wli.signals import STANDARD_SIZE
from wli.solvers.svd import numerical_rank

HANKEL = Lifting("hankel", STANDARD_SIZE)
WEAK_AMPLITUDE = 0.35
PATH = np.linspace(0, 2, 41)
FIRST_ANGLE = 10.0
BAND_REACH = 0.02


class Scene(NamedTuple):
    scenario: Scenario
    facts: dict[str, Any]

    @property
    def experiment(self) -> Experiment:
        return experiment_of(self.scenario.data)

    @property
    def first(self) -> Outcome:
        return outcome_of(self.scenario.data, self.scenario.first)

    @property
    def second(self) -> Outcome:
        return outcome_of(self.scenario.data, self.scenario.second)


def _tones(components: list[Component], sampling: Sampling, seed: int = 0, **signal: Any) -> Scene:
    return Scene(Scenario(Data(Signal("table", components=tuple(components), **signal), sampling, seed)), {})


def fourier(kept: int) -> Scene:
    tones = [Component(-0.2, 1.0), Component(0.1, 1.2, 60.0), Component(0.33, WEAK_AMPLITUDE, 150.0)]
    scene = _tones(tones, Sampling(kept=kept))
    frequencies, heights = views.fourier_amplitudes(scene.experiment.samples)
    distance = np.abs(np.subtract.outer(frequencies, [tone.frequency for tone in tones])).min(axis=1)
    false = int(np.argmax(np.where(distance > 2 / STANDARD_SIZE, heights, 0)))
    facts = {"false_peak": heights[false], "false_at": frequencies[false]}
    return scene._replace(facts=facts | {"weak": WEAK_AMPLITUDE, "weak_at": tones[-1].frequency})


def low_rank(count: int, damping: float) -> Scene:
    scene = Scene(Scenario(Data(Signal(count=count, damping=damping), Sampling(kept=STANDARD_SIZE), seed=1)), {})
    values = views.singular_values(scene.experiment.source.truth, HANKEL)
    return scene._replace(facts={"values": values, "rank": numerical_rank(values), "count": count})


def nuclear_norm(share: float, count: int) -> Scene:
    """Fill the holes with `share` times their true values."""
    scene = Scene(Scenario(Data(Signal(count=count), seed=1)), {})
    truth, empty = scene.experiment.source.truth, zero_filled(scene.experiment.samples)

    def values_at(place: float) -> Floats:
        return views.singular_values(empty + place * (truth - empty), HANKEL)

    norms, values = np.array([values_at(place).sum() for place in PATH]), values_at(share)
    facts = {
        "share": share,
        "norms": norms,
        "values": values,
        "norm": values.sum(),
        "rank": numerical_rank(values),
    }
    return scene._replace(facts=facts | {"lowest_at": PATH[np.argmin(norms)], "solver_error": scene.first.error})


def leverage(damping: float) -> Scene:
    scene = _tones([Component(-0.12, 1.0, 0.0, damping), Component(0.21, 1.0, 90.0, damping)], Sampling())
    scored = leverage_of(scene.experiment.source.truth, HANKEL)
    ends = {"first": scored.scores[0], "last": scored.scores[-1], "highest_at": int(np.argmax(scored.scores))}
    return scene._replace(facts={"scored": scored, **ends})


def weights(strength: float) -> Scene:
    scene = Scene(changed(PRESETS["Diagonal weights"].scenario, {"second.strength": strength}), {})
    plain, weighted = views.scores_of(views.subject_of(scene.experiment, scene.second), scene.second)
    missing = ~scene.experiment.observed
    sums = {"plain_sum": plain.scores[missing].sum(), "weighted_sum": weighted.scores[missing].sum()}
    errors = {"error": scene.second.error, "uniform_error": scene.first.error}
    return scene._replace(facts={"scored": (plain, weighted), **sums, **errors})


def uneven(strength: float) -> Scene:
    scene = Scene(changed(PRESETS["An uneven mask"].scenario, {"second.strength": strength}), {})
    assert scene.second.weights is not None
    last_price = prices.of_samples(HANKEL, scene.second.weights)[-1]
    return scene._replace(facts={"error": scene.second.error, "last_price": last_price})


def price(shift: float) -> Scene:
    """Bands that lie `shift` above the tones."""
    known = PRESETS["Prior knowledge: bands"].scenario
    true = [tone.frequency for tone in known.data.signal.components]
    bands = tuple(Band(round(f + shift - BAND_REACH, 4), round(f + shift + BAND_REACH, 4)) for f in true)
    scene = Scene(changed(known, {"second.bands": bands}), {})
    curve = prices.of_tones(scene.experiment, scene.second)
    errors = {"error": scene.second.error, "uniform_error": scene.first.error}
    return scene._replace(facts={"dearest": np.interp(true, *curve).max(), **errors})


def landscape(strength: float) -> Scene:
    scene = Scene(changed(DEFAULT, {"second.strength": strength}), {})
    plane, found = (
        landscape_of(scene.experiment, scene.first, scene.second),
        merit_of(DEFAULT.data, scene.scenario.second),
    )
    assert found is not None
    facts = {"landscape": plane, "depth": 1 - plane.objective.min(), "norm": found.upper, "error": scene.second.error}
    return scene._replace(facts=facts)


def adaptive(rounds: int) -> Scene:
    steps = studies.by_round(DEFAULT.data, DEFAULT.second)
    step = steps[min(rounds, len(steps) - 1)]
    values = views.singular_values(step.outcome.signal, HANKEL)
    facts = {
        "outcome": step.outcome,
        "number": step.number,
        "values": values,
        "smoothing": step.smoothing,
        "error": step.outcome.error,
        "count": DEFAULT.data.signal.count,
    }
    return Scene(DEFAULT, facts | {"above_smoothing": int(np.sum(values > step.smoothing))})


def close_tones(separation: float) -> Scene:
    """Two tones `separation` FFT bins apart, a quarter turn out of phase in the middle of the record."""
    gap = separation / STANDARD_SIZE
    phase = math.remainder(90 - 360 * gap * (STANDARD_SIZE - 1) / 2, 360)
    scene = _tones([Component(0.1), Component(0.1 + gap, 1.0, phase)], Sampling(kept=10), seed=3)
    scenario = changed(scene.scenario, {"second": Method("uniform", lifting="double-hankel")})
    scene = Scene(scenario, {})
    hankel, double = (
        views.singular_values(scene.experiment.source.truth, o.lifting) for o in (scene.first, scene.second)
    )
    ratios = {"hankel_ratio": hankel[1] / hankel[0], "double_ratio": double[1] / double[0]}
    errors = {"hankel_error": scene.first.error, "double_error": scene.second.error}
    return scene._replace(facts={"spectra": (hankel, double), **ratios, **errors})


def noise(snr_db: float) -> Scene:
    scene = Scene(Scenario(Data(Signal(count=3, noisy=True, snr_db=snr_db), seed=1)), {})
    whole = experiment_of(changed(scene.scenario.data, {"sampling.kept": STANDARD_SIZE})).samples
    errors = {"error": scene.second.error, "uniform_error": scene.first.error}
    return scene._replace(facts={"noisy_values": views.singular_values(whole, HANKEL), **errors})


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
    scene = _tones([Component(float(sine / 2), 1.0, -40.0 * n) for n, sine in enumerate(sines)], Sampling("nested"))
    facts = {
        "angles": angles,
        "found": _strong_angles(scene.second.lines),
        "sensors": int(scene.experiment.observed.sum()),
    }
    beam = math.degrees(2 / STANDARD_SIZE / math.cos(math.radians(FIRST_ANGLE)))
    return scene._replace(facts=facts | {"beam": beam})
