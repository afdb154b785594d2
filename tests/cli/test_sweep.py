"""The command `wli sweep`."""

import csv
import shlex
import signal
import subprocess
import sys
import time

import pytest

from wli.cli import main
from wli.experiments import store
from wli.experiments.standard import Point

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


def test_a_failed_solve_is_counted_apart(one_step_solvers, tmp_path):
    rows = list(csv.DictReader(sweep(tmp_path, "failed", "--trials", "2", "--jobs", "1").splitlines()))
    assert (rows[3]["failed_solves"], rows[3]["not_recovered"], rows[3]["median_error"]) == ("2", "0", "")
    assert store.load(tmp_path / "failed.jsonl").tally("mask", Point(15, 6, 4)) == (0, 0, 2)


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


def test_no_output_replaces_the_results_of_a_sweep(tmp_path, capsys):
    grid = shlex.split("sweep --size 15 --kept 8 --tones 1 --methods uniform --trials 1 --jobs 1")
    first = tmp_path / "a.json"
    assert main([*grid, "--output", str(first)]) == 0
    before, record = first.read_bytes(), tmp_path / "record.csv"
    record.write_text("1\n2\n4\n3\n")
    assert main([*grid, "--output", str(tmp_path / "b.jsonl"), "--csv", str(first)]) == 2
    assert main(["recover", str(record), "--output", str(first)]) == 2
    assert (first.read_bytes(), capsys.readouterr().err.count("never overwritten")) == (before, 2)
