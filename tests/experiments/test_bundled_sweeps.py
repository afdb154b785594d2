"""The sweeps that come with wli are what the code gives."""

import numpy as np
import pytest

from tests.experiments.running import errors_of
from wli.base.parameters import changed
from wli.experiments import store
from wli.experiments.standard import PAPER_NAMES, Point
from wli.scenario.scans import bundled, plans, starts
from wli.trials.rivals import BOUND


@pytest.mark.parametrize("method", [*PAPER_NAMES, "adaptive", "pursuit", "atomic"])
def test_the_bundled_transition_is_what_the_code_gives(method):
    results = store.bundled("phase_transition")
    mixed = [cell for cell in results.cells(method) if 0.25 <= results.tally(method, cell).rate <= 0.75]
    assert min(results.tally(method, cell).trials for cell in mixed) >= 20
    cell, count = mixed[len(mixed) // 2], 1 if method == "atomic" else 4
    again = errors_of(method, cell, results.seed, 0, count)
    np.testing.assert_allclose(again, results.errors(method, cell)[:count], rtol=0.02, atol=1e-4)


def test_the_bundled_noise_study_is_whole():
    by_snr, by_separation = (preset.scenario for preset in starts.NOISE.values())
    for study in (by_snr, *(changed(by_separation, {"trial.signal.snr_db": snr}) for snr in (10.0, 20.0, 40.0))):
        plan = plans.scan_plan(study)
        assert plan.done(bundled.results(plan)) == plan.solves
    results, point = store.bundled("noise"), Point(59, 30, 5, 30.0)
    uniform, adaptive, best, bound = (
        results.median_error(m, point) for m in ("uniform", "adaptive", "recover", "cramer-rao")
    )
    assert uniform > adaptive > best == pytest.approx(bound, rel=0.2)
    assert errors_of("mask", point, 0, 0, 1) == pytest.approx(results.errors("mask", point)[:1], rel=0.01)
    other_seed = plans.scan_plan(changed(by_snr, {"trial.seed": 1}))
    assert other_seed.done(bundled.results(other_seed)) == 0


def test_in_the_bundled_study_resolution_follows_the_snr_but_the_ffts_does_not():
    results = store.bundled("noise")

    def rate(method, snr_db, bins):
        return results.tally(method, Point(59, 30, 2, snr_db, bins, measure="frequency")).rate

    assert rate("fft", 40.0, 0.2) < 0.1 < 0.8 < min(rate("fft", 40.0, 2.0), rate("recover", 40.0, 0.2))
    assert rate(BOUND, 10.0, 0.1) < 0.5 < 0.8 < rate(BOUND, 40.0, 0.1)
    cell = Point(59, 30, 2, 20.0, 0.5, measure="frequency")
    for method in ("adaptive", "fft", BOUND):
        assert errors_of(method, cell, 0, 0, 2) == pytest.approx(results.errors(method, cell)[:2], rel=0.01)


@pytest.mark.parametrize("method", PAPER_NAMES)
def test_the_bundled_thinning_transition_is_what_the_code_gives(method):
    results = store.bundled("thinning_transition")
    mixed = [cell for cell in results.cells(method) if 0.25 <= results.tally(method, cell).rate <= 0.75]
    assert {(cell.mask, results.tally(method, cell).trials) for cell in mixed} == {("thinning", 50)}
    cell = mixed[len(mixed) // 2]
    np.testing.assert_allclose(errors_of(method, cell, 0, 0, 3), results.errors(method, cell)[:3], 0.02, 1e-4)
