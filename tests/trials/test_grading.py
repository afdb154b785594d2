import numpy as np
import pytest

import wli
from wli.designs.task import unweighted
from wli.trials.experiment import Experiment, Source, experiment_of
from wli.trials.grading import grading_of, mismatch
from wli.trials.outcome import Outcome
from wli.trials.trial import Component, Signal, Trial


@pytest.mark.parametrize(
    ("error", "bound", "headline"),
    [
        (0.47, 0.4, "Not recovered"),
        (0.12, 0.05, "Short of the bound"),
        (0.07, 0.05, "Near the bound"),
        (5e-4, 1e-4, "Short of the bound"),
        (0.12, np.inf, "Not recovered"),
        (0.08, np.inf, "Below the noise"),
    ],
)
def test_the_verdict_in_noise_does_not_flatter(error, bound, headline, monkeypatch):
    monkeypatch.setattr("wli.trials.grading.error_bound", lambda _: bound)
    ones = np.ones(9)
    experiment = Experiment(Source(ones, wli.Mixture([0])), ones > 0, ones, 0.1, 0.0, 0.1)
    assert (
        grading_of(
            Outcome(ones, None, True, error, 0.0, *unweighted(wli.Lifting("hankel", 9))[:2]), experiment
        ).headline
        == headline
    )


@pytest.mark.parametrize(
    ("lifting", "component", "noted"),
    [
        ("double-hankel", Component(0.1, damping=0.05), True),
        ("double-hankel", Component(0.1), False),
        ("wrap-around", Component(0.1), True),
        ("wrap-around", Component(7 / 59), False),
        ("hankel", Component(0.1, damping=0.05), False),
    ],
)
def test_a_lifting_that_does_not_suit_gets_a_note(lifting, component, noted):
    experiment = experiment_of(Trial(Signal("table", components=(component,))))
    assert (mismatch(wli.Lifting(lifting, 59), experiment) is not None) == noted
