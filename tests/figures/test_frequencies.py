import numpy as np

from wli.base.parameters import changed
from wli.figures.recovery import spectrum_chart
from wli.scenario.presets import TWO_SOURCES
from wli.trials.experiment import experiment_of


def wave(angle, spacing, size=40):
    return np.exp(2j * np.pi * spacing * np.sin(np.radians(angle)) * np.arange(size))


def test_above_half_a_wavelength_the_chart_rings_each_angle_that_gives_the_same_samples():
    experiment = experiment_of(changed(TWO_SOURCES.trial, {"signal.spacing": 1.0}))
    x = {trace["name"]: trace["x"][~np.isnan(trace["x"])] for trace in spectrum_chart(experiment, None).traces}
    assert x["true"].size == x["fits as well"].size == 2
    for true, other in zip(x["true"], x["fits as well"], strict=True):
        assert (other < -60, np.allclose(wave(true, 1.0), wave(other, 1.0))) == (True, True)
