"""The steps of the plainest solver, as they fill the holes."""

import itertools

import numpy as np

from wli.base.arrays import Array
from wli.base.parameters import Parameter
from wli.base.threads import single_threaded
from wli.constraint import scaled_constraint
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import HANKEL, TONES, Scene, of_tones, taught
from wli.sampling import zero_filled
from wli.scenario.effects import error_words
from wli.signals import relative_error
from wli.solvers import splitting
from wli.solvers.problem import Problem
from wli.trials import views
from wli.trials.cache import remembered
from wli.trials.experiment import experiment_of
from wli.trials.trial import Sampling, Trial
from wli.weights.matrices import Weights

STEPS = 30


@remembered(16)
@single_threaded()
def _fills(trial: Trial) -> list[Array]:
    """Zeros in the holes, and then the record after each step."""
    samples = experiment_of(trial).samples
    constraint, scale = scaled_constraint(samples, 0.0)
    steps = splitting.plain_steps(Problem(HANKEL, Weights(*map(np.ones, HANKEL.shape)), constraint))
    return [zero_filled(samples), *(scale * signal for signal in itertools.islice(steps, STEPS))]


@taught(
    title="Watch the holes fill",
    paragraphs=(
        "How does a solver find the lowest nuclear norm? It starts with zeros in the holes. Those break the "
        "pattern of the three tones, so none of the singular values is small.",
        "Each step takes an SVD, and lowers every singular value by the same amount, so that the small ones "
        "vanish. Then it returns to a Hankel matrix that agrees with the kept samples. That correction is "
        "remembered, and added in at the next step.",
        "Press play, or drag through the steps. The other pages reach the same answer by a quicker method.",
    ),
    equation=r"U \Sigma V^H \ \longrightarrow\ U \max(\Sigma - \tau,\ 0)\, V^H",
    symbols=(
        r"$U \Sigma V^H$ is the SVD of the present matrix, and $^H$ the conjugate transpose. $\tau$ is the amount "
        "by which the singular values are lowered."
    ),
    controls=(
        Parameter(0, "Step", "Step 0 has zeros in the holes.", (0, STEPS)),
        Parameter(30, "Samples kept M", "Of 59, at random. With fewer, the solver needs more steps.", (20, 40)),
    ),
    played=0,
    rows=("0 1", "2 3"),
    answering=3,
    reading=lambda f: (
        f"At step {f['step']} the three largest singular values sum to **{f['leading']:.1f}** and the other 27 "
        f"to **{f['others']:.1f}**. The error is {error_words(f['error'])}."
    ),
    question="The sum of all the singular values has to fall. What do the three largest do?",
    choices=("They fall with the rest", "They stay as they are", "They rise"),
    right=2,
    probe=(STEPS, 30),
    answer=lambda start, probe: (
        f"They rise from {start['leading']:.0f} to {probe['leading']:.0f}, while the others fall from "
        f"{start['others']:.0f} to {probe['others']:.0f}. The zeros had taken half of each tone away, and the "
        "fill gives it back."
    ),
)
def lesson(step: int, kept: int) -> Scene:
    scene = of_tones(TONES[:3], Sampling(kept=kept))
    fill, truth = _fills(scene.scenario.trial)[step], scene.experiment.truth
    values, true = (views.singular_values(record, HANKEL) for record in (fill, truth))

    numbers, span = 1 + np.arange(values.size), (-true[0] / 25, 1.2 * true[0])
    singular = Chart("Singular values", "Index i", "σᵢ", x_range=(0, numbers.size + 1), y_range=span)
    singular.markers(numbers, true, "truth", "true", size=9)
    singular.stems(numbers, values, "recovered", charts.FILL)
    return scene.showing(
        charts.matrix(scene, "What is known; holes are grey"),
        charts.matrix(scene, f"The fill at step {step}", fill),
        charts.record(scene, fill),
        singular,
        step=step,
        fill=fill,
        leading=values[:3].sum(),
        others=values[3:].sum(),
        error=relative_error(fill, truth),
    )
