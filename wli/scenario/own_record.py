"""A visitor's own record as a scenario, for the pages about the method."""

import numpy as np

from wli.base.display import printable
from wli.base.parameters import MAX_TEXT, changed
from wli.io.series import Series
from wli.scenario import codec
from wli.scenario.model import Scenario
from wli.scenario.presets import DEFAULT
from wli.trials.trial import OwnRecord, Sampling, Signal, Trial
from wli.weights.factored import SMALL_SAMPLES

LONG_RECORDS_TOLERANCE = 10.0
"""With no noise allowed, adaptive and band weights may not converge on a long measured record."""


def scenario_of(series: Series) -> Scenario:
    """The scenario for a record of one channel on a grid."""
    samples = series.samples
    parts = [samples.real, samples.imag] if np.iscomplexobj(samples) else [samples, samples[:0]]
    real, imaginary = (tuple(None if np.isnan(value) else float(value) for value in part) for part in parts)
    name, time_unit = (printable(text[:MAX_TEXT]) for text in (series.name, series.time_unit or "sample"))
    record = OwnRecord(name, real, imaginary, float(series.dt), time_unit)
    tolerance = LONG_RECORDS_TOLERANCE if samples.size > SMALL_SAMPLES else 0.0
    trial = Trial(Signal(source="record", record=record, tolerance=tolerance), Sampling(kept=samples.size))
    return codec.checked(changed(DEFAULT, {"trial": trial, "second.design": "recover"}))
