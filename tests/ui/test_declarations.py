"""A mask, a design or a lifting is declared in one place, and everything else reads that declaration."""

import ast
import json
import re

import numpy as np
import pytest

import wli
from tests.ui.driving import named, release, sliders, stored
from wli.base.parameters import Parameter, changed, parameters_of
from wli.designs.named import DesignKind
from wli.designs.task import Design
from wli.experiments.engine import run_task
from wli.experiments.results import Results
from wli.lifting import STRUCTURES
from wli.scenario import codec, scripts
from wli.scenario.model import Axis
from wli.scenario.presets import DEFAULT
from wli.scenario.scans import plans
from wli.trials.designs import GIVEN_DESIGNS
from wli.trials.experiment import experiment_of
from wli.trials.layouts import LAYOUTS
from wli.trials.masks import MASKS, MaskKind
from wli.trials.method import METHODS, Method
from wli.trials.trial import Sampling

SMALL = changed(DEFAULT, {"trial.signal.size": 21, "trial.signal.count": 5})
DUTY_CYCLE = MaskKind(
    "Duty cycle",
    "three samples are kept in each period.",
    lambda size, seed, period: np.arange(size) % period < 3,
    parameters={"period": Parameter(5, "Period", "Samples from one burst to the next.", (4, 12), axis="period")},
)
SLOPE = DesignKind(
    "Sloping weights",
    "they fall along a straight line.",
    lambda lifting, experiment, end: Design(lifting, wli.Weights(*(np.linspace(1, end, n) for n in lifting.shape))),
    parameters={"end": Parameter(0.5, "Last weight", "The first is 1.", (0.1, 1), step=0.1, axis="end")},
)


def test_a_new_mask_and_a_new_design_reach_the_controls_a_link_a_scan_and_a_script(open_page, monkeypatch):
    file_before = codec.to_json(SMALL)
    monkeypatch.setitem(MASKS, "duty-cycle", DUTY_CYCLE)
    monkeypatch.setitem(GIVEN_DESIGNS, "slope", SLOPE)
    assert codec.to_json(SMALL) == file_before

    app = open_page(scenario=SMALL, address={"stopped": "1"})
    named(app.selectbox, "trial.sampling.kind").select("duty-cycle").run()
    named(app.selectbox, "second.design").select("slope").run()
    assert SLOPE.help in named(app.selectbox, "second.design").help
    assert sliders(app)["trial.sampling.period"]["span"] == [4, 12, 1]
    release(app, "trial.sampling.period", 6)
    release(app, "second.end", 0.3)
    chosen = stored(app)
    assert np.flatnonzero(experiment_of(chosen.trial).observed)[:5].tolist() == [0, 1, 2, 6, 7]

    token = "".join(app.query_params["s"])
    assert (codec.from_token(token), chosen.second["end"]) == ([chosen], 0.3)
    assert json.loads(codec.to_json(chosen))["version"] == json.loads(file_before)["version"]

    axes = named(open_page("Scan", chosen, address={"stopped": "1"}).selectbox, "scan.across.name").options
    assert {"Period", "Last weight"} <= set(axes)
    study = changed(chosen, {"scan.across": Axis("period", 5, 7, 2), "scan.up": Axis("end", 0.2, 1.0, 2)})
    plan, results, script = plans.scan_plan(study), Results(), {}
    for task in plan.tasks(results, 1):
        results.add(*run_task(task))
    exec(scripts.scan(study), script)
    errors = {point: plan.by_place(results).median_error("second", point) for point in plan.levels}
    assert len(set(errors.values())) == 4
    assert errors == script["table"].query("method == 'second'").set_index(["period", "end"])["error"].to_dict()


def test_a_lifting_under_another_name_has_the_same_prices_and_solution(monkeypatch):
    monkeypatch.setitem(STRUCTURES, "ring", STRUCTURES["wrap-around"])
    samples = wli.sampling.hide(wli.Mixture([3 / 20, 7 / 20]).sample(20), wli.sampling.uniform(20, 12, 0))
    old, new = (wli.complete(samples, lifting=name, weights="mask") for name in ("wrap-around", "ring"))
    assert np.array_equal(old.signal, new.signal)
    norm = np.linalg.norm(new.weights.apply(new.lifting.lift(wli.Mixture([0.123]).sample(20))), "nuc")
    assert new.weights.price(new.lifting, 0.123) == pytest.approx(norm)


@pytest.mark.parametrize("group", [Sampling, Method])
def test_kinds_that_share_the_name_of_a_parameter_share_the_parameter(group):
    declared = parameters_of(group)
    for kind in group.kinds.values():
        for name, parameter in kind.parameters.items():
            assert (declared[name].label, declared[name].default) == (parameter.label, parameter.default)


def test_no_code_compares_with_the_name_of_a_mask_a_design_or_a_lifting(root):
    names = {*MASKS, *METHODS, *STRUCTURES} - {"formula", "bands", "auto"}  # These also name parameters, or a solver.
    found = [
        f"{path.name}:{node.lineno}"
        for path in (root / "wli").rglob("*.py")
        if path.parent.name not in ("io", "record")  # These know nothing of trials.
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Compare)
        for side in (node.left, *node.comparators)
        for word in getattr(side, "elts", [side])
        if isinstance(word, ast.Constant) and word.value in names
    ]
    assert found == []


def test_no_page_or_trial_compares_with_the_name_of_a_layout(root):
    paths = [
        path for part in ("trials", "scenario", "figures", "lessons", "ui") for path in root.glob(f"wli/{part}/**/*.py")
    ]
    comparison = re.compile(rf'[=!]= "({"|".join(LAYOUTS)})"')
    assert len(paths) > 50
    assert [path.name for path in paths if comparison.search(path.read_text("utf-8"))] == []
