"""Mask weights lower the holes' scores, which does not decide a close case."""

from functools import cache

import numpy as np

from wli.base.arrays import Floats
from wli.base.parameters import Parameter, changed
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import Scene, taught, verdict
from wli.scenario.effects import error_words
from wli.scenario.presets import PRESETS
from wli.trials import views

STRENGTHS = np.arange(21) / 10


def _with_mask_weights(strength: float) -> Scene:
    return Scene(changed(PRESETS["Diagonal weights"].scenario, {"second.strength": strength}))


@cache
def _sums_and_errors() -> Floats:
    scenes = map(_with_mask_weights, STRENGTHS.tolist())
    return np.transpose(
        [(views.missing_scores(scene.experiment, scene.second), scene.second.error) for scene in scenes]
    )


@taught(
    title="What weights do",
    paragraphs=(
        "Often the mask is not ours to choose. wli follows a paper by Bokaei and others, whose idea is to multiply "
        "each row and column of the matrix by a *weight* before taking the nuclear norm. The rank stays as it "
        "was. With *mask weights*, a row counts for more if more of it was kept.",
        "A sample's *weighted score* is its leverage score in the weighted matrix. It rises where the weights "
        "are high, and falls where they are low. Here most holes are early, so their scores fall, though the "
        "few late ones rise.",
        "The paper proves that recovery is very likely if each sample's chance of being kept is a large enough "
        "multiple of its weighted score. So it aims for a low sum of scores over the holes. For a record this "
        "short the proof would need every sample, so here it is only a guide.",
    ),
    equation=(
        r"\min_g\ \lVert W_L\, \mathcal{L}(g)\, W_R^H \rVert_* \quad\allowbreak "
        r"{\text{with}\quad g_\Omega = y_\Omega}"
    ),
    symbols=(
        r"The diagonal matrices $W_L$ and $W_R$ weight rows and columns. In full, the weighted score is $\mu_n$ with "
        r"orthonormal bases of $W_L^H W_L U$ and $W_R^H W_R V$ in place of $U$ and $V$."
    ),
    controls=(Parameter(0.0, "Strength", "The power to which the weights are raised.", (0.0, 2.0), step=0.1),),
    played=0,
    rows=("0 1", "2 3"),
    reading=lambda f: (
        f"The holes' weighted scores sum to **{f['weighted_sum']:.1f}**, and the record is {verdict(f['error'])}."
    ),
    question=(
        "At strength 0 all weights are equal. By 1 the holes' sum of scores has fallen, and the record is recovered. "
        "At 1.5 the sum is just as low. Is the record recovered there too?"
    ),
    choices=("Yes: a low sum brings recovery", "No: the sum does not decide"),
    right=1,
    probe=(1.5,),
    answer=lambda start, probe: (
        f"The sum is {probe['weighted_sum']:.1f}, against {probe['sum_at_one']:.1f} at strength 1, yet the error "
        f"is {error_words(probe['error'])}. Scores explain large effects, such as which samples to keep. They "
        "do not see the tones' sizes and phases, so they cannot decide a close case. The next lessons turn to "
        "what can: the *price* that weights set, and the *certificate*."
    ),
)
def lesson(strength: float) -> Scene:
    scene, so_far, (sums, errors) = _with_mask_weights(strength), strength >= STRENGTHS, _sums_and_errors()
    along = (-0.08, 2.08)
    of_sums = Chart(
        "The holes' sum of scores", "Strength", "Σ μ", x_range=along, y_range=(sums.min() - 1, sums.max() + 1)
    )
    of_sums.line(STRENGTHS[so_far], sums[so_far], "weighted", marked=True)
    of_errors = Chart("Error", "Strength", "", x_range=along, y_range=(-0.01, 1.08 * errors.max()))
    of_errors.line(STRENGTHS[so_far], errors[so_far], "recovered", marked=True)
    of_errors.layout["yaxis"]["tickformat"] = ".0%"
    return scene.showing(
        charts.row_weights(scene),
        charts.scores(scene, *views.scores_of(views.subject_of(scene.experiment, scene.second), scene.second)),
        of_sums,
        of_errors,
        weighted_sum=views.missing_scores(scene.experiment, scene.second),
        error=scene.second.error,
        errors=errors,
        sum_at_one=np.interp(1, STRENGTHS, sums),
    )
