import csv
import itertools

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import wli
from wli.base.parameters import changed
from wli.experiments import axes
from wli.experiments.cells import Result
from wli.experiments.engine import Task, run_task
from wli.experiments.results import Results
from wli.scenario import codec, scripts
from wli.scenario.model import Axis, Scan
from wli.scenario.presets import DEFAULT
from wli.scenario.scans import bundled, plans
from wli.scenario.scans.answers import answer
from wli.trials.designs import Band
from wli.trials.experiment import experiment_of
from wli.trials.masks import MASKS, Gap, masks_for
from wli.trials.measures import MEASURES
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import OwnRecord

SMALL = changed(
    DEFAULT,
    {"trial.signal.size": 17, "trial.signal.count": 3, "trial.sampling.kept": 9, "second": Method("formula")}
    | {
        "trial.sampling.positions": (0, 2, 3, 7, 8, 11, 16),
        "trial.sampling.gaps": (Gap(5, 6),),
        "trial.sampling.inner": 3,
    },
)
RECORD = OwnRecord("x", tuple(None if n == 4 else 3 + float(np.cos(n)) + n % 3 / 40 for n in range(20)))
MEASURED, TABLE = {"trial.signal.source": "record", "trial.signal.record": RECORD}, {"trial.signal.source": "table"}
PLANE = {"trial.signal.layout": "plane", "trial.signal.rows": 5, "trial.signal.columns": 6}
CHANNELS = {"trial.signal.layout": "channels", "trial.signal.size": 9}
NEEDS = {
    "rate": {"second.design": "known-decay"},
    "price": {"trial.sampling.spoilt": 2, "second": Method(outliers=True)},
    "tolerance": MEASURED,
    **dict.fromkeys(("rows", "columns", "damping_down"), PLANE),
    "channels": CHANNELS,
    "allowance": {"trial.signal.noisy": True, "second": Method("spectral", refit=True)},
    "min_separation": {"scan.across": Axis("min_separation", 0.5, 2.5, 3)},
    **{
        parameter.axis: {"trial.sampling.kind": name}
        for name, kind in MASKS.items()
        for parameter in kind.parameters.values()
        if parameter.axis != "kept"
    },
}
AXES = [name for name, variable in axes.variables().items() if variable.is_number]
RANGES = {"size": (10, 22), "kept": (5, 14), "first_spacing": (2, 4), "second_spacing": (2, 4), "inner": (2, 5)}
RANGES |= {"rows": (4, 8), "columns": (4, 8), "channels": (2, 4)}


def along(name, points=3):
    return Axis(name, *RANGES.get(name, (None, None)), points)


CASES = {
    **{name: {"scan.across": along(name)} | NEEDS.get(name, {}) for name in AXES},
    **{f"{name}, table": TABLE | {"scan.across": along(name)} for name in ("tones", "damping", "closest")},
    **{
        f"{name}, {kind}": {"trial.sampling.kind": kind, "scan.across": along(name)}
        for name, kind in itertools.product(("kept", "size"), masks_for(SMALL.trial.signal.kind))
    },
    **{
        f"{draws}, {kind}": {"trial.sampling.kind": kind, "scan": Scan(along("kept", 2), None, 2, draws, 2)}
        for draws, kind in itertools.product(("many", "same-mixture", "same-mask"), ("uniform", "poisson-gap"))
    },
    **{
        f"{name} as in a sweep": {
            "trial.sampling.kind": "poisson-gap",
            "scan": Scan(along(name), None, 2, "standard", 2),
        }
        for name in ("kept", "size", "strength")
    },
    **{
        f"{name}, {layout['trial.signal.layout']}": layout | {"scan.across": along(name)}
        for name, layout in itertools.product(("kept", "tones", "pencil", "damping"), (PLANE, CHANNELS))
    },
    "a map of M and rows": PLANE | {"scan.across": Axis("kept", 8, 30, 2), "scan.up": along("rows", 2)},
    "noise along the SNR alone": {"scan.across": along("snr"), "trial.signal.allowance": 50.0},
    "a measured record": MEASURED | {"scan.across": along("kept"), "first.design": "pursuit"},
    "a long measured record": MEASURED
    | {"trial.signal.record": OwnRecord("x", RECORD.real_part * 14), "scan.across": Axis("kept", 20, 200, 2)},
    "a map of M and N": {"scan.across": along("kept"), "scan.up": along("size")},
    "a real pair by leverage": {"trial.signal.real": True, "trial.sampling.kind": "leverage"}
    | {"scan.across": along("closest"), "scan.up": along("kept", 2)},
    "four methods": {"scan": Scan(along("pencil", 4), None, 4), "first": Method("custom", 0.5).using(left=(1, 3, 2))}
    | {"second": Method("bands").using(bands=(Band(-0.3, 0.2),)), "more": (Method("oracle"), Method("recover"))},
}


