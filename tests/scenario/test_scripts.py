"""The scripts that Share offers give the numbers on their pages, in public names."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from wli.base.parameters import changed
from wli.designs.named import DESIGNS
from wli.scenario import scripts
from wli.scenario.edits import with_spectrum
from wli.scenario.presets import DEFAULT, PLANE, PRESETS
from wli.theory.bounds import lifting_coefficient
from wli.trials import views
from wli.trials.designs import Band
from wli.trials.experiment import experiment_of
from wli.trials.masks import Gap, masks_for
from wli.trials.measures import merit_of
from wli.trials.method import METHODS, Method
from wli.trials.outcome import lifting_of, outcome_of
from wli.trials.trial import OwnRecord
from wli.weights.factored import SMALL_SAMPLES

ON_THE_WORKBENCH = [name for name in METHODS if not Method(name).in_studies_only]
SHORT = {"trial.signal.size": 23, "trial.signal.count": 4, "trial.sampling.kept": 11}
OWN = {
    "second.amplitudes": (0.01, 1, 0.3, 0.01),
    "second.strength": 0.7,
    "second.left": (1, 0.2, 3),
    "second.bands": (Band(-0.3, 0.1), Band(0.2, 0.25)),
}
WAVE = tuple(None if n in (3, 11) else 5 + float(np.cos(0.7 * n)) + n % 3 / 50 for n in range(30))
CHANGES = {
    **{
        f"mask {kind}": {"trial.sampling.kind": kind, "trial.sampling.positions": (0, 2, 3, 9, 40)}
        | {"trial.sampling.gaps": (Gap(2, 3), Gap(20, 9), Gap(50, 1))}
        for kind in masks_for(DEFAULT.trial.signal.kind)
    },
    **{f"design {name}": OWN | {"second.design": name} for name in ON_THE_WORKBENCH if name != "earlier"},
    **{
        f"design {name}, real, damped, in noise": OWN
        | {"trial.signal.real": True, "trial.signal.noisy": True, "trial.signal.damping": 0.02, "trial.signal.count": 2}
        | {"second.design": name, "second.lifting": "double-hankel", "second.pencil": 9}
        for name in ON_THE_WORKBENCH
        if name != "earlier"
    },
    "a least separation": {"trial.signal.min_separation": 2.0, "trial.signal.real": True},
    "a pair, and a mask that was resized": {"trial.signal.separation": 0.3, "trial.sampling.resized": 14},
    "a refit, with less noise allowed": {
        "trial.signal.noisy": True,
        "trial.signal.allowance": 60.0,
        "first.refit": True,
    },
    "a drawn spectrum on a long record": {"trial.signal.size": 260, "trial.sampling.kept": 130}
    | with_spectrum((0.1, 1.0), "second"),
    **{
        f"own record, {kind}": {
            "trial.signal.source": "record",
            "trial.signal.tolerance": 2.0,
            "trial.sampling.kept": 20,
        }
        | {"trial.signal.record": OwnRecord('"""\\', WAVE, parts, 0.5)}
        for kind, parts in (("real", ()), ("complex", WAVE[1:] + WAVE[:1]))
    },
}
SCENARIOS = {name: preset.scenario for name, preset in PRESETS.items()}
SCENARIOS |= {name: changed(DEFAULT, SHORT | changes) for name, changes in CHANGES.items()}


def run(script, capsys):
    assert set(re.findall(r"^(?:import|from) (\S+)", script, re.MULTILINE)) <= {"numpy", "wli", "wli.workbench"}
    assert set(re.findall(r"\bwli\.(\w+)", script)) <= {*wli.__all__, "workbench"}
    assert max(map(len, script.splitlines())) <= 120
    exec(script, names := {})
    return names, capsys.readouterr().out


def printed(text, words):
    return [float(number) for number in re.findall(rf"{words} ([\d.e+-]+|inf)", text)]


def close_to(errors):
    return pytest.approx(errors, rel=0.006, abs=1e-7)


