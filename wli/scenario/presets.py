"""Named scenarios, failures among them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from wli.arrivals import frequencies_of
from wli.base.parameters import changed, values_at
from wli.scenario.model import Scenario, without_record
from wli.trials.designs import Band
from wli.trials.method import Method
from wli.trials.trial import Component, Sampling, Signal, Trial

DEFAULT = changed(Scenario(), {"trial.seed": 3})
"""Nine tones, which uniform weights miss and adaptive ones recover. Most presets and some lessons vary it."""
OPENING = Scenario(Trial(Signal(count=7), Sampling("thinning", 30), 243), second=Method("mask"))
"""What the workbench opens on: the paper's own case, in which weights move both the scores and the outcome."""
PLANE = Scenario(Trial(Signal(size=31, count=6, layout="plane"), Sampling(kept=40), 3))
"""What the 2-D page opens on."""
_WAVES = tuple(
    Component(frequency, amplitude, 70.0 * n, frequency_down=slowness * frequency)
    for n, (slowness, amplitude) in enumerate(((1.0, 1.0), (-0.8, 0.8), (0.2, 0.6)))
    for frequency in (0.1 + 0.05 * n, 0.3 + 0.05 * n)
)
"""Three plane waves of two frequencies each. A wave's slowness is its delay from one trace to the next."""
_IN_BANDS = (-0.41, -0.28, -0.105, 0.03, 0.215, 0.36)


def sources_at(*angles: float) -> tuple[Component, ...]:
    """Sources of one strength, at so many degrees, for sensors half a wavelength apart."""
    return tuple(Component(float(frequencies_of(angle, 0.5)), 1.0, -40.0 * n) for n, angle in enumerate(angles))


TWO_SOURCES = Scenario(Trial(Signal("table", components=sources_at(10.0, 11.0), spacing=0.5), Sampling("nested")))


class Preset(NamedTuple):
    scenario: Scenario
    story: str
    """What its page shows."""
    recovered: tuple[bool, bool] | None = None
    """What the story claims of the two methods; a test holds it to that."""


def _variant(**changes: Any) -> Scenario:
    """The default with changes; `signal__x` stands for the path trial.signal.x."""
    paths = {name: name.replace("__", ".") for name in changes}
    in_trial = ("signal", "sampling", "seed")
    return changed(
        DEFAULT,
        {f"trial.{path}" if path.startswith(in_trial) else path: changes[n] for n, path in paths.items()},
    )


def _example(name: str, kept: int, **changes: Any) -> Scenario:
    usual = {"signal__source": "example", "second__design": "spectral", "seed": 0}
    return _variant(**usual | changes, signal__example=name, sampling__kept=kept)


