"""Weights that are learnt from the estimate, round by round."""

import numpy as np

from wli.base.parameters import Parameter, changed
from wli.figures import weights as why
from wli.lessons import charts
from wli.lessons.model import HANKEL, Facts, Scene, taught
from wli.scenario import studies
from wli.scenario.effects import error_words
from wli.scenario.presets import DEFAULT
from wli.trials import views

WELL_APART = changed(DEFAULT, {"trial.seed": 847})
"""Nine tones that can be counted on a spectrum, and that uniform weights miss."""


def _round(facts: Facts) -> str:
    count, last = facts["above_smoothing"], ", the last" if facts["is_last"] else ""
    return (
        f"After round {facts['number']}{last}, **{count}** singular values stand above ε, "
        f"and the error is **{error_words(facts['error'])}**."
    )


@taught(
    title="Adaptive weights",
    paragraphs=(
        "With no prior knowledge, the weights can be learnt. Take any estimate, even the one with zeros in the "
        "holes. Make the singular vectors that it already uses cheap, and fill the holes again. Then repeat.",
        r"A singular vector counts as in use if its singular value stands above a level $\varepsilon$. That level "
        "starts high, and is lowered from round to round.",
        "Press play. The price of a tone dips at the frequencies in use, slightly at first and then in sharp "
        "notches. The image keeps one row for each round, with the notches dark.",
    ),
    equation=r"W_L = U\,\mathrm{diag}\big((\sigma_i^2 + \varepsilon^2)^{-1/4}\big)\,U^H",
    symbols=(
        r"$\sigma_i$ are the singular values of the estimate's matrix, and $U$ holds its left singular vectors. diag "
        "makes a diagonal matrix. $W_L$ weights the rows, and $W_R$ is built likewise."
    ),
    controls=(Parameter(0, "Round", "Round 0 has zeros in the holes.", (0, 23)),),
    played=0,
    rows=("0 0", "1 2"),
    answering=2,
    reading=_round,
    question="Nobody tells the method how many tones there are. How many singular values stand above ε at the end?",
    choices=("One: the strongest takes all", "As many as there are tones", "All 30"),
    right=1,
    probe=(23,),
    answer=lambda start, probe: (
        f"{probe['above_smoothing']} remain, for {probe['count']} tones, and the error has fallen from "
        f"{error_words(start['error'])} to {error_words(probe['error'])}. As ε falls it lets in the tones and a "
        "few false ones, which fade as the fill improves."
    ),
)
def lesson(rounds: int) -> Scene:
    scene, trial, method = Scene(WELL_APART), WELL_APART.trial, WELL_APART.second
    steps, (frequencies, image) = studies.by_round(trial, method), studies.prices_by_round(trial, method)
    number, smoothing, outcome = steps[min(rounds, len(steps) - 1)]
    values = views.singular_values(outcome.signal, HANKEL)

    singular = charts.singular({"recovered": ("recovered", values)}, 1e-5)
    singular.line([0, 31], [smoothing] * 2, "bound", "ε")
    so_far = np.where(np.arange(len(image))[:, None] <= number, image, np.nan)  # The end is the answer.
    return scene.showing(
        why.price_chart(scene.experiment, outcome, method).without("zero-filled FFT"),
        why.rounds_chart(scene.experiment, frequencies, so_far, number).without("this round"),
        singular,
        outcome=outcome,
        number=number,
        is_last=number == len(steps) - 1,
        smoothing=smoothing,
        above_smoothing=int(np.sum(values > smoothing)),
        error=outcome.error,
        count=trial.signal.count,
    )
