"""The controls of a study: its axes, its draws, its methods and what it measures."""

from contextlib import nullcontext
from functools import partial
from typing import Any

import streamlit as st

from wli.experiments import axes
from wli.scenario.model import SLOTS, Axis, Scenario, comparing
from wli.scenario.scans import choices, plans
from wli.trials.measures import MEASURES
from wli.ui import state
from wli.ui.controls import binding, method

AXIS_HELP = """The control that the study runs along. A method's control is set for all the methods that have it.

Masks are nested as M grows. Gaps shrink and grow at their edges. A mask that is neither uniform, thinning nor truncated
gains or loses samples at random. Another size keeps the same share of the samples."""
OFFERED_MEASURES = [name for name in MEASURES if name not in plans.PREDICTORS[1:]]


def is_crowded(scenario: Scenario) -> bool:
    """Whether the methods' controls and answers would push the charts out of the window. Maps take more room."""
    return len(scenario.methods) > (2 if scenario.scan.up else 4)


def _axis(path: str, label: str, axis: Axis | None) -> None:
    scenario, known = state.scenario(), axes.variables()
    trial, methods = plans.scanned_trial(scenario), list(scenario.methods.values())
    offered = [
        name
        for name in known
        if known[name].can_be_scanned and (axes.applies(name, trial, methods) or (axis and name == axis.name))
    ]
    binding.bound(
        st.selectbox,
        f"{path}.name",
        axis.name if axis else "none",
        lambda name: {path: None if name == "none" else Axis(name)},
        label,
        options=["none", *offered] if path == "scan.up" else offered,
        format_func=lambda name: "None" if name == "none" else known[name].parameter.label,
        help=AXIS_HELP,
    )
    if axis is not None and known[axis.name].is_number:
        _range(path, axis)


def _range(path: str, axis: Axis) -> None:
    scenario, kind = state.scenario(), int if axes.variables()[axis.name].is_whole else float
    (low, high, points), count = plans.spelled_out(axis, scenario), len(plans.values_of(axis, scenario))
    least, most = map(kind, axes.limits_of(axis.name, plans.scanned_trial(scenario)))
    ends: dict[str, Any] = {
        "min_value": least,
        "max_value": most,
        "format": "%d" if kind is int else "%g",
        "help": f"{least:g} to {most:g}.",
    }
    counts = {"min_value": 2, "max_value": 101, "help": "Evenly spaced. A control in whole numbers may get fewer."}
    with st.popover(f"{low:g} to {high:g}", help=f"The range, and its {count} points.", key=f"{path}.range"):
        for name, label, shown, options in (
            ("low", "From", kind(low), ends),
            ("high", "To", kind(high), ends),
            ("points", "Points", min(max(points, 2), 101), counts),
        ):
            changes = lambda value, name=name: {path: plans.with_range(axis, scenario, **{name: value})}  # noqa: E731
            binding.bound(st.number_input, f"{path}.{name}:{axis.name}", shown, changes, label, **options)


def of_the_scan() -> None:
    scenario = state.scenario()
    scan, signal = scenario.scan, scenario.trial.signal
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom", key="scan-controls"):
        _axis("scan.across", "Scan along", scan.across)
        _axis("scan.up", "Second axis", scan.up)
        binding.control("scan.draws")
        if scan.draws != "this":
            binding.control("scan.trials")
        help, counts = (
            "All meet the same draws. On Scan, the first and second are the workbench's.",
            range(1, len(SLOTS) + 1),
        )
        changes = lambda count: choices.with_methods(state.scenario(), count)  # noqa: E731
        binding.bound(
            st.selectbox, "scan.methods", len(scenario.methods), changes, "Methods", options=counts, help=help
        )
    if (
        signal.noisy
        or signal.spacing
        or scan.criterion in ("frequency", "angle")
        or "snr" in (axis.name for axis in scan.axes)
    ):
        with st.sidebar:
            binding.control("scan.criterion", without=[] if signal.spacing else ["angle"])


def measures() -> None:
    binding.bound(
        st.pills,
        "scan.measures",
        [name for name in state.scenario().scan.measures if name in OFFERED_MEASURES],
        lambda chosen: {"scan.measures": tuple(name for name in MEASURES if name in chosen)},
        "Also draw",
        options=OFFERED_MEASURES,
        format_func=lambda name: f"+ {MEASURES[name].label}",
        selection_mode="multi",
        wrap=True,
        label_visibility="collapsed",
        help="See which of these follows the error. Each is taken with the help of the truth.",
    )


def _remove_button(slot: str) -> None:
    changes = comparing(chosen for other, chosen in state.scenario().methods.items() if other != slot)
    st.button(
        "",
        f"remove-{slot}",
        "Leave this method out.",
        partial(state.update, changes),
        icon=":material/close:",
        type="tertiary",
    )


def of_the_methods() -> None:
    slots = list(state.scenario().methods)
    with st.expander(f"The {len(slots)} methods") if is_crowded(state.scenario()) else nullcontext():
        for first in range(0, len(slots), 2):
            for slot, column in zip(slots[first : first + 2], st.columns(2, gap="small"), strict=False):
                with column, method.controls(SLOTS[slot], f"{slot.capitalize()} method" if slots[1:] else "Method"):
                    if slots[2:]:
                        _remove_button(slot)
