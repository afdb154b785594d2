"""A study that is saved as a sweep's file opens again as that study."""

import pytest

import wli
from wli.base.parameters import changed
from wli.experiments import axes, store
from wli.experiments.cells import Result
from wli.experiments.results import Results
from wli.scenario.model import Axis
from wli.scenario.scans import files, plans, starts
from wli.trials.method import Method
from wli.trials.trial import OwnRecord, Sampling, Signal, Trial

LINE = starts.sweep_at(Trial(Signal(size=17, count=3), Sampling(kept=9), 4), ["uniform", "mask"], {"kept": [9]}, 2)
SIGNALS = {layout: changed(LINE, {"trial.signal.layout": layout}) for layout in ("line", "plane", "channels")}
SHARED = {"kept", "tones", "snr", "damping", "spoilt", "mask", "strength"}
OF_A_LINE = {"size", "separation", "min_separation"}
SAVED = {
    "line": SHARED | OF_A_LINE,
    "plane": SHARED | {"rows", "columns"},
    "channels": SHARED | OF_A_LINE | {"channels"},
}
QUICK = {"trials": 1, "jobs": 1, "progress": False}


def made_up(plan):
    results = Results()
    for number, pair in enumerate(plan.pairs):
        results.add((*pair, 0), [Result(number + 1.0, False, seconds=0.5)] * plan.trials)
    return results


def reopened(scenario):
    """The plan of the study that the file opens as, once it is known to hold all that was saved."""
    results = made_up(plans.scan_plan(scenario))
    stored = store.parse(files.to_file(scenario, results))
    (study,) = files.studies_in(stored).values()
    plan = plans.scan_plan(study.scenario)
    found = plan.from_file(stored)
    assert [found.errors(*pair).tolist() for pair in plan.pairs] == [results.errors(*p).tolist() for p in plan.pairs]
    return plan


@pytest.mark.parametrize("layout", SIGNALS)
def test_every_axis_that_can_be_saved_comes_back(layout):
    start, saved = SIGNALS[layout], set()
    for name, variable in axes.variables().items():
        if variable.can_be_scanned and axes.applies(name, start.trial, list(start.methods.values())):
            scenario = changed(start, {"scan.across": Axis(name, points=3)})
            if (plan := plans.scan_plan(scenario)).is_sweep:
                assert reopened(scenario) == plan
                saved.add(name)
    assert saved == SAVED[layout]


@pytest.mark.parametrize(
    "scenario",
    [
        starts.PLANNING["Plan a schedule"].scenario,
        starts.NOISE["Resolving two tones"].scenario,
        changed(LINE, {"scan.across": Axis("tones", 1, 3, 3), "scan.up": Axis("size", 10, 30, 3)}),
        changed(LINE, {"first": Method("mask", 0.5)}),
        changed(changed(LINE, {"scan.across": Axis("size", 10, 30, 3)}), plans.changes_at(LINE, {"size": 30})),
    ],
)
def test_presets_maps_and_a_moved_mark_come_back(scenario):
    assert reopened(scenario) == plans.scan_plan(scenario)


def test_a_record_that_is_not_shown_stays_out_of_the_file():
    scenario = changed(LINE, {"trial.signal.record": OwnRecord("secret", (1.0,) * 8)})
    assert b"secret" not in files.to_file(scenario, Results())


def test_what_a_sweep_adds_to_a_saved_file_is_offered_too(tmp_path):
    (path := tmp_path / "a.jsonl").write_bytes(files.to_file(LINE, made_up(plans.scan_plan(LINE))))
    wli.sweep("uniform", size=11, kept=6, tones=1, seed=4, output=path, **QUICK)
    first, *others = files.studies_in(store.load(path)).values()
    assert first.scenario == LINE
    assert [study.scenario.trial.signal.size for study in others] == [11, 17]


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({"size": 15, "mask": ["uniform", "thinning"]}, ("mask",)),
        ({"size": (4, 5), "strength": [0, 0.5]}, ("strength",)),
        ({"size": (2, 9), "layout": "channels", "strength": 0.5, "tones": [1, 2]}, ("tones",)),
    ],
)
def test_a_file_with_no_study_shows_its_axes(options, names, tmp_path):
    table = wli.sweep(["uniform", "mask"], **{"kept": 9, "tones": 2} | options, output=tmp_path / "a.jsonl", **QUICK)
    (study,) = files.studies_in(stored := store.load(tmp_path / "a.jsonl")).values()
    plan = plans.scan_plan(study.scenario)
    assert plan.names == names
    assert plans.table_of(plan, plan.from_file(stored))["error"].sort_values().tolist() == sorted(table["error"])


def test_a_record_that_no_page_takes_is_named(tmp_path):
    wli.sweep("fft", size=5000, kept=50, tones=1, output=tmp_path / "a.jsonl", **QUICK)
    with pytest.raises(wli.InputError, match="a record that a page takes"):
        files.studies_in(store.load(tmp_path / "a.jsonl"))
