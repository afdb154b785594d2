"""Channels and planes: against the truth, against dense definitions, and on awkward channels."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.ndimage import gaussian_filter
from scipy.signal import lfilter

import wli
from benchmarks.trials import random_channels
from wli import sampling
from wli.lines import constants
from wli.lines.layouts import Channels, Plane, record_of
from wli.lines.model import Kind
from wli.lines.refit import line_gains, refit
from wli.lines.uncertainty import Blocks, covariance, variances
from wli.recovery.joint import by_programme
from wli.sampling import add_noise
from wli.signals import Mixture, relative_error

FREQUENCY = np.array([0.07, 0.19, 0.36])
PAIRS = np.array([[0.11, 0.2], [-0.31, 0.2], [0.11, 0.37]])


def thinned(record, share, seed=0):
    return sampling.hide(record, np.random.default_rng(seed).random(record.shape) < share)


def channels(count=4, size=150, real=True, damping=0.0, seed=0):
    rng = np.random.default_rng(seed)
    amplitude, phase = rng.uniform(0.7, 1.3, (count, 3)) * [3, 2, 1], rng.uniform(-3, 3, (count, 3))
    rows = [Mixture(FREQUENCY, *own, damping, real=real).sample(size) for own in zip(amplitude, phase, strict=True)]
    return np.array(rows), amplitude.T, phase.T


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("damping", [0.0, 0.01])
def test_channels_share_frequencies_and_have_amplitudes_and_trends_of_their_own(real, damping):
    lines, amplitude, phase = channels(real=real, damping=damping)
    trend = np.outer([1, -2, 0, 5], np.linspace(3, 4, 150))
    samples = thinned(lines + trend, 0.4)
    samples[:, :3] = np.nan
    found = wli.recover(samples, layout="channels", dt=0.5)
    assert found.reliable
    assert found.order == 3
    assert np.iscomplexobj(found.signal) != real
    assert_allclose(found.signal, lines + trend, atol=1e-7)
    assert_allclose(found.trend, trend, atol=1e-7)
    assert_allclose([found.lines.frequency, found.lines.damping], [2 * FREQUENCY, [2 * damping] * 3], atol=1e-9)
    assert_allclose([found.lines.amplitude, found.lines.phase], [amplitude, phase], atol=1e-7)


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("damping", [0.0, 0.04])
def test_a_plane_pairs_its_frequencies(real, damping):
    truth = Mixture(PAIRS, [3, 2, 1], [1, -2, 0.5], damping, real=real).sample((20, 27)) + np.linspace(1, 2, 27)
    found = wli.recover(thinned(truth, 0.3), layout="plane", dt=(1, 0.5))
    assert found.reliable
    assert len(found.lines) == 3
    assert_allclose(found.signal, truth, atol=1e-7)
    assert_allclose(
        [found.lines.frequency, found.lines.damping], [PAIRS * [1, 2], [[damping, 2 * damping]] * 3], atol=1e-8
    )
    assert_allclose([found.lines.amplitude, found.lines.phase], [[3, 2, 1], [1, -2, 0.5]], atol=1e-7)


def test_channels_together_pass_the_counting_limit_of_one():
    truth = random_channels(14, (8, 59), np.random.SeedSequence(0))[1]
    samples = sampling.hide(truth, np.array([sampling.uniform(59, 20, seed) for seed in range(8)]))
    assert relative_error(wli.recover(samples, layout="channels").signal, truth) < 1e-8


@pytest.mark.parametrize("kind", [Channels, Plane])
def test_gains_and_error_bars_equal_those_of_the_dense_model(kind):
    truth = channels(3, 30, real=False)[0] if kind is Channels else Mixture(PAIRS).sample((7, 9))
    record = kind.of(thinned(add_noise(truth, 0.01, 0), 0.8))
    fit = refit(record, 2j * np.pi * (FREQUENCY if kind is Channels else PAIRS), Kind(), shrink=0, tolerance=1e-9)
    along, own = record.coordinates(record.times), np.eye(record.channels)[:, record.positions // record.size]
    waves = np.exp(record.by_axis(fit.rates) @ along)
    basis = (waves[:, None] * own).reshape(-1, record.times.size)
    without_first = np.linalg.lstsq(basis[record.channels :].T, record.values)[1][0]
    assert line_gains(fit)[0] == pytest.approx(without_first - fit.misfit)
    slopes = (1j * fit.lines()[:, None] * along).reshape(-1, record.times.size)
    assert_allclose((slopes @ fit.residual.conj()).real, 0, atol=1e-6)
    jacobian = np.concatenate([slopes, basis, 1j * basis])
    expected = np.linalg.inv(2 * (jacobian @ jacobian.conj().T).real).diagonal()[: len(slopes)]
    assert_allclose(variances(covariance(fit, 1.0), Blocks.of(fit).turn).ravel(), expected)


@pytest.mark.parametrize("layout", ["channels", "plane"])
@pytest.mark.slow(keep_one_in=2)
def test_error_bars_and_the_band_hold_the_truth(layout):
    truth = channels()[0] if layout == "channels" else Mixture(PAIRS, [3, 2, 1], real=True).sample((24, 24))
    scores, inside = [], []
    for seed in range(20):
        found = wli.recover(thinned(add_noise(truth, 0.2, seed), 0.5, seed), layout=layout)
        scores.append(
            (found.lines.frequency[:3] - (FREQUENCY if layout == "channels" else PAIRS)) / found.lines.frequency_std[:3]
        )
        inside.append(np.abs(found.signal - truth) < 1.96 * found.signal_std)
        assert_allclose(found.noise, 0.2, rtol=0.35)
    assert 0.75 < np.sqrt(np.mean(np.square(scores))) < 1.25
    assert 0.92 < np.mean(inside) < 0.98


def test_each_channel_has_its_own_scale_and_noise():
    truth, scale = channels()[0], np.array([[1e6], [1], [1e-3], [1]])
    levels = np.array([[0.05], [0.05], [0.05], [2]])
    samples = thinned(scale * (truth + levels * add_noise(0 * truth, 1.0, 0)), 0.7)
    for noise in (None, (scale * levels)[:, 0]):
        found = wli.recover(samples, layout="channels", noise=noise)
        assert found.order == 3
        assert found.lines_reliable
        assert_allclose(found.noise, (scale * levels)[:, 0], rtol=0.3)
        assert max(map(relative_error, found.signal[:3], (scale * truth)[:3])) < 0.02
        assert "in row 3 may be off" in found.warnings[0]


def test_a_channel_of_noise_beside_noiseless_ones_adds_no_lines():
    truth = channels()[0]
    found = wli.recover(thinned(np.vstack([truth, add_noise(np.zeros(150), 1.0, 0)]), 0.6), layout="channels")
    assert found.order == 3
    assert relative_error(found.signal[:4], truth) < 1e-5


@pytest.mark.slow
def test_noise_that_all_channels_share_seldom_adds_a_line():
    truth = channels(12, 400)[0]
    orders = [
        wli.recover(thinned(add_noise(truth + add_noise(np.zeros(400), 0.5, s), 0.05, 9), 0.9), layout="channels").order
        for s in range(6)
    ]
    assert sorted(orders)[:5] == [3] * 5


def test_empty_dead_and_starved_channels_are_named():
    truth = channels(5)[0]
    truth[1] = 7.0
    samples = thinned(truth, 0.6)
    found = wli.recover(samples, layout="channels")
    assert found.reliable
    assert "never change in row 1" in found.warnings[0]
    assert_allclose(found.signal, truth, atol=1e-7)
    assert not found.lines.amplitude[:, 1].any()

    samples[2], samples[4, 8:] = np.nan, np.nan
    found = wli.recover(samples, layout="channels")
    assert not found.signal_reliable
    assert found.lines_reliable
    assert "Hardly any sample is observed in row 2" in found.warnings[0]
    assert "Too few samples are observed in row 4" in found.warnings[1]
    assert np.isnan(found.signal[2]).all()
    assert np.median(found.signal_std[4]) > 0.3 * truth[4].std()
    assert_allclose(found.signal[[0, 3]], truth[[0, 3]], atol=1e-7)


def test_one_live_channel_is_a_record():
    samples = thinned(add_noise(channels(1)[0], 0.1, 0), 0.5)
    found, alone = wli.recover(samples, layout="channels"), wli.recover(samples[0])
    assert_allclose([found.signal[0], found.signal_std[0]], [alone.signal, alone.signal_std])
    assert found.lines.amplitude.shape == (3, 1)
    assert found.noise.shape == (1,)


def test_whole_instants_rows_and_columns_may_be_missing():
    truth, plane = channels()[0], Mixture(PAIRS).sample((16, 16))
    samples = sampling.hide(truth, np.tile(sampling.uniform(150, 40, 0), (4, 1)))
    assert_allclose(wli.recover(samples, layout="channels").signal, truth, atol=1e-7)
    observed = np.outer(sampling.uniform(16, 8, 0), sampling.uniform(16, 9, 1))
    assert_allclose(wli.recover(sampling.hide(plane, observed), layout="plane").signal, plane, atol=1e-7)


@pytest.mark.parametrize(
    ("layout", "rows", "columns", "cause"),
    [
        ("plane", slice(None, None, 2), slice(None), "aliasing"),
        ("plane", slice(3, 4), slice(None), "one straight line"),
        ("channels", slice(None), slice(None, None, 3), "aliasing"),
    ],
)
def test_a_mask_that_hides_the_frequency_is_named(layout, rows, columns, cause):
    truth = Mixture(PAIRS).sample((16, 40))
    samples = np.full_like(truth, np.nan)
    samples[rows, columns] = truth[rows, columns]
    found = wli.recover(samples, layout=layout)
    assert not (found.signal_reliable)
    assert not (found.lines_reliable)
    assert cause in found.warnings[0]


def test_a_gap_is_filled_from_what_the_other_channels_saw():
    rng = np.random.default_rng(0)
    sources = lfilter([1], [1, -0.95], rng.standard_normal((2, 500)))
    truth = add_noise(rng.standard_normal((4, 2)) @ sources, 0.05, 0) + np.array([[10], [0], [-5], [300]])
    hidden = ~np.array([sampling.gaps(500, [(60 + 100 * row, 40)]) for row in range(4)])
    found = wli.recover(sampling.hide(truth, ~hidden), layout="channels")
    errors = np.abs(found.signal - truth)[hidden]
    assert np.sqrt(np.mean(errors**2)) < 0.1 * truth.std(axis=1).mean()
    assert np.mean(errors < 1.96 * found.signal_std[hidden]) > 0.85
    assert found.signal_std[hidden].mean() < 3 * errors.mean()


def test_a_smooth_field_that_has_no_lines_is_filled_from_its_neighbours():
    truth = gaussian_filter(np.random.default_rng(0).standard_normal((48, 48)), 2)
    samples = thinned(add_noise(truth, 0.02 * truth.std(), 0), 0.4)
    found, hidden = wli.recover(samples, layout="plane"), np.isnan(samples)
    assert found.path == "completion"
    assert relative_error(found.signal, truth) < 0.1
    assert np.mean((np.abs(found.signal - truth) < 1.96 * found.signal_std)[hidden]) > 0.88


@pytest.mark.parametrize("layout", ["channels", "plane"])
def test_outliers_are_given_by_row_and_column(layout):
    truth = channels()[0] if layout == "channels" else Mixture(PAIRS, real=True).sample((20, 20))
    samples = add_noise(truth, 0.02, 0)
    samples[[1, 3], [17, 4]] += 9
    found = wli.recover(samples, layout=layout, outliers=True)
    assert found.outliers.tolist() == [[1, 17], [3, 4]]
    assert relative_error(found.signal, truth) < 0.02


def test_the_columns_of_a_data_frame_are_channels_and_its_absent_rows_are_missing():
    truth = channels(3)[0].T
    frame = pd.DataFrame(truth, pd.date_range("2024-01-01", periods=150, freq="h"), ["x", "y", "z"]).assign(z=np.nan)
    found = wli.recover(frame.drop(frame.index[40:70]), layout="channels")
    assert_allclose(found.signal[:, :2], truth[:, :2], atol=1e-7)
    assert "observed in 'z'" in found.warnings[0]


def test_without_a_trend_an_offset_is_a_line():
    found = wli.recover(thinned(channels(real=False)[0] + 5, 0.5), layout="channels", trend=False)
    assert_allclose(found.lines.frequency, [0, *FREQUENCY], atol=1e-9)


@pytest.mark.parametrize(
    ("samples", "options", "cause"),
    [
        (np.ones((4, 9)), {}, 'layout="channels".*layout="plane"'),
        (np.ones(9), {"layout": "plane"}, "2-D"),
        (np.ones((1, 9)), {"layout": "plane"}, "at least 2 × 2"),
        (np.ones((4, 9)), {"layout": "rows"}, "channels, plane"),
        (np.ones((5000, 4)), {"layout": "channels"}, "transpose"),
        (np.broadcast_to(1.0, (10**5, 10**5)), {"layout": "plane"}, "at most 2,097,152"),
        (np.eye(4), {"layout": "channels", "noise": [1, 2]}, "each of the 4 channels"),
        (np.eye(4), {"layout": "channels", "dt": (1, 2)}, "dt"),
    ],
)
def test_bad_input_names_its_cause(samples, options, cause):
    with pytest.raises(wli.InputError, match=cause):
        wli.recover(samples, **options)


@pytest.mark.parametrize("second", [1, 0.6j])
def test_an_l_shaped_array_pairs_lines_only_by_their_amplitudes(second):
    down, across = np.indices((16, 16))
    truth = np.exp(2j * np.pi * (0.1 * down + 0.3 * across)) + second * np.exp(
        2j * np.pi * (0.12 * across - 0.2 * down)
    )
    found = wli.recover(sampling.hide(add_noise(truth, 0.03, 0), down * across == 0), layout="plane")
    if second == 1:
        assert not found.reliable
        assert "paired in another way" in found.warnings[0]
    else:
        assert found.reliable
        assert relative_error(found.signal, truth) < 0.03


def test_a_starved_noisy_channel_buys_no_line():
    for seed in range(3):
        samples = channels(3, 300)[0] + np.array([[0.05], [0.05], [1]]) * add_noise(np.zeros((3, 300)), 1, seed)
        samples[2] = sampling.hide(samples[2], sampling.uniform(300, 10, seed))
        assert wli.recover(samples, layout="channels").order == 3


def test_a_channel_that_starts_late_does_not_follow_anothers_curved_trend():
    times = np.arange(720)
    truth = np.array([np.cos(times / 2) + 2 * np.log1p(times / 100), np.cos(times / 2 + 1)])
    samples = add_noise(truth, 0.05, 0)
    samples[1, :500] = np.nan
    assert relative_error(wli.recover(samples, layout="channels").signal[1], truth[1]) < 0.3


def test_a_weak_line_in_one_of_many_channels_is_listed():
    times = np.arange(256)
    truth = np.cos(times / 2 + np.arange(48)[:, None])
    truth[0] += 0.07 * np.cos(1.7 * times)
    found = wli.recover(add_noise(truth, 0.1, 0), layout="channels")
    assert_allclose(2 * np.pi * found.lines.frequency, [0.5, 1.7], atol=0.01)


@pytest.mark.parametrize(("layout", "shape"), [("plane", (40, 30)), ("channels", (11, 150))])
def test_a_large_record_is_filled_in_parts_that_leave_no_hole_out(layout, shape, monkeypatch):
    monkeypatch.setattr(constants, "TILE", 24)
    monkeypatch.setattr(constants, "JOINT_STRETCH", 80)
    truth = gaussian_filter(np.random.default_rng(0).standard_normal(shape), 3)
    samples = thinned(truth, 0.7)
    record, hidden = record_of(samples, layout), np.isnan(samples)
    given = samples.ravel() if layout == "plane" else samples
    mean, variance = (own.reshape(shape) for own in by_programme(record, given, np.isnan(given)))
    assert relative_error(mean[hidden], truth[hidden]) < 0.05
    assert ((variance > 0) == hidden).all()
