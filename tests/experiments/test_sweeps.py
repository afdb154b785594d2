"""The function `wli.sweep`, with named methods and a user's own."""

import os
import threading
from hashlib import sha256

import distributed
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import wli
from tests import own_designs
from tests.own_designs import by_share
from wli.cli import main
from wli.experiments import standard, store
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

    monkeypatch.setattr(own_designs, "POWER", 0)
    both = {"mine": lambda *given: own_designs.by_share(*given), "plain": "uniform"}
    table = sweep(both, jobs=2)
    assert errors(table, "mine") == errors(table, "plain")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "scheduler_port": 0}
    with distributed.LocalCluster(n_workers=1, **options) as cluster, distributed.Client(cluster) as client:
        assert_frame_equal(sweep(both, scheduler=client).drop(columns="seconds"), table.drop(columns="seconds"))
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


def test_a_failed_solve_is_missing_and_not_a_failure(one_step_solvers):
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


@pytest.mark.parametrize(
    "axes",
    [
        {"kept": range(1, 51), "tones": range(1, 51), "damping": np.arange(1000) / 1e3, "size": range(100, 200)},
        {"damping": np.arange(1000) / 1e3, "size": range(100, 200)},
    ],
)
def test_a_huge_grid_is_refused_before_a_cell_is_made(axes, monkeypatch):
    monkeypatch.setattr(standard, "checked", lambda cell: pytest.fail("A cell was made."))
    with pytest.raises(wli.InputError, match="5,000,000 solves"):
        wli.sweep("uniform", trials=1, **axes)
