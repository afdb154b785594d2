"""An answer names only what its method has, and gives no range or best point where there is none."""

import pytest

from wli.base.parameters import changed
from wli.experiments.cells import Result
from wli.experiments.results import Results
from wli.figures.names import method_words
from wli.scenario.model import Axis, Scan, comparing
from wli.scenario.presets import DEFAULT
from wli.scenario.scans import plans
from wli.scenario.scans.answers import answer
from wli.trials.grading import percent
from wli.trials.method import Method

STRENGTH, PENCIL, SNR = Axis("strength", 0, 2, 2), Axis("pencil", 10, 30, 2), Axis("snr", 10, 30, 2)
NOISY = {"trial.signal.noisy": True}


def words(design, scan, errors, changes):
    """The errors go to the method's different solves, in the order of the points."""
    study = changed(DEFAULT, {"scan": scan} | comparing([Method("mask"), Method(design)]) | changes)
    plan, results = plans.scan_plan(study), Results()
    pairs = list(dict.fromkeys(pair for (slot, _), pair in plan.solves_at.items() if slot == "second"))
    for number, pair in enumerate(pairs):
        error = errors[min(number, len(errors) - 1)]
        results.add((*pair, 0), [Result(error, error < 1e-3)] * plan.trials)
    return answer(plan, plan.by_place(results), "second")


@pytest.mark.parametrize(
    ("design", "scan", "errors", "changes", "ending"),
    [
        ("uniform", Scan(STRENGTH, PENCIL), [0.5, 0.2], {}, "The least error, 20%, is at pencil = 30."),
        ("uniform", Scan(STRENGTH, SNR), [0.5, 0.2], {}, "no SNR that was tried recovers this record near the bound."),
        ("adaptive", Scan(STRENGTH, SNR), [0.5, 0.2, 0.4], {}, "20%, is at strength = 0 and SNR = 30 dB."),
        ("adaptive", Scan(STRENGTH, PENCIL), [0.5, 0], {}, "it recovers this record at 3 of the 4 points."),
        ("adaptive", Scan(STRENGTH), [0.331, 0.332], {}, "no strength that was tried recovers this record."),
        ("adaptive", Scan(STRENGTH), [1.5, 1.2], {}, "no strength that was tried recovers this record."),
        ("uniform", Scan(STRENGTH, criterion="signal"), [0.33], NOISY, "the error is 33% throughout."),
        ("cramer-rao", Scan(PENCIL), [0], {}, "in noise, and this scan has none."),
        ("cramer-rao", Scan(SNR), [0.5, 0.05], {}, "the error lies between 5% and 50%."),
        ("uniform", Scan(PENCIL, criterion="angle"), [1e-9, 0], {"trial.signal.spacing": 0.5}, "nearly 0 throughout."),
        ("uniform", Scan(Axis("mask"), criterion="signal"), [0.1, 0.2], NOISY, "is at mask = “Uniform random”."),
        ("uniform", Scan(Axis("mask")), [0, 1], {}, "under “Uniform random”. It takes many draws to rank the masks."),
        ("uniform", Scan(Axis("mask"), draws="many"), [0], {}, "all masks: under each, it succeeds in 20 of 20 draws."),
    ],
)
def test_the_end_of_an_answer(design, scan, errors, changes, ending):
    assert words(design, scan, errors, changes).endswith(ending)


def test_an_error_of_zero_has_no_exponent():
    assert percent(0) == "0%"


def test_weights_at_strength_0_have_the_papers_name_only_along_the_strength():
    faded = Method("mask", 0.0)
    assert method_words(faded) == "Mask weights, strength 0"
    assert method_words(faded, varied=["strength"]) == "Mask weights (WLi-EMaC)"
