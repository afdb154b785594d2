import numpy as np
import pytest

import wli
from benchmarks import recover_records as records
from wli import sampling


def test_the_reference_hold_out_cells(shared_data):
    for cell, best in zip(records.cells(shared_data), records.BEST_PROTOTYPE, strict=True):
        found = wli.recover(cell.samples)
        assert cell.error(found.signal) < 1.25 * best, (cell.record, cell.mask)
        assert 0 < found.validation_error < 0.5


def test_polar_motion_shows_the_chandler_and_annual_lines(shared_data):
    pole = records.pole(shared_data)[::4]
    found = wli.recover(sampling.hide(pole, sampling.uniform(pole.size, int(0.3 * pole.size), 0)), dt=40)
    for period in (433, 365.25):
        assert np.abs(1 / found.lines.frequency[:4] / period - 1).min() < 0.01


def test_a_year_of_sea_level_is_filled_and_its_constituents_found(shared_data):
    level = records.sea_level(shared_data)
    found = wli.recover(level)
    assert (
        np.nanmin(level) < found.signal[np.isnan(level)].min() < found.signal[np.isnan(level)].max() < np.nanmax(level)
    )
    for period in records.TIDAL_PERIODS.values():
        assert np.abs(found.lines.frequency * period - 1).min() < 1e-3


@pytest.mark.parametrize("damped", [None, True])
def test_twenty_lines_describe_the_mr_decay(shared_data, damped):
    decay = records.decay(shared_data)
    found = wli.recover(decay, order=20, damped=damped)
    assert found.damped
    assert np.linalg.norm(found.fitted - decay) < 0.05 * np.linalg.norm(decay)
