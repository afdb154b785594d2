"""The controls of one method: weight design, strength, lifting and pencil."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from wli.base.errors import InputError
from wli.completion import UNSETTLED, caveats
from wli.figures.names import LIFTING_NAMES, METHOD_NAMES, method_words, paper_name
from wli.scenario.experiment import Experiment
from wli.scenario.grading import Grading, grading_of, mismatch
from wli.scenario.model import METHODS, WEIGHTINGS, Method
from wli.scenario.outcome import Outcome, outcome_of
from wli.ui import state
from wli.ui.board import dragging, grid
from wli.ui.controls import binding, sidebar
from wli.ui.text import duration, plain
from wli.weights import formulas

DESIGN_HELP = """
- **Uniform**: the plain nuclear norm (EMaC, DEMaC).
- **Mask**: rows and columns count by how much of them is observed. Ours, and what we call WLi-EMaC: the paper
  gives no algorithm.
- **Leverage**: minimises the scores of the missing samples, the paper's aim.
- **Certified**: diagonal weights, tuned until the adaptive estimate is the optimum.
- **Adaptive**: full matrices, learnt from the estimate round by round.
- **Decay**: diagonal weights that undo a decay, at a rate estimated from the samples.
- **Spectral**: full matrices that whiten by a spectrum, estimated from the samples. For measured or noisy records.
- **Earlier record**: the same, with the spectrum of a measured record's first part, which is set aside.
- **Band**, **known decay**: prior knowledge. Brush the bands on the Weights page, or give the rate.
- **Oracle**: adaptive weights taken from the truth, for teaching only.
- **Formula**: diagonal weights that you type, which follow each new mask.
- **Profile**, **your own**: diagonal weights that you choose on the Weights page.
"""
RIVAL_HELP = """- **Best answer**: `wli.recover`, which also refits lines and makes its own choices.
- **Pursuit**: adds the strongest peak and refits. It is told to use at most K + 2 lines, and whether the truth
  decays. On a measured record it fits a decaying line for every four samples kept, at most 12.
"""
REFIT_HELP = """In noise the programme shrinks every tone. This takes the lines of its solution, and fits them to the
kept samples again. On a measured record it loses whatever is not a line."""
PROFILE_NAMES = {"taper": "Middle heavy", "edges": "Edges heavy", "ramp": "Start heavy"}
FORMULA_HELP = f"""The weight W_ii of each row, and likewise of each column. It may use:

{chr(10).join(f"- `{name}`: {meaning}" for name, meaning in formulas.VARIABLES.items())}
- numbers, `pi`, `e`, `+ - * / **`, and the functions `{" ".join(formulas.FUNCTIONS)}`
"""
FORMULAS = {
    "Trust what was kept": "(share + 0.02)**p",
    "Trust it steeply": "exp(2*p*share)",
    "Favour the middle": "(0.1 + sin(pi*position))**p",
    "Undo a decay": "exp(p*position)",
}
OLD = ":gray-badge[:material/history: **Old**] This is the last good result."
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
        help=f"The number of rows, from 1 to {size}. Left empty, the matrix is as square as it can be. A long "
        "record gets a short pencil instead, if it is a measured one or has spectral weights.",
    )


def strength_slider(path: str) -> None:
    help = "The power to which the weights are raised: 0 is uniform and 1 is the design as tuned."
    binding.slider(path, "Strength", step=0.05, help=help)


def formula_box(slot: str) -> None:
    path = f"{slot}.formula"
    options: dict[str, Any] = {"help": FORMULA_HELP, "max_chars": formulas.MAX_LETTERS}
    binding.bound(st.text_input, path, method_at(slot).formula, lambda text: {path: text}, "Formula for Wᵢᵢ", **options)
    with st.popover("Examples", help="Formulas to start from."):
        for name, text in FORMULAS.items():
            use = partial(state.update, {path: text})
            st.button(f"{name}: `{text}`", f"{path}:{name}", "Use this.", use, type="tertiary")


def _of_the_design(slot: str, method: Method) -> None:
    """The settings that only this design has."""
    if method.design == "profile":
        binding.choice(f"{slot}.profile", "Profile", PROFILE_NAMES, help="The shape of both diagonals.")
    elif method.design == "known-decay":
        binding.slider(f"{slot}.damping", "Rate", step=0.005, help="The decay per sample that the weights undo.")
    else:
        formula_box(slot)
        if "p" in formulas.variables_in(method.formula):
            binding.slider(f"{slot}.p", "p", step=0.1, help="The formula's free parameter. A scan can run along it.")


def _design_changes(slot: str, design: str) -> dict[str, Any]:
    """Weights from an earlier record set half of a measured one aside, unless a part is so already."""
    signal, path = state.scenario().trial.signal, "trial.signal.set_aside"
    needs_a_part = design == "earlier" and signal.is_measured and not signal.set_aside
    return {f"{slot}.design": design} | (sidebar.keeping_share(path)(50.0) if needs_a_part else {})


def controls(slot: str, size: int, *, label: str = "Method", rivals: bool = True) -> None:
    """A row of controls for the scenario's `slot`, such as "first", and a second row if its design needs one."""
    method, signal = method_at(slot), state.scenario().trial.signal
    designs = METHODS if rivals else (*WEIGHTINGS, *({method.design} - set(WEIGHTINGS)))
    with st.container(horizontal=True, gap="xsmall", key=f"method-{slot}"):
        names = {design: METHOD_NAMES[design] for design in designs}
        if not signal.is_measured and method.design != "earlier":
            del names["earlier"]
        changes = partial(_design_changes, slot)
        binding.choice(f"{slot}.design", label, names, changes=changes, help=DESIGN_HELP + RIVAL_HELP * rivals)
        if method.design in WEIGHTINGS:
            if method.design != "uniform":
                strength_slider(f"{slot}.strength")
            lifting_choice(slot)
            _pencil(slot, size)
    has_settings = method.design in ("profile", "known-decay", "formula")
    may_refit = method.design in WEIGHTINGS and (method.refit or signal.noisy or signal.is_measured)
    if has_settings or may_refit:
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom", key=f"method-{slot}-more"):
            if has_settings:
                _of_the_design(slot, method)
            if may_refit:
                binding.toggle(f"{slot}.refit", "Refit the lines", help=REFIT_HELP)


