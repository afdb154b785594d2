import numpy as np
import pytest
from scipy import integrate, special, stats

from wli import sampling
from wli.lines.background import is_white, local_noise
from wli.lines.model import Kind
from wli.lines.record import Record
from wli.lines.refit import refit
from wli.lines.significance import THRESHOLD, advantage, beta_surprisal, gamma_surprisal
from wli.lines.spectrum import strongest_peaks
from wli.sampling import add_noise

NO_LINES = np.empty(0, complex)


def test_the_tails_are_those_of_f_and_chi_squared():
    assert beta_surprisal(0.6, 40, 3) == pytest.approx(-stats.f.logsf((1 / 0.6 - 1) * 40 / 3, 3, 40))
    assert gamma_surprisal(25.0, 4) == pytest.approx(-stats.chi2.logsf(25.0, 4))


def test_the_tails_go_on_past_underflow():
    scaled = integrate.quad(lambda x: (x / 0.5) ** 999 * (1 - x) ** 2, 0.45, 0.5)[0]
    assert beta_surprisal(0.5, 2000, 6) == pytest.approx(
        special.betaln(1000, 3) - 999 * np.log(0.5) - np.log(scaled), abs=0.01
    )
    assert gamma_surprisal(4000.0, 4) == pytest.approx(2000 - np.log(2001), abs=0.01)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("noise", [None, 1.0])
def test_the_odds_of_a_line_in_pure_noise_are_calibrated(dtype, noise):
    odds = []
    for seed in range(300):
        record = Record.of(sampling.hide(add_noise(np.zeros(59, dtype), 1.0, seed), sampling.uniform(59, 30, seed)))
        line = refit(record, strongest_peaks(record, record.values)[0], Kind())
        odds.append(advantage(line, refit(record, NO_LINES, Kind()), noise))
    assert np.mean(np.array(odds) > 0) <= 0.01
    # Lowering the bar to a nominal one in five must admit about that many.
    assert 0.1 < np.mean(np.array(odds) + THRESHOLD + 1.5 > np.log(5)) < 0.3


def test_colour_is_detected_and_measured():
    white = np.random.default_rng(0).standard_normal(4001)
    assert is_white(refit(Record.of(white), NO_LINES, Kind()))
    smooth = refit(Record.of(white[1:] + white[:-1]), np.array([0.3j, 2.6j]), Kind(), steps=0)
    assert not is_white(smooth)
    assert local_noise(smooth) == pytest.approx(np.sqrt(1 + np.cos([0.3, 2.6])), rel=0.3)
