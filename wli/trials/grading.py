"""What counts as a success, and an outcome in plain words."""

import math
from typing import Literal, NamedTuple

import numpy as np

from wli.completion import likeliest_cause, ran_away, undetermined_holes
from wli.lifting import Lifting, layout_of
from wli.lines import cramer_rao
from wli.signals import SUCCESS_ERROR
from wli.trials.experiment import Experiment
from wli.trials.outcome import Outcome

BOUND_MARGIN = 1.5
"""In noise, an error up to this multiple of the Cramér-Rao bound counts as recovered. The bound is on the mean square,
so one draw of even the best estimate scatters about it."""
MOST_ERROR = 0.25
"""A larger error never counts as recovered, however high the bound."""
LEAST_ERROR = 1e-6
"""A smaller error tells only where the solver stopped."""
CRITERIA = {
    "verdict": "As on the workbench",
    "signal": "Error of 0.1% at most",
    "frequency": "Two tones resolved",
    "angle": "Angles within 0.3°",
}
FIXED_LIMITS = {"signal": SUCCESS_ERROR, "frequency": 0.5, "angle": 0.3}
"""The criteria that allow the same error on every draw. `resolution` has the errors in frequency and in angle."""


class Grading(NamedTuple):
    grade: Literal["recovered", "missed", "failed", "unknown"]
    headline: str
    detail: str


_SUCCESSES = {"": "Recovered", "bound": "Near the bound", "noise": "Below the noise", "straight lines": "A good fill"}
FAILED = Grading("failed", "The solver did not converge", "no answer is shown")


def percent(share: float) -> str:
    return f"{share:.1e}" if 0 < share < 1e-4 else f"{100 * share:.2g}%" if share < 0.995 else f"{share:.0%}"


def error_in_words(error: float, criterion: str) -> str:
    if error < LEAST_ERROR:
        return "nearly 0"
    return f"{float(f'{error:.2g}'):g}°" if criterion == "angle" else percent(error)


def success_in_words(criterion: str, is_measured: bool) -> str:
    if criterion != "verdict":
        return {
            "signal": "an error of 0.1% at most, which is the paper's test",
            "frequency": "finding each of the two tones within half their separation",
            "angle": "finding the angles within 0.3°",
        }[criterion]
    if is_measured:
        return "“A good fill”, as on the workbench: at most half the error of straight lines"
    limits = f"at most {BOUND_MARGIN} times the Cramér-Rao bound, and at most {MOST_ERROR:.0%}"
    return f"“Near the bound”, as on the workbench: an error of {limits}"


def error_bound(experiment: Experiment) -> float:
    """The Cramér-Rao bound on the relative error of a mixture, for a method that is told which samples are spoilt.

    It is infinite if the unknowns outnumber the data, and where it is not worked out: on a measured or 2-D record.
    """
    if experiment.mixture is None or experiment.source.layout or not experiment.sound.any():
        return math.inf
    least = cramer_rao(experiment.mixture, experiment.sound, experiment.true_noise).squared_error
    return math.sqrt(least) / float(np.linalg.norm(experiment.truth))


def _yardstick(experiment: Experiment) -> tuple[str, float, float]:
    """What an error is held against: its name, its size, and the largest error that counts as a success."""
    if experiment.mixture is None:
        baseline = experiment.interpolation_error
        return "straight lines", baseline, max(min(baseline, 1.0) / 2, SUCCESS_ERROR)
    if not experiment.true_noise:
        return "", math.inf, SUCCESS_ERROR
    if (bound := error_bound(experiment)) < math.inf:
        return "bound", bound, min(BOUND_MARGIN * bound, MOST_ERROR)
    share = experiment.true_noise * math.sqrt(experiment.truth.size) / float(np.linalg.norm(experiment.truth))
    return "noise", share, min(share, MOST_ERROR)


def allowed_error(experiment: Experiment, criterion: str) -> float:
    """A solve that converged is a success up to this error. Without noise, the verdict is the paper's test."""
    return FIXED_LIMITS.get(criterion) or _yardstick(experiment)[2]


def grading_of(outcome: Outcome, experiment: Experiment) -> Grading:
    error, done = outcome.error, outcome.completion
    if not outcome.converged:
        return FAILED._replace(detail=f"probably {likeliest_cause(done)}") if done and ran_away(done) else FAILED
    name, size, allowed = _yardstick(experiment)
    detail = f"error {percent(error)}" + (" where hidden" if experiment.mixture is None else "")
    detail += f", {name} {percent(size)}" if name else ""
    if error <= allowed:
        return Grading("recovered", _SUCCESSES[name], detail)
    if done and (cause := undetermined_holes(done)):
        return Grading("missed", "Not determined", cause)
    if math.isnan(error):
        return Grading("unknown", "Filled", "hide measured samples to see the error")
    if experiment.mixture is None:
        return Grading("missed", "A rough fill" if error < min(size, 1.0) else "A poor fill", detail)
    return Grading(
        "missed", "Short of the bound" if name == "bound" and error <= MOST_ERROR else "Not recovered", detail
    )


def mismatch(lifting: Lifting, experiment: Experiment) -> str | None:
    """Why the lifting does not suit the signal, if it does not."""
    mixture, layout = experiment.mixture, layout_of(lifting)
    is_steady = mixture is not None and not mixture.damping.any()
    if layout.mirrors and not is_steady:
        return (
            "This lifting also reads the record backwards, where a decay is a growth. Each damped line "
            "then takes two ranks in place of one, so expect it to do worse on lines that decay."
        )
    lengths = experiment.samples.shape[-experiment.source.kind.dimensions :]
    cycles = mixture.frequency * lengths if mixture and is_steady else np.array(0.5)
    if layout.wraps and np.any(abs(cycles - cycles.round()) > 1e-6):
        return (
            "This lifting joins the end of the record to its start. Only undamped frequencies on the "
            "grid k/N join smoothly; any other makes the matrix full rank, so expect it to do badly."
        )
    return None
