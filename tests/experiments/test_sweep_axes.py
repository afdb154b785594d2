"""Sweeps on other masks, on damped, real and separated tones, and of resolution."""

import hashlib
import shutil

import numpy as np
import pytest

from benchmarks.trials import standard_trial
from tests.experiments.running import errors_of
from wli import sampling, signals
from wli.cli import main
from wli.experiments import store
from wli.experiments.standard import PAPER_NAMES, Point
from wli.trials import resolution
from wli.trials.rivals import BOUND


def test_a_released_file_resumes_with_the_same_draws_and_is_only_added_to(root, tmp_path):
    path = shutil.copy(root / "tests/stored/sweep-v1.jsonl", tmp_path / "old.jsonl")
    old, command = path.read_bytes(), ["sweep", "--output", str(path), "--seed", "7", "--jobs", "1"]
    command += ["--methods", "mask+double", "--kept", "30", "--tones", "9", "--trials"]
    assert main([*command, "5"]) == 0
    assert path.read_bytes().startswith(old)
    standard = standard_trial(30, 9, int.from_bytes(hashlib.sha256(b"59,30,9,7,4").digest()[:5], "big"))
    np.testing.assert_array_equal(Point(59, 30, 9).cell(7).experiment(4).samples, standard.samples)
    assert main([*command, "1", "--mask", "thinning", "--damping", "0.02", "--real"]) == 0
    assert path.read_bytes().startswith(old)
    results = store.load(path)
    assert [results.tally("mask+double", cell).trials for cell in results.cells("mask+double")] == [1, 5]


def test_version_2_files_open_whole(root):
    results = store.load(root / "tests/stored/sweep-v2.jsonl")
    assert results.errors("decay", Point(59, 30, 4, None, None, "thinning", 0.05, True, 1.5)).tolist() == [2e-9, 0.3]
    assert results.tally("fft", Point(59, 30, 2, 20.0, 0.5, measure="frequency")) == (1, 1, 0)


def test_one_sample_of_a_thinning_mask_follows_its_odds():
    odds = np.exp(-3 * np.arange(6) / 6)
    shares = np.mean([sampling.thinning(6, 1, seed) for seed in range(3000)], axis=0)
    np.testing.assert_allclose(shares, odds / odds.sum(), atol=0.025)


@pytest.mark.parametrize("real", [False, True])
def test_a_least_separation_holds_around_the_circle(real):
    for number in range(20):
        frequency = Point(59, 30, 12, real=real, min_separation=2.0).cell(0).experiment(number).mixture.frequency
        ordered = np.sort(np.r_[frequency, -frequency] % 1 if real else frequency)
        assert np.diff(ordered, append=ordered[0] + 1).min() * 59 >= 2 - 1e-9


def test_a_miss_is_measured_in_separations_around_the_circle():
    pair = signals.Mixture([0.99, 1.01])
    assert resolution.miss(np.array([0.012, -0.006]), pair) == pytest.approx(0.2)
    assert resolution.miss(np.array([0.0]), pair) > 0.5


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
