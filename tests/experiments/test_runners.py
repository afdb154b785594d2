"""A sweep whose parent, worker or design dies."""

import os
import subprocess
import sys
import time

import distributed
import numpy as np
import psutil
import pytest

import wli

SMALL = {"size": 15, "kept": [7, 9], "tones": 2, "trials": 2, "progress": False}


def ending_by(end):
    def design(lifting, samples):
        if np.sum(~np.isnan(samples)) == 9:
            end(3)
        return wli.Weights(*map(np.ones, lifting.shape))

    return design


def comes_true(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.1)
    return condition()


@pytest.mark.parametrize(("end", "jobs"), [(os._exit, 2), (sys.exit, 2), (sys.exit, 1)])
def test_a_method_that_ends_its_process_is_named_with_its_cell_and_the_sweep_resumes(end, jobs, tmp_path):
    options = SMALL | {"jobs": jobs, "output": tmp_path / "kept.jsonl"}
    with pytest.raises(wli.InputError, match=r"'mine'.* M = 9 and K = 2 \(N = 15\).* resume"):
        wli.sweep({"plain": "uniform", "mine": ending_by(end)}, **options)
    kept = options["output"].read_text()
    assert '"M":7' in kept
    assert len(wli.sweep({"plain": "uniform"}, **options | {"jobs": 1})) == 4
    assert options["output"].read_text().startswith(kept)


def test_workers_end_when_their_parent_is_killed(tmp_path):
    path = tmp_path / "killed.jsonl"
    command = [sys.executable, "-m", "wli", "sweep", "--trials", "500", "--jobs", "2", "--output", path]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as parent:
        has_begun = comes_true(lambda: path.exists() and path.read_bytes().count(b"\n") > 2)
        children = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()

    def is_alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    assert has_begun
    assert len(children) >= 2
    assert comes_true(lambda: not any(map(is_alive, children)))


def test_a_client_that_is_not_the_default_works_and_a_failed_sweep_leaves_it_no_tasks():
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 1, "threads_per_worker": 1}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        assert len(wli.sweep("uniform", scheduler=client, **SMALL)) == 4
        # The error is held, as in a notebook, and with it every frame that it passed through.
        with pytest.raises(wli.InputError, match="ValueError") as failure:
            wli.sweep([ending_by(lambda _: int("x")), "uniform"], scheduler=client, **SMALL | {"trials": 5000})
        states = cluster.scheduler.tasks.values
        assert comes_true(lambda: {task.state for task in list(states())} <= {"erred", "memory", "released"})
        assert cluster.scheduler.task_prefixes["run_task"].state_counts["memory"] < 50
        assert failure.value
