"""The results that come precomputed. `python -m benchmarks.bundled_scans` solves the scans again."""

import csv
from functools import cache
from pathlib import Path

from wli.base.parameters import changed
from wli.experiments import store
from wli.experiments.cells import Result
from wli.experiments.plan import Plan
from wli.experiments.results import Results
from wli.scenario.model import Axis, Scan, Scenario, comparing
from wli.scenario.presets import OPENING
from wli.scenario.scans.plans import scan_plan
from wli.trials.method import Method
from wli.trials.trial import Sampling, Signal, Trial

CLOSE_TONES = Scenario(
    Trial(Signal(count=2), Sampling(kept=10)),
    second=Method(lifting="double-hankel"),
    scan=Scan(Axis("closest", 0.1, 2.0, 6), draws="many", trials=100),
)
_DESIGNS = changed(
    Scenario(
        Trial(Signal(count=8)),
        scan=Scan(Axis("tones", values=(8.0,)), draws="many", trials=200, measures=("missing_scores", "tone_price")),
    ),
    comparing(map(Method, ("uniform", "leverage", "mask", "spectral", "adaptive"))),
)
SCANS = {
    "opening": OPENING,
    "close_tones": CLOSE_TONES,
    "designs_thinning": changed(_DESIGNS, {"trial.sampling.kind": "thinning"}),
    "designs_uniform": _DESIGNS,
}
SWEEPS = ("noise", "phase_transition", "thinning_transition")


def path_of(name: str) -> Path:
    return store.BUNDLED / f"{name}_scan.csv"


@cache
def _scan(name: str) -> Results:
    found, plan = Results(), scan_plan(SCANS[name])
    for row in csv.DictReader(path_of(name).read_text(encoding="utf-8").splitlines()):
        pair = plan.solves_at[row["method"], (float(row[plan.names[0]]),)]
        taken = {measure: float(row[measure] or "nan") for measure in SCANS[name].scan.measures}
        result = Result(float(row["error"]), row["success"] == "True", measures=taken) if row["error"] else Result()
        found.add((*pair, int(row["seed"]) - pair[1].trial.seed), [result])
    return found


def results(plan: Plan) -> Results:
    """Those that belong to the plan. A scan's file is read only once a plan needs it."""
    found, wanted = Results(), {pair: pair for pair in plan.pairs}
    for name, scenario in SCANS.items():
        if not wanted.keys().isdisjoint(scan_plan(scenario).pairs):
            found.update(_scan(name).renamed(wanted))
    for name in SWEEPS if plan.in_files else ():
        found.update(plan.from_file(store.bundled(name)))
    return found