@pytest.mark.parametrize("name", SCENARIOS)
@pytest.mark.slow(keep_one_in=3)
def test_the_scripts_of_the_workbench_weights_and_lifting_pages(name, capsys):
    scenario = SCENARIOS[name]
    experiment = experiment_of(scenario.trial)
    first, second = (outcome_of(scenario.trial, method) for method in (scenario.first, scenario.second))
    names, text = run(scripts.workbench(scenario), capsys)
    assert_array_equal(names["record"].samples, experiment.samples)
    assert_allclose(names["outcome"].signal, second.signal, atol=1e-5)
    straight = [experiment.interpolation_error] * (experiment.source.mixture is None)
    assert printed(text, "error") == close_to([first.error, second.error, *straight])

    for from_truth in (True, False) if scenario.second.is_programme else ():
        text = run(scripts.weights(scenario, from_truth), capsys)[1]
        scored = views.scores_of(views.subject_of(experiment, second, from_truth=from_truth), second)
        assert printed(text, "error") == close_to([second.error])
        assert printed(text, "scores") == pytest.approx(
            [s.scores[~experiment.observed.ravel()].sum() for s in scored], abs=0.051
        )
        if found := merit_of(scenario.trial, scenario.second):
            assert printed(text, "certificate")[1] == pytest.approx(found.upper, abs=0.0051, rel=1e-4)

    if experiment.samples.size > SMALL_SAMPLES:
        return
    text = run(scripts.liftings(scenario, 5), capsys)[1]
    liftings = [lifting_of(method, experiment) for method in (scenario.second, scenario.compared)]
    assert printed(text, "R_L =") == pytest.approx(list(map(lifting_coefficient, liftings)), abs=5.1e-4)
    assert printed(text, "fills") == [lifting.counts[5] for lifting in liftings]
    whole = experiment.source.truth - experiment.offset
    assert printed(text, "rank") == [views.rank_of(whole, own) for own in liftings if experiment.source.is_whole]


@pytest.mark.parametrize("design", ["recover", "pursuit", *DESIGNS])
@pytest.mark.parametrize(
    "changes",
    [
        {"trial.signal.rows": 5, "trial.signal.columns": 6, "trial.sampling.kept": 14, "second.lifting": "toeplitz"},
        {
            "trial.signal.layout": "channels",
            "trial.signal.size": 12,
            "trial.sampling.kept": 20,
            "trial.signal.noisy": True,
        },
        {"trial.signal.rows": 4, "trial.signal.columns": 4, "trial.sampling.kind": "explicit"}
        | {"trial.sampling.positions": (0, 1, 3, 5, 6, 8, 11, 13, 14, 15)},
    ],
    ids=["plane", "channels", "painted"],
)
def test_the_script_of_the_two_dimensional_page(changes, design, capsys):
    scenario = changed(PLANE, changes | {"trial.signal.count": 3, "second.design": design, "second.strength": 0.8})
    names, text = run(scripts.workbench(scenario), capsys)
    assert_array_equal(names["record"].samples, experiment_of(scenario.trial).samples)
    shown = [outcome_of(scenario.trial, method).error for method in (scenario.first, scenario.second)]
    assert printed(text, "error")[:2] == close_to(shown)


def test_a_script_spells_out_the_settings_in_use_and_follows_an_edit(capsys):
    scenario = changed(DEFAULT, SHORT | {"second": Method("formula").using(left=(1.0, 2.0))})
    script = scripts.workbench(scenario)
    assert ("left" in script, "snr_db" in script) == (False, False)
    edited = script.replace("count=4", "count=6").replace("p=2.0", "p=0.5").replace("noisy=False", "noisy=True")
    moved = changed(scenario, {"trial.signal.count": 6, "trial.signal.noisy": True, "second.p": 0.5})
    assert printed(run(edited, capsys)[1], "error")[1:] == close_to([outcome_of(moved.trial, moved.second).error])


def test_oracle_weights_with_the_refit_on_co2_give_the_very_fill_on_screen(capsys):
    """The refit is sensitive here, so only the very same weights lead it to the same lines."""
    changes = {"second": Method("oracle", 0.7, "double-hankel", refit=True), "trial.signal.tolerance": 2.0}
    changes |= {"trial.signal.example": "co2", "trial.sampling.kept": 47}
    scenario = changed(PRESETS["Measured: guitar"].scenario, changes)
    names, _ = run(scripts.workbench(scenario), capsys)
    assert_array_equal(names["outcome"].signal, outcome_of(scenario.trial, scenario.second).signal)


def test_a_record_with_nothing_hidden_is_printed_filled(capsys):
    scenario = changed(DEFAULT, CHANGES["own record, real"] | {"trial.sampling.kept": 30})
    names, text = run(scripts.workbench(scenario), capsys)
    assert text.endswith(f"{names['outcome'].signal}\n")
