import re

import numpy as np
import pytest

import wli
from wli.scenario.effects import effect_of
from wli.scenario.presets import OPENING
from wli.trials import views
from wli.trials.experiment import experiment_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of


def test_the_sentence_gives_the_weights_span_the_holes_scores_and_both_errors():
    experiment = experiment_of(OPENING.trial)
    first, second = (outcome_of(OPENING.trial, method) for method in (OPENING.first, OPENING.second))
    scored = views.scores_of(views.subject_of(experiment, second), second)
    shares = np.convolve(experiment.observed, np.ones(30) / 30, "valid") + 0.02
    plain, weighted = (
        wli.leverage_scores(experiment.truth, weights=w)[~experiment.observed].sum() for w in (None, second.weights)
    )
    sentence = effect_of(experiment, OPENING.second, second, scored, first)
    assert re.findall(r"\*\*(.*?)\*\*", sentence) == [
        "Mask weights",
        f"{(shares.max() / shares.min()) ** 2:.2g} times",
        f"{plain:.0f}",
        f"{weighted:.0f}",
        "under 0.1%",
        f"{first.error:.0%}",
    ]


@pytest.mark.parametrize(
    ("method", "start"),
    [
        (Method("mask", strength=0.02), "**Mask weights** treat all rows"),
        (Method("mask", strength=0.04), "**Mask weights** make some rows"),
        (Method("bands"), "**Band weights (prior)** treat all rows"),
        (Method("drawn-spectrum", strength=0), "**Your own spectrum** treats all rows"),
    ],
)
def test_the_sentence_never_says_one_times_and_its_verb_fits_the_design(method, start):
    experiment, outcome = experiment_of(OPENING.trial), outcome_of(OPENING.trial, method)
    scored = views.scores_of(views.subject_of(experiment, outcome), outcome)
    assert effect_of(experiment, method, outcome, scored, None).startswith(start)
