"""The scans that come precomputed. `python -m benchmarks.bundled_scans` solves them again."""

import csv
from functools import cache
from pathlib import Path

from wli.experiments import store
from wli.experiments.engine import Result, Task
from wli.experiments.results import Results
from wli.scenario.model import Axis, Method, Sampling, Scan, Scenario, Signal, Trial
from wli.scenario.presets import DEFAULT
from wli.scenario.scans.plans import scan_plan

CLOSE_TONES = Scenario(
    Trial(Signal(count=2), Sampling(kept=10)),
    second=Method(lifting="double-hankel"),
    scan=Scan(Axis("separation", 0.1, 2.0, 6), draws="many", trials=100),
)
SCANS = {"opening": DEFAULT, "close_tones": CLOSE_TONES}


def path_of(name: str) -> Path:
    return store.BUNDLED / f"{name}_scan.csv"


@cache
def results() -> Results:
    """The results of all the bundled scans, by method and setting."""
    found = Results()
    for name, scenario in SCANS.items():
        plan = scan_plan(scenario)
        for row in csv.DictReader(path_of(name).read_text(encoding="utf-8").splitlines()):
            pair = plan.solves_at[row["method"], (float(row[plan.names[0]]),)]
            number = 0 if scenario.scan.draws == "this" else int(row["seed"])
            mark = Result(float(row["error"]), row["success"] == "True") if row["error"] else Result()
            found.add(Task(*pair, 0, number, number + 1), [mark])
    return found
