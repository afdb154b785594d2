import math
import os
import shutil
import threading
from hashlib import sha256

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import wli
from tests import own_designs
from tests.own_designs import by_share
from wli.cli import main
from wli.experiments import store
from wli.experiments.standard import Point
from wli.trials import outcome

SMALL = {"size": 15, "kept": 8, "tones": [2, 3], "mask": "thinning", "trials": 4, "seed": 7, "progress": False}


def sweep(methods, **changes):
    return wli.sweep(methods, **{"jobs": 1} | SMALL | changes)


def errors(table, label):
    return table.loc[table["method"] == label, "error"].tolist()


@pytest.fixture
def solves(monkeypatch):
    """The solves of this process."""
    calls, solve = [], outcome.complete_by_design
    monkeypatch.setattr(outcome, "complete_by_design", lambda *a, **k: calls.append(1) or solve(*a, **k))
    return calls


def test_the_table_has_the_commands_draws(tmp_path):
    flags = "--size 15 --kept 8 --tones 2:3 --mask thinning --trials 4 --seed 7 --methods mask --jobs 1"
    assert main(["sweep", *flags.split(), "--output", str(tmp_path / "a.jsonl")]) == 0
    stored, table = store.load(tmp_path / "a.jsonl"), sweep({"mine": by_share, "same": "mask"})
    expected = [error for cell in stored.cells("mask") for error in stored.errors("mask", cell)]
    assert errors(table, "mine") == errors(table, "same") == expected
    assert table["success"].tolist() == (table["error"] <= 1e-3).tolist()
    assert table[["tones", "trial"]].values[:8].tolist() == [[k, n] for k in (2, 3) for n in range(4)]


def test_a_method_may_have_any_lifting_and_strength():
    settings = {"weights": by_share, "lifting": wli.Lifting("double-hankel", 15, pencil=5), "strength": 0.5}
    table = sweep({"own": settings, "global": "mask", "suffix": "uniform+double"}, lifting="wrap-around", tones=4)
    trial = Point(15, 8, 4, mask="thinning").cell(7).experiment(0)
    for label, given in {
        "own": settings,
        "global": {"weights": "mask", "lifting": "wrap-around"},
        "suffix": {"weights": "uniform", "lifting": "double-hankel"},
    }.items():
        error = np.linalg.norm(wli.complete(trial.samples, **given).signal - trial.truth) / np.linalg.norm(trial.truth)
        assert errors(table, label)[0] == pytest.approx(error, rel=1e-3, abs=1e-7)


def test_workers_run_a_function_as_it_is_in_memory(monkeypatch):
    import distributed

    monkeypatch.setattr(own_designs, "POWER", 0)
    both = {"mine": lambda *given: own_designs.by_share(*given), "plain": "uniform"}
    table = sweep(both, jobs=2)
    assert errors(table, "mine") == errors(table, "plain")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "scheduler_port": 0}
    with distributed.LocalCluster(n_workers=1, **options) as cluster, distributed.Client(cluster) as client:
        assert_frame_equal(sweep(both, scheduler=client), table)
        assert client.status == "running"


def test_a_stored_solve_serves_only_the_function_that_still_gives_its_weights(tmp_path, monkeypatch, solves):
    path = tmp_path / "own.jsonl"
    first, content = sweep({"mask": by_share}, output=path), path.read_bytes()
    assert len(solves) == 8
    assert_frame_equal(sweep({"mask": by_share}, output=path), first)
    assert (len(solves), path.read_bytes()) == (8, content)

    monkeypatch.setattr(own_designs, "POWER", 0)
    changed = sweep({"mask": by_share}, output=path)
    assert len(solves) == 16
    assert errors(changed, "mask") == errors(sweep("uniform"), "uniform") != errors(first, "mask")
    assert store.load(path).methods == []
    assert errors(sweep("mask", output=path), "mask") == errors(first, "mask")


def test_the_digests_in_a_file_are_those_of_the_release_that_brought_them(tmp_path):
    path, mask = tmp_path / "a.jsonl", np.arange(15) % 2 == 0
    methods = {"named": "mask+double", "unnamed": {"weights": "mask", "strength": 0.5}, "own": by_share}
    sweep(methods, mask=mask, tones=2, trials=1, output=path)
    samples = wli.sampling.hide(Point(15, 8, 2).cell(7).experiment(0).truth, mask)
    weights = by_share(lifting := wli.Lifting("hankel", 15), samples)
    hashed = {
        "Method(parameters=(), design='mask', strength=1.0, lifting='double-hankel', pencil=None, refit=False)": b"",
        f"{lifting} 0.5": b"mask",
        f"{lifting} 1.0": weights.left.tobytes() + weights.right.tobytes(),
    }
    expected = {sha256(words.encode() + samples.tobytes() + more).hexdigest()[:20] for words, more in hashed.items()}
    assert store.load(path).by_digest[Point(15, 8, 2, mask="own"), 0].keys() == expected


