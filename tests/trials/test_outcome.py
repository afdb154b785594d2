import numpy as np

from wli.base.parameters import changed
from wli.scenario.presets import PRESETS
from wli.trials.experiment import experiment_of
from wli.trials.grading import error_bound, grading_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import OwnRecord, Sampling, Signal, Trial


def test_weights_from_the_first_part_see_nothing_of_the_rest():
    values = np.cos(0.7 * np.arange(80))
    outcomes = [
        outcome_of(
            Trial(Signal("record", record=OwnRecord("", (*values[:40], *rest)), set_aside=50)), Method("earlier")
        )
        for rest in (values[40:], np.arange(40.0) % 3)
    ]
    np.testing.assert_array_equal(*(outcome.weights.left for outcome in outcomes))
    np.testing.assert_allclose(outcomes[0].signal, values[40:], atol=1e-6)


def test_the_noise_allowed_moves_the_programme_and_not_the_bound_and_the_refit_reaches_that():
    trial, method = PRESETS["Noisy samples"].scenario.trial, Method("spectral", refit=True)
    usual, tight = (experiment_of(changed(trial, {"signal.allowance": share})) for share in (100.0, 50.0))
    assert (tight.noise, error_bound(tight)) == (usual.noise / 2, error_bound(usual))
    assert grading_of(outcome_of(trial, method), usual).headline == "Near the bound"


def test_pursuit_fits_a_short_record():
    values = tuple(np.cos(0.9 * np.arange(14)).tolist())
    trial = Trial(Signal("record", record=OwnRecord("short", values)), Sampling(kept=11))
    assert outcome_of(trial, Method("pursuit")).error < 1e-6
