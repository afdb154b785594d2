"""Clips that are compressed, cut short, or of no stated length."""

import io

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_array_equal

import wli
from tests.io.files import TONE, clip, sound


@pytest.mark.parametrize("subtype", ["GSM610", "IMA_ADPCM", "MS_ADPCM", "G721_32"])
def test_compressed_wav(subtype):
    content = sound(0.3 * np.cos(0.3 * np.arange(4000)), subtype=subtype)
    assert_array_equal(wli.read(content).samples[:4000], soundfile.read(io.BytesIO(content), 4000)[0])


def test_a_clip_that_is_shorter_than_its_header_says_is_named_as_cut():
    whole = clip(TONE)
    assert "cut short: it holds 50.0%" in wli.read(whole[:8044]).notes[0]
    assert not wli.read(whole).notes
    assert not wli.read(whole[:40] + b"\xff" * 4 + whole[44:]).notes


def test_a_flac_clip_that_states_no_length_is_read_to_its_end():
    data = bytearray(clip(TONE, "FLAC"))
    data[21] &= 0xF0
    data[22:26] = bytes(4)
    assert wli.read(bytes(data)).samples == pytest.approx(TONE, abs=1e-4)
