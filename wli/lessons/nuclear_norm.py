"""The nuclear norm along a line of fills, from zeros through the truth."""

import numpy as np

from wli.base.parameters import Parameter
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import HANKEL, Facts, Scene, taught
from wli.sampling import zero_filled
from wli.scenario.effects import error_words
from wli.scenario.model import Scenario
from wli.signals import SUCCESS_ERROR
from wli.solvers.svd import numerical_rank
from wli.trials import views
from wli.trials.trial import Signal, Trial

PATH = np.linspace(0, 2, 41)


def _norms(facts: Facts) -> str:
    yours = f"Your fill has nuclear norm **{facts['norm']:.1f}** and rank **{facts['rank']}**."
    if facts["solver_error"] <= SUCCESS_ERROR:
        return f"{yours} The least of all is the truth's, {facts['true_norm']:.1f}, and the solver finds it."
    return (
        f"{yours} The solver finds a fill **{facts['true_norm'] - facts['solver_norm']:.2g} below** the truth's "
        f"{facts['true_norm']:.1f}, and so misses the record by {error_words(facts['solver_error'])}."
    )


@taught(
    title="Completion by the nuclear norm",
    paragraphs=(
        "A wrong value in a hole raises the rank, so we want the fill of lowest rank. But rank jumps in steps, "
        "and gives a search no slope to follow.",
        "The *nuclear norm*, the sum of the singular values, stands in for it. It is convex, a bowl with one "
        "bottom, and it has sharp corners where the rank is low. The search for its least value is called *the "
        "programme*, and a *solver* carries it out.",
        "Here 29 of 59 samples are missing. The first slider fills them with a multiple of their true values. "
        "Move it through 1, and watch the small singular values. A fill's *error* is its distance from the "
        "truth, as a share of the truth's size. Under 0.1%, the record counts as *recovered*.",
    ),
    equation=(
        r"\min_g\ \lVert \mathcal{L}(g) \rVert_* \quad\allowbreak "
        r"{\text{with}\quad g_n = y_n \ \text{for } n \in \Omega}"
    ),
    symbols=(
        r"$g$ is a candidate record and $\mathcal{L}(g)$ its lifted matrix. $\lVert\cdot\rVert_*$ is the sum of the "
        r"singular values $\sigma_i$. $\Omega$ is the set of kept positions."
    ),
    controls=(
        Parameter(0.0, "Fill", "0 leaves zeros in the holes, 1 is the truth, and 2 overshoots.", (0.0, 2.0), step=0.05),
        Parameter(3, "Tones K", "Random frequencies, seen at 30 of 59 samples.", (1, 14)),
    ),
    rows=("0 1", "2 2"),
    reading=_norms,
    question=(
        "The solver does not know the truth. It tries all fills, not only yours. With 14 tones in place of 3, does "
        "it still find the truth?"
    ),
    choices=("Yes: the problem is convex", "No: some other fill has a smaller norm"),
    right=1,
    probe=(1.0, 14),
    answer=lambda start, probe: (
        f"It finds a norm of {probe['solver_norm']:.0f}, below the truth's {probe['true_norm']:.0f}, and its "
        f"error is {error_words(probe['solver_error'])}. Convexity finds the lowest point. With too many tones "
        "for the samples, that point is not the truth."
    ),
)
def lesson(share: float, count: int) -> Scene:
    """Fill the holes with `share` times their true values."""
    scene = Scene(Scenario(Trial(Signal(count=count), seed=1)))
    truth, empty = scene.experiment.truth, zero_filled(scene.experiment.samples)
    yours, true, *along = (
        views.singular_values(empty + place * (truth - empty), HANKEL) for place in (share, 1, *PATH)
    )
    norms, solved = np.sum(along, axis=1), views.singular_values(scene.first.signal, HANKEL)

    low, high = solved.sum(), norms.max()
    span = (low - 0.08 * (high - low), high + 0.05 * (high - low))
    path = Chart("The nuclear norm", "Fill, as a multiple of the truth", "Σ σᵢ", y_range=span)
    path.line(PATH, norms, "guide", hoverinfo="skip")
    path.line(PATH[[0, -1]], [low] * 2, "recovered", charts.FILL)
    path.markers([1], [true.sum()], "truth", "true", size=14)
    path.markers([share], [yours.sum()], "fourier", "your fill", size=12)
    spectra = {"truth": ("true", true), "recovered": (charts.FILL, solved), "fourier": ("your fill", yours)}
    record, holes = charts.record(scene, scene.first.signal), np.flatnonzero(~scene.experiment.observed)
    record.markers(holes, share * truth.real[holes], "fourier", "your fill")
    record.layout["yaxis"]["range"] = np.multiply(record.layout["yaxis"]["range"], max(1, share)).tolist()
    return scene.showing(
        path,
        charts.singular(spectra, 1e-4),
        record,
        norms=norms,
        norm=yours.sum(),
        rank=numerical_rank(yours),
        true_norm=true.sum(),
        solver_norm=low,
        solver_error=scene.first.error,
    )
