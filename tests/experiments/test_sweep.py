import csv
import math
import shlex
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import wli
from tests.experiments.running import errors_of
from wli.base.parameters import changed
from wli.cli import main
from wli.experiments import store, transition
from wli.experiments.cells import judged
from wli.experiments.results import Results, paired_difference, rate_interval
from wli.experiments.standard import PAPER_NAMES, Point, named_methods
from wli.scenario import scripts
from wli.scenario.scans import bundled, plans, starts

SMALL = ["sweep", "--size", "15", "--kept", "6", "10", "--tones", "1:4", "--methods", "uniform", "mask"]


def sweep(folder, name, *more):
    assert main([*SMALL, "--output", str(folder / f"{name}.jsonl"), "--csv", str(folder / f"{name}.csv"), *more]) == 0
    return (folder / f"{name}.csv").read_text()


def test_results_do_not_depend_on_workers_or_on_stages(tmp_path):
    alone = sweep(tmp_path, "alone", "--trials", "5", "--jobs", "1")
    sweep(tmp_path, "staged", "--trials", "2", "--jobs", "1")
    assert sweep(tmp_path, "staged", "--trials", "5", "--jobs", "2") == alone
    rows = list(csv.DictReader(alone.splitlines()))
    assert len(rows) == 16
    assert {row["trials"] for row in rows} == {"5"}
    assert sweep(tmp_path, "other", "--trials", "5", "--jobs", "1", "--seed", "1") != alone


def test_a_dask_cluster_gives_the_same_results(tmp_path):
    import distributed

    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "scheduler_port": 0}
    with distributed.LocalCluster(n_workers=2, processes=False, **options) as cluster:
        remote = sweep(tmp_path, "remote", "--trials", "3", "--scheduler", cluster.scheduler_address)
    assert remote == sweep(tmp_path, "local", "--trials", "3", "--jobs", "1")


def test_a_killed_sweep_resumes_and_keeps_what_it_had(tmp_path):
    path = tmp_path / "killed.jsonl"
    command = [sys.executable, "-m", "wli", *SMALL, "--trials", "20", "--jobs", "1", "--output", str(path)]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    while process.poll() is None and not (path.exists() and path.read_bytes().count(b"\n") > 3):
        time.sleep(0.01)
    process.kill()
    assert process.wait() in (-signal.SIGKILL if hasattr(signal, "SIGKILL") else 1,)
    kept = path.read_bytes()
    path.write_bytes(kept + b'{"method":"mask","N":15,"M"')
    assert sweep(tmp_path, "killed", "--trials", "20", "--jobs", "1") == sweep(
        tmp_path, "whole", "--trials", "20", "--jobs", "1"
    )
    assert path.read_bytes().startswith(kept)
    assert path.read_bytes().count(b"\n") == 1 + 32


def test_following_spends_trials_across_the_transition_only(tmp_path):
    path = tmp_path / "follow.jsonl"
    main(
        [
            *SMALL[:4],
            "10",
            "--tones",
            "1:9",
            "--methods",
            "uniform",
            "--trials",
            "8",
            "--follow",
            "--jobs",
            "1",
            "--output",
            str(path),
        ]
    )
    results = store.load(path)
    tallies = [results.tally("uniform", cell) for cell in results.cells("uniform")]
    assert all(tally.trials == 8 for tally in tallies if 0 < tally.rate < 1)
    assert {tally.trials for tally in tallies} == {4, 8}


def test_a_failed_solve_is_counted_apart(monkeypatch, tmp_path):
    monkeypatch.setattr(wli.solvers.dispatch, "ITERATIONS", {"newton": 1, "splitting": 1})
    rows = list(csv.DictReader(sweep(tmp_path, "failed", "--trials", "2", "--jobs", "1").splitlines()))
    assert (rows[3]["failed_solves"], rows[3]["not_recovered"], rows[3]["median_error"]) == ("2", "0", "")
    assert store.load(tmp_path / "failed.jsonl").tally("mask", Point(15, 6, 4)) == (0, 0, 2)


@pytest.mark.parametrize("method", [method for method in named_methods() if method != "fft"])
def test_every_method_recovers_an_easy_cell(method):
    assert errors_of(method, Point(15, 11, 1), 0, 0, 1)[0] < 1e-4


