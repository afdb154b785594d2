"""One `wli sweep` on two cores against one, start-up included."""

import subprocess
import sys
import tempfile

from benchmarks.report import table, timed

SWEEP = ["--methods", "uniform", "mask+double", "--kept", "20", "30", "40", "--tones", "4:12:2", "--trials", "40"]


def seconds_on(jobs: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [
            sys.executable,
            "-m",
            "wli",
            "sweep",
            *SWEEP,
            "--jobs",
            str(jobs),
            "--output",
            f"{folder}/sweep.jsonl",
        ]
        return timed(subprocess.run, command, check=True, capture_output=True)[0]


if __name__ == "__main__":
    one, two = seconds_on(1), seconds_on(2)
    table(("1,200 solves, one core", "Two cores", "Ratio"), [(f"{one:.0f} s", f"{two:.0f} s", f"{one / two:.2f}")])
