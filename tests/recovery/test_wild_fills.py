"""Records that once gave a wrong fill or false lines under the defaults."""

import numpy as np
import pytest

import wli
from wli.report import exports, summary
from wli.report.analysis import Analysis
from wli.sampling import add_noise, hide
from wli.signals import relative_error

STEPS = np.arange(300)
TONES = 3 + np.cos(2 * np.pi * STEPS / 12.3) + 0.5 * np.cos(2 * np.pi * STEPS / 5.1)
KEPT = STEPS % 60 < 48


def spiked(truth, seed):
    rng = np.random.default_rng(seed)
    samples, places = hide(add_noise(truth, 0.05, rng), KEPT), np.sort(rng.choice(STEPS[KEPT], 6, replace=False))
    samples[..., places] += rng.uniform(10, 40, 6) * rng.choice([-1, 1], 6)
    return samples, places


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("truth", [TONES, np.exp(0.4j * STEPS), TONES + STEPS / 10], ids=["real", "complex", "trend"])
def test_spikes_stay_out_of_the_fit_and_in_the_record(truth, seed):
    samples, places = spiked(truth, seed)
    found = wli.recover(samples, path="completion")
    assert found.outliers.tolist() == places.tolist()
    assert abs(found.signal - truth)[~KEPT].max() < 0.1
    assert found.signal[KEPT] == pytest.approx(samples[KEPT])


def test_a_spike_is_written_back_unless_its_repair_is_asked_for():
    samples, places = spiked(TONES, 0)
    left, mended = (Analysis.of(wli.Series(samples, 1.0, "sample", STEPS), own) for own in ({}, {"outliers": True}))
    assert (left.filled[places] == samples[places]).all()
    assert "Left 6 spikes out of the fit" in summary.method(left)
    assert mended.filled[places] == pytest.approx(TONES[places], abs=0.1)


def test_spikes_are_found_in_channels_and_planes():
    plane = add_noise(np.add.outer(TONES[:30], TONES[:40]), 0.05, 0)
    plane[7, 9] += 60
    for layout in ("channels", "plane"):
        assert wli.recover(plane, layout=layout).outliers.tolist() == [[7, 9]]


@pytest.mark.parametrize("noise", [0, 0.01])
def test_a_train_of_pulses_is_signal(noise):
    pulses = add_noise(1.0 * (STEPS % 10 == 3), noise, 0)
    found = wli.recover(hide(pulses, KEPT))
    assert (found.outliers.size, abs(found.signal - pulses).max() < 0.05) == (0, True)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("trend", [5 * np.tanh((STEPS[:100] - 45) / 14), 6 * np.exp(-(((STEPS[:100] - 55) / 15) ** 2))])
def test_a_smooth_trend_gives_no_line_in_a_reliable_table(trend, seed):
    rng = np.random.default_rng(seed)
    found = wli.recover(hide(add_noise(trend + np.cos(0.7 * STEPS[:100]), 0.1, rng), rng.random(100) < 0.7))
    assert len(found.lines) == 1 or not found.lines_reliable


def test_one_slow_line_is_still_reliable():
    assert wli.recover(add_noise(np.cos(2 * np.pi * 1.5 * STEPS / 300) + TONES, 0.1, 0)).lines_reliable


@pytest.mark.parametrize("seed", range(3))
def test_an_echo_is_filled_about_as_well_as_by_zeros(seed):
    rng, n = np.random.default_rng(seed), STEPS - 150
    truth = add_noise(np.sinc(0.35 * n) ** 2 * np.exp(0.3j * n), 0.001, rng)
    kept = (rng.random(300) < 0.5) | (abs(n) <= 8)
    assert relative_error(wli.recover(hide(truth, kept)).signal[~kept], truth[~kept]) < 1.2


@pytest.mark.parametrize("turned", [np.asarray, np.transpose, np.flipud])
def test_a_planes_fill_does_not_grow_past_its_kept_part(turned):
    down, across = np.indices((30, 24))
    truth = add_noise(np.exp(-(((down - 15) / 9) ** 2) + 0.5j * down + 0.9j * across), 0.02, 0)
    found = wli.recover(turned(hide(truth, down < 12)), layout="plane")
    assert max(abs(found.signal).max(), abs(found.fitted).max()) < 1.3 * abs(truth[:12]).max()


def test_coloured_noise_is_a_fact_and_no_warning():
    found = wli.recover(TONES + 0.02 * np.random.default_rng(0).standard_normal(300).cumsum())
    assert (found.white_residual, found.warnings) == (False, ())
    assert "not white" in str(found)


def test_the_file_of_lines_has_the_verdict_on_the_lines_and_the_band_holds_the_missing_readings():
    readings = add_noise(TONES, 1.0, 1)
    analysis = Analysis.of(wli.Series(hide(readings, KEPT), 1.0, "sample", STEPS), {})
    assert (analysis.recovery.signal_reliable, analysis.recovery.lines_reliable) == (False, True)
    assert exports.lines_csv(analysis).decode().splitlines()[1].endswith(",true")
    width = float(summary.verdicts(analysis)[0][1].split("± ")[1].split()[0])
    assert 0.88 < np.mean(abs(analysis.filled - readings)[~KEPT] < width) <= 1


@pytest.mark.parametrize("channels", [1, 2])
def test_what_the_reader_returns_brings_its_step_and_layout(channels):
    rows = (f"{n / 2}" + f",{TONES[n]}" * channels for n in range(60) if n % 7 != 2)
    series = wli.read("\n".join(["t_s,a,b"[: 3 + 2 * channels], *rows]), values=["a", "b"][:channels])
    for found in (wli.recover(series), wli.complete(series)):
        assert found.signal == pytest.approx(np.squeeze([TONES[:60]] * channels), abs=1e-3)
        assert np.sort(found.lines.frequency)[-2:] == pytest.approx([2 / 12.3, 2 / 5.1])


def test_a_file_with_uneven_times_is_recovered_and_not_completed():
    times = np.sort(np.random.default_rng(0).uniform(0, 30, 80))
    series = wli.read("\n".join(["t_s,a", *(f"{t},{np.cos(2 * t)}" for t in times)]))
    assert wli.recover(series).lines.frequency == pytest.approx([1 / np.pi])
    with pytest.raises(wli.InputError, match=r"uneven\. wli\.recover"):
        wli.complete(series)


def test_a_gap_that_opens_at_zeros_of_a_wave_is_not_taken_for_the_quiet_end_of_an_echo():
    n = np.arange(1500)
    truth = add_noise(np.exp(-abs(n - 300) / 150) * np.sin(np.pi * (n + 0.5) / 20), 1e-4, 0)
    kept = (n < 500) | (n >= 560)
    assert relative_error(wli.recover(hide(truth, kept)).signal[~kept], truth[~kept]) < 0.02