def test_a_separation_moves_the_second_tone_only():
    near, far = (Point(59, 12, 2, None, bins).cell().experiment(3) for bins in (0.1, 2.0))
    assert np.diff(near.mixture.frequency) == pytest.approx(0.1 / 59)
    np.testing.assert_array_equal(near.observed, far.observed)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (["--kept", "16"], "N = 15, M must be between 1 and 15"),
        (["--methods", "magic"], "one of"),
        (["--follow", "--snr", "20"], "Leave one out"),
        (["--mask", "holes"], "The mask must be one of"),
        (["--damping", "-0.1"], "The damping"),
        (["--min-separation", "4"], "At most 3 tones"),
        (["--measure", "frequency"], "two tones"),
        (["--csv", "."], "needs a file"),
        (["--trials", "9999999"], "solves"),
    ],
)
def test_bad_options_give_one_line(tmp_path, capsys, more, cause):
    assert main([*SMALL, "--output", str(tmp_path / "x.jsonl"), *more]) == 2
    assert cause in (message := capsys.readouterr().err)
    assert message.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_a_foreign_file_is_left_alone(tmp_path):
    (path := tmp_path / "notes.txt").write_text("my notes")
    assert main([*SMALL, "--output", str(path)]) == 2
    assert path.read_text() == "my notes"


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


def test_intervals_cover_and_k50_interpolates():
    assert rate_interval(0, 10) == pytest.approx((0, 1 - 0.025**0.1))
    draws = np.random.default_rng(0).multinomial(40, [0.2, 0.05, 0.75], 2000)
    covered = [(gain := paired_difference(wins, losses, 40)).low <= 0.15 <= gain.high for wins, losses, _ in draws]
    assert 0.93 < np.mean(covered) < 0.98
    results = Results()
    for count, successes in ((2, 4), (4, 3), (6, 0)):
        cell = Point(59, 20, count)
        results.add(("uniform", cell, 0), [judged(1.0 * (n >= successes), 1e-3) for n in range(4)])
        results.add(("mask", cell, 0), [judged(error, 1e-3) for error in (0.0, 0.0, 0.0, math.nan)])
    tallies = {cell[1:3]: results.tally("uniform", cell) for cell in results.cells("uniform")}
    assert transition.half_success(tallies) == {20: pytest.approx(4 + 2 / 3)}
    assert results.tally("mask", Point(59, 20, 2)).rate == 1
    gain = results.difference("mask", "uniform", {cell: cell for cell in results.cells("mask")})
    assert (gain.estimate, gain.pairs) == (pytest.approx(3 / 9), 9)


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


def test_a_file_becomes_a_study_whose_own_file_and_script_give_the_same_results(tmp_path, capsys):
    options = {"size": 15, "kept": [6, 10], "tones": [1, 3, 4], "mask": ["uniform", "thinning"], "trials": 2, "seed": 5}
    table = wli.sweep(["uniform", "mask"], **options, jobs=1, output=tmp_path / "a.jsonl", progress=False)
    stored = store.load(tmp_path / "a.jsonl")
    studies = starts.studies_in(stored)
    assert sorted(studies) == ["File: N = 15", "File: N = 15, mask = thinning"]
    scenario = studies["File: N = 15, mask = thinning"].scenario
    plan = plans.scan_plan(scenario)
    assert (plan.is_sweep, plan.done(plan.from_file(stored)), plan.solves) == (True, 24, 24)
    again = store.parse(store.to_file(stored, 5))
    assert store.to_csv(again) == store.to_csv(stored)
    names = {}
    exec(scripts.scan(scenario).replace("seed=5", "seed=5, jobs=1"), names)
    assert names["table"]["error"].tolist() == table[table["mask"] == "thinning"]["error"].tolist()


def test_no_output_replaces_the_results_of_a_sweep(tmp_path, capsys):
    grid = shlex.split("sweep --size 15 --kept 8 --tones 1 --methods uniform --trials 1 --jobs 1")
    first = tmp_path / "a.json"
    assert main([*grid, "--output", str(first)]) == 0
    before, record = first.read_bytes(), tmp_path / "record.csv"
    record.write_text("1\n2\n4\n3\n")
    assert main([*grid, "--output", str(tmp_path / "b.jsonl"), "--csv", str(first)]) == 2
    assert main(["recover", str(record), "--output", str(first)]) == 2
    assert (first.read_bytes(), capsys.readouterr().err.count("never overwritten")) == (before, 2)
