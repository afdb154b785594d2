"""The sidebar: preset, signal, noise, mask and seed."""

import re
from typing import Any

import numpy as np
import streamlit as st

from wli.base.errors import InputError
from wli.figures.chart import Changes
from wli.figures.names import MASK_NAMES
from wli.io.examples import EXAMPLES
from wli.scenario import edits
from wli.scenario.experiment import Experiment, experiment_of, is_same_record, source_of
from wli.scenario.model import MAX_SIZE, Component, Gap, Sampling, Signal, changed
from wli.scenario.presets import PRESETS, preset_of, settings_of
from wli.ui import state
from wli.ui.board import grid
from wli.ui.controls import binding
from wli.ui.frame import refusals
from wli.ui.text import plain

SOURCE_NAMES = {"random": "Random mixture", "table": "Table of components", "example": "Measured record"}
COMPONENT_COLUMNS = {
    "frequency": ("Freq.", "Cycles per sample."),
    "amplitude": ("Ampl.", "Amplitude at sample 0."),
    "phase": ("Phase", "Degrees at sample 0."),
    "damping": ("Decay", "Decay rate per sample."),
}
LENGTHS = [*range(8, 201), *(round(2 ** (octave / 8)) for octave in range(62, 97))]
"""The lengths that the slider offers: every short one, and then eight for each doubling."""
GAP_COLUMNS = {"start": ("Start", "First hidden sample, from 0."), "length": ("Length", "Samples hidden.")}


def _preset() -> None:
    current = preset_of(state.scenario())

    def changes(name: str | None) -> dict[str, Any]:
        return {} if name is None else settings_of(PRESETS[name].scenario)

    options = {"options": list(PRESETS), "index": None, "placeholder": "Your own settings"}
    binding.bound(st.selectbox, "preset", current, changes, "Preset", help="A ready-made scenario.", **options)


def keeping_share(path: str) -> Changes:
    """A change that may alter the record's length; the same share of it stays observed."""

    def changes(value: Any) -> dict[str, Any]:
        before = state.scenario()
        try:
            old, new = (
                source_of(scenario.trial.signal, 0).truth.size for scenario in (before, changed(before, {path: value}))
            )
        except InputError:
            return {path: value}
        kept = max(1, round(min(before.trial.sampling.kept, old) * new / old))
        changes = {path: value, "trial.sampling.kept": kept}
        if before.trial.sampling.kind == "explicit" and new != old and path != "trial.signal.size":
            changes["trial.sampling.kind"] = "uniform"  # The positions were chosen on another record.
        return changes

    return changes


def _source_changes(source: str) -> dict[str, Any]:
    trial = state.scenario().trial
    changes = keeping_share("trial.signal.source")(source)
    if source == "table" and trial.signal.source == "random" and trial.signal.components == Signal().components:
        changes["trial.signal.components"] = edits.components_of(trial)
    return changes


def _mixture(signal: Signal) -> None:
    if signal.source == "table":
        help = "Frequency, amplitude, phase and decay of each. The spectrum's true tones can also be dragged."
        popover = st.popover(f"Edit the table (K = {len(signal.components)})", help=help, width="stretch")
        with popover.container(width=420):
            binding.table("trial.signal.components", Component(), COMPONENT_COLUMNS)
    else:
        binding.slider("trial.signal.count", "Tones K", help="Frequencies are uniform, with no minimum separation.")
        binding.slider("trial.signal.damping", "Damping", step=0.005, help="Decay rate per sample, of every tone.")
    length = "trial.signal.size"
    binding.slider(
        length, "Length N", changes=keeping_share(length), stops=LENGTHS, help="Samples in the whole record."
    )
    with st.container(horizontal=True):
        binding.toggle("trial.signal.real", "Real", help="Cosines in place of complex tones. Each takes two ranks.")
        noise_toggle()
    snr_slider()
    if signal.noisy:
        help = (
            "How far the programme may depart from the kept samples, as a share of the true noise. The paper takes 100."
        )
        binding.slider("trial.signal.allowance", "Noise allowed, η (%)", step=5, help=help)


def noise_toggle() -> None:
    binding.toggle("trial.signal.noisy", "Noise", help="Add white Gaussian noise, and tell the programme its η.")


def snr_slider() -> None:
    if state.scenario().trial.signal.noisy:
        binding.slider("trial.signal.snr_db", "SNR (dB)", help="Signal power over noise power.")


def _example_changes(name: str) -> dict[str, Any]:
    """The noise allowed follows the record, unless the visitor has set it."""
    signal, changes = state.scenario().trial.signal, keeping_share("trial.signal.example")(name)
    is_usual = signal.tolerance == EXAMPLES[signal.example].tolerance
    return changes | ({"trial.signal.tolerance": float(EXAMPLES[name].tolerance)} if is_usual else {})


