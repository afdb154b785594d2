"""Advice on where to measure, and masks of one's own in a sweep."""

import json

import numpy as np
import pytest

import wli
from benchmarks.advice import SEEDS, trial
from wli.cli import main
from wli.experiments import advice_rates, store
from wli.experiments.standard import Point, named_masks
from wli.trials.layouts import LAYOUTS
from wli.trials.masks import masks_for

TRUTH = wli.Mixture([-0.31, -0.08, 0.12, 0.37, 0.45], damping=0.03).sample(41)
SAMPLES = wli.sampling.hide(TRUTH, wli.sampling.uniform(41, 14, 0))
SMALL = {"tones": [2, 3], "trials": 3, "jobs": 1, "progress": False}


def test_the_advice_is_the_hole_at_which_the_fills_differ_most_and_leaves_the_samples_alone():
    before = SAMPLES.copy()
    apart = abs(wli.complete(SAMPLES, weights="uniform").signal - wli.complete(SAMPLES, weights="adaptive").signal)
    advised = wli.next_samples(SAMPLES, 6)
    assert (advised[0], len(set(advised)), np.isnan(SAMPLES[advised]).all()) == (apart.argmax(), 6, True)
    assert np.array_equal(SAMPLES, before, equal_nan=True)
    assert wli.next_samples(1e-9 * SAMPLES, 6)[0] == advised[0]


def test_weights_that_nearly_ignore_the_ends_are_not_sent_there():
    diagonal = (0.1 + np.sin(np.linspace(0, np.pi, 21))) ** 2
    weights, prices = wli.Weights(diagonal, diagonal), np.convolve(diagonal, diagonal) / np.convolve(*np.ones((2, 21)))
    apart = abs(wli.complete(SAMPLES, weights=weights).signal - wli.complete(SAMPLES, weights="adaptive").signal)
    (advised,) = wli.next_samples(SAMPLES, weights=weights)
    assert advised == np.argmax(apart * prices**0.5)
    assert prices[advised] > 5 * prices[apart.argmax()]


@pytest.mark.parametrize("weights", ["adaptive", "spectral"])
def test_full_weights_get_random_holes_which_do_not_bunch_when_asked_for_one_at_a_time(weights):
    samples, at_once = SAMPLES.copy(), wli.next_samples(SAMPLES, 6, weights, seed=4)
    for expected in at_once:
        assert wli.next_samples(samples, weights=weights, seed=4) == [expected]
        samples[expected] = TRUTH[expected]
    assert set(wli.next_samples(SAMPLES, 6, weights, seed=5)) != set(at_once)


