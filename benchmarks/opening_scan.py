"""Solve the scan that the Scan page opens on, and write it where the package bundles it."""

from wli.experiments.results import Results
from wli.experiments.runners import on_cores
from wli.scenario.presets import DEFAULT
from wli.scenario.scans import plans

if __name__ == "__main__":
    plan, results = plans.scan_plan(DEFAULT), Results()
    for finished in on_cores(list(plan.tasks(results, 1)), None):
        results.add(*finished)
    plans.OPENING.write_text(plan.to_csv(results), encoding="utf-8")
