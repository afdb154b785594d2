"""Sweep files of every version open and resume."""

import hashlib
import shutil

import numpy as np
import pytest

import wli
from benchmarks.trials import standard_trial
from wli.cli import main
from wli.experiments import store
from wli.experiments.standard import Point
from wli.scenario.scans import files, plans


def test_version_1_files_open_whole(root):
    content = (root / "tests/stored/sweep-v1.jsonl").read_bytes()
    for saved in (content, b"\xef\xbb\xbf" + content.replace(b"\n", b"\r\n"), content.rstrip()):
        results = store.parse(saved)
        assert (results.seed, results.tally("mask+double", Point(59, 30, 9))) == (7, (2, 1, 1))
        assert results.errors("cramer-rao", Point(59, 12, 2, 20.0, 0.5)).tolist() == [0.05]
    with pytest.raises(wli.InputError, match="Line 2"):
        store.parse(content.replace(b'"K":9', b'"K":"9"', 1))
    with pytest.raises(wli.InputError, match="UTF-8"):
        store.parse(content.decode().encode("utf-16"))
    with pytest.raises(wli.InputError, match="newer"):
        store.parse(content.replace(b'"version":1', b'"version":99'))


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


def test_version_3_files_open_whole(root, tmp_path):
    results = store.load(shutil.copy(root / "tests/stored/sweep-v3.jsonl", tmp_path / "a.jsonl"))
    assert results.tally("uniform", Point(15, 8, 3)) == (1, 1, 0)
    assert results.by_digest[Point(15, 8, 3), 1]["0f6c2a9d41b7e35a8c10"].error == 0.25


def test_a_version_6_file_opens_as_its_study_and_resumes(root, tmp_path):
    path = shutil.copy(root / "tests/stored/sweep-v6.jsonl", tmp_path / "a.jsonl")
    old, options = path.read_bytes(), {"kept": 9, "trials": 2, "jobs": 1, "output": path, "progress": False}
    saved, *_ = files.studies_in(store.load(path)).values()
    assert plans.grid_of(saved.scenario) == {"strength": [0, 0.5]}
    table = wli.sweep(["uniform", "mask"], size=(4, 5), tones=2, strength=[0, 0.5], **options)
    wli.sweep("spectral", size=(2, 8), layout="channels", signal=lambda size, _: np.ones(size), strength=0.5, **options)
    assert (path.read_bytes(), table["seconds"].notna().all()) == (old, True)


def test_a_file_that_held_other_strengths_by_their_digests_resumes(root, tmp_path):
    path = shutil.copy(root / "tests/stored/sweep-v5-strength.jsonl", tmp_path / "a.jsonl")
    old, grid = path.read_bytes(), {"size": 15, "kept": 8, "tones": 3, "strength": 0.5, "trials": 2}
    methods = {name: name for name in ("uniform", "mask", "spectral", "pursuit")}
    methods["toeplitz"] = {"weights": "spectral", "lifting": "toeplitz"}
    table = wli.sweep(methods, **grid, jobs=1, output=path, progress=False)
    assert (path.read_bytes(), len(table), table["seconds"].isna().all()) == (old, 10, True)


def test_a_version_5_file_resumes_with_outliers_and_tells_their_prices_apart(root, tmp_path):
    path = shutil.copy(root / "tests/stored/sweep-v5.jsonl", tmp_path / "a.jsonl")
    old, grid = path.read_bytes(), {"size": 21, "kept": 18, "tones": 1, "spoilt": [0, 2], "trials": 2}

    def rates(outliers):
        table = wli.sweep({"weights": "uniform", "outliers": outliers}, **grid, jobs=1, output=path, progress=False)
        return table.groupby("spoilt")["success"].mean().tolist()

    assert (rates(True), rates(20.0)) == ([1, 1], [1, 0])
    command = "--methods uniform+outliers --size 21 --kept 18 --tones 1 --spoilt 0:2:2 --trials 2 --jobs 1"
    assert main(["sweep", "--output", str(path), *command.split()]) == 0
    assert path.read_bytes() == old
    assert rates(1.1) == [1, 1]
    assert path.read_bytes() != old