def test_version_3_files_open_whole(root, tmp_path):
    results = store.load(shutil.copy(root / "tests/stored/sweep-v3.jsonl", tmp_path / "a.jsonl"))
    assert results.tally("uniform", Point(15, 8, 3)) == (1, 1, 0)
    assert results.by_digest[Point(15, 8, 3), 1] == {"0f6c2a9d41b7e35a8c10": 0.25}


def test_a_failed_solve_is_missing_and_not_a_failure(monkeypatch):
    monkeypatch.setattr(wli.solvers.dispatch, "ITERATIONS", {"newton": 1, "splitting": 1})
    table = sweep(by_share, tones=4)
    assert table["error"].isna().all()
    assert table["success"].isna().all()
    assert "not solved, or did not converge" in [trace.name for trace in wli.plot(table).data]


def test_a_random_design_does_not_repeat_itself_in_workers():
    rng, drawn = np.random.default_rng(0), []

    def random(lifting, samples):
        drawn.append(rng.random())
        return wli.Weights(*(1 + drawn[-1] * np.arange(n) for n in lifting.shape))

    with pytest.warns(UserWarning, match="this process alone"):
        sweep(random, jobs=2)
    assert len(set(drawn)) >= 8


def broken(lifting, samples):
    raise KeyError("oops")


@pytest.mark.parametrize(
    ("given", "changes", "cause"),
    [
        ({"idea": broken}, {}, "'idea', in trial 0 at M = 8.*'broken' raised KeyError"),
        ({"idea": broken}, {"jobs": 2}, "'idea'.*'broken' raised KeyError"),
        (
            {"idea": lambda lifting, _: wli.Weights(*(os.getpid() % 997 + np.arange(n) + 1 for n in lifting.shape))},
            {"jobs": 2},
            "other weights in a worker",
        ),
        ({"a": {"weights": "mask+double", "lifting": "toeplitz"}}, {}, "already names"),
        ([np.ones(8)], {}, "Method 'ndarray'"),
        ("mask", {"output": "no/such/folder/a.jsonl"}, "cannot be kept"),
        ([lambda *_: None, lambda *_: None], {}, "its own label"),
        ({"a": {"wieghts": "mask"}}, {}, "not 'wieghts'"),
        ({"a": wli.Weights([1], [1])}, {}, "need those sizes"),
        ({"a": 3}, {}, "Method 'a'"),
        ("magic", {}, "one of"),
        ([], {}, "solves"),
        ("mask", {"lifting": wli.Lifting("hankel", 9)}, "records of shape"),
        ("mask", {"lifting": "hankle"}, "The lifting"),
        ("mask", {"kept": range(1, 10**12)}, "`kept` takes"),
        ({"a": lambda *_, lock=threading.Lock(): by_share(*_)}, {"jobs": 2}, "jobs=1"),  # noqa: B008
    ],
)
def test_bad_input_stops_the_sweep_and_names_its_cause(given, changes, cause):
    with pytest.raises(wli.InputError, match=cause):
        sweep(given, **changes)


def made_up(ours, theirs, **axes):
    cell = Point._field_defaults | dict.fromkeys(("snr", "separation"), math.nan) | {"size": 59, "kept": 30, "tones": 7}
    rows = [
        {"method": label, **cell, **axes, "seed": 0, "trial": n, "error": error, "success": error <= 1e-3}
        for label, own in (("a", ours), ("b", theirs))
        for n, error in enumerate(own)
    ]
    return pd.DataFrame(rows)


def test_the_gain_is_paired_and_a_shared_draw_counts_once():
    ours, theirs = [0, 0, 0, 1, 0, math.nan], [1, 1, 0, 0, 0, 0]
    gain = wli.paired_gain(made_up(ours, theirs), "a", "b")
    margin = 1.96 * math.sqrt((3 / 7 + 2 / 7 - (1 / 7) ** 2) / 7)
    assert gain == pytest.approx((1 / 5, 1 / 7 - margin, 1 / 7 + margin, 5))
    twice = pd.concat([made_up(ours, theirs, damping=damping) for damping in (0, 1e-9)])
    assert wli.paired_gain(twice, "a", "b") == pytest.approx(gain._replace(pairs=10))
    with pytest.raises(wli.InputError, match="twice"):
        wli.paired_gain(pd.concat([twice, twice]), "a", "b")


def test_the_gain_in_error_has_students_interval():
    from scipy import stats

    ours, theirs = np.random.default_rng(0).uniform(0.01, 1, (2, 9))
    expected = stats.ttest_rel(20 * np.log10(theirs), 20 * np.log10(ours)).confidence_interval()
    assert wli.paired_gain(made_up(ours, theirs), "a", "b", of="error")[1:3] == pytest.approx(expected)
