"""The sidebar: the preset, and the trial's signal, noise, mask and seed."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from wli.arrivals import angles_of, frequencies_of
from wli.base.parameters import Parameter, parameters_of, values_at
from wli.io.examples import EXAMPLES
from wli.scenario.presets import GROUPS, PRESETS, Preset, preset_of, settings_of
from wli.scenario.scans import starts
from wli.trials.experiment import Experiment, Source, experiment_of, is_same_record, source_of
from wli.trials.layouts import LayoutKind
from wli.trials.masks import MASKS, masks_for
from wli.trials.trial import Component, Sampling, Signal
from wli.ui import state
from wli.ui.board import grid
from wli.ui.controls import binding
from wli.ui.text import plain, refusals
from wli.ui.vocabulary import is_array, offers_arrays

LENGTHS = [*range(8, 201), *(round(2 ** (octave / 8)) for octave in range(62, 97))]
"""The lengths that the slider offers: every short one, and then eight for each doubling."""
MOST_IN_VIEW = 5
"""Up to so many presets are all shown at once."""
_TABLES = GROUPS | {"Planning": starts.PLANNING, "Noise": starts.NOISE, "Phase transition": starts.TRANSITION}
HEADINGS = {name: heading for heading, table in _TABLES.items() for name in table}


def _preset(presets: Mapping[str, Preset]) -> None:
    is_list = len(presets) > MOST_IN_VIEW
    binding.bound(
        partial(st.selectbox, placeholder="Your own settings") if is_list else st.radio,
        "preset",
        preset_of(state.scenario(), presets),
        lambda name: name and settings_of(presets[name].scenario),
        "Preset",
        help="A ready-made scenario.",
        options=list(presets),
        groups={name: HEADINGS.get(name, "Your file") for name in presets if is_list},
    )


def of_signal(*names: str) -> None:
    """The controls of those of these settings that are in use."""
    for name in names:
        if name in state.scenario().trial.signal.in_use:
            binding.control(f"trial.signal.{name}")


def _sources(components: tuple[Component, ...], spacing: float) -> None:
    """The table of components, with angles in place of frequencies."""
    columns = {"angle": Parameter(0.0, "Angle", "Degrees from broadside.", (-90, 90))}
    columns |= {name: parameters_of(Component)[name] for name in Component.in_use[1:]}
    frequencies = [tone.frequency - round(tone.frequency) * (abs(tone.frequency) > spacing) for tone in components]
    angles = angles_of(np.clip(frequencies, -spacing, spacing), spacing).round(6).tolist()
    rows = [
        {"angle": angle} | values_at(tone, list(columns)[1:]) for angle, tone in zip(angles, components, strict=True)
    ]

    def changes(edited: binding.Rows) -> dict[str, Any]:
        # A source whose angle was left alone keeps its frequency, also one that lies in no direction.
        before = list(zip(angles, (tone.frequency for tone in components), strict=True))
        tones = []
        for angle, *rest in map(dict.values, edited):
            same = next((pair for pair in before if pair[0] == angle), None)
            frequency = before.pop(before.index(same))[1] if same else float(frequencies_of(angle, spacing))
            tones.append(Component(frequency, *rest))
        return {"trial.signal.components": tuple(tones)}

    binding.table("sources", rows, columns, changes, height="content")


def _array(signal: Signal, source: Source | None) -> None:
    if "spacing" not in signal.in_use or not (
        signal.spacing or (offers_arrays() and source and np.iscomplexobj(source.truth))
    ):
        return
    help = "View it as one snapshot of a row of antennas, with angles in degrees."
    binding.bound(
        st.toggle,
        "array",
        bool(signal.spacing),
        lambda on: {"trial.signal.spacing": 0.5 if on else None},
        "Array",
        help=help,
    )
    if signal.spacing:
        binding.control("trial.signal.spacing")


def _extents(signal: Signal) -> None:
    for name in signal.extents:
        binding.control(f"trial.signal.{name}", stops=LENGTHS if name == "size" else ())


def _mixture(signal: Signal, is_study: bool) -> None:
    if signal.source == "table":
        help = "Frequency, amplitude, phase and decay of each. The spectrum's true tones can also be dragged."
        with st.popover("Edit the table", help=help, width="stretch").container(width=420):
            if signal.spacing and is_array():
                _sources(signal.components, signal.spacing)
            else:
                unused = (
                    () if signal.kind.has_paired_frequencies else parameters_of(Component).keys() - Component.in_use
                )
                binding.control("trial.signal.components", without=unused)
    of_signal("count", "damping")
    if "damping_down" in signal.in_use:
        binding.control("trial.signal.damping_down", follows=signal.damping)
    _extents(signal)
    with st.container(horizontal=True):
        of_signal("real", "noisy")
    of_signal("snr_db", "allowance")
    # These are of use mainly in a study, so elsewhere they are shown only once they are set.
    of_signal(
        *(
            name
            for name in ("min_separation", "separation")
            if is_study or getattr(signal, name) != getattr(Signal, name)
        )
    )
    of_signal(*([] if signal.closest is None else ["closest"]))


def _measured(signal: Signal) -> None:
    of_signal("example")
    if signal.source == "example":
        st.caption(f"{EXAMPLES[signal.example].description} Data: {EXAMPLES[signal.example].credit}")
    elif signal.record is not None:
        st.caption(plain(signal.record.name))
    _extents(signal)
    of_signal("tolerance", *(["set_aside"] if signal.set_aside else []))


def _mask(sampling: Sampling, layout: LayoutKind, size: int) -> None:
    binding.control("trial.sampling.kind", without=(unsuited := MASKS.keys() - masks_for(layout)), by_family=True)
    binding.variants("trial.sampling.kind", unsuited, label_visibility="collapsed")
    for name in (*sampling.declared.parameters, *(["resized"] if sampling.resized else [])):
        binding.control(f"trial.sampling.{name}", span=(1, size) if name == "kept" else None)


def _spoiling(sampling: Sampling, kept: int) -> None:
    binding.control("trial.sampling.spoilt", span=(0, kept))
    if sampling.spikes:
        mend, help = partial(state.update, {"trial.sampling.spikes": ()}), "Put back the samples that you dragged."
        st.button(f"Clear the {len(sampling.spikes)} moved by hand", help=help, on_click=mend, width="stretch")


def show(presets: Mapping[str, Preset] = PRESETS, *, is_study: bool = False, **seed_options: Any) -> Experiment:
    """Draw the controls and return their experiment; with bad settings, say so and end the page."""
    trial = state.scenario().trial
    signal, source, experiment = trial.signal, None, None
    with st.sidebar:
        _preset(presets)
        binding.control("trial.signal.source", without=[] if signal.record else ["record"])
        of_signal("layout")
        with st.container():
            if signal.is_measured:
                _measured(signal)
            else:
                _mixture(signal, is_study)
            with refusals():
                source = source_of(signal, trial.seed)
            _array(signal, source)
        with st.container():
            _mask(trial.sampling, signal.kind, source.truth.size if source else signal.size)
            with refusals():
                experiment = experiment_of(trial) if source else None
                _spoiling(trial.sampling, int(experiment.observed.sum()) if experiment else signal.size)
        binding.control("trial.seed", **seed_options)
    if experiment is None:
        st.info("There is nothing to solve until the setting marked in the sidebar is mended, or undone.")
        st.stop()
    grid.now_of(experiment.source, is_same_record)
    return experiment
