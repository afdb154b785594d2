"""Why weights work: prices, and the landscape."""

import numpy as np

from wli.base.arrays import Array
from wli.base.parameters import changed
from wli.scenario import prices, studies
from wli.scenario.landscape import landscape_of
from wli.scenario.lessons.scene import HANKEL, Scene
from wli.scenario.presets import DEFAULT, PRESETS
from wli.trials import views
from wli.trials.designs import Band
from wli.trials.measures import merit_of

BAND_REACH = 0.02
WELL_APART = changed(DEFAULT, {"trial.seed": 847})
"""Nine tones that can be counted on a spectrum, and that uniform weights miss."""
GUITAR = changed(PRESETS["Measured: guitar"].scenario, {"trial.sampling.kept": 28})
CLOSE_LOOK = np.linspace(-0.5, 2, 26)
"""The points along a line through the landscape, on which the truth lies at 0 and the answer at 1."""
CORNER_REACH = 0.02


def uneven(strength: float) -> Scene:
    scene = Scene(changed(PRESETS["An uneven mask"].scenario, {"second.strength": strength}))
    assert scene.second.weights is not None
    return scene.showing(error=scene.second.error, last_price=prices.of_samples(HANKEL, scene.second.weights)[-1])


def price(shift: float) -> Scene:
    """Bands that lie `shift` above the tones."""
    known = PRESETS["Prior knowledge: bands"].scenario
    true = [tone.frequency for tone in known.trial.signal.components]
    bands = tuple(Band(round(f + shift - BAND_REACH, 4), round(f + shift + BAND_REACH, 4)) for f in true)
    scene = Scene(changed(known, {"second.bands": bands}))
    dearest = np.interp(true, *prices.of_tones(scene.experiment, scene.second)).max()
    return scene.showing(dearest=dearest, error=scene.second.error, uniform_error=scene.first.error)


def adaptive(rounds: int) -> Scene:
    steps = studies.by_round(WELL_APART.trial, WELL_APART.second)
    step = steps[min(rounds, len(steps) - 1)]
    values = views.singular_values(step.outcome.signal, HANKEL)
    return Scene(WELL_APART).showing(
        outcome=step.outcome,
        number=step.number,
        is_last=step is steps[-1],
        values=values,
        smoothing=step.smoothing,
        above_smoothing=int(np.sum(values > step.smoothing)),
        error=step.outcome.error,
        count=WELL_APART.trial.signal.count,
    )


def landscape(strength: float) -> Scene:
    scene = Scene(changed(DEFAULT, {"second.strength": strength}))
    truth, ours, found = scene.experiment.truth, scene.second, merit_of(DEFAULT.trial, scene.scenario.second)
    assert found is not None
    # Once the answer is the truth there is no such line, so the map's own axis is used.
    aim, reach = (scene.first, CORNER_REACH) if found.is_optimal else (ours, ours.error)
    step = (aim.signal - truth) * reach / aim.error

    def rise(record: Array) -> float:
        height, of_truth = (views.weighted_singular_values(signal, ours).sum() for signal in (record, truth))
        return float(height / of_truth - 1)

    return scene.showing(
        landscape=landscape_of(scene.experiment, scene.first, ours),
        distances=reach * CLOSE_LOOK,
        rises=np.array([rise(truth + share * step) for share in CLOSE_LOOK]),
        floor=(0.0, 0.0) if found.is_optimal else (ours.error, rise(ours.signal)),
        is_optimal=found.is_optimal,
        norm=found.upper,
        error=ours.error,
    )


def measured(strength: float) -> Scene:
    scene = Scene(changed(GUITAR, {"second.strength": strength}))
    return scene.showing(error=scene.second.error)
