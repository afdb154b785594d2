"""What a method did, in sentences that are computed from the result."""

import math
from dataclasses import replace

import numpy as np
from scipy.fft import dctn
from scipy.special import ndtri

from wli.base.arrays import Mask
from wli.base.parameters import essential
from wli.designs.pencils import square_lifting
from wli.experiments.cells import size_in_words
from wli.experiments.results import Difference
from wli.leverage import Leverage
from wli.lifting import STRUCTURES, layout_of
from wli.scenario import prices
from wli.signals import SUCCESS_ERROR
from wli.trials.experiment import Experiment, mask_of
from wli.trials.grading import percent
from wli.trials.method import Method
from wli.trials.outcome import Outcome
from wli.trials.trial import Trial
from wli.weights.factored import is_cheap_to_form

LEAST_CHANGE = 0.05
"""Weights or scores that differ by a smaller share count as the same."""
SLOW_WAVES, CHANCE = 3, 0.003
"""A mask is uneven if one of its slowest cosines, so many along each axis, is larger than in all but this share of
uniform draws."""


def error_words(error: float) -> str:
    return f"under {percent(SUCCESS_ERROR)}" if error <= SUCCESS_ERROR else percent(error)


def in_points(gain: Difference) -> str:
    """A gain in the rate of success, in percentage points."""
    return "{} points (95% interval {} to {})".format(*(round(100 * share) for share in gain[:3]))


def _times(ratio: float) -> str:
    return f"**{float(f'{ratio:.2g}'):,.10g} times**"


def _action(experiment: Experiment, outcome: Outcome) -> str:
    """What the weights make of the record, or nothing if they are all alike."""
    if outcome.weights.is_diagonal:
        ratio = max(side.max() / side.min() for side in (outcome.weights.left, outcome.weights.right))
        words = f"some rows and columns of the lifted matrix count {_times(ratio)} as much as others"
    elif layout_of(outcome.lifting).wraps and not is_cheap_to_form(outcome.lifting):
        return "some tones cheaper than others"  # By how much would take an SVD for each.
    else:
        ratio = 1 / prices.of_tones(experiment, outcome).price.min()
        words = f"some tones {_times(ratio)} cheaper than others"
    return words if ratio > 1 + LEAST_CHANGE else ""


def is_uneven(observed: Mask) -> bool:
    """Whether the kept samples crowd into a part of the record, more than they would by chance."""
    waves = dctn(observed - observed.mean(), norm="ortho")[(slice(SLOW_WAVES),) * observed.ndim]
    return bool(np.abs(waves).max() > -ndtri(CHANCE / 2 / max(1, waves.size - 1)) * observed.std())


def _on_scores(experiment: Experiment, outcome: Outcome, scored: tuple[Leverage, Leverage]) -> str:
    if (kept := experiment.observed.ravel()).all():
        return "No sample is missing."
    plain, weighted = (float(leverage.scores[~kept].sum()) for leverage in scored)
    if np.isclose(weighted, plain, rtol=LEAST_CHANGE):
        return "That hardly moves the holes' leverage scores."
    # Weights that undo a decay can lower all scores, on any mask. An uneven one lets them pass to the kept samples.
    is_passed_on = weighted < plain and scored[1].scores[kept].sum() > scored[0].scores[kept].sum()
    is_by_mask = is_passed_on and outcome.weights.is_diagonal and is_uneven(experiment.observed)
    cause = "Because the mask is uneven, that" if is_by_mask else "That"
    verb = "lowers" if weighted < plain else "raises"
    form = ",.0f" if max(plain, weighted) >= 1 / LEAST_CHANGE else ".3g"
    return f"{cause} {verb} the holes' summed leverage scores from **{plain:{form}}** to **{weighted:{form}}**."


def _besides_weights(experiment: Experiment, method: Method, outcome: Outcome) -> list[str]:
    """All else in which a method departs from the plain programme. It may have chosen the pencil by itself."""
    method, lifting = essential(method), outcome.lifting
    square = square_lifting(lifting.structure, experiment.samples.shape, experiment.source.layout)
    short = "short " * (math.prod(lifting.pencil) < math.prod(square.pencil))
    departures = {
        f"the {STRUCTURES[lifting.structure].label} lifting": lifting.structure != Method.lifting,
        f"a {short}pencil of {size_in_words(lifting.pencil)}": method.is_programme and lifting.pencil != square.pencil,
        "the refit": method.refit,
        "Outliers on" + f" at a price of {method.price:g}" * (method.price != Method.price): method.outliers,
    }
    return [words for words, applies in departures.items() if applies]


def _error_with(outcome: Outcome, ours: list[str], theirs: list[str]) -> str:
    """What only one method has stands by its error, so that the weights do not get the credit for it."""
    only = " and ".join(words for words in ours if words not in theirs)
    return f"**{error_words(outcome.error)}**" + f" with {only}" * bool(only)


def rejections(experiment: Experiment, method: Method, outcome: Outcome) -> str:
    """What the method made of the spoilt samples and of the others, or nothing if there is nothing to tell."""
    spoilt, rejected = experiment.spoilt, outcome.rejected
    if not (essential(method).outliers or rejected.any()):
        advice = " Switch Outliers on to let it reject some." if "outliers" in method.in_use else ""
        return f"It takes the spoilt samples for true.{advice}" if spoilt.any() else ""
    kinds = {"spoilt": spoilt, "sound" if experiment.mixture else "measured": experiment.sound}
    counts = (f"**{np.sum(rejected & own)}** of {own.sum():,} {name}" for name, own in kinds.items() if own.any())
    return f"It rejects {' and '.join(counts)} samples."


def left_behind(trial: Trial, method: Method) -> str:
    """What new draws change under weights that were drawn by hand for this one, if anything."""
    is_drawn = method.strength and any(isinstance(value, tuple) and value for value in method.arguments.values())
    if not is_drawn:
        return ""
    if getattr(method.declared, "prices_tones", False):
        drawing = "your bands stay where they are" if "bands" in method.in_use else "your spectrum stays as it is"
        return f"Each draw has new tones, while {drawing}." * (trial.signal.source == "random")
    is_redrawn = not np.array_equal(mask_of(replace(trial, seed=0)), mask_of(replace(trial, seed=1)))
    return "Each draw has a new mask, while your weights stay as you drew them." * is_redrawn


def effect_of(
    experiment: Experiment,
    method: Method,
    outcome: Outcome,
    scored: tuple[Leverage, Leverage],
    first: tuple[Method, Outcome] | None,
) -> str:
    """In Markdown. `scored` are the plain and the weighted scores, and `first` is there if it has an answer."""
    make, treat = ("make", "treat") if "weights" in method.label else ("makes", "treats")
    if not method.is_programme:
        words = "uses no weights of the paper's kind."
    elif action := _action(experiment, outcome):
        words = f"{make} {action}. {_on_scores(experiment, outcome, scored)}"
    else:
        words = f"{treat} all rows and columns of the lifted matrix alike."
    if outcome.error >= 0 and first:
        ours, theirs = _besides_weights(experiment, method, outcome), _besides_weights(experiment, *first)
        words += f" The error is {_error_with(outcome, ours, theirs)},"
        words += f" and the first method's is {_error_with(first[1], theirs, ours)}."
    elif outcome.error >= 0:
        words += f" The error is **{error_words(outcome.error)}**."
    return f"**{method.label}** {words}"