def solved(plan):
    results = Results()
    for task in plan.tasks(results, 2):
        results.add(*run_task(task))
    return results


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow(keep_one_in=3)
def test_the_script_the_csv_and_a_click_all_give_the_scans_numbers(case, capsys):
    scenario = changed(SMALL, CASES[case])
    plan = plans.scan_plan(scenario)
    rows = list(csv.DictReader(plans.to_csv(plan, solved(plan)).splitlines()))
    assert len(rows) == len(plan.solves_at) * plan.trials
    assert len({row["error"] for row in rows if row["error"]}) > 2
    exec(scripts.scan(scenario), names := {})
    assert len(capsys.readouterr().out.splitlines()) == 1 + len(rows)
    assert names["table"]["error"].tolist() == pytest.approx(
        [float(row["error"] or "nan") for row in rows], nan_ok=True
    )
    for row in (row for row in rows if row["error"]):
        values = [(int if axes.variables()[name].is_whole else float)(row[name]) for name in plan.names]
        error = pytest.approx(float(row["error"]), rel=2e-3, abs=1e-6)
        if plan.trials == 1:
            place = dict(zip(plan.names, values, strict=True))
            moved = codec.checked(changed(scenario, plans.changes_at(scenario, place)))
            assert outcome_of(moved.trial, moved.methods[row["method"]]).error == error
            assert plans.scan_plan(moved).pairs == plan.pairs
            if case in AXES:
                assert axes.present_value(case, moved.trial, [moved.second]) == pytest.approx(values[0])


def test_the_script_of_one_long_gap_along_m_meets_the_draws_of_a_sweep(capsys):
    scan = Scan(Axis("kept", 25, 40, 2), draws="standard", trials=2)
    gap = {"trial.signal.count": 8, "trial.sampling.kind": "gaps", "trial.sampling.gaps": (Gap(18, 22),)}
    plan = plans.scan_plan(scenario := changed(DEFAULT, gap | {"scan": scan}))
    exec(scripts.scan(scenario), names := {})
    assert_frame_equal(names["table"], plans.table_of(plan, solved(plan)))


@pytest.mark.parametrize("kind", masks_for(SMALL.trial.signal.kind))
def test_masks_are_nested_and_pass_through_the_present_one(kind):
    trial = changed(SMALL, {"trial.sampling.kind": kind}).trial
    masks = np.array([experiment_of(axes.trial_at(trial, {"kept": m})).observed for m in range(1, 18)])
    assert masks.sum(axis=1).tolist() == list(range(1, 18))
    assert (masks[1:] >= masks[:-1]).all()
    present = experiment_of(trial).observed
    assert (masks[present.sum() - 1] == present).all()
    if kind == "gaps":
        assert all(np.count_nonzero(np.diff(mask)) <= 2 for mask in masks)


@pytest.mark.parametrize(("draws", "mixtures", "masks"), [("many", 5, 5), ("same-mixture", 1, 5), ("same-mask", 5, 1)])
def test_what_is_held_stays_and_the_rest_is_drawn_again(draws, mixtures, masks):
    setting = plans.scan_plan(changed(SMALL, {"scan": Scan(Axis("strength"), draws=draws)})).pairs[0][1]
    drawn = [experiment_of(setting.trial_of(number)) for number in range(5)]
    assert len({own.source.truth.tobytes() for own in drawn}) == mixtures
    assert len({own.observed.tobytes() for own in drawn}) == masks
    np.testing.assert_allclose(drawn[SMALL.trial.seed].samples, experiment_of(SMALL.trial).samples)


