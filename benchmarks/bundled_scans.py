"""Solve the scans that come precomputed, and write them where the package bundles them."""

from wli.experiments.results import Results
from wli.experiments.runners import on_cores
from wli.scenario.scans import bundled, plans

if __name__ == "__main__":
    for name, scenario in bundled.SCANS.items():
        plan, results = plans.scan_plan(scenario), Results()
        for finished in on_cores(list(plan.tasks(results, 10)), None):
            results.add(*finished)
        bundled.path_of(name).write_text(plans.to_csv(plan, results), encoding="utf-8")
