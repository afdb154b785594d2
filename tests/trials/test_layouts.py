"""Planes and channels as trials."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from wli.base.parameters import changed
from wli.trials.experiment import experiment_of, is_same_record, mask_of, samples_csv, source_of, with_fixed_mixture
from wli.trials.layouts import LAYOUTS
from wli.trials.masks import masks_for
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import OwnRecord, Sampling, Signal, Trial

PLANE, CHANNELS = Signal(count=2, layout="plane", rows=9, columns=9), Signal(size=18, count=2, layout="channels")


def mask(signal, kind, kept, seed=0):
    return mask_of(Trial(signal, Sampling(kind, kept), seed))


@pytest.mark.parametrize("signal", [PLANE, CHANNELS])
def test_every_mask_that_suits_a_layout_keeps_m_samples(signal):
    counts = {kind: mask(signal, kind, 27).sum() for kind in masks_for(signal.kind) if kind != "explicit"}
    assert (len(counts) >= 6, set(counts.values())) == (True, {27})


def test_the_masks_of_a_plane_have_their_shapes():
    assert_array_equal(mask(PLANE, "centre", 25), np.pad(np.ones((5, 5), bool), 2))
    assert sorted(mask(PLANE, "rows", 30).sum(axis=1)) == [0] * 6 + [9] * 3
    assert sorted(mask(PLANE, "columns", 30).sum(axis=0)) == [0] * 6 + [9] * 3
    for seed in range(5):
        assert np.ptp(np.argwhere(~mask(PLANE, "hole", 81 - 16, seed)), axis=0).max() <= 4


def test_channels_thin_out_in_time_and_each_by_itself():
    observed = mask(CHANNELS, "poisson-gap", 20)
    assert observed.sum(axis=1).tolist() == [7, 7, 6]
    assert (observed[:, 0].all(), np.array_equal(*observed[:2])) == (True, False)
    assert mask(CHANNELS, "thinning", 1).sum() == 1


@pytest.mark.parametrize(("layout", "kind"), [("line", "hole"), ("plane", "nested"), ("channels", "rows")])
def test_a_mask_of_another_layout_is_refused(layout, kind):
    with pytest.raises(wli.InputError, match=f"does not suit {LAYOUTS[layout].noun}"):
        mask(Signal(layout=layout), kind, 20)


@pytest.mark.parametrize(("down", "rate"), [(None, 0.1), (0.0, 0.0), (0.03, 0.03)])
def test_a_tone_decays_along_each_axis_by_itself(down, rate):
    trial = Trial(changed(PLANE, {"count": 1, "damping": 0.1, "damping_down": down}))
    size = np.abs(experiment_of(trial).truth)
    assert_allclose(size / size[0, 0], np.outer(np.exp(-rate * np.arange(9)), np.exp(-0.1 * np.arange(9))))


@pytest.mark.parametrize("signal", [changed(PLANE, {"damping": 0.1, "damping_down": 0.02}), CHANNELS])
def test_a_mixture_stays_the_same_as_a_table(signal):
    drawn, listed = (experiment_of(trial).source for trial in (Trial(signal), with_fixed_mixture(Trial(signal))))
    assert_allclose(listed.truth, drawn.truth, atol=1e-12)
    assert (is_same_record(drawn, listed), is_same_record(drawn, source_of(signal, 1))) == (True, False)


@pytest.mark.parametrize(("signal", "pencil"), [(PLANE, (4, 4)), (CHANNELS, (1, 4))])
def test_the_pencil_runs_along_the_tones(signal, pencil):
    assert outcome_of(Trial(signal), Method(pencil=4)).lifting.pencil == pencil


@pytest.mark.parametrize(("signal", "layout"), [(PLANE, "plane"), (changed(CHANNELS, {"real": True}), "snapshots")])
def test_the_saved_samples_open_again(signal, layout):
    experiment = experiment_of(Trial(signal))
    assert_array_equal(wli.read(samples_csv(experiment).encode(), layout=layout).samples, experiment.samples)


def test_measured_channels_each_lose_their_own_level():
    rows = np.cos(0.9 * np.arange(30)) + np.array([[1000.0], [-40.0]])
    record = OwnRecord("mine", tuple(rows.flat), layout="channels", rows=2)
    trial = Trial(Signal("record", record=record), Sampling(kept=44))
    assert_allclose(experiment_of(trial).offset, [[1000], [-40]], atol=0.7)
    assert outcome_of(trial, Method()).error < 0.05
    with pytest.raises(wli.InputError, match="60 samples do not make a 2-D record of 7 rows"):
        experiment_of(changed(trial, {"signal.record.rows": 7}))


def test_the_workbench_shows_a_corner_of_the_radar_frame():
    frame = wli.example("radar-frame")
    assert (frame.samples.shape, frame.layout, "OpenRadar" in frame.notes[1]) == ((128, 128), "plane", True)
    assert_array_equal(source_of(Signal("example", example="radar-frame", rows=20), 0).truth, frame.samples[:20, :11])


@pytest.mark.slow
def test_a_large_plane_in_noise_converges_at_the_defaults():
    trial = Trial(Signal(count=6, layout="plane", rows=64, columns=64, noisy=True), Sampling(kept=400), 3)
    outcomes = [outcome_of(trial, Method(design)) for design in ("uniform", "adaptive")]
    assert [(outcome.converged, outcome.error < 0.03) for outcome in outcomes] == [(True, True)] * 2
