"""The methods that are not the paper's programme, and the bound that is drawn beside them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wli.base.arrays import Array, Floats
from wli.base.errors import InputError
from wli.base.parameters import Kind
from wli.lines import greedy_pursuit
from wli.lines.periodogram import zero_filled_peaks
from wli.recovery import Recovery, recover
from wli.sampling import zero_filled
from wli.solvers import atomic
from wli.trials.experiment import Experiment
from wli.trials.layouts import LayoutKind

SPARE_LINES, MOST_LINES = 2, 12
"""Pursuit may use so many lines more than a mixture has, and so many in all on a measured record."""
BOUND = "cramer-rao"


class Fill(NamedTuple):
    signal: Array
    converged: bool = True
    recovery: Recovery | None = None
    frequencies: Floats | None = None
    """Strongest first, if the method has its own way to find them."""


@dataclass(frozen=True)
class RivalKind(Kind):
    fill: Callable[..., Fill] | None
    """It takes the experiment, and its `settings` by name. None for a bound, which fills nothing."""
    seconds: float = 0.01
    """About how long it takes on a short record."""
    in_studies_only: bool = False
    most_samples: int | None = None
    settings: tuple[str, ...] = ()
    """Those of a `Method` that it follows."""
    needs_line: bool = False
    group: str = field(default="Other methods", kw_only=True)

    def require_layout(self, layout: LayoutKind) -> None:
        if self.needs_line and layout.is_picture:
            raise InputError(f"“{self.label}” takes a line, and not {layout.noun}. Choose another method.")


def _recovered(experiment: Experiment, outliers: bool) -> Fill:
    """It is told nothing, not even the noise. It leaves gross spikes out of its fit by itself."""
    source = experiment.source
    found = recover(experiment.centred, dt=source.dt, layout=source.layout, outliers=outliers or None, codes="real")
    return Fill(found.signal, True, found, found.lines.frequency)


def _pursued(experiment: Experiment) -> Fill:
    told: dict[str, Any] = {"max_lines": max(1, min(int(experiment.observed.sum()) // 4, MOST_LINES)), "damped": True}
    if (mixture := experiment.mixture) is not None:
        told = {"max_lines": mixture.amplitude.size + SPARE_LINES, "damped": bool(mixture.damping.any())}
    return Fill(
        greedy_pursuit(experiment.centred, **told, noise=experiment.noise, layout=experiment.source.layout).signal
    )


def _zero_filled(experiment: Experiment) -> Fill:
    """Only a line is judged by its frequencies."""
    samples = experiment.centred
    return Fill(zero_filled(samples), frequencies=zero_filled_peaks(samples) if samples.ndim == 1 else None)


RIVALS = {
    "recover": RivalKind(
        "Fitted lines (recover)",
        "`wli.recover`, which also refits lines and makes its own choices.",
        _recovered,
        seconds=0.1,
        settings=("outliers",),
    ),
    "pursuit": RivalKind(
        "Pursuit (told K, decay)",
        f"adds the strongest peak and refits. It is told to use at most K + {SPARE_LINES} lines, and whether the truth "
        f"decays. On a measured record it fits a decaying line for every four samples kept, at most {MOST_LINES}.",
        _pursued,
    ),
    "atomic": RivalKind(
        "Atomic norm",
        "a convex rival with no lifting, which is slow.",
        lambda experiment: Fill(*atomic.atomic_norm_completion(experiment.centred, experiment.noise)),
        seconds=1.5,
        in_studies_only=True,
        most_samples=atomic.MAX_SAMPLES,
        needs_line=True,
    ),
    "fft": RivalKind(
        "Zero-filled FFT",
        "leaves zeros in the holes, and takes the highest peaks as the tones.",
        _zero_filled,
        in_studies_only=True,
    ),
    BOUND: RivalKind(
        "Cramér-Rao bound",
        "the least root-mean-square error that an unbiased method can have in noise.",
        None,
        in_studies_only=True,
        needs_line=True,
    ),
}
