"""The starting points of a study."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from wli.base.parameters import changed
from wli.experiments.standard import PAPER_NAMES, named_methods
from wli.scenario.model import Axis, Scan, Scenario, comparing
from wli.scenario.presets import TWO_SOURCES, Preset, sources_at
from wli.trials.method import Method
from wli.trials.rivals import BOUND
from wli.trials.trial import Sampling, Signal, Trial

OUR_WEIGHTS = "WLi-EMaC and WLi-DEMaC here use our own mask weights, since the paper gives no algorithm for its own."
_IN_NOISE = ("uniform", "mask", "uniform+double", "adaptive", "recover")
_PAPER_GRID = {"kept": range(5, 56, 5), "tones": range(1, 31)}
_PRECOMPUTED = "It is precomputed, with 50 draws across the transition and 4 elsewhere."
_TRANSITION = f"The green line is where half the draws are recovered. {_PRECOMPUTED} {OUR_WEIGHTS}"


def sweep_at(
    trial: Trial, methods: Iterable[str], grid: Mapping[str, Sequence[Any]], trials: int, measure: str = "signal"
) -> Scenario:
    """The study that `wli sweep` would run, with its mark at this trial."""
    across, up, *_ = *(Axis(name, values=tuple(map(float, values))) for name, values in grid.items()), None
    # In noise no method passes the paper's test, so success is then what it is on the workbench.
    criterion = "verdict" if measure == "signal" and trial.signal.noisy else measure
    scan = Scan(across, up, draws="standard", trials=trials, criterion=criterion)
    return changed(Scenario(trial, scan=scan), comparing(map(named_methods().__getitem__, methods)))


NOISE = {
    "Error against noise": Preset(
        sweep_at(Trial(Signal(count=5, noisy=True, snr_db=20.0)), (*_IN_NOISE, BOUND), {"snr": range(0, 61, 10)}, 30),
        "The Cramér-Rao bound is the least error that an unbiased method can have. The convex programme stays above it "
        "because the noise ball lets it shrink the signal; weights reduce that, and a refit of the lines removes it.",
    ),
    "Resolving two tones": Preset(
        sweep_at(
            Trial(Signal(count=2, noisy=True, snr_db=20.0, separation=0.5)),
            (*_IN_NOISE, "fft", BOUND),
            {"separation": (0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0)},
            30,
            "frequency",
        ),
        "The FFT needs about a bin at any SNR. The Cramér-Rao curve is an unbiased estimator that meets the bound. All "
        "but `recover` are told of two tones. The curves at 10, 20 and 40 dB are precomputed.",
    ),
}
TEN_METHODS = sweep_at(
    Trial(Signal(count=8)),
    (*PAPER_NAMES, "certified", "certified+double", "adaptive", "adaptive+double", "pursuit", "atomic"),
    _PAPER_GRID,
    50,
)
TRANSITION = {
    # The other six wait in their slots, so that a larger number of methods brings in precomputed maps.
    "The paper's phase transition": Preset(changed(TEN_METHODS, {"scan.methods": len(PAPER_NAMES)}), _TRANSITION),
    "The transition of ten methods": Preset(TEN_METHODS, _TRANSITION),
    "On a mask that thins out": Preset(
        sweep_at(Trial(Signal(count=8), Sampling("thinning")), PAPER_NAMES, _PAPER_GRID, 50),
        f"On an uneven mask, mask weights move the transition. {_PRECOMPUTED} {OUR_WEIGHTS}",
    ),
    "A small sweep of your own": Preset(
        sweep_at(
            Trial(Signal(size=31, count=5), Sampling(kept=16)),
            ("uniform", "mask"),
            {"kept": range(8, 29, 4), "tones": range(1, 12, 2)},
            10,
        ),
        "This one is small enough to run while you watch, so change whatever you like.",
    ),
}


PLANNING = {
    "Plan a schedule": Preset(
        sweep_at(Trial(Signal(size=64, count=4, damping=0.05), Sampling(kept=20)), ["uniform"], {"mask": ()}, 50),
        "Set N, M, the decay and the number of tones that you expect. Every mask then meets the same made-up records.",
    ),
    "Array: error in angle": Preset(
        changed(
            TWO_SOURCES,
            {
                "trial.signal.components": sources_at(10.0, 15.0),
                "trial.signal.noisy": True,
                "scan": Scan(Axis("snr", 0, 40, 5), draws="many", trials=20, criterion="angle"),
            }
            | comparing(map(Method, ("uniform", "mask", "adaptive", "spectral", BOUND))),
        ),
        "Two sources, 5° apart, are seen in one snapshot of a nested array. Each method is told that there are two.",
    ),
}
