"""A visitor's own record as a scenario, for the pages about the method."""

import numpy as np

from wli.base.display import printable
from wli.base.parameters import MAX_TEXT, changed
from wli.holdout import hold_out
from wli.io.series import Series
from wli.scenario import codec
from wli.scenario.model import Scenario
from wli.scenario.presets import DEFAULT
from wli.trials.experiment import keeping
from wli.trials.method import Method
from wli.trials.trial import OwnRecord, Signal, Trial


def scenario_of(series: Series, design: str | None = None) -> Scenario:
    """For a record of one channel on a grid: uniform weights beside this design, on samples that are held out."""
    samples = series.samples
    parts = [samples.real, samples.imag] if np.iscomplexobj(samples) else [samples, samples[:0]]
    real, imaginary = (tuple(None if np.isnan(value) else float(value) for value in part) for part in parts)
    name, time_unit = (printable(text[:MAX_TEXT]) for text in (series.name, series.time_unit or "sample"))
    record = OwnRecord(name, real, imaginary, float(series.dt), time_unit)
    observed = ~np.isnan(samples)
    trial = changed(Trial(Signal(source="record", record=record)), keeping(observed & ~hold_out(observed)))
    return codec.checked(changed(DEFAULT, {"trial": trial, "first": Method(), "second": Method(design or "auto")}))