def badge(verdict: Grading, seconds: float) -> str:
    colour, icon = BADGES[verdict.grade]
    return f":{colour}-badge[:material/{icon}: **{verdict.headline}**] {verdict.detail} · {duration(seconds)}"


class Solved(NamedTuple):
    outcome: Outcome | None
    """None if there is no answer to draw."""
    verdict: str
    refusal: str = ""
    old: tuple[state.Setup, Outcome] | None = None
    """The last good result and its settings, while a formula is refused."""

    @contextmanager
    def charted(self, slot: str) -> Iterator[None]:
        """Charts drawn in here are of this method, and are dimmed if they are old."""
        place = st.container(key=f"{'old' if self.old else 'charts'}-{slot}")
        with place, state.holding(self.old and self.old[0]), grid.about(method_words(method_at(slot))):
            yield

    def announce(self, where: Any) -> None:
        if self.refusal:
            where.error(plain(self.refusal) + (f" {OLD}" if self.old else ""))
        else:
            where.markdown(self.verdict)


def solved(slot: str, experiment: Experiment) -> Solved:
    """Solve, and draw nothing.

    The browser lays the page out again for each batch of elements, so all are drawn later.
    """
    method, last_good = method_at(slot), state.own("last_good", {})
    try:
        outcome = outcome_of(state.scenario().trial, method)
    except InputError as error:
        return Solved(None, "", str(error), last_good.get(slot) if method.design == "formula" else None)
    if outcome.converged and outcome.weights is not None and not state.is_holding():
        last_good[slot] = state.stored(), outcome
    has_doubts = mismatch(method, experiment) or (outcome.recovery and outcome.recovery.warnings)
    doubts = " :yellow-badge[:material/warning: notes]" if has_doubts else ""
    named = f" · :gray[{name} in the paper]" if (name := paper_name(method)) else ""
    verdict = badge(grading_of(outcome, experiment), outcome.seconds) + named + doubts
    if outcome.completion is not None and UNSETTLED in caveats(outcome.completion):
        verdict += f" :yellow-badge[:material/warning: not settled] {UNSETTLED}"
    return Solved(outcome if outcome.converged else None, verdict)


def follow_second(verdict: Any, draw: Callable[[Experiment, Outcome], None] | None) -> None:
    """For the pages about the second method's weights: its verdict in the area `verdict`, and `draw` here."""

    def run() -> None:
        method, experiment = method_at("second"), state.experiment()
        if method.design not in WEIGHTINGS:
            verdict.info(f"{METHOD_NAMES[method.design]} has no weights to show. Choose a weight design above.")
            return
        with dragging.working():
            second = solved("second", experiment)
        second.announce(verdict)
        if draw and (outcome := second.old[1] if second.old else second.outcome):
            with second.charted("second"):
                draw(state.experiment(), outcome)
        if note := mismatch(method, experiment):
            st.caption(f":material/warning: {note}")

    dragging.follow(run)
