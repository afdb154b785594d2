"""Codes and dropouts, in files and in arrays."""

import numpy as np
import pytest

import wli
from tests.io.files import TONE, clip
from wli.base.errors import ChoiceNeeded
from wli.sampling import add_noise

TEMPERATURE = 20 + 3 * np.cos(2 * np.pi * np.arange(90) / 24)
NOISY, PLACES = add_noise(TEMPERATURE, 0.1, 0).round(3), [5, 50, 51]


def coded(code, values=NOISY):
    return np.where(np.isin(np.arange(values.size), PLACES), code, values)


def timed(*columns):
    rows = (",".join(map(str, row)) for row in zip(range(len(columns[0])), *columns, strict=True))
    return "\n".join([",".join(["t_h", *"abc"[: len(columns)]]), *rows])


@pytest.mark.parametrize("code", [-999, -9999.0, -99.9, 9999, 32767, -32768, 9.9e37, 1e30, np.float32(-999.9)])
def test_a_code_is_missing_in_a_file_and_in_an_array_unless_it_is_called_real(code):
    series, samples = wli.read(timed(coded(code))), coded(code)
    assert np.flatnonzero(np.isnan(series.samples)).tolist() == PLACES
    assert "set `codes` to real" in series.notes[0]
    found = wli.recover(samples)
    assert abs(found.signal - TEMPERATURE).max() < 0.2
    assert "set `codes` to real" in found.warnings[-1]
    with pytest.warns(UserWarning, match="set `codes` to real"):
        assert abs(wli.complete(samples, weights="spectral").signal - TEMPERATURE).max() < 0.6
    kept = wli.read(timed(samples), codes="real")
    for done in (wli.complete(kept, weights="uniform"), wli.complete(samples, weights="uniform", codes="real")):
        assert done.signal == pytest.approx(samples)


def test_one_code_does_not_hide_another_and_each_channel_has_its_own():
    first, second = coded(-999), 9000 + 50 * NOISY
    first[[7, 9]], second[3] = (-9999, 9999), 9999
    assert np.isnan(wli.read(timed(first, second), layout="channels").samples).sum(axis=1).tolist() == [5, 0]


def test_a_code_in_a_plane_is_missing():
    plane = np.add.outer(NOISY[:6], NOISY[:7])
    plane[2, 3] = -999
    assert wli.read("\n".join(" ".join(map(str, row)) for row in plane), layout="plane").kept == 41


@pytest.mark.parametrize("samples", [coded(0, 1000 + NOISY), coded(99, 8 * NOISY - 120), coded(-99, 99 * (NOISY - 16))])
def test_a_value_that_might_be_real_stops_with_the_option_named(samples):
    for call in (lambda **more: wli.read(timed(samples), **more), lambda **more: wli.recover(samples, **more)):
        with pytest.raises(ChoiceNeeded, match="Set `codes` to missing or real"):
            call()
        call(codes="real")
    assert wli.read(timed(samples), codes="missing").kept == 87


@pytest.mark.parametrize(
    "samples",
    [
        979 + NOISY.round(),
        np.maximum(NOISY - 20, 0),
        np.sign(NOISY - 20),
        1e25 * NOISY,
        np.arange(90) % 9.0,
        np.cos(np.pi * np.arange(90) / 2),
    ],
)
def test_ordinary_values_are_left_alone(samples):
    assert wli.read(timed(samples)).kept == 90


@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "FLOAT"])
@pytest.mark.parametrize("length", [6, 100, 2000 - 1])
def test_a_dropout_is_missing(subtype, length):
    lost = (np.arange(8000) >= 3003) & (np.arange(8000) < 3003 + length)
    series = wli.read(clip(TONE * ~lost, subtype=subtype))
    assert (np.isnan(series.samples) == lost).all()
    assert wli.read(clip(TONE * ~lost, subtype=subtype), codes="real").kept == 8000


def test_silence_is_no_dropout_and_a_pause_may_be_one():
    note = TONE[:3000] * np.linspace(1, 0, 3000) ** 2
    slow = 0.002 * np.sin(np.arange(8000) / 400)
    for sound in (np.r_[np.zeros(500), note, np.zeros(900), note, np.zeros(70)], slow):
        assert wli.read(clip(sound)).kept == sound.size
    with pytest.raises(ChoiceNeeded, match="5,000 zeros"):
        wli.read(clip(np.r_[TONE, np.zeros(5000), TONE]))
