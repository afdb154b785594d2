"""Each number in bold in the worked answers is computed here, from the link that starts its question."""

import math
import re

import numpy as np
import pytest

from wli.base.parameters import changed
from wli.experiments.engine import run_task
from wli.experiments.results import Results
from wli.leverage import leverage
from wli.scenario import codec, edits
from wli.scenario.effects import error_words
from wli.scenario.scans import plans
from wli.trials import views
from wli.trials.experiment import experiment_of
from wli.trials.grading import error_bound, percent
from wli.trials.outcome import outcome_of

THINNING = {"trial.sampling.kind": "thinning"}


def solved(start, slot, changes=None):
    scenario = changed(start, changes or {})
    return outcome_of(scenario.trial, getattr(scenario, slot))


def errors(start, changes=None, slots=("first", "second")):
    return [error_words(solved(start, slot, changes).error) for slot in slots]


def ranks(start, changes=None):
    truth = experiment_of(changed(start, changes or {}).trial).truth
    return [
        np.linalg.matrix_rank(solved(start, slot, changes).lifting.lift(truth), 1e-8) for slot in ("first", "second")
    ]


def first_to(recover, start, slot, path, values):
    return next(value for value in values if (solved(start, slot, {path: value}).error <= 1e-3) == recover)


def rows(start):
    whole, short = ranks(start)
    assert short == start.second.pencil
    enough = first_to(True, start, "second", "second.pencil", range(whole, 30))
    return [
        whole,
        *errors(start, slots=["second"]),
        whole + 1,
        *errors(start, {"second.pencil": whole + 1}, ["second"]),
        enough,
    ]


def every_second_sample(start):
    experiment = experiment_of(start.trial)
    twin = experiment.truth * (-1) ** np.arange(59)
    np.testing.assert_allclose(twin[experiment.observed], experiment.samples[experiment.observed])
    return errors(start) + errors(start, edits.with_samples(start.trial, [1], kept=True), ["first"])


def most_tones(start):
    counts = range(start.trial.signal.count, 30)
    lasts = [first_to(False, start, slot, "trial.signal.count", counts) - 1 for slot in ("first", "second")]
    return [2 * start.trial.sampling.kept // 3, *lasts]


def same_sum(start):
    def sums(scenario):
        experiment = experiment_of(scenario.trial)
        return [round(views.missing_scores(experiment, solved(scenario, slot))) for slot in ("first", "second")]

    scores = leverage(experiment_of(start.trial).truth, solved(start, "first").lifting).scores
    (plain, weighted), (thin_plain, thin_weighted) = sums(start), sums(changed(start, THINNING))
    before, after = errors(start, slots=["first"]), errors(start, THINNING)
    return [f"{scores.mean():.0f}", plain, thin_plain, *before, after[0], weighted, thin_weighted, after[1]]


def decay(start):
    p = round(30 * start.trial.signal.damping, 1)
    outcome, truth = solved(start, "second", {"second.p": p}), experiment_of(start.trial).truth
    weighted = outcome.weights.apply(outcome.lifting.lift(truth))
    steady = outcome.lifting.lift(experiment_of(changed(start.trial, {"signal.damping": 0.0})).truth)
    np.testing.assert_allclose(weighted / weighted[0, 0], steady / steady[0, 0], atol=1e-9)
    sums = (round(views.missing_scores(experiment_of(start.trial), each)) for each in (solved(start, "first"), outcome))
    return [f"{p:g}", *errors(start, {"second.p": p}), *errors(start, {"second.p": 6.0}, ["second"]), *sums]


def double_hankel(start):
    damped = {"trial.signal.count": 5, "trial.signal.damping": 0.05}
    return [*ranks(start), *ranks(start, damped), *errors(start, damped)]


def noise(start):
    signal = start.trial.signal
    estimate = math.sqrt(3 * signal.count / (2 * start.trial.sampling.kept)) * 10 ** (-signal.snr_db / 20)
    bound = error_bound(experiment_of(start.trial))
    return [percent(estimate), percent(bound), *errors(start), *errors(start, {"trial.signal.snr_db": 40.0})]


def many_draws(start):
    numbers = []
    for scenario in (start, changed(start, THINNING)):
        plan, results = plans.repeat_plan(scenario, measures=()), Results()
        for task in plan.tasks(results, plan.trials):
            results.add(*run_task(task))
        placed = plan.by_place(results)
        numbers += [placed.tally(slot, ()).recovered for slot in ("first", "second")]
        numbers += [round(100 * share) for share in placed.difference("second", "first", [()])[:3]]
    return numbers


QUESTIONS = rows, every_second_sample, most_tones, same_sum, decay, double_hankel, noise, many_draws


@pytest.mark.parametrize(("number", "work"), list(enumerate(QUESTIONS, 1)))
def test_the_worked_answer_has_the_numbers_that_its_link_gives(root, number, work):
    sheet, answers = ((root / "docs" / name).read_text(encoding="utf-8") for name in ("worksheet.md", "answers.md"))
    headings = re.findall(r"^## .*", sheet, re.MULTILINE)
    assert (len(headings), re.findall(r"^## .*", answers, re.MULTILINE)) == (len(QUESTIONS), headings)
    assert f"[Start][{number}]" in sheet.split("\n## ")[number]
    (start,) = codec.from_token(re.search(rf"^\[{number}\]: \S+\?s=(\S+)", sheet, re.MULTILINE)[1])
    in_bold = re.findall(r"\*\*(.+?)\*\*", " ".join(answers.split("\n## ")[number].split()))
    assert in_bold == list(map(str, work(start)))
