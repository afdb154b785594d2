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
from wli.trials.layouts import kind_of, layout_name
from wli.trials.method import Method
from wli.trials.trial import OwnRecord, Signal, Trial


def scenario_of(series: Series, design: str | None = None) -> Scenario:
    """For a record on a grid: uniform weights beside this design, on samples that are held out."""
    samples, layout = series.samples, layout_name(series.layout)
    parts = [samples.real, samples.imag] if np.iscomplexobj(samples) else [samples, samples[:0]]
    real, imaginary = (tuple(None if np.isnan(value) else float(value) for value in part.flat) for part in parts)
    name, time_unit = (printable(text[:MAX_TEXT]) for text in (series.name, series.time_unit or "sample"))
    record = OwnRecord(name, real, imaginary, float(series.dt), time_unit, layout, len(np.atleast_2d(samples)))
    observed = ~np.isnan(samples)
    held = hold_out(observed, is_plane=kind_of(series.layout).has_paired_frequencies)
    trial = changed(Trial(Signal(source="record", record=record)), keeping(observed & ~held))
    return codec.checked(changed(DEFAULT, {"trial": trial, "first": Method(), "second": Method(design or "auto")}))
