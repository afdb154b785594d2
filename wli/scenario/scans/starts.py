"""The starting points of a study, and those that the results in a sweep's file give."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from wli.base.parameters import changed
from wli.experiments import axes
from wli.experiments.results import Results
from wli.experiments.standard import PAPER_NAMES, Point, named_methods
from wli.scenario.model import Axis, Scan, Scenario, comparing
from wli.scenario.presets import TWO_SOURCES, Preset, sources_at
from wli.trials.method import Method
from wli.trials.rivals import BOUND
from wli.trials.trial import Sampling, Signal, Trial

OUR_WEIGHTS = "WLi-EMaC and WLi-DEMaC here use our own mask weights, since the paper gives no algorithm for its own."
_AXES = ("kept", "spoilt", "tones", "snr", "separation", "damping", "size", "min_separation")
_IN_NOISE = ("uniform", "mask", "uniform+double", "adaptive", "recover")
_PAPER_GRID = {"kept": range(5, 56, 5), "tones": range(1, 31)}
_PRECOMPUTED = "It is precomputed, with 50 draws across the transition and 4 elsewhere."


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
TRANSITION = {
    "The paper's phase transition": Preset(
        sweep_at(
            Trial(Signal(count=8)),
            (*PAPER_NAMES, "certified", "certified+double", "adaptive", "adaptive+double", "pursuit", "atomic"),
            _PAPER_GRID,
            50,
        ),
        f"The green line is where half the draws are recovered. {_PRECOMPUTED} {OUR_WEIGHTS}",
    ),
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
        changed(
            sweep_at(Trial(Signal(size=64, count=4, damping=0.05), Sampling(kept=20)), ["uniform"], {"kept": [20]}, 50),
            {"scan.across": Axis("mask")},
        ),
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


def studies_in(stored: Results) -> dict[str, Preset]:
    """A study along the two axes that vary most in a file, for each value of its other axes."""
    points = list(dict.fromkeys(point for method in stored.methods for point in stored.cells(method)))
    studies, kinds = {}, defaultdict(list)
    for point in points:  # An axis that is not set has no place among its values.
        kinds[point.mask, point.real, point.measure, point.snr is None, point.separation is None].append(point)
    for kind in kinds.values():
        counts = {name: len({getattr(point, name) for point in kind}) for name in _AXES}
        most = sorted((name for name in _AXES if counts[name] > 1), key=lambda name: -counts[name])[:2] or ["kept"]
        names, panels = sorted(most, key=_AXES.index), defaultdict(list)
        for point in kind:
            panels[point._replace(**dict.fromkeys(names))].append(point)
        for shared, panel in panels.items():
            counted = {(method, point): stored.by_number(method, point) for method in stored.methods for point in panel}
            methods = dict.fromkeys(method for (method, _), results in counted.items() if results)
            grid = {name: sorted({getattr(point, name) for point in panel}) for name in names}
            trials = 1 + max(max(results, default=0) for results in counted.values())
            scenario = sweep_at(
                max(panel, key=lambda point: point.size).cell(stored.seed).trial, methods, grid, trials, shared.measure
            )
            studies[f"File: {_described(shared)}"] = Preset(scenario, "These results come from your file.")
    return studies


def _described(point: Point) -> str:
    unusual = {name: value for name, value in point.place.items() if value != Point._field_defaults.get(name)}
    words = [f"{axes.variables()[name].noun.replace('`', '')} = {value}" for name, value in unusual.items()]
    return ", ".join(words + (["resolution"] if point.measure == "frequency" else [])) or "all"
