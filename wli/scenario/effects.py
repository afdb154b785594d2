"""What a method did, in sentences that are computed from the result."""

import numpy as np

from wli.base.parameters import essential
from wli.leverage import Leverage
from wli.lifting import layout_of
from wli.scenario import prices
from wli.signals import SUCCESS_ERROR
from wli.trials.experiment import Experiment
from wli.trials.grading import percent
from wli.trials.method import Method
from wli.trials.outcome import Outcome
from wli.weights.factored import is_cheap_to_form

LEAST_CHANGE = 0.05
"""Weights or scores that differ by a smaller share count as the same."""


def error_words(error: float) -> str:
    return f"under {percent(SUCCESS_ERROR)}" if error <= SUCCESS_ERROR else percent(error)


def _times(ratio: float) -> str:
    return f"**{float(f'{ratio:.2g}'):,.10g} times**"


def _action(experiment: Experiment, outcome: Outcome) -> str:
    """What the weights make of the record, or nothing if they are all alike."""
    if outcome.weights.is_diagonal:
        ratio = max(side.max() / side.min() for side in (outcome.weights.left, outcome.weights.right))
        words = f"some rows and columns of the record's lifted matrix count {_times(ratio)} as much as others"
    elif layout_of(outcome.lifting).wraps and not is_cheap_to_form(outcome.lifting):
        return "some tones cheaper than others"  # By how much would take an SVD for each.
    else:
        ratio = 1 / prices.of_tones(experiment, outcome).price.min()
        words = f"some tones {_times(ratio)} cheaper than others"
    return words if ratio > 1 + LEAST_CHANGE else ""


def _on_scores(experiment: Experiment, scored: tuple[Leverage, Leverage]) -> str:
    plain, weighted = (float(leverage.scores[~experiment.observed.ravel()].sum()) for leverage in scored)
    if np.isclose(weighted, plain, rtol=LEAST_CHANGE):
        return "hardly moves the holes' leverage scores"
    verb = "lowers" if weighted < plain else "raises"
    form = ",.0f" if max(plain, weighted) >= 1 / LEAST_CHANGE else ".3g"
    return f"{verb} the holes' summed leverage scores from **{plain:{form}}** to **{weighted:{form}}**"


def rejections(experiment: Experiment, method: Method, outcome: Outcome) -> str:
    """What the method made of the spoilt samples and of the others, or nothing if there is nothing to tell."""
    spoilt, rejected = experiment.spoilt, outcome.rejected
    if not (essential(method).outliers or rejected.any()):
        advice = " Switch Outliers on to let it reject some." if "outliers" in method.in_use else ""
        return f"It takes the spoilt samples for true.{advice}" if spoilt.any() else ""
    kinds = {"spoilt": spoilt, "sound" if experiment.mixture else "measured": experiment.sound}
    counts = (f"**{np.sum(rejected & own)}** of {own.sum():,} {name}" for name, own in kinds.items() if own.any())
    return f"It rejects {' and '.join(counts)} samples."


def effect_of(
    experiment: Experiment, method: Method, outcome: Outcome, scored: tuple[Leverage, Leverage], other: Outcome | None
) -> str:
    """In Markdown. `scored` are the plain and the weighted scores, and `other` is the first method's outcome."""
    make, treat = ("make", "treat") if "weights" in method.label else ("makes", "treats")
    if not method.is_programme:
        words = "uses no weights of the paper's kind"
    elif action := _action(experiment, outcome):
        words = f"{make} {action}, which {_on_scores(experiment, scored)}"
    else:
        words = f"{treat} all rows and columns of the record's lifted matrix alike"
    if outcome.error >= 0:
        words += f", and the error is **{error_words(outcome.error)}**"
        words += f" where the first method's is **{error_words(other.error)}**" if other else ""
    return f"**{method.label}** {words}."
