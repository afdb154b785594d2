"""One `wli sweep` on two cores against one, start-up included."""

import subprocess
import sys
import tempfile

import numpy as np

from benchmarks.report import BLOCKS, pooled, ratio_of_means, table, timed

SWEEP = ["--methods", "uniform", "mask+double", "--kept", "20", "30", "40", "--tones", "4:12:2", "--trials", "40"]


def seconds_on(jobs: int, seed: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        options = "--jobs", str(jobs), "--seed", str(seed), "--output", f"{folder}/sweep.jsonl"
        command = [sys.executable, "-m", "wli", "sweep", *SWEEP, *options]
        return timed(subprocess.run, command, check=True, capture_output=True)[0]


if __name__ == "__main__":
    one, two = np.transpose([(seconds_on(1, seed), seconds_on(2, seed)) for seed in range(BLOCKS)])
    row = f"{one.mean():.0f} s", f"{two.mean():.0f} s", pooled(ratio_of_means, one, two)
    table(("1,200 solves, one core", "Two cores", "Ratio"), [row])
