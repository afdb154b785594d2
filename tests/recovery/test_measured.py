import numpy as np
import pytest

import wli
from benchmarks import recover_records as records
from benchmarks.rivals import janssen, miaa
from wli import sampling


@pytest.mark.parametrize("name", ["CO₂", "Pole", "MR decay"])
@pytest.mark.slow(keep_one_in=3)
def test_measured_records_are_filled_as_well_as_by_miaa_and_within_the_band(name):
    ratios, covered = [], []
    for cell in (cell for seed in (0, 1) for cell in records.cells(None, seed) if cell.record == name):
        found = wli.recover(cell.samples)
        ratios.append(cell.error(found.signal) / cell.error(miaa(cell.samples)))
        covered.extend((np.abs(found.signal - cell.truth) <= 1.96 * found.signal_std)[cell.hidden])
    assert np.prod(ratios) < 1.1
    assert np.mean(covered) > 0.85


def test_gaps_in_a_guitar_note_are_filled_as_well_as_by_janssen():
    sound = records.guitar(5, 0).truth[40_000:70_000]
    cell = records.Cell("Guitar", "20 ms", sound, sampling.gaps(sound.size, [(7000, 882), (21_000, 882)]))
    found = wli.recover(cell.samples)
    assert cell.error(found.signal) < 1.2 * cell.error(janssen(cell.samples))
    assert found.signal_reliable


def test_polar_motion_shows_the_chandler_and_annual_lines():
    pole = records.pole()[::4]
    found = wli.recover(sampling.hide(pole, sampling.uniform(pole.size, int(0.3 * pole.size), 0)), dt=40)
    for period in (433, 365.25):
        assert np.abs(1 / found.lines.frequency[:4] / period - 1).min() < 0.01


@pytest.mark.parametrize("damped", [None, True])
def test_twenty_lines_describe_the_mr_decay(damped):
    decay = records.decay()
    found = wli.recover(decay, order=20, damped=damped)
    assert found.damped
    assert np.linalg.norm(found.fitted - decay) < 0.05 * np.linalg.norm(decay)