def test_all_holes_of_a_plane_or_a_real_record_can_be_named():
    for truth in (wli.Mixture.random(2, 0, dimensions=2).sample((5, 4)), np.cos(np.arange(12.0)), np.zeros(9)):
        samples = wli.sampling.hide(truth, wli.sampling.uniform(truth.shape, truth.size - 4, 1))
        assert sorted(wli.next_samples(samples, 4, noise=0.01)) == np.flatnonzero(np.isnan(samples)).tolist()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((TRUTH,), "no holes"), ((SAMPLES, 28), "27 missing"), ((SAMPLES, 0), "count"), ((SAMPLES, 1, "best"), "uniform")],
)
def test_bad_input_for_advice_is_refused_with_its_cause(arguments, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.next_samples(*arguments)


def test_advice_from_a_failed_solve_says_that_it_is_random(one_step_solvers):
    with pytest.warns(wli.ConvergenceWarning, match="2 of the 2 positions are drawn at random"):
        wli.next_samples(SAMPLES, 2)


def test_the_bundled_rates_are_what_the_advice_gives():
    for kind in ("steady", "decaying"):
        stored = [advice_rates.measured().by_number(rule, ("uniform", kind)) for rule in ("advice", "chance")]
        assert [trial("uniform", kind, seed) for seed in SEEDS[:2]] == [
            tuple(results[seed].success for results in stored) for seed in SEEDS[:2]
        ]


@pytest.mark.parametrize("name", [name for name, kind in named_masks().items() if kind in masks_for(LAYOUTS["line"])])
def test_a_named_mask_keeps_exactly_m(name):
    for size in (4, 13, 59):
        for kept in range(1, size + 1):
            assert Point(size, kept, 2, mask=name, damping=0.1).cell().experiment(0).observed.sum() == kept


def test_the_named_arrays_are_the_published_ones():
    def positions(name, kept):
        return np.flatnonzero(Point(59, kept, 1, mask=name).cell().experiment(0).observed).tolist()

    assert positions("nested", 6) == [0, 1, 2, 3, 7, 11]
    assert positions("coprime", 20) == [n for n in range(59) if n % 5 == 0 or n % 6 == 0]


def test_a_function_or_an_array_gives_what_its_name_would():
    named = wli.sweep("mask", size=21, kept=10, mask=["thinning", "truncated"], **SMALL)
    given = wli.sweep("mask", size=21, kept=10, mask=[wli.sampling.thinning, np.arange(21) < 10], **SMALL)
    assert (given["error"].tolist(), set(given["mask"])) == (named["error"].tolist(), {"own thinning", "own mask"})
    table = wli.sweep("uniform", mask=wli.sampling.nested(20, 4).tolist(), **SMALL | {"jobs": 2})
    assert (set(table["size"]), set(table["kept"]), len(wli.plot(table).data) > 0) == ({20}, {8}, True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"mask": np.zeros(21, bool)}, "keeps no sample"),
        ({"mask": np.ones(21, bool), "size": 59}, "`size` must be 21"),
        ({"mask": np.ones(21, bool), "kept": 5}, "`kept` must be 21"),
        ({"mask": np.ones((4, 5, 2), bool)}, r"shape is \(4, 5, 2\)"),
        ({"mask": [0, 3, 7]}, "True or False"),
        ({"mask": np.ones(2**18 + 1, bool)}, "between 4 and 262144"),
        ({"mask": "own"}, "The mask must be one of"),
        ({"mask": lambda size, kept, seed: np.ones(size + 1, bool)}, "each of the 59 samples"),
        ({"mask": lambda size, kept, seed: np.zeros(size, bool)}, "keeps no sample"),
        ({"mask": lambda size: size}, "raised TypeError"),
    ],
)
def test_a_bad_mask_is_refused_with_its_cause(options, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.sweep("uniform", **SMALL | options)


def test_a_resumed_sweep_never_reuses_solves_from_another_mask(tmp_path):
    path, shift = tmp_path / "a.jsonl", 0

    def rolled(size, kept, seed):
        return np.roll(wli.sampling.nested(size, 4), shift)

    def errors(mask, **more):
        return wli.sweep("uniform", size=20, kept=8, mask=mask, **SMALL | more)["error"].tolist()

    for shift in (0, 3):
        for mask in ("uniform", "nested", rolled, rolled(20, 8, 0)):
            assert errors(mask, output=path) == errors(mask), shift
    before = path.read_bytes()
    assert (errors(rolled, output=path), path.read_bytes()) == (errors(rolled), before)
    assert json.loads(before.splitlines()[0])["version"] == store.VERSION


def test_the_command_takes_the_arrays_by_name(tmp_path):
    options = [
        "sweep",
        "--size",
        "21",
        "--kept",
        "8",
        "--tones",
        "1",
        "--methods",
        "uniform",
        "--trials",
        "2",
        "--jobs",
        "1",
        "--mask",
        "nested",
        "coprime",
    ]
    assert main([*options, "--output", str(tmp_path / "a.jsonl"), "--csv", str(tmp_path / "a.csv")]) == 0
    assert [word in (tmp_path / "a.csv").read_text() for word in (",nested,", ",coprime,")] == [True, True]


def test_the_stored_sweep_of_version_4_opens_and_resumes(root, tmp_path):
    stored, path = (root / "tests/stored/sweep-v4.jsonl").read_bytes(), tmp_path / "a.jsonl"
    path.write_bytes(stored)
    table = wli.sweep("uniform", size=20, kept=8, mask=["nested", np.arange(20) < 8], **SMALL, output=path)
    results = store.parse(stored)
    assert (len(table), len(results), len(results.by_digest)) == (12, 2, 6)
    assert table["error"][:3].tolist() == results.errors("uniform", Point(20, 8, 2, mask="nested")).tolist()


def test_weights_that_undo_a_decay_get_the_advice_of_the_record_without_it():
    undoing = wli.Weights.from_decay(wli.Lifting("hankel", 41), 0.03)
    steady = SAMPLES * np.exp(0.03 * np.arange(41))
    assert wli.next_samples(SAMPLES, 2, undoing).tolist() == wli.next_samples(steady, 2).tolist()
