"""The controls of a scan: its axes, its draws, its methods and what it measures."""

from dataclasses import replace
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.figures.scans import MEASURE_NAMES
from wli.scenario.model import MEASURES, Axis
from wli.scenario.outcome import chosen_weights, lifting_of
from wli.scenario.scans import axes, plans
from wli.ui import state
from wli.ui.controls import binding, method
from wli.ui.text import plain

DRAW_NAMES = {
    "this": "This draw",
    "many": "Many draws",
    "same-mixture": "Many, same mixture",
    "same-mask": "Many, same mask",
}
AXIS_HELP = """The control that the scan runs along. A method's control is set for all the methods that have it.

Masks are nested as M grows. Gaps shrink and grow at their edges. A mask that is neither uniform, thinning nor truncated
gains or loses samples at random. Another N keeps the same share of the samples."""


def _axis(path: str, label: str, axis: Axis | None) -> None:
    scenario = state.scenario()
    methods = list(plans.methods_of(scenario).values())
    offered = [
        name for name in axes.CONTROLS if axes.applies(name, scenario.trial, methods) or (axis and name == axis.name)
    ]
    binding.bound(
        st.selectbox,
        f"{path}.name",
        axis.name if axis else "none",
        lambda name: {path: None if name == "none" else Axis(name)},
        label,
        options=(["none"] if path == "scan.up" else []) + offered,
        format_func=lambda name: "None" if name == "none" else axes.CONTROLS[name].label,
        help=AXIS_HELP,
    )
    if axis is not None:
        _range(path, axis)


def _range(path: str, axis: Axis) -> None:
    scenario = state.scenario()
    low, high, points = axes.spelled_out(axis, scenario)
    count = len(axes.values_of(axis, scenario))
    summary = st.popover(f"{low:g} to {high:g}", help=f"The range, and its {count} points.", key=f"{path}.range")
    kind = int if axis.name in axes.WHOLE_NUMBERS else float
    least, most = map(kind, axes.limits_of(axis.name, scenario.trial))
    with summary:
        for end, label, shown in (("low", "From", low), ("high", "To", high)):
            options: dict[str, Any] = {"min_value": least, "max_value": most, "format": "%d" if kind is int else "%g"}
            changes = lambda value, end=end: {path: replace(axis, **{end: value})}  # noqa: E731
            key = f"{path}.{end}:{axis.name}"
            binding.bound(st.number_input, key, kind(shown), changes, label, help=f"{least:g} to {most:g}.", **options)
        help = "Evenly spaced. A control in whole numbers may get fewer."
        options = {"min_value": 2, "max_value": 101, "help": help}
        binding.bound(st.number_input, f"{path}.points", points, lambda n: {f"{path}.points": n}, "Points", **options)


def of_the_scan() -> None:
    scan = state.scenario().scan
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom", key="scan-controls"):
        _axis("scan.across", "Scan along", scan.across)
        _axis("scan.up", "Second axis", scan.up)
        help = "Many draws give success rates. They take the seeds from 0 up, the same for every method and point."
        binding.choice("scan.draws", "Draws", DRAW_NAMES, help=help)
        if scan.draws != "this":
            binding.number("scan.trials", "How many", help="Draws at each point.")
        help = "All meet the same draws. The first and second are the workbench's."
        binding.choice("scan.methods", "Methods", {count: str(count) for count in range(1, 5)}, help=help)


def measures() -> None:
    binding.bound(
        st.pills,
        "scan.measures",
        list(state.scenario().scan.measures),
        lambda chosen: {"scan.measures": tuple(name for name in MEASURES if name in chosen)},
        "Also draw",
        options=MEASURES,
        format_func=lambda name: f"+ {MEASURE_NAMES[name]}",
        selection_mode="multi",
        wrap=True,
        label_visibility="collapsed",
        help="See which of these follows the error. Each is taken with the help of the truth.",
    )


def of_the_methods() -> None:
    experiment, methods = state.experiment(), list(plans.methods_of(state.scenario()).items())
    for first in range(0, len(methods), 2):
        for (slot, own), column in zip(methods[first : first + 2], st.columns(2, gap="small"), strict=False):
            with column:
                method.controls(slot, experiment.samples.size, label=f"{slot.capitalize()} method")
                try:
                    chosen_weights(own, experiment, lifting_of(own, experiment))
                except InputError as error:
                    st.error(plain(str(error)))
