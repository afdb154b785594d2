"""An outcome in plain words."""

import math
from typing import Literal, NamedTuple

import numpy as np

from wli.base.arrays import Array
from wli.completion import Completion, likeliest_cause, ran_away, undetermined_holes
from wli.lines import cramer_rao
from wli.scenario.experiment import Experiment
from wli.scenario.model import WEIGHTINGS, Method
from wli.scenario.outcome import Outcome, error_of
from wli.signals import SUCCESS_ERROR

BOUND_MARGIN = 1.5
"""In noise, an error up to this multiple of the Cramér-Rao bound counts as recovered. The bound is on the mean square,
so one draw of even the best estimate scatters about it."""
MOST_ERROR = 0.25
"""A larger error never counts as recovered, however high the bound."""


class Grading(NamedTuple):
    grade: Literal["recovered", "missed", "failed", "unknown"]
    headline: str
    detail: str


FAILED = Grading("failed", "The solver did not converge", "no answer is shown")


def percent(share: float) -> str:
    return f"{share:.1e}" if share < 1e-4 else f"{100 * share:.2g}%" if share < 0.995 else f"{share:.0%}"


def interpolation_error(experiment: Experiment) -> float:
    """The error of straight lines between the kept samples: the baseline on measured records."""
    kept = np.flatnonzero(experiment.observed)
    return error_of(np.interp(np.arange(experiment.samples.size), kept, experiment.samples[kept]), experiment)


def error_bound(experiment: Experiment) -> float:
    """The Cramér-Rao bound on a noisy mixture's relative error; infinite if the unknowns outnumber the data."""
    source = experiment.source
    assert source.mixture is not None
    least = cramer_rao(source.mixture, experiment.observed, experiment.true_noise).squared_error
    return math.sqrt(least) / float(np.linalg.norm(source.truth))


def against_truth(converged: bool, error: float, truth: Array, noise: float, bound: float = math.inf) -> Grading:
    """The verdict on a synthetic record. In `noise` it is judged by the `bound`, or failing that by the noise."""
    if not converged:
        return FAILED
    share = noise * math.sqrt(truth.size) / float(np.linalg.norm(truth))
    detail, headline, most = f"error {percent(error)}", "Recovered", SUCCESS_ERROR
    if bound < math.inf:
        detail, headline, most = f"{detail}, bound {percent(bound)}", "Near the bound", BOUND_MARGIN * bound
    elif noise:
        detail, headline, most = f"{detail}, noise {percent(share)}", "Below the noise", share
    if error <= min(most, MOST_ERROR):
        return Grading("recovered", headline, detail)
    return Grading("missed", "Short of the bound" if bound < error <= MOST_ERROR else "Not recovered", detail)


def of_the_solve(done: object) -> Grading | None:
    """The verdict on a solve of the programme that gives no answer to judge."""
    if not isinstance(done, Completion):
        return None
    if not done.converged:
        return FAILED._replace(detail=f"probably {likeliest_cause(done)}") if ran_away(done) else None
    return Grading("missed", "Not determined", cause) if (cause := undetermined_holes(done)) else None


def grading_of(outcome: Outcome, experiment: Experiment) -> Grading:
    error = outcome.error
    if verdict := of_the_solve(outcome.completion):
        return verdict
    if experiment.source.mixture is not None:
        bound = error_bound(experiment) if experiment.true_noise else math.inf
        return against_truth(outcome.converged, error, experiment.source.truth, experiment.true_noise, bound)
    if not outcome.converged:
        return FAILED
    if math.isnan(error):
        return Grading("unknown", "Filled", "hide measured samples to see the error")
    baseline = interpolation_error(experiment)
    detail = f"error {percent(error)} where hidden, straight lines {percent(baseline)}"
    if error <= max(min(baseline, 1.0) / 2, SUCCESS_ERROR):
        return Grading("recovered", "A good fill", detail)
    return Grading("missed", "A rough fill" if error < min(baseline, 1.0) else "A poor fill", detail)


def mismatch(method: Method, experiment: Experiment) -> str | None:
    """Why the method's lifting does not suit the signal, if it does not."""
    mixture = experiment.source.mixture
    if method.design not in WEIGHTINGS:
        return None
    if method.lifting == "double-hankel" and (mixture is None or mixture.damping.any()):
        return (
            "Double Hankel also reads the record backwards, where a decay is a growth. Each damped line "
            "then takes two ranks in place of one, so expect it to do worse on lines that decay."
        )
    if method.lifting == "wrap-around":
        cycles = None if mixture is None else mixture.frequency * experiment.samples.size
        if mixture is None or cycles is None or mixture.damping.any() or np.any(abs(cycles - cycles.round()) > 1e-6):
            return (
                "Wrap-around joins the end of the record to its start. Only undamped frequencies on the "
                "grid k/N join smoothly; any other makes the matrix full rank, so expect it to do badly."
            )
    return None
