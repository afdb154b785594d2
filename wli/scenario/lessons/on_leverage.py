"""What leverage scores are, and how far they explain recovery."""

from functools import cache

import numpy as np

from wli.base.arrays import Floats
from wli.base.parameters import changed
from wli.leverage import leverage as leverage_of
from wli.leverage import subspaces
from wli.scenario.lessons.scene import HANKEL, Scene, of_tones
from wli.scenario.model import Scenario
from wli.scenario.presets import PRESETS
from wli.scenario.scans import plans
from wli.signals import STANDARD_SIZE
from wli.trials import views
from wli.trials.method import Method
from wli.trials.trial import Component, Sampling, Signal, Trial

MASKS = ("low-leverage", "uniform", "leverage")
REPEAT = f"Run {plans.REPEATS} times"
STRENGTHS = np.arange(21) / 10


def leverage(damping: float, sample: int) -> Scene:
    tones = Component(-0.07, 1.0, 0.0, damping), Component(0.16, 1.0, 90.0, damping)
    scene = of_tones(tones, Sampling(kept=STANDARD_SIZE))
    scored = leverage_of(scene.experiment.truth, HANKEL)
    crossed = np.nonzero(HANKEL.index == sample)
    return scene.showing(
        scored=scored,
        sample=sample,
        score=scored.scores[sample],
        lowest=scored.scores.min(),
        highest=scored.scores.max(),
        vectors=subspaces(scene.experiment.truth, HANKEL),
        crossed=[(places.min(), places.max()) for places in crossed],
    )


def sampling(choice: int, damping: float) -> Scene:
    """Keep 20 samples by the mask with that number in `MASKS`."""
    trial = Trial(Signal(count=4, damping=damping), Sampling(MASKS[choice], 20), seed=0)
    scene = Scene(Scenario(trial), plans={REPEAT: plans.masks_plan(trial, Method(), MASKS)})
    scored = leverage_of(scene.experiment.truth, HANKEL)
    held = scored.scores[scene.experiment.observed].sum() / scored.scores.sum()
    return scene.showing(scored=scored, held=held, error=scene.first.error)


def _with_mask_weights(strength: float) -> Scene:
    return Scene(changed(PRESETS["Diagonal weights"].scenario, {"second.strength": strength}))


@cache
def _sums_and_errors() -> Floats:
    scenes = map(_with_mask_weights, STRENGTHS.tolist())
    return np.transpose(
        [(views.missing_scores(scene.experiment, scene.second), scene.second.error) for scene in scenes]
    )


def weights(strength: float) -> Scene:
    scene, so_far = _with_mask_weights(strength), strength >= STRENGTHS
    sums, errors = _sums_and_errors()
    return scene.showing(
        scored=views.scores_of(views.subject_of(scene.experiment, scene.second), scene.second),
        weighted_sum=views.missing_scores(scene.experiment, scene.second),
        error=scene.second.error,
        strengths=STRENGTHS[so_far],
        sums=sums[so_far],
        errors=errors[so_far],
        sum_at_one=np.interp(1, STRENGTHS, sums),
        span_of_sums=(sums.min(), sums.max()),
        most_error=errors.max(),
    )
