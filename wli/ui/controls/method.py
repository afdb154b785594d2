"""The controls of one method, and its solve with a verdict."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from wli.base.errors import InputError
from wli.base.parameters import value_at
from wli.completion import UNSETTLED, caveats
from wli.figures.chart import unanswered_chart
from wli.figures.names import full_name, paper_name
from wli.trials.experiment import Experiment
from wli.trials.grading import grading_of, mismatch
from wli.trials.method import METHODS, Method
from wli.trials.outcome import Outcome, lifting_of, needs_line, outcome_of
from wli.trials.trial import Signal
from wli.ui import solving, state
from wli.ui.board import dragging, grid
from wli.ui.controls import binding
from wli.ui.text import duration, plain, refusals

View = Callable[[Experiment, Outcome], None]
FORMULAS = {
    "Trust what was kept": "(share + 0.02)**p",
    "Trust it steeply": "exp(2*p*share)",
    "Favour the middle": "(0.1 + sin(pi*position))**p",
    "Undo a decay": "exp(p*position)",
}
SHORT_LABELS = {"price": "Price"}
"""For the settings whose place in the row tells the rest."""
BADGES = {
    "recovered": ("green", "check_circle"),
    "missed": ("orange", "cancel"),
    "failed": ("red", "error"),
    "unknown": ("blue", "info"),
}


def method_at(path: str) -> Method:
    return value_at(state.scenario(), path)


def parameter_control(path: str, name: str) -> None:
    """A formula comes with examples."""
    binding.control(f"{path}.{name}", SHORT_LABELS.get(name, ""))
    if name == "formula":
        with st.popover("Examples", help="Formulas to start from."):
            for words, text in FORMULAS.items():
                use = partial(state.update, {f"{path}.{name}": text})
                st.button(f"{words}: `{text}`", f"{path}:{words}", "Use this.", use, type="tertiary")


def _suits(method: Method, signal: Signal) -> bool:
    return not (needs_line(method) and signal.kind.is_picture) and (signal.is_measured or not method.needs_earlier)


def controls(path: str, label: str, offers: Callable[[Method], bool] = lambda method: True) -> Any:
    """Draw a row of controls for the method at `path`, and return it. `offers` says which methods the page can show."""
    method, scenario = method_at(path), state.scenario()
    signal, sampling = scenario.trial.signal, scenario.trial.sampling
    without = [name for name in METHODS if not (offers(Method(name)) and _suits(Method(name), signal))]
    parameters = [name for name in method.arguments if method.declared.parameters[name].label]
    refit = ["refit"] if method.refit or signal.noisy or signal.is_measured else []
    # The row is short of room, so the switch stands by the pencil until there is something to reject.
    may_reject = sampling.spoilt or sampling.spikes or "spoilt" in (axis.name for axis in scenario.scan.axes)
    outliers = ["outliers", "price"] if may_reject or method.outliers or not method.is_programme else []
    with (row := st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom", key=f"method-{path}")):
        binding.control(f"{path}.design", label, without=without)
        for name in filter(method.in_use.__contains__, (*parameters, "strength", "lifting", *refit, *outliers)):
            parameter_control(path, name)
        if "pencil" in method.in_use:
            words, help = f"d = {method.pencil}" if method.pencil else "", "More settings, such as the pencil."
            with st.popover(words, icon=":material/tune:", help=help, key=f"more-{path}"):
                binding.variants(f"{path}.design", without)
                for name in ["pencil"] if outliers else ["pencil", "outliers"]:
                    binding.control(f"{path}.{name}")
    return row


def lifting_note(method: Method, experiment: Experiment) -> str:
    """A warning if the method's lifting does not suit the signal."""
    try:
        note = method.is_programme and mismatch(lifting_of(method, experiment), experiment)
    except InputError:
        return ""
    return f":material/warning: {note}" if note else ""


class Solved(NamedTuple):
    outcome: Outcome | None
    """None if there is no answer to draw."""
    verdict: str
    details: str = ""

    def show(self, key: str, badge: str = "") -> None:
        """The verdict, or the reason that there is no answer. However long that is, it takes the room of one line."""
        grid.words(key, self.verdict + badge, self.details, is_error=self.outcome is None)


def _badge(grade: str, headline: str, detail: str) -> str:
    return ":{}-badge[:material/{}: **{}**] {}".format(*BADGES[grade], headline, detail)


def refused(error: InputError) -> Solved:
    return Solved(None, _badge("failed", "No answer", plain(str(error))))


def solved(path: str) -> Solved:
    """Solve, and draw nothing yet, since the browser lays the page out again for each batch of elements."""
    method = method_at(path)
    try:
        experiment, outcome = state.experiment(), outcome_of(state.scenario().trial, method)
    except InputError as error:
        return refused(error)
    verdict = _badge(*grading_of(outcome, experiment))
    if outcome.completion and (chosen := outcome.completion.design.partition(": ")[2]):
        verdict += f" · chose **{chosen.partition(' at strength')[0]}**"
    if name := paper_name(method):
        verdict += f" · :gray[{name} in the paper]"
    if lifting_note(method, experiment) or (outcome.recovery and outcome.recovery.warnings):
        verdict += " :yellow-badge[:material/warning: notes]"
    if outcome.completion is not None and UNSETTLED in caveats(outcome.completion):
        verdict += f" :yellow-badge[:material/warning: not settled] {UNSETTLED}"
    return Solved(outcome if outcome.converged else None, verdict, details=f"It took {duration(outcome.seconds)}.")


def in_tabs(key: str, views: Mapping[str, View | None], above: Callable[[View | None], None] = lambda _: None) -> None:
    """For the pages about the second method's weights: its controls, its verdict, and a tab for each view.

    `above` draws the part of the open tab that does not follow a drag.
    """
    controls("second", "Weight design", lambda method: method.is_programme)
    tabs = st.tabs(list(views), key=key, on_change="rerun", bind="query-params")
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab, refusals():
                verdict = dragging.area("verdict")
                above(view)
                dragging.follow(partial(_show_second, verdict, view))


def _show_second(verdict: Any, draw: View | None) -> None:
    if not (method := method_at("second")).is_programme:
        verdict.info(f"{method.label} has no weights to show. Choose a weight design above.")
        return
    with verdict:
        (second := solved("second")).show("verdict")
    solving.drawing()
    if draw and second.outcome:
        with grid.about(full_name(method)):
            draw(state.experiment(), second.outcome)
    elif draw:
        grid.show("unanswered", {"unanswered": unanswered_chart()}, fill=2)
    if note := lifting_note(method, state.experiment()):
        st.caption(note)