def _measured(signal: Signal) -> None:
    if signal.source == "example":
        path, titles = "trial.signal.example", {name: example.title for name, example in EXAMPLES.items()}
        binding.choice(path, "Record", titles, changes=_example_changes, help="A bundled measured record.")
        st.caption(f"{EXAMPLES[signal.example].description} Data: {EXAMPLES[signal.example].credit}")
    elif signal.record is not None:
        st.caption(plain(signal.record.name))
    binding.slider(
        "trial.signal.tolerance",
        "Noise allowed, η (%)",
        step=0.5,
        help="How far the programme may depart from the kept samples, as a share of their standard deviation.",
    )
    if signal.set_aside:
        path, help = (
            "trial.signal.set_aside",
            "This part serves as an earlier record. Only the rest is hidden and filled.",
        )
        binding.slider(path, "First part set aside (%)", step=5, changes=keeping_share(path), help=help)


def _positions(positions: tuple[int, ...]) -> None:
    def changes(text: str) -> dict[str, Any]:
        words = text.replace(",", " ").split()
        bad = [word for word in words if not re.fullmatch("[0-9]{1,4}", word) or int(word) > MAX_SIZE]
        if bad:
            st.session_state["typed_positions"] = (positions, text, bad[0])
            return {}
        st.session_state.pop("typed_positions", None)
        return {"trial.sampling.positions": tuple(sorted({int(word) for word in words}))}

    typed_for, text, bad_word = st.session_state.get("typed_positions", (None, "", ""))
    shown = text if typed_for == positions else " ".join(map(str, positions))
    help = (
        "The samples to keep, counted from 0; any past the end are left out. Sweeping over samples on the workbench "
        "edits this list."
    )
    binding.bound(st.text_area, "positions", shown, changes, "Positions", help=help, max_chars=6 * MAX_SIZE)
    if typed_for == positions:
        st.error(plain(f"{bad_word[:20]!r} is not a position. Use whole numbers below N, between spaces or commas."))


def _mask_changes(kind: str) -> dict[str, Any]:
    """Chosen positions start as the mask on screen."""
    changes: dict[str, Any] = {"trial.sampling.kind": kind}
    if kind == "explicit" and not state.scenario().trial.sampling.positions:
        try:
            kept = np.flatnonzero(experiment_of(state.scenario().trial).observed).tolist()
        except InputError:
            kept = [0]
        changes["trial.sampling.positions"] = tuple(kept)
    return changes


def _mask(sampling: Sampling, size: int) -> None:
    help = "Which samples the methods get to see. By leverage, their chances follow the true scores, or their inverses."
    binding.choice("trial.sampling.kind", "Mask", MASK_NAMES, changes=_mask_changes, help=help)
    if sampling.kind == "bernoulli":
        for end in ("first", "last"):
            help = "Each sample is kept by its own toss; the chance runs in a straight line between the ends."
            binding.slider(f"trial.sampling.{end}_probability", f"Chance at the {end} sample", step=0.05, help=help)
    elif sampling.kind == "gaps":
        binding.table("trial.sampling.gaps", Gap(), GAP_COLUMNS)
    elif sampling.kind == "coprime":
        for which in ("first", "second"):
            help = "The multiples of both spacings are kept. They must share no factor."
            binding.slider(f"trial.sampling.{which}_spacing", f"{which.capitalize()} spacing", help=help)
    elif sampling.kind == "nested":
        help = "This many adjacent samples, then one in every so many plus one."
        binding.slider("trial.sampling.inner", "Dense part", help=help)
    elif sampling.kind == "explicit":
        _positions(sampling.positions)
    else:
        binding.slider("trial.sampling.kept", "Samples kept M", most=size, help="The rest are hidden.")


def seed() -> None:
    binding.number("trial.seed", "Seed", help="Decides the random mixture, the mask and the noise.")


def show() -> Experiment:
    """Draw the controls and return their experiment; with bad settings, say so and end the page."""
    trial = state.scenario().trial
    signal, size, experiment = trial.signal, None, None
    with st.sidebar:
        _preset()
        names = SOURCE_NAMES | ({"record": "Your record"} if signal.record or signal.source == "record" else {})
        help = "A synthetic mixture, whose truth is known, or a measured record of which you hide a part."
        binding.choice("trial.signal.source", "Signal", names, changes=_source_changes, help=help)
        with st.container():
            (_measured if signal.is_measured else _mixture)(signal)
            with refusals():
                size = source_of(signal, trial.seed).truth.size
        with st.container():
            _mask(trial.sampling, size or signal.size)
            with refusals():
                experiment = experiment_of(trial) if size else None
        seed()
    if experiment is None:
        st.info("There is nothing to solve until the setting marked in the sidebar is mended, or undone.")
        st.stop()
    grid.now_of(experiment.source, is_same_record)
    return experiment
