"""Studies, rounds and scripts with outliers."""

import pytest

import wli
from wli.base.parameters import changed
from wli.experiments import store
from wli.scenario import scripts, studies
from wli.scenario.model import Scenario
from wli.scenario.scans import files, plans
from wli.trials.method import Method
from wli.workbench import Sampling, Signal, Spike, Trial, scan

TRIAL = Trial(Signal(size=21, count=1), Sampling(kept=18, spoilt=2), 3)
ADAPTIVE = Method("adaptive", outliers=True)


def test_along_the_price_the_objective_is_the_truths_exactly_where_that_is_recovered():
    table = scan(TRIAL, {"robust": Method(outliers=True)}, {"price": [0.1, 1, 10]}, measures=("objective",))
    assert table["success"].tolist() == [False, True, False]
    cheap, usual, dear = table["objective"]
    assert max(cheap, dear) < 0.95 < usual == pytest.approx(1, abs=1e-4)


def test_the_rounds_reject_outliers_if_the_method_does():
    robust, plain = (studies.by_round(TRIAL, method)[-1].outcome.error for method in (ADAPTIVE, Method("adaptive")))
    assert robust < 1e-2 < 0.1 < plain


def test_the_script_spells_out_what_is_spoilt_and_the_price():
    changes = {"trial.sampling.spikes": (Spike(4, -2.0),), "second.price": 0.8}
    scenario, names = changed(Scenario(TRIAL, second=ADAPTIVE), changes), {}
    exec(scripts.workbench(scenario), names)
    assert (names["trial"], names["methods"]["second"]) == (scenario.trial, scenario.second)


def test_a_sweep_of_tones_against_spoilt_samples_is_a_phase_diagram_and_opens_as_a_study(tmp_path):
    grid, path = {"size": 15, "kept": 14, "tones": [1, 2, 3], "spoilt": [0, 1, 6]}, tmp_path / "a.jsonl"
    method = {"weights": "adaptive", "outliers": True}
    table = wli.sweep(method, **grid, trials=2, jobs=1, output=path, progress=False)
    layout = wli.plot(table).layout
    assert (layout.xaxis.title.text, layout.yaxis.title.text) == ("Samples spoilt", "Tones K")
    (study,) = files.studies_in(stored := store.load(path)).values()
    plan = plans.scan_plan(study.scenario)
    assert (plan.names, plan.done(plan.from_file(stored))) == (("spoilt", "tones"), len(table))
    assert "--methods adaptive+outliers" in scripts.scan(study.scenario)
    assert wli.plot(table[table["spoilt"] == 0].drop(columns="spoilt")).data