def test_the_objective_and_the_certificate_tell_just_where_the_truth_wins():
    plan = plans.scan_plan(changed(SMALL, {"scan": Scan(Axis("kept", 4, 15), measures=tuple(MEASURES))}))
    results = solved(plan)
    found = [results.by_number(*pair)[0] for pair in plan.pairs]
    assert {result.success for result in found} == {True, False}
    for result in found:
        assert (
            (result.measures["certificate"] < 1) == (result.error < 1e-5) == (result.measures["objective"] > 1 - 1e-7)
        )


def test_points_come_coarse_to_fine_and_an_unchanged_method_is_solved_once():
    plan = plans.scan_plan(changed(DEFAULT, {"scan.across": Axis("strength", points=9)}))
    assert [method.strength for method, _ in plan.pairs[1:]] == [0, 1, 2, 0.5, 1.5, 0.25, 0.75, 1.25, 1.75]


@pytest.mark.parametrize("name", bundled.SCANS)
def test_a_bundled_scan_is_what_the_code_gives(name):
    results = bundled.results(plan := plans.scan_plan(bundled.SCANS[name]))
    assert plan.done(results) == plan.solves
    for place, pair in enumerate(plan.pairs[:: 1 + 10 * (len(plan.pairs) > 20)]):
        number = 7 * place % plan.trials
        (fresh,), stored = run_task(Task(*pair, number, number + 1))[1], results.by_number(*pair)[number]
        assert (fresh.success, fresh.error) == (stored.success, pytest.approx(stored.error, rel=0.01, abs=1e-6))


@pytest.mark.parametrize(
    ("name", "successes", "words"),
    [
        ("kept", "00111", "7 samples are needed to recover this record."),
        ("kept", "01011", "not monotone. Of those tried, only M = 6, 8 to 9 recovers"),
        ("kept", "0?011", "8 samples are needed to recover this record. Left out: 1 point that"),
        ("kept", "00?11", "8 samples are enough to recover this record, and 6 are not."),
        ("spoilt", "10000", "of those tried, only number spoilt = 5 recovers"),
        ("tones", "11000", "any K up to 6 recovers"),
        ("pencil", "01110", "not monotone. Of those tried, only pencil = 6 to 8"),
        ("snr", "00011", "any SNR from 8 dB up"),
        ("snr", "00000", "no SNR that was tried"),
        ("snr", "11111", "every SNR that was tried"),
        ("snr", "?????", "no point could be solved"),
    ],
)
def test_the_answer_in_words(name, successes, words):
    plan, placed = plans.scan_plan(changed(SMALL, {"scan.across": Axis(name, 5, 9, 5)})), Results()
    for value, sign in enumerate(successes, 5):
        placed.add(("second", (value,), 0), [{"1": Result(0, True), "0": Result(1, False), "?": Result()}[sign]])
    assert words in answer(plan, placed, "second")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"scan": Scan(Axis("snr", points=101), Axis("damping", points=101))}, "20,402 solves"),
        ({"trial.signal.size": 4000, "scan.draws": "many"}, "840 solves, or about .* minutes"),
        ({"scan.up": Axis("kept")}, "same control"),
        ({"scan.across": Axis("rate")}, "changes nothing"),
        (TABLE | {"trial.sampling.kind": "truncated", "scan.draws": "many"}, "Nothing here is random"),
    ],
)
def test_a_scan_that_cannot_run_is_refused_with_its_cause(changes, cause):
    with pytest.raises(wli.InputError, match=cause):
        plans.require_affordable(plans.scan_plan(changed(SMALL, changes)), Results())


def test_a_plane_is_scanned_along_its_own_extents_at_the_same_share():
    plane = changed(SMALL, PLANE | {"scan.across": Axis("rows", 5, 10, 2)})
    assert [cell.trial.sampling.kept for method, cell in plans.scan_plan(plane).pairs if method == plane.first] == [
        9,
        18,
    ]
    with pytest.raises(wli.InputError, match="changes nothing"):
        plans.scan_plan(changed(plane, {"scan.across": Axis("size")}))
    with pytest.raises(wli.InputError, match="takes a line, and not a plane"):
        plans.scan_plan(changed(plane, {"first": Method("cramer-rao")}))
