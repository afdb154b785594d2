import re

import numpy as np
import pytest

import wli
from wli.base.parameters import changed
from wli.scenario.effects import effect_of, is_uneven, left_behind
from wli.scenario.presets import OPENING, PRESETS
from wli.scenario.scans.choices import left_behind_in
from wli.trials import views
from wli.trials.designs import Band
from wli.trials.experiment import experiment_of, with_fixed_mask, with_fixed_mixture
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import Sampling, Signal, Trial

SMALL = Trial(Signal(size=21, count=2), Sampling(kept=14))


def sentence_of(trial, second, first=OPENING.first):
    experiment, outcome = experiment_of(trial), outcome_of(trial, second)
    scored = views.scores_of(views.subject_of(experiment, outcome), outcome)
    return effect_of(experiment, second, outcome, scored, (first, outcome_of(trial, first)))


def test_the_sentence_gives_the_weights_span_the_holes_scores_and_both_errors():
    experiment = experiment_of(OPENING.trial)
    first, second = (outcome_of(OPENING.trial, method) for method in (OPENING.first, OPENING.second))
    scored = views.scores_of(views.subject_of(experiment, second), second)
    shares = np.convolve(experiment.observed, np.ones(30) / 30, "valid") + 0.02
    plain, weighted = (
        wli.leverage_scores(experiment.truth, weights=w)[~experiment.observed].sum() for w in (None, second.weights)
    )
    sentence = effect_of(experiment, OPENING.second, second, scored, (OPENING.first, first))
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
    assert sentence_of(OPENING.trial, method).startswith(start)


@pytest.mark.parametrize("shape", [(59,), (512,), (11, 11), (3, 31)])
def test_a_uniform_draw_is_not_uneven_and_one_with_a_bare_end_or_middle_is(shape):
    size = np.prod(shape)
    assert sum(is_uneven(wli.sampling.uniform(shape, size // 2, seed)) for seed in range(300)) <= 2
    along = np.broadcast_to(np.linspace(0, 1, shape[-1]), shape)
    assert [is_uneven(kept) for kept in (along < 0.6, abs(along - 0.5) > 0.2, along >= 0)] == [True, True, False]


@pytest.mark.parametrize(
    ("trial", "method", "words"),
    [
        (with_fixed_mask(OPENING.trial), Method("mask"), "Because the mask is uneven, that lowers"),
        (PRESETS["Diagonal weights"].scenario.trial, Method("mask"), "That lowers"),
        (OPENING.trial, Method("adaptive"), "That hardly moves"),
        (OPENING.trial, Method("formula").using(formula="exp(position)"), "That raises"),
        (changed(SMALL, {"sampling.kept": 21}), Method("known-decay"), "No sample is missing."),
    ],
)
def test_the_mask_is_the_reason_only_where_it_is_uneven_and_the_holes_scores_fall(trial, method, words):
    assert f"others. {words}" in sentence_of(trial, method)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ({"refit": True}, "the refit"),
        ({"pencil": 6}, "a short pencil of 6"),
        ({"pencil": 15, "refit": True}, "a pencil of 15 and the refit"),
        ({"lifting": "double-hankel"}, "the Double Hankel lifting"),
        ({"outliers": True}, "Outliers on"),
    ],
)
def test_what_only_one_method_has_stands_by_its_error(setting, words):
    plain, other = Method("mask"), Method("mask", **setting)
    assert re.search(rf"with {words}, and the first method's is \S+( 0.1%..)?\.$", sentence_of(SMALL, other, plain))
    assert sentence_of(SMALL, plain, other).endswith(f"** with {words}.")
    assert " with " not in sentence_of(SMALL, other, Method(**setting))


def test_a_pencil_that_the_method_chose_is_named_and_a_setting_without_effect_is_not():
    scenario = PRESETS["Measured: guitar"].scenario
    sentence = sentence_of(scenario.trial, scenario.second, Method("pursuit", refit=True))
    assert re.findall(r"with ([^,.]*)", sentence) == ["a short pencil of 64"]


@pytest.mark.parametrize(
    ("method", "what", "held"),
    [
        (Method("bands").using(bands=(Band(),)), "new tones, while your bands", with_fixed_mixture),
        (Method("drawn-spectrum").using(amplitudes=(1.0, 0.1)), "new tones, while your spectrum", with_fixed_mixture),
        (Method("custom").using(left=(1.0, 0.1)), "a new mask, while your weights", with_fixed_mask),
    ],
)
def test_new_draws_leave_a_drawing_behind_only_if_they_change_what_it_was_drawn_for(method, what, held):
    assert what in left_behind(SMALL, method)
    assert left_behind(held(SMALL), method) == ""
    for idle in (Method(method.design), changed(method, {"strength": 0}), changed(method, {"design": "formula"})):
        assert left_behind(SMALL, idle) == ""


def test_most_draws_of_the_first_screens_mask_are_uneven():
    assert sum(is_uneven(wli.sampling.thinning(59, 30, seed)) for seed in range(300)) > 240


@pytest.mark.parametrize(("draws", "is_said"), [("this", False), ("many", True), ("same-mixture", False)])
def test_a_scan_says_when_its_draws_leave_bands_behind(draws, is_said):
    scenario = changed(OPENING, {"second.design": "bands", "second.bands": (Band(),), "scan.draws": draws})
    assert ("your bands stay" in left_behind_in(scenario)) == is_said
