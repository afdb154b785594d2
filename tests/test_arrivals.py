"""A record as a row of sensors."""

import numpy as np
import pytest

import wli
from benchmarks.angles import coarray_music


def wave(angle, spacing, size=40):
    return np.exp(2j * np.pi * spacing * np.sin(np.radians(angle)) * np.arange(size))


@pytest.mark.parametrize(
    ("angle", "spacing", "found"), [(-41.0, 0.5, -41.0), (70.0, 0.25, 70.0), (90.0, 0.8, -14.4775)]
)
def test_the_angle_of_a_plane_wave(angle, spacing, found):
    assert wli.recover(wave(angle, spacing)).lines.angles(spacing) == pytest.approx([found], abs=1e-4)


def test_a_line_in_no_direction_has_no_angle_and_bad_input_is_refused():
    lines = wli.recover(wave(60, 0.5)).lines
    assert np.isnan(lines.angles(0.25)).all()
    with pytest.raises(wli.InputError, match="spacing"):
        lines.angles(0)
    with pytest.raises(wli.InputError, match="row of sensors"):
        wli.recover(np.outer(wave(10, 0.5, 8), wave(20, 0.5, 8)), layout="plane").lines.angles()


def test_coarray_music_finds_one_source_exactly():
    snapshot = wli.sampling.hide(wave(25, 0.5, 30), wli.sampling.nested(30, 4))
    assert coarray_music(snapshot, 1) == pytest.approx([0.5 * np.sin(np.radians(25))], abs=1e-6)
