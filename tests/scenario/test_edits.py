import numpy as np
import pytest
from numpy.testing import assert_allclose

from wli.base.errors import InputError
from wli.base.parameters import changed
from wli.scenario import edits
from wli.scenario.presets import DEFAULT, PLANE
from wli.trials import views
from wli.trials.designs import Band
from wli.trials.experiment import experiment_of
from wli.trials.method import Method
from wli.trials.trial import Component, OwnRecord


def places_on(scenario):
    return views.places_of(experiment_of(scenario.trial).source)


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("damping", [0.0, 0.05])
def test_a_tone_lands_where_it_was_put_and_the_rest_stays(real, damping):
    before = changed(DEFAULT, {"trial.signal.real": real, "trial.signal.damping": damping})
    after = changed(before, edits.with_tone(before.trial, places_on(before)[4], (0.123, 0.75)))
    old, new = (experiment_of(scenario.trial) for scenario in (before, after))
    old_places, places = (
        np.c_[views.apparent_frequencies(e.source.mixture), views.mean_amplitudes(e.source.mixture, 59)]
        for e in (old, new)
    )
    old_places[4] = 0.123, 0.75
    assert_allclose(places, old_places, atol=1e-4)
    assert np.array_equal(old.observed, new.observed)


def test_a_real_tone_of_negative_frequency_keeps_its_waveform():
    tones = {"trial.signal.source": "table", "trial.signal.components": (Component(-0.2, 1.0, 40.0),)}
    before = changed(DEFAULT, tones | {"trial.signal.real": True})
    assert changed(before, edits.with_tone(before.trial, (0.2, 1.0), (0.2, 1.0))) == before
    with pytest.raises(InputError, match="At least one tone"):
        edits.with_tone(before.trial, (0.2, 1.0), None)


def test_two_removals_from_one_view_of_the_chart_remove_those_two():
    scenario, places = DEFAULT, places_on(DEFAULT)
    for number in (1, 5):
        scenario = changed(scenario, edits.with_tone(scenario.trial, places[number], None))
    assert_allclose(places_on(scenario), np.delete(places, [1, 5], axis=0), atol=1e-4)


def test_a_sweep_cannot_restore_what_was_never_measured():
    record = OwnRecord("mine", (1.0, 2.0, None, 1.0, 2.0, 0.0, 1.0, 2.0, 0.0))
    trial = changed(DEFAULT.trial, {"signal.source": "record", "signal.record": record})
    assert edits.with_samples(trial, [2], kept=True) == {}
    assert edits.with_samples(trial, range(1, 4), kept=False)["trial.sampling.positions"] == (0, 4, 5, 6, 7, 8)


def test_on_a_real_record_a_band_of_negative_frequency_is_erased_at_its_mirror_image():
    method = Method("bands").using(bands=(Band(-0.3, -0.2),))
    assert edits.with_cells(method, range(140, 150), inside=False, real=True)["second.bands"] == (Band(0.25, 0.3),)


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize(("layout", "place"), [("plane", (0.123, -0.31)), ("channels", (0.123, 0.75))])
def test_a_tone_of_a_plane_or_of_channels_is_moved_added_and_removed(layout, place, real):
    signal = {"layout": layout, "real": real, "damping": 0.02, "damping_down": 0.05}
    before = changed(PLANE, {f"trial.signal.{name}": value for name, value in signal.items()})
    expected = places_on(before).copy()
    untouched = changed(before, edits.with_tone(before.trial, expected[2], expected[2]))
    assert_allclose(experiment_of(untouched.trial).truth, experiment_of(before.trial).truth, atol=0.1)
    moved, expected[2] = changed(before, edits.with_tone(before.trial, expected[2], place)), place
    assert_allclose(places_on(moved), expected, atol=1e-3)
    added = changed(before, edits.with_tone(before.trial, None, place))
    assert_allclose(places_on(added)[-1], place, atol=1e-3)
    assert_allclose(places_on(changed(added, edits.with_tone(added.trial, place, None))), places_on(before), atol=1e-3)


def test_a_painted_mask_is_kept_whatever_the_seed():
    first = np.argwhere(experiment_of(PLANE.trial).observed)[0].tolist()
    scenario = changed(PLANE, edits.with_one_sample(PLANE.trial))
    scenario = changed(scenario, edits.with_samples(scenario.trial, [58, 120, 500], kept=True) | {"trial.seed": 7})
    assert np.argwhere(experiment_of(scenario.trial).observed).tolist() == [first, [5, 3], [10, 10]]
