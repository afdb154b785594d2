"""The landscape, the predictors and the challenges."""

import re

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

import wli
from wli.base.parameters import changed
from wli.experiments.cells import Result
from wli.lessons import price
from wli.lessons.challenges import CHALLENGES
from wli.lines.periodogram import zero_filled_peaks
from wli.scenario import edits
from wli.scenario.effects import effect_of
from wli.scenario.landscape import landscape_of
from wli.scenario.presets import DEFAULT, OPENING
from wli.scenario.scans.roc import roc_area
from wli.trials import views
from wli.trials.designs import Band
from wli.trials.experiment import experiment_of, mask_of
from wli.trials.measures import merit_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of


def landscape_at(scenario):
    outcomes = (outcome_of(scenario.trial, method) for method in (scenario.first, scenario.second))
    return landscape_of(experiment_of(scenario.trial), *outcomes)


def test_the_landscape_is_the_objective_written_out():
    scenario = changed(DEFAULT, {"second.design": "mask"})
    plane, truth = landscape_at(scenario), experiment_of(DEFAULT.trial).source.truth
    second = outcome_of(scenario.trial, scenario.second)
    towards = (second.signal - truth) / second.error
    values = [
        np.linalg.norm(second.weights.apply(second.lifting.lift(truth + t * towards)), "nuc")
        for t in (0, *plane.across)
    ]
    np.testing.assert_allclose(plane.objective[plane.up == 0][0], np.divide(values[1:], values[0]), rtol=1e-8)
    assert plane.places["second"] == pytest.approx((second.error, 0, 0), abs=1e-8)


@pytest.mark.parametrize("strength", [0.0, 0.05, 0.3, 1.0])
def test_the_floor_and_the_certificate_agree_with_the_solver(strength):
    scenario = changed(DEFAULT, {"second.strength": strength})
    is_recovered = outcome_of(scenario.trial, scenario.second).error < 1e-3
    assert merit_of(scenario.trial, scenario.second).is_optimal == is_recovered == (strength > 0.1)
    plane = landscape_at(scenario)
    row, column = np.unravel_index(np.argmin(plane.objective), plane.objective.shape)
    assert plane.places["second"][:2] == pytest.approx((plane.across[column], plane.up[row]), abs=np.ptp(plane.up[:2]))
    assert (plane.objective.min() == 1) == is_recovered


def test_roc_area_is_the_mann_whitney_statistic():
    rng = np.random.default_rng(0)
    won, lost = rng.integers(0, 9, 30), rng.integers(3, 12, 20)
    marks = [
        Result(0, success, measures={"missing_scores": v}) for success, own in ((True, won), (False, lost)) for v in own
    ]
    assert roc_area(marks, "missing_scores")[0] == pytest.approx(mannwhitneyu(lost, won).statistic / 600)
    assert roc_area(marks, "certificate") is None


def placed(start):
    return {"trial.sampling.positions": (0, 1, 3, 7, 8, 12, 17, 19, 22, 26, 27, 32, 36, 39, 41, 45, 50, 51, 55, 57)}


def drawn(start):
    slope = np.linspace(1, 0.2, 30).round(2).tolist()
    return edits.with_weights({"left": slope, "right": slope})


def brushed(start):
    """As the hint says, and without the truth."""
    for peak in zero_filled_peaks(experiment_of(start.trial).samples)[:6]:
        cell = int((peak + 0.5) * edits.BAND_CELLS)
        start = changed(start, edits.with_cells(start.second, range(cell - 3, cell + 4), inside=True))
    return vars(start)


@pytest.mark.parametrize(("name", "solution"), list(zip(CHALLENGES, (placed, drawn, brushed), strict=True)))
def test_a_challenge_starts_failed_and_can_be_won_within_its_rules(name, solution):
    challenge = CHALLENGES[name]
    assert not challenge.is_won_by(challenge.start)
    assert challenge.is_won_by(changed(challenge.start, solution(challenge.start)))
    everything = {"trial.sampling.positions": tuple(range(59)), "second.bands": (Band(-0.5, 0.5),)}
    for shortcut in ({"second": Method("oracle")}, *({path: value} for path, value in everything.items())):
        assert not challenge.is_won_by(changed(challenge.start, shortcut))


def test_an_answer_far_from_the_truth_is_still_on_the_chart():
    plane = landscape_at(price.lesson.scene(0.06).scenario)
    across, up, off_plane = plane.places["second"]
    assert (plane.across[0] < across < plane.across[-1], plane.up[0] < up < plane.up[-1], off_plane < 1e-9) == (
        True,
    ) * 3


def test_on_a_real_record_a_band_of_negative_frequency_is_erased_at_its_mirror_image():
    method = Method("bands").using(bands=(Band(-0.3, -0.2),))
    assert edits.with_cells(method, range(140, 150), inside=False, real=True)["second.bands"] == (Band(0.25, 0.3),)


@pytest.mark.parametrize("name", CHALLENGES)
def test_a_challenge_from_any_seed_starts_unrecovered_and_its_hint_wins(name):
    challenge = CHALLENGES[name]
    assert challenge.drawn_from(challenge.start.trial.seed) == challenge.start
    for seed in (0, 50, 2**53 - 1):
        start = challenge.drawn_from(seed)
        assert outcome_of(start.trial, start.second).error > 1e-3
        hinted = changed(start, challenge.hinted(experiment_of(start.trial)))
        if name == "place-samples":
            hinted = changed(start, {"trial.sampling.positions": tuple(np.flatnonzero(mask_of(hinted.trial)).tolist())})
        assert (challenge.is_won_by(start), challenge.is_won_by(hinted)) == (False, True)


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
