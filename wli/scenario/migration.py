"""The settings of earlier versions of the format, brought up to the present one."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from wli.base.errors import InputError
from wli.base.parameters import Parameter, as_plain, changed, parsed, setting
from wli.scenario.model import Scan, Scenario
from wli.trials.experiment import keeping, mask_of, resized_as
from wli.trials.method import METHODS, Method
from wli.trials.trial import Sampling, Signal, Trial
from wli.weights.factored import SMALL_SAMPLES
from wli.weights.profiles import PROFILES

_METHODS = ("first", "second", "compared", "third", "fourth")
_EVERY_METHOD = (*_METHODS, "more", "pinned.first", "pinned.second")
_TRIALS = ("data", "trial", "scan.origin", "pinned.trial")
_SIGNAL = {"min_separation": 0.0, "separation": None, "closest": None}
ADDED: list[tuple[int, tuple[str, ...], dict[str, Any]]] = [
    (3, ("planar",), {"rival": "uniform", "rival_strength": 1.0, "painted": []}),
    (4, ("",), {"third": as_plain(Scenario.more[0]), "fourth": as_plain(Scenario.more[1]), "scan": as_plain(Scan())}),
    (5, _METHODS, {"refit": False}),
    (5, ("data.signal",), {"allowance": 100.0, "set_aside": 0.0}),
    (6, ("data.signal",), _SIGNAL | {"layout": "line", "rows": 11, "columns": 11, "channels": 3}),
    (6, ("data.sampling",), {"resized": None}),
    (6, ("scan",), {"criterion": "verdict", "origin": None}),
    (6, ("scan.across", "scan.up"), {"values": []}),
    (6, ("",), {"pinned": None}),
    (7, tuple(f"{trial}.signal" for trial in _TRIALS), {"spacing": None}),
    (9, tuple(f"{trial}.sampling" for trial in _TRIALS), {"spoilt": 0, "spikes": []}),
    (9, _EVERY_METHOD, {"outliers": False, "price": 1.0}),
    (10, tuple(f"{trial}.signal" for trial in _TRIALS), {"damping_down": None}),
    (10, tuple(f"{trial}.signal.components" for trial in _TRIALS), {"frequency_down": 0.0, "damping_down": 0.0}),
    (10, tuple(f"{trial}.signal.record" for trial in _TRIALS), {"layout": "line", "rows": 1}),
]
"""What older scenarios lack: the version that added fields, the groups that got them, and their values until then."""
BEFORE_VERSION_8 = {"spectral": {"envelope": False}}
"""The parameters with which a design is what it was: spectral weights took every record to be steady."""
SAME_IN_2_D = ("uniform", "explicit")
"""The masks that version 10 left as they were on a plane and on channels."""


@dataclass(frozen=True)
class _Planar:
    """Up to version 5, the 2-D page had this group of its own, and shared the seed and the noise of the others."""

    kind: str = setting("array", choices=("array", "channels"))
    rows: int = 11
    columns: int = 11
    channels: int = 3
    length: int = 31
    count: int = 6
    kept: int = 40
    lifting: str = "hankel"
    design: str = setting("recover", choices=METHODS)
    strength: float = 1.0
    rival: str = setting("uniform", choices=METHODS)
    rival_strength: float = 1.0
    painted: tuple[str, ...] = setting((), most=64)

    def scenario(self, shared: Trial) -> Scenario:
        extents: dict[str, Any] = {
            "rows": self.rows,
            "columns": self.columns,
            "channels": self.channels,
            "size": self.length,
        }
        layout = "plane" if self.kind == "array" else "channels"
        signal = Signal(
            count=self.count, noisy=shared.signal.noisy, snr_db=shared.signal.snr_db, layout=layout, **extents
        )
        trial, (rows, columns) = Trial(signal, Sampling(kept=self.kept), shared.seed), signal.shape
        if len(self.painted) == rows and set(map(len, self.painted)) == {columns}:
            trial = changed(trial, keeping(np.array(list("".join(self.painted))) == "1"))

        def method(design: str, strength: float) -> Method:
            # Mask weights stood in for a design that the record was too large for.
            is_too_large = getattr(METHODS[design], "is_dense", False) and rows * columns > SMALL_SAMPLES
            return Method("mask" if is_too_large else design, strength, self.lifting)

        return Scenario(trial, method(self.rival, self.rival_strength), method(self.design, self.strength))


def _groups_at(settings: Any, paths: Iterable[str]) -> Iterator[dict[str, Any]]:
    """A list stands for its groups. One that is absent or damaged is left for the parser to name."""
    for path in paths:
        found = settings
        for name in filter(None, path.split(".")):
            found = found.get(name) if isinstance(found, dict) else None
        yield from (group for group in (found if isinstance(found, list) else [found]) if isinstance(group, dict))


def _with_mask_row_by_row(scenario: Scenario) -> Scenario:
    """Up to version 9, a 2-D record had the mask of a line that runs through its rows. Now that is listed."""
    trial = scenario.trial
    if trial.signal.kind.is_picture and trial.sampling.kind not in SAME_IN_2_D:
        as_line = changed(trial, {"signal.layout": "line", "signal.size": math.prod(trial.signal.shape)})
        with suppress(InputError):  # The page names a mask that cannot be drawn.
            observed = mask_of(changed(as_line, {"sampling.resized": None})).reshape(trial.signal.shape)
            trial = changed(trial, keeping(resized_as(trial, observed)))
    return changed(scenario, {"trial": trial})


def upgraded(settings: Any, version: int) -> list[Scenario]:
    """The scenario that the settings describe, and that of the 2-D page if they hold one."""
    for added_in, paths, values in ADDED:
        for group in _groups_at(settings, paths if version < added_in else ()):
            group |= values | group
    for method in _groups_at(settings, _EVERY_METHOD if version < 8 else ()):
        method |= BEFORE_VERSION_8.get(str(method.get("design")), {})
    for method in _groups_at(settings, _EVERY_METHOD):  # A profile was a design of its own, and is its formula.
        formula = PROFILES.get(str(method.pop("profile", "taper")))
        method |= {"design": "formula", "formula": formula} if method.get("design") == "profile" else {}
    if version >= 6 or not isinstance(settings, dict):
        scenario = parsed(Parameter(Scenario()), settings, "scenario")
        return [_with_mask_row_by_row(scenario) if version < 10 else scenario]
    for axis in _groups_at(settings, ("scan.across", "scan.up")):
        axis["name"] = "closest" if axis.get("name") == "separation" else axis.get("name")
    planar = parsed(Parameter(_Planar()), settings.pop("planar", None), "scenario.planar")
    settings |= {"trial": settings.pop("data", None), "more": [settings.pop(slot, None) for slot in _METHODS[3:]]}
    scenario = parsed(Parameter(Scenario()), settings, "scenario")
    return [scenario, planar.scenario(scenario.trial)]
