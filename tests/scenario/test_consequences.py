"""What else a change must change, and what its user is told."""

import pytest

from wli.base.errors import InputError
from wli.base.parameters import changed, values_at
from wli.scenario import codec, edits
from wli.scenario.consequences import reconciled, replaced_work, with_setting
from wli.scenario.model import Axis, Comparison
from wli.scenario.presets import DEFAULT, PRESETS, settings_of
from wli.scenario.scans.plans import changes_at
from wli.trials.experiment import experiment_of, mask_of
from wli.trials.outcome import lifting_of
from wli.trials.trial import Component

TYPED = changed(DEFAULT, {"trial.signal.source": "table", "trial.signal.components": (Component(0.2), Component(0.3))})


def after(scenario, changes):
    new = reconciled(scenario, changes)
    return new, " ".join(replaced_work(scenario, new, changes))


def setting(scenario, path, value):
    return after(scenario, with_setting(scenario, path, value))


@pytest.mark.parametrize("kept", [12, 30, 47])
@pytest.mark.parametrize("by_hand", [False, True])
def test_many_small_steps_of_n_keep_the_share(kept, by_hand):
    scenario = changed(DEFAULT, {"trial.sampling.kept": kept})
    if by_hand:
        scenario = setting(scenario, "trial.sampling.kind", "explicit")[0]
    for size in range(60, 119):
        scenario = setting(scenario, "trial.signal.size", size)[0]
    assert mask_of(scenario.trial).mean() == pytest.approx(kept / 59, abs=0.04)


def test_a_table_starts_as_what_is_on_screen_each_time_unless_it_was_edited():
    scenario = DEFAULT
    for seed in (3, 4):
        scenario = changed(scenario, {"trial.seed": seed})
        tabled, words = setting(scenario, "trial.signal.source", "table")
        assert (tabled.trial.signal.components, words) == (edits.tones_of(scenario.trial), "")
        scenario = setting(tabled, "trial.signal.source", "random")[0]
    back, words = setting(setting(TYPED, "trial.signal.source", "random")[0], "trial.signal.source", "table")
    assert (back, "your earlier table of components" in words) == (TYPED, True)


def test_a_typed_table_is_not_replaced_without_a_word():
    hidden = changed(TYPED, {"trial.signal.source": "random"})
    dragged = edits.with_tone(hidden.trial, None, (0.4, 1.0))
    for scenario, changes in ((hidden, dragged), (TYPED, settings_of(PRESETS["Diagonal weights"].scenario))):
        assert "replaced your table of components" in after(scenario, changes)[1]
    assert after(TYPED, edits.with_tone(TYPED.trial, None, (0.4, 1.0)))[1] == ""


def test_clicks_on_a_scan_say_once_that_they_cut_the_table():
    scenario, said = changed(TYPED, {"scan.across": Axis("tones")}), []
    for tones in (1, 2, 1):
        scenario, words = after(scenario, changes_at(scenario, {"tones": tones}))
        said.append(bool(words))
    assert (said, scenario.scan.origin) == ([True, False, False], TYPED.trial)


@pytest.mark.parametrize(
    ("changes", "stays"),
    [({"trial.sampling.kept": 20}, True), ({"second.design": "mask"}, True), ({"trial.seed": 4}, False)],
)
def test_the_pin_goes_with_its_record(changes, stays):
    new, words = after(changed(DEFAULT, {"pinned": Comparison(DEFAULT.trial)}), changes)
    assert (new.pinned is not None, "pin was dropped" not in words) == (stays, stays)


def test_channels_are_cut_to_what_a_link_can_hold():
    long = changed(DEFAULT, {"trial.signal.size": 4096})
    assert with_setting(long, "trial.signal.layout", "channels")["trial.signal.size"] == 1365
    with pytest.raises(InputError, match="at most 4,096 samples"):
        codec.checked(changed(long, {"trial.signal.layout": "channels"}))


def test_a_bundled_plane_opens_on_a_corner_with_the_same_share_kept():
    measured = changed(DEFAULT, {"trial.signal.source": "example", "trial.signal.example": "radar"})
    trial = changed(measured, with_setting(measured, "trial.signal.example", "radar-frame")).trial
    assert (trial.signal.shape, trial.sampling.kept) == ((32, 32), pytest.approx(1024 * 30 / 86, abs=1))


def test_the_pencil_of_a_drawn_spectrum_follows_the_record():
    scenario = setting(DEFAULT, "trial.signal.size", 4096)[0]
    scenario, pencils = after(scenario, edits.with_spectrum((0.1, 1.0), "second"))[0], []
    for size in (4096, 59, 1024):
        scenario, words = setting(scenario, "trial.signal.size", size)
        pencils.append((*lifting_of(scenario.second, experiment_of(scenario.trial)).pencil, words))
    assert pencils == [(128, ""), (30, ""), (64, "")]


@pytest.mark.parametrize(
    "changes",
    [
        lambda scenario: with_setting(scenario, "trial.signal.size", 59),
        lambda scenario: with_setting(scenario, "trial.signal.layout", "plane"),
        lambda scenario: with_setting(scenario, "trial.signal.source", "example"),
        lambda scenario: changes_at(scenario, {"size": 40}),
    ],
    ids=["N", "layout", "record", "click on a scan"],
)
def test_a_pencil_that_the_record_becomes_too_short_for_is_cleared_with_a_word(changes):
    pencils = {"first.pencil": 8, "second.pencil": 128, "more.1.pencil": 128, "compared.pencil": 128}
    long = changed(DEFAULT, {"trial.signal.size": 300, "trial.signal.example": "radar"} | pencils)
    new, words = after(long, changes(long))
    assert list(values_at(new, pencils).values()) == [8, None, None, None]
    assert ("pencil of 128" in words, "pencil of 8" in words) == (True, False)
