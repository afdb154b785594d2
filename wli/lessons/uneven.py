"""On a mask that thins out, mask weights lower the holes' scores and bring the record back."""

from functools import cache

import numpy as np

from wli.base.arrays import Floats
from wli.base.parameters import Parameter, changed
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import MASK_SWITCH, Scene, taught, verdict
from wli.scenario.effects import error_words
from wli.scenario.presets import OPENING, PRESETS
from wli.trials import views

STRENGTHS = np.arange(21) / 10
RECORDS = changed(OPENING, {"trial.seed": 6}), PRESETS["Diagonal weights"].scenario
"""One for each choice of the mask. Uniform weights miss both, and mask weights recover both."""


def _with_mask_weights(strength: float, mask: int) -> Scene:
    return Scene(changed(RECORDS[mask], {"second.strength": strength}))


@cache
def _sums_and_errors(mask: int) -> Floats:
    scenes = (_with_mask_weights(strength, mask) for strength in STRENGTHS.tolist())
    return np.transpose(
        [(views.missing_scores(scene.experiment, scene.second), scene.second.error) for scene in scenes]
    )


@taught(
    title="What weights do",
    paragraphs=(
        "Often the mask is not ours to choose. A scan is cut short, or a battery fades, and the record thins out "
        "towards its end. The last rows and columns of its matrix are then mostly holes.",
        "wli follows a paper by Bokaei and others, whose idea is to multiply each row and column by a *weight* before "
        "taking the nuclear norm. A sample's *weighted score* is its leverage score in that matrix. The paper proves "
        "that recovery is very likely if each sample's chance of being kept is high enough for its weighted score. So "
        "it aims for a low sum of scores over the holes.",
        "The slider goes from *uniform weights*, which the paper calls EMaC, to *mask weights*, which follow how much "
        "of each row was kept. They stand in for its WLi-EMaC, for which it gives no recipe.",
    ),
    equation=(
        r"\min_g\ \lVert W_L\, \mathcal{L}(g)\, W_R^H \rVert_* \quad\allowbreak "
        r"{\text{with}\quad g_\Omega = y_\Omega}"
    ),
    symbols=(
        r"The diagonal matrices $W_L$ and $W_R$ weight rows and columns, which leaves the rank as it was. The weighted "
        r"score is $\mu_n$ with orthonormal bases of $W_L^H W_L U$ and $W_R^H W_R V$ in place of $U$ and $V$."
    ),
    controls=(
        Parameter(0.0, "Strength", "The power to which the weights are raised.", (0.0, 2.0), step=0.1),
        MASK_SWITCH,
    ),
    played=0,
    rows=("0 1", "2 3"),
    reading=lambda f: (
        f"The holes' weighted scores sum to **{f['weighted_sum']:.1f}**, and the record is {verdict(f['error'])}."
    ),
    question="Most holes are at the end. To fill them, should the weights there be raised or lowered?",
    choices=("Raised: that is where help is needed", "Lowered: let the well observed part decide"),
    right=1,
    probe=(1.0, 0),
    answer=lambda start, probe: (
        f"Low weights there bring the holes' sum of scores from {start['weighted_sum']:.0f} to "
        f"{probe['weighted_sum']:.0f}, and the error from {error_words(start['error'])} to "
        f"{error_words(probe['error'])}. On the uniform mask the sum soon stops falling, and stronger weights lose "
        "the record again. So it does not decide every draw. The closing lesson shows when it counts."
    ),
)
def lesson(strength: float, mask: int) -> Scene:
    scene, so_far, (sums, errors) = _with_mask_weights(strength, mask), strength >= STRENGTHS, _sums_and_errors(mask)
    along = (-0.08, 2.08)
    # One range for both masks, so that the two falls can be compared.
    of_sums = Chart("The holes' sum of scores", "Strength", "Σ μ", x_range=along, y_range=(20, 62))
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
        weights=scene.second.weights.left,
    )
