"""The controls of one method: weight design, strength, lifting and pencil."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from wli.base.errors import InputError
from wli.figures.names import LIFTING_NAMES, METHOD_NAMES
from wli.scenario.experiment import Experiment
from wli.scenario.grading import Grading, grading_of, mismatch
from wli.scenario.model import METHODS, WEIGHTINGS, Method
from wli.scenario.outcome import Outcome, outcome_of
from wli.ui import state
from wli.ui.board import hand
from wli.ui.controls import binding
from wli.ui.text import duration, plain

DESIGN_HELP = """
- **Uniform**: the plain nuclear norm (EMaC, DEMaC).
- **Mask**: rows and columns count by how much of them is observed. Ours, and what we call WLi-EMaC: the paper
  gives no algorithm.
- **Leverage**: minimises the scores of the missing samples, the paper's aim.
- **Certified**: diagonal weights, tuned until the adaptive estimate is the optimum.
- **Adaptive**: full matrices, learnt from the estimate round by round.
- **Decay**: diagonal weights that undo a decay, at a rate estimated from the samples.
- **Band**, **known decay**: prior knowledge. Brush the bands on the Weights page, or give the rate.
- **Oracle**: adaptive weights taken from the truth, for teaching only.
- **Profile**, **your own**: diagonal weights that you choose on the Weights page.
"""
RIVAL_HELP = """- **Best answer**: `wli.recover`, which also refits lines and makes its own choices.
- **Pursuit**: adds the strongest peak and refits. It is told to use at most K + 2 lines, and whether the truth
  decays. On a measured record it fits a decaying line for every four samples kept, at most 12.
"""
PROFILE_NAMES = {"taper": "Middle heavy", "edges": "Edges heavy", "ramp": "Start heavy"}
BADGES = {
    "recovered": ("green", "check_circle"),
    "missed": ("orange", "cancel"),
    "failed": ("red", "error"),
    "unknown": ("blue", "info"),
}


def method_at(slot: str) -> Method:
    return getattr(state.scenario(), slot)


def lifting_choice(slot: str) -> None:
    help = "How the samples are arranged in a matrix. A mixture of K tones should make it rank K."
    binding.choice(f"{slot}.lifting", "Lifting", LIFTING_NAMES, help=help)


def _pencil(slot: str, size: int) -> None:
    binding.number(
        f"{slot}.pencil",
        "Pencil d",
        value=None,
        placeholder="auto",
        help=f"The number of rows, from 1 to {size}. Left empty, the matrix is as square as it can be.",
    )


def strength_slider(path: str) -> None:
    help = "The power to which the weights are raised: 0 is uniform and 1 is the design as tuned."
    binding.slider(path, "Strength", step=0.05, help=help)


def controls(slot: str, size: int, *, label: str = "Method", rivals: bool = True) -> None:
    """One row of controls for the scenario's `slot`, "first" or "second"."""
    method = method_at(slot)
    designs = METHODS if rivals else (*WEIGHTINGS, *({method.design} - set(WEIGHTINGS)))
    with st.container(horizontal=True, gap="xsmall", key=f"method-{slot}"):
        names = {design: METHOD_NAMES[design] for design in designs}
        binding.choice(f"{slot}.design", label, names, help=DESIGN_HELP + RIVAL_HELP * rivals)
        if method.design == "profile":
            binding.choice(f"{slot}.profile", "Profile", PROFILE_NAMES, help="The shape of both diagonals.")
        if method.design == "known-decay":
            binding.slider(f"{slot}.damping", "Rate", step=0.005, help="The decay per sample that the weights undo.")
        if method.design in WEIGHTINGS:
            if method.design != "uniform":
                strength_slider(f"{slot}.strength")
            lifting_choice(slot)
            _pencil(slot, size)


def badge(verdict: Grading, seconds: float) -> str:
    colour, icon = BADGES[verdict.grade]
    return f":{colour}-badge[:material/{icon}: **{verdict.headline}**] {verdict.detail} · {duration(seconds)}"


class Solved(NamedTuple):
    outcome: Outcome | None
    """None if there is no answer to draw."""
    verdict: str
    refusal: str = ""

    def announce(self, where: Any) -> None:
        if self.refusal:
            where.error(plain(self.refusal))
        else:
            where.markdown(self.verdict)


def solved(slot: str, experiment: Experiment) -> Solved:
    """This draws nothing: the browser lays the page out again for each batch of elements, so they go in one."""
    method = method_at(slot)
    try:
        outcome = outcome_of(state.scenario().data, method)
    except InputError as error:
        return Solved(None, "", str(error))
    has_doubts = mismatch(method, experiment) or (outcome.recovery and outcome.recovery.warnings)
    doubts = " :yellow-badge[:material/warning: notes]" if has_doubts else ""
    return Solved(
        outcome if outcome.converged else None, badge(grading_of(outcome, experiment), outcome.seconds) + doubts
    )


def follow_second(verdict: Any, draw: Callable[[Experiment, Outcome], None] | None) -> None:
    """For the pages about the second method's weights: its verdict in the area `verdict`, and `draw` here."""

    def run() -> None:
        method, experiment = method_at("second"), state.experiment()
        if method.design not in WEIGHTINGS:
            verdict.info(f"{METHOD_NAMES[method.design]} has no weights to show. Choose a weight design above.")
            return
        with hand.working():
            second = solved("second", experiment)
        second.announce(verdict)
        if second.outcome and draw:
            draw(experiment, second.outcome)
        if note := mismatch(method, experiment):
            st.caption(f":material/warning: {note}")

    hand.follow(run)