GROUPS = {
    "Weights and liftings": {
        "Start here": Preset(OPENING, "Try first: drag the Strength to 0, or draw on the weights.", (False, True)),
        "Weights to the rescue": Preset(
            DEFAULT,
            "Nine tones are seen at 30 of 59 samples: with the same data, uniform weights (first) miss the signal "
            "and adaptive weights (second) recover it exactly.",
            (False, True),
        ),
        "Diagonal weights": Preset(
            _variant(signal__count=7, second__design="mask", seed=22),
            "At the edge of the phase transition, diagonal weights that follow the mask tip this draw to success.",
            (False, True),
        ),
        "Decaying tones": Preset(
            _variant(signal__count=7, signal__damping=0.08, second__design="decay", seed=4),
            "Seven tones die away: weights that undo the decay, at a rate estimated from the samples, bring the end "
            "back.",
            (False, True),
        ),
        "Prior knowledge: bands": Preset(
            _variant(
                signal__source="table",
                signal__components=tuple(Component(f, 1 + n % 3 / 2, 50.0 * n) for n, f in enumerate(_IN_BANDS)),
                sampling__kept=20,
                second__design="bands",
                second__bands=tuple(Band(round(f - 0.015, 3), round(f + 0.025, 3)) for f in _IN_BANDS),
            ),
            "Six tones are too many for 20 samples, unless the weights are told the bands in which they lie.",
            (False, True),
        ),
        "Double Hankel": Preset(
            _variant(signal__count=8, second__design="uniform", second__lifting="double-hankel", seed=4),
            "Undamped tones also fit the record read backwards, and the lifting that knows it needs fewer samples.",
            (False, True),
        ),
    },
    "Hard cases": {
        "Noisy samples": Preset(
            _variant(signal__count=5, signal__noisy=True, signal__snr_db=20.0, second__design="spectral", seed=2),
            "In noise the programme shrinks every tone, and spectral weights (second) shrink them less. Switch Refit "
            "on to undo the rest.",
            (False, False),
        ),
        "Spoilt samples": Preset(
            _variant(
                signal__count=7,
                sampling__kept=45,
                sampling__spoilt=5,
                first__outliers=True,
                second__outliers=True,
                seed=2,
            ),
            "Five samples are wrong: Robust EMaC (first) rejects sound ones too, and adaptive weights just those five.",
            (False, True),
        ),
        "A long record": Preset(
            _variant(signal__size=4096, signal__count=10, sampling__kept=200, second__design="mask"),
            "Ten tones are recovered from 200 of 4,096 samples: the samples needed grow far more slowly than the "
            "length.",
            (True, True),
        ),
        "Failure: every second sample": Preset(
            _variant(signal__count=2, sampling__kind="explicit", sampling__positions=tuple(range(0, 59, 2))),
            "On every second sample the frequencies f and f + ½ look alike, so even two tones cannot be recovered.",
            (False, False),
        ),
    },
    "Arrays, planes and channels": {
        "Array: two close sources": Preset(
            TWO_SOURCES,
            "The beam of this nested array shows one peak for two sources that are 1° apart, and completion finds "
            "both.",
            (False, True),
        ),
        "Plane: six tones": Preset(PLANE, "Paint on the samples, or drag a tone across the map.", (False, True)),
        "Plane waves, dead traces": Preset(
            Scenario(
                Trial(
                    Signal("table", components=_WAVES, real=True, layout="plane", rows=16, columns=16),
                    Sampling("rows", 128),
                    0,
                )
            ),
            "Three waves cross 16 traces, of which half are dead, and adaptive weights bring those back.",
            (False, True),
        ),
        "Channels: shared tones": Preset(
            Scenario(Trial(Signal(size=31, count=6, layout="channels"), Sampling(kept=48), 0)),
            "Three channels share six tones, and each has holes of its own.",
            (False, True),
        ),
    },
    "Measured records": {
        "Measured: polar motion": Preset(
            _example("polar-motion", 55),
            "Forty years of Earth's wobble with 70% hidden: both methods find the Chandler and annual lines, and "
            "spectral weights fill closer.",
            (True, True),
        ),
        "Measured: MR spectroscopy": Preset(
            _example("mr-spectroscopy", 48, sampling__kind="poisson-gap"),
            "A magnetic resonance decay on the schedule that shortens real scans: only spectral weights beat straight "
            "lines here.",
            (False, False),
        ),
        "Measured: guitar": Preset(
            _example("guitar", 48),
            "Two ringing strings with 70% of the sound hidden: spectral weights make the two notes cheap.",
            (True, True),
        ),
        "Measured: radar": Preset(
            _example("radar", 24, signal__spacing=0.5, second__refit=True),
            "From 24 of a radar's 86 antennas, spectral weights with the refit place the two reflectors A and B.",
            (True, True),
        ),
    },
}
"""The presets, under the headings that their menu shows."""
PRESETS = {name: preset for group in GROUPS.values() for name, preset in group.items()}
_COMPARISON, _STUDY = ("trial", "first", "second"), ("more", "scan")


def settings_of(preset: Scenario) -> dict[str, Any]:
    """What a preset decides. Every one decides the study too, so that none inherits the many solves of another."""
    return values_at(preset, (*_COMPARISON, *_STUDY))


def preset_of(scenario: Scenario, presets: Mapping[str, Preset] = PRESETS) -> str | None:
    """What is not shown leaves a preset what it is: a record, and the study where no preset is one."""
    scenario = changed(scenario, {"trial": without_record(scenario.trial), "scan.origin": None})
    has_studies = any(preset.scenario.scan != DEFAULT.scan for preset in presets.values())
    shown = values_at(scenario, _COMPARISON + _STUDY * has_studies)
    return next((name for name, preset in presets.items() if values_at(preset.scenario, shown) == shown), None)
